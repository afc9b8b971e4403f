"""Indexes a raster as numpy would, reading only the blocks that hold a wanted cell."""

from __future__ import annotations

import operator
from typing import TYPE_CHECKING, Callable, Union, cast

import numpy as np

from ..base.control import Control
from ..raster.grid import BLOCK, Window
from ..raster.lazy import Raster, with_bands
from ..raster.loop import in_parallel, in_z_order

if TYPE_CHECKING:
    from types import EllipsisType

Index = Union[int, slice, np.ndarray, "EllipsisType", None]  # one part of what stands between the brackets


def sliced(raster: Raster, key: object, read: Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]) -> np.ndarray:
    """Return `raster[key]`, where `key` indexes (rows, columns) for one band, and else (bands, rows, columns).

    `read` gets the bands, rows and columns that are needed, as `read_cells` does.
    """
    shape = raster.grid.shape if raster.count == 1 else (raster.count, *raster.grid.shape)
    np.broadcast_to(False, shape)[cast(Index, key)]  # raises whatever numpy would, before anything is read
    parts = _one_per_axis(key if isinstance(key, tuple) else (key,), len(shape))
    *band_part, row_part, col_part = (number for number, part in enumerate(parts) if _takes_an_axis(part))
    bands = np.arange(1)
    if band_part:
        bands, parts[band_part[0]] = _wanted(parts[band_part[0]], raster.count)
    rows, parts[row_part] = _wanted(parts[row_part], raster.grid.rows)
    cols, parts[col_part] = _wanted(parts[col_part], raster.grid.cols)
    values = read(bands, rows, cols)
    return (values[0] if raster.count == 1 else values)[tuple(parts)]


def _takes_an_axis(part: Index) -> bool:
    """False for `None`, `...` and a single truth value, which add an axis or nothing."""
    return isinstance(part, (slice, int)) or (isinstance(part, np.ndarray) and part.dtype != bool)


def _one_per_axis(key: tuple[Index, ...], dimensions: int) -> list[Index]:
    """Give each axis a slice, a whole number or an array of those. A mask becomes the indices of its true cells."""
    parts: list[Index] = []
    for part in key:
        if part is None or part is Ellipsis or isinstance(part, slice):
            parts.append(part)
        elif (array := np.asarray(part)).dtype == bool:
            parts += np.nonzero(array) if array.ndim else [array]
        else:
            parts.append(array.astype(np.intp) if array.ndim else operator.index(cast(int, part)))
    missing = dimensions - sum(map(_takes_an_axis, parts))
    # `...` stays even where it stands for no axis, since numpy orders the result by whether it separates two arrays.
    at = next((number for number, part in enumerate(parts) if part is Ellipsis), len(parts))
    return [*parts[:at], *[slice(None)] * missing, *parts[at:]]


def _wanted(part: Index, size: int) -> tuple[np.ndarray, Index]:
    """The rising indices that are needed along an axis, and the index that picks the result from those alone."""
    if isinstance(part, slice):
        direction = 1 if part.indices(size)[2] > 0 else -1
        return np.arange(*part.indices(size))[::direction], slice(None, None, direction)
    picked = np.arange(size)[part]
    if np.ndim(picked) == 0:
        return np.array([picked]), 0
    indices = np.unique(picked)
    return indices, np.searchsorted(indices, picked)


def read_cells(raster: Raster, bands: np.ndarray, rows: np.ndarray, cols: np.ndarray, control: Control) -> np.ndarray:
    """Read (bands, rows, columns) at rising whole indices."""
    raster = with_bands(raster, bands.tolist())
    result = np.empty((raster.count, len(rows), len(cols)), raster.dtype)
    if not result.size:
        return result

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
