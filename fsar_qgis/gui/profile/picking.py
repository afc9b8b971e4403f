"""Picking a place or a line on the map, and marking it there."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Callable, NamedTuple

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsDistanceArea,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsWkbTypes,
)
from qgis.gui import QgsMapCanvas, QgsMapMouseEvent, QgsMapTool, QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor, QKeyEvent

from ....processing_provider.crs import as_wkt
from ...base.crs import LONLAT
from ...base.errors import InputError
from ...base.i18n import tr
from ...layers.projects.slant_range import is_slant_crs
from ...probes.place import Place

_LINE, _POINT = QgsWkbTypes.GeometryType.LineGeometry, QgsWkbTypes.GeometryType.PointGeometry
_SIDES = 48  # of the circle that is shown


class Picked(NamedTuple):
    """A place or the vertices of a line, in the CRS that the map had."""

    crs: QgsCoordinateReferenceSystem
    points: Sequence[QgsPointXY]

    def points_in(self, crs: QgsCoordinateReferenceSystem) -> list[QgsPointXY]:
        """Return the points in a layer's CRS, in the way that QGIS draws that layer."""
        if is_slant_crs(self.crs):
            raise InputError("", tr("The map is in slant range. Give the project the coordinate system of a map."))
        transform = QgsCoordinateTransform(self.crs, crs, QgsProject.instance())
        try:
            return [transform.transform(point) for point in self.points]
        except QgsCsException:
            raise InputError("", tr("This place lies outside the coordinate system of the data.")) from None

    def places_in(self, crs: QgsCoordinateReferenceSystem) -> list[Place]:
        """Return the points in a layer's CRS, for code that knows no QGIS."""
        return [Place(as_wkt(crs), point.x(), point.y()) for point in self.points_in(crs)]


class PickingTool(QgsMapTool):
    """The map tool that picks a place with a click. For a line, clicks set vertices and a right click ends it."""

    def __init__(self, canvas: QgsMapCanvas, is_line: bool, done: Callable[[Picked], None]) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._is_line, self._done = is_line, done
        self._vertices: list[QgsPointXY] = []
        self._sketch = _rubber_band(canvas, _LINE)

    def dispose(self) -> None:
        """Take the tool off the canvas, which owns it."""
        self.canvas().unsetMapTool(self)
        sip.delete(self._sketch)
        sip.delete(self)

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        crs = self.canvas().mapSettings().destinationCrs()
        if event.button() == Qt.MouseButton.LeftButton and not self._is_line:
            self._done(Picked(crs, [event.mapPoint()]))
        elif event.button() == Qt.MouseButton.LeftButton and event.mapPoint() not in self._vertices[-1:]:
            self._show([*self._vertices, event.mapPoint()])
        elif event.button() == Qt.MouseButton.RightButton and self._vertices:
            # After a single vertex, the line that is on show ends at the mouse.
            vertices = self._vertices if len(self._vertices) > 1 else [*self._vertices, event.mapPoint()]
            self._show([])
            self._done(Picked(crs, vertices))

    def canvasMoveEvent(self, event: QgsMapMouseEvent) -> None:
        if self._vertices:
            self._show(self._vertices, event.mapPoint())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Backspace):
            self._show([] if event.key() == Qt.Key.Key_Escape else self._vertices[:-1])

    def deactivate(self) -> None:
        self.forget()
        super().deactivate()

    def forget(self) -> None:
        """Drop the line that is being drawn."""
        self._show([])

    def _show(self, vertices: list[QgsPointXY], *cursor: QgsPointXY) -> None:
        self._vertices = vertices
        self._sketch.reset(_LINE)
        for vertex in (*vertices, *cursor):
            self._sketch.addPoint(vertex)


class Marks:
    """Shows on the map what the chart is of: a cross at the place or the line's start, and the circle or the line."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        self._canvas = canvas
        self.cross, self.outline = _rubber_band(canvas, _POINT), _rubber_band(canvas, _LINE)

    def dispose(self) -> None:
        """Take the marks off the canvas."""
        sip.delete(self.cross)
        sip.delete(self.outline)

    def show(self, picked: Picked | None, radius: float = 0) -> None:
        """Mark what was picked, or nothing. A place with a radius in metres gets a circle."""
        self.cross.reset(_POINT)
        self.outline.reset(_LINE)
        if picked:
            crs = self._canvas.mapSettings().destinationCrs()
            with suppress(InputError):  # which the panel tells
                outline = _circle(picked, radius) if radius and picked.crs.isValid() else picked
                self.outline.setToGeometry(QgsGeometry.fromPolylineXY(outline.points_in(crs)), None)
                self.cross.addPoint(picked.points_in(crs)[0])


def _circle(picked: Picked, radius: float) -> Picked:
    lonlat, earth = QgsCoordinateReferenceSystem(LONLAT), QgsDistanceArea()
    earth.setEllipsoid("WGS84")
    centre, angles = picked.points_in(lonlat)[0], (math.tau * side / _SIDES for side in range(_SIDES + 1))
    return Picked(lonlat, [earth.computeSpheroidProject(centre, radius, angle) for angle in angles])


def _rubber_band(canvas: QgsMapCanvas, kind: QgsWkbTypes.GeometryType) -> QgsRubberBand:
    band = QgsRubberBand(canvas, kind)
    band.setColor(QColor(255, 235, 0))
    band.setSecondaryStrokeColor(QColor(0, 0, 0, 160))
    band.setWidth(2)
    band.setIcon(QgsRubberBand.IconType.ICON_CROSS)
    band.setIconSize(12)
    return band
