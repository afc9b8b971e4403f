"""From a layer's origin back to its product."""

from __future__ import annotations

from pathlib import Path

from ..base.control import Control
from ..base.errors import ProductError
from ..base.i18n import tr
from ..product.discovery import find_nearby, products_in
from ..product.facts import footprint
from ..product.model import Product
from ..product.scene import Scene
from .origin import Origin


def product_of(origin: Origin, control: Control) -> Product:
    for product in products_in(origin.folder, control):
        if (product.id, product.try_name) == (origin.product, origin.try_name):
            return product
    raise ProductError(origin.folder, tr("No longer holds pass {name}. Load it again.").format(name=origin.product))


def lonlat_bounds(origin: Origin, control: Control) -> tuple[float, float, float, float] | None:
    """West, south, east and north of the pass whose geometry a layer has."""
    masters = find_nearby(origin.master, Path(origin.folder), control) if origin.master else []
    polygon = footprint(Scene(masters[0] if masters else product_of(origin, control), origin.band), control)
    if polygon is None:
        return None
    west, east, south, north = polygon.GetEnvelope()
    return west, south, east, north
