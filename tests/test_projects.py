"""Saved projects open whole after a move, in another profile, and when release 4702b4c saved them."""

import shutil
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
from qgis.core import QgsProject, QgsRasterLayer, QgsRasterRange
from qgis.PyQt.QtXml import QDomDocument

import fsar_qgis
from fsar_qgis import Control
from fsar_qgis.layers import load_product
from fsar_qgis.layers.origin import origin_of
from fsar_qgis.layers.planning import requests
from fsar_qgis.layers.projects.results import name_and_style
from fsar_qgis.layers.projects.tree import add_single_layer
from fsar_qgis.layers.store import profile_store
from fsar_qgis.simulator import Scenario
from tests.support import rasters
from tests.support.canvas import assert_well_stretched, drawn, shown
from tests.support.deliveries import listing
from tests.support.worker import in_qgis
from tests.tools import ROOT


def project():
    return QgsProject.instance()


def all_layers():
    return project().layerTreeRoot().layerOrder()


def named(start):
    return next(layer for layer in all_layers() if layer.name().startswith(start))


def add_results(delivery, study):
    slc = delivery.path("slc", "hh")
    return fsar_qgis.geocode(slc, study / "results/slc_map.tif"), fsar_qgis.calibrate(slc, study / "results/sigma0.tif")


def save_study(simulated, study):
    """A campaign's footprints, a pair, two results and a lone file, some of them changed by the user."""
    own = simulated.copy(study / "sample")
    add_single_layer(requests.of_path(own.campaign, profile_store(), Control())[0])
    load_product(own.secondary), load_product(own.product)
    for path in add_results(own, study):
        name_and_style(project().addMapLayer(QgsRasterLayer(str(path), path.stem)))
    lone = rasters.write_rat(study / "mine.rat", own.values("incidence"))
    add_single_layer(requests.of_path(lone, profile_store(), Control())[0])
    layer = named("HV Amplitude")
    layer.renderer().contrastEnhancement().setMinimumValue(-33)
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(-99, -30)])
    layer.setOpacity(0.5)
    layer.setName("My forest channel")
    assert project().write(str(study / "study.qgz"))
    assert read(study / "study.qgz") == []
    return own, state()


def read(path):
    """Open a project, and return the layers of which QGIS would ask the user."""
    unavailable = []

    def note(layers):
        unavailable.extend(layer.name() for layer in layers if not layer.isValid())

    project().layersAdded.connect(note)
    assert project().read(str(path))
    project().layersAdded.disconnect(note)
    return unavailable


def state():
    def looks(layer):
        node = project().layerTreeRoot().findLayer(layer)
        place = node.parent().name(), node.isVisible(), layer.extent(), layer.crs()
        return layer.id(), layer.name(), place, layer.metadata().abstract(), drawn(layer)

    return [looks(layer) for layer in all_layers()]


def assert_as(before, but="?"):
    after = state()
    assert len(after) == len(before)
    for (*old, old_picture), (*new, new_picture) in zip(before, after):
        assert old[1].startswith(but) or (old == new and np.abs(old_picture - new_picture).max() <= 2), old


def forget_profile():
    project().clear()
    shutil.rmtree(profile_store().parent)


def assert_belongs_to(study):
    folders = [origin_of(owner).folder for owner in (*all_layers(), *project().layerTreeRoot().findGroups())]
    assert all(folder.startswith(str(study)) for folder in folders), folders
    campaign = named("Footprints of")
    assert all(feature["path"].startswith(str(study)) for feature in campaign.getFeatures())
    assert campaign.labelsEnabled() and campaign.actions().actions()
    drivers_own = "tessellate" if campaign.dataProvider().storageType() == "LIBKML" else "Name"
    assert campaign.editorWidgetSetup(campaign.fields().indexOf(drivers_own)).type() == "Hidden"


@pytest.mark.parametrize("is_own_profile", [True, False])
@in_qgis
def test_a_project_that_moved_with_its_products_looks_as_before(each, tmp_path, is_own_profile):
    _, before = save_study(each, tmp_path / "study")
    project().clear() if is_own_profile else forget_profile()
    (tmp_path / "archive").mkdir()
    moved = (tmp_path / "study").rename(tmp_path / "archive" / "Größe & 'co'")
    files = listing(moved / "sample")
    assert read(moved / "study.qgz") == []
    assert_as(before)
    assert all(drawn(layer)[..., 3].any() for layer in all_layers())
    assert_belongs_to(moved)
    assert project().write() and read(moved / "study.qgz") == []
    assert_as(before)
    assert listing(moved / "sample") == files
    load_product(next(moved.glob("sample/*/*/PS01")))
    assert_as(before)


@in_qgis
def test_a_project_opens_in_another_profile(each, tmp_path):
    _, before = save_study(each, tmp_path / "study")
    forget_profile()
    assert read(tmp_path / "study/study.qgz") == []
    assert_as(before)


@pytest.mark.kml
@in_qgis
def test_a_copied_project_shows_the_copied_product(rat, tmp_path):
    save_study(rat, tmp_path / "study")
    read(shutil.copytree(tmp_path / "study", tmp_path / "copy") / "study.qgz")
    assert_belongs_to(tmp_path / "copy")


