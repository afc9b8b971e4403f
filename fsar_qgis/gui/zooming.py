"""Makes Zoom to Layer and Zoom to Group show the product, where QGIS takes slant range for map coordinates."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsMapLayer,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.gui import QgisInterface, QgsMapCanvas

from ..base.errors import FsarError
from ..layers.log import logging_control
from ..layers.origin import Origin, origin_of
from ..layers.projects.contents import layers_below
from ..layers.projects.selection import current_product
from ..layers.projects.slant_range import is_map_crs, is_slant

_MARGIN = 1.05  # as QGIS leaves it around layers


class ZoomCorrection:
    """Moves the map to a product's footprint after QGIS has zoomed to slant-range coordinates.

    Zoom to Layer and its kin have no signal, so they are known by the extent that they set.
    """

    def __init__(self, iface: QgisInterface) -> None:
        self._view, self._canvas = iface.layerTreeView(), iface.mapCanvas()
        self._is_correcting = False

    def check(self) -> None:
        """Correct the map's extent if it is that of layers in slant range. Call it whenever the extent has changed."""
        if not self._is_correcting:  # where nothing has a place on the map, the correction would call for itself
            self._is_correcting = True
            try:
                self._correct()
            finally:
                self._is_correcting = False

    def _correct(self) -> None:
        group, current = self._view.currentGroupNode(), self._view.currentLayer()
        selections = self._view.selectedLayers(), [current], self._view.selectedLayersRecursive()
        for layers in (*selections, [] if group is None else layers_below(group)):
            layers = [layer for layer in layers if layer is not None and layer.isValid() and layer.isSpatial()]
            if self._was_zoomed_to(layers) or self._is_on_selection(layers):
                self._canvas.setExtent(self._on_the_map(layers).scaled(_MARGIN))
                return

    def _was_zoomed_to(self, layers: Sequence[QgsMapLayer]) -> bool:
        shown = self._canvas.extent()
        slant = [layer.extent() for layer in layers if is_slant(layer) and not layer.extent().isNull()]
        if not (slant and all(map(shown.contains, slant)) and is_map_crs(QgsProject.instance().crs())):
            return False
        wrong = _around([*slant, *self._map_extents(layers)]).scaled(_MARGIN)
        pixel = self._canvas.mapUnitsPerPixel()
        spare = min(abs(shown.width() - wrong.width()), abs(shown.height() - wrong.height()))
        return shown.center().distance(wrong.center()) < pixel / 100 and (spare < 2 * pixel or wrong.isEmpty())

    def _is_on_selection(self, layers: Sequence[QgsMapLayer]) -> bool:
        """Whether the map is centred on the selected features of a layer in slant range."""
        vectors = [layer for layer in layers if isinstance(layer, QgsVectorLayer) and is_slant(layer)]
        boxes = [layer.boundingBoxOfSelected() for layer in vectors if 0 < layer.selectedFeatureCount() < 10_000]
        distance = self._canvas.center().distance(_around(boxes).center()) if boxes else math.inf
        return distance < self._canvas.mapUnitsPerPixel() / 100 and is_map_crs(QgsProject.instance().crs())

    def _map_extents(self, layers: Sequence[QgsMapLayer]) -> list[QgsRectangle]:
        settings = self._canvas.mapSettings()
        on_map = (layer for layer in layers if not is_slant(layer) and not layer.extent().isNull())
        return [settings.layerExtentToOutputExtent(layer, layer.extent()) for layer in on_map]

    def _on_the_map(self, layers: Sequence[QgsMapLayer]) -> QgsRectangle:
        """The map layers and the footprints of the others, or else the project's full extent."""
        origins = (origin_of(layer) or current_product() or Origin() for layer in layers if is_slant(layer))
        # The tracks lie kilometres beside the image.
        layers = [layer for layer in layers if not (origin_of(layer) or Origin()).item.startswith("tracks")]
        scenes = {(origin.folder, origin.scene): origin for origin in origins if origin.pass_id}
        footprints = (_footprint(origin, self._canvas) for origin in scenes.values())
        extents = [*self._map_extents(layers), *filter(None, footprints)]
        return _around(extents) if extents else QgsRectangle(self._canvas.projectExtent())


def zoom_to_master(secondary: Origin, canvas: QgsMapCanvas) -> bool:
    """Show the image of a secondary's master, or else where it would lie. Return whether the master is loaded."""
    origins = {layer: origin_of(layer) or Origin() for layer in layers_below()}
    loaded = [layer for layer, own in origins.items() if (own.pass_id, own.item) == (secondary.master, "footprint")]
    if loaded:
        extent = canvas.mapSettings().layerExtentToOutputExtent(loaded[0], loaded[0].extent())
    else:
        extent = _around([canvas.extent(), *filter(None, [_footprint(secondary, canvas)])])
    canvas.setExtent(extent.scaled(_MARGIN))
    canvas.refresh()
    return bool(loaded)


def _footprint(origin: Origin, canvas: QgsMapCanvas) -> QgsRectangle | None:
    from ..layers.projects.products import lonlat_bounds

    lonlat, crs = QgsCoordinateReferenceSystem("EPSG:4326"), canvas.mapSettings().destinationCrs()
    with suppress(FsarError, QgsCsException):  # the caller has another extent
        if bounds := lonlat_bounds(origin, logging_control()):
            transform = QgsCoordinateTransform(lonlat, crs, QgsProject.instance())
            return transform.transformBoundingBox(QgsRectangle(*bounds))
    return None


def _around(extents: Sequence[QgsRectangle]) -> QgsRectangle:
    whole = QgsRectangle(extents[0])
    for extent in extents[1:]:
        whole.combineExtentWith(extent)
    return whole
