"""Indexes a raster as numpy would, reading only the blocks that hold a wanted cell."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..base.control import Control
from ..raster.grid import BLOCK, Window
from ..raster.lazy import Raster
from ..raster.loop import in_parallel, in_z_order


def sliced(raster: Raster, key: Any, control: Control) -> np.ndarray:
    """`key` indexes (rows, columns) for one band, and else (bands, rows, columns)."""
    shape = raster.grid.shape if raster.count == 1 else (raster.count, *raster.grid.shape)
    parts = _expanded(key if isinstance(key, tuple) else (key,), len(shape))
    *_, row_part, col_part = (number for number, part in enumerate(parts) if part is not None)
    rows, parts[row_part] = _wanted(parts[row_part], raster.grid.rows)
    cols, parts[col_part] = _wanted(parts[col_part], raster.grid.cols)
    values = read_cells(raster, rows, cols, control)
    return (values[0] if raster.count == 1 else values)[tuple(parts)]


def _expanded(key: tuple[Any, ...], dimensions: int) -> list[Any]:
    """Give each axis an index of its own."""
    parts: list[Any] = []
    for part in key:
        is_mask = not isinstance(part, slice) and np.ndim(part) > 0 and np.asarray(part).dtype == bool
        parts += np.nonzero(part) if is_mask else [part]
    missing = dimensions - sum(part is not None and part is not Ellipsis for part in parts)
    gaps = [number for number, part in enumerate(parts) if part is Ellipsis]
    if missing < 0 or len(gaps) > 1:
        raise IndexError(f"too many indices for a raster of {dimensions} dimensions")
    at = gaps[0] if gaps else len(parts)
    return [*parts[:at], *[slice(None)] * missing, *parts[at + 1 :]]


def _wanted(part: Any, size: int) -> tuple[np.ndarray, Any]:
    """The rising indices that are needed along an axis, and the index that picks the result from those alone."""
    if isinstance(part, slice):
        direction = 1 if part.indices(size)[2] > 0 else -1
        return np.arange(*part.indices(size))[::direction], slice(None, None, direction)
    picked = np.arange(size)[part]
    if np.ndim(picked) == 0:
        return np.array([picked]), 0
    indices = np.unique(picked)
    return indices, np.searchsorted(indices, picked)


def read_cells(raster: Raster, rows: np.ndarray, cols: np.ndarray, control: Control) -> np.ndarray:
    """Read (bands, rows, columns) at rising whole indices."""
    result = np.empty((raster.count, len(rows), len(cols)), raster.dtype)

    def runs(indices: np.ndarray, block: int) -> list[slice]:
        bounds = [0, *(np.flatnonzero(np.diff(indices // block)) + 1).tolist(), len(indices)]
        return [slice(start, stop) for start, stop in zip(bounds, bounds[1:]) if stop > start]

    places = {
        Window(*map(int, (rows[down][0], cols[across][0], rows[down][-1] + 1, cols[across][-1] + 1))): (down, across)
        for down in runs(rows, BLOCK)
        for across in runs(cols, raster.block_width)
    }

    def fill(window: Window) -> None:
        (down, across), values = places[window], raster.read(window)
        if values.shape[1:] != (len(rows[down]), len(cols[across])):
            values = values[:, rows[down, None] - window.top, cols[across] - window.left]
        result[:, down, across] = values

    with in_parallel(fill, in_z_order(places), control) as done:
        for _ in done:
            pass
    return result
