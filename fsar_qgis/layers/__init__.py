"""Products as layers. Only `load_product` is public."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

from ..base.control import Control

if TYPE_CHECKING:
    from qgis.core import QgsLayerTreeGroup

    from ..product.matching import ProductLike

__all__ = ["load_product"]


def load_product(
    path: ProductLike, *, sections: Collection[str] | None = None, control: Control | None = None
) -> QgsLayerTreeGroup:
    """Add the product in or around `path` to the current project, and return its group. Call it on the main thread.

    `sections` chooses among `geocoded`, `slant`, `interferometry`, `tracks`, `quicklooks`, `lookup`, `auxiliary` and
    `other`. The default is all but `lookup` and `auxiliary`. A product that is there already gets only the layers
    that it lacks. A broken file is reported to `control`, by default in the log of QGIS, and the rest is loaded.
    """
    # Imported late, so that QGIS starts without loading numpy for us.
    from ..product.discovery import open_product
    from ..product.model import Product
    from .log import logging_control
    from .planning.products import files_in, plan_product
    from .projects.tree import Insertion
    from .store import profile_store

    control = control or logging_control()
    product = path if isinstance(path, Product) else open_product(path)
    plan = plan_product(product, files_in(product, sections), profile_store(), control)
    return Insertion(plan, control).finish()
