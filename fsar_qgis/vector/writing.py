"""Writing features in any of OGR's formats, with their values as they are."""

from __future__ import annotations

import math
import re
from datetime import date, datetime, time
from functools import partial
from pathlib import Path
from traceback import clear_frames
from typing import Any, Callable, TypeVar

from osgeo import gdal, ogr, osr

from ..base.control import Control
from ..base.crs import is_on_earth
from ..base.errors import InputError, OutputError
from ..base.files import PathLike, cannot_write
from ..base.gdal_calls import gdal_calls, required
from ..base.i18n import tr
from .columns import OGR_TYPES, as_text, set_value, typed
from .geopackage import check_status
from .paths import VectorPath, refuse_replacing
from .staging import staged_vector
from .table import Features, are_keys, unused_name

SPREADSHEETS = (".csv", ".xlsx", ".ods")

_DRIVERS = {".gpkg": "GPKG", ".geojson": "GeoJSON", ".json": "GeoJSON", ".shp": "ESRI Shapefile", ".kml": "KML"}
_LAYER_OPTIONS = {".shp": ["ENCODING=UTF-8"], ".csv": ["WRITE_BOM=YES"]}  # without the mark, Excel assumes a code page
_TYPES_KEPT = {
    ".gpkg": (bool, bytes, date, datetime),
    ".shp": (date,),
    ".geojson": (bool, date, datetime, time),
    ".json": (bool, date, datetime, time),
    ".fgb": (bool, bytes, datetime),
    ".sqlite": (bool, bytes, date, datetime, time),
    ".xlsx": (date, datetime),
    ".ods": (date, datetime),
}
_FORMULAS = {
    ".csv": re.compile(r"(?![-+]?[\d.,]*(?:\d[eE][-+]?\d+)?\Z)\s*[-+=@]"),
    ".ods": re.compile("of:="),  # OGR's way to ask for one
}
_LONGEST_TEXT = {".shp": 254, ".xlsx": 32767}
_MOST_DIGITS = 15  # that a spreadsheet keeps of a number

_Columns = dict[str, tuple[type, list[Any]]]  # each column's type, and its values of that type
_Value = TypeVar("_Value")
_Warn = Callable[[str], object]


def refuse_lonlat_format(path: Path) -> None:
    """Raise if the file's format would convert slant range to longitude and latitude, or label it so."""
    if path.suffix.lower() in (".kml", ".kmz", ".gpx", ".geojsonl", ".geojsons", ".mbtiles"):
        message = tr("This format holds only longitude and latitude, not slant range. End the name with .gpkg.")
        raise OutputError(path, message)


def write_features(features: Features, path: PathLike, control: Control | None = None) -> None:
    """Write a whole file, or one layer as in `site.gpkg|layername=plots`. A failure leaves all as it was."""
    target, warning = VectorPath.parse(path), (control or Control()).warning
    if not is_on_earth(features.crs):
        refuse_lonlat_format(target.path)
    refuse_replacing([path], [features.source] if features.source else [])

    def warn(message: str) -> None:
        warning(f"{target.path}: {message}")

    with staged_vector(target) as location, gdal_calls(partial(cannot_write, target.path)):
        geometries = [None if wkb is None else ogr.CreateGeometryFromWkb(wkb) for wkb in features.geometries]
        columns = _columns(features, geometries, target.ending, warn)
        dataset = required(_driver(target.path).Create(location, 0, 0, 0, gdal.GDT_Unknown))
        try:
            _write_layer(dataset, target, features.crs, geometries, columns, warn)
        except BaseException as error:
            clear_frames(error.__traceback__)  # they would keep the dataset open until after its file is gone
            raise
        finally:
            dataset = None


def _driver(path: Path) -> Any:
    if path.suffix.lower() in _DRIVERS:
        return gdal.GetDriverByName(_DRIVERS[path.suffix.lower()])
    for driver in map(gdal.GetDriver, range(gdal.GetDriverCount())):
        abilities = driver.GetMetadata()
        extensions = abilities.get("DMD_EXTENSIONS", "").split()
        if "DCAP_VECTOR" in abilities and "DCAP_CREATE" in abilities and path.suffix[1:].lower() in extensions:
            return driver
    raise OutputError(path, tr("No vector format has this ending. End the name with .gpkg, for example."))


def _columns(features: Features, geometries: list[Any], ending: str, warn: _Warn) -> _Columns:
    """The columns under names and in types that the format has, after a spreadsheet's `WKT` and the ids as `fid`."""
    columns: _Columns = {}
    if ending in SPREADSHEETS:
        columns["WKT"] = str, [None if geometry is None else geometry.ExportToIsoWkt() for geometry in geometries]
    for given in (features.ids, features.attributes.get("fid", ()) if ending == ".gpkg" else ()):
        keys = typed(given)[1]
        if keys and len(keys) == len(features) and are_keys(keys):
            columns.setdefault("fid", (int, keys))
    for name, given in features.attributes.items():
        kind, values = typed(given)
        if len(values) != len(features):
            message = tr("The column {name} has {count} values for {total} features. Give one for each.")
            raise InputError(features.source, message.format(name=name, count=len(values), total=len(features)))
        if kind is bool and kind not in _TYPES_KEPT.get(ending, ()):
            kind = int
        elif not _format_keeps(kind, values, ending):
            kind, values = str, [None if value is None else as_text(value) for value in values]
        own = as_text(name)
        if own.lower() in ("fid", "geom") or (own.lower() == "wkt" and ending in SPREADSHEETS):
            own = unused_name(f"source_{own}", features.attributes)
        columns[unused_name(own, columns)] = kind, values
    return _without_formulas(_within_length(columns, ending, warn), ending, warn)


