"""The Profile panel: real clicks on the map, and the pixels that it then draws."""

import csv
import shutil
import sys
import threading
from datetime import datetime, timezone
from pathlib import Path

import numpy as np
import processing
import qgis.utils
from pyproj import Geod
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProcessingOutputLayerDefinition,
    QgsRasterLayer,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor, QImage
from qgis.PyQt.QtWidgets import QApplication
from qgis.utils import iface

from fsar_qgis.layers.planning.idle_files import close_idle_files
from fsar_qgis.simulator import Geometry, forest_on_map
from tests.support.canvas import rgba
from tests.support.deliveries import STACKS
from tests.support.descriptors import is_open, times_open
from tests.support.places import EGM96, SEASON, behind_the_ridge, field_of, through_the_forest

from .acts import LONLAT, click, on_canvas
from .driver import action, desktop, drop, expect_complaint, given, layers, new_project, node, project, settle, step

GREEN, BLUE, RED = "#00a878", "#3b8fe0", "#ff3030"


def open_panel(*dropped):
    iface.mainWindow().setGeometry(0, 0, 1366, 700)  # what a screen of 1366 × 768 leaves
    for path in dropped:
        drop(path)
    action("FsarProfile").setChecked(False)
    action("FsarProfile").trigger()
    settle()
    return desktop().profile_panel


def passes():
    return sorted(given.season.glob("FL*/PS01/T01"))


def look_at(lon, lat, scale=2500):
    iface.mapCanvas().setCenter(on_canvas(lon, lat))
    iface.mapCanvas().zoomScale(scale)


def visit(lon, lat):
    look_at(lon, lat)
    click(lon, lat)
    settle()


def copied(panel):
    panel.copy_table.trigger()
    return list(csv.DictReader(QApplication.clipboard().text().splitlines(), delimiter="\t"))


def pixels(panel, name):
    """The chart as it is shown. The whole window is saved, for whoever looks into a failure."""
    iface.mainWindow().grab().save(str(given.folder / f"{name}.png"))
    image = QImage(panel.view.size(), QImage.Format.Format_RGB32)  # a grab has the screen's own pixels
    panel.view.render(image)
    return rgba(image)[..., :3]


def rows_in(picture, colour, column):
    return np.flatnonzero(np.abs(picture[:, int(column)] - QColor(colour).getRgb()[:3]).max(axis=1) < 70)


def assert_draws_the_field(panel, name):
    """Each bar spans the copied value with its error, which agree with the simulator."""
    rows, picture, frame = copied(panel), pixels(panel, name), panel.view.frame
    assert [row["date"][:10] for row in rows] == ["2024-06-13", "2024-07-18", "2024-08-22"]
    for row, scenario in zip(rows, SEASON):
        time, error = datetime.fromisoformat(row["date"]).replace(tzinfo=timezone.utc), float(row["error_db"])
        for column in ("hh_db", "hv_db", "vv_db"):
            assert abs(float(row[column]) - field_of(scenario).decibels[column[:2].upper()]) < 3.5 * error
        top, bottom = (frame.point(time.timestamp(), float(row["hv_db"]) + sign * error) for sign in (1, -1))
        found = rows_in(picture, GREEN, top.x())
        assert abs(found.min() - top.y()) < 2.5 and abs(found.max() - bottom.y()) < 2.5 and top.y() < bottom.y()
    return rows


