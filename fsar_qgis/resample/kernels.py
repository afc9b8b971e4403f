"""Values of an array of (bands, rows, columns) at fractional indices.

Nothing is extrapolated, and NaN spreads to every result that it would have a weight in, and to no other.
"""

from __future__ import annotations

import numpy as np

RUN = 65536  # samples whose temporaries still fit the processor's cache
REACH = {"nearest": 0, "bilinear": 1, "cubic": 2}


def is_inside(positions: np.ndarray, size: int, method: str) -> np.ndarray:
    """Tell which indices along an axis of `size` cells a method can sample without extrapolating."""
    if method == "nearest":
        return (positions >= -0.5) & (positions < size - 0.5)
    return (positions >= 0) & (positions <= size - 1)


def _is_all_inside(positions: np.ndarray, size: int, method: str) -> bool:
    return bool(is_inside(np.array([positions.min(), positions.max()]), size, method).all())


def _blend(first: np.ndarray, second: np.ndarray, weight: np.ndarray, step: float) -> np.ndarray:
    """Overwrites `second`. Across a difference of more than `step`, the nearer value is taken."""
    second -= first
    second *= np.where(np.abs(second) > step, np.rint(weight), weight) if step < np.inf else weight
    second += first
    return second


def _split(positions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    whole = np.floor(positions)
    return whole.astype(np.int32), (positions - whole).astype(np.float32, copy=False)


def _flat(rows: np.ndarray, cols: np.ndarray, width: int) -> np.ndarray:
    """Overwrites `rows`. Both hold whole numbers, in a type that can count the cells."""
    rows *= width
    rows += cols
    return rows.astype(np.int32).astype(np.intp)  # twice as fast as the direct cast


def _nearest(values: np.ndarray, rows: np.ndarray, cols: np.ndarray) -> np.ndarray:
    height, width = values.shape[1:]
    index = _flat(np.minimum(np.floor(rows + 0.5), height - 1), np.minimum(np.floor(cols + 0.5), width - 1), width)
    return values.reshape(len(values), -1).take(index, axis=1, mode="clip")


def _bilinear(values: np.ndarray, rows: np.ndarray, cols: np.ndarray, step: float) -> np.ndarray:
    width = values.shape[2]
    top, left = np.floor(rows), np.floor(cols)
    down, across = (np.asarray(share, np.float32) for share in (rows - top, cols - left))
    index = _flat(top, left, width)
    result = np.empty((len(values), len(rows)), values.dtype)
    for band, plane in zip(result, values.reshape(len(values), -1)):
        a, b, c = (plane[min(offset, len(plane) - 1) :].take(index, mode="wrap") for offset in (0, 1, width))
        plane[min(width + 1, len(plane) - 1) :].take(index, mode="wrap", out=band)
        _blend(_blend(a, b, across, step), _blend(c, band, across, step), down, step)
        if np.isnan(band).any():  # perhaps from a neighbour without weight
            again = np.flatnonzero(np.isnan(band) & ((down == 0) | (across == 0)))
            weight = down[again] + across[again]
            neighbour = index[again] + (down[again] > 0) * width + (across[again] > 0)
            band[again] = _blend(a[again], plane[neighbour], weight, step)
    return result


def _cubic_weights(t: np.ndarray) -> list[np.ndarray]:
    """Keys' kernel with a = -0.5, which is exact for quadratics."""
    return [
        t * (t * (2 - t) - 1) / 2,
        (t * t * (3 * t - 5) + 2) / 2,
        t * (t * (4 - 3 * t) + 1) / 2,
        t * t * (t - 1) / 2,
    ]


def _cubic(values: np.ndarray, rows: np.ndarray, cols: np.ndarray, is_power: bool) -> np.ndarray:
    """Bilinear where the kernel meets an edge or a hole, or would undershoot to a negative power."""
    height, width = values.shape[1:]
    (top, down), (left, across) = _split(rows), _split(cols)
    planes, corner = values.reshape(len(values), -1), (top - 1) * width + left - 1
    col_weights = _cubic_weights(across)
    result = np.zeros((len(values), len(rows)), values.dtype)
    for i, row_weight in enumerate(_cubic_weights(down)):
        taps = (planes.take(corner + (i * width + j), axis=1, mode="clip") * w for j, w in enumerate(col_weights))
        result += row_weight * sum(taps)
    usable = (top >= 1) & (top < height - 2) & (left >= 1) & (left < width - 2)
    usable = usable & (result > 0 if is_power else np.isfinite(result))
    return result if usable.all() else np.where(usable, result, _bilinear(values, rows, cols, np.inf))


def at_points(
    values: np.ndarray,
    rows: np.ndarray,
    cols: np.ndarray,
    method: str,
    fill: float | None,
    *,
    step: float = np.inf,
    is_power: bool = False,
) -> np.ndarray:
    """Sample an array at flat arrays of indices, and return (bands, points), with `fill` outside it."""
    values = np.ascontiguousarray(values)
    if values[0].size > 1 << 24:
        rows, cols = rows.astype(float), cols.astype(float)
    result = np.empty((len(values), len(rows)), values.dtype)
    for start in range(0, len(rows), RUN):
        run = slice(start, start + RUN)
        down, across = rows[run], cols[run]
        is_whole = _is_all_inside(down, values.shape[1], method) and _is_all_inside(across, values.shape[2], method)
        if not is_whole:
            inside = is_inside(down, values.shape[1], method) & is_inside(across, values.shape[2], method)
            down, across = down[inside], across[inside]
        with np.errstate(invalid="ignore", over="ignore"):
            if method == "nearest":
                found = _nearest(values, down, across)
            elif method == "cubic":
                found = _cubic(values, down, across, is_power)
            else:
                found = _bilinear(values, down, across, step)
        if is_whole:
            result[:, run] = found
        else:
            result[:, run] = fill
            for band, plane in zip(result[:, run], found):
                band[inside] = plane
    return result


def on_lattice(values: np.ndarray, rows: np.ndarray, cols: np.ndarray, method: str, step: float = np.inf) -> np.ndarray:
    """Sample an array, nearest or bilinear, at every pair of a row and a column index inside it."""
    for axis, positions in ((1, rows), (2, cols)):
        whole, weight = _split(positions + 0.5 if method == "nearest" else positions)
        if method != "nearest" and weight.any():
            neighbours = values.take(whole, axis), values.take(whole + (weight > 0), axis)
            with np.errstate(invalid="ignore", over="ignore"):
                values = _blend(*neighbours, weight[:, None] if axis == 1 else weight, step)
        elif not np.array_equal(whole, np.arange(values.shape[axis])):
            values = values.take(whole, axis, mode="clip")
    return values
