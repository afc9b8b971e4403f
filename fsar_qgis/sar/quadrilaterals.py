"""Means over a lattice of quadrilaterals, from integrals along their edges."""

from __future__ import annotations

import numpy as np

_ROWS = 32


def areas(corners: np.ndarray) -> np.ndarray:
    """Signed, of the quadrilaterals between `corners` of (2, rows + 1, columns + 1)."""
    first, second = corners[:, 1:, 1:] - corners[:, :-1, :-1], corners[:, :-1, 1:] - corners[:, 1:, :-1]
    return (first[0] * second[1] - first[1] * second[0]) / 2


class _Edges:
    """Where straight edges cross the columns of an array, and how much of each column's width they span."""

    def __init__(self, starts: np.ndarray, ends: np.ndarray, width: int) -> None:
        (top, start), (drop, run) = starts[..., None], (ends - starts)[..., None]
        left, right = np.minimum(start, start + run), np.maximum(start, start + run)
        cols = np.floor(left) + np.arange(int(np.abs(run).max()) + 3)
        bounds = np.clip(cols, left, right)
        self._widths = np.diff(bounds) * np.sign(run)
        rows = top + ((bounds[..., 1:] + bounds[..., :-1]) / 2 - start) * (drop / np.where(run, run, 1))
        whole = np.floor(rows)
        self._below, self._cells = 1 + whole - rows, (whole * width + cols[..., :-1]).astype(np.intp)

    def integral(self, values: np.ndarray, running: np.ndarray) -> np.ndarray:
        """Of what lies above each edge, given the running sums down the columns."""
        above = running.take(self._cells, mode="clip") - self._below * values.take(self._cells, mode="clip")
        return np.einsum("...k,...k->...", above, self._widths)


def _running_sums(plane: np.ndarray) -> np.ndarray:
    """`cumsum` down the columns, in double precision. Adding whole rows is several times as fast."""
    sums = np.zeros((-(-len(plane) // _ROWS) * _ROWS, plane.shape[1]), np.result_type(plane.dtype, float))
    sums[: len(plane)] = plane
    groups = sums.reshape(-1, _ROWS, plane.shape[1])
    for row in range(1, _ROWS):
        groups[:, row] += groups[:, row - 1]
    groups[1:] += np.cumsum(groups[:-1, -1], axis=0)[:, None]
    return sums


def quadrilateral_means(values: np.ndarray, corners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean of the valid part of each, and that part's share. Overwrites `values`, of (bands, rows, columns).

    `corners` lie inside the array, and count from its outer corner.
    """
    downwards = _Edges(corners[:, :-1], corners[:, 1:], values.shape[2])
    rightwards = _Edges(corners[:, :, :-1], corners[:, :, 1:], values.shape[2])

    def sums(plane: np.ndarray) -> np.ndarray:
        running = _running_sums(plane)
        down, across = downwards.integral(plane, running), rightwards.integral(plane, running)
        return np.diff(across, axis=0) - np.diff(down, axis=1)

    whole = areas(corners)
    means = np.empty((len(values), *whole.shape), values.dtype)
    shares = np.ones(means.shape, np.float32)
    with np.errstate(invalid="ignore", divide="ignore"):
        for band, plane in enumerate(values):
            valid, covered = np.isfinite(plane), whole
            if not valid.all():
                np.copyto(plane, 0, where=~valid)
                covered = sums(valid.view(np.uint8))
                shares[band] = covered / whole
            found = sums(plane)
            found[np.abs(found) < 1e-13 * np.abs(found).max()] = 0  # what rounding leaves of nothing
            means[band] = found * (1 / covered)
    return means, shares
