"""Carrying geometries through a mapping: densified to follow the relief, and cut where the mapping ends."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Callable, NamedTuple

import numpy as np

from ..base.arrays import Indices
from ..base.control import Control
from ..base.crs import Transform, is_geographic, is_on_earth
from ..base.errors import InputError
from ..base.gdal_calls import required
from ..base.i18n import tr
from ..formats import wkb
from ..formats.features import Features
from ..formats.wkb import POINT, Part
from ..raster.grid import SLANT_PLANE, Grid, Pair, Window
from ..raster.lazy import Raster
from ..raster.outline import valid_area
from ..raster.reprojection import Locate, jacobian, world_to_index
from ..sar.polygons import densified
from .lookup import HeightsOfVertices, SceneMapping
from .shapes import Box, area_of, cut, cut_to_box, geometry_calls, linear_parts, repaired, without_gaps

_SPACING = 0.5  # of a cell of the lookup table
_BATCH_VERTICES = 200_000
_INSET = 0.01  # of a cell, so that rounding never puts a cut vertex outside


class TransformedGeometry(NamedTuple):
    parts: list[Part]
    share: float  # of the polygons' area that the mapping covers


@dataclass(frozen=True)
class GeometryTransform:
    """One direction of a mapping, from the cells of `grid` to coordinates."""

    grid: Grid
    project: Callable[[np.ndarray, np.ndarray, np.ndarray], Pair]  # rows, columns and Z to x and y
    is_valid: Callable[[Indices, Indices], np.ndarray]  # of a lattice
    bounds: Box | None
    control: Control
    source: str

    @cached_property
    def region(self) -> Any:
        """Where interpolation works: the squares between four valid cells, as x = column and y = row."""

        def squares(window: Window) -> np.ndarray:
            valid = self.is_valid(*Window(window.top, window.left, window.bottom + 1, window.right + 1).lattice())
            return (valid[:-1, :-1] & valid[1:, :-1] & valid[:-1, 1:] & valid[1:, 1:])[None]

        raster = Raster(Path(self.source), Grid(self.grid.rows - 1, self.grid.cols - 1), 1, np.dtype(bool), squares)
        area = valid_area(raster, self.control.part(0, 0), corner=0.0)
        return required(area.Buffer(-_INSET, 1))


def map_to_slant(
    mapping: SceneMapping, heights: HeightsOfVertices | None, source: str, control: Control
) -> GeometryTransform:
    """`heights` makes ellipsoidal heights of Z, rows and columns. Without it, the product's own apply."""

    def to_slant(rows: Indices, cols: Indices, z: np.ndarray) -> Pair:
        return mapping.to_slant(rows, cols, heights(z, rows, cols) if heights else None)

    def is_valid(rows: Indices, cols: Indices) -> np.ndarray:
        az, rg = to_slant(rows, cols, np.zeros(np.broadcast(rows, cols).shape))
        return np.isfinite(az + rg)

    # The product's own tables end at the SLC's edge by themselves, but other heights can carry a point beyond it.
    slc = mapping.slc if heights else mapping.scene.grid
    bounds = (0.0, -float(slc.rows), float(slc.cols), 0.0) if slc else None
    return GeometryTransform(
        mapping.grid, lambda *point: SLANT_PLANE.to_world(*to_slant(*point)), is_valid, bounds, control, source
    )


def slant_to_map(mapping: SceneMapping, source: str, control: Control) -> GeometryTransform:
    to_map = mapping.to_map

    def project(az: np.ndarray, rg: np.ndarray, _z: np.ndarray) -> Pair:
        return mapping.grid.to_world(*to_map(az, rg))

    return GeometryTransform(
        mapping.slc, project, lambda az, rg: np.isfinite(np.add(*to_map(az, rg))), None, control, source
    )


def require_crs(features: Features) -> None:
    if not is_on_earth(features.crs):
        message = tr("Has no coordinate system on the Earth. Assign it in QGIS, or put a .prj file beside a table.")
        raise InputError(features.source, message)


def _reach(grid: Grid, crs: str) -> tuple[list[Box], float]:
    """Boxes in `crs` that hold the grid, and the vertex spacing there."""
    to_crs = Transform(grid.crs, crs) if grid.is_map else lambda x, y: (x, y)
    is_lonlat = grid.is_map and is_geographic(crs)

    def located(rows: Indices, cols: Indices) -> Pair:
        x, y = np.broadcast_arrays(*to_crs(*grid.to_world(rows, cols)))
        return (x - 360 * np.rint((x - x.flat[0]) / 360) if is_lonlat else x), y

    rows, cols = np.meshgrid(np.linspace(-2, grid.rows + 1, 9), np.linspace(-2, grid.cols + 1, 9))
    x, y = located(rows, cols)
    if not np.isfinite(x + y).all():
        return [], 1.0
    spacing = _SPACING * float(np.linalg.svd(jacobian(located, rows, cols), compute_uv=False).min())
    turns = (0, -360, 360) if is_lonlat else (0,)
    return [(x.min() + turn, y.min(), x.max() + turn, y.max()) for turn in turns], spacing


