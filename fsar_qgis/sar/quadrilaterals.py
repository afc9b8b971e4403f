"""Sums over a lattice of quadrilaterals, from integrals along their edges."""

from __future__ import annotations

import math

import numpy as np

_GROUP = 16  # rows
_MOST_BEND, _RIM = 1.0, 4.0  # cells
_MOST_DROP = 3.5  # rows, of a stretch of an edge that is taken at its middle


def areas(corners: np.ndarray) -> np.ndarray:
    """Signed, of the quadrilaterals between `corners` of (2, rows + 1, columns + 1)."""
    first, second = corners[:, 1:, 1:] - corners[:, :-1, :-1], corners[:, :-1, 1:] - corners[:, 1:, :-1]
    return (first[0] * second[1] - first[1] * second[0]) / 2


def bounds(corners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The least and the greatest row and column of each."""
    low, high = (end(corners[:, 1:], corners[:, :-1]) for end in (np.minimum, np.maximum))
    return np.minimum(low[..., 1:], low[..., :-1]), np.maximum(high[..., 1:], high[..., :-1])


def extend_beyond(corners: np.ndarray, shape: tuple[int, int]) -> None:
    """Fill in unknown corners where three known ones lead evenly to the rim of an array of `shape`, or beyond.

    Lookup tables end with the image, so this closes the outlines that cross its edge.
    """
    limits, turned = np.reshape(shape, (2, 1)), corners.swapaxes(1, 2)
    for view in 2 * (corners, corners[:, ::-1], turned, turned[:, ::-1]):
        unknown = np.isnan(view[0] + view[1])
        rows, cols = np.nonzero(unknown[3:] & ~unknown[2:-1])
        first, second, third = (view[:, rows + ahead, cols] for ahead in range(3))
        guess = 2 * third - second
        fits = np.hypot(*(third - 2 * second + first)) < _MOST_BEND
        fits &= (np.minimum(guess, limits - guess) < _RIM).any(axis=0)
        view[:, rows[fits] + 3, cols[fits]] = guess[:, fits]


class _RunningSums:
    """Sums down the columns, which overwrite an array.

    They start anew in each group of rows, so that single precision is enough. Adding whole rows is many times as fast
    as `cumsum`.
    """

    def __init__(self, plane: np.ndarray) -> None:
        for row in range(1, min(_GROUP, len(plane))):
            later = plane[row::_GROUP]
            later += plane[row - 1 :: _GROUP][: len(later)]
        ends = plane[_GROUP - 1 :: _GROUP]
        self.in_group = plane
        self.before_group = np.zeros((len(ends) + 1, plane.shape[1]), np.result_type(plane.dtype, float))
        np.cumsum(ends, axis=0, dtype=self.before_group.dtype, out=self.before_group[1:])


class _Edges:
    """Where straight edges cross the columns of an array, and how much of each column's width they span."""

    def __init__(self, starts: np.ndarray, ends: np.ndarray, shape: tuple[int, int]) -> None:
        (top, start), (drop, run), (height, width) = starts, ends - starts, shape
        left, right = (np.clip(end(start, ends[1]), 0, width) for end in (np.minimum, np.maximum))
        cols = np.floor(left) + np.arange(int((right - left).max()) + 3)[:, None]
        limits = np.minimum(np.maximum(cols, left), right)
        parts = math.ceil((np.abs(drop) / np.maximum(np.abs(run), 1)).max() / _MOST_DROP)
        if parts > 1:  # an edge that runs almost along a column
            inner = limits[:-1, None] + np.diff(limits, axis=0)[:, None] * (np.arange(parts) / parts)[:, None]
            limits = np.concatenate([*inner, limits[-1:]])
            cols = np.repeat(cols, parts, axis=0)[: len(limits)]
        self._widths = (limits[1:] - limits[:-1]) * np.sign(run)
        slope = drop / np.where(run, run, 1)
        self._depths = np.clip((limits[1:] + limits[:-1]) * (slope / 2) + (top - start * slope), 0, height)
        rows, columns = np.minimum(self._depths.astype(np.int32), height - 1), cols[:-1].astype(np.int32)
        self._share = self._depths - rows
        self._share_before = (1 - self._share) * (rows & (_GROUP - 1) > 0)
        self._cells = (rows * width + columns).astype(np.intp)
        self._groups, self._width = (rows // _GROUP * width + columns).astype(np.intp), width

    def integral(self, sums: _RunningSums | None) -> np.ndarray:
        """Of what lies above each edge. Without `sums`, that of ones."""
        above = self._depths
        if sums:
            above = sums.before_group.take(self._groups, mode="clip")
            above += self._share * sums.in_group.take(self._cells, mode="clip")
            above += self._share_before * sums.in_group.take(self._cells - self._width, mode="clip")
        return np.einsum("ke,ke->e", above, self._widths)


def quadrilateral_sums(values: np.ndarray, corners: np.ndarray, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each band and `chosen` quadrilateral, the sum and the area of the valid values inside, signed like `areas`.

    Overwrites `values`, of (bands, rows, columns). `corners` count from its outer corner, and may lie beyond it.
    """
    padded = np.pad(chosen, 1)
    is_down, is_across = padded[1:-1, 1:] | padded[1:-1, :-1], padded[1:, 1:-1] | padded[:-1, 1:-1]
    shape = values.shape[1], values.shape[2]
    downwards = _Edges(corners[:, :-1][:, is_down], corners[:, 1:][:, is_down], shape)
    rightwards = _Edges(corners[:, :, :-1][:, is_across], corners[:, :, 1:][:, is_across], shape)

    def enclosed(plane: np.ndarray | None) -> np.ndarray:
        sums = None if plane is None else _RunningSums(plane)
        down, across = (
            np.zeros(edges.shape, sums.before_group.dtype if sums else float) for edges in (is_down, is_across)
        )
        down[is_down], across[is_across] = downwards.integral(sums), rightwards.integral(sums)
        found = (np.diff(across, axis=0) - np.diff(down, axis=1))[chosen]
        rounding = 1e-13 * max(np.abs(down).max(), np.abs(across).max())
        found[np.abs(found) < rounding] = 0
        return found

    totals, covered, whole = [], [], enclosed(None)
    with np.errstate(invalid="ignore", over="ignore"):
        for plane in values:
            valid = np.isfinite(plane)
            if valid.all():
                covered.append(whole)
            else:
                np.copyto(plane, 0, where=~valid)
                covered.append(enclosed(valid.view(np.uint8)))
            totals.append(enclosed(plane))
    return np.array(totals), np.array(covered)
