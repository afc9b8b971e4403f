"""Drawing in the linked view, its shape, and the plots that it shows."""

import math

import numpy as np
import processing
from qgis.core import QgsGeometry, QgsPoint, QgsPointXY, QgsVectorLayer
from qgis.PyQt.QtCore import QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDockWidget
from qgis.utils import iface

from fsar_qgis.simulator import Geometry
from tests.support.canvas import rgba

from . import scenes
from .acts import exact_slant, on_map, open_view, point_at, point_at_pixel, shown
from .driver import desktop, drop, given, layers, new_project, node, pause, project, settle, step


def click(view, az, rg, button=Qt.MouseButton.LeftButton):
    """Click where a sample is seen, and return the exact azimuth and range of that pixel."""
    canvas = view.canvas
    pixel = canvas.getCoordinateTransform().transform(rg + 0.5, -az - 0.5).toQPointF().toPoint()
    seen = QPoint(canvas.viewport().width() - 1 - pixel.x(), pixel.y()) if canvas.is_flipped else pixel
    QTest.mouseClick(canvas.viewport(), button, pos=seen)
    settle()
    point = canvas.getCoordinateTransform().toMapCoordinates(pixel)
    return -point.y() - 0.5, point.x() - 0.5


def picture(canvas):
    canvas.refresh()
    settle()
    return rgba(canvas.viewport().grab().toImage())[..., :3]


def gold_pixels(canvas):
    return int((np.abs(picture(canvas) - (255, 190, 0)).max(axis=2) < 12).sum())


def discard(layer):
    project().removeMapLayer(layer)  # QGIS would ask before it closes a scratch layer


@step
def what_is_drawn_in_the_view_appears_in_both_canvases():
    view, geometry = open_view(given.product), Geometry(scenes.NORTH)
    node(layers("Footprint")[0]).setItemVisibilityChecked(False)
    before = gold_pixels(view.canvas), gold_pixels(iface.mapCanvas())
    view.polygon_action.trigger()
    corners = [click(view, az, rg) for az, rg in ((60, 40), (60, 100), (120, 100), (120, 40))]
    click(view, 90, 70, Qt.MouseButton.RightButton)
    view.point_action.trigger()
    clicked = click(view, 200, 50)
    assert gold_pixels(view.canvas) > before[0] + 200 and gold_pixels(iface.mapCanvas()) > before[1] + 200

    (points,), (polygons,) = layers("Drawn points"), layers("Drawn polygons")
    (point,), (polygon,) = points.getFeatures(), polygons.getFeatures()
    assert math.dist(exact_slant(geometry, point.geometry().asPoint()), clicked) < 0.05
    outline = polygon.geometry().constGet().boundary()
    assert all(outline.closestSegment(QgsPoint(on_map(geometry, *corner)))[0] < 0.05**2 for corner in corners)
    assert (point["name"], point["drawn_on"]) == ("1", "24simfsr0101")

    points.startEditing()
    points.changeGeometry(point.id(), QgsGeometry.fromPointXY(on_map(geometry, 30, 130)))
    points.commitChanges()
    settle()
    (copy,) = view.drawings.copies[0].getFeatures()
    assert copy.geometry().asPoint().distance(QgsPointXY(130.5, -30.5)) < 0.05
    click(view, 100, -2)
    assert points.featureCount() == 1 and "no place on the map" in view.note.text()
    discard(points), discard(polygons)
    settle()
    assert gold_pixels(view.canvas) == before[0]
    view.pan_action.trigger()


def turns_like_the_map(view, scenario):
    """Whether three samples are seen in the same sense of rotation as their places on the map."""
    geometry, width = Geometry(scenario), view.canvas.viewport().width()
    places = []
    for x, y in ((0.4, 0.4), (0.6, 0.4), (0.4, 0.6)):  # clockwise on the screen
        point_at_pixel(view.canvas, QPoint(int(x * width), int(y * view.canvas.viewport().height())))
        places.append(on_map(geometry, shown(view, "azimuth"), shown(view, "range")))
    return (places[1] - places[0]).crossProduct(places[2] - places[0]) < 0


@step
def the_view_flips_an_image_that_is_mirrored():
    view = open_view(given.product)
    assert not turns_like_the_map(view, scenes.NORTH)
    view.link.slant_marker.hide()
    before = picture(view.canvas)
    view.flip_action.trigger()
    picture(view.canvas)
    after = picture(view.canvas)
    assert min(np.abs(np.roll(after[:, ::-1], shift, 1) - before).mean() for shift in (-1, 0, 1)) < 1
    assert turns_like_the_map(view, scenes.NORTH)
    view.point_action.trigger()
    clicked = click(view, 200, 30)
    (points,) = layers("Drawn points")
    assert (
        math.dist(exact_slant(Geometry(scenes.NORTH), next(points.getFeatures()).geometry().asPoint()), clicked) < 0.05
    )
    discard(points)
    new_project()
    view = open_view(given.south)
    assert view.flip_action.isChecked() and not view.canvas.is_flipped and turns_like_the_map(view, scenes.SOUTH)


def pixels_where(view, matches):
    """The columns and rows of the view's frame whose colour matches, in the units of mouse events."""
    rows, cols = np.nonzero(matches(rgba(view.frame.grab().toImage())[:-1, :-1, :3]))
    return cols / view.frame.devicePixelRatioF(), rows / view.frame.devicePixelRatioF()


def image_box(view):
    """Left, top, right and bottom of what is seen of the image."""
    view.link.slant_marker.hide()
    picture(view.canvas)
    cols, rows = pixels_where(view, lambda colours: (colours != 40).any(axis=2))
    return cols.min(), rows.min(), cols.max() + 1, rows.max() + 1


