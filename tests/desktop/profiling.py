"""The Profile panel: real clicks on the map, and the pixels that it then draws."""

import csv
import sys
import threading
from datetime import datetime, timezone

import numpy as np
import qgis.utils
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication
from qgis.utils import iface

from tests.support.canvas import rgba
from tests.support.descriptors import is_open
from tests.support.places import SEASON, behind_the_ridge, field_of

from .acts import LONLAT
from .driver import action, desktop, drop, given, new_project, project, settle, step

COLOURS = {"hh_db": "#e0620d", "hv_db": "#00a878", "vv_db": "#3b8fe0"}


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


def on_canvas(lon, lat):
    return QgsCoordinateTransform(LONLAT, project().crs(), project()).transform(float(lon), float(lat))


def look_at(lon, lat, scale=2500):
    iface.mapCanvas().setCenter(on_canvas(lon, lat))
    iface.mapCanvas().zoomScale(scale)


def click(lon, lat, button=Qt.MouseButton.LeftButton):
    canvas = iface.mapCanvas()
    pixel = canvas.getCoordinateTransform().transform(on_canvas(lon, lat)).toQPointF().toPoint()
    QTest.mouseClick(canvas.viewport(), button, Qt.KeyboardModifier.NoModifier, pixel)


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
    return rgba(panel.view.grab().toImage())[..., :3]


def rows_in(picture, colour, column):
    return np.flatnonzero(np.abs(picture[:, int(column)] - QColor(colour).getRgb()[:3]).max(axis=1) < 70)


def assert_draws_the_field(panel, name):
    """Each bar spans the copied value with its error, which agree with the simulator."""
    rows, picture, frame = copied(panel), pixels(panel, name), panel.view.frame
    assert [row["date"][:10] for row in rows] == ["2024-06-13", "2024-07-18", "2024-08-22"]
    for row, scenario in zip(rows, SEASON):
        time, error = datetime.fromisoformat(row["date"]).replace(tzinfo=timezone.utc), float(row["error_db"])
        for column, colour in COLOURS.items():
            assert abs(float(row[column]) - field_of(scenario).decibels[column[:2].upper()]) < 3.5 * error < 3
        top, bottom = (frame.point(time.timestamp(), float(row["hv_db"]) + sign * error) for sign in (1, -1))
        found = rows_in(picture, COLOURS["hv_db"], top.x())
        assert abs(found.min() - top.y()) < 2.5 and abs(found.max() - bottom.y()) < 2.5 and top.y() < bottom.y()
    return rows


@step
def a_click_draws_the_loaded_passes_in_any_crs():
    panel = open_panel()
    assert "Load passes" in panel.view.message and not panel.copy_table.isEnabled()
    panel = open_panel(*passes())
    assert "Click on the map" in panel.view.message and panel.time_action.isChecked()
    panel.over_time.radius.setValue(7)
    project().setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    visit(*field_of(SEASON[0]).centre)
    rows = assert_draws_the_field(panel, "passes")
    assert "γ⁰ within 7 m of 48.0" in panel.view.chart.heading and "loaded passes" in panel.view.chart.heading
    assert not panel.notes.isVisible() and iface.mainWindow().size().height() == 700 > 3 * 150 < 3 * panel.view.height()

    project().setCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
    settle()
    ring, centre = panel.marks.outline.asGeometry().boundingBox(), on_canvas(*field_of(SEASON[0]).centre)
    assert ring.center().distance(centre) < 1 and abs(ring.width() * np.cos(np.radians(48.05)) - 14) < 0.2
    panel.over_time.radius.setValue(14)
    settle()
    assert all(0.4 < float(new["error_db"]) / float(old["error_db"]) < 0.6 for new, old in zip(copied(panel), rows))


@step
def a_newer_click_wins_and_shadow_is_told_in_a_dark_theme():
    panel = open_panel(*passes())
    panel.over_time.radius.setValue(5)
    look_at(*behind_the_ridge(), 5000)
    click(*field_of(SEASON[0]).centre)
    click(*behind_the_ridge())
    assert panel.view.chart is None and not panel.copy_table.isEnabled()
    QApplication.instance().setStyleSheet("QWidget { color: #aaa; background-color: #323232 }")  # as Night Mapping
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
        QApplication.instance().setStyleSheet("")


@step
def clearing_closing_and_unloading_in_mid_work_leave_nothing():
    canvas, cog = iface.mapCanvas(), next(passes()[1].rglob("incidence_*.tif"))
    place = field_of(SEASON[0]).centre
    for leave in (new_project, lambda: panel.close(), lambda: qgis.utils.unloadPlugin("fsar")):
        panel = open_panel(*passes()[1:])
        items = len(canvas.scene().items())
        look_at(*place)
        click(*place)
        assert panel.is_busy
        leave()
        settle()
        if "fsar" in qgis.utils.plugins:
            panel._worker.wait()
            assert panel.view.chart is None and not panel.marks.cross.numberOfVertices()
        assert not is_open(cog)
    assert iface.actionPan().isChecked() and len(canvas.scene().items()) < items
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("fsar")]
    assert "fsar" not in sys.modules and qgis.utils.loadPlugin("fsar") and qgis.utils.startPlugin("fsar")
    open_panel()  # QGIS then closes with the tool on its map
