"""Which product and which layers the user of the desktop is working on."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from pathlib import Path

import qgis.utils
from qgis.core import QgsApplication, QgsMapLayer, QgsProject
from qgis.PyQt.QtCore import QThread

from ..product.folders import PASS_LEVELS, is_flight
from .nodes import layers_below
from .origin import Origin, origin_of
from .traits import Trait, traits_of

_recent = ""  # the id of the last active layer that has a product


def remember(layer: QgsMapLayer | None) -> None:
    global _recent
    if layer is not None and (origin_of(layer) or Origin()).pass_id:
        _recent = layer.id()


def is_in_desktop() -> bool:
    """Whether there is a window, and this is its thread."""
    return qgis.utils.iface is not None and QThread.currentThread() == QgsApplication.instance().thread()


def product_at_hand() -> Origin | None:
    """The active layer's product, or else the last that was active, or any. None off the desktop's thread."""
    if not is_in_desktop():
        return None
    layers = qgis.utils.iface.activeLayer(), QgsProject.instance().mapLayer(_recent), *layers_below()
    return next((origin for origin in map(origin_of, layers) if origin and origin.pass_id), None)


def product_argument(origin: Origin) -> str:
    """Name a product: by its folder, or by a file where it may share the folder with others."""
    file = Path(origin.folder, origin.item.rpartition(":")[2])
    return str(file) if file.parent == Path(origin.folder) and file.is_file() else origin.folder


def campaign_at_hand() -> str:
    """The folder above the flight of the product at hand, or else that of a campaign's footprints, if there is any."""
    if origin := product_at_hand():
        folder = Path(origin.folder)
        above = [folder, *folder.parents][: len(PASS_LEVELS)]
        return str(next((flight.parent for flight in above if is_flight(flight.name)), folder))
    origins = map(origin_of, layers_below())
    return next((origin.folder for origin in origins if origin and origin.item == "campaign"), "")


def likeliest_layers(accepted: Mapping[str, Trait], pass_id: str) -> dict[str, str]:
    """Choose a layer's id for each parameter: the active one where it fits, and else the likeliest."""
    active = qgis.utils.iface.activeLayer()

    def rank(trait: Trait, layer: QgsMapLayer) -> tuple[bool, ...]:
        origin = origin_of(layer) or Origin()
        is_slc = Path(origin.item).name.lower().startswith("slc_")
        is_preferred = is_slc if trait.endswith(("backscatter", "slc")) else not origin.item
        return layer is not active, origin.pass_id not in ("", pass_id), not is_preferred, bool(origin.item)

    found = {}
    for name, trait in accepted.items():
        fitting = (layer for layer in sorted(layers_below(), key=partial(rank, trait)) if trait in traits_of(layer))
        if (layer := next(fitting, None)) is not None:
            found[name] = layer.id()
    return found
