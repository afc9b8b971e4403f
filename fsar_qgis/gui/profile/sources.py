"""Finds in the project what the panel can draw from."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress

from qgis.core import QgsCoordinateReferenceSystem, QgsMapLayer, QgsRasterLayer
from qgis.gui import QgisInterface

from ...base.crs import LONLAT
from ...base.errors import FsarError
from ...layers.origin import Origin, origin_of
from ...layers.projects.contents import layers_below, series_file
from ...layers.projects.selection import current_product, is_radar_layer
from ...layers.projects.slant_range import is_map_crs
from ...product.cubes import is_cube
from ...product.images import open_image


def selected_layers(iface: QgisInterface) -> list[QgsMapLayer]:
    """Return the active layer, or else the layers of the selected group."""
    if iface.activeLayer() is not None:
        return [iface.activeLayer()]
    group = iface.layerTreeView().currentGroupNode()
    return layers_below(group) if group is not None and group.parent() is not None else []


def pass_of(layer: QgsMapLayer) -> Origin | None:
    """Return the pass and band whose geometry a raster layer has, unless it is a secondary's or a series."""
    origin = origin_of(layer) or Origin()
    if isinstance(layer, QgsRasterLayer) and origin.pass_id and origin.band and not origin.master:
        return None if not origin.item and series_file(layer) else Origin(*origin[:4])
    return None


def master_at_hand() -> Origin | None:
    """Return the loaded pass and band that the user works on, or the topmost. For a secondary, its master if loaded."""
    current = current_product() or Origin()
    rasters = (layer for layer in layers_below() if isinstance(layer, QgsRasterLayer))
    loaded = [origin for origin in map(origin_of, rasters) if origin and origin.item and origin.band]
    loaded.sort(key=lambda origin: (origin[:3] != current[:3], origin.band != current.band, not origin.master))
    masters = (origin for origin in loaded if (origin.pass_id, origin.band) == (loaded[0].master, loaded[0].band))
    return Origin(*next(masters, loaded[0])[:4]) if loaded else None


def shows_cube(layer: QgsMapLayer) -> bool:
    """Tell whether a layer is a result of `tomogram`. QGIS has its tags at hand, so other rasters cost nothing."""
    with suppress(FsarError):
        if _is_file(layer) and "tomogram" in layer.dataProvider().htmlMetadata():
            return is_cube(open_image(layer.source()).metadata)
    return False


def height_layers() -> list[QgsMapLayer]:
    """List the layers that may be a DEM."""
    single = (layer for layer in layers_below() if _is_file(layer) and layer.bandCount() == 1)
    return [layer for layer in single if is_map_crs(layer.crs()) and not is_radar_layer(layer)]


def _is_file(layer: QgsMapLayer) -> bool:
    return isinstance(layer, QgsRasterLayer) and layer.isValid() and layer.providerType() == "gdal"


def crs_of(layers: Iterable[QgsMapLayer]) -> QgsCoordinateReferenceSystem:
    """Return the CRS in which to take a click for these layers, so that it follows the project's choice of datum."""
    return next((layer.crs() for layer in layers if is_map_crs(layer.crs())), QgsCoordinateReferenceSystem(LONLAT))
