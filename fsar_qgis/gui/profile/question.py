"""What the panel asks of each of its modes."""

from __future__ import annotations

from typing import Callable, Optional

from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QWidget

from ...base.control import Control
from .chart import Chart
from .picking import Picked

Work = Callable[[Control], Optional[Chart]]  # runs in the background, and so holds no layer and no widget


class Question(QWidget):
    """A row of options, the source that they apply to, and the work that answers a click with a chart."""

    changed = pyqtSignal()  # of an option

    def __init__(self, iface: QgisInterface) -> None:
        super().__init__()
        self._iface = iface
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(12, 0, 6, 0)
        self._row.addStretch()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)  # it must not widen the window

    def _add_option(self, title: str, widget: QWidget, tip: str) -> None:
        widget.setToolTip(tip)
        for each in (QLabel(title), widget):
            self._row.insertWidget(self._row.count() - 1, each)

    def follow_project(self) -> bool:
        """Choose the source by the layers and the selection, and tell whether it has changed."""
        raise NotImplementedError

    def work(self, picked: Picked | None) -> Work:
        """Return the work for what was picked. For nothing, it only prepares. Raises `FsarError` without a source."""
        raise NotImplementedError

    def forget(self) -> None:
        """Drop the source, and with it any open file."""
        raise NotImplementedError
