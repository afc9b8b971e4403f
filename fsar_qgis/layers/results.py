"""Names and styles for the results of the algorithms."""

from __future__ import annotations

from functools import partial

from qgis.core import QgsCoordinateReferenceSystem, QgsDataProvider, QgsMapLayer, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QTimer

from ..base.crs import SLANT_RANGE
from ..base.errors import FsarError
from ..base.i18n import tr
from ..product.images import Image, open_image
from .display import Look, bands_of, layer_title, show_image, style_of
from .log import log_warning
from .origin import Origin
from .raster_styles import style_raster
from .store import profile_store
from .stretch import spreads_of
from .tree import lift_out_of_product
from .vector_styles import style_vector


def present(layer: QgsMapLayer, role: str = "") -> None:
    """Name and style a result, on the main thread. A raster tells what it is by its tags.

    The roles of vector layers are `footprints`, `tracks`, `track_points`, `slant` and `statistics`.
    """
    if isinstance(layer, QgsVectorLayer):
        style_vector(layer, role)
        if role == "slant":  # not every format keeps an engineering CRS
            layer.setCrs(QgsCoordinateReferenceSystem.fromWkt(SLANT_RANGE))
    elif isinstance(layer, QgsRasterLayer):
        try:
            _present_raster(layer, open_image(layer.source()))
        except FsarError as error:
            log_warning(str(error))
    layer.triggerRepaint()
    QTimer.singleShot(0, partial(lift_out_of_product, layer.id()))  # Processing may not have placed it yet


def _present_raster(layer: QgsRasterLayer, image: Image) -> None:
    content, raster = image.content, image.raster
    is_map = raster.grid.is_map
    look = Look(style_of(content, raster.count), content.unit)
    if raster.is_complex:
        folder = profile_store() / "results"
        path, look = show_image(image, raster.grid, bands_of(image, folder), folder)
        layer.setDataSource(str(path), layer.name(), "gdal", QgsDataProvider.ProviderOptions())
        style_raster(layer, look)
    elif content.quantity and not raster.palette:
        style_raster(layer, look._replace(spreads=spreads_of(layer.source(), image.path)))
    if not is_map:
        layer.setCrs(QgsCoordinateReferenceSystem.fromWkt(SLANT_RANGE))
    geometry = "map" if is_map else "slant"
    Origin(content.product, content.acquisition, content.try_name, content.band, geometry=geometry).store(layer)
    layer.setName(_name(layer, image, look.unit))


def _name(layer: QgsRasterLayer, image: Image, unit: str) -> str:
    content = image.content
    title = tr(content.described.title) if content.quantity else layer.name()
    if content.scale == "complex":
        title = tr("SLC")
    scales = {"power": tr("power"), "amplitude": tr("amplitude")}
    unit = unit or (scales.get(content.scale, "") if content.described.style == "backscatter" else "")
    on_map = tr("on a DEM") if content.surface == "dem" else tr("geocoded")
    passes = " × ".join(filter(None, [content.acquisition, content.secondary]))
    where = on_map if image.raster.grid.is_map else tr("slant range")
    parts = layer_title(title, content.channel, unit), where, f"{passes} {content.band}".strip()
    return ", ".join(filter(None, parts))
