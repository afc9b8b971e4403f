"""Reading a vector file whole, or saying what is left out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

from osgeo import gdal, ogr

from ..base.control import Control
from ..base.errors import FormatError
from ..base.files import PathLike, cannot_read
from ..base.gdal_calls import gdal_calls, required
from ..base.i18n import tr
from .columns import get_value, readable
from .geometry import MEMORY_DRIVERS
from .paths import VectorPath, companions
from .placemarks import needs_our_reader, open_kml
from .sequences import plain_features
from .spreadsheets import TEXT_TABLES, WORKBOOKS, column_values, read_spreadsheet
from .table import Features, unused_name

# QGIS opens these without their coordinates, or only the first of their layers.
PARTLY_READ_BY_QGIS = (*TEXT_TABLES, *WORKBOOKS, ".gpx", ".kml", ".kmz", ".zip")

_ZIPPED = (".shp", ".gpkg", ".geojson", ".kml", ".gpx", ".gml", ".tab", ".fgb")
_DATABASES = (".gpkg", ".gdb")
_GDB_CATALOGUE = "a00000001.gdbtable"
_GPX_VERTICES = ("route_points", "track_points")  # which repeat the routes and tracks


def as_features(given: Features | PathLike, control: Control | None = None) -> Features:
    """Read a vector file, one layer as in `site.gpkg|layername=plots`, or a spreadsheet. Or check `Features`."""
    if isinstance(given, Features):
        return plain_features(given)
    source, control = VectorPath.parse(given), control or Control()
    if source.ending in (*TEXT_TABLES, *WORKBOOKS) and not _has_geometry_column(source):
        return read_spreadsheet(source, control)
    with gdal_calls(partial(cannot_read, source.path)):
        location, name = _zip_member(source) if source.ending == ".zip" else (str(source.path), source.layer)
        dataset = _open(location, source.path)
        layers = _chosen_layers(dataset, name, source.path, control)
        parts = [_read_layer(layer, dataset.GetDriver().ShortName) for layer in layers]
        features = parts[0] if len(parts) == 1 else _concatenated(parts, _names(layers))
    if source.ending in TEXT_TABLES and not companions(source.path):  # without a .csvt file, OGR gives only text
        columns = {
            name: column_values(name, [text or "" for text in texts], ".", source.path, control)
            for name, texts in features.attributes.items()
        }
        features = replace(features, attributes=columns)
    return replace(features, source=str(source))


def layer_names(path: Path) -> list[str]:
    """List the names of a file's layers that have geometries."""
    with gdal_calls(partial(cannot_read, path), strict=False):
        dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
        return _names(_layers(dataset)) if dataset else []


def _open(location: str, path: Path) -> Any:
    if needs_our_reader(location):
        return open_kml(location, path)
    return required(gdal.OpenEx(location, gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR))


def _has_geometry_column(source: VectorPath) -> bool:
    """OGR finds a column of WKT in a CSV file, and the columns that a `.csvt` file marks."""
    try:
        return source.ending in (".csv", ".tsv") and bool(layer_names(source.path))
    except FormatError:
        return False


def _layers(dataset: Any) -> list[Any]:
    layers = map(dataset.GetLayer, range(dataset.GetLayerCount()))
    return [layer for layer in layers if layer.GetGeomType() != ogr.wkbNone]


def _names(layers: Sequence[Any]) -> list[str]:
    return [readable(layer.GetName()) for layer in layers]


def _not_one_layer(path: Path, names: Sequence[str], wanted: str) -> FormatError:
    if not names:
        return FormatError(path, tr("Holds no layer with geometries. Choose a file of points, lines or polygons."))
    if wanted:
        message = tr("Has no layer {name}. Choose one of {layers}.")
    else:
        message = tr("Holds the layers {layers}. Name one after the path, as in {example}.")
    return FormatError(
        path, message.format(name=wanted, layers=", ".join(names), example=f"{path.name}|layername={names[0]}")
    )


