"""Loading products and presenting results in PyQGIS, without a window."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsPointXY,
    QgsProject,
    QgsRaster,
    QgsRasterLayer,
    QgsRectangle,
    QgsReferencedRectangle,
)

import fsar_qgis
from fsar_qgis.layers import load_product
from fsar_qgis.layers.origin import origin_of
from fsar_qgis.layers.planning.products import becomes_layer
from fsar_qgis.layers.projects.results import name_and_style
from fsar_qgis.layers.projects.slant_range import is_slant
from fsar_qgis.product.kinds import SECTIONS
from fsar_qgis.simulator import write_mosaic
from tests.support import rasters
from tests.support.canvas import drawn, layer_of, layers, shown
from tests.support.deliveries import SMALL, Log, listing
from tests.support.worker import in_qgis


def decibels(amplitude, mask):
    return 20 * np.log10(np.where((mask > 0) & (amplitude != -9999) & (amplitude != 0), np.abs(amplitude), np.nan))


@in_qgis
def test_a_product_opens_on_a_well_stretched_image_under_its_footprint(each):
    log = Log()
    group = load_product(each.root, control=log.control)
    footprint, composite = group.checkedLayers()
    assert not log.warnings and all(layer.isValid() for layer in layers(group))
    assert footprint is layers(group)[0] and footprint.source().endswith(".kml") and footprint.featureCount() == 1
    assert all(Path(layer.source()).is_relative_to(QgsApplication.qgisSettingsDirPath()) for layer in layers(group))
    assert [part.name() for part in group.findGroups()[0].findGroups()] == ["Geocoded", "Slant range", "Quicklooks"]
    assert QgsProject.instance().crs().authid() == composite.crs().authid() == each.geometry.crs
    assert QgsProject.instance().viewSettings().fullExtent().width() < 5000
    assert "Look side: " + each.scenario.look in composite.metadata().abstract()
    picture = drawn(composite)
    inside = picture[picture[..., 3] == 255, :3]
    assert picture[0, 0, 3] == 0 and 70 < inside.mean() < 180 and inside.std() > 40


@in_qgis
def test_the_values_shown_are_true(each):
    group = load_product(each.product)
    for prefix, mask in (("slc", "mask"), ("amp", "mask"), ("ampgeo", "maskgeo")):
        expected = decibels(each.values(prefix, "hh"), each.values(mask))
        layer = layer_of(group, each.path(prefix, "hh"))
        np.testing.assert_allclose(shown(layer), expected, atol=1e-3)
        assert np.isnan(expected).any() and "dB" in layer.name()
        assert abs(np.nanmedian(shown(layer, shrink=4)) - np.nanmedian(expected)) < 1
    for band, channel in enumerate(("vv", "hv", "hh"), 1):
        expected = decibels(each.values("ampgeo", channel), each.values("maskgeo"))
        np.testing.assert_allclose(shown(group.checkedLayers()[1], band), expected, atol=1e-3)

    lon, lat, _ = each.geometry.to_ground(130, 80)
    place = QgsPointXY(*map(float, rasters.transformed(4326, each.geometry.crs, lon, lat)))
    for prefix, point in (("incidence", QgsPointXY(80.5, -130.5)), ("incidencegeo", place)):
        found = layer_of(group, each.path(prefix)).dataProvider().identify(point, QgsRaster.IdentifyFormatValue)
        assert found.results()[1] == pytest.approx(np.degrees(each.geometry.incidence(lon, lat)), abs=0.2)


@in_qgis
def test_layers_lie_where_the_geometry_puts_them(each):
    group = load_product(each.product, sections=["lookup", "quicklooks", "geocoded"])
    lon, lat, _ = map(float, each.geometry.to_ground(60, 120))
    place = QgsPointXY(*map(float, rasters.transformed(4326, each.geometry.crs, lon, lat)))
    for prefix, expected in (("sr2geo_az", 60), ("sr2geo_rg", 120)):
        assert layer_of(group, each.path(prefix)).dataProvider().sample(place, 1)[0] == pytest.approx(expected, abs=1.5)
    quicklook = next(layer for layer in layers(group) if "geocoded" in layer.name())
    assert (
        quicklook.crs().authid() == "EPSG:4326" and quicklook.dataProvider().sample(QgsPointXY(lon, lat), 4)[0] == 255
    )
    assert next(layers(group)[0].getFeatures()).geometry().contains(QgsPointXY(lon, lat))


@in_qgis
def test_looking_at_an_odd_read_only_folder_without_sidecars_leaves_it_alone(each, tmp_path):
    own = each.copy(tmp_path / "Süd & <Nord> [1] 'a' \"b\"")
    for path in list(own.root.rglob("*.hdr")):
        path.unlink()
    own.product.joinpath("GTC").chmod(0o555)
    before = listing(own.root)
    for layer in layers(load_product(own.product)):
        assert drawn(layer)[..., 3].any(), layer.name()
        if isinstance(layer, QgsRasterLayer):
            provider = layer.dataProvider()
            assert provider.bandStatistics(1).elementCount or provider.bandStatistics(1).maximumValue
            assert provider.histogram(1, 50).valid and provider.cumulativeCut(1, 0.1, 0.9) and layer.htmlMetadata()
            assert is_slant(layer) or layer.crs().authid() in (own.geometry.crs, "EPSG:4326")
    sources = [layer.source() for layer in QgsProject.instance().mapLayers().values() if "HH SLC" in layer.name()]
    QgsProject.instance().clear()
    assert listing(own.root) == before
    # GDAL has meanwhile saved the histogram in the virtual raster.
    expected = decibels(each.values("slc", "hh"), each.values("mask"))
    np.testing.assert_allclose(shown(QgsRasterLayer(sources[0])), expected, atol=1e-3)


@in_qgis
def test_invalid_samples_are_transparent_with_and_without_a_mask(own):
    for prefix, channel in (("slc", "hh"), ("amp", "hh"), ("coh", "hh")):
        values = own.values(prefix, channel).copy()
        values[100, 80:83] = -9999, np.nan, 0
        rasters.write_rat(own.path(prefix, channel), values)
    own.remove("mask_*")
    groups = load_product(own.product), load_product(own.secondary)
    for prefix, group in (("slc", groups[0]), ("amp", groups[0]), ("coh", groups[1])):
        row = shown(layer_of(group, own.path(prefix, "hh")))[100]
        assert np.isnan(row[80:83]).all() and np.isfinite(row[[79, 83]]).all()


@in_qgis
def test_degrees_stay_degrees_and_an_uncalibrated_product_is_not_called_beta_0(own):
    degrees = np.degrees(own.values("incidence"))
    rasters.rewrite_rat(own.path("incidence"), degrees)
    for path in own.product.rglob("pp_*.xml"):
        before, name, after = path.read_text("utf-8").partition('"calib_type"')
        value = after.index("<value>") + len("<value>")
        path.write_text(f"{before}{name}{after[:value]}-1{after[after.index('</value>') :]}", "utf-8")
    log = Log()
    group = load_product(own.product, control=log.control)
    np.testing.assert_allclose(shown(layer_of(group, own.path("incidence"))), degrees, atol=1e-4)
    assert len(log.warnings) == 1 and log.warned("calib_type")
    assert layer_of(group, own.path("slc", "hh")).name().startswith("HH SLC (dB)")


@in_qgis
def test_a_broken_file_is_reported_and_the_rest_loads(own):
    broken = own.path("ampgeo", "vv")
    broken.write_bytes(broken.read_bytes()[:2000])
    log = Log()
    group = load_product(own.product, control=log.control)
    assert len(log.warnings) == 1 and log.warned(str(broken))
    assert group.checkedLayers()[1] is layer_of(group, own.path("ampgeo", "hh"))


@pytest.fixture
def presummed(simulate):
    return simulate(replace(SMALL, presumming=(2, 4), polarisations=("hh",)))


@in_qgis
def test_interferometry_overlays_its_master_and_loads_without_it(presummed, tmp_path):
    group = load_product(presummed.secondary)
    coherence, phase = (layer_of(group, presummed.path(prefix, "hh")) for prefix in ("coh", "pha"))
    assert coherence.extent() == QgsRectangle(0, -260, 170, 0) and coherence.width() == 85
    assert np.nanmedian(shown(coherence)) == pytest.approx(0.8, abs=0.05) and np.isnan(shown(coherence)).any()
    assert (coherence.renderer().classificationMin(), coherence.renderer().classificationMax()) == (0, 1)
    low, high = (phase.renderer().shader().shade(end) for end in (-np.pi, np.pi))
    assert low == high != phase.renderer().shader().shade(0.0)
    assert not any(map(is_slant, group.checkedLayers())) and QgsProject.instance().crs().authid() == "EPSG:32632"

    log, alone = Log(), shutil.copytree(presummed.secondary, tmp_path / "far" / "away" / "T01")
    orphans = load_product(alone, control=log.control)
    assert len(layers(orphans)) == len(layers(group)) and len(log.warnings) == 1 and log.warned("master")
    assert origin_of(layer_of(orphans, presummed.path("coh", "hh"))).geometry == "unplaced"


@in_qgis
def test_a_mosaic_has_its_valid_area_as_footprint(tmp_path):
    footprint, composite = load_product(write_mosaic(SMALL, tmp_path)).checkedLayers()
    assert footprint.extent().contains(QgsPointXY(SMALL.lon, SMALL.lat)) and composite.bandCount() == 3


@in_qgis
def test_loading_again_adds_only_what_is_missing(rat):
    group = load_product(rat.product)
    names = [layer.name() for layer in layers(group)]
    QgsProject.instance().removeMapLayer(layers(group)[3])
    group.setName("Mine")
    assert load_product(rat.product / "RGI") is group
    assert [layer.name() for layer in layers(group)] == names
    assert len(QgsProject.instance().mapLayers()) == len(names)
    with pytest.raises(fsar_qgis.InputError, match="lookup"):
        load_product(rat.product, sections=["tables"])


@in_qgis
def test_a_full_extent_of_the_users_own_is_kept(rat):
    view = QgsProject.instance().viewSettings()
    own = QgsReferencedRectangle(QgsRectangle(1, 2, 3, 4), QgsCoordinateReferenceSystem("EPSG:4326"))
    view.setPresetFullExtent(own)
    load_product(rat.product)
    assert view.presetFullExtent() == own


def test_a_saved_project_reopens_in_a_new_process_without_the_plugin(each, tmp_path, worker):
    start = "import os, sys; from qgis.core import *; app = QgsApplication([], False); app.initQgis()\n"
    save = """from fsar_qgis.layers import load_product
