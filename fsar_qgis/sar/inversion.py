"""Inverting a lookup table: from (row, column) -> (azimuth, range) to (azimuth, range) -> (row, column).

First each column of the table is searched for every azimuth line, then each line for every range. Where several
points have one range (layover), the one furthest from the track is taken, which is the highest. Holes and steps
(shadow) have no solution.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

STEP_RATIO = 4.0  # an index that changes this many times faster than usual marks a wall, not a slope


@dataclass(frozen=True)
class Gradients:
    """The usual change of azimuth and of range from one row, and from one column, to the next."""

    az_row: float
    az_col: float
    rg_row: float
    rg_col: float

    @property
    def determinant(self) -> float:
        return self.az_row * self.rg_col - self.az_col * self.rg_row

    @property
    def largest_az_step(self) -> float:
        return STEP_RATIO * float(np.hypot(self.az_row, self.az_col))

    @property
    def largest_rg_step(self) -> float:
        return STEP_RATIO * float(np.hypot(self.rg_row, self.rg_col))


def _crossings(lines: np.ndarray, usable: np.ndarray, first: int, count: int, carried: np.ndarray) -> np.ndarray:
    """Where each line last rises through each whole number from `first` on, along its `usable` edges.

    Returns (2, lines, count): the fractional position in the line, and the value of `carried` there.
    """
    lines = lines - np.float32(first)
    ceilings = np.clip(np.ceil(lines), 0, count)
    line, vertex = np.nonzero(usable & (ceilings[:, 1:] > ceilings[:, :-1]))
    if not line.size:
        return np.full((2, len(lines), count), np.nan, np.float32)
    edges = line * lines.shape[1] + vertex
    begins, ends = (line * count + ceilings.take(corner).astype(np.intp) for corner in (edges, edges + 1))
    start, base = lines.take(edges), carried.take(edges)
    rise, gain = lines.take(edges + 1) - start, carried.take(edges + 1) - base

    chosen = _last_covering(begins, ends, len(lines) * count).reshape(len(lines), count)
    share = (np.arange(count, dtype=np.float32) - start.take(chosen)) / rise.take(chosen)
    share[chosen < 0] = np.nan
    return np.stack([vertex.astype(np.float32).take(chosen) + share, base.take(chosen) + share * gain.take(chosen)])


def _last_covering(begins: np.ndarray, ends: np.ndarray, size: int) -> np.ndarray:
    """For each whole number below `size`, the last interval that holds it, or -1."""
    chosen = np.full(size, -1, np.intp)
    chosen[begins] = np.arange(len(begins))  # of several assignments to one element, numpy keeps the last
    np.maximum.accumulate(chosen, out=chosen)
    is_past = np.arange(size) >= ends.take(chosen)
    chosen[is_past] = -1
    # Where the last interval to begin has ended already, an earlier one may reach further. That needs a fold.
    further = np.flatnonzero(ends > np.minimum.accumulate(ends[::-1])[::-1])
    if further.size:
        lengths = (ends - begins)[further]
        numbers = np.repeat(ends[further] - np.cumsum(lengths), lengths) + np.arange(lengths.sum())
        wanted = is_past[numbers]
        chosen[numbers[wanted]] = np.repeat(further, lengths)[wanted]
    return chosen


def invert(table: np.ndarray, gradients: Gradients, first: tuple[int, int], shape: tuple[int, int]) -> np.ndarray:
    """(2, *shape) fractional row and column in `table` for the samples from azimuth and range `first` on."""
    g = gradients
    if abs(g.az_col) > abs(g.az_row):
        return invert(table.swapaxes(1, 2), Gradients(g.az_col, g.az_row, g.rg_col, g.rg_row), first, shape)[::-1]
    range_per_col = g.determinant / g.az_row  # along a line of constant azimuth
    rows_reversed, cols_reversed = g.az_row < 0, range_per_col < 0
    turned = table[:, :: -1 if rows_reversed else 1, :: -1 if cols_reversed else 1]
    az, rg = np.ascontiguousarray(turned.swapaxes(1, 2), np.float32)
    width, height = az.shape

    with np.errstate(invalid="ignore"):
        usable = (np.diff(az) <= g.largest_az_step) & (np.abs(np.diff(rg)) <= g.largest_rg_step)
        rows, ranges = np.ascontiguousarray(_crossings(az, usable, first[0], shape[0], rg).swapaxes(1, 2))
        usable = np.diff(ranges) <= STEP_RATIO * abs(range_per_col)
        cols, rows = _crossings(ranges, usable, first[1], shape[1], rows)
    return np.stack([height - 1 - rows if rows_reversed else rows, width - 1 - cols if cols_reversed else cols])
