"""The cursor of either canvas, marked in the other."""

from __future__ import annotations

from contextlib import suppress
from typing import Callable, Optional

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
)
from qgis.gui import QgsMapCanvas, QgsVertexMarker
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QGraphicsItem

from ...base.control import Control
from ...base.crs import LONLAT
from ...layers.log import log_warning
from ...layers.projects.slant_range import is_map_crs, qgis_crs
from ...product.scene import Scene
from ...vector.geometry import Box
from ..worker import Worker
from .link import MapLink, Point, Reading, ValueReader
from .readout import Readout

# A point in slant range, its place in the CRS of the lookup tables, its values, and the marker that is to show it.
_Located = tuple[Optional[Point], Optional[Point], Optional[Reading], QgsVertexMarker]


class LinkedCursor(QObject):
    """Marks the mouse's place on either canvas in the other one, and reads out the values there.

    Files are read only by its workers, so a slow disk delays the marks and never the window.
    """

    linked = pyqtSignal(object)  # the new `MapLink`, or None

    def __init__(
        self, map_canvas: QgsMapCanvas, slant_canvas: QgsMapCanvas, readout: Readout, say: Callable[[str], None]
    ) -> None:
        super().__init__()
        self._map, self._slant, self._readout, self._say = map_canvas, slant_canvas, readout, say
        self.map_marker, self.slant_marker = _marker(map_canvas), _marker(slant_canvas)
        self._workers = self._opener, self._linker, self._reader, self._follower = [Worker(say) for _ in range(4)]
        self._source: tuple[str, str] | None = "", ""
        self._scene: Scene | None = None
        self._value_reader: ValueReader | None = None
        self._link: MapLink | None = None
        self._crs = QgsCoordinateReferenceSystem()
        self._waiting: Callable[[], None] | None = None
        self._follows = False
        self._connections = [
            (map_canvas.xyCoordinates, self._moved_on_map),
            (map_canvas.extentsChanged, self._follow),
            (map_canvas.destinationCrsChanged, self.map_marker.hide),
            (slant_canvas.xyCoordinates, self._moved_in_slant),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)

    @property
    def is_busy(self) -> bool:
        """Whether a raster is being opened, or a place looked up."""
        return any(worker.is_busy for worker in self._workers)

    def set_source(self, source: str, product: str = "") -> None:
        """Read out another raster, or none. `product` is its folder, where the raster does not find that itself."""
        if (source, product) != self._source:
            self._source = source, product
            self._open(source, product)

    def release(self) -> None:
        """Close the raster before returning, so that its file can be replaced. `set_source` opens it again."""
        self._source = self._value_reader = self._waiting = None
        for worker in (self._opener, self._reader):
            worker.cancel()
            worker.wait()

    def _open(self, source: str, product: str) -> None:
        self._value_reader = self._waiting = None
        for worker in (self._opener, self._reader, self._follower):
            worker.cancel()
        self.map_marker.hide()
        self.slant_marker.hide()
        self._readout.describe(None)
        self._say("")
        if source:
            self._opener.run(lambda control: ValueReader(source, product, control), self._opened)
        else:
            self._unlink()

    def set_follows(self, follows: bool) -> None:
        """Choose whether the slant-range canvas follows the extent of the map."""
        self._follows = follows
        self._follow()

    def close(self) -> None:
        """Remove the markers, stop watching the canvases, and end the threads."""
        self.set_source("")
        for signal, slot in self._connections:
            signal.disconnect(slot)
        for worker in self._workers:
            worker.close()
        for marker in (self.map_marker, self.slant_marker):
            sip.delete(marker)

    def _unlink(self) -> None:
        self._linker.cancel()
        if self._link:
            self._link.close()
        self._scene = self._link = None
        self.linked.emit(None)

    def _opened(self, value_reader: ValueReader) -> None:
        self._value_reader = value_reader
        self._readout.describe(value_reader)
        problems = list(dict.fromkeys(value_reader.problems))
        for problem in problems:
            log_warning(problem)
        self._say("\n".join(problems))
        if value_reader.scene == self._scene and self._link:
            return
        self._unlink()
        self._scene = value_reader.scene
        self._linker.run(lambda control: MapLink(value_reader.scene, control), self._linked)

    def _linked(self, link: MapLink) -> None:
        self._link, self._crs = link, qgis_crs(link.crs)
        self.linked.emit(link)
        self._linker.run(lambda control: link.prepare_inverse(), lambda _: None)
        self._follow()

    def _transform(self, target: QgsCoordinateReferenceSystem) -> QgsCoordinateTransform:
        """From the tables' CRS, in the way that QGIS draws the product."""
        return QgsCoordinateTransform(self._crs, target, QgsProject.instance())

    def _from_canvas(self) -> QgsCoordinateTransform | None:
        crs = self._map.mapSettings().destinationCrs()
        return QgsCoordinateTransform(crs, self._crs, QgsProject.instance()) if is_map_crs(crs) else None

    def _moved_on_map(self, position: QgsPointXY) -> None:
        link, value_reader = self._link, self._value_reader
        if not (link and value_reader):
            return
        place = _transformed(self._from_canvas(), (position.x(), position.y()))

        def locate(control: Control) -> _Located:
            ground = None if place is None else (place.x(), place.y())
            point = ground and link.to_slant(ground)
            return point, ground, value_reader.read(point) if point else None, self.slant_marker

        self._request(locate)

    def _moved_in_slant(self, position: QgsPointXY) -> None:
        link, value_reader, point = self._link, self._value_reader, (position.x(), position.y())
        if value_reader:
            self._request(
                lambda control: (point, link.to_map(point) if link else None, value_reader.read(point), self.map_marker)
            )

    def _request(self, locate: Callable[[Control], _Located]) -> None:
        """The job under way may finish: dropping it would show nothing for as long as the mouse moves."""
        self._waiting = lambda: self._reader.run(locate, lambda found: self._show(*found))
        if not self._reader.is_busy:
            self._read_next()

    def _read_next(self) -> None:
        waiting, self._waiting = self._waiting, None
        if waiting:
            waiting()

    def _show(
        self, point: Point | None, ground: Point | None, reading: Reading | None, marker: QgsVertexMarker
    ) -> None:
        self._readout.display(
            point, _transformed(self._transform(QgsCoordinateReferenceSystem(LONLAT)), ground), reading
        )
        crs = self._map.mapSettings().destinationCrs()
        if marker is self.slant_marker:
            centre = QgsPointXY(*point) if point else None
        else:
            centre = _transformed(self._transform(crs), ground) if is_map_crs(crs) else None
        for each in (self.map_marker, self.slant_marker):
            each.setVisible(each is marker and centre is not None)
        if centre is not None:
            marker.setCenter(centre)
        self._read_next()

    def _follow(self) -> None:
        link = self._link
        transform = self._from_canvas() if link and self._value_reader and self._follows else None
        if link and transform is not None:
            with suppress(QgsCsException):
                extent = transform.transformBoundingBox(self._map.extent())
                box = extent.xMinimum(), extent.yMinimum(), extent.xMaximum(), extent.yMaximum()
                self._follower.run(lambda control: link.box_in_slant(box), self._zoom)

    def _zoom(self, box: Box | None) -> None:
        if box:
            self._slant.setExtent(QgsRectangle(*box).buffered(1))
            self._slant.refresh()


def _marker(canvas: QgsMapCanvas) -> QgsVertexMarker:
    marker = QgsVertexMarker(canvas)
    marker.setIconType(QgsVertexMarker.IconType.ICON_CROSS)
    marker.setColor(QColor(255, 235, 0))
    marker.setIconSize(22)
    marker.setPenWidth(3)
    marker.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIgnoresTransformations)  # a cross in any proportions
    marker.hide()
    return marker


def _transformed(transform: QgsCoordinateTransform | None, point: Point | None) -> QgsPointXY | None:
    if point and transform is not None and transform.isValid():
        with suppress(QgsCsException):
            return transform.transform(QgsPointXY(*point))
    return None
