"""Averages over windows and blocks."""

from __future__ import annotations

import numpy as np


def window_sum(values: np.ndarray, window: tuple[int, int], gaussian: bool = False) -> np.ndarray:
    """Sum a window of odd sizes around each sample. A Gaussian's window spans four standard deviations."""
    for size in window:
        if size > 1:
            padded = np.pad(values, ((size // 2, size // 2), (0, 0)))
            weights = np.exp(-8 * gaussian * ((np.arange(size) - size // 2) / size) ** 2).tolist()
            values = np.add.reduce([weight * padded[at : at + len(values)] for at, weight in enumerate(weights)])
        values = values.T
    return values


def block_mean(values: np.ndarray, height: int, width: int) -> np.ndarray:
    """Return the mean of each block. Incomplete blocks at the ends are dropped."""
    if height == width == 1:
        return values
    rows, cols = values.shape[0] // height, values.shape[1] // width
    return values[: rows * height, : cols * width].reshape(rows, height, cols, width).mean(axis=(1, 3))
