"""Our entry in the context menu of a product's group."""

from __future__ import annotations

from qgis.gui import QgsLayerTreeView
from qgis.PyQt.QtCore import QEvent, QObject
from qgis.PyQt.QtWidgets import QMenu

from ..layers.origin import origin_of
from .algorithms import Algorithms


class GroupMenu(QObject):
    """Before 3.32, QGIS tells nobody of that menu, so there it is opened here."""

    def __init__(self, view: QgsLayerTreeView, algorithms: Algorithms) -> None:
        super().__init__()
        self._view, self._algorithms = view, algorithms
        self._has_signal = hasattr(view, "contextMenuAboutToShow")
        self._watched = () if self._has_signal else (view, view.viewport())  # the keyboard's event, and the mouse's
        if self._has_signal:
            view.contextMenuAboutToShow.connect(self._extend)
        for widget in self._watched:
            widget.installEventFilter(self)

    def close(self) -> None:
        if self._has_signal:
            self._view.contextMenuAboutToShow.disconnect(self._extend)
        for widget in self._watched:
            widget.removeEventFilter(self)

    def _folder(self) -> str:
        """Of the product whose group is the current node."""
        origin = origin_of(self._view.currentNode())
        return origin.folder if origin and origin.item == "product" else ""

    def _extend(self, menu: QMenu) -> None:
        if folder := self._folder():
            menu.addSeparator()
            self._algorithms.add_action(menu, "check", PRODUCT=folder)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ContextMenu or not self._folder():
            return False
        if watched is not self._view and not self._view.indexAt(event.pos()).isValid():
            return False
        menu = self._view.menuProvider().createContextMenu()
        self._extend(menu)
        menu.exec(event.globalPos())
        menu.deleteLater()
        return True