def moved(parts: Sequence[Part], function: Callable[[np.ndarray], np.ndarray]) -> list[Part]:
    """Apply a function to all vertices in one call."""
    paths = [path for part in parts for path in part.paths]
    if not paths:
        return []
    pieces = iter(np.split(function(np.concatenate(paths)), np.cumsum([len(path) for path in paths])[:-1]))
    return [Part(part.kind, [next(pieces) for _ in part.paths]) for part in parts]


def _dense(parts: Sequence[Part], spacing: float) -> list[Part]:
    return [
        part if part.kind == POINT else Part(part.kind, [densified(p, spacing) for p in part.paths]) for part in parts
    ]


class _Transformer:
    def __init__(self, crs: str, transform: GeometryTransform) -> None:
        self._transform = transform
        self._to_index: Locate = world_to_index(crs, transform.grid)
        self._boxes, self._spacing = _reach(transform.grid, crs)

    def _indexed(self, vertices: np.ndarray) -> np.ndarray:
        rows, cols = self._to_index(vertices[:, 0], vertices[:, 1])
        return np.column_stack([cols, rows, vertices[:, 2]])

    def _projected(self, vertices: np.ndarray) -> np.ndarray:
        x, y = self._transform.project(vertices[:, 1], vertices[:, 0], vertices[:, 2])
        return np.column_stack([x, y, np.full(len(x), np.nan)])

    def points(self, vertices: np.ndarray) -> np.ndarray:
        """x and y of each, NaN outside."""
        result = self._projected(self._indexed(vertices))[:, :2]
        if bounds := self._transform.bounds:
            result[~((result >= bounds[:2]) & (result <= bounds[2:])).all(axis=1)] = np.nan
        return result

    def prepared(self, geometry: bytes) -> TransformedGeometry:
        """What lies near the grid, densified. A country's outline at this spacing would fill the memory."""
        whole = linear_parts(geometry)
        near = [part for box in self._boxes for part in cut_to_box(whole, box)]
        return TransformedGeometry(_dense(near, self._spacing), area_of(near) / (area_of(whole) or 1))

    def finished(self, batch: list[TransformedGeometry]) -> Iterator[TransformedGeometry]:
        indexed = moved([part for item in batch for part in item.parts], self._indexed)
        pairs = iter(zip(indexed, moved(indexed, self._projected)))
        for item in batch:
            self._transform.control.check()
            parts, before, after = [], 0.0, 0.0
            for _ in item.parts:
                cells, projected = next(pairs)
                inside, results = [cells], [projected]
                if cells.kind != POINT and any(np.isnan(path[:, :2]).any() for path in projected.paths):
                    inside = _dense(cut(cells, self._transform.region), _SPACING)
                    results = moved(inside, self._projected)
                before, after = before + area_of(without_gaps(cells)), after + area_of(inside)
                parts += results
            parts = repaired(parts)
            if self._transform.bounds:
                parts = cut_to_box(parts, self._transform.bounds)
            yield TransformedGeometry(parts, item.share * after / (before or 1))


def transform_features(features: Features, transform: GeometryTransform) -> list[TransformedGeometry]:
    """Each feature's parts on the other side; none for a feature that is empty or wholly outside."""
    transformer, control = _Transformer(features.crs, transform), transform.control
    results: list[TransformedGeometry] = []
    while len(results) < len(features):
        batch: list[TransformedGeometry] = []
        vertices = 0
        with geometry_calls(transform.source):
            while vertices < _BATCH_VERTICES and len(results) + len(batch) < len(features):
                control.check()
                geometry = features.geometries[len(results) + len(batch)]
                batch.append(transformer.prepared(geometry) if geometry else TransformedGeometry([], 0.0))
                vertices += 10 + sum(len(path) for part in batch[-1].parts for path in part.paths)
            results += transformer.finished(batch)
        control.progress(len(results) / len(features))
    return results


def transform_geometries(features: Features, transform: GeometryTransform) -> list[bytes | None]:
    """As WKB. A point stays a point; the rest becomes multipart, since cutting may split it."""
    points = [wkb.single_point(geometry) if geometry else None for geometry in features.geometries]
    results: list[bytes | None] = [None] * len(points)
    single = [number for number, point in enumerate(points) if point]
    transformer = _Transformer(features.crs, transform)
    for start in range(0, len(single), _BATCH_VERTICES):
        transform.control.check()
        numbers = single[start : start + _BATCH_VERTICES]
        for number, (x, y) in zip(numbers, transformer.points(np.array([points[n] for n in numbers])).tolist()):
            results[number] = wkb.point(x, y) if x == x and y == y else None
    others = [number for number, point in enumerate(points) if not point]
    given = [features.geometries[number] for number in others]
    for number, geometry, carried in zip(others, given, transform_features(Features(features.crs, given), transform)):
        if geometry and carried.parts:
            results[number] = wkb.encode(carried.parts, multi=not wkb.is_point(geometry))
    return results
