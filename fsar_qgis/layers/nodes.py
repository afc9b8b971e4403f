"""Walks a layer tree whose layers may be missing, as they are while a project is being read."""

from __future__ import annotations

from collections.abc import Iterator

from qgis.core import QgsLayerTree, QgsLayerTreeGroup, QgsMapLayer, QgsProject


def groups_below(parent: QgsLayerTreeGroup) -> Iterator[QgsLayerTreeGroup]:
    for child in parent.children():
        if QgsLayerTree.isGroup(child):
            yield child
            yield from groups_below(child)


def layers_below(parent: QgsLayerTreeGroup | None = None, *, checked: bool = False) -> list[QgsMapLayer]:
    """The layers of a group, or of the current project, from top to bottom."""
    nodes = (QgsProject.instance().layerTreeRoot() if parent is None else parent).findLayers()
    return [node.layer() for node in nodes if node.layer() is not None and (node.isVisible() or not checked)]
