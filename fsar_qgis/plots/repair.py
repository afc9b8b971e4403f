"""Plots from outlines as people have them: with corners out of order, loops, or what a repair has left over."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from osgeo import ogr

from ..base.control import Control
from ..base.errors import InputError
from ..base.gdal_calls import required
from ..base.i18n import tr
from ..vector.geometry import area_of, geometry_calls, linear_parts, make_valid, polygons_of
from ..vector.table import Features
from ..vector.wkb import POINT, POLYGON, Part, is_point

_MOST_NAMED = 10
_SAME_AREA = 1e-3


def plot_parts(features: Features, has_radius: bool, control: Control) -> list[list[Part]]:
    """Return the points and the valid polygons of each feature, and name those that had to be mended."""
    shapes, crossed = [], []
    with geometry_calls(features.source):
        for index, geometry in enumerate(features.geometries):
            control.check()
            parts = linear_parts(geometry) if geometry else []
            if geometry and (whole := _uncrossed(geometry, parts)):
                parts = whole
                crossed.append(index)
            shapes.append(parts)
    if crossed:
        message = tr(
            "{path}: The outlines of these plots cross themselves: {names}. Corners out of order were sorted, and "
            "otherwise all that an outline runs around is measured. Check them."
        )
        control.warning(message.format(path=features.source or "`input`", names=named(features, crossed)))
    kept = [_without_leftovers(parts, has_radius) for parts in shapes]
    _report_dropped(features, shapes, kept, control)
    return kept


def warn_of_crossed_outlines(features: Features, control: Control) -> None:
    """Name the features whose outline crosses itself, of which a transformation keeps only the repaired parts."""
    shapes = [(n, geometry) for n, geometry in enumerate(features.geometries) if geometry and not is_point(geometry)]
    with geometry_calls(features.source):
        crossed = [n for n, geometry in shapes if _uncrossed(geometry, [])]
    if crossed:
        message = tr(
            "{path}: The outlines of these features cross themselves: {names}. They are cut where they cross, which "
            "can lose a part of their area. Mend them."
        )
        control.warning(message.format(path=features.source or "`input`", names=named(features, crossed)))


def named(features: Features, indices: Sequence[int]) -> str:
    """List features by their number from 1, with the text of the column `name` or else of the first text column."""
    columns = sorted(features.attributes.items(), key=lambda column: column[0].lower() != "name")
    names = []
    for index in indices[:_MOST_NAMED]:
        values = [list(column)[index] for _, column in columns]
        texts = [value for value in values if isinstance(value, str) and any(map(str.isalpha, value))]
        names.append(f"{index + 1} ({texts[0][:40]})" if texts else str(index + 1))
    return ", ".join(names) + (f", … ({len(indices)})" if len(indices) > _MOST_NAMED else "")


def _without_leftovers(parts: list[Part], has_radius: bool) -> list[Part]:
    """Drop lines, and beside a polygon the points that no radius makes circles of."""
    keeps_points = has_radius or all(part.kind != POLYGON for part in parts)
    return [part for part in parts if part.kind == POLYGON or (part.kind == POINT and keeps_points)]


def _report_dropped(features: Features, given: list[list[Part]], kept: list[list[Part]], control: Control) -> None:
    path, changed = features.source or "`input`", [n for n, parts in enumerate(given) if len(parts) > len(kept[n])]
    if lines := [index for index in changed if not kept[index]]:
        message = tr("Holds lines, but plots must be polygons or points. Buffer these first: {names}.")
        error = InputError(path, message.format(names=named(features, lines)))
        if not any(kept):
            raise error
        control.warning(str(error))
    if trimmed := [index for index in changed if kept[index]]:
        message = tr("{path}: Lines and points that are left over beside these plots are ignored: {names}.")
        control.info(message.format(path=path, names=named(features, trimmed)))


def _uncrossed(given: bytes, repaired: list[Part]) -> list[Part] | None:
    """Return the whole plot if an outline crosses itself, unless it is only by a sliver. Otherwise None."""
    polygons = polygons_of(required(ogr.CreateGeometryFromWkb(given)).GetLinearGeometry(1.0))
    for polygon in polygons:
        polygon.CloseRings()
    if all(polygon.IsValid() for polygon in polygons):
        return None
    parts, stated_area = [part for part in repaired if part.kind != POLYGON], 0.0
    for polygon in polygons:
        areas = [_enclosed(np.array(ring.GetPoints())[:, :2]) for ring in polygon if ring.GetPointCount()]
        for hole in areas[1:]:
            areas[0] = areas[0].Difference(hole)
        parts += [part for part in linear_parts(bytes(areas[0].ExportToIsoWkb())) if part.kind == POLYGON]
        stated_area += polygon.GetArea()  # in which a loop counts twice, or against the rest
    is_same = math.isclose(area_of(parts), stated_area, rel_tol=_SAME_AREA)
    return None if is_same or not area_of(parts) else make_valid(parts)


def _enclosed(ring: np.ndarray) -> Any:
    """Return the area that a ring means: that of its corners where all are convex, or else all that it runs around."""
    ring = ring[np.isfinite(ring).all(axis=1)]
    line, result = ogr.Geometry(ogr.wkbLineString), ogr.Geometry(ogr.wkbMultiPolygon)
    for x, y in [*ring.tolist(), *ring[:1].tolist()]:
        line.AddPoint_2D(x, y)
    hull = line.ConvexHull() if len(ring) > 3 else None
    if hull is None or not hull.GetArea():
        return result
    if hull.GetGeometryRef(0).GetPointCount() - 1 == len(np.unique(ring, axis=0)):
        return hull
    for face in polygons_of(required(ogr.ForceToMultiLineString(line.Union(line)).Polygonize())):
        if _turns_around(ring, face.PointOnSurface().GetPoint_2D()):
            result = result.Union(face)
    return result


def _turns_around(ring: np.ndarray, point: tuple[float, float]) -> int:
    x, y = (ring - point).T
    angles = np.unwrap(np.arctan2(y, x))
    return round(float(angles[-1] - angles[0]) / (2 * np.pi))
