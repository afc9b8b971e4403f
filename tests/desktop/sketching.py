"""Drawing in the linked view, and flipping it."""

import math

import numpy as np
from qgis.core import QgsGeometry, QgsPoint, QgsPointXY
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest
from qgis.utils import iface

from fsar_qgis.simulator import Geometry
from tests.support.canvas import rgba

from . import scenes
from .acts import exact_slant, on_map, open_view, point_at_pixel, shown
from .driver import given, layers, new_project, node, project, settle, step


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