def seen_at(view, az, rg, scenario):
    """The pixel of a sample, going by the picture alone."""
    left, top, right, bottom = image_box(view)
    across = (rg + 0.5) / scenario.cols
    x = left + (1 - across if view.canvas.is_flipped else across) * (right - left)
    return QPoint(int(x), int(top + (az + 0.5) / scenario.rows * (bottom - top)))


@step
def true_proportions_keep_the_cursor_the_drawings_and_the_zoom_right():
    for product, scenario in ((given.product, scenes.NORTH), (given.oblong, scenes.OBLONG)):
        new_project()
        view, geometry = open_view(product), Geometry(scenario)
        iface.setActiveLayer(layers("Incidence", "slant range")[0])  # which has no gaps
        view.flip_action.setChecked(scenario is scenes.OBLONG)
        view.proportions_action.setChecked(True)
        left, top, right, bottom = image_box(view)
        az, rg = scenario.rows / 2, scenario.cols / 2
        wide = on_map(geometry, az, 0).distance(on_map(geometry, az, scenario.cols))
        long = on_map(geometry, 0, rg).distance(on_map(geometry, scenario.rows, rg))
        assert abs((right - left) / (bottom - top) / (wide / long) - 1) < 0.05, (right - left, bottom - top, wide, long)
        assert max((right - left) / view.frame.width(), (bottom - top) / view.frame.height()) > 0.9

        pixel = seen_at(view, 200, 40, scenario)
        point_at_pixel(view.canvas, pixel)
        assert math.dist(exact_slant(geometry, view.link.map_marker.center()), (200, 40)) < 2
        point_at(iface.mapCanvas(), *on_map(geometry, 200, 40))
        cols, rows = pixels_where(view, lambda colours: (colours == (255, 235, 0)).all(axis=2))
        assert (
            math.dist((cols.mean(), rows.mean()), (pixel.x(), pixel.y())) < 3 and abs(np.ptp(rows) - np.ptp(cols)) < 3
        )

        view.point_action.trigger()
        QTest.mouseClick(view.canvas.viewport(), Qt.MouseButton.LeftButton, pos=pixel)
        settle()
        (points,) = layers("Drawn points")
        assert math.dist(exact_slant(geometry, next(points.getFeatures()).geometry().asPoint()), (200, 40)) < 2
        discard(points)
        view.pan_action.trigger()

        before, keys = view.canvas.extent(), (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
        turn = QPointF(pixel), QPointF(), QPoint(), QPoint(0, 120), *keys, Qt.ScrollPhase.NoScrollPhase, False
        QApplication.sendEvent(view.canvas.viewport(), QWheelEvent(*turn))
        point_at_pixel(view.canvas, pixel)
        assert view.canvas.extent().width() < 0.6 * before.width()
        assert math.dist((shown(view, "azimuth"), shown(view, "range")), (200, 40)) < 2
    assert abs(math.log(view.canvas.width() / view.frame.width() * view.frame.height() / view.canvas.height())) > 0.5
    view.flip_action.setChecked(False), view.proportions_action.setChecked(False)
    assert view.canvas.size() == view.frame.size()


@step
def plots_in_slant_range_are_shown_on_their_own_pass_alone():
    view, other = open_view(given.product), given.campaign / "FL01/PS07"
    drop(given.secondary)
    for output in ("TEMPORARY_OUTPUT", str(given.folder / "own.gpkg")):
        iface.setActiveLayer(layers("SLC HV", "· 0101")[0])
        processing.runAndLoadResults(
            "fsar:vectortoslant", {"INPUT": str(given.plots), "PRODUCT": str(given.product), "OUTPUT": output}
        )
        settle()
        (plots,) = layers("0101 plots in slant range")
        assert gold_pixels(view.canvas) > 200 and view.canvas.layers() == [plots, layers("SLC HV", "· 0101")[0]]
        if output == "TEMPORARY_OUTPUT":
            discard(plots)
    drop(other)
    assert project().write(str(given.folder / "passes.qgz"))
    new_project()
    assert iface.addProject(str(given.folder / "passes.qgz"))
    for words, is_shown in ((("Coregistered SLC HH",), True), (("SLC HV", "0107"), False)):
        iface.setActiveLayer(layers(*words)[0])
        settle()
        assert (gold_pixels(view.canvas) > 200) == is_shown, words
    (plots,) = layers("plots in slant range")
    iface.setActiveLayer(plots)
    settle()
    assert view.canvas.layers() == [plots, layers("SLC HV", "· 0101")[0]]

    new_project()
    view = open_view(other)
    plots = project().addMapLayer(QgsVectorLayer(str(given.folder / "own.gpkg"), "own"))
    settle()
    assert gold_pixels(view.canvas) == 0 and plots not in view.canvas.layers() and "0101" in view.plots_note.text()
    plots.dataProvider().deleteAttributes([plots.fields().lookupField("fsar_pass")])  # as earlier releases wrote them
    plots.updateFields()
    desktop().show_in_slant_range(plots)
    settle()
    assert plots in view.canvas.layers() and not view.plots_note.isVisible()


@step
def the_view_keeps_its_room_beside_identify():
    iface.mainWindow().resize(1366, 768)
    view = open_view(given.product)
    iface.setActiveLayer(layers("Amplitude HH")[0])
    node(iface.activeLayer()).setItemVisibilityChecked(True)
    iface.actionIdentify().trigger()
    pause(200)
    QTest.mouseClick(iface.mapCanvas().viewport(), Qt.MouseButton.LeftButton)
    pause(300)
    assert iface.mainWindow().findChild(QDockWidget, "IdentifyResultsDock").isVisible()
    assert view.frame.height() >= 200 and iface.mainWindow().height() == 768, (
        view.frame.height(),
        view.height(),
    )
