"""Opens the algorithms' dialogs, and offers those that fit a layer or a product's group."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsMapLayer, QgsRasterLayer
from qgis.gui import QgisInterface
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEvent, QObject
from qgis.PyQt.QtWidgets import QAction, QMenu

from ...processing_provider.provider import declared_algorithms
from ..base.errors import FsarError
from ..base.i18n import tr
from ..layers.origin import origin_of
from ..layers.projects.contents import layers_below, series_file
from ..layers.projects.selection import traits_of
from ..layers.store import SERIES
from . import icon
from .messages import report


def main_algorithms() -> list[str]:
    """The names of the algorithms in the menu, in its order."""
    ranked = sorted((algorithm.MENU_RANK, algorithm.name()) for algorithm in declared_algorithms())
    return [name for rank, name in ranked if rank]


def algorithms_for(layer: QgsMapLayer | None) -> list[str]:
    """The names of the algorithms that accept a layer."""
    traits = traits_of(layer)
    return [algorithm.name() for algorithm in declared_algorithms() if traits & set(algorithm.ACCEPTS.values())]


def is_unstyled_result(layer: QgsMapLayer | None) -> bool:
    """Whether a layer is a result of ours that was added like any other raster, and so lacks its name and style."""
    from ..product.images import open_image

    with suppress(FsarError):
        if isinstance(layer, QgsRasterLayer) and layer.providerType() == "gdal" and not origin_of(layer):
            image = open_image(layer.source())
            return image.is_result and bool(image.metadata.folder or image.metadata.series)
    return False


class Algorithms:
    """Opens the dialogs of the plugin's algorithms, and keeps those that are open."""

    def __init__(self, iface: QgisInterface) -> None:
        self._iface = iface
        self.dialogs: list[Any] = []

    def add_action(self, menu: QMenu, name: str, **parameters: object) -> QAction:
        """Add an entry to a menu that opens an algorithm's dialog with `parameters` filled in."""
        algorithm = QgsApplication.processingRegistry().algorithmById(f"fsar:{name}")
        action = menu.addAction(icon(name if name in main_algorithms() else "fsar"), f"{algorithm.displayName()}…")
        action.setObjectName(f"Fsar_{name}")
        action.triggered.connect(lambda: self.open(name, **parameters))
        return action

    def open(self, name: str, **parameters: object) -> None:
        """Show an algorithm's dialog with `parameters` filled in."""
        from qgis.utils import plugins

        if "processing" not in plugins:
            report(self._iface.messageBar(), [tr("Enable the Processing plugin in the plugin manager, and try again.")])
            return
        import processing

        dialog = processing.createAlgorithmDialog(f"fsar:{name}", parameters)
        self.dialogs = [*(other for other in self.dialogs if not sip.isdeleted(other)), dialog]
        dialog.show()

    def close(self) -> None:
        """Close the open dialogs, which would otherwise outlive the provider of their algorithms."""
        for dialog in self.dialogs:
            if not sip.isdeleted(dialog):
                dialog.close()
        self.dialogs = []


class GroupMenu(QObject):
    """Adds Check Product to the context menu of a product's group, and the comparisons to that of a series.

    Before 3.32, QGIS has no signal for that menu, so this class opens the menu itself.
    """

    def __init__(self, iface: QgisInterface, algorithms: Algorithms) -> None:
        super().__init__()
        view = iface.layerTreeView()
        self._iface, self._view, self._algorithms = iface, view, algorithms
        self._has_signal = hasattr(view, "contextMenuAboutToShow")
        self._watched = () if self._has_signal else (view, view.viewport())  # the keyboard's event, and the mouse's
        if self._has_signal:
            view.contextMenuAboutToShow.connect(self._extend)
        for widget in self._watched:
            widget.installEventFilter(self)

    def close(self) -> None:
        """Take the entry out of future context menus."""
        if self._has_signal:
            self._view.contextMenuAboutToShow.disconnect(self._extend)
        for widget in self._watched:
            widget.removeEventFilter(self)

    def _folder(self) -> str:
        """Of the product whose group is the current node."""
        origin = origin_of(self._view.currentNode())
        return origin.folder if origin and origin.item == "product" else ""

    def _series(self) -> Path | None:
        """The time series whose group is the current node."""
        origin = origin_of(self._view.currentNode())
        members = layers_below(self._view.currentNode()) if origin and origin.item == SERIES else []
        return next(filter(None, map(series_file, members)), None)

    def _extend(self, menu: QMenu) -> None:
        if folder := self._folder():
            menu.addSeparator()
            self._algorithms.add_action(menu, "check", PRODUCT=folder)
        elif series := self._series():
            from .comparing import add_comparisons

            menu.addSeparator()
            add_comparisons(menu, self._iface, series, self._algorithms.open)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ContextMenu or not (self._folder() or self._series()):
            return False
        if watched is not self._view and not self._view.indexAt(event.pos()).isValid():
            return False
        menu = self._view.menuProvider().createContextMenu()
        self._extend(menu)
        menu.exec(event.globalPos())
        menu.deleteLater()
        return True
