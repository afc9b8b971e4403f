"""Where a new layer goes in the Layers panel: outside the groups of products, and if an image, below the plots."""

from __future__ import annotations

import qgis.utils
from qgis.core import (
    QgsLayerTree,
    QgsLayerTreeLayer,
    QgsLayerTreeNode,
    QgsMapLayer,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProject,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtGui import QColor

from ..origin import Origin, origin_of
from ..store import SERIES
from .slant_range import is_map_crs, is_slant

_PREVIEW = QSize(256, 256)


def position_below_plots(nodes: list[QgsLayerTreeNode], image: QgsMapLayer | None) -> int:
    """Count the nodes that are to stay above a new image: down to the user's last vectors that are still in view."""
    position = 0
    for count, node in enumerate(nodes, 1):
        members = [each for each in _layer_nodes(node) if each.layer() is not None and each.layer().isSpatial()]
        if any(each.isVisible() and _would_hide(each.layer(), image) for each in members):
            break
        if any(isinstance(each.layer(), QgsVectorLayer) and not is_of_product(each.layer()) for each in members):
            position = count
    return position


def is_of_product(layer: QgsMapLayer) -> bool:
    """Whether a layer is one of those that a product is loaded with."""
    origin = origin_of(layer) or Origin()
    return bool(origin.pass_id and origin.item)


def place(layer_id: str, *, is_result: bool) -> None:
    """Move a new result, or any new layer in the group of a product or series, to the top. Rasters stay below plots.

    It stays in a group of the user's, unless it is a result that would be out of view there.
    """
    root = QgsProject.instance().layerTreeRoot()
    node = root.findLayer(layer_id)
    if node is None or node.layer() is None:
        return
    product = node.parent()
    while product is not None and (origin_of(product) or Origin()).item not in ("product", SERIES):
        product = product.parent()
    if product is None and not is_result:
        return
    parent = (node if product is None else product).parent()
    if is_result and parent is not root and _is_out_of_view(parent, node.layer()):
        parent = root
    siblings = parent.children()
    is_features = isinstance(node.layer(), QgsVectorLayer)
    others = [sibling for sibling in siblings if sibling is not node]
    position = 0 if is_features else position_below_plots(others, node.layer())
    if node in siblings and siblings.index(node) == position:
        return
    moved = node.clone()
    parent.insertChildNode(position + (node in siblings[:position]), moved)
    hand_on_selection(node, moved)
    node.parent().removeChildNode(node)


def _is_out_of_view(group: QgsLayerTreeNode, layer: QgsMapLayer) -> bool:
    """Whether a layer at the top of a group would be unchecked with it, or covered by what lies above the group."""
    nodes = QgsProject.instance().layerTreeRoot().findLayers()
    above = [node.layer() for node in nodes[: nodes.index(group.findLayers()[0])] if node.isVisible()]
    above = [other for other in above if other is not None and other.isSpatial()]
    is_features = isinstance(layer, QgsVectorLayer)
    return not group.isVisible() or any(is_features or _would_hide(other, layer) for other in above)


def hand_on_selection(leaving: QgsLayerTreeNode, successor: QgsLayerTreeNode) -> None:
    """Select `successor` in place of a node that is about to be removed. QGIS would select some neighbour."""
    view = qgis.utils.iface.layerTreeView() if qgis.utils.iface else None
    if view is not None and view.currentNode() is leaving:
        view.setCurrentIndex(view.node2index(successor))


def _layer_nodes(node: QgsLayerTreeNode) -> list[QgsLayerTreeLayer]:
    return node.findLayers() if QgsLayerTree.isGroup(node) else [node]


def _would_hide(layer: QgsMapLayer, image: QgsMapLayer | None) -> bool:
    """Whether a layer is a raster on the map, or polygons that paint over most of an image, as a country does."""
    if is_slant(layer) or (is_of_product(layer) and isinstance(layer, QgsVectorLayer)):
        return False
    if not isinstance(layer, QgsVectorLayer):
        return True
    is_polygons = layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry
    if image is None or not is_polygons or not is_map_crs(image.crs()):
        return False
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(image.crs())
    settings.setTransformContext(QgsProject.instance().transformContext())
    settings.setOutputSize(_PREVIEW)
    settings.setExtent(image.extent())
    settings.setBackgroundColor(QColor(0, 0, 0, 0))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    mean = job.renderedImage().scaled(1, 1, transformMode=Qt.TransformationMode.SmoothTransformation)
    return bool(mean.pixelColor(0, 0).alphaF() > 0.5)
