"""`geo2sr` computed from `sr2geo`, block by block."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..base.control import Control
from ..raster.grid import BLOCK, Grid, Window
from ..raster.lazy import Raster
from ..raster.loop import in_parallel
from ..sar.inversion import Gradients, invert

_PATCH = 32
_MOST_CELLS = 2 << 20


def _extremes(values: np.ndarray) -> np.ndarray:
    """(lowest and highest, bands, patch rows, patch columns), NaN for a patch without a valid cell."""
    bands, rows, cols = values.shape
    if rows % _PATCH or cols % _PATCH:
        values = np.pad(values, [(0, 0), (0, -rows % _PATCH), (0, -cols % _PATCH)], constant_values=np.nan)
    strips = values.reshape(bands, -1, _PATCH, values.shape[2])
    ends = [end.reduce(strips, axis=2).reshape(bands, strips.shape[1], -1, _PATCH) for end in (np.fmin, np.fmax)]
    return np.stack([np.fmin.reduce(ends[0], axis=3), np.fmax.reduce(ends[1], axis=3)])


def index_spans(table: Raster, control: Control) -> np.ndarray:
    """Return the least and the greatest azimuth and range in each patch of a lookup table."""
    result = np.empty((2, 2, *(math.ceil(size / _PATCH) for size in table.grid.shape)), np.float32)
    with in_parallel(lambda w: _extremes(table.read(w)[:2]), list(table.blocks()), control) as parts:
        for window, extremes in parts:
            top, left = window.top // _PATCH, window.left // _PATCH
            result[..., top : top + extremes.shape[2], left : left + extremes.shape[3]] = extremes
    return result


def smallest_slc(spans: np.ndarray) -> Grid:
    """The smallest SLC that holds every index, for a product that tells its size in no other way."""
    rows, cols = (int(np.fmax.reduce(highest, axis=None, initial=0) + 1.5) for highest in spans[1])
    return Grid.slant((rows, cols))


def inverted(table: Raster, spans: np.ndarray, gradients: Gradients, slc: Grid, *, with_cells: bool = True) -> Raster:
    """Return a lookup table's bands after azimuth and range on the SLC's grid, and `with_cells` its row and column."""
    count = table.count - 2 + 2 * with_cells
    (lowest_az, lowest_rg), (highest_az, highest_rg) = spans
    az_margin, rg_margin = 2 * gradients.largest_az_step, 2 * gradients.largest_rg_step

    def cells_for(window: Window) -> Window:
        near = (highest_az >= window.top - az_margin) & (lowest_az <= window.bottom + az_margin)
        near &= (highest_rg >= window.left - rg_margin) & (lowest_rg <= window.right + rg_margin)
        return table.grid.window.around(near, _PATCH)

    def invert_window(window: Window) -> np.ndarray:
        cells = cells_for(window)
        if min(cells.shape) < 2:
            return np.full((count, *window.shape), np.nan, np.float32)
        is_too_fine = cells.size > _MOST_CELLS and max(window.shape) > BLOCK // 8
        if is_too_fine or window.size > _MOST_CELLS:
            result = np.empty((count, *window.shape), np.float32)
            for part in window.blocks(*[max(window.shape) // 2] * 2):
                result[(..., *part.slices(window))] = invert_window(part)
            return result
        values = table.read(cells)
        if with_cells:
            values = np.concatenate([values, np.indices(cells.shape, values.dtype)])
        found = invert(values, gradients, (window.top, window.left), window.shape)
        if with_cells:
            found[-2] += cells.top
            found[-1] += cells.left
        return found

    return replace(table, grid=slc, count=count, dtype=np.dtype(np.float32), read=invert_window, block_width=BLOCK)
