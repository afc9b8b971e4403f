"""Keeps the plugin's layers that no map shows out of the legends of layouts.

A legend follows the project's layer tree, and reads from the properties of its nodes what to leave out.
"""

from __future__ import annotations

import qgis.utils
from qgis.core import (
    QgsLayerTree,
    QgsLayerTreeModel,
    QgsLayerTreeNode,
    QgsLayoutItemMap,
    QgsProject,
)

from .contents import groups_below, is_ours, keep_clean
from .slant_range import is_map_crs, is_slant

_MARK = "fsar/legend_hidden_1"
_TITLE, _ENTRIES = "legend/title-style", "legend/node-order"
_HIDDEN = {_MARK: "1", _TITLE: "hidden", _ENTRIES: "empty"}


def keep_out_of_legends(project: QgsProject) -> None:
    """Hide layers in slant range unless the map is too, our layers that no map shows, and groups of these alone."""
    root, is_on_map, was_dirty = project.layerTreeRoot(), is_map_crs(project.crs()), project.isDirty()
    is_watched = qgis.utils.iface is not None  # or else nobody would notice a layer being checked
    elsewhere = _shown_elsewhere(project)
    for node in root.findLayers():
        if (layer := node.layer()) is not None:
            is_unused = is_watched and is_ours(layer) and not node.isVisible() and layer.id() not in elsewhere
            _set_hidden(node, is_unused or (is_on_map and is_slant(layer)))
    for group in groups_below(root):
        marks = [node.customProperty(_MARK) for node in group.findLayers()]
        _set_hidden(group, bool(marks) and all(marks))
    keep_clean(project, was_dirty)


def return_to_legends(changed: QgsLayerTreeNode) -> None:
    """Give legends the layers back that checking a node has put on the map. A script may print right afterwards."""
    for node in changed.findLayers() if QgsLayerTree.isGroup(changed) else [changed]:
        if node.customProperty(_MARK) and node.isVisible() and not is_slant(node.layer()):
            while node is not None:
                _set_hidden(node, False)
                node = node.parent()


def _shown_elsewhere(project: QgsProject) -> set[str]:
    """The ids of the layers that a map theme shows, or that are locked in a layout's map."""
    themes = project.mapThemeCollection()
    ids = {layer_id for name in themes.mapThemes() for layer_id in themes.mapThemeVisibleLayerIds(name)}
    items = (item for layout in project.layoutManager().printLayouts() for item in layout.items())
    maps = (item for item in items if isinstance(item, QgsLayoutItemMap) and item.keepLayerSet())
    return ids | {layer.id() for item in maps for layer in item.layers()}


def _set_hidden(node: QgsLayerTreeNode, is_hidden: bool) -> None:
    is_marked = bool(node.customProperty(_MARK))
    is_set_by_user = not is_marked and bool(node.customProperty(_TITLE) or node.customProperty(_ENTRIES))
    if is_hidden != is_marked and not is_set_by_user:
        for key, value in _HIDDEN.items():
            node.setCustomProperty(key, value) if is_hidden else node.removeCustomProperty(key)
        if QgsLayerTree.isLayer(node) and node.layer() is not None:
            node.layer().legendChanged.emit()


def keep_in_panel(model: QgsLayerTreeModel, project: QgsProject) -> None:
    """Give the Layers panel the entries back that layouts are not to show. Both read the same properties."""
    was_dirty = project.isDirty()
    for node in project.layerTreeRoot().findLayers():
        if node.customProperty(_MARK) and node.layer() is not None and not model.layerOriginalLegendNodes(node):
            node.removeCustomProperty(_ENTRIES)
            model.refreshLayerLegend(node)
            node.setCustomProperty(_ENTRIES, _HIDDEN[_ENTRIES])
    keep_clean(project, was_dirty)
