"""Keeps the layers that QGIS adds, such as a dropped file, out of the groups of products."""

from __future__ import annotations

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QTimer

from ...layers.projects.contents import is_ours
from ...layers.projects.stacking import place


class Arrivals:
    """QGIS adds a layer beside the selected one, which is mostly a product's. This moves it out again.

    What the user drags into a group later, and what a saved project has there, stays.
    """

    def __init__(self) -> None:
        self._new: list[str] = []
        self._timer = QTimer()
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._place)
        project = QgsProject.instance()
        self._connections = [(project.layersAdded, self._added), (project.readProject, self._forget)]
        for signal, slot in self._connections:
            signal.connect(slot)

    def close(self) -> None:
        """Stop watching the project."""
        self._timer.stop()
        for signal, slot in self._connections:
            signal.disconnect(slot)

    def _added(self, layers: list) -> None:
        self._new += [layer.id() for layer in layers]
        self._timer.start(0)  # they are not in the tree yet

    def _forget(self, *_: object) -> None:
        self._new = []

    def _place(self) -> None:
        new, self._new = self._new, []
        for layer in map(QgsProject.instance().mapLayer, new):
            if layer is not None and not is_ours(layer):  # ours are placed
                place(layer.id(), is_result=False)
