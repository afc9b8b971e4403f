"""Which product the user of the desktop is working on, and which layers fit an algorithm's parameters."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Literal

import qgis.utils
from qgis.core import QgsApplication, QgsMapLayer, QgsProject, QgsRasterLayer, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import QThread

from ...base.errors import FsarError
from ...product.folders import campaign_folder
from ..origin import Origin, origin_of
from .contents import layers_below
from .slant_range import is_map_crs, is_slant

Trait = Literal[
    "map features",
    "map polygons",
    "slant features",
    "map raster",
    "heights",
    "slant raster",
    "backscatter",
    "slant backscatter",
    "slc",
    "coregistered slc",
    "image of a pass",  # these two stand for their product
    "outline of a pass",
]
_recent = ""  # the id of the last active layer that has a product


def note_active_layer(layer: QgsMapLayer | None) -> None:
    """Note the active layer, so that its product stays the current one while other layers are selected."""
    global _recent
    if layer is not None and (origin_of(layer) or Origin()).pass_id:
        _recent = layer.id()


def is_in_desktop() -> bool:
    """Whether QGIS has a window, and the caller runs on that window's thread."""
    return qgis.utils.iface is not None and QThread.currentThread() == QgsApplication.instance().thread()


def current_product() -> Origin | None:
    """The active layer's product, or else the last that was active, or any. None off the desktop's thread."""
    if not is_in_desktop():
        return None
    layers = qgis.utils.iface.activeLayer(), QgsProject.instance().mapLayer(_recent), *layers_below()
    return next((origin for origin in map(origin_of, layers) if origin and origin.pass_id), None)


def product_argument(origin: Origin) -> str:
    """The path that names a product in a dialog: its folder, or a file where it may share the folder with others."""
    file = Path(origin.folder, origin.item.rpartition(":")[2])
    return str(file) if file.parent == Path(origin.folder) and file.is_file() else origin.folder


def current_campaign() -> str:
    """The folder above the flight of the product at hand, or else that of a campaign's footprints, if there is any."""
    if origin := current_product():
        return str(campaign_folder(Path(origin.folder)))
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


def traits_of(layer: QgsMapLayer | None) -> set[Trait]:
    """Tell what a layer is good for, in the words by which algorithms declare what they accept."""
    if layer is None or not layer.isValid():
        return set()
    origin = origin_of(layer) or Origin()
    found: set[Trait] = set()
    if isinstance(layer, QgsVectorLayer) and layer.isSpatial():
        found = _of_features(layer, origin)
    elif isinstance(layer, QgsRasterLayer) and layer.providerType() == "gdal" and origin.geometry != "unplaced":
        with suppress(FsarError):
            found = _of_raster(layer)
    if origin.pass_id and origin.item:
        if isinstance(layer, QgsVectorLayer):
            found.add("outline of a pass")
        elif not origin.master:
            found.add("image of a pass")
    return found


def _of_features(layer: QgsVectorLayer, origin: Origin) -> set[Trait]:
    if is_slant(layer):
        return {"slant features"}
    if origin.item.startswith("tracks"):
        return set()
    # The footprints of a campaign are the active layer once it is dropped, and must not pass for its plots.
    is_plots = layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry and origin.item != "campaign"
    return {"map features", "map polygons"} if is_plots else {"map features"}


def _of_raster(layer: QgsRasterLayer) -> set[Trait]:
    from ...product.images import open_image
    from ...sar.calibration import CONVENTIONS

    image = open_image(layer.source())
    metadata, on_map = image.metadata, is_map_crs(layer.crs())
    is_backscatter, is_slc = metadata.quantity in CONVENTIONS, metadata.scale == "complex" and not on_map
    holds: dict[Trait, bool] = {
        "map raster": on_map,
        "heights": on_map and metadata.quantity in ("", "height") and image.raster.count == 1,
        "slant raster": not on_map,
        "backscatter": is_backscatter,
        "slant backscatter": is_backscatter and not on_map,
        "slc": is_slc,
        "coregistered slc": is_slc and bool(metadata.secondary),
    }
    return {trait for trait, is_so in holds.items() if is_so}
