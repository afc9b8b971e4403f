"""Which product the user of the desktop is working on."""

from __future__ import annotations

import qgis.utils
from qgis.core import QgsApplication, QgsMapLayer, QgsProject
from qgis.PyQt.QtCore import QThread

from .nodes import layers_below
from .origin import Origin, origin_of

_recent = ""  # the id of the last active layer that has a product


def remember(layer: QgsMapLayer | None) -> None:
    global _recent
    if layer is not None and (origin_of(layer) or Origin()).product:
        _recent = layer.id()


def product_at_hand() -> Origin | None:
    """The active layer's product, or else the last that was active, or any. None off the desktop's thread."""
    if qgis.utils.iface is None or QThread.currentThread() != QgsApplication.instance().thread():
        return None
    layers = qgis.utils.iface.activeLayer(), QgsProject.instance().mapLayer(_recent), *layers_below()
    return next((origin for origin in map(origin_of, layers) if origin and origin.product), None)
