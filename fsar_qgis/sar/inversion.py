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
        """The Jacobian's determinant: the samples in a cell, with a sign."""
        return self.az_row * self.rg_col - self.az_col * self.rg_row

    @property
    def largest_az_step(self) -> float:
        """The greatest difference in azimuth between neighbouring cells that is still interpolated."""
        return STEP_RATIO * float(np.hypot(self.az_row, self.az_col))

    @property
    def largest_rg_step(self) -> float:
        """The greatest difference in range between neighbouring cells that is still interpolated."""
        return STEP_RATIO * float(np.hypot(self.rg_row, self.rg_col))


def _spread(values: np.ndarray, reach: int) -> np.ndarray:
    """The greatest of each element and of at least `reach` - 1 before it, along the first axis."""
    shift = 1
    while shift < min(reach, len(values)):
        wider = np.empty_like(values)
        wider[:shift] = values[:shift]
        np.maximum(values[shift:], values[:-shift], out=wider[shift:])
        values, shift = wider, 2 * shift
    return values


class _Crossings:
    """Where the lines along one axis of `keys` last rise through each whole number from 0 to `count` - 1.

    An edge leads from an element to the next in its line, and has the flat index of the first.
    """

    def __init__(self, keys: np.ndarray, usable: np.ndarray, axis: int, count: int) -> None:
        lines = keys.shape[1 - axis]
        shape, self._pitch, between_lines = ((lines, count), 1, count) if axis else ((count, lines), lines, 1)
        ceilings = np.clip(np.ceil(keys), 0, count)
        lengths = _rises(ceilings, axis)
        edges = np.flatnonzero(usable & (lengths > 0))
        ceilings *= self._pitch
        ceilings += np.expand_dims(np.arange(lines, dtype=np.float32) * between_lines, axis)
        begins, lengths = ceilings.take(edges).astype(np.int32).astype(np.intp), lengths.take(edges)
        reach = int(lengths.max(initial=0))

        last = np.full(shape, -1, np.int32)
        last.ravel()[begins] = edges  # of several assignments to one element, numpy keeps the last
        self._chosen = _spread(last.swapaxes(0, axis), reach).swapaxes(0, axis).astype(np.intp)
        wanted = np.expand_dims(np.arange(count, dtype=np.float32), 1 - axis)
        start, end = self._ends(keys)
        missing = (self._chosen < 0) | (wanted >= end)
        if missing.any():  # where the last edge to begin has ended already, an earlier one of a fold may reach further
            near = _spread(missing.swapaxes(0, axis)[::-1], reach)[::-1].swapaxes(0, axis).take(begins)
            if self._choose_again(missing.ravel(), edges[near], begins[near], lengths[near]):
                start, end = self._ends(keys)
            np.copyto(start, np.nan, where=missing)
        end -= start
        self._shares = np.subtract(wanted, start, out=start)
        self._shares /= end

    def _choose_again(self, missing: np.ndarray, edges: np.ndarray, begins: np.ndarray, lengths: np.ndarray) -> bool:
        """Give missing numbers the last of these edges that covers them. Returns whether there was any."""
        steps = np.arange(int(lengths.max(initial=0)))
        numbers = begins[:, None] + steps * self._pitch
        covers = (steps < lengths[:, None]) & missing.take(numbers, mode="clip")
        found = numbers[covers]
        self._chosen.ravel()[found], missing[found] = edges[np.nonzero(covers)[0]], False
        return bool(found.size)

    def _ends(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        flat = values.ravel()
        return flat.take(self._chosen, mode="clip"), flat[self._pitch :].take(self._chosen, mode="clip")

    def of(self, values: np.ndarray) -> np.ndarray:
        """What an array of the shape of `keys` holds at the crossings, and NaN where there is none."""
        start, found = self._ends(values)
        found -= start
        found *= self._shares
        found += start
        return found


def _rises(values: np.ndarray, axis: int) -> np.ndarray:
    """From each element to the next along an axis, and NaN from the last."""
    rises, flat, pitch = np.empty_like(values), values.ravel(), 1 if axis else values.shape[1]
    np.subtract(flat[pitch:], flat[:-pitch], out=rises.ravel()[:-pitch])
    rises.swapaxes(0, axis)[-1] = np.nan
    return rises


def invert(table: np.ndarray, gradients: Gradients, first: tuple[int, int], shape: tuple[int, int]) -> np.ndarray:
    """Resample a lookup table's bands after azimuth and range to `shape` samples of the SLC, from `first` on."""
    g = gradients
    if abs(g.az_col) > abs(g.az_row):
        return invert(table.swapaxes(1, 2), Gradients(g.az_col, g.az_row, g.rg_col, g.rg_row), first, shape)
    range_per_col = g.determinant / g.az_row  # along a line of constant azimuth
    turned = table[:, :: -1 if g.az_row < 0 else 1, :: -1 if range_per_col < 0 else 1]
    az, rg, *further = np.ascontiguousarray(turned, np.float32)
    az, rg = az - np.float32(first[0]), rg - np.float32(first[1])

    with np.errstate(invalid="ignore", divide="ignore"):
        usable = (_rises(az, 0) <= g.largest_az_step) & (np.abs(_rises(rg, 0)) <= g.largest_rg_step)
        lines = _Crossings(az, usable, 0, shape[0])
        ranges = lines.of(rg)
        samples = _Crossings(ranges, _rises(ranges, 1) <= STEP_RATIO * abs(range_per_col), 1, shape[1])
        return np.stack([samples.of(lines.of(band)) for band in further])
