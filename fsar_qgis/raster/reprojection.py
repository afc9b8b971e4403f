"""Indices of one grid as indices of another, without a coordinate transform for every cell."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np

from ..base.arrays import Coordinates, Indices
from ..base.crs import LONLAT, Transform, is_geographic
from ..sar.frames import centred_to_local, geodetic_to_centred
from .grid import Grid, Pair

Locate = Callable[[Indices, Indices], Pair]
Field = Callable[[Indices, Indices], Sequence[np.ndarray]]

CELL_TOLERANCE = 1e-3  # of the smaller cell of the two grids

_NODES = np.linspace(-1, 1, 7)
_U, _V = (nodes.ravel() for nodes in np.meshgrid(_NODES, _NODES, indexing="ij"))
_TERMS = np.column_stack([np.ones_like(_U), _U, _U * _U, _V, _U * _V, _V * _V])
_FIT = np.linalg.pinv(_TERMS)
_FEW = 1000


def approximated(field: Field, tolerance: Callable[[np.ndarray, float], float]) -> Field:
    """Return a function that replaces a smooth `field` by a quadratic, wherever that fits a 7 × 7 mesh closely.

    `tolerance` takes the fitted coefficients and the mesh's half width.
    """

    def evaluate(rows: Indices, cols: Indices) -> Sequence[np.ndarray]:
        rows, cols = np.asarray(rows), np.asarray(cols)
        if np.broadcast(rows, cols).size <= _FEW:
            return field(rows, cols)
        low, high = (np.array([end.reduce(v, axis=None) for v in (rows, cols)], float) for end in (np.fmin, np.fmax))
        centre, half = (low + high) / 2, np.maximum((high - low) / 2, 1)
        exact = np.column_stack(field(centre[0] + _U * half[0], centre[1] + _V * half[1]))
        coefficients = np.einsum("tn,nf->tf", _FIT, exact - exact[0])
        error = np.abs(np.einsum("nt,tf->nf", _TERMS, coefficients) - (exact - exact[0])).max()
        if not error <= tolerance(coefficients, float(half.max())):
            return field(rows, cols)
        u, v = (rows.astype(float) - centre[0]) / half[0], (cols.astype(float) - centre[1]) / half[1]
        return [
            (first + a + u * (b + c * u)) + v * (d + e * u + f * v)
            for first, (a, b, c, d, e, f) in zip(exact[0], coefficients.T)
        ]

    return evaluate


def world_to_index(crs: str, grid: Grid) -> Locate:
    """Return the exact function from coordinates in `crs` to the rows and columns of `grid`."""
    if not grid.is_map:
        return grid.to_index
    transform = Transform(crs, grid.crs)
    middle = float(grid.to_world(grid.rows / 2, grid.cols / 2)[0]) if is_geographic(grid.crs) else None

    def to_index(x: Coordinates, y: Coordinates) -> Pair:
        x, y = transform(x, y)
        if middle is not None:  # longitudes may run from 0 to 360, or across the antimeridian
            x = x - 360 * np.rint((x - middle) / 360)
        return grid.to_index(x, y)

    return to_index


def reprojection(source: Grid, target: Grid) -> Locate:
    """Return the function from the rows and columns of one grid to those of another.

    Both lie on the map, or both in slant range. Within one CRS, a lattice stays a lattice.
    """
    if source.affine == target.affine and source.crs == target.crs:
        return lambda rows, cols: (np.asarray(rows), np.asarray(cols))
    to_index = world_to_index(source.crs, target)

    def exact(rows: Indices, cols: Indices) -> Pair:
        return to_index(*source.to_world(rows, cols))

    if not source.is_map or Transform(source.crs, target.crs).is_identity:
        return exact

    def tolerance(coefficients: np.ndarray, half_width: float) -> float:
        return CELL_TOLERANCE * min(1.0, float(np.abs(coefficients[[1, 3]]).max()) / half_width)

    fitted = approximated(exact, tolerance)

    def approximate(rows: Indices, cols: Indices) -> Pair:
        new_rows, new_cols = fitted(rows, cols)
        return new_rows, new_cols

    return approximate


def jacobian(locate: Locate, rows: Indices, cols: Indices) -> np.ndarray:
    """The median 2 × 2 of (target row, target column) by (row, column) around these indices. NaN without any."""
    rows, cols = (np.ravel(indices) for indices in np.broadcast_arrays(rows, cols))
    located = np.array(locate(np.stack([rows, rows + 0.25, rows]), np.stack([cols, cols, cols + 0.25])), float)
    jacobians = (located[:, 1:] - located[:, :1]) * 4
    jacobians = jacobians[..., np.isfinite(jacobians).all(axis=(0, 1))]
    return np.median(jacobians, axis=-1) if jacobians.size else np.full((2, 2), np.nan)


def metres_per_cell(grid: Grid, row: float, col: float) -> np.ndarray:
    """Return the 2 × 2 of east and north in metres by row and column, at a place in a map grid."""
    rows, cols = row + np.array([0, 1, 0]), col + np.array([0, 0, 1])
    lon, lat = Transform(grid.crs, LONLAT)(*grid.to_world(rows, cols))
    return centred_to_local(geodetic_to_centred(lon, lat, 0 * lon), np.array([lon[0], lat[0], 0.0]))[:2, 1:]


def cell_size(grid: Grid, row: float, col: float) -> np.ndarray:
    """Return the metres from a cell of a map grid to the next row and to the next column."""
    return np.hypot(*metres_per_cell(grid, row, col)).round(6)  # so that it is alike however the grid is cropped
