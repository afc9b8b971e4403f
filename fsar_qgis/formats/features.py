"""Vector data without QGIS: WKB with a table of attributes, read and written through OGR."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr, osr

from ..base.crs import is_on_earth
from ..base.errors import FormatError, OutputError
from ..base.files import PathLike, absolute, cannot_read, cannot_write
from ..base.gdal_calls import gdal_calls, required
from ..base.i18n import tr
from .text import decode_text

_DRIVERS = {".gpkg": "GPKG", ".geojson": "GeoJSON", ".json": "GeoJSON", ".shp": "ESRI Shapefile", ".kml": "KML"}


@dataclass(frozen=True)
class Features:
    """Geometries as WKB (None where there is none) in a CRS (WKT or `EPSG:n`, east first), and columns of values."""

    crs: str
    geometries: Sequence[bytes | None]
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    source: str = ""  # the file or layer to name in an error

    def __len__(self) -> int:
        return len(self.geometries)


def selected(features: Features, keep: Sequence[bool]) -> Features:
    def kept(values: Sequence[Any]) -> list[Any]:
        return [value for value, wanted in zip(values, keep) if wanted]

    columns = {name: kept(values) for name, values in features.attributes.items()}
    return Features(features.crs, kept(features.geometries), columns, features.source)


def _readable(value: Any) -> Any:
    """GDAL passes text on that is not UTF-8, as old shapefiles have it."""
    return decode_text(value.encode("utf-8", "surrogateescape")) if isinstance(value, str) else value


def as_features(given: Features | PathLike) -> Features:
    """A path stands for the only layer of a vector file."""
    if isinstance(given, Features):
        return given
    path = absolute(given)
    with gdal_calls(partial(cannot_read, path)):
        dataset = required(gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR))
        layers = [dataset.GetLayer(index) for index in range(dataset.GetLayerCount())]
        layers = [layer for layer in layers if layer.GetGeomType() != ogr.wkbNone]
        if len(layers) != 1:
            raise FormatError(path, tr("Must hold exactly one vector layer. Save the layer to a file of its own."))
        [layer] = layers
        names = [_readable(definition.GetName()) for definition in layer.schema]
        geometries, rows = [], []
        for feature in layer:
            geometry = feature.GetGeometryRef()
            geometries.append(None if geometry is None else bytes(geometry.ExportToIsoWkb(ogr.wkbNDR)))
            rows.append([_readable(feature.GetField(index)) for index in range(len(names))])
        reference = layer.GetSpatialRef()
        crs = reference.ExportToWkt(["FORMAT=WKT2_2018"]) if reference else ""
    return Features(crs, geometries, {name: [row[i] for row in rows] for i, name in enumerate(names)}, str(path))


def _driver(path: Path) -> Any:
    if path.suffix.lower() in _DRIVERS:
        return gdal.GetDriverByName(_DRIVERS[path.suffix.lower()])
    for driver in map(gdal.GetDriver, range(gdal.GetDriverCount())):
        abilities = driver.GetMetadata()
        extensions = abilities.get("DMD_EXTENSIONS", "").split()
        if "DCAP_VECTOR" in abilities and "DCAP_CREATE" in abilities and path.suffix[1:].lower() in extensions:
            return driver
    raise OutputError(path, tr("No vector format has this ending. End the name with .gpkg, for example."))


def _field_type(values: Sequence[Any]) -> int:
    types = {type(value) for value in values if value is not None}
    if types and types <= {int, bool}:
        return ogr.OFTInteger64
    return ogr.OFTReal if all(issubclass(kind, (int, float)) for kind in types) else ogr.OFTString


def _fill(dataset: Any, name: str, features: Features) -> None:
    reference = osr.SpatialReference()
    reference.SetFromUserInput(features.crs)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    geometries = [None if wkb is None else ogr.CreateGeometryFromWkb(wkb) for wkb in features.geometries]
    kinds = {geometry.GetGeometryType() for geometry in geometries if geometry is not None}
    options = ["GEOMETRY=AS_WKT"] if dataset.GetDriver().ShortName == "CSV" else []
    layer = required(dataset.CreateLayer(name, reference, kinds.pop() if len(kinds) == 1 else ogr.wkbUnknown, options))
    for column, values in features.attributes.items():
        is_reserved = column.lower() in ("fid", "geom")  # by a GeoPackage
        layer.CreateField(ogr.FieldDefn(f"source_{column}" if is_reserved else column, _field_type(values)))
    first = layer.GetLayerDefn().GetFieldCount() - len(features.attributes)
    layer.StartTransaction()
    for geometry, *values in zip(geometries, *features.attributes.values()):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(geometry)
        for index, value in enumerate(values, first):
            if value is not None:
                feature.SetField(index, value if isinstance(value, (int, float)) else str(value))
        layer.CreateFeature(feature)
    layer.CommitTransaction()


def refuse_lonlat_format(path: Path) -> None:
    """Some formats would convert slant range to longitude and latitude, or label it so."""
    if path.suffix.lower() in (".kml", ".kmz", ".gpx", ".geojsonl", ".geojsons", ".mbtiles"):
        message = tr("This format holds only longitude and latitude, not slant range. End the name with .gpkg.")
        raise OutputError(path, message)


def write_features(features: Features, path: Path) -> None:
    """The files are made in a hidden folder beside `path` and then moved, because some formats have several."""
    if not is_on_earth(features.crs):
        refuse_lonlat_format(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(".part", f".{path.name[:100]}.", path.parent) as folder:
            with gdal_calls(partial(cannot_write, path)):
                dataset = required(_driver(path).Create(str(Path(folder, path.name)), 0, 0, 0, gdal.GDT_Unknown))
                try:
                    _fill(dataset, path.stem, features)
                finally:
                    dataset = None
            for made in sorted(Path(folder).iterdir(), key=lambda file: file.name == path.name):
                made.replace(path.with_name(made.name))
    except OSError as error:
        raise cannot_write(path, error) from error
