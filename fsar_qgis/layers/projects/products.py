"""From a layer's origin back to its product."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from qgis.core import QgsMapLayer

from ...base.control import Control
from ...base.errors import FsarError, ProductError
from ...base.i18n import tr
from ...product.discovery import find_nearby, products_in
from ...product.facts import footprint
from ...product.images import open_image
from ...product.model import Product
from ...product.scene import Scene
from ..origin import Origin, origin_of


def product_of(origin: Origin, control: Control) -> Product:
    """Open the product that a layer's origin names."""
    for product in products_in(origin.folder, control):
        if (product.id, product.try_name) == (origin.pass_id, origin.try_name):
            return product
    raise ProductError(origin.folder, tr("No longer holds pass {name}. Load it again.").format(name=origin.pass_id))


def lonlat_bounds(origin: Origin, control: Control) -> tuple[float, float, float, float] | None:
    """West, south, east and north of the pass whose geometry a layer has."""
    masters = find_nearby(origin.master, Path(origin.folder), control) if origin.master else []
    product = masters[0] if masters else product_of(origin, control)
    polygon = footprint(Scene(product, origin.band or product.bands[0]), control)
    if polygon is None:
        return None
    west, east, south, north = polygon.GetEnvelope()
    return west, south, east, north


def located_product(layer: QgsMapLayer) -> str:
    """The folder in which the project has found a result's product, where the result's own tags have lost it."""
    origin = origin_of(layer)
    with suppress(FsarError):  # reported by whoever reads the layer
        if origin and origin.pass_id and not origin.item and Path(origin.folder).is_dir():
            metadata = open_image(layer.source()).metadata
            if metadata.pass_id == origin.pass_id and metadata.folder != origin.folder:
                return origin.folder
    return ""
