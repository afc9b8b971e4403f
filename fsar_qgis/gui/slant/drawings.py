"""What the user draws in slant range: an ordinary layer on the map, of which the view shows a back-projected copy."""

from __future__ import annotations

from collections import deque
from functools import partial
from typing import Callable

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeature,
    QgsGeometry,
    QgsMapLayer,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.gui import QgsMapCanvas, QgsMapMouseEvent, QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import QObject, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QKeyEvent

from ...base.control import Control
from ...base.i18n import tr
from ...layers.projects.contents import layers_below
from ...layers.projects.slant_range import qgis_crs
from ...layers.styles.vectors import style_vector
from ...vector.table import Features
from ..worker import Worker
from .link import MapLink

_MARK = "fsar/drawn_1"


def _is_drawn(layer: QgsMapLayer) -> bool:
    return isinstance(layer, QgsVectorLayer) and layer.isValid() and bool(layer.customProperty(_MARK))


def _geometry(wkb: bytes | None) -> QgsGeometry:
    geometry = QgsGeometry()
    if wkb:
        geometry.fromWkb(wkb)
    return geometry


class Drawings(QObject):
    """Puts what is drawn in slant range into layers on the map, and back-projects those for the view.

    `copies` are the checked drawn layers in slant range. They belong to no project.
    """

    changed = pyqtSignal()

    def __init__(self, say: Callable[[str], None]) -> None:
        super().__init__()
        self.copies: list[QgsVectorLayer] = []
        self._say = say
        self._link: MapLink | None = None
        self._placer, self._copier = Worker(self._failed), Worker(say)
        self._unplaced: deque[QgsGeometry] = deque()
        self._watched: set[str] = set()

    @property
    def is_busy(self) -> bool:
        """Whether geometries are being carried in either direction."""
        return self._placer.is_busy or self._copier.is_busy

    def close(self) -> None:
        """Stop watching the drawn layers, and end the threads."""
        for layer in filter(None, map(QgsProject.instance().mapLayer, self._watched)):
            layer.repaintRequested.disconnect(self.update)
        self._placer.close()
        self._copier.close()

    def set_link(self, link: MapLink | None) -> None:
        """Use the geometry of another scene, or of none. What is not on the map yet is dropped."""
        self._link = link
        self._placer.cancel()
        self._unplaced.clear()
        self._show([], [])
        self.update()

    def add(self, geometry: QgsGeometry) -> None:
        """Put a geometry of the slant-range plane on the map."""
        self._unplaced.append(geometry)
        if not self._placer.is_busy:
            self._place_next()

    def _failed(self, text: str) -> None:
        self._unplaced.clear()
        self._say(text)

    def _place_next(self) -> None:
        if self._link and self._unplaced:
            drawn = self._unplaced.popleft()
            self._placer.run(partial(self._link.drawn_on_map, drawn.asWkb().data()), partial(self._placed, self._link))

    def _placed(self, link: MapLink, wkb: bytes | None) -> None:
        self._say("" if wkb else tr("That has no place on the map: it lies outside the image, or in shadow."))
        if wkb:
            _store(_geometry(wkb), link)
            self.update()
        self._place_next()

    def update(self, *_: object) -> None:
        """Back-project the checked drawn layers anew. Each edit of one, and each change of its style, leads here."""
        layers, link = list(filter(_is_drawn, layers_below(checked=True))), self._link
        self._watched &= QgsProject.instance().mapLayers().keys()
        for layer in layers:
            if layer.id() not in self._watched:
                self._watched.add(layer.id())
                layer.repaintRequested.connect(self.update)
        if not (link and layers):
            self._copier.cancel()
            self._show([], [])
            return
        wkt = QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED
        sources = [
            Features(layer.crs().toWkt(wkt), [row.geometry().asWkb().data() for row in layer.getFeatures()])
            for layer in layers
        ]
        copies = list(map(_empty_copy, layers))

        def carry(control: Control) -> list[list[bytes | None]]:
            return [link.drawn_in_slant(features, control) for features in sources]

        rows = [list(layer.getFeatures()) for layer in layers]
        self._copier.run(carry, lambda carried: self._show(copies, list(map(_moved, rows, carried))))

    def _show(self, copies: list[QgsVectorLayer], rows: list[list[QgsFeature]]) -> None:
        for copy, features in zip(copies, rows):
            copy.dataProvider().addFeatures(features)
        earlier, self.copies = self.copies, copies  # the canvas must let go of them before they are deleted
        if earlier or copies:
            self.changed.emit()


def _moved(rows: list[QgsFeature], geometries: list[bytes | None]) -> list[QgsFeature]:
    for row, wkb in zip(rows, geometries):
        row.setGeometry(_geometry(wkb))
    return rows


def _scratch_layer(kind: str, title: str, crs: QgsCoordinateReferenceSystem) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions()
    options.skipCrsValidation = True
    layer = QgsVectorLayer(kind, title, "memory", options)
    layer.setCrs(crs)
    return layer


def _empty_copy(layer: QgsVectorLayer) -> QgsVectorLayer:
    is_point = layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
    copy = _scratch_layer("Point" if is_point else "MultiPolygon", layer.name(), QgsCoordinateReferenceSystem())
    copy.dataProvider().addAttributes(layer.fields())
    copy.updateFields()
    copy.setRenderer(layer.renderer().clone())
    return copy


def _store(geometry: QgsGeometry, link: MapLink) -> None:
    """Add a feature to the topmost drawn layer of its kind, which is made if there is none."""
    project, crs = QgsProject.instance(), qgis_crs(link.crs)
    fitting = (layer for layer in layers_below() if _is_drawn(layer) and layer.geometryType() == geometry.type())
    layer = next(fitting, None)
    if layer is None:
        layer = _new_layer(geometry, crs)
    project.layerTreeRoot().findLayer(layer).setItemVisibilityCheckedParentRecursive(True)
    geometry.transform(QgsCoordinateTransform(crs, layer.crs(), project))
    feature = QgsFeature(layer.fields())
    feature.setGeometry(geometry)
    taken = layer.uniqueValues(layer.fields().lookupField("name"))
    name = next(str(number) for number in range(1, len(taken) + 2) if str(number) not in taken)
    for column, value in (("name", name), ("drawn_on", link.pass_id)):
        if column in layer.fields().names():
            feature[column] = value
    if layer.isEditable():  # so that Undo knows of it
        layer.addFeature(feature)
    else:
        layer.dataProvider().addFeatures([feature])
    layer.updateExtents()
    layer.triggerRepaint()


def _new_layer(like: QgsGeometry, crs: QgsCoordinateReferenceSystem) -> QgsVectorLayer:
    is_point = like.type() == QgsWkbTypes.GeometryType.PointGeometry
    kind, title = ("Point", tr("Drawn points")) if is_point else ("MultiPolygon", tr("Drawn polygons"))
    layer = _scratch_layer(f"{kind}?field=name:string&field=drawn_on:string", title, crs)
    layer.setCustomProperty(_MARK, "1")
    style_vector(layer, "slant")
    QgsProject.instance().addMapLayer(layer, False)
    QgsProject.instance().layerTreeRoot().insertLayer(0, layer)
    return layer


class DrawingTool(QgsMapTool):
    """The map tool that draws a point or a polygon, and gives its geometry to `done`.

    As when digitising on the map: a left click sets a vertex, and a right click ends a polygon.
    """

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
