"""Keeps a dock at a usable height when others open above or below it."""

from __future__ import annotations

from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QEvent, QObject, Qt, QTimer
from qgis.PyQt.QtWidgets import QDockWidget

_SHARE = 0.6  # of the height of its column
_DELAY = 50  # milliseconds, in which Qt lays the docks out


class Room(QObject):
    """Gives a dock its share back when a neighbour appears. A minimum size could push the window off the screen."""

    def __init__(self, dock: QDockWidget, iface: QgisInterface) -> None:
        super().__init__()
        self._dock, self._window, self._map = dock, iface.mainWindow(), iface.mapCanvas()
        self._count = self._window_height = 0
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._claim)
        dock.installEventFilter(self)
        self._map.mapToolSet.connect(self._note_window_height)

    def close(self) -> None:
        """Leave the docks to QGIS again."""
        self._timer.stop()
        self._dock.removeEventFilter(self)
        self._map.mapToolSet.disconnect(self._note_window_height)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            self._timer.start(_DELAY)
        return False

    def _note_window_height(self, *_: object) -> None:
        """Identify demands 540 pixels for a moment as it first starts, which on top of ours makes the window grow."""
        self._window_height = self._window.height()
        self._timer.start(_DELAY)

    def _claim(self) -> None:
        window, height, self._window_height = self._window, self._window_height, 0
        if 0 < height < window.height() and not window.isMaximized():
            window.resize(window.width(), height)
            self._timer.start(_DELAY)
            return
        docks = (dock for dock in window.findChildren(QDockWidget) if dock.isVisible() and not dock.isFloating())
        column = [dock for dock in docks if dock.x() == self._dock.x()]
        before, self._count = self._count, len(column)
        total, others = sum(dock.height() for dock in column), [dock for dock in column if dock is not self._dock]
        if self._count > before and self._dock in column and self._dock.height() < _SHARE * total:
            heights = [round(_SHARE * total), *(round((1 - _SHARE) * total / len(others)) for _ in others)]
            window.resizeDocks([self._dock, *others], heights, Qt.Orientation.Vertical)
