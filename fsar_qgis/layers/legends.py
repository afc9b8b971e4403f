"""Keeps slant-range layers, which no map shows, out of the legends of layouts."""

from __future__ import annotations

from qgis.core import QgsLayerTreeLayer, QgsLayerTreeModel, QgsLayerTreeNode, QgsProject

from .nodes import groups_below, layers_below
from .planes import is_map_crs, is_slant

_MARK = "fsar/legend_hidden_1"
_TITLE, _ENTRIES = "legend/title-style", "legend/node-order"
_HIDDEN = {_MARK: "1", _TITLE: "hidden", _ENTRIES: "empty"}


def keep_out_of_legends(project: QgsProject) -> None:
    """Hide such layers, and the groups that hold no other, unless the project itself is in slant range."""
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
