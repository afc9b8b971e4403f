"""Reading a raster at fractional indices, in bounded memory however they are scattered."""

from __future__ import annotations

import math

import numpy as np

from ..base.arrays import Indices
from ..raster.grid import BLOCK, Window
from ..raster.lazy import Raster
from . import kernels

MOST_WINDOW_BYTES = 24 << 20
_SPARSE = 6  # rows of a raster for each that is wanted
_SNAP = 1e-6  # of a cell: what rounding leaves of a whole number


def sample(
    raster: Raster,
    rows: Indices,
    cols: Indices,
    method: str = "bilinear",
    *,
    step: float = math.inf,
    is_power: bool = False,
    by_rows: bool = False,
) -> np.ndarray:
    """Interpolate a raster at fractional rows and columns, and return (bands, *their shape).

    Where the raster has no value, the result holds its fill value. Values that differ by more than `step` are not
    blended, and `is_power` keeps `cubic` from going negative.
    `by_rows` says that single rows are cheap to read, so that a sparse lattice can skip the others.
    """
    rows, cols = (np.asarray(index, np.result_type(np.asarray(index).dtype, np.float32)) for index in (rows, cols))
    if rows.ndim == cols.ndim == 2 and rows.shape[1] == cols.shape[0] == 1:
        rows, cols = _snapped(rows), _snapped(cols)
        if method != "cubic":
            return _on_lattice(raster, rows[:, 0], cols[0], method, step, by_rows)
    rows, cols = np.broadcast_arrays(rows, cols)
    values = _at_points(raster, rows.ravel(), cols.ravel(), method, step, is_power)
    return values.reshape(raster.count, *rows.shape)


def _snapped(positions: np.ndarray) -> np.ndarray:
    whole = np.rint(positions)
    return np.where(np.abs(positions - whole) < _SNAP, whole, positions)


def _span(positions: np.ndarray, size: int, method: str) -> tuple[int, int]:
    """The cells that the kernel needs for the positions that are not NaN."""
    low, high = (float(positions.min()), float(positions.max())) if positions.size else (math.nan, math.nan)
    if math.isnan(low):  # skipping NaN is several times as slow
        low, high = (float(extreme.reduce(positions, initial=np.nan)) for extreme in (np.fmin, np.fmax))
    if not (high >= -0.5 and low < size - 0.5):
        return 0, 0
    margin = max(kernels.REACH[method] - 1, 0)
    return max(math.floor(max(low, 0)) - margin, 0), min(math.ceil(min(high, size)) + 1 + margin, size)


def _window(raster: Raster, rows: np.ndarray, cols: np.ndarray, method: str) -> Window:
    (top, bottom), (left, right) = _span(rows, raster.grid.rows, method), _span(cols, raster.grid.cols, method)
    return Window(top, left, bottom, right)


def _is_wasteful(raster: Raster, window: Window, wanted: int) -> bool:
    if max(window.shape) <= 16:
        return False
    too_large = window.size * raster.count * raster.dtype.itemsize > MOST_WINDOW_BYTES
    return too_large or window.size > max(BLOCK * BLOCK, 256 * wanted)


def _first_half(window: Window, rows: np.ndarray, cols: np.ndarray) -> np.ndarray:
    if window.shape[0] >= window.shape[1]:
        return rows < (window.top + window.bottom - 1) / 2
    return cols < (window.left + window.right - 1) / 2


def _at_points(
    raster: Raster, rows: np.ndarray, cols: np.ndarray, method: str, step: float, is_power: bool
) -> np.ndarray:
    window = _window(raster, rows, cols, method)
    if not window.size:
        return raster.empty(rows.shape)
    if not _is_wasteful(raster, window, len(rows)):
        rows, cols = rows - window.top, cols - window.left
        return kernels.at_points(raster.read(window), rows, cols, method, raster.fill, step=step, is_power=is_power)
    result = raster.empty(rows.shape)
    inside = kernels.is_inside(rows, raster.grid.rows, method)
    inside &= kernels.is_inside(cols, raster.grid.cols, method)
    first = _first_half(window, rows, cols)
    for half in (np.flatnonzero(inside & first), np.flatnonzero(inside & ~first)):
        result[:, half] = _at_points(raster, rows[half], cols[half], method, step, is_power)
    return result


def _rows_around(raster: Raster, rows: np.ndarray, window: Window) -> tuple[np.ndarray, np.ndarray]:
    """The two rows of a window around each position, and the positions among those."""
    tops = np.clip(np.floor(rows), window.top, window.bottom - 2)
    pairs = [raster.read(Window(top, window.left, top + 2, window.right)) for top in tops.astype(int).tolist()]
    return np.concatenate(pairs, axis=1), rows - tops + 2 * np.arange(len(rows))


def _on_lattice(
    raster: Raster, rows: np.ndarray, cols: np.ndarray, method: str, step: float, by_rows: bool
) -> np.ndarray:
    rows_inside = kernels.is_inside(rows, raster.grid.rows, method)
    cols_inside = kernels.is_inside(cols, raster.grid.cols, method)
    window = _window(raster, rows[rows_inside], cols[cols_inside], method)
    if not window.size:
        return raster.empty((len(rows), len(cols)))
    is_sparse = by_rows and method == "bilinear" and window.shape[0] > _SPARSE * len(rows)
    read = window._replace(bottom=window.top + 2 * len(rows)) if is_sparse else window
    parts = [(rows_inside, cols_inside)]
    if _is_wasteful(raster, read, len(rows) * len(cols)):
        first = _first_half(window, rows, cols)
        is_tall = window.shape[0] >= window.shape[1]
        parts = [(rows_inside & h, cols_inside) if is_tall else (rows_inside, cols_inside & h) for h in (first, ~first)]
    elif rows_inside.all() and cols_inside.all():
        values, rows = _rows_around(raster, rows, window) if is_sparse else (raster.read(window), rows - window.top)
        return kernels.on_lattice(values, rows, cols - window.left, method, step)
    result = raster.empty((len(rows), len(cols)))
    for some_rows, some_cols in parts:
        down, across = np.ix_(some_rows, some_cols)
        result[:, down, across] = _on_lattice(raster, rows[some_rows], cols[some_cols], method, step, by_rows)
    return result
