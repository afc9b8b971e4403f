"""Keeps layers in slant range apart from the map: out of its full extent, and out of the legends of layouts."""

from __future__ import annotations

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsLayerTreeLayer,
    QgsLayerTreeModel,
    QgsLayerTreeNode,
    QgsMapLayer,
    QgsMapSettings,
    QgsProject,
    QgsRectangle,
    QgsReferencedRectangle,
)

from ..origin import origin_of
from .contents import groups_below, layers_below

SLANT_NAME = "F-SAR slant range"
_OWN_EXTENT = "fsar", "full_extent_1"
_MARK = "fsar/legend_hidden_1"
_TITLE, _ENTRIES = "legend/title-style", "legend/node-order"
_HIDDEN = {_MARK: "1", _TITLE: "hidden", _ENTRIES: "empty"}


def qgis_crs(crs: str) -> QgsCoordinateReferenceSystem:
    """Make a QGIS coordinate system from WKT or `EPSG:n`."""
    return QgsCoordinateReferenceSystem(crs if ":" in crs[:5] else f"WKT:{crs}")


def is_slant_crs(crs: QgsCoordinateReferenceSystem) -> bool:
    """Whether a CRS is the plugin's engineering CRS of slant range."""
    return crs.isValid() and not crs.authid().startswith("EPSG") and SLANT_NAME in crs.toWkt()


def is_map_crs(crs: QgsCoordinateReferenceSystem) -> bool:
    """Whether a CRS is valid, and not that of slant range."""
    return crs.isValid() and not is_slant_crs(crs)


def is_slant(layer: QgsMapLayer | None) -> bool:
    """Whether a layer lies in slant range, by its origin or else by its CRS."""
    if layer is None:
        return False
    origin = origin_of(layer)
    return origin.geometry != "map" if origin and origin.geometry else is_slant_crs(layer.crs())


def keep_full_extent(project: QgsProject) -> bool:
    """Preset the project's full extent to that of its map layers, while it has layers in slant range.

    Zoom Full would otherwise take in slant-range coordinates. An extent that the user has set stays. Returns whether
    anything changed.
    """
    view = project.viewSettings()
    before = view.presetFullExtent()
    if not before.isNull() and _text(before) != project.readEntry(*_OWN_EXTENT)[0]:
        return False
    layers = [layer for layer in project.mapLayers(True).values() if layer.isSpatial()]
    on_map = [layer for layer in layers if not is_slant(layer)]
    extent = QgsReferencedRectangle()
    if on_map and len(on_map) < len(layers) and is_map_crs(project.crs()):
        settings = QgsMapSettings()
        settings.setDestinationCrs(project.crs())
        settings.setTransformContext(project.transformContext())
        settings.setLayers([layer for layer in on_map if not _is_basemap(layer)] or on_map)
        extent = QgsReferencedRectangle(settings.fullExtent(), project.crs())
    if _text(extent) == _text(before):
        return False
    view.setPresetFullExtent(extent)
    if extent.isNull():
        project.removeEntry(*_OWN_EXTENT)
    else:
        project.writeEntry(*_OWN_EXTENT, _text(extent))
    return True


def _is_basemap(layer: QgsMapLayer) -> bool:
    return layer.providerType() in ("wms", "vectortile", "xyzvectortiles", "arcgismapserver")


def _text(extent: QgsRectangle) -> str:
    return "" if extent.isNull() else extent.toString(6)


def keep_out_of_legends(project: QgsProject) -> None:
    """Hide slant-range layers, and groups of them alone, from the legends of layouts, unless the map is slant range."""
    root, is_on_map = project.layerTreeRoot(), is_map_crs(project.crs())
    for node in root.findLayers():
        if node.layer() is not None:
            _set_hidden(node, is_on_map and is_slant(node.layer()))
    for group in groups_below(root):
        layers = layers_below(group)
        _set_hidden(group, is_on_map and bool(layers) and all(map(is_slant, layers)))


def _set_hidden(node: QgsLayerTreeNode, is_hidden: bool) -> None:
    if is_hidden != bool(node.customProperty(_MARK)):
        for key, value in _HIDDEN.items():
            node.setCustomProperty(key, value) if is_hidden else node.removeCustomProperty(key)
        if isinstance(node, QgsLayerTreeLayer):
            node.layer().legendChanged.emit()


def keep_in_panel(model: QgsLayerTreeModel, project: QgsProject) -> None:
    """Give the Layers panel the entries back that layouts are not to show. Both read the same properties."""
    was_dirty = project.isDirty()
    for node in project.layerTreeRoot().findLayers():
        if node.customProperty(_MARK) and node.layer() is not None and not model.layerOriginalLegendNodes(node):
            node.removeCustomProperty(_ENTRIES)
            model.refreshLayerLegend(node)
            node.setCustomProperty(_ENTRIES, _HIDDEN[_ENTRIES])
    if project.isDirty() and not was_dirty:
        project.setDirty(False)
