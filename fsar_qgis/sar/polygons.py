"""Paths and polygons as arrays of vertices."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np


def densified(path: np.ndarray, spacing: float) -> np.ndarray:
    """The same path with vertices at most `spacing` apart in x and y. Every column is interpolated."""
    steps = np.diff(path, axis=0)
    pieces = np.maximum(np.ceil(np.hypot(steps[:, 0], steps[:, 1]) / spacing), 1).astype(int)
    edge = np.repeat(np.arange(len(steps)), pieces)
    share = (np.arange(len(edge)) - np.repeat(np.cumsum(pieces) - pieces, pieces)) / pieces[edge]
    return np.concatenate([path[edge] + share[:, None] * steps[edge], path[-1:]])


def polygon_area(rings: Sequence[np.ndarray]) -> float:
    def enclosed(ring: np.ndarray) -> float:
        x, y = (ring[:, :2] - ring[0, :2]).T
        return abs(float(np.sum(x[:-1] * y[1:] - x[1:] * y[:-1]))) / 2

    return enclosed(rings[0]) - sum(map(enclosed, rings[1:]))


def covered_cells(rings: Sequence[np.ndarray], shape: tuple[int, int]) -> np.ndarray:
    """Which cells of an array have their centre inside closed rings of (row, column), by the even-odd rule."""
    starts, ends = np.concatenate([ring[:-1] for ring in rings]), np.concatenate([ring[1:] for ring in rings])
    first, last = np.sort(np.clip(np.ceil([starts[:, 0], ends[:, 0]]), 0, shape[0]).astype(int), axis=0)
    edge = np.repeat(np.arange(len(starts)), last - first)
    rows = np.arange(len(edge)) - np.repeat(np.cumsum(last - first) - last, last - first)
    start, step = starts[edge], (ends - starts)[edge]
    cols = np.clip(np.ceil(start[:, 1] + (rows - start[:, 0]) / step[:, 0] * step[:, 1]), 0, shape[1]).astype(int)
    crossings = np.bincount(rows * (shape[1] + 1) + cols, minlength=shape[0] * (shape[1] + 1))
    return np.cumsum(crossings.reshape(shape[0], -1)[:, :-1], axis=1) % 2 == 1
