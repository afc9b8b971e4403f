"""Raster inputs. They never become QGIS layers here, because opening one writes `.aux.xml` beside the file."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingParameterRasterLayer,
    QgsProcessingUtils,
    QgsProperty,
    QgsRasterLayer,
)

from ..fsar_qgis.base.control import Control
from ..fsar_qgis.base.errors import FsarError, InputError
from ..fsar_qgis.base.files import cannot_read
from ..fsar_qgis.base.i18n import tr


class RasterParameter(QgsProcessingParameterRasterLayer):
    """Accepts any path: the job reads files that QGIS cannot, and says what is wrong with the others.

    Each method here replaces one that would open the file, if only to write its name into the history.
    """

    def clone(self) -> RasterParameter:
        copy = RasterParameter(self.name())
        copy.fromVariantMap(self.toVariantMap())
        return copy

    def checkValueIsAcceptable(self, value: Any, context: QgsProcessingContext | None = None) -> bool:
        return bool(_text(value)) or super().checkValueIsAcceptable(value, context)

    def valueAsPythonString(self, value: Any, context: QgsProcessingContext) -> str:
        path = _path(value, context)
        return QgsProcessingUtils.stringToPythonLiteral(path) if path else super().valueAsPythonString(value, context)

    def valueAsJsonObject(self, value: Any, context: QgsProcessingContext) -> Any:
        return _path(value, context) or super().valueAsJsonObject(value, context)

    def valueAsString(self, value: Any, context: QgsProcessingContext) -> tuple[str, bool]:
        path = _path(value, context)
        return (path, True) if path else super().valueAsString(value, context)

    def valueAsStringList(self, value: Any, context: QgsProcessingContext) -> tuple[list[str], bool]:
        path = _path(value, context)
        return ([path], True) if path else super().valueAsStringList(value, context)


def _text(value: Any) -> str:
    value = value.staticValue() if isinstance(value, QgsProperty) else value
    return value if isinstance(value, str) else ""


def _path(value: Any, context: QgsProcessingContext) -> str:
    """The value, if it is a text that no open layer answers to."""
    text = _text(value)
    return text if text and find_layer(text, context) is None else ""


def find_layer(value: Any, context: QgsProcessingContext) -> QgsMapLayer | None:
    """The layer that is already open under this id, name or source."""
    if isinstance(value, QgsMapLayer):
        return value
    return QgsProcessingUtils.mapLayerFromString(str(value), context, False, QgsProcessingUtils.LayerHint.Raster)


def as_wkt(crs: QgsCoordinateReferenceSystem) -> str:
    return crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED) if crs.isValid() else ""


def full_crs(layer: QgsMapLayer) -> QgsCoordinateReferenceSystem:
    """With the vertical CRS that a layer can be given since QGIS 3.38."""
    return layer.crs3D() if hasattr(layer, "crs3D") else layer.crs()


def file_shown_by(location: str) -> Path:
    """The file that a job's messages will name: for a layer of ours, not its virtual raster."""
    from ..fsar_qgis.product.images import open_image

    try:
        return open_image(location).path
    except FsarError as error:  # the job will raise it again
        return Path(error.subject)


def location_of(layer: QgsMapLayer, control: Control) -> str:
    """What a job must open to see the layer as QGIS does, with the CRS and no-data value that it was given there."""
    from ..fsar_qgis.base.crs import is_on_earth
    from ..fsar_qgis.product.images import open_image

    if not isinstance(layer, QgsRasterLayer) or layer.providerType() != "gdal":
        raise InputError(layer.name(), tr("Is not a raster file. Export it as a GeoTIFF, and use that."))
    if not layer.isValid():
        return layer.source()
    crs = as_wkt(full_crs(layer))
    assigned = crs if is_on_earth(crs) and full_crs(layer) != layer.dataProvider().crs() else ""
    own_nodata, nodata = _nodata(layer)
    if not assigned and nodata == own_nodata:
        return layer.source()
    if open_image(layer.source()).metadata.pass_id:
        message = tr(
            "{layer}: The coordinate system or no-data values set in the layer's properties are not used, "
            "because F-SAR data tells its own."
        )
        control.warning(message.format(layer=layer.name()))
        return layer.source()
    options = ["-a_srs", assigned] if assigned else []
    if nodata != own_nodata:
        options += ["-a_nodata", _only_value(nodata, layer)]
    message = tr("{layer}: The coordinate system and no-data value are taken from the layer's properties.")
    control.info(message.format(layer=layer.name()))
    return _virtual_copy(layer, options)


_Ranges = list[set[tuple[float, float]]]  # for each band, the least and greatest value of each range


def _nodata(layer: QgsRasterLayer) -> tuple[_Ranges, _Ranges]:
    """What the file declares, and what QGIS uses. NaN is no-data anyway."""
    provider = layer.dataProvider()
    declared, used = [], []
    for band in range(1, layer.bandCount() + 1):
        value = provider.sourceNoDataValue(band)
        own = {(value, value)} if provider.sourceHasNoDataValue(band) and value == value else set()
        added = {(values.min(), values.max()) for values in provider.userNoDataValues(band)}
        declared.append(own)
        used.append(added | own if provider.useSourceNoDataValue(band) else added)
    return declared, used


def _only_value(nodata: _Ranges, layer: QgsRasterLayer) -> str:
    values = {value for band in nodata for bounds in band for value in bounds}
    if len(values) > 1 or any(band != nodata[0] for band in nodata):
        message = tr(
            "Has several no-data values in its properties, and only one can be used. "
            "Keep one under Transparency, or export the layer as a GeoTIFF and use that."
        )
        raise InputError(layer.name(), message)
    return repr(values.pop()) if values else "none"


def _virtual_copy(layer: QgsRasterLayer, options: list[str]) -> str:
    from osgeo import gdal

    from ..fsar_qgis.base.gdal_calls import gdal_calls, required

    name = "".join(letter if letter.isalnum() else "_" for letter in layer.name()[:50])
    path = QgsProcessingUtils.generateTempFilename(f"layer_{name}.vrt")
    with gdal_calls(partial(cannot_read, layer.source()), GTIFF_REPORT_COMPD_CS="YES"):
        required(gdal.Translate(path, layer.source(), options=["-of", "VRT", *options]))
    return path
