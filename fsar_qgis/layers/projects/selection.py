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
from ...base.i18n import tr
from ...formats.names import parse_name
from ...product.folders import campaign_folder
from ..origin import Origin, origin_of
from .contents import GIVEN_NAME, groups_below, layers_below, series_file
from .slant_range import is_map_crs, is_slant

Trait = Literal[
    "map features",
    "slant features",
    "plots",  # polygons or points
    "map plots",
    "raster",
    "map raster",
    "heights",  # the user's own
    "slant raster",
    "backscatter",  # that can still be calibrated
    "slc",
    "coregistered slc",
    "image of a pass",  # these two stand for their product
    "outline of a pass",
]
_POLYGONS, _POINTS = QgsWkbTypes.GeometryType.PolygonGeometry, QgsWkbTypes.GeometryType.PointGeometry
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


def loaded_passes() -> dict[str, str]:
    """The names of the passes that have layers, by the paths that stand for them in a dialog, from top to bottom."""
    root = QgsProject.instance().layerTreeRoot()
    groups = {origin_of(group) or Origin(): group.name() for group in groups_below(root)}
    names = {origin[:3]: name for origin, name in groups.items() if origin.item == "product"}
    paths: dict[tuple[str, str, str], str] = {}
    for origin in map(origin_of, layers_below()):
        if origin and origin.pass_id and paths.get(origin[:3], origin.folder) == origin.folder:
            paths[origin[:3]] = product_argument(origin)
    return {path: names.get(key) or f"{key[1]} t{key[2]}" for key, path in paths.items()}


def loaded_campaigns() -> dict[str, str]:
    """The names of the campaigns that have layers, by their folders."""
    origins = filter(None, map(origin_of, layers_below()))
    folders = (
        campaign_folder(Path(origin.folder)) if origin.pass_id else Path(origin.folder)
        for origin in origins
        if origin.pass_id or origin.item == "campaign"
    )
    return {str(folder): tr("All passes in {folder}").format(folder=folder.name) for folder in folders}


def likeliest_layers(accepted: Mapping[str, Trait]) -> dict[str, str]:
    """Choose a layer's id for each parameter.

    The first that fits counts: the active one, a selected one, the slant-range image chosen last, or the likeliest.
    """
    recent = QgsProject.instance().mapLayer(_recent)
    viewed = [recent] if is_slant(recent) else []
    current, selected = current_product() or Origin(), qgis.utils.iface.layerTreeView().selectedLayers()
    found = {}
    for name, trait in accepted.items():
        order = partial(_unlikeliness, trait, current)
        chosen = qgis.utils.iface.activeLayer(), *sorted(selected, key=order), *viewed
        fitting = (layer for layer in (*chosen, *sorted(layers_below(), key=order)) if trait in traits_of(layer))
        if (layer := next(fitting, None)) is not None:
            found[name] = layer.id()
    return found


def _unlikeliness(trait: Trait, current: Origin, layer: QgsMapLayer) -> tuple[bool, ...]:
    """Sort the layers of the pass, band and polarisation at hand first. The user's own belong to any."""
    origin = origin_of(layer) or Origin()
    if isinstance(layer, QgsVectorLayer):
        is_preferred = not origin.item and not is_slant(layer) and layer.geometryType() == _POLYGONS
    elif trait in ("raster", "backscatter", "slc", "coregistered slc"):
        is_preferred = _file_name(origin).lower().startswith("slc_")
    else:
        is_preferred = not origin.item
    return (
        bool(origin.pass_id) and origin[:3] != current[:3],
        origin.band not in ("", current.band),
        not is_preferred,
        trait == "raster" and not origin.pass_id,
        bool(origin.item),
        isinstance(layer, QgsVectorLayer) and bool(layer.customProperty(GIVEN_NAME)),  # plots before their statistics
        polarisation_of(origin) != (polarisation_of(current) or polarisation_of(origin)),
    )


def _file_name(origin: Origin) -> str:
    return Path(origin.item.rpartition(":")[2]).name


def polarisation_of(origin: Origin) -> str:
    """The polarisation of a layer that shows one delivered file, such as `hv`. Empty for any other."""
    name = None if ":" in origin.item else parse_name(_file_name(origin))
    return name.polarisation if name else ""


def is_radar_layer(layer: QgsMapLayer) -> bool:
    """Whether a layer is a raster of a pass, or a result from any, that cannot be heights on the map."""
    from ...product.images import open_image

    origin = origin_of(layer) or Origin()
    if not origin.pass_id or not isinstance(layer, QgsRasterLayer):
        return series_file(layer) is not None
    if origin.geometry == "map" and layer.bandCount() == 1:
        with suppress(FsarError):
            quantity = open_image(layer.source()).metadata.quantity
            return quantity != "height" and bool(quantity or origin.item)  # the user may have geocoded own heights
    return True


def corrected_quantity(layer: QgsMapLayer | None) -> str:
    """The convention of backscatter that is corrected for the terrain. Empty for any other layer."""
    if isinstance(layer, QgsRasterLayer) and layer.providerType() == "gdal":
        from ...product.images import open_image  # late, so that QGIS starts without the core

        with suppress(FsarError):
            metadata = open_image(layer.source()).metadata
            return metadata.quantity if metadata.is_terrain_corrected else ""
    return ""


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
            found = _of_raster(layer, origin)
    elif isinstance(layer, QgsRasterLayer) and layer.providerType() == "virtualraster":  # of the raster calculator
        found = {"raster", "map raster", "heights"} if is_map_crs(layer.crs()) else {"raster", "slant raster"}
    if origin.pass_id and origin.item:
        if isinstance(layer, QgsVectorLayer):
            found.add("outline of a pass")
        elif not origin.master:
            found.add("image of a pass")
    return found


def _of_features(layer: QgsVectorLayer, origin: Origin) -> set[Trait]:
    # The footprints of a campaign are the active layer once it is dropped, and must not pass for its plots.
    is_plots = layer.geometryType() in (_POLYGONS, _POINTS) and not origin.item
    if is_slant(layer):
        return {"slant features", "plots"} if is_plots else {"slant features"}
    if origin.item.startswith("tracks"):
        return set()
    return {"map features", "plots", "map plots"} if is_plots else {"map features"}


def _of_raster(layer: QgsRasterLayer, origin: Origin) -> set[Trait]:
    from ...product.images import open_image
    from ...sar.calibration import CONVENTIONS

    image = open_image(layer.source())
    metadata, on_map = image.metadata, is_map_crs(layer.crs())
    is_backscatter, is_slc = metadata.quantity in CONVENTIONS, metadata.scale == "complex" and not on_map
    holds: dict[Trait, bool] = {
        "raster": True,
        "map raster": on_map,
        "heights": on_map and not origin.pass_id and metadata.quantity in ("", "height") and image.raster.count == 1,
        "slant raster": not on_map,
        "backscatter": is_backscatter and not metadata.corrected_with,
        "slc": is_slc,
        "coregistered slc": is_slc and bool(metadata.secondary),
    }
    return {trait for trait, is_so in holds.items() if is_so}
