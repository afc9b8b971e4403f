"""What the layers show at every zoom, judged by values and pixels."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsPointXY, QgsRasterLayer, QgsRectangle

import fsar_qgis
from fsar_qgis.layers import load_product
from fsar_qgis.layers.presentation import Presentation
from fsar_qgis.layers.projects.results import name_and_style
from fsar_qgis.simulator import plots
from tests.support import rasters
from tests.support.canvas import assert_well_stretched, drawn, layer_of, layers, shown
from tests.support.deliveries import LARGE_SCENARIOS, SMALL, Log
from tests.support.worker import in_qgis

SHRINKS = 1, 2, 5, 12


def blocks(values, shrink):
    """(rows, columns, the samples of each block)."""
    rows, cols = (size // shrink for size in values.shape)
    whole = values[: rows * shrink, : cols * shrink].reshape(rows, shrink, cols, shrink)
    return whole.swapaxes(1, 2).reshape(rows, cols, -1)


def decibels(amplitude, mask=1):
    return 20 * np.log10(np.where((mask > 0) & (amplitude != 0), np.abs(amplitude), np.nan))


def assert_shows(layer, expected, band=1, tolerance=1e-3):
    """Each value lies among those around it, and a block with no valid sample, or only such, is drawn so."""
    np.testing.assert_allclose(shown(layer, band), expected, atol=tolerance)
    for shrink in SHRINKS[1:]:
        found, samples = shown(layer, band, shrink), blocks(expected, shrink)
        valid = np.isfinite(samples)
        whole, empty = valid.all(axis=2), ~valid.any(axis=2)
        # The cells of an overview do not quite line up with the blocks.
        around = np.concatenate([np.roll(samples, (y, x), (0, 1)) for y in (-1, 0, 1) for x in (-1, 0, 1)], axis=2)
        within = (found >= np.fmin.reduce(around, 2) - tolerance) & (found <= np.fmax.reduce(around, 2) + tolerance)
        # An overview may hold the mean power, which lies above the median of speckle and of mixed covers.
        averaged = np.median(10 * np.log10(np.mean(10 ** (samples[whole].astype(float) / 10), axis=1)))
        assert np.nanmedian(expected) - 0.5 < np.nanmedian(found) < averaged + 0.5, (layer.name(), shrink)
        assert within[whole].mean() > 0.99 and np.isfinite(found[whole]).mean() > 0.99, (layer.name(), shrink)
        opaque = drawn(layer, shrink)[..., 3] > 0
        assert opaque[whole].mean() > 0.99 and opaque[empty].sum() <= 0.2 * empty.sum(), (layer.name(), shrink)


def mean_power(decibel_values):
    return 10 * np.log10(np.nanmean(10 ** (decibel_values.astype(float) / 10)))


@in_qgis
def test_every_zoom_shows_the_same_quantity(each_large):
    log, values = Log(), each_large.values
    group, pair = (load_product(folder, control=log.control) for folder in (each_large.product, each_large.secondary))
    for prefix, mask in (("slc", "mask"), ("amp", "mask"), ("ampgeo", "maskgeo")):
        layer = layer_of(group, each_large.path(prefix, "hv"))
        assert_shows(layer, decibels(values(prefix, "hv"), values(mask)))
        for shrink in (1, 12):
            assert_well_stretched(layer, shrink)
    for band, channel in enumerate(("vv", "hv", "hh"), 1):
        assert_shows(group.checkedLayers()[1], decibels(values("ampgeo", channel), values("maskgeo")), band)
    for prefix in ("incidence", "incidencegeo"):
        layer = layer_of(group, each_large.path(prefix))
        assert_shows(layer, np.degrees(values(prefix)), tolerance=0.05)
        assert 20 < layer.renderer().classificationMin() < layer.renderer().classificationMax() < 70
    coherence = values("coh", "hh")
    assert_shows(layer_of(pair, each_large.path("coh", "hh")), np.where(coherence == 0, np.nan, coherence))
    assert not log.warnings


@in_qgis
def test_complex_samples_keep_their_power_when_zoomed_out(each_large):
    layer = layer_of(load_product(each_large.product, sections=["slant"]), each_large.path("slc", "hv"))
    expected = mean_power(decibels(each_large.values("slc", "hv")))
    assert [mean_power(shown(layer, 1, shrink)) for shrink in SHRINKS] == pytest.approx([expected] * 4, abs=0.4)


@pytest.fixture
def averaged(simulate, tmp_path):
    return simulate(LARGE_SCENARIOS["averaged"]).copy(tmp_path / "averaged")


def rewrite_cog(path, values):
    stored = rasters.read(path)
    plain = rasters.write(
        path.with_name("plain"), values.astype("f4"), *((stored.transform, stored.crs) if stored.crs else ())
    )
    with rasters.quiet_gdal():
        gdal.Translate(str(path), str(plain), format="COG", creationOptions=["RESAMPLING=AVERAGE"])
    plain.unlink()


@in_qgis
def test_overviews_that_have_averaged_phase_jumps_or_fill_values_are_not_drawn(averaged):
    turned = np.angle(-np.exp(1j * np.random.default_rng(0).normal(0, 0.1, averaged.shape))).astype("f4")
    rewrite_cog(averaged.path("pha", "hh"), turned)
    rewrite_cog(averaged.path("incidencegeo"), np.nan_to_num(averaged.values("incidencegeo"), nan=-9999))
    phase = layer_of(load_product(averaged.secondary), averaged.path("pha", "hh"))
    incidence = layer_of(load_product(averaged.product), averaged.path("incidencegeo"))
    for shrink in SHRINKS:
        assert np.nanmean(np.cos(shown(phase, 1, shrink))) < -0.95
        assert np.nanmin(shown(incidence, 1, shrink)) > 20


def colour_of(layer, scenario, cover, shrink):
    """The mean red, green and blue of the pixels in the middle of the plots of a land cover."""
    picture, found = drawn(layer, shrink), []
    for plot in (plot for plot in plots(scenario) if plot.cover == cover):
        x, y = rasters.transformed(4326, layer.crs().authid(), *np.mean(plot.ring[:4], axis=0))
        row, col = int((layer.extent().yMaximum() - y) / shrink), int((x - layer.extent().xMinimum()) / shrink)
        half = 10 // shrink
        found.append(picture[row - half : row + half + 1, col - half : col + half + 1, :3].mean(axis=(0, 1)))
    assert found, cover
    return np.mean(found, axis=0)


@in_qgis
def test_known_fields_have_their_colours_in_the_composite(each_large):
    composite = load_product(each_large.product, sections=["geocoded"]).checkedLayers()[1]
    for shrink in (1, 2, 5):
        soil, wheat, forest, water = (
            colour_of(composite, each_large.scenario, cover, shrink)
            for cover in ("bare soil", "wheat", "forest", "water")
        )
        assert soil[0] > soil[2] + 20 and soil[0] > soil[1] + 20  # VV is strongest, and red
        assert wheat[2] - wheat[0] > soil[2] - soil[0] + 35  # HH is, and blue
        assert forest[1] > wheat[1] + 50 and water.max() < 40


@in_qgis
def test_a_mask_is_green_where_valid_and_else_clear(each_large):
    layer = layer_of(load_product(each_large.product, sections=["geocoded"]), each_large.path("maskgeo"))
    for shrink in SHRINKS:
        picture, share = drawn(layer, shrink), blocks(each_large.values("maskgeo"), shrink).mean(axis=2)
        red, green, blue, alpha = np.median(picture[share == 1], axis=0)
        assert green > max(red, blue) + 50 and alpha > 100 and (picture[share == 0, 3] == 0).mean() > 0.99


@in_qgis
def test_results_draw_at_every_zoom(each_large, tmp_path):
    def presented(path, **settings):
        assert rasters.describe(path)["bands"][0]["overviews"]
        layer = QgsRasterLayer(str(path), "Output")
        name_and_style(layer, Presentation(**settings))
        return layer, rasters.values(path)

    layer, values = presented(fsar_qgis.geocode(each_large.path("slc", "hv"), tmp_path / "slc.tif"))
    assert_shows(layer, decibels(values))
    assert_well_stretched(layer, 12)
    layer, values = presented(fsar_qgis.geocode(each_large.path("amp", "hv"), tmp_path / "amp.tif"), in_decibels=True)
    assert_shows(layer, decibels(values))
    layer, values = presented(fsar_qgis.geocode(each_large.path("incidence"), tmp_path / "incidence.tif"))
    assert_shows(layer, np.degrees(values), tolerance=0.05)
    layer, values = presented(fsar_qgis.calibrate(each_large.path("slc", "hv"), tmp_path / "sigma0.tif"))
    assert_shows(layer, values)
    assert_well_stretched(layer, 12)


@pytest.fixture(params=[("rat", (1, 1)), ("rat", (3, 4)), ("cog", (2, 4))], ids=str)
def pair(request, simulate, tmp_path):
    format, presumming = request.param
    scenario = replace(SMALL, rows=1080, format=format, presumming=presumming, polarisations=("hh",))
    return simulate(scenario).copy(tmp_path / "pair")


@in_qgis
def test_layers_hide_exactly_what_jobs_count_as_invalid(pair, tmp_path):
    random = np.random.default_rng(3)
    masks = (random.random((2, *pair.shape)) > 0.02) * np.array([pair.values("mask"), np.full(pair.shape, 7)])
    write = rasters.write_rat if pair.scenario.format == "rat" else rasters.write
    master_mask = pair.path("mask")
    write(master_mask, masks[0].astype("u1"))
    write(pair.path("coh", "hh").with_name(master_mask.name.replace("_L_", "_24simfsr0102_L_")), masks[1].astype("u1"))
    images = {prefix: pair.values(prefix, "hh") for prefix in ("coh", "pha", "slc_coreg")}
    for prefix, values in images.items():
        values[100, 20:23] = -9999, np.nan, 0
        write(pair.path(prefix, "hh"), values)

    group = load_product(pair.secondary)
    for prefix, values in images.items():
        across, down = (1, 1) if prefix == "slc_coreg" else pair.scenario.presumming
        inside = rasters.block_means(1.0 * (masks > 0).all(axis=0), (down, across)) == 1
        expected = inside & np.isfinite(values) & (values != 0) & (values != -9999)
        assert 0.3 < expected.mean() < 0.97
        layer = layer_of(group, pair.path(prefix, "hh"))
        assert np.array_equal(np.isfinite(shown(layer)), expected), prefix
        part = QgsRectangle(7 * across, -53 * down, 31 * across, -11 * down)
        block = layer.dataProvider().block(1, part, 24, 42)
        zoomed = np.frombuffer(bytes(block.data()), np.float32)
        assert np.array_equal(np.isfinite(zoomed).reshape(42, 24), expected[11:53, 7:31]), prefix


@in_qgis
def test_a_stretch_without_a_valid_sample_is_a_warning_and_a_small_patch_is_found(own):
    patch = np.zeros(own.shape, "c8")
    patch[240:250, 150:165] = own.values("slc", "vv")[100:110, 50:65]
    rasters.write_rat(own.path("slc", "vv"), patch)
    rasters.write_rat(own.path("slc", "hh"), 0 * patch)
    log = Log()
    group = load_product(own.product, control=log.control)
    assert log.warnings == [log.warnings[0]] and log.warned(f"{own.path('slc', 'hh')}: No valid sample")
    assert layer_of(group, own.path("slc", "vv")).renderer().contrastEnhancement().minimumValue() < -10


@pytest.fixture
def extras(simulate, tmp_path):
    return simulate(replace(SMALL, extras=True)).copy(tmp_path / "extras")


@in_qgis
def test_full_resolution_pictures_lie_on_their_images(extras):
    group = load_product(extras.product)
    for picture, data in (("amp_full", "amp"), ("mlookgeo", "mlookgeo")):
        layer = layer_of(group, extras.paths(picture, "hh", [".png"])[0])
        image = layer_of(group, extras.path(data, "hh"))
        assert (layer.extent(), layer.crs()) == (image.extent(), image.crs())
        first, second = drawn(layer, 1), drawn(image, 1)
        both = (first[..., 3] > 0) & (second[..., 3] > 0)
        assert np.corrcoef(first[both, 0], second[both, 0])[0, 1] > 0.85


@in_qgis
def test_a_geocoded_picture_of_an_unknown_grid_is_reported(extras):
    picture = extras.paths("mlookgeo", "hh", [".png"])[0]
    shutil.copy(extras.paths("attitude", "hh", [".png"])[0], picture)
    log = Log()
    group = load_product(extras.product, control=log.control)
    assert log.warned(f"{picture}: Fits the grid of no geocoded image")
    assert [picture.name] not in [layer.metadata().history() for layer in layers(group)]


@in_qgis
def test_a_subsampled_dem_loads_over_the_slc(extras):
    heights = rasters.block_means(extras.values("slantdem_full"), (4, 2)).astype("f4")
    rasters.write_rat(extras.path("slantdem"), heights)
    log = Log()
    layer = layer_of(load_product(extras.product, control=log.control), extras.path("slantdem"))
    assert not log.warnings and layer.extent() == QgsRectangle(0, -260, 170, 0)
    assert layer.dataProvider().sample(QgsPointXY(101, -202), 1)[0] == heights[50, 50]
