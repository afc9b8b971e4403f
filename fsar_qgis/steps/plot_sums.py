"""Sums over the cells of each plot, reading only what the plots cover."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Callable

import numpy as np

from ..base.control import Control
from ..mapping.shapes import area_of, cut_to_box, geometry_calls
from ..mapping.vectors import TransformedGeometry
from ..raster.grid import BLOCK, Grid, Window
from ..raster.lazy import Raster
from ..raster.loop import in_parallel
from ..sar.polygons import covered_cells

_Piece = tuple[int, Window, list[np.ndarray]]  # a plot's number, the part of it in one block, and its rings


def plot_sums(
    plots: Sequence[TransformedGeometry], rasters: Sequence[Raster], summed: Callable[..., np.ndarray], control: Control
) -> tuple[np.ndarray, np.ndarray]:
    """Add up what `summed` makes of each raster's (bands, cells) in a plot, which it may get in several pieces.

    The plots are in rows and columns of the rasters' one grid. Also returned is the share of its plot that a cell is.
    """

    def of_block(pieces: list[_Piece]) -> list[tuple[int, np.ndarray]]:
        edges = np.array([window for _, window, _ in pieces])
        whole = Window(*edges[:, :2].min(axis=0).tolist(), *edges[:, 2:].max(axis=0).tolist())
        arrays, results = [raster.read(whole) for raster in rasters], []
        for _, window, rings in pieces:
            control.check()
            inside = covered_cells([ring - (window.top, window.left) for ring in rings], window.shape)
            values = (np.stack([band[window.slices(whole)][inside] for band in array]) for array in arrays)
            results.append((int(inside.sum()), summed(*values)))
        return results

    grid, nothing = rasters[0].grid, summed(*(np.empty((raster.count, 0), raster.dtype) for raster in rasters))
    sums = np.zeros((len(plots), *nothing.shape))
    cells = np.array([_beyond(plot, grid) for plot in plots])  # what lies beyond a cropped raster is not covered
    with in_parallel(of_block, _pieces(plots, grid), control) as blocks:
        for pieces, results in blocks:
            for (number, _, _), (count, values) in zip(pieces, results):
                cells[number] += count
                sums[number] += values
    return sums, np.array([plot.share for plot in plots]) / np.maximum(cells, 1)


def coverage(counts: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """The share of each plot that so many cells make up. It is rounded, so that a whole plot has exactly 1."""
    return np.minimum(counts * shares, 1).round(6)


def _pieces(plots: Sequence[TransformedGeometry], grid: Grid) -> list[list[_Piece]]:
    """By block, so that each is read at most once, and only as far as its plots reach."""
    blocks = defaultdict(list)
    for number, plot in enumerate(plots):
        rings = [path[:, :2] for part in plot.parts for path in part.paths]
        if rings:
            vertices = np.concatenate(rings)
            bounds = Window(*np.ceil([*vertices.min(axis=0), *vertices.max(axis=0)]).astype(int).tolist())
            for window in bounds.overlap(grid.window).blocks():
                if window.size:
                    blocks[window.top // BLOCK, window.left // BLOCK].append((number, window, rings))
    return [blocks[key] for key in sorted(blocks)]


def _beyond(plot: TransformedGeometry, grid: Grid) -> float:
    """The plot's area outside the grid, in cells."""
    with geometry_calls(""):
        kept = cut_to_box(plot.parts, (-0.5, -0.5, grid.rows - 0.5, grid.cols - 0.5))
    return area_of(plot.parts) - area_of(kept)


def moments(values: np.ndarray) -> np.ndarray:
    """Per band of (bands, cells), three sums over the finite values: of 1, of the values, and of their squares."""
    valid = np.isfinite(values)
    values = np.where(valid, values, 0).astype(float)
    return np.column_stack([valid.sum(axis=1), values.sum(axis=1), np.square(values).sum(axis=1)])