@step
def a_click_draws_the_loaded_passes_or_the_selected_series_in_any_crs():
    panel = open_panel()
    assert "Load passes" in panel.view.message and not panel.copy_table.isEnabled()
    panel = open_panel(*passes())
    assert "Click on the map" in panel.view.message and panel.time_action.isChecked()
    panel.over_time.radius.setValue(7)
    project().setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    visit(*field_of(SEASON[0]).centre)
    rows = assert_draws_the_field(panel, "passes")
    assert all(0.2 < float(row["error_db"]) < 0.6 for row in rows)
    assert "γ⁰, L band, within 7 m of 48.0" in panel.view.chart.heading and "loaded passes" in panel.view.chart.heading
    assert not panel.notes.isVisible() and iface.mainWindow().height() == 700
    assert min(panel.view.height(), iface.mapCanvas().height()) > 190

    project().setCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
    settle()
    ring, centre = panel.marks.outline.asGeometry().boundingBox(), on_canvas(*field_of(SEASON[0]).centre)
    assert ring.center().distance(centre) < 2 and abs(ring.width() * np.cos(np.radians(48.05)) - 14) < 0.2, ring
    panel.over_time.radius.setValue(2)
    settle()
    pairs = zip(assert_draws_the_field(panel, "narrow"), rows)
    assert all(2.5 < float(new["error_db"]) / float(old["error_db"]) < 4.5 for new, old in pairs)

    series, before = given.folder / "season.tif", set(project().mapLayers())
    output = QgsProcessingOutputLayerDefinition(str(series), project())
    processing.runAndLoadResults("fsar:timeseries", {"PRODUCT": str(given.season), "OUTPUT": output})
    settle()
    dates = sorted(set(project().mapLayers()) - before)
    iface.layerTreeView().setCurrentIndex(iface.layerTreeView().node2index(node(project().mapLayer(dates[0])).parent()))
    panel.over_time.radius.setValue(7)
    settle()
    assert series.name in panel.view.chart.heading and len(dates) == 3
    expect_complaint("differ in heading", optional=True)
    assert_draws_the_field(panel, "series")
    project().removeMapLayers(dates)
    settle()
    assert "loaded passes" in panel.view.chart.heading
    close_idle_files()  # which the layers may have left
    assert not is_open(series)
    assert_newer_click_wins_and_shadow_is_told_in_a_dark_theme(panel)


def assert_newer_click_wins_and_shadow_is_told_in_a_dark_theme(panel):
    panel.over_time.radius.setValue(5)
    look_at(*behind_the_ridge(), 5000)
    click(*field_of(SEASON[0]).centre)
    click(*behind_the_ridge())
    assert panel.view.chart is None and not panel.copy_table.isEnabled()
    QgsApplication.setUITheme("Night Mapping")
    settle()
    try:
        picture, rows = pixels(panel, "dark"), copied(panel)
        assert [row["remark"][:9] for row in rows] == ["In shadow", "In shadow", "In layove"]
        assert not any(key.endswith("_db") and value for row in rows for key, value in row.items())
        assert panel.notes.isVisible() and "2024-07-18 24simfsr0201 L" in panel.notes.toPlainText()
        assert np.median(picture) < 60 and picture.max() > 180 and panel.view.frame is None
        panel.copy_picture.trigger()
        copy = rgba(QApplication.clipboard().image())[..., :3]
        assert copy.shape[1] == 2 * panel.view.width() and np.median(copy) == 255 and copy.min() < 50
    finally:
        QgsApplication.setUITheme("default")


def choose(box, index):
    box.setCurrentIndex(index)
    box.activated.emit(index)
    settle()


def draw_slice(panel):
    start, end = through_the_forest(STACKS["rat"])
    panel.slice_action.trigger()
    look_at(*np.mean([start, end], axis=0), 7000)
    click(*start)
    click(*end)
    click(*start, Qt.MouseButton.RightButton)
    settle()
    return [QgsCoordinateTransform(project().crs(), LONLAT, project()).transform(point) for point in marked_line(panel)]


def marked_line(panel):
    return panel.marks.outline.asGeometry().asPolyline()


