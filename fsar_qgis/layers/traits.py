"""What a layer is good for, in the words by which an algorithm says what it accepts."""

from __future__ import annotations

from contextlib import suppress
from typing import Literal

from qgis.core import QgsMapLayer, QgsRasterLayer, QgsVectorLayer, QgsWkbTypes

from ..base.errors import FsarError
from .origin import Origin, origin_of
from .planes import is_map_crs, is_slant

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


def traits_of(layer: QgsMapLayer | None) -> set[Trait]:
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
    from ..product.images import open_image
    from ..sar.calibration import CONVENTIONS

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
