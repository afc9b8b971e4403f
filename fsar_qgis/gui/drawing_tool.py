"""The map tool that draws a point or a polygon."""

from __future__ import annotations

from typing import Callable

from qgis.core import QgsGeometry, QgsPointXY, QgsWkbTypes
from qgis.gui import QgsMapCanvas, QgsMapMouseEvent, QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor, QKeyEvent


class DrawingTool(QgsMapTool):
    """As when digitising on the map: a left click sets a vertex, and a right click ends a polygon."""

    def __init__(self, canvas: QgsMapCanvas, is_polygon: bool, done: Callable[[QgsGeometry], None]) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._is_polygon, self._done = is_polygon, done
        self._vertices: list[QgsPointXY] = []
        self._outline = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.PolygonGeometry)
        self._outline.setStrokeColor(QColor(255, 190, 0))
        self._outline.setFillColor(QColor(255, 190, 0, 40))
        self._outline.setWidth(2)

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self._is_polygon:
            self._done(QgsGeometry.fromPointXY(event.mapPoint()))
        elif event.button() == Qt.MouseButton.LeftButton:
            self._show([*self._vertices, event.mapPoint()])
        elif event.button() == Qt.MouseButton.RightButton:
            if len(self._vertices) >= 3:
                self._done(QgsGeometry.fromPolygonXY([self._vertices]))
            self._show([])

    def canvasMoveEvent(self, event: QgsMapMouseEvent) -> None:
        if self._vertices:
            self._show(self._vertices, event.mapPoint())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Backspace, Qt.Key.Key_Delete):
            self._show([] if event.key() == Qt.Key.Key_Escape else self._vertices[:-1])

    def deactivate(self) -> None:
        self._show([])
        super().deactivate()

    def _show(self, vertices: list[QgsPointXY], *cursor: QgsPointXY) -> None:
        self._vertices = vertices
        self._outline.reset(QgsWkbTypes.GeometryType.PolygonGeometry)
        for vertex in (*vertices, *cursor):
            self._outline.addPoint(vertex)
