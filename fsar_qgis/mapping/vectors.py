"""Transforming geometries between map and slant range: densified to follow the relief, and clipped to the swath."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Callable, NamedTuple

import numpy as np

from ..base.arrays import Indices
from ..base.control import Control
from ..base.crs import Transform, is_geographic
from ..base.gdal_calls import required
from ..raster.grid import SLANT_PLANE, Grid, Pair, Window
from ..raster.lazy import Raster
from ..raster.outline import valid_area
from ..raster.reprojection import Locate, jacobian, world_to_index
from ..vector import wkb
from ..vector.geometry import (
    Box,
    area_of,
    clip,
    clip_to_box,
    densified,
    geometry_calls,
    linear_parts,
    make_valid,
    map_vertices,
    without_nan_vertices,
)
from ..vector.table import Features
from ..vector.wkb import POINT, Part
from .lookup import HeightsOfVertices, SceneMapping

_SPACING = 0.5  # of a cell of the lookup table
_BATCH_VERTICES = 200_000
_INSET = 0.01  # of a cell, so that rounding never puts a clipped vertex outside


class TransformedGeometry(NamedTuple):
    """What is left of a feature's geometry after a transform."""

    parts: list[Part]
    area_fraction: float  # of the polygons' area that the mapping covers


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
    def valid_region(self) -> Any:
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
    """Return the transform from the map to slant range.

    `heights` makes ellipsoidal heights of Z, rows and columns. Without it, the product's own apply.
    """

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
    """Return the transform from slant range to the map, at the product's own heights."""
    to_map = mapping.to_map

    def project(az: np.ndarray, rg: np.ndarray, _z: np.ndarray) -> Pair:
        return mapping.grid.to_world(*to_map(az, rg))

    return GeometryTransform(
        mapping.slc, project, lambda az, rg: np.isfinite(np.add(*to_map(az, rg))), None, control, source
    )


def _bounds_and_spacing(grid: Grid, crs: str) -> tuple[list[Box], float]:
    """Return boxes in `crs` that hold the grid, and the spacing of vertices there that follows its cells."""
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


class _Transformer:
    """Applies a transform to geometries in the coordinate system `crs`."""

    def __init__(self, crs: str, transform: GeometryTransform) -> None:
        self._transform = transform
        self._to_index: Locate = world_to_index(crs, transform.grid)
        self._boxes, self._spacing = _bounds_and_spacing(transform.grid, crs)

    def _to_cells(self, vertices: np.ndarray) -> np.ndarray:
        rows, cols = self._to_index(vertices[:, 0], vertices[:, 1])
        return np.column_stack([cols, rows, vertices[:, 2]])

    def _projected(self, vertices: np.ndarray) -> np.ndarray:
        x, y = self._transform.project(vertices[:, 1], vertices[:, 0], vertices[:, 2])
        return np.column_stack([x, y, np.full(len(x), np.nan)])

    def points(self, vertices: np.ndarray) -> np.ndarray:
        """Transform (points, 3) to (points, 2), with NaN for those outside."""
        result = self._projected(self._to_cells(vertices))[:, :2]
        if bounds := self._transform.bounds:
            result[~((result >= bounds[:2]) & (result <= bounds[2:])).all(axis=1)] = np.nan
        return result

    def clipped_and_densified(self, geometry: bytes) -> TransformedGeometry:
        """Keep what lies near the grid, and densify it. A country's outline at this spacing would fill the memory.

        Edges are straight in the input's own coordinate system.
        """
        whole = linear_parts(geometry)
        near = [part for box in self._boxes for part in clip_to_box(whole, box)]
        dense = [densified(part, self._spacing) for part in near]
        return TransformedGeometry(dense, area_of(near) / (area_of(whole) or 1))

    def transformed(self, batch: list[TransformedGeometry]) -> Iterator[TransformedGeometry]:
        """Transform a batch of densified geometries, and clip those that leave the lookup tables."""
        indexed = map_vertices([part for item in batch for part in item.parts], self._to_cells)
        pairs = iter(zip(indexed, map_vertices(indexed, self._projected)))
        for item in batch:
            self._transform.control.check()
            parts, whole_area, kept_area = [], 0.0, 0.0
            for _ in item.parts:
                cells, projected = next(pairs)
                inside, results = [cells], [projected]
                if cells.kind != POINT and any(np.isnan(path[:, :2]).any() for path in projected.paths):
                    inside = [densified(piece, _SPACING) for piece in clip(cells, self._transform.valid_region)]
                    results = map_vertices(inside, self._projected)
                whole_area += area_of(without_nan_vertices(cells))
                kept_area += area_of(inside)
                parts += results
            parts = make_valid(parts)
            if self._transform.bounds:
                parts = clip_to_box(parts, self._transform.bounds)
            yield TransformedGeometry(parts, item.area_fraction * kept_area / (whole_area or 1))


def transform_features(features: Features, transform: GeometryTransform) -> list[TransformedGeometry]:
    """Transform each feature's geometry to parts. One that is empty or lies wholly outside has none."""
    transformer, control = _Transformer(features.crs, transform), transform.control
    results: list[TransformedGeometry] = []
    while len(results) < len(features):
        batch: list[TransformedGeometry] = []
        vertices = 0
        with geometry_calls(transform.source):
            while vertices < _BATCH_VERTICES and len(results) + len(batch) < len(features):
                control.check()
                geometry = features.geometries[len(results) + len(batch)]
                batch.append(transformer.clipped_and_densified(geometry) if geometry else TransformedGeometry([], 0.0))
                vertices += 10 + sum(len(path) for part in batch[-1].parts for path in part.paths)
            results += transformer.transformed(batch)
        control.progress(len(results) / len(features))
    return results


def transform_geometries(features: Features, transform: GeometryTransform) -> list[bytes | None]:
    """Transform each feature's geometry to WKB, or to None if it is empty or lies wholly outside.

    A point stays a point. The rest becomes multipart, since clipping may split it.
    """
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
    for number, geometry, transformed in zip(
        others, given, transform_features(Features(features.crs, given), transform)
    ):
        if geometry and transformed.parts:
            results[number] = wkb.encode(transformed.parts, multi=not wkb.is_point(geometry))
    return results