load_product(sys.argv[2])
os._exit(not QgsProject.instance().write(sys.argv[1]))"""
    reopen = """project = QgsProject.instance()
assert project.read(sys.argv[1]) and not any("fsar" in name for name in sys.modules)
layers = project.layerTreeRoot().layerOrder()
assert len(layers) > 15 and all(layer.isValid() and layer.crs().isValid() for layer in layers)
assert next(layers[0].getFeatures()).geometry().area() > 0
assert -40 < layers[1].dataProvider().sample(layers[1].extent().center(), 1)[0] < 10
assert project.viewSettings().fullExtent().width() < 5000
os._exit(0)"""
    for code in (save, reopen):
        process = worker.python("-c", start + code, tmp_path / "saved.qgz", each.product)
        assert process.returncode == 0, process.stderr


@in_qgis
def test_a_loaded_slc_stays_an_slc_and_results_are_named_and_styled(rat, tmp_path):
    group = load_product(rat.product)
    slc = layer_of(group, rat.path("slc", "hv")).source()

    def presented(path):
        layer = QgsRasterLayer(str(path), "Output")
        name_and_style(layer)
        assert drawn(layer)[..., :3].std() > 20
        return layer

    calibrated = presented(fsar_qgis.calibrate(slc, tmp_path / "a.tif", target="beta0"))
    np.testing.assert_allclose(shown(calibrated), decibels(rat.values("slc", "hv"), rat.values("mask")), atol=1e-3)
    assert calibrated.name() == "0101 HV Beta-0 (dB), slant range, L band, 2024-06-13" and is_slant(calibrated)
    assert origin_of(calibrated).scene == origin_of(layer_of(group, rat.path("slc", "hv"))).scene

    complex_ = presented(fsar_qgis.geocode(slc, tmp_path / "b.tif"))
    np.testing.assert_allclose(shown(complex_), decibels(rasters.values(tmp_path / "b.tif"), 1), atol=1e-3)
    assert complex_.crs().authid() == rat.geometry.crs and not is_slant(complex_)
    composite = presented(fsar_qgis.composite(rat.product, tmp_path / "c.tif"))
    assert composite.renderer().type() == "multibandcolor"

    source = next(layer for layer in layers(group) if is_slant(layer) and layer.bandCount() == 3).source()
    assert (
        presented(fsar_qgis.geocode(source, tmp_path / "d.tif"))
        .name()
        .startswith("0101 Colour composite (dB), geocoded")
    )


@in_qgis
def test_classes_keep_their_palette_in_slant_range(rat, tmp_path):
    transform, lon, _ = rat.lonlat_grid()
    classes = rasters.write(tmp_path / "classes.tif", (lon > SMALL.lon).astype(np.uint8), transform, "EPSG:4326", 255)
    with rasters.quiet_gdal():
        dataset, palette = gdal.Open(str(classes), gdal.GA_Update), gdal.ColorTable()
        palette.CreateColorRamp(0, (255, 0, 0), 1, (0, 0, 255))
        dataset.GetRasterBand(1).SetColorTable(palette)
        del dataset
    layer = QgsRasterLayer(str(fsar_qgis.rastertoslant(classes, tmp_path / "a.tif", product=rat.product)), "Classes")
    name_and_style(layer)
    picture = drawn(layer)
    assert {tuple(colour) for colour in picture[picture[..., 3] > 0, :3].tolist()} == {(255, 0, 0), (0, 0, 255)}
    assert is_slant(layer) and layer.name().startswith("0101 Classes, slant range")


# Every prefix of the product description and of known deliveries, by what becomes of its files.
FATES = {
    "layer": """amp incidence mask slc slantdem slantdem_full ampgeo maskgeo incidencegeo mlookgeo nadirgeo offnadirgeo
        demgeo hemgeo coh kz pha pha_dem pha_fe pha_cal pha_uw insardem slc_coreg slc_coreg_offset pol_full.png
        pauli_full.png amp_full.png mlookgeo.png
        ampgeo.kml polgeo_pres.kml demgeo.kml attit attit_resa fixpoint reftr_loc reftr_loc_resa
        reftr_sar reftr_sar_resa reftr_xyz_resa track_loc track_loc_resa track_sar track_sar_resa track_xyz_resa
        baseline_error refgeom.nc tracks.nc unheard_of""",
    "layer on request": """sr2geo_az sr2geo_rg sr2latlon_az sr2latlon_rg sr2ell_az sr2ell_rg geo2sr_east geo2sr_north
        geo2sr_curvature sr2geo3d_az_o1 sr2geo3d_az_o2 sr2geo3d_rg_o1 sr2geo3d_rg_o2 sr2geo3d_h0 utmdem offnadir
        pol_nesz pol_nesz_vec replica tc_vector""",
    "panel": """pp.xml pgeo.xml ppgeo.xml ppinsar.xml amp_pres.png attitude.png pol_pres.png pauli_pres.png
        track.png ant3d.png ant3d_pha_cent.png pol_nesz.png pol_profile.png replica.png tiepoint_eval.png
        ampgeo.png polgeo_pres.png demgeo.png baseline.png baseline_error.png coh.png pha.png insardem.png kz.png
        pha_uw.png tiepoint_bcal.png tiepoint_height.png""",
    "left out": "ant1d.sav ant2d.sav ant3d.sav tiepoints.sav step.log step.pbs insar.log insar.pbs step.xsl",
}


@pytest.fixture
def complete(simulate, tmp_path):
    small = replace(SMALL, rows=80, cols=60, extras=True, polarisations=("hh", "hv", "vv"))
    scenarios = small, replace(small, format="cog"), replace(small, old_style=True)
    copies = [simulate(scenario).copy(tmp_path / str(number)) for number, scenario in enumerate(scenarios)]
    for old, new in (("incidence", "unheard_of"), ("pgeo", "ppgeo")):
        path = copies[0].paths(old, "*")[0]
        shutil.copy(path, path.with_name(path.name.replace(old, new)))
    return copies


@in_qgis
def test_every_prefix_is_loaded_or_left_out_on_purpose(complete):
    def key(name):
        stem, _, extension = name.lower().rpartition(".")
        return stem.partition("_24sim")[0] + ("" if extension in ("rat", "tif") else f".{extension}")

    found, log = {}, Log()
    for delivery in complete:
        for product in fsar_qgis.find_products(delivery.campaign):
            for fate, sections in (("layer", None), ("layer on request", SECTIONS)):
                for layer in layers(load_product(product, sections=sections, control=log.control)):
                    assert layer.isValid()
                    for name in layer.metadata().history():
                        found.setdefault(key(name), fate)
            for file in product.files:
                if not becomes_layer(file):
                    found[key(file.path.name)] = "panel"
        QgsProject.instance().clear()
    for path in (path for delivery in complete for path in listing(delivery.campaign) if path.suffix != ".hdr"):
        found.setdefault(key(path.name), "left out")
    assert not log.warnings, log.warnings
    expected = {prefix: fate for fate, prefixes in FATES.items() for prefix in prefixes.split()}
    assert found == expected, set(found.items()) ^ set(expected.items())
