"""Repairing and cutting geometries with OGR. Call these inside `geometry_calls`."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Any

import numpy as np
from osgeo import ogr

from ..base.errors import InputError
from ..base.gdal_calls import gdal_calls, required
from ..base.i18n import tr
from ..formats import wkb
from ..formats.features import Features
from ..formats.wkb import POINT, POLYGON, Part
from ..sar.polygons import polygon_area

Box = tuple[float, float, float, float]  # least x and y, greatest x and y


def geometry_calls(source: str) -> AbstractContextManager[None]:
    def unusable(reason: str) -> InputError:
        message = tr("A geometry cannot be used ({reason}). Repair it with Fix Geometries.")
        return InputError(source, message.format(reason=reason))

    return gdal_calls(unusable, strict=False)


def area_of(parts: Sequence[Part]) -> float:
    return sum(polygon_area(part.paths) for part in parts if part.kind == POLYGON)


def first_vertices(features: Features) -> np.ndarray:
    """(3, features that are not empty)."""
    vertices: list[Any] = []
    with geometry_calls(features.source):
        for geometry in filter(None, features.geometries):
            point = wkb.single_point(geometry)
            vertices += [point] if point else [part.paths[0][0] for part in linear_parts(geometry)[:1]]
    array = np.array(vertices).reshape(-1, 3)
    return array[np.isfinite(array[:, :2]).all(axis=1)].T


def to_ogr(parts: Sequence[Part]) -> Any:
    with_z = all(np.isfinite(path[:, 2]).all() for part in parts for path in part.paths)
    return required(ogr.CreateGeometryFromWkb(wkb.encode(parts, with_z=with_z, multi=False)))


def from_ogr(geometry: Any, kind: int | None = None) -> list[Part]:
    """With `kind`, without the lesser pieces that cutting and repairing leave behind."""
    parts = wkb.decode(required(geometry).ExportToIsoWkb(ogr.wkbNDR))
    return [part for part in parts if kind in (None, part.kind)]


def linear_parts(given: bytes) -> list[Part]:
    """Any WKB as points, lines and valid polygons."""
    geometry = required(ogr.CreateGeometryFromWkb(given))
    if geometry.HasCurveGeometry():
        geometry = geometry.GetLinearGeometry(1.0)
    elif ogr.GT_Flatten(geometry.GetGeometryType()) in (ogr.wkbTriangle, ogr.wkbTIN, ogr.wkbPolyhedralSurface):
        geometry = ogr.ForceToMultiPolygon(geometry)
    geometry.SetMeasured(False)
    geometry.CloseRings()
    return repaired(from_ogr(geometry))


def without_gaps(part: Part) -> list[Part]:
    """The part without its NaN vertices, if enough are left."""
    paths = [path[np.isfinite(path[:, :2]).all(axis=1)] for path in part.paths]
    if part.kind == POLYGON:
        paths = [
            path if not len(path) or (path[0, :2] == path[-1, :2]).all() else np.vstack([path, path[:1]])
            for path in paths
        ]
    least = 4 if part.kind == POLYGON else part.kind
    return [Part(part.kind, [path for path in paths if len(path) >= least])] if len(paths[0]) >= least else []


def repaired(parts: Sequence[Part]) -> list[Part]:
    """Polygons made valid, each alone and then together, so that an overlap stays inside."""
    parts = [whole for part in parts for whole in without_gaps(part)]
    polygons = [part for part in parts if part.kind == POLYGON]
    if not polygons or to_ogr(polygons).IsValid():
        return parts
    polygons = [piece for part in polygons for piece in from_ogr(to_ogr([part]).MakeValid(), POLYGON)]
    if len(polygons) > 1:
        polygons = from_ogr(to_ogr(polygons).UnionCascaded(), POLYGON)
    return [part for part in parts if part.kind != POLYGON] + polygons


def cut(part: Part, region: Any) -> list[Part]:
    return [piece for valid in repaired([part]) for piece in from_ogr(to_ogr([valid]).Intersection(region), part.kind)]


def cut_to_box(parts: Sequence[Part], box: Box) -> list[Part]:
    west, south, east, north = box
    result = []
    for part in parts:
        low, high = part.paths[0][:, :2].min(axis=0), part.paths[0][:, :2].max(axis=0)
        if low[0] >= west and low[1] >= south and high[0] <= east and high[1] <= north:
            result.append(part)
        elif part.kind != POINT and low[0] < east and low[1] < north and high[0] > west and high[1] > south:
            corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
            result += cut(part, to_ogr([Part(POLYGON, [np.array([(*corner, np.nan) for corner in corners])])]))
    return result
