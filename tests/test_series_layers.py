"""The layers of a time series, and the time of all layers: what QGIS reads and draws of them."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsProject, QgsRasterLayer
from qgis.PyQt.QtCore import QCoreApplication, QSize

import fsar_qgis
from fsar_qgis.layers import load_product
from fsar_qgis.layers.planning.series import CHANGE, COMPOSITE, View
from fsar_qgis.layers.projects.contents import series_file
from fsar_qgis.layers.projects.results import name_and_style
from fsar_qgis.layers.projects.series import add_comparison, open_series
from fsar_qgis.layers.projects.stretches import share_stretch
from fsar_qgis.layers.projects.times import frames_of
from fsar_qgis.layers.store import profile_store
from fsar_qgis.simulator import season, write_delivery
from tests.support import rasters
from tests.support.canvas import assert_well_stretched, drawn, layers, rgba, shown
from tests.support.deliveries import SMALL
from tests.support.worker import in_qgis

JUNE, JULY, AUGUST = PASSES = "24simfsr0101", "24simfsr0201", "24simfsr0301"
HV = 1  # among a date's three bands
TO_POWER = {"db": lambda values: 10 ** (values / 10), "power": lambda values: values, "amplitude": np.square}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A campaign of three dates, and its series in each scale."""
    folder = tmp_path_factory.mktemp("season")
    june, july, august = season(replace(SMALL, secondary_pass=None))
    for each in (august, replace(july, format="cog"), june):
        write_delivery(each, folder)
    for scale in TO_POWER:
        fsar_qgis.timeseries(folder / "24SIMFSR", folder / f"{scale}.tif", scale=scale, spacing=2)
    return folder


def project():
    return QgsProject.instance()


def all_layers():
    return project().layerTreeRoot().layerOrder()


def loaded(path):
    """The layers of a file that was added and styled: of a series, the earliest date first."""
    before = all_layers()
    name_and_style(project().addMapLayer(QgsRasterLayer(str(path), "")))
    QCoreApplication.processEvents()
    return [layer for layer in all_layers() if layer not in before][::-1]


def seen_in(frame, stacked):
    settings = QgsMapSettings()
    settings.setLayers(stacked)
    settings.setOutputSize(QSize(90, 90))
    settings.setExtent(stacked[0].extent())
    if frame:
        settings.setIsTemporal(True)
        settings.setTemporalRange(frame)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return rgba(job.renderedImage())


@pytest.mark.parametrize("scale", TO_POWER)
@in_qgis
def test_a_change_is_in_decibels_and_zoomed_out_that_of_the_mean_powers(folder, scale):
    path = folder / f"{scale}.tif"
    stored = rasters.values(path).reshape(3, 3, *rasters.read(path).values.shape[1:])
    for layer, own in zip(loaded(path), stored):
        assert rasters.same(shown(layer, HV + 1), own[HV]) and series_file(layer) == path
    change = add_comparison(open_series(path), View(CHANGE, "HV", (JUNE, AUGUST)))
    for shrink in (1, 4):
        june, august = (rasters.block_means(TO_POWER[scale](stored[date, HV]), (shrink, shrink)) for date in (0, 2))
        expected, found = 10 * np.log10(august / june), shown(change, shrink=shrink)
        assert rasters.same(np.isnan(found), np.isnan(expected))
        assert rasters.worst(found - expected, least=500) < 0.01
    picture = drawn(change, 4)
    red_over_blue = picture[..., 0] - picture[..., 2]
    assert np.median(red_over_blue[expected < -5]) > 80 and np.median(red_over_blue[expected > 3]) < -30
    assert not picture[np.isnan(expected)][:, 3].mean() > 20


@in_qgis
def test_equal_values_look_alike_on_all_dates_and_in_the_composite(folder):
    dates = loaded(folder / "db.tif")
    composite = add_comparison(open_series(folder / "db.tif"), View(COMPOSITE, "HV", (AUGUST, JUNE, JULY)))
    for layer in (*dates, composite):
        assert_well_stretched(layer, 4)
    colours = drawn(composite, 1)
    inside = colours[..., 3] == 255
    for colour, date in enumerate((2, 0, 1)):
        assert np.array_equal(colours[inside][:, colour], drawn(dates[date], 1)[inside][:, 1])
    assert colours[inside].std(axis=0)[:3].min() > 25
    assert [composite.bandName(band)[-13:] for band in (1, 2, 3)] == [
        f"2024-{d} HV" for d in ("08-22", "06-13", "07-18")
    ]


