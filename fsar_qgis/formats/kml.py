"""KML: writing footprints, and reading where a geocoded quicklook belongs."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..base.errors import FormatError
from ..base.i18n import tr
from .markup import Markup, document, element
from .xml_reader import Element, read_xml

Ring = Sequence[Sequence[float]]


class Placemark(NamedTuple):
    """A named footprint in a KML document, with its attributes."""

    name: str
    polygons: Sequence[Sequence[Ring]]  # each an outer ring of lon, lat and height, then its holes
    attributes: Mapping[str, object]


class Overlay(NamedTuple):
    """A picture's file name, and the lon/lat of its upper left, upper right and lower left corner."""

    picture: str
    corners: tuple[tuple[float, float], ...]


def _polygon(rings: Sequence[Ring]) -> Markup:
    def boundary(tag: str, ring: Ring) -> Markup:
        coordinates = " ".join(f"{lon:.9f},{lat:.9f},{height:.3f}" for lon, lat, height in ring)
        return element(tag, element("LinearRing", element("coordinates", coordinates)))

    return element(
        "Polygon",
        element("tessellate", 1),
        element("altitudeMode", "clampToGround"),
        boundary("outerBoundaryIs", rings[0]),
        *(boundary("innerBoundaryIs", ring) for ring in rings[1:]),
    )


def _description(attributes: Mapping[str, object]) -> str:
    """The attributes again, as a table in HTML. Without its driver LIBKML, GDAL reads nothing else of them."""
    rows = (element("tr", element("td", key), element("td", value)) for key, value in attributes.items())
    return "".join(element("table", *rows))  # as plain text, so that it is escaped once more


def _placemark(placemark: Placemark) -> Markup:
    polygons = [_polygon(rings) for rings in placemark.polygons]
    known = {key: value for key, value in placemark.attributes.items() if value is not None}
    data = (element("SimpleData", value, name=key) for key, value in known.items())
    return element(
        "Placemark",
        element("name", placemark.name),
        element("description", _description(known)),
        element("styleUrl", "#footprint"),
        element("ExtendedData", element("SchemaData", *data, schemaUrl="#footprints")),
        polygons[0] if len(polygons) == 1 else element("MultiGeometry", *polygons),
    )


def footprints_kml(fields: Mapping[str, type], placemarks: Iterable[Placemark]) -> str:
    """Return a KML document of styled polygons. `fields` has the type of each attribute."""
    columns = (
        element("SimpleField", name=key, type="double" if kind is float else "string") for key, kind in fields.items()
    )
    style = element(
        "Style",
        element("LineStyle", element("color", "ff00d7ff"), element("width", 2)),
        element("PolyStyle", element("color", "3000d7ff")),
        id="footprint",
    )
    schema = element("Schema", *columns, name="footprints", id="footprints")
    content = element("Document", element("name", "footprints"), style, schema, *map(_placemark, placemarks))
    return document(element("kml", content, xmlns="http://www.opengis.net/kml/2.2"))


def _box_corners(box: Element) -> list[tuple[float, float]]:
    west, east, south, north = (float(box.text_at(side)) for side in ("west", "east", "south", "north"))
    east += 360 if east < west else 0
    angle = math.radians(float(box.text_at("rotation") or 0))
    lon, lat = (west + east) / 2, (south + north) / 2
    squeeze = math.cos(math.radians(lat))  # the box turns on the ground, not in degrees
    offsets = [((x - lon) * squeeze, y - lat) for x, y in ((west, north), (east, north), (west, south))]
    sin, cos = math.sin(angle), math.cos(angle)
    return [(lon + (x * cos - y * sin) / squeeze, lat + x * sin + y * cos) for x, y in offsets]


def _quad_corners(quad: Element) -> list[tuple[float, float]]:
    points = [point.split(",") for point in quad.text_at("coordinates").split()]
    lower_left, _, upper_right, upper_left = ((float(lon), float(lat)) for lon, lat, *_ in points)
    return [upper_left, upper_right, lower_left]


def read_overlay(path: Path) -> Overlay:
    """Read a KML's first ground overlay. Its link is cut to the file's name, so it never leads out of the folder."""
    overlay = next((each for each in read_xml(path).walk() if each.tag == "GroundOverlay"), Element("", {}))
    box, quad = overlay.find("LatLonBox"), overlay.find("LatLonQuad")
    try:
        corners = _quad_corners(quad) if quad is not None else _box_corners(box) if box is not None else []
    except ValueError:
        corners = []
    if len(set(corners)) < 3 or not all(abs(lon) <= 540 and abs(lat) <= 90 for lon, lat in corners):
        raise FormatError(path, tr("Does not say where its picture belongs. Copy the file again."))
    return Overlay(overlay.text_at("Icon/href").replace("\\", "/").rpartition("/")[2], tuple(corners))
