"""Sums over the cells of each plot, reading only what the plots cover. Every measurement of plots ends here."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import Callable, NamedTuple, Optional

import numpy as np

from ..base.control import Control
from ..mapping.vectors import TransformedGeometry
from ..raster.grid import BLOCK, Grid, Window
from ..raster.lazy import Raster
from ..raster.loop import in_parallel
from ..vector.geometry import area_of, clip_to_box, geometry_calls


class Weights(NamedTuple):
    """How each cell counts in a plot that lies on a surface."""

    share: np.ndarray  # how much of the cell belongs to the plot
    weight: np.ndarray  # in the mean: that share, or the plot's lit area in the cell over that of level ground
    gain: np.ndarray  # what its power is multiplied with first
    echo: np.ndarray  # in proportion to the power that it would add if the plot were an even scatterer


# From the values (bands, cells), the incidence (1, cells) and any weights, to the valid cells and sums over those.
Summation = Callable[[np.ndarray, Optional[np.ndarray], Optional[Weights]], tuple[np.ndarray, np.ndarray]]


class PieceSums(NamedTuple):
    """What a part of a plot adds to `PlotSums`."""

    values: np.ndarray
    incidence: np.ndarray
    echoes: np.ndarray
    valid_cells: float
    cells: float


class PlotSums(NamedTuple):
    """What was added up in each plot. The first axis of every array is that of the plots."""

    values: np.ndarray  # the sums of the `Summation`
    incidence: np.ndarray  # the `moments` of the valid cells' incidence
    echoes: np.ndarray  # the sum of the valid cells' `Weights.echo`, and of its square
    valid_cells: np.ndarray
    cells: np.ndarray  # valid or not
    fraction: np.ndarray  # how much of its plot those cells are

    @classmethod
    def of_nothing(cls, count: int, raster: Raster, incidence: Raster | None, summation: Summation) -> PlotSums:
        """Return the sums of so many plots, before any cell is added."""
        no_angles = np.empty((1, 0), incidence.dtype) if incidence else None
        empty = sum_cells(summation, np.empty((raster.count, 0), raster.dtype), no_angles)
        values, angles, echoes, valid_cells, cells = (np.zeros((count, *np.shape(sums))) for sums in empty)
        return cls(values, angles, echoes, valid_cells, cells, np.ones(count))

    def add(self, plot: int, piece: PieceSums) -> None:
        """Add the sums of a piece to those of its plot, in place."""
        for totals, sums in zip(self, piece):
            totals[plot] += sums

    def covering(self, fraction: np.ndarray) -> PlotSums:
        """Return the same sums, with how much of each plot their cells are."""
        return self._replace(fraction=fraction)

    def incidence_deg(self) -> np.ndarray:
        """Return the mean incidence of each plot's valid cells, or NaN where it is unknown."""
        count, total, _ = self.incidence.T
        return np.degrees(total / np.where(count, count, np.nan))

    def coverage(self, pixels: np.ndarray) -> np.ndarray:
        """Return the fraction of each plot that so many cells make up, rounded so that a whole plot has exactly 1."""
        return np.minimum(pixels * (self.fraction / np.where(self.cells, self.cells, 1)), 1).round(6)

    def even_cells(self) -> np.ndarray:
        """Return how many cells of equal weight would average as well as each plot's valid ones."""
        total, squares = self.echoes.T
        return np.square(total) / np.where(squares, squares, 1)


class _Piece(NamedTuple):
    """The part of a plot that lies in one block of the raster."""

    plot: int
    window: Window
    rings: list[np.ndarray]


def sum_plots(
    plots: Sequence[TransformedGeometry],
    raster: Raster,
    incidence: Raster | None,
    summation: Summation,
    control: Control,
) -> PlotSums:
    """Add up a raster's values and the incidence over the cells whose centres lie in each plot.

    The plots are in rows and columns of the rasters' one grid. `summation` may get a plot in several pieces, or empty.
    """
    sums = PlotSums.of_nothing(len(plots), raster, incidence, summation)
    sums.cells[:] = [area_outside(plot, raster.grid) for plot in plots]  # a cropped raster does not cover that
    sum_block = partial(_sum_block, raster, incidence, summation, control)
    with in_parallel(sum_block, _pieces_by_block(plots, raster.grid), control) as blocks:
        for pieces, results in blocks:
            for piece, result in zip(pieces, results):
                sums.add(piece.plot, result)
    return sums.covering(np.array([plot.area_fraction for plot in plots]))


