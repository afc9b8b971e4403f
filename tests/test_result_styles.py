"""The colours in which the results of the terrain and polarimetry algorithms load."""

import re

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsLayerTreeLayer, QgsRasterLayer
from qgis.PyQt.QtCore import Qt

import fsar_qgis
from fsar_qgis.layers.projects.results import name_and_style
from fsar_qgis.simulator import Scenario, forest_in_slant, forest_on_map, plots
from tests.support import rasters
from tests.support.canvas import drawn
from tests.support.worker import in_qgis

RED, GREEN, BLUE = range(3)


@pytest.fixture
def scene(simulate):
    return simulate(Scenario(secondary_pass=None, cell=2.0))


def loaded(path):
    layer = QgsRasterLayer(str(path), "")
    name_and_style(layer)
    return layer


def colours(scene, path):
    """The median colour in the middle of a plot of each cover."""
    picture, (lon, lat) = drawn(loaded(path), 1), rasters.read(path).lonlat()
    found = {}
    for plot in plots(scene.scenario):
        middle = np.mean(plot.ring, axis=0)
        near = np.hypot((lon - middle[0]) * np.cos(np.radians(lat)), lat - middle[1]) < 12 / 111_000
        found[plot.cover] = np.median(picture[near], axis=0)
    assert all(colour[3] == 255 for colour in found.values())
    return {cover: colour[:3] for cover, colour in found.items()}


@in_qgis
def test_backscatter_loads_as_a_composite_of_vv_hv_and_hh(scene, tmp_path):
    found = colours(scene, fsar_qgis.backscatter(scene.product, tmp_path / "a.tif", spacing=4))
    assert [found[cover].argmax() for cover in ("bare soil", "forest")] == [RED, GREEN]
    assert found["wheat"][BLUE] > found["wheat"][RED] + 15  # its HH is stronger than its VV
    assert found["water"].max() < 30
    assert loaded(tmp_path / "a.tif").name().startswith("0101 Gamma-0 (dB), geocoded")


@in_qgis
def test_an_even_canopy_is_grey(own, tmp_path):
    path = fsar_qgis.calibrate(own.path("ampgeo", "hh"), tmp_path / "a.tif", target="gamma0")
    with rasters.quiet_gdal():
        dataset = gdal.Open(str(path), gdal.GA_Update)
        shape = dataset.RasterYSize, dataset.RasterXSize
        dataset.GetRasterBand(1).WriteArray(np.random.default_rng(0).exponential(0.3, shape) - 10.2)
        del dataset
    layer = loaded(path)
    stretch = layer.renderer().contrastEnhancement()
    assert (stretch.minimumValue(), stretch.maximumValue()) == pytest.approx((-13, -7), abs=0.05)


@in_qgis
def test_two_polarisations_make_a_composite_too(own, tmp_path):
    own.remove("slc_*vv_*", "amp_*vv_*")
    layer = loaded(fsar_qgis.backscatter(own.product, tmp_path / "a.tif"))
    assert layer.renderer().usesBands() == [1, 2, 1]


@in_qgis
@pytest.mark.parametrize("is_geocoded_later", [True, False])
def test_polarimetric_results_can_be_read_by_their_colours(scene, tmp_path, is_geocoded_later):
    def on_map(result):
        if not is_geocoded_later:
            path = tmp_path / f"{result}.tif"
            return colours(scene, fsar_qgis.polarimetry(scene.product, path, result=result, spacing=5))
        return colours(
            scene, fsar_qgis.geocode(fsar_qgis.polarimetry(scene.product, result=result), tmp_path / f"{result}.tif")
        )

    freeman = on_map("freeman")
    assert [freeman[cover].argmax() for cover in ("maize", "forest", "bare soil")] == [RED, GREEN, BLUE]
    pauli = on_map("t3")
    assert [pauli[cover].argmax() for cover in ("maize", "bare soil")] == [RED, BLUE]
    assert on_map("c3")["bare soil"].argmax() == RED
    found = on_map("haalpha")
    assert found["forest"][:2] == pytest.approx([255 * 49 / 90, 255 * 0.92], abs=15)
    assert [found[cover].argmax() for cover in ("forest", "bare soil")] == [GREEN, BLUE]
    assert found["bare soil"][[RED, BLUE]].sum() == pytest.approx(255, abs=3)
    phase = on_map("copol_phase")  # dark at 0, and light at both ends
    assert phase["bare soil"].mean() < 70 < 150 < phase["maize"].mean()


@in_qgis
def test_shadow_and_layover_have_their_colours_and_a_legend(scene, tmp_path):
    dem, angles = scene.root / "surface_model.tif", tmp_path / "angles.tif"
    path = fsar_qgis.terrain(scene.product, tmp_path / "a.tif", dem=dem, output_incidence=angles)
    layer, codes = loaded(path), rasters.read(path).values
    picture = drawn(layer, 1)
    assert [np.median(picture[codes == code], axis=0)[:3].argmax() for code in (1, 2)] == [BLUE, RED]
    assert not picture[(codes == 0) | (codes == 255), 3].any()
    assert [label for label, _ in layer.renderer().legendSymbologyItems()][:3] == ["Visible", "Shadow", "Layover"]
    renderer = loaded(angles)
    assert 30 < renderer.renderer().classificationMin() < 45 < renderer.renderer().classificationMax() < 90


@in_qgis
@pytest.mark.parametrize("options", [{}, {"spacing": 10}, {"scale": "power"}, {"method": "capon"}], ids=str)
def test_a_tomogram_loads_with_the_ground_in_blue_and_the_crowns_in_red(stack, tmp_path, options):
    path = fsar_qgis.tomogram(stack.product, tmp_path / "a.tif", output_peaks=tmp_path / "peaks.tif", **options)
    layer, stored = loaded(path), rasters.read(path)
    if "spacing" in options:
        crowns = forest_on_map(stack.geometry, *stored.lonlat())[1]
    else:
        crowns = forest_in_slant(stack.geometry, *stored.slant_indices())[1]

    def forest_and_fields(layer):
        picture = drawn(layer, 1)
        return [np.median(picture[(picture[..., 3] > 0) & at, :3], axis=0) for at in (crowns > 0, np.isnan(crowns))]

    forest, fields = forest_and_fields(layer)
    assert fields[BLUE] > 100 and fields[RED] < 40
    assert forest[RED] > 100 and forest[GREEN] < forest[RED] - 60
    assert f"({options.get('scale', 'dB')})" in layer.name()
    renderer = layer.renderer()
    stretches = (
        renderer.redContrastEnhancement(),
        renderer.greenContrastEnhancement(),
        renderer.blueContrastEnhancement(),
    )
    assert len({(each.minimumValue(), each.maximumValue()) for each in stretches}) == 1
    heights = [int(re.search(r"(-?\d+) m", label)[1]) for label in legend(layer)]
    assert heights == pytest.approx([30, 15, 0], abs=5), heights

    peaks = loaded(tmp_path / "peaks.tif")
    forest, fields = forest_and_fields(peaks)
    assert forest[GREEN] > 180 and fields[GREEN] < 60 and "highest peak" in legend(peaks)[0]
    ramp = peaks.renderer()
    assert (ramp.classificationMin(), ramp.classificationMax()) == pytest.approx((-3, 33), abs=4)


def legend(layer):
    node = QgsLayerTreeLayer(layer)
    return [entry.data(Qt.ItemDataRole.DisplayRole) for entry in layer.legend().createLayerTreeModelLegendNodes(node)]