def _format_keeps(kind: type, values: list[Any], ending: str) -> bool:
    """Tell whether a format keeps a column unchanged. If not, it must be written as text."""
    if ending in SPREADSHEETS and kind is int:
        return all(abs(value or 0) < 10**_MOST_DIGITS for value in values)
    if ending in SPREADSHEETS and kind is datetime and any(value and value.tzinfo for value in values):
        return False
    if ending in (".xlsx", ".ods", ".geojson", ".json") and kind is float:
        return not any(value and math.isinf(value) for value in values)
    return kind in (int, float, str, *_TYPES_KEPT.get(ending, ()))


def _within_length(columns: _Columns, ending: str, warn: _Warn) -> _Columns:
    limit = _LONGEST_TEXT.get(ending)
    for name, (kind, values) in columns.items():
        if limit and kind is str and any(text and len(text.encode()) > limit for text in values):
            message = tr("Text in the column {name} is cut to {limit} bytes. A GeoPackage keeps it whole.")
            warn(message.format(name=name, limit=limit))
            columns[name] = str, [text and text.encode()[:limit].decode("utf-8", "ignore") for text in values]
    return columns


def _without_formulas(columns: _Columns, ending: str, warn: _Warn) -> _Columns:
    formula, changed = _FORMULAS.get(ending), []

    def guarded(value: _Value) -> _Value | str:
        if formula and isinstance(value, str) and formula.match(value):
            changed.append(value)
            return "'" + value
        return value

    columns = {guarded(name): (kind, list(map(guarded, values))) for name, (kind, values) in columns.items()}
    if changed:
        message = tr(
            "Text that a spreadsheet would run as a formula, such as {text}, now begins with an apostrophe. "
            "An .xlsx file or a GeoPackage keeps it as it is."
        )
        warn(message.format(text=changed[0][:40]))
    return columns


def _create_layer(dataset: Any, target: VectorPath, crs: str, geometries: list[Any]) -> Any:
    options = _LAYER_OPTIONS.get(target.ending, [])
    if target.ending in SPREADSHEETS:
        sheet = re.sub(r"[][:*?/\\']", "_", target.path.stem)[:31]  # or else Excel refuses the file
        return required(dataset.CreateLayer(sheet, None, ogr.wkbNone, options))
    reference = osr.SpatialReference() if crs else None
    if reference is not None:
        reference.SetFromUserInput(crs)
        reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    present = [geometry for geometry in geometries if geometry is not None]
    if target.ending == ".shp" and len({geometry.GetDimension() for geometry in present}) > 1:
        message = tr("A shapefile cannot mix points, lines and polygons. End the name with .gpkg.")
        raise OutputError(target.path, message)
    kinds = {geometry.GetGeometryType() for geometry in present}
    kind = kinds.pop() if len(kinds) == 1 else ogr.wkbUnknown
    return required(dataset.CreateLayer("layer" if target.layer else target.path.stem, reference, kind, options))


def _write_layer(
    dataset: Any, target: VectorPath, crs: str, geometries: list[Any], columns: _Columns, warn: _Warn
) -> None:
    layer = _create_layer(dataset, target, crs, geometries)
    definition, keys, fields, renamed = layer.GetLayerDefn(), [], [], []
    for name, (kind, values) in columns.items():
        if name == "fid" and target.ending in (".gpkg", ".geojson", ".json"):
            keys = values
            continue
        field = ogr.FieldDefn(name, OGR_TYPES[kind])
        if kind is bool:
            field.SetSubType(ogr.OFSTBoolean)
        if target.ending == ".shp":  # OGR would cut in the middle of a character
            field.SetName(name.encode()[:10].decode("utf-8", "ignore"))
        try:
            check_status(layer.CreateField(field))
        except RuntimeError as error:
            message = tr("This format cannot hold the column {name}. End the name with .gpkg.")
            raise OutputError(target.path, message.format(name=name)) from error
        index = definition.GetFieldCount() - 1
        fields.append((index, values))
        if (written := definition.GetFieldDefn(index).GetName()) != name:
            renamed.append(f"{name} → {as_text(written)}")
    if renamed:
        warn(tr("This format renames columns: {names}. A GeoPackage keeps them.").format(names=", ".join(renamed)))
    layer.StartTransaction()
    for row, geometry in enumerate(geometries):
        feature = ogr.Feature(definition)
        if target.ending not in SPREADSHEETS:
            feature.SetGeometry(geometry)
        if keys:
            feature.SetFID(keys[row])
        for index, values in fields:
            set_value(feature, index, values[row])
        check_status(layer.CreateFeature(feature))
    layer.CommitTransaction()
