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


def _crossings(lines: np.ndarray, usable: np.ndarray, first: int, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Where each line last rises through each whole number from `first` on, along its `usable` edges.

    Returns arrays of (lines, count): the flat index of the edge's first vertex, and the share of the edge or NaN.
    """
    length = lines.shape[1]
    ceilings = np.clip(np.ceil(lines - np.float32(first)), 0, count)
    rises = np.zeros(lines.shape, np.float32)
    np.subtract(ceilings[:, 1:], ceilings[:, :-1], out=rises[:, :-1], where=usable)
    edges = np.flatnonzero(rises > 0)
    spans = rises.take(edges).astype(np.intp)
    targets = edges // length * count + ceilings.take(edges).astype(np.intp)
    chosen = np.full(len(lines) * count, -1, np.intp)
    # Of several assignments to one element, numpy keeps the last.
    chosen[np.repeat(targets - (np.cumsum(spans) - spans), spans) + np.arange(spans.sum())] = np.repeat(edges, spans)
    chosen = chosen.reshape(len(lines), count)
    start = lines.take(chosen, mode="clip")
    with np.errstate(invalid="ignore", divide="ignore"):
        share = (np.arange(first, first + count, dtype=np.float32) - start) / (lines.take(chosen + 1) - start)
    share[chosen < 0] = np.nan
    return chosen, share


def _along(lines: np.ndarray, edges: np.ndarray, share: np.ndarray) -> np.ndarray:
    start = lines.take(edges, mode="clip")
    return start + share * (lines.take(edges + 1) - start)


def _position(edges: np.ndarray, share: np.ndarray, length: int) -> np.ndarray:
    return (edges - np.arange(len(edges))[:, None] * length).astype(np.float32) + share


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
        edges, share = _crossings(az, usable, first[0], shape[0])
        line_ranges = np.ascontiguousarray(_along(rg, edges, share).T)
        line_rows = np.ascontiguousarray(_position(edges, share, height).T)

        edges, share = _crossings(
            line_ranges, np.diff(line_ranges) <= STEP_RATIO * abs(range_per_col), first[1], shape[1]
        )
        rows, cols = _along(line_rows, edges, share), _position(edges, share, width)
    return np.stack([height - 1 - rows if rows_reversed else rows, width - 1 - cols if cols_reversed else cols])
