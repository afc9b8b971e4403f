"""Keeping slant-range layers off the map, where they have no place."""

from __future__ import annotations

from typing import Callable

from qgis.core import QgsMapLayer, QgsProject
from qgis.gui import QgisInterface, QgsMessageBarItem
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer

from ..layers.projects.band_labels import label_bands
from ..layers.projects.contents import layers_below
from ..layers.projects.legends import keep_in_panel, keep_out_of_legends
from ..layers.projects.slant_range import SLANT_NAME, is_map_crs, is_slant, keep_full_extent


class MapGuard:
    """Keeps slant-range layers off the map canvas, out of its full extent and out of legends.

    A slant-range layer that is checked goes to `show` instead, unless the project itself is in slant range.
    """

    def __init__(self, iface: QgisInterface, show: Callable[[QgsMapLayer], None]) -> None:
        self._iface, self._show = iface, show
        self._checked: list[str] = []
        self._timer = QTimer()
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self.settle)
        project = QgsProject.instance()
        self._connections = [
            (iface.mapCanvas().layersChanged, self._filter),
            (iface.actionZoomFullExtent().triggered, self._zoom_full),
            (iface.messageBar().widgetAdded, self._dismiss_no_transform),
            (iface.projectRead, self._crs_changed),
            (project.crsChanged, self._crs_changed),
            (iface.layerTreeView().layerTreeModel().rowsRemoved, self._settle_soon),
            (project.layersAdded, self._settle_soon),
            (project.layersRemoved, self._settle_soon),
            (project.layerTreeRoot().visibilityChanged, self._settle_soon),
            (project.mapThemeCollectionChanged, self._watch_themes),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)
        self._watch_themes()
        self._filter()

    def close(self) -> None:
        """Stop watching the project and the canvas."""
        self._timer.stop()
        for signal, slot in self._connections:
            signal.disconnect(slot)
        QgsProject.instance().mapThemeCollection().mapThemesChanged.disconnect(self._timer.start)

    def _watch_themes(self) -> None:
        """Each project brings a new collection of map themes, whose layers legends are to show."""
        QgsProject.instance().mapThemeCollection().mapThemesChanged.connect(self._timer.start)

    def _filter(self) -> None:
        canvas = self._iface.mapCanvas()
        layers = canvas.layers()
        on_map = [layer for layer in layers if not is_slant(layer)]
        if len(on_map) < len(layers) and is_map_crs(QgsProject.instance().crs()):
            canvas.setLayers(on_map)

    def _dismiss_no_transform(self, widget: QObject) -> None:
        """QGIS warns that slant range cannot be reprojected when such a layer is merely selected or saved."""
        item = sip.cast(widget, QgsMessageBarItem)
        if not item.title() and SLANT_NAME in item.text():
            self._iface.messageBar().popWidget(item)

    def _crs_changed(self) -> None:
        self._filter()
        self._settle_soon()

    def _settle_soon(self, *_: object) -> None:
        self._timer.start(0)

    def settle(self) -> None:
        """Bring canvas, full extent and legends up to date, and show a slant-range layer that was just checked."""
        project = QgsProject.instance()
        self._filter()
        keep_full_extent(project)
        keep_out_of_legends(project)
        keep_in_panel(self._iface.layerTreeView().layerTreeModel(), project)
        label_bands(self._iface.layerTreeView().layerTreeModel())
        self._timer.stop()  # which all this has started again
        checked = [layer for layer in layers_below(checked=True) if is_slant(layer)]
        new = [layer for layer in checked if layer.id() not in self._checked]
        self._checked = [layer.id() for layer in checked]
        if not is_map_crs(project.crs()):
            if checked:
                self._iface.layerTreeCanvasBridge().setCanvasLayers()
        elif new:
            self._show(new[0])

    def _zoom_full(self) -> None:
        """Layers may have grown since the full extent was preset."""
        if keep_full_extent(QgsProject.instance()):
            self._iface.mapCanvas().zoomToProjectExtent()
