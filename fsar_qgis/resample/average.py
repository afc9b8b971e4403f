"""The mean of a raster over each cell of another grid.

A cell is divided into sub-cells of a few source cells. Their centres are located in the source, and bilinear samples
are spread evenly between those centres. All of this is anchored to the cell, so its value depends neither on the extent
nor on the window that is read.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ..base.control import Control
from ..raster import memory
from ..raster.cache import cached
from ..raster.grid import BLOCK, Grid, Looks, Window
from ..raster.lazy import Raster
from ..raster.loop import in_z_order
from .cell_map import CellMap
from .kernels import is_inside
from .multilook import multilooked
from .sampling import sample

LEAST_VISIBLE = 0.1  # of a cell. Among crowns half is shadow, and the lit rest is all that there is to measure
_SUB_CELL = 3  # source cells along its side, at most
_TILE = 128  # sub-cells along each side of what is sampled at once
_MOST_POINTS = 13
_MOST_RIPPLE = 0.12  # by which a point target's power may depend on its place among the samples


def averaged(source: Raster, grid: Grid, cell_map: CellMap, control: Control, least_valid: float = 0.5) -> Raster:
    """Return the mean of floats over each cell of `grid`, without what `cell_map` hides.

    A cell needs the share `least_valid` to be valid, and a tenth to be both valid and visible.
    """
    down, across = (max(math.ceil((side - 0.01) / _SUB_CELL), 1) for side in cell_map.sides)
    divisions = down, across
    sub_cells = _SubCells(cached(source, memory.IMAGE_CACHE), cell_map, divisions)
    fine = replace(source, grid=grid.refined(divisions), read=sub_cells.read, block_width=BLOCK)
    if cell_map.hidden is None:
        means = multilooked(fine, divisions, control, least_valid=least_valid)
    else:
        with_coverage = replace(fine, count=source.count + 1)
        means = multilooked(with_coverage, divisions, control, least_valid=LEAST_VISIBLE).mapped(
            lambda values: np.where(values[-1] < least_valid - 1e-6, np.nan, values[:-1])
        )
    means = replace(means, grid=grid)
    return _near_source(means, source.grid, cell_map) if divisions != (1, 1) else means


def _near_source(means: Raster, source: Grid, cell_map: CellMap) -> Raster:
    """Skip the cells far from the source in a grid that is much larger, as each can hold millions of sub-cells."""
    if means.grid.window.size * cell_map.area <= 4 * source.window.size:
        return means
    return replace(means, read=partial(_read_near_source, means, source, cell_map))


def _read_near_source(means: Raster, source: Grid, cell_map: CellMap, window: Window) -> np.ndarray:
    """Read the part of a window whose cells lie in or beside the source. The rest is invalid."""
    result, ringed = means.empty(window.shape), window.widened(1)
    rows, cols = cell_map.locate(*ringed.lattice())
    inside = is_inside(rows, source.rows, "nearest") & is_inside(cols, source.cols, "nearest")
    if inside.any() and cell_map.area <= 10 * source.window.size:
        cells = ringed.around(inside).widened(1).overlap(window)
        result[(..., *cells.slices(window))] = means.read(cells)
    return result


def even_points(jacobian: np.ndarray) -> np.ndarray:
    """Return the fewest places in a cell whose bilinear kernels cover the source evenly: (points, 2), from its centre.

    They form a slanted lattice, which needs about half as many as rows and columns would. A lattice's ripple is the
    kernel's spectrum at its harmonics.
    """
    harmonics = np.mgrid[-6:7, -6:7].reshape(2, -1).T
    harmonics = harmonics[harmonics.any(axis=1)]
    ripples = np.square(np.sinc(harmonics @ np.linalg.pinv(jacobian))).prod(axis=1)
    for count in range(3, _MOST_POINTS + 1):
        slants = (slant for slant in range(1, count) if math.gcd(slant, count) == 1)
        # Rounded, so that noise in the Jacobian cannot choose between lattices that mirror each other.
        ripple, slant = min((round(ripples[harmonics @ (1, s) % count == 0].sum(), 4), s) for s in slants)
        if ripple <= _MOST_RIPPLE:
            break
    steps = np.arange(count)
    return (np.column_stack([steps, (steps * slant + (slant - 1) // 2) % count]) + 0.5) / count - 0.5


class _SubCells:
    """Averages a source over the sub-cells, of which each cell has `divisions`."""

    def __init__(self, source: Raster, cell_map: CellMap, divisions: Looks) -> None:
        self._source, self._cell_map, self._divisions = source, cell_map, divisions
        self._jacobian = (cell_map.jacobian / divisions).astype(np.float32)
        self._points = even_points(self._jacobian).astype(np.float32)

    def read(self, window: Window) -> np.ndarray:
        """Return each band's means. With a mask, a last band is 1 where they were valid before it, and else 0."""
        ringed, hidden = window.widened(1), self._cell_map.hidden
        centres = np.array(np.broadcast_arrays(*self._cell_map.locate(*ringed.divided_lattice(self._divisions))))
        means = self._source.empty(window.shape)
        for tile in in_z_order(window.blocks(_TILE, _TILE), _TILE):
            cells = tile.around(~np.isnan(centres[0][tile.slices(ringed)]))
            if cells.size:
                means[(..., *cells.slices(window))] = self._means(centres[(..., *cells.widened(1).slices(ringed))])
        if hidden is None:
            return means
        is_valid = ~np.isnan(means).all(axis=0)
        if is_valid.any():
            rows, cols = centres[:, 1:-1, 1:-1]
            np.copyto(means, np.nan, where=hidden(*window.divided_lattice(self._divisions), (rows, cols)))
        return np.concatenate([means, is_valid[None]], dtype=means.dtype)

    def _means(self, ringed: np.ndarray) -> np.ndarray:
        """Average the samples in each sub-cell, of which half must be valid, given the centres and a ring of them."""
        samples = sample(self._source, *self._places(ringed))
        with np.errstate(invalid="ignore", over="ignore"):
            sums = samples.sum(axis=1)
            if np.isnan(sums).any():
                counts = len(self._points) - np.isnan(samples).sum(axis=1, dtype=np.float32)
                return np.nansum(samples, axis=1) / np.where(2 * counts >= len(self._points), counts, np.nan)
        return sums / np.float32(len(self._points))

    def _places(self, ringed: np.ndarray) -> np.ndarray:
        """Return (2, points, rows, columns): each point lies between its own centre and the nearest two others."""
        downwards, rightwards = np.diff(ringed[:, :, 1:-1], axis=1), np.diff(ringed[:, 1:-1], axis=2)
        for steps, usual in zip((downwards, rightwards), self._jacobian.T):
            np.copyto(steps, usual[:, None, None], where=np.isnan(steps))  # beside the swath's edge or a void
        # Copies of these views are much quicker to compute with, and each serves several points.
        views = ringed[:, 1:-1, 1:-1], downwards[:, :-1], downwards[:, 1:], rightwards[..., :-1], rightwards[..., 1:]
        centres, from_above, to_below, from_left, to_right = map(np.ascontiguousarray, views)
        places = np.empty((2, len(self._points), *centres.shape[1:]), ringed.dtype)
        for place, (down, across) in zip(places.swapaxes(0, 1), self._points):
            np.multiply(to_below if down > 0 else from_above, down, out=place)
            place += (to_right if across > 0 else from_left) * across
            place += centres
        return places
