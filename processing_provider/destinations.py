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
from ..fsar_qgis.formats.vector_files import VectorPath, refuse_replacing
from .run import Run

_PROVIDER = re.compile(r"(\w{3,}):(.*)", re.DOTALL)
_READ_BACK = (".gpkg", ".sqlite", ".shp", ".geojson", ".gml", ".kml", ".csv")


class Place(VectorPath):
    """A whole file, or one layer of it, as Processing names them."""

    @classmethod
    def of_destination(cls, run: Run, name: str) -> Place | None:
        """None for a sink that is skipped, temporary or in a database server."""
        text = str(run.given(name) or QgsProcessing.TEMPORARY_OUTPUT)
        if match := _PROVIDER.fullmatch(text):
            if match[1] != "ogr":
                return None
            uri = QgsDataSourceUri(match[2])
            if uri.database():
                return cls(absolute(uri.database()), uri.table())
            text = match[2]
        if text == QgsProcessing.TEMPORARY_OUTPUT:
            return None
        if "|" in text:
            return _place_of_source("ogr", text)
        if not QgsVectorFileWriter.driverForExtension(Path(text).suffix[1:]):  # Processing then adds an ending
            text += "." + run.algorithm.parameterDefinition(name).defaultFileExtension()
        return cls(absolute(text))


def place_of_layer(layer: QgsVectorLayer) -> Place | None:
    return _place_of_source(layer.providerType(), layer.source())


def places_behind(layer: QgsVectorLayer) -> list[Place]:
    """The files of a layer, also of a virtual one."""
    if layer.providerType() != "virtual":
        return list(filter(None, [place_of_layer(layer)]))
    project, definition = (
        layer.project() or QgsProject.instance(),
        QgsVirtualLayerDefinition.fromUrl(QUrl.fromEncoded(layer.source().encode())),
    )
    embedded = [
        _place_of_source(source.provider(), source.source())
        for source in definition.sourceLayers()
        if source.provider()
    ]
    used = {source.reference() for source in definition.sourceLayers()} | {
        needed.layerId() for needed in layer.dependencies()
    }
    others = (project.mapLayer(name) for name in used if name)
    return [
        *filter(None, embedded),
        *(place for other in others if isinstance(other, QgsVectorLayer) for place in places_behind(other)),
    ]


def _place_of_source(provider: str, source: str) -> Place | None:
    parts = QgsProviderRegistry.instance().decodeUri(provider, source)
    return Place(absolute(parts["path"]), parts.get("layerName") or "") if parts.get("path") else None


def is_staged(run: Run, name: str, place: Place) -> bool:
    """False for what only QGIS can write: features appended to a layer, and a table of a SpatiaLite database."""
    given = run.parameters.get(name)
    is_appended = isinstance(given, QgsProcessingOutputLayerDefinition) and given.useRemapping()
    return not is_appended and not (place.layer and place.ending == ".sqlite")


def check_destinations(run: Run, inputs: Sequence[VectorPath] = ()) -> None:
    """Refuse a sink that would replace any part of an input, another sink, or a delivered file."""
    from ..fsar_qgis.formats.names import parse_name
    from ..fsar_qgis.formats.vector_staging import check_target
    from ..fsar_qgis.product.kinds import kind_of
    from ..fsar_qgis.raster.constituents import files_of

    names = [definition.name() for definition in run.algorithm.parameterDefinitions() if definition.type() == "sink"]
    outputs = {name: place for name in names if (place := Place.of_destination(run, name))}
    files = [file for raster in run.input_rasters for file in files_of(raster)] if outputs else []
    refuse_replacing(map(str, outputs.values()), map(str, inputs), files)
    for name, output in outputs.items():
        parsed = parse_name(output.path.name)
        if parsed and kind_of(parsed) and output.path.exists():
            raise OutputError(output.path, tr("This is a file of an F-SAR delivery. Choose another name."))
        if is_staged(run, name, output):
            check_target(output)


def check_slant_destination(run: Run) -> None:
    from ..fsar_qgis.formats.features import refuse_lonlat_format

    place = Place.of_destination(run, "OUTPUT")
    if place is None:
        return
    refuse_lonlat_format(place.path)
    if place.path.suffix.lower() in (".geojson", ".json"):
        message = tr("{path}: GeoJSON cannot keep the coordinate system of slant range. A GeoPackage can.")
        run.control.warning(message.format(path=place.path))


def check_written(destination: str, count: int) -> None:
    """Read a closed sink's last feature back, because QGIS does not notice a disk that fills up."""
    from osgeo import gdal

    from ..fsar_qgis.base.gdal_calls import gdal_calls, required

    place = _place_of_source("ogr", destination)
    if not count or place is None or place.path.suffix.lower() not in _READ_BACK:
        return
    with gdal_calls(partial(cannot_write, place.path)):
        dataset = required(gdal.OpenEx(str(place.path), gdal.OF_VECTOR))
        layer = required(dataset.GetLayerByName(place.layer) if place.layer else dataset.GetLayer(0))
        layer.SetNextByIndex(count - 1)
        if layer.GetNextFeature() is None:
            raise cannot_write(place.path, tr("features are missing"))
