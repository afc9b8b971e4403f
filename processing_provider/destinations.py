"""Where a sink would write. Opening one destroys what is there, so that is checked first."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from qgis.core import (
    QgsDataSourceUri,
    QgsProcessing,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsProviderRegistry,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVirtualLayerDefinition,
)
from qgis.PyQt.QtCore import QUrl

from ..fsar_qgis.base.errors import OutputError
from ..fsar_qgis.base.files import absolute, cannot_write
from ..fsar_qgis.base.i18n import tr
from ..fsar_qgis.vector.paths import VectorPath, refuse_replacing
from .run import Run

_PROVIDER = re.compile(r"(\w{3,}):(.*)", re.DOTALL)
_READ_BACK = (".gpkg", ".sqlite", ".shp", ".geojson", ".gml", ".kml", ".csv")


def sink_path(run: Run, name: str) -> VectorPath | None:
    """Return the file or layer that a sink would write, or None if it is skipped, temporary or in a database server."""
    text = str(run.given(name) or QgsProcessing.TEMPORARY_OUTPUT)
    if match := _PROVIDER.fullmatch(text):
        if match[1] != "ogr":
            return None
        uri = QgsDataSourceUri(match[2])
        if uri.database():
            return VectorPath(absolute(uri.database()), uri.table())
        text = match[2]
    if text == QgsProcessing.TEMPORARY_OUTPUT:
        return None
    if "|" in text:
        return _source_path("ogr", text)
    if not QgsVectorFileWriter.driverForExtension(Path(text).suffix[1:]):  # Processing then adds an ending
        text += "." + run.algorithm.parameterDefinition(name).defaultFileExtension()
    return VectorPath(absolute(text))


def layer_path(layer: QgsVectorLayer) -> VectorPath | None:
    """Return the file that a layer is read from, with the layer's name in it, or None if it has no file."""
    return _source_path(layer.providerType(), layer.source())


def paths_behind(layer: QgsVectorLayer) -> list[VectorPath]:
    """List the files that a layer is read from, also through virtual layers."""
    if layer.providerType() != "virtual":
        return list(filter(None, [layer_path(layer)]))
    project = layer.project() or QgsProject.instance()
    definition = QgsVirtualLayerDefinition.fromUrl(QUrl.fromEncoded(layer.source().encode()))
    sources = definition.sourceLayers()
    paths = [_source_path(source.provider(), source.source()) for source in sources if source.provider()]
    layer_ids = {source.reference() for source in sources} | {needed.layerId() for needed in layer.dependencies()}
    for other in map(project.mapLayer, filter(None, layer_ids)):
        if isinstance(other, QgsVectorLayer):
            paths += paths_behind(other)
    return list(filter(None, paths))


def _source_path(provider: str, source: str) -> VectorPath | None:
    parts = QgsProviderRegistry.instance().decodeUri(provider, source)
    return VectorPath(absolute(parts["path"]), parts.get("layerName") or "") if parts.get("path") else None


def is_staged(run: Run, name: str, target: VectorPath) -> bool:
    """Tell whether a sink is written whole or not at all. Only QGIS can append, or add a table to SpatiaLite."""
    given = run.parameters.get(name)
    is_appended = isinstance(given, QgsProcessingOutputLayerDefinition) and given.useRemapping()
    return not is_appended and not (target.layer and target.ending == ".sqlite")


def check_destinations(run: Run, inputs: Sequence[VectorPath] = ()) -> None:
    """Refuse a sink that would replace any part of an input, another sink, or a delivered file."""
    from ..fsar_qgis.formats.names import parse_name
    from ..fsar_qgis.product.kinds import kind_of
    from ..fsar_qgis.raster.constituents import files_of
    from ..fsar_qgis.vector.staging import check_target

    names = [definition.name() for definition in run.algorithm.parameterDefinitions() if definition.type() == "sink"]
    outputs = {name: target for name in names if (target := sink_path(run, name))}
    files = [file for raster in run.input_rasters for file in files_of(raster)] if outputs else []
    refuse_replacing(map(str, outputs.values()), map(str, inputs), files)
    for name, output in outputs.items():
        parsed = parse_name(output.path.name)
        if parsed and kind_of(parsed) and output.path.exists():
            raise OutputError(output.path, tr("This is a file of an F-SAR delivery. Choose another name."))
        if is_staged(run, name, output):
            check_target(output)


def check_slant_destination(run: Run) -> None:
    """Refuse an OUTPUT whose format cannot hold slant range, and warn of one that loses its coordinate system."""
    from ..fsar_qgis.vector.writing import refuse_lonlat_format

    target = sink_path(run, "OUTPUT")
    if target is None:
        return
    refuse_lonlat_format(target.path)
    if target.path.suffix.lower() in (".geojson", ".json"):
        message = tr("{path}: GeoJSON cannot keep the coordinate system of slant range. A GeoPackage can.")
        run.control.warning(message.format(path=target.path))


def check_written(destination: str, count: int) -> None:
    """Read a closed sink's last feature back, because QGIS does not notice a disk that fills up."""
    from osgeo import gdal

    from ..fsar_qgis.base.gdal_calls import gdal_calls, required

    target = _source_path("ogr", destination)
    if not count or target is None or target.path.suffix.lower() not in _READ_BACK:
        return
    with gdal_calls(partial(cannot_write, target.path)):
        dataset = required(gdal.OpenEx(str(target.path), gdal.OF_VECTOR))
        layer = required(dataset.GetLayerByName(target.layer) if target.layer else dataset.GetLayer(0))
        layer.SetNextByIndex(count - 1)
        if layer.GetNextFeature() is None:
            raise cannot_write(target.path, tr("features are missing"))