@in_qgis
def test_a_date_is_measured_as_the_map_of_its_pass(folder, tmp_path, log):
    july, plots = loaded(folder / "amplitude.tif")[1], folder / "plots.geojson"
    alone = fsar_qgis.backscatter(folder / "24SIMFSR/FL02", tmp_path / "a.tif", grid=folder / "amplitude.tif")
    found, expected = (
        fsar_qgis.plotstatistics(plots, raster=raster, control=log.control).attributes
        for raster in (july.source(), alone)
    )
    assert list(found) == list(expected) and None not in expected["looks"]
    assert all(found[name] == pytest.approx(expected[name], abs=0.01) for name in ("mean_db_hv", "looks"))
    gamma0 = fsar_qgis.plotstatistics(plots, raster=alone, target="gamma0").attributes["mean_db_hv"]
    composite = add_comparison(open_series(folder / "amplitude.tif"), View(COMPOSITE, "HV", PASSES))
    found = fsar_qgis.plotstatistics(plots, raster=composite.source(), control=log.control).attributes
    assert found["mean_db_2024_07_18_hv"] == pytest.approx(gamma0, abs=0.01) and not log.warnings


@in_qgis
def test_a_project_opens_whole_after_a_move_and_in_another_profile(folder, tmp_path):
    (tmp_path / "study").mkdir()
    path = tmp_path / "study" / "it's <a> & b-c.tif"
    shutil.copy(folder / "power.tif", path)
    loaded(path)[0].setName("Mine")
    for view in (View(CHANGE, "VV", (JULY, JUNE)), View(COMPOSITE, "HH", PASSES)):
        add_comparison(open_series(path), view)

    def state():
        return [(layer.name(), drawn(layer).tolist()) for layer in all_layers()], frames_of(all_layers()[2:])

    before = state()
    assert project().write(str(path.with_name("study.qgz"))) and len(before[1]) == 3
    project().clear()
    shutil.rmtree(profile_store().parent)
    moved = path.parent.rename(tmp_path / "moved")
    assert project().read(str(moved / "study.qgz")) and state() == before
    assert all(layer.temporalProperties().isActive() for layer in all_layers()[2:])
    assert {series_file(layer) for layer in all_layers()} == {moved / path.name}


@in_qgis
def test_passes_of_one_day_get_a_frame_each(folder, tmp_path):
    campaign = shutil.copytree(folder / "24SIMFSR", tmp_path / "24SIMFSR")
    for path in campaign.glob("FL02/**/pp_*.xml"):
        path.write_text(path.read_text("utf-8").replace("18-Jul-2024 10", "13-Jun-2024 17"), "utf-8")
    dates = loaded(fsar_qgis.timeseries(campaign, tmp_path / "a.tif", spacing=5))
    tracks = layers(load_product(campaign / "FL01", sections=["tracks"]))
    assert [frame.begin().toString("MM-dd hh:mm") for frame in frames_of(tracks)] == ["06-13 00:00"]
    frames = frames_of(all_layers())
    assert [frame.begin().toString("MM-dd hh:mm") for frame in frames] == ["06-13 10:30", "06-13 17:30", "08-22 00:00"]
    for frame, layer in zip(frames, dates):
        assert np.array_equal(seen_in(frame, dates), seen_in(None, [layer]))


@in_qgis
def test_a_stretch_goes_to_what_shows_the_same_in_other_passes(folder):
    for flight in ("FL01", "FL02"):
        load_product(folder / "24SIMFSR" / flight, sections=["geocoded"])
    july, june = (layer for layer in all_layers() if layer.name().startswith("HV Amplitude"))
    dates = loaded(folder / "db.tif")
    june.renderer().contrastEnhancement().setMinimumValue(-18)
    assert share_stretch(june) == 1 and share_stretch(dates[0]) == 2
    brightness, values = drawn(july, 1)[..., 0], shown(july)
    assert np.median(brightness[values < -19]) == 0 < np.median(brightness[values > -17])
