"""Robust figures from the windows of two images. NaN is invalid."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..base.i18n import tr
from ..raster.grid import Looks
from .comparison import Skipped

_LEAST_BLOCKS = 9


def median(values: np.ndarray) -> float:
    """Return the median of the values that are not NaN."""
    values = values[~np.isnan(values)]
    return float(np.sort(values)[values.size // 2]) if values.size else np.nan


def ranked(figures: Iterable[float], share: float) -> float:
    """Return the figure at a quantile of their sizes, with its sign. Skip the comparison if all are NaN."""
    known = sorted((figure for figure in figures if not np.isnan(figure)), key=abs)
    if not known:
        raise Skipped(tr("Too few samples are valid in both."))
    return known[min(int(share * len(known)), len(known) - 1)]


def block_means(values: np.ndarray, looks: Looks) -> np.ndarray:
    """Return the means over the last two axes of the whole blocks that are at least half valid."""
    rows, cols = values.shape[-2] // looks[0], values.shape[-1] // looks[1]
    blocks = values[..., : rows * looks[0], : cols * looks[1]].reshape(
        *values.shape[:-2], rows, looks[0], cols, looks[1]
    )
    counts = (~np.isnan(blocks)).sum(axis=(-3, -1))
    return np.nansum(blocks, axis=(-3, -1)) / np.where(2 * counts >= looks[0] * looks[1], counts, np.nan)


def smoothed(values: np.ndarray, box: Looks) -> np.ndarray:
    """Return the mean of the valid cells in a box of odd sides around each cell of the last two axes."""
    if box == (1, 1):
        return values
    valid = np.isfinite(values)
    sums = np.stack([np.where(valid, values, 0), valid]).astype(float)
    for side in reversed(box):
        running = np.pad(sums, [*[(0, 0)] * values.ndim, (side // 2 + 1, side // 2)]).cumsum(axis=-1)
        sums = (running[..., side:] - running[..., :-side]).swapaxes(-1, -2)
    return np.where(valid, sums[0] / sums[1], np.nan)


def level(power: np.ndarray, other: np.ndarray, side: int) -> float:
    """Return by how many decibels the first of two images is brighter.

    Means of blocks ignore how each was smoothed, and a median ignores outliers.
    """
    means = block_means(np.where(np.isnan(power + other), np.nan, [power, other]), (side, side))
    decibels = 10 * np.log10(means[0] / means[1])
    return median(decibels) if np.sum(~np.isnan(decibels)) >= _LEAST_BLOCKS else np.nan
