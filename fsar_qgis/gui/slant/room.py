"""Keeps a dock at a usable height when others open above or below it."""

from __future__ import annotations

from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QEvent, QObject, Qt, QTimer
from qgis.PyQt.QtWidgets import QDockWidget, QStackedWidget

_SHARE = 0.6  # of the height of its column
_IDENTIFY_HEIGHT = 60  # the least, in pixels, for the results of Identify


class Room(QObject):
    """Gives a dock its share back when a neighbour appears. A minimum size could push the window off the screen."""

    def __init__(self, dock: QDockWidget, iface: QgisInterface) -> None:
        super().__init__()
        self._dock, self._window, self._map = dock, iface.mainWindow(), iface.mapCanvas()
        self._count = 0
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._claim)
        dock.installEventFilter(self)
        self._map.mapToolSet.connect(self._claim_soon)  # Identify makes its dock as its tool starts

    def close(self) -> None:
        """Leave the docks to QGIS again."""
        self._timer.stop()
        self._dock.removeEventFilter(self)
        self._map.mapToolSet.disconnect(self._claim_soon)
        self._set_identify_height(0)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            self._claim_soon()
        return False

    def _claim_soon(self, *_: object) -> None:
        self._timer.start(0)

    def _claim(self) -> None:
        self._set_identify_height(_IDENTIFY_HEIGHT)
        docks = (dock for dock in self._window.findChildren(QDockWidget) if dock.isVisible() and not dock.isFloating())
        column = [dock for dock in docks if dock.x() == self._dock.x()]
        before, self._count = self._count, len(column)
        total, others = sum(dock.height() for dock in column), [dock for dock in column if dock is not self._dock]
        if self._count > before and self._dock in column and self._dock.height() < _SHARE * total:
            heights = [round(_SHARE * total), *(round((1 - _SHARE) * total / len(others)) for _ in others)]
            self._window.resizeDocks([self._dock, *others], heights, Qt.Orientation.Vertical)

    def _set_identify_height(self, pixels: int) -> None:
        """Left to itself, at 0, Identify demands some 500 pixels for a raster's graph, even while it shows its tree."""
        identify = self._window.findChild(QDockWidget, "IdentifyResultsDock")
        if identify is not None and (pages := identify.findChild(QStackedWidget, "stackedWidget")) is not None:
            pages.setMinimumHeight(pixels)