def assert_draws_the_forest(panel, ends, name, dem_error=0.0):
    """The lightest pixels lie at the ground and in the crowns, and the red ones on the terrain."""
    picture, frame, geometry = pixels(panel, name), panel.view.frame, Geometry(STACKS["rat"])
    length = Geod(ellps="WGS84").inv(*ends[0], *ends[1])[2]
    assert abs(frame.x.high - length) < 1
    shares = np.linspace(0.05, 0.95, 19)
    lon, lat = (np.interp(shares, [0, 1], pair) for pair in zip(*ends))
    heights = np.array(forest_on_map(geometry, lon, lat)) + geometry.terrain(lon, lat)
    metres_per_pixel, misses = (frame.y.high - frame.y.low) / frame.area.height(), []
    for distance, ground, crowns in zip(shares * length, *heights):
        traced = frame.point(distance, ground + dem_error)
        assert abs(rows_in(picture, RED, traced.x()).mean() + 0.5 - traced.y()) < 1.5
        if np.isfinite(crowns):
            top, bottom = (round(frame.point(distance, crowns + offset).y()) for offset in (40, -12))
            green = picture[top:bottom, int(traced.x()), 1]
            lightest = top + 0.5 + np.flatnonzero(green == green.max()).mean()
            misses.append(abs(lightest - frame.point(distance, crowns).y()) * metres_per_pixel)
    assert len(misses) > 5 and np.median(misses) < 2, misses


@step
def a_stack_and_its_cube_give_a_profile_and_a_slice_with_the_terrain():
    panel, options = open_panel(given.stack), desktop().profile_panel.by_height
    dem = shutil.copy(given.terrain, given.folder)
    project().addMapLayer(QgsRasterLayer(dem, "terrain"))
    ends = draw_slice(panel)
    assert [options.dem.itemText(index) for index in range(options.dem.count())] == ["None", "terrain"]
    choose(options.dem, 1)
    assert_draws_the_forest(panel, ends, "slice")
    assert "11 passes" in panel.view.chart.heading and options.reference.isVisible() and not panel.notes.isVisible()

    choose(options.reference, options.reference.findData("egm96"))
    assert_draws_the_forest(panel, ends, "geoid", dem_error=EGM96)
    assert "EGM96" in panel.view.chart.heading and "terrain_model.tif" in panel.notes.toPlainText()
    choose(options.reference, 0)

    panel.height_action.trigger()
    options.highest.setValue(190)
    visit(*ends[0])
    rows, picture = copied(panel), pixels(panel, "profile")
    peak = max(rows[:80], key=lambda row: float(row["beta0_db"]))
    point = panel.view.frame.point(float(peak["beta0_db"]), float(peak["height_m"]))
    assert np.abs(rows_in(picture, BLUE, point.x() - 1) - point.y()).min() < 2
    assert "height of ambiguity" in panel.notes.toPlainText()
    options.highest.setValue(80)

    cube = Path(shutil.copy(given.cube, given.folder))
    iface.setActiveLayer(project().addMapLayer(QgsRasterLayer(str(cube), "cube")))
    panel.slice_action.trigger()
    settle()
    assert cube.name in panel.view.chart.heading and not options.lowest.isEnabled()
    assert_draws_the_forest(panel, ends, "cube")
    project().removeMapLayers([layer.id() for layer in layers("terrain")])
    settle()
    assert "Red" not in panel.view.chart.heading and not is_open(Path(dem))


@step
def clearing_closing_and_unloading_in_mid_work_leave_nothing():
    canvas, cog = iface.mapCanvas(), next(passes()[1].rglob("incidence_*.tif"))
    place = field_of(SEASON[0]).centre
    for leave in (new_project, lambda: desktop().profile_panel.close(), lambda: qgis.utils.unloadPlugin("fsar")):
        panel = open_panel(passes()[1])
        panel.time_action.trigger()
        items, handles = len(canvas.scene().items()), times_open(cog)  # the layer has one too
        look_at(*place)
        click(*place)
        assert panel.is_busy
        leave()
        settle()
        if "fsar" in qgis.utils.plugins:
            panel._worker.wait()
            assert panel.view.chart is None and not panel.marks.cross.numberOfVertices()
        assert times_open(cog) < handles, leave
    assert iface.actionPan().isChecked() and len(canvas.scene().items()) < items
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("fsar")]
    assert "fsar" not in sys.modules and qgis.utils.loadPlugin("fsar") and qgis.utils.startPlugin("fsar")
    open_panel()  # QGIS then closes with the tool on its map
