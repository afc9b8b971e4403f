"""Reading KML and KMZ where GDAL would drop attributes.

Its driver LIBKML drops those that a KMZ declares in a schema. Builds without it read none of a KML, and open no KMZ.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path, PurePath
from typing import Any

from osgeo import gdal, ogr, osr

from ..base.errors import FormatError
from ..base.gdal_calls import required
from ..base.i18n import tr
from ..formats.xml_reader import MOST_BYTES, Element, parse_xml
from .geometry import memory_dataset
from .table import unused_name

_NUMBERS = {
    **dict.fromkeys(("int", "uint", "short", "ushort"), (ogr.OFTInteger64, int)),
    **dict.fromkeys(("float", "double"), (ogr.OFTReal, float)),
}
_MULTIPLES = {"POINT": ogr.wkbMultiPoint, "LINESTRING": ogr.wkbMultiLineString, "POLYGON": ogr.wkbMultiPolygon}


def needs_our_reader(location: str) -> bool:
    """Whether this is a KML or a KMZ that GDAL cannot read whole."""
    endings = (".kmz",) if gdal.GetDriverByName("LIBKML") else (".kml", ".kmz")
    return location.lower().endswith(endings)


def open_kml(location: str, path: Path) -> Any:
    """Return an OGR dataset in memory, with a layer for each folder. `location` is GDAL's name for `path`."""
    dataset, lonlat = memory_dataset(), osr.SpatialReference()
    lonlat.ImportFromEPSG(4326)
    lonlat.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    for file in _documents(location):
        root = parse_xml(_read(file, path), path)
        kinds = {
            each.attributes.get("name", ""): each.attributes.get("type", "")
            for each in root.walk()
            if each.tag == "SimpleField"
        }
        for folder in root.walk():
            if placemarks := folder.find_all("Placemark"):
                layer = dataset.CreateLayer(folder.text_at("name") or PurePath(location).stem, lonlat)
                _fill(layer, placemarks, kinds, path)
    return dataset


def _documents(location: str) -> list[str]:
    """GDAL's names for a KML, or for all that are in a KMZ."""
    archive = f"/vsizip/{{{location}}}"
    members = gdal.ReadDirRecursive(archive) if location.lower().endswith(".kmz") else None
    names = [name for name in members or () if name.lower().endswith(".kml") and "/._" not in f"/{name}"]
    return [f"{archive}/{name}" for name in names] or [location]


def _read(file: str, path: Path) -> bytes:
    handle = required(gdal.VSIFOpenExL(file, "rb", True))
    try:
        data = bytes(gdal.VSIFReadL(1, MOST_BYTES + 1, handle) or b"")
    finally:
        gdal.VSIFCloseL(handle)
    if len(data) > MOST_BYTES:
        message = tr("Holds more than {limit} MB of KML. Convert it to a GeoPackage.")
        raise FormatError(path, message.format(limit=MOST_BYTES >> 20))
    return data


def _fill(layer: Any, placemarks: list[Element], kinds: dict[str, str], path: Path) -> None:
    rows = list(map(_attributes, placemarks))
    names = dict.fromkeys(name for row in rows for name in row)
    columns = {name: _typed([row.get(name) or None for row in rows], kinds.get(name, "")) for name in names}
    for name, (kind, _) in columns.items():
        layer.CreateField(ogr.FieldDefn(name, kind))
    for number, placemark in enumerate(placemarks):
        feature = ogr.Feature(layer.GetLayerDefn())
        for index, (_, values) in enumerate(columns.values()):
            if values[number] is not None:
                feature.SetField(index, values[number])
        try:
            feature.SetGeometry(next(_geometries(placemark.children), None))
        except ValueError as error:
            message = tr("The coordinates of the placemark “{name}” are not longitudes and latitudes. Mend them.")
            raise FormatError(path, message.format(name=placemark.text_at("name"))) from error
        layer.CreateFeature(feature)


def _attributes(placemark: Element) -> dict[str, str]:
    """A placemark's texts, under the names that LIBKML gives them."""
    row = {"Name": placemark.text_at("name"), "description": placemark.text_at("description")}
    for name, path in {"timestamp": "TimeStamp/when", "begin": "TimeSpan/begin", "end": "TimeSpan/end"}.items():
        if text := placemark.text_at(path):
            row[name] = text
    for data in (*placemark.find_all("ExtendedData/SchemaData/SimpleData"), *placemark.find_all("ExtendedData/Data")):
        name = data.attributes.get("name", "")
        is_taken = name.lower() in map(str.lower, row)
        row[unused_name(name, row) if is_taken else name] = data.text_at("value") or data.text.strip()
    return row


def _typed(texts: list[str | None], kind: str) -> tuple[int, list[Any]]:
    """A column's OGR type and its values. It stays text unless each is the number that the KML's schema announces."""
    if kind in _NUMBERS:
        field_type, convert = _NUMBERS[kind]
        with suppress(ValueError):
            return field_type, [None if text is None else convert(text) for text in texts]
    return ogr.OFTString, texts


def _geometries(elements: Iterable[Element]) -> Iterator[Any]:
    """Yield an OGR geometry for each of these elements that is one."""
    for element in elements:
        if element.tag in ("Point", "LineString", "LinearRing", "Track"):
            yield _path(element, ogr.wkbPoint if element.tag == "Point" else ogr.wkbLineString)
        elif element.tag == "Polygon":
            rings = (*element.find_all("outerBoundaryIs/LinearRing"), *element.find_all("innerBoundaryIs/LinearRing"))
            polygon = _joined(ogr.wkbPolygon, [_path(ring, ogr.wkbLinearRing) for ring in rings])
            polygon.CloseRings()
            yield polygon
        elif element.tag in ("MultiGeometry", "MultiTrack"):
            parts = list(_geometries(element.children))
            kinds = {_MULTIPLES.get(part.GetGeometryName(), ogr.wkbGeometryCollection) for part in parts}
            yield _joined(kinds.pop() if len(kinds) == 1 else ogr.wkbGeometryCollection, parts)


def _joined(kind: int, parts: Iterable[Any]) -> Any:
    whole = ogr.Geometry(kind)
    for part in parts:
        whole.AddGeometry(part)
    return whole


def _path(element: Element, kind: int) -> Any:
    """The vertices of an element, as an OGR geometry. Google Earth tolerates spaces after commas."""
    text = ",".join(piece.strip() for piece in element.text_at("coordinates").split(","))
    vertices = [vertex.rstrip(",").split(",") for vertex in text.split()]
    geometry = ogr.Geometry(kind)
    for vertex in vertices or [coordinate.text.split() for coordinate in element.find_all("coord")]:
        lon, lat, *height = map(float, vertex)
        if len(height) > 1:
            raise ValueError(vertex)
        geometry.AddPoint(lon, lat, *height) if height else geometry.AddPoint_2D(lon, lat)
    return geometry