@pytest.mark.kml
@in_qgis
def test_a_lost_product_makes_its_layers_unavailable_until_it_is_loaded_again(rat, tmp_path):
    own, before = save_study(rat, tmp_path / "study")
    project().clear()
    elsewhere = own.campaign.rename(tmp_path / "elsewhere")
    for _ in range(2):  # saving must not lose them
        assert read(tmp_path / "study/study.qgz") == []
        assert [layer.name().removeprefix("0101 HH ")[:3] for layer in all_layers() if layer.isValid()] == [
            "min",
            "Sig",
            "SLC",
        ]
        assert project().write()
    load_product(elsewhere / "FL01/PS01")
    assert_as(before, but="Footprints of")


@in_qgis
def test_a_pasted_style_does_not_change_which_file_a_layer_shows(rat, tmp_path):
    own, _ = save_study(rat, tmp_path / "study")
    style = QDomDocument()
    named("HH SLC (β").exportNamedStyle(style)
    named("HV SLC").importNamedStyle(style)
    assert "Lhh" in origin_of(named("HV SLC")).item and project().write()
    forget_profile()
    read(tmp_path / "study/study.qgz")
    assert shown(named("HV SLC"))[100, 80] == pytest.approx(
        20 * np.log10(abs(own.values("slc", "hv")[100, 80])), abs=1e-3
    )


@in_qgis
def test_a_result_that_was_replaced_meanwhile_is_shown_in_its_new_place(rat, tmp_path):
    own, _ = save_study(rat, tmp_path / "study")
    project().clear()
    result = fsar_qgis.geocode(
        own.path("slc", "hh"), tmp_path / "study/results/slc_map.tif", grid=own.dem(tmp_path / "a.tif")
    )
    read(tmp_path / "study/study.qgz")
    layer = named("0101 HH SLC (dB)")
    assert (layer.height(), layer.width()) == rasters.values(result).shape and layer.crs().authid() == "EPSG:4326"


@pytest.fixture
def sample(simulate):
    return simulate(Scenario(format="cog"))


@pytest.mark.kml
@in_qgis
def test_a_project_of_the_first_release_is_restored_and_its_stretch_mended(sample, tmp_path):
    """It was saved in /data/study, with the COG sample, and with every stretch from 0 to 1 but that of VV."""
    own = sample.copy(tmp_path / "sample")
    kz = own.path("kz", "hh")
    kz.rename(kz.with_name(kz.name.replace("Lhh", "L")))  # as that sample had it
    add_results(own, tmp_path)
    saved = shutil.copy(ROOT / "tests/released/4702b4c/study.qgz", tmp_path)
    with zipfile.ZipFile(saved) as archive:
        nodes = ElementTree.fromstring(archive.read("study.qgs")).iter("layer-tree-layer")

    assert read(saved) == []
    assert [(layer.id(), layer.name()) for layer in all_layers()] == [(n.get("id"), n.get("name")) for n in nodes]
    assert all(drawn(layer)[..., 3].any() for layer in all_layers())
    assert_belongs_to(tmp_path)
    for start in ("Colour composite", "Amplitude HH", "My forest", "SLC VV", "SLC HH (dB)", "Incidence", "Sigma-0"):
        assert_well_stretched(named(start))
    centre = own.values("ampgeo", "hv")[500, 500]
    assert shown(named("My forest"))[500, 500] == pytest.approx(20 * np.log10(centre), abs=1e-3)
    stretch = named("Amplitude VV").renderer().contrastEnhancement()
    assert (stretch.minimumValue(), stretch.maximumValue(), named("My forest").opacity()) == (-30, -5, 0.5)


def test_a_result_finds_the_product_that_moved_with_it(own, tmp_path):
    result = fsar_qgis.calibrate(own.path("slc", "hh"), tmp_path / "own" / "results" / "2024" / "a.tif")
    expected = rasters.values(fsar_qgis.geocode(result, tmp_path / "expected.tif"))
    moved = (tmp_path / "own").rename(tmp_path / "renamed")
    found = rasters.read(fsar_qgis.geocode(moved / "results/2024/a.tif", tmp_path / "found.tif"))
    assert np.array_equal(found.values, expected, equal_nan=True) and found.tags["FSAR_PRODUCT"].startswith(str(moved))


def test_a_result_from_windows_finds_its_product(own, tmp_path):
    tags = {"FSAR_FORMAT": "1", "FSAR_ACQUISITION": "24simfsr0101", "FSAR_TRY_NAME": "01", "FSAR_BAND": "L"}
    tags["FSAR_PRODUCT"] = r"D:\study\delivery\24SIMFSR\FL01\PS01\T01"
    (tmp_path / "own/results/2024").mkdir(parents=True)
    result = rasters.write(tmp_path / "own/results/2024/a.tif", np.ones(own.shape, "f4"), tags=tags)
    assert rasters.read(fsar_qgis.geocode(result, tmp_path / "b.tif")).tags["FSAR_PRODUCT"] == str(own.product)
