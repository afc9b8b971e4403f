"""A raster smoothed by a sliding square."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce

import numpy as np

from . import memory
from .cache import cached
from .grid import Window
from .lazy import Raster


def sliding_mean(raster: Raster, side: int) -> Raster:
    """The mean of the valid cells in a square around each valid one. A cell is valid in all bands or in none."""
    if side == 1:
        return raster
    source, reach = cached(raster, memory.IMAGE_CACHE), side // 2

    def summed(values: np.ndarray, shape: tuple[int, int]) -> np.ndarray:
        rows = reduce(np.add, (values[..., start : start + shape[0], :] for start in range(side)))
        return reduce(np.add, (rows[..., start : start + shape[1]] for start in range(side)))

    def read_smoothed(window: Window) -> np.ndarray:
        wide = window.widened(reach)
        values = source.read_padded(wide)
        valid = ~np.isnan(values[0])
        counts = np.where(valid[window.slices(wide)], summed(valid.astype(np.float32), window.shape), np.float32("nan"))
        return summed(np.where(valid, values, 0), window.shape) / counts

    return replace(raster, read=read_smoothed)
