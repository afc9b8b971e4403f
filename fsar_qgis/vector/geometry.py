"""Measuring, densifying, repairing and clipping geometries. What uses OGR is called inside `geometry_calls`."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Any, Callable

import numpy as np
from osgeo import gdal, ogr

from ..base.crs import is_on_earth
from ..base.errors import InputError
from ..base.gdal_calls import gdal_calls, required
from ..base.i18n import tr
from . import wkb
from .table import Features
from .wkb import POINT, POLYGON, Part

MEMORY_DRIVERS = "MEM", "Memory"  # for vectors, the second is the name before GDAL 3.11

Box = tuple[float, float, float, float]  # least x and y, greatest x and y


def geometry_calls(source: str) -> AbstractContextManager[None]:
    """Return the context for calls of OGR on the geometries of `source`, in which a failure is an `InputError`."""

    def unusable(reason: str) -> InputError:
        message = tr("A geometry cannot be used ({reason}). Repair it with Fix Geometries.")
        return InputError(source, message.format(reason=reason))

    return gdal_calls(unusable, strict=False)


def require_crs(features: Features) -> None:
    """Raise unless the features have a coordinate system on the Earth."""
    if not is_on_earth(features.crs):
        message = tr("Has no coordinate system on the Earth. Assign it in QGIS, or put a .prj file beside a table.")
        raise InputError(features.source, message)


def first_vertices(features: Features) -> np.ndarray:
    """Return x, y and z of the first vertex of each feature that is not empty, as (3, features)."""
    vertices: list[Sequence[float]] = []
    with geometry_calls(features.source):
        for geometry in filter(None, features.geometries):
            point = wkb.single_point(geometry)
            vertices += [point] if point else [part.paths[0][0] for part in linear_parts(geometry)[:1]]
    array = np.array(vertices).reshape(-1, 3)
    return array[np.isfinite(array[:, :2]).all(axis=1)].T


def area_of(parts: Sequence[Part]) -> float:
    """Return the area of the polygons among the parts, without their holes."""
    polygons = (part.paths for part in parts if part.kind == POLYGON)
    return sum(_ring_area(outer) - sum(map(_ring_area, holes)) for outer, *holes in polygons)


def _ring_area(ring: np.ndarray) -> float:
    """Apply the shoelace formula, about the first vertex so that large coordinates lose no digits."""
    x, y = (ring[:, :2] - ring[0, :2]).T
    return abs(float(np.sum(x[:-1] * y[1:] - x[1:] * y[:-1]))) / 2


def densified(part: Part, spacing: float) -> Part:
    """Return the part with vertices at most `spacing` apart in x and y. Z is interpolated too."""
    return part if part.kind == POINT else Part(part.kind, [_densified_path(path, spacing) for path in part.paths])


def _densified_path(path: np.ndarray, spacing: float) -> np.ndarray:
    steps = np.diff(path, axis=0)
    segments = np.maximum(np.ceil(np.hypot(steps[:, 0], steps[:, 1]) / spacing), 1).astype(int)
    edge = np.repeat(np.arange(len(steps)), segments)
    fraction = (np.arange(len(edge)) - np.repeat(np.cumsum(segments) - segments, segments)) / segments[edge]
    return np.concatenate([path[edge] + fraction[:, None] * steps[edge], path[-1:]])


def map_vertices(parts: Sequence[Part], function: Callable[[np.ndarray], np.ndarray]) -> list[Part]:
    """Return the parts with a function applied to their vertices, which it gets in one array of (vertices, 3)."""
    paths = [path for part in parts for path in part.paths]
    if not paths:
        return []
    pieces = iter(np.split(function(np.concatenate(paths)), np.cumsum([len(path) for path in paths])[:-1]))
    return [Part(part.kind, [next(pieces) for _ in part.paths]) for part in parts]


def _to_ogr(parts: Sequence[Part]) -> Any:
    with_z = all(np.isfinite(path[:, 2]).all() for part in parts for path in part.paths)
    return required(ogr.CreateGeometryFromWkb(wkb.encode(parts, with_z=with_z, multi=False)))


def _from_ogr(geometry: Any, kind: int | None = None) -> list[Part]:
    """Return the parts of an OGR geometry. `kind` drops the points and lines that clipping and repairing leave."""
    parts = wkb.decode(required(geometry).ExportToIsoWkb(ogr.wkbNDR))
    return [part for part in parts if kind in (None, part.kind)]


def linear_parts(given: bytes) -> list[Part]:
    """Convert any WKB to points, straight lines and valid polygons."""
    geometry = required(ogr.CreateGeometryFromWkb(given))
    if geometry.HasCurveGeometry():
        geometry = geometry.GetLinearGeometry(1.0)
    elif ogr.GT_Flatten(geometry.GetGeometryType()) in (ogr.wkbTriangle, ogr.wkbTIN, ogr.wkbPolyhedralSurface):
        geometry = ogr.ForceToMultiPolygon(geometry)
    geometry.SetMeasured(False)
    geometry.CloseRings()
    return make_valid(_from_ogr(geometry))


def without_nan_vertices(part: Part) -> list[Part]:
    """Return the part without its NaN vertices, or nothing if too few are left."""
    paths = [path[np.isfinite(path[:, :2]).all(axis=1)] for path in part.paths]
    if part.kind == POLYGON:
        paths = [
            path if not len(path) or (path[0, :2] == path[-1, :2]).all() else np.vstack([path, path[:1]])
            for path in paths
        ]
    least = 4 if part.kind == POLYGON else part.kind
    return [Part(part.kind, [path for path in paths if len(path) >= least])] if len(paths[0]) >= least else []


def make_valid(parts: Sequence[Part]) -> list[Part]:
    """Repair the polygons among the parts, each alone and then as a union, so that an overlap stays inside."""
    parts = [whole for part in parts for whole in without_nan_vertices(part)]
    polygons = [part for part in parts if part.kind == POLYGON]
    if not polygons or _to_ogr(polygons).IsValid():
        return parts
    polygons = [piece for part in polygons for piece in _from_ogr(_to_ogr([part]).MakeValid(), POLYGON)]
    if len(polygons) > 1:
        polygons = _from_ogr(_to_ogr(polygons).UnionCascaded(), POLYGON)
    return [part for part in parts if part.kind != POLYGON] + polygons


def clip(part: Part, region: Any) -> list[Part]:
    """Return the pieces of a part that lie inside an OGR polygon."""
    pieces = []
    for valid in make_valid([part]):
        pieces += _from_ogr(_to_ogr([valid]).Intersection(region), part.kind)
    return pieces


def clip_to_box(parts: Sequence[Part], box: Box) -> list[Part]:
    """Return the pieces of the parts that lie inside a box. A part that lies wholly inside stays as it is."""
    west, south, east, north = box
    pieces = []
    for part in parts:
        low, high = part.paths[0][:, :2].min(axis=0), part.paths[0][:, :2].max(axis=0)
        if low[0] >= west and low[1] >= south and high[0] <= east and high[1] <= north:
            pieces.append(part)
        elif part.kind != POINT and low[0] < east and low[1] < north and high[0] > west and high[1] > south:
            corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
            ring = np.array([(x, y, np.nan) for x, y in corners])
            pieces += clip(part, _to_ogr([Part(POLYGON, [ring])]))
    return pieces


def memory_dataset() -> Any:
    """Create an empty vector dataset in memory."""
    driver = next(each for each in map(gdal.GetDriverByName, MEMORY_DRIVERS) if each.GetMetadataItem("DCAP_VECTOR"))
    return driver.Create("", 0, 0, 0, gdal.GDT_Unknown)


def polygons_of(geometry: Any) -> list[Any]:
    """List the non-empty polygons of an OGR geometry."""
    if ogr.GT_Flatten(geometry.GetGeometryType()) == ogr.wkbPolygon:
        return [] if geometry.IsEmpty() else [geometry.Clone()]
    return [polygon for part in geometry for polygon in polygons_of(part)]


def multipolygon(polygons: list[Any]) -> Any:
    """Collect OGR polygons in a multipolygon."""
    result = ogr.Geometry(ogr.wkbMultiPolygon)
    for polygon in polygons:
        result.AddGeometry(polygon)
    return result
