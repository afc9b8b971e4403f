"""Finds in the project what the panel can draw from."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import QgsCoordinateReferenceSystem, QgsMapLayer, QgsRasterLayer
from qgis.gui import QgisInterface

from ...base.crs import LONLAT
from ...layers.origin import Origin, origin_of
from ...layers.projects.contents import layers_below, series_file
from ...layers.projects.slant_range import is_map_crs


def selected_layers(iface: QgisInterface) -> list[QgsMapLayer]:
    """Return the active layer, or else the layers of the selected group."""
    if iface.activeLayer() is not None:
        return [iface.activeLayer()]
    group = iface.layerTreeView().currentGroupNode()
    return layers_below(group) if group is not None and group.parent() is not None else []


def pass_of(layer: QgsMapLayer) -> Origin | None:
    """Return the pass and band whose geometry a raster layer has, unless it is a secondary's or a series."""
    origin = origin_of(layer) or Origin()
    if isinstance(layer, QgsRasterLayer) and origin.pass_id and origin.band and not origin.master:
        return None if series_file(layer) else Origin(*origin[:4])
    return None


def crs_of(layers: Iterable[QgsMapLayer]) -> QgsCoordinateReferenceSystem:
    """Return the CRS in which to take a click for these layers, so that it follows the project's choice of datum."""
    return next((layer.crs() for layer in layers if is_map_crs(layer.crs())), QgsCoordinateReferenceSystem(LONLAT))
