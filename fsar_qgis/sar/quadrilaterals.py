"""Means over a lattice of quadrilaterals, from integrals along their edges."""

from __future__ import annotations

import numpy as np


def areas(corners: np.ndarray) -> np.ndarray:
    """Signed, of the quadrilaterals between `corners` of (2, rows + 1, columns + 1)."""
    first, second = corners[:, 1:, 1:] - corners[:, :-1, :-1], corners[:, :-1, 1:] - corners[:, 1:, :-1]
    return (first[0] * second[1] - first[1] * second[0]) / 2


class _Edges:
    """Where straight edges cross the rows of an array, and how much of each row's height they span."""

    def __init__(self, starts: np.ndarray, ends: np.ndarray, shape: tuple[int, ...]) -> None:
        rise = ends - starts
        first = np.floor(np.minimum(starts[0], ends[0]))
        rows = first[..., None] + np.arange(int(np.abs(rise[0]).max()) + 3)
        bounds = np.clip(rows, np.minimum(starts[0], ends[0])[..., None], np.maximum(starts[0], ends[0])[..., None])
        self._heights = np.diff(bounds) * np.sign(rise[0])[..., None]
        middles = (bounds[..., 1:] + bounds[..., :-1]) / 2 - starts[0][..., None]
        cols = starts[1][..., None] + middles * (rise[1] / np.where(rise[0], rise[0], 1))[..., None]
        whole = np.floor(cols)
        self._shares, self._cells = cols - whole, (rows[..., :-1] * shape[1] + whole).astype(np.intp)

    def integral(self, values: np.ndarray, running: np.ndarray) -> np.ndarray:
        """Of what lies to the left of each edge, given the running sums along the rows."""
        left = running.take(self._cells, mode="clip") - (1 - self._shares) * values.take(self._cells, mode="clip")
        return np.einsum("...k,...k->...", left, self._heights)


def quadrilateral_means(values: np.ndarray, corners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean of the valid part of each, and that part's share. Overwrites `values`, of (bands, rows, columns).

    `corners` lie inside the array, and count from its outer corner.
    """
    downwards = _Edges(corners[:, :-1], corners[:, 1:], values.shape[1:])
    rightwards = _Edges(corners[:, :, :-1], corners[:, :, 1:], values.shape[1:])

    def sums(plane: np.ndarray) -> np.ndarray:
        running = np.cumsum(plane, axis=1, dtype=np.result_type(plane.dtype, float))
        down, across = downwards.integral(plane, running), rightwards.integral(plane, running)
        return np.diff(down, axis=1) - np.diff(across, axis=0)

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
