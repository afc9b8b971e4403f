"""Means over whole blocks of a raster's cells."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Callable

import numpy as np

from ..base.control import Control
from ..raster.grid import BLOCK, Looks, Pair, Window
from ..raster.lazy import Raster, cropped
from ..raster.loop import PartLoop, in_z_order, serial
from ..sar.averaging import sums_and_counts

_OFF_ROUND = 0.37  # of a cell. Origins lie on whole, half or quarter cells, where rounding could tip a `floor`


def multilooked(
    raster: Raster,
    looks: Looks,
    control: Control,
    *,
    least_valid: float = 0.0,
    block_sums: Callable[[Window, Looks], Pair] | None = None,
) -> Raster:
    """Return the mean of the valid cells in each block of `looks`. Rows and columns left over are dropped.

    Args:
        raster: Floats or complex numbers.
        looks: The rows and the columns in a block.
        control: Its threads share the work where the result has too few blocks for them.
        least_valid: The share of a block that must be valid. One valid cell is always needed.
        block_sums: A quicker way to the `sums_and_counts` of a window, given its offsets in the blocks.
    """
    if looks == (1, 1):
        return raster
    down, across = looks
    needed, grid = max(least_valid * down * across, 1), raster.grid.coarsened(looks)
    loop = PartLoop(grid, control)

    def sum_part(part: Window) -> Pair:
        offsets = part.top % down, part.left % across
        return block_sums(part, offsets) if block_sums else sums_and_counts(raster.read(part), looks, offsets)

    def read_means(window: Window) -> np.ndarray:
        fine = window.refined(looks)
        with loop.over(sum_part, in_z_order(raster.blocks(fine))) as done:
            totals = np.zeros((raster.count, *window.shape), np.result_type(raster.dtype, float))
            counts = np.zeros(totals.shape, np.float32 if down * across < 1 << 24 else float)
            for part, (sums, valid) in done:
                top, left = part.top // down, part.left // across
                cells = (..., *Window(top, left, top + sums.shape[1], left + sums.shape[2]).slices(window))
                totals[cells] += sums
                counts[cells] += valid
        with np.errstate(invalid="ignore"):
            totals /= np.where(counts >= needed, counts, np.nan)
        return totals.astype(raster.dtype)

    return replace(raster, grid=grid, read=read_means, block_width=BLOCK)


def anchored_means(raster: Raster, looks: Looks, control: Control) -> Raster:
    """Return the means over blocks of `looks` that stay in their place however the raster was cropped.

    The blocks count from the origin of its coordinates, and half of each must be valid. This is a side step of other
    work, and uses neither threads nor progress.
    """
    if looks == (1, 1):
        return raster
    first_row, first_col = (math.floor(_OFF_ROUND - 0.5 - float(index)) for index in raster.grid.to_index(0.0, 0.0))
    down, across = looks
    top, left = first_row % down, first_col % across  # the cells of the first block that lie before the raster
    rows, cols = math.ceil((top + raster.grid.rows) / down), math.ceil((left + raster.grid.cols) / across)
    whole_blocks = cropped(raster, Window(-top, -left, rows * down - top, cols * across - left))
    return multilooked(whole_blocks, looks, serial(control), least_valid=0.5)