def _sum_block(
    raster: Raster, incidence: Raster | None, summation: Summation, control: Control, pieces: list[_Piece]
) -> list[PieceSums]:
    edges = np.array([piece.window for piece in pieces])
    whole = Window(*edges[:, :2].min(axis=0).tolist(), *edges[:, 2:].max(axis=0).tolist())
    arrays = [each.read(whole) for each in (raster, incidence) if each]
    results = []
    for _, window, rings in pieces:
        control.check()
        inside = covered_cells([ring - (window.top, window.left) for ring in rings], window.shape)
        cells = [np.stack([band[window.slices(whole)][inside] for band in array]) for array in arrays]
        results.append(sum_cells(summation, *cells))
    return results


def sum_cells(
    summation: Summation, values: np.ndarray, incidence: np.ndarray | None = None, weights: Weights | None = None
) -> PieceSums:
    """Add up some cells of one plot. Without weights, each counts whole."""
    valid, sums = summation(values, incidence, weights)
    share = weights.share[valid] if weights else None
    angles = np.zeros(3) if incidence is None else moments(incidence[:, valid], share)[0]
    if weights is None:
        count = np.count_nonzero(valid)
        return PieceSums(sums, angles, np.full(2, count), count, values.shape[1])
    echoes = moments(weights.echo[None, valid])[0, 1:]
    return PieceSums(sums, angles, echoes, weights.share[valid].sum(), weights.share.sum())


def rings_of(plot: TransformedGeometry) -> list[np.ndarray]:
    """Return the outlines and holes of a plot, as rows and columns."""
    return [path[:, :2] for part in plot.parts for path in part.paths]


def bounds_of(plot: TransformedGeometry) -> Window:
    """Return the window of the cells whose centres may lie in a plot that has parts."""
    vertices = np.concatenate(rings_of(plot))
    return Window(*np.ceil([*vertices.min(axis=0), *vertices.max(axis=0)]).astype(int).tolist())


def _pieces_by_block(plots: Sequence[TransformedGeometry], grid: Grid) -> list[list[_Piece]]:
    """Split the plots along the raster's blocks, so that each is read at most once, and only as far as plots reach."""
    blocks = defaultdict(list)
    for number, plot in enumerate(plots):
        if rings := rings_of(plot):
            for window in bounds_of(plot).overlap(grid.window).blocks():
                if window.size:
                    blocks[window.top // BLOCK, window.left // BLOCK].append(_Piece(number, window, rings))
    return [blocks[key] for key in sorted(blocks)]


def area_outside(plot: TransformedGeometry, grid: Grid) -> float:
    """Return the plot's area outside the grid, in cells."""
    with geometry_calls(""):
        inside = clip_to_box(plot.parts, (-0.5, -0.5, grid.rows - 0.5, grid.cols - 0.5))
    return area_of(plot.parts) - area_of(inside)


def covered_cells(rings: Sequence[np.ndarray], shape: tuple[int, int]) -> np.ndarray:
    """Mark the cells of an array whose centres lie inside closed rings of (row, column), by the even-odd rule."""
    starts, ends = np.concatenate([ring[:-1] for ring in rings]), np.concatenate([ring[1:] for ring in rings])
    # One entry for each row that an edge crosses, with the first column to the right of the crossing.
    first, last = np.sort(np.clip(np.ceil([starts[:, 0], ends[:, 0]]), 0, shape[0]).astype(int), axis=0)
    edge = np.repeat(np.arange(len(starts)), last - first)
    rows = np.arange(len(edge)) - np.repeat(np.cumsum(last - first) - last, last - first)
    start, step = starts[edge], (ends - starts)[edge]
    cols = np.clip(np.ceil(start[:, 1] + (rows - start[:, 0]) / step[:, 0] * step[:, 1]), 0, shape[1]).astype(int)
    crossings = np.bincount(rows * (shape[1] + 1) + cols, minlength=shape[0] * (shape[1] + 1))
    return np.cumsum(crossings.reshape(shape[0], -1)[:, :-1], axis=1) % 2 == 1


def moments(values: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
    """Return the count, the sum and the sum of squares of the finite values of (bands, cells), as (bands, 3)."""
    valid = np.isfinite(values)
    values = np.where(valid, values, 0).astype(float)
    terms = valid, values, np.square(values)
    return np.column_stack([(term if weights is None else term * weights).sum(axis=1) for term in terms])


def whole_cells(shares: np.ndarray) -> np.ndarray:
    """Round sums of shares of cells, so that 0 is left only for no cell at all."""
    return np.maximum(np.rint(shares), shares > 0).astype(int)


def with_nulls(column: np.ndarray) -> list[float | None]:
    """Return an array as the values of a table's column, with None for NaN."""
    return [None if value != value else value for value in column.tolist()]
