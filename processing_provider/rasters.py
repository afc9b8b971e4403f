"""Raster inputs. They never become QGIS layers here, because opening one writes `.aux.xml` beside the file."""

from __future__ import annotations

import json
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateTransformContext,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingParameterRasterLayer,
    QgsProcessingUtils,
    QgsProperty,
    QgsRasterDataProvider,
    QgsRasterFileWriter,
    QgsRasterLayer,
    QgsRasterPipe,
)

from ..fsar_qgis.base.control import Control
from ..fsar_qgis.base.errors import FsarError, InputError
from ..fsar_qgis.base.files import cannot_read
from ..fsar_qgis.base.i18n import tr
from .crs import as_wkt, full_crs


def cloned(parameter: Any) -> Any:
    """Copy a parameter of one of our classes. The `clone` of QGIS would give one of the stock class."""
    copy = type(parameter)(parameter.name())
    copy.fromVariantMap(parameter.toVariantMap())
    return copy


class RasterParameter(QgsProcessingParameterRasterLayer):
    """A raster input that accepts any path, since the jobs read files that QGIS cannot, and say what is wrong.

    Each method here replaces one that would open the file, if only to write its name into the history.
    """

    def clone(self) -> RasterParameter:
        return cloned(self)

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
    """Return the raster layer that is already open under this id, name or source, or None."""
    if isinstance(value, QgsMapLayer):
        return value
    return QgsProcessingUtils.mapLayerFromString(str(value), context, False, QgsProcessingUtils.LayerHint.Raster)


def sources_of(layer: QgsMapLayer) -> list[str]:
    """List what a raster layer is read from. For a virtual one, that is every file that its inputs are made of."""
    from ..fsar_qgis.raster.constituents import files_of

    if layer.providerType() != "virtualraster":
        return [layer.source()]
    recipe = QgsRasterDataProvider.decodeVirtualRasterProviderUri(layer.source())[0]
    return [str(file) for source in recipe.rInputLayers for file in files_of(source.uri)]


def file_shown_by(location: str) -> Path:
    """Return the file that a job's messages will name: for a layer of ours, not its virtual raster."""
    from ..fsar_qgis.product.images import open_image

    try:
        return open_image(location).path
    except FsarError as error:  # the job will raise it again
        return Path(error.subject)


def location_of(layer: QgsMapLayer, control: Control) -> str:
    """Return what a job must open to see a layer as QGIS does, with the CRS and no-data value that it has there."""
    from ..fsar_qgis.base.crs import is_on_earth
    from ..fsar_qgis.product.images import open_image
    from ..fsar_qgis.product.provenance import Provenance

    if not isinstance(layer, QgsRasterLayer) or layer.providerType() != "gdal":
        return _exported(layer, control)
    if not layer.isValid():
        return layer.source()
    crs = as_wkt(full_crs(layer))
    assigned = crs if is_on_earth(crs) and full_crs(layer) != layer.dataProvider().crs() else ""
    own_nodata, nodata = _nodata(layer)
    if not assigned and nodata == own_nodata:
        return layer.source()
    image = open_image(layer.source())
    if image.metadata.pass_id and (image.is_result or image.provenance is Provenance.DELIVERED):
        message = tr(
            "{layer}: The coordinate system or no-data values set in the layer's properties are not used, "
            "because F-SAR data tells its own."
        )
        control.warning(message.format(layer=layer.name()))
        return layer.source()
    options = ["-a_srs", assigned] if assigned else []
    if nodata != own_nodata:
        options += _nodata_options(own_nodata, nodata)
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


def _nodata_options(declared: _Ranges, used: _Ranges) -> list[str]:
    """GDAL knows one value for each band. Any more go into a tag that our reader honours."""
    from ..fsar_qgis.raster.files import NODATA_TAG

    values = {value for band in used for bounds in band for value in bounds}
    if len(values) <= 1 and all(band == used[0] for band in used):
        return ["-a_nodata", repr(values.pop()) if values else "none"]
    dropped = ["-a_nodata", "none"] if any(own - kept for own, kept in zip(declared, used)) else []
    return [*dropped, "-mo", f"{NODATA_TAG}={json.dumps([list(ranges) for ranges in used])}"]


def _temporary(layer: QgsMapLayer, suffix: str) -> str:
    name = "".join(letter if letter.isalnum() else "_" for letter in layer.name()[:50])
    return QgsProcessingUtils.generateTempFilename(f"layer_{name}{suffix}")


def _virtual_copy(layer: QgsRasterLayer, options: list[str]) -> str:
    from osgeo import gdal

    from ..fsar_qgis.base.gdal_calls import gdal_calls, required
    from ..fsar_qgis.raster.locations import Location

    path, location = _temporary(layer, ".vrt"), Location.parse(layer.source())
    with gdal_calls(partial(cannot_read, layer.source()), GTIFF_REPORT_COMPD_CS="YES"):
        source = required(gdal.OpenEx(location.name, gdal.OF_RASTER, open_options=location.options))
        required(gdal.Translate(path, source, options=["-of", "VRT", *options]))
    return path


def _exported(layer: QgsMapLayer, control: Control) -> str:
    """Write out a layer that has cells but no file, such as a virtual one of the raster calculator."""
    provider = layer.dataProvider() if isinstance(layer, QgsRasterLayer) else None
    if provider and provider.xSize() and provider.ySize():
        control.info(
            tr("{layer}: Has no file, so its values are written to a temporary one.").format(layer=layer.name())
        )
        path, pipe = _temporary(layer, ".tif"), QgsRasterPipe()
        pipe.set(provider.clone())
        size, context = (provider.xSize(), provider.ySize()), QgsCoordinateTransformContext()
        outcome = QgsRasterFileWriter(path).writeRaster(pipe, *size, provider.extent(), layer.crs(), context)
        if outcome == QgsRasterFileWriter.WriterError.NoError:
            return path
    raise InputError(layer.name(), tr("Is not a raster file. Export it as a GeoTIFF, and use that."))