def _zip_member(source: VectorPath) -> tuple[str, str]:
    """GDAL's name for the one vector file in a zip, in whatever folder, and the layer that is wanted of it."""
    archive = f"/vsizip/{{{source.path}}}"
    members = [PurePosixPath(name) for name in sorted(gdal.ReadDirRecursive(archive) or ())]
    if PurePosixPath(_GDB_CATALOGUE) in members:  # GDAL knows a geodatabase without its folder by the ending .gdb.zip
        return f"/vsizip/{source.path}", source.layer
    databases = [file.parent for file in members if file.name == _GDB_CATALOGUE]
    members = databases + [
        file for file in members if file.suffix.lower() in _ZIPPED and not file.name.startswith("._")
    ]
    if not members:  # another format, or a zip that is damaged or missing
        return archive if gdal.ReadDir(archive) else str(source.path), source.layer
    wanted = source.layer.lower()
    named = [file for file in members if wanted in (str(file).lower(), file.stem.lower())]
    is_layer = len(members) == 1 and members[0].suffix.lower() in _DATABASES and wanted == members[0].stem.lower()
    if len(named) == 1 and not is_layer:
        return f"{archive}/{named[0]}", ""
    if len(members) == 1:
        return f"{archive}/{members[0]}", source.layer
    raise _not_one_layer(source.path, list(map(str, members)), source.layer)


def _chosen_layers(dataset: Any, name: str, path: Path, control: Control) -> list[Any]:
    """The named layer or the only one, all folders of a KML, or the first kind of thing that a GPX has."""
    layers, driver = _layers(dataset), dataset.GetDriver().ShortName
    if name:
        named = [layer for layer, own in zip(layers, _names(layers)) if own.lower() == name.lower()]
        if not named:
            raise _not_one_layer(path, _names(layers), name)
        return named
    if layers and driver in ("KML", "LIBKML", "GPX", *MEMORY_DRIVERS):
        layers = [layer for layer in layers if driver != "GPX" or layer.GetName() not in _GPX_VERTICES]
        layers = [layer for layer in layers if layer.GetFeatureCount()] or layers[:1]
        if driver == "GPX" and len(layers) > 1:
            control.warning(first_layer_warning(path, _names(layers)))
            return layers[:1]
        return layers
    if len(layers) != 1:
        raise _not_one_layer(path, _names(layers), "")
    return layers


def first_layer_warning(path: Path, names: Sequence[str]) -> str:
    """Word the warning that only the first of a file's layers is read."""
    message = tr("{path}: Only the layer {name} is read, not {others}. Name another after the path, as in {example}.")
    example = f"{path.name}|layername={names[1]}"
    return message.format(path=path, name=names[0], others=", ".join(names[1:]), example=example)


def _read_layer(layer: Any, driver: str) -> Features:
    fields, ids, geometries, rows = list(enumerate(layer.schema)), [], [], []
    layer.ResetReading()
    for feature in layer:
        geometry = feature.GetGeometryRef()
        geometries.append(None if geometry is None else bytes(geometry.ExportToIsoWkb(ogr.wkbNDR)))
        ids.append(feature.GetFID())
        rows.append([get_value(feature, index, definition) for index, definition in fields])
    names = [readable(definition.GetName()) for _, definition in fields]
    has_ids = layer.GetFIDColumn() or (driver == "GeoJSON" and ids != list(range(len(ids))))
    columns: dict[str, list[object]] = {}
    for index, name in enumerate(names):
        columns[unused_name(name, columns) if name in columns else name] = [row[index] for row in rows]
    reference = layer.GetSpatialRef()
    crs = reference.ExportToWkt(["FORMAT=WKT2_2018"]) if reference else ""
    return Features(crs, geometries, columns, ids=ids if has_ids else ())


def _concatenated(parts: Sequence[Features], folders: Sequence[str]) -> Features:
    """Join the folders of a KML into one table, with a column that tells each feature's folder."""
    names = list(dict.fromkeys(name for part in parts for name in part.attributes))
    columns = {
        name: [value for part in parts for value in part.attributes.get(name, [None] * len(part))] for name in names
    }
    columns[unused_name("folder", names)] = [folder for part, folder in zip(parts, folders) for _ in part.geometries]
    return Features(parts[0].crs, [geometry for part in parts for geometry in part.geometries], columns)
