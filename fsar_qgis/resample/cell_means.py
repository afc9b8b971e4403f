"""The mean of bilinear samples spread over each cell of another grid, of which only the centres are located."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np

_Mode = Literal["clip", "wrap"]

_MOST_POINTS = 13
_MOST_RIPPLE = 0.12  # by which a point target's power may depend on its place among the samples


def even_points(slopes: np.ndarray) -> np.ndarray:
    """The fewest places in a cell whose bilinear kernels cover the source evenly: (points, 2), from its centre.

    They form a slanted lattice, which needs about half as many as rows and columns would. `slopes` is the Jacobian
    of the source's indices by the cells'. A lattice's ripple is the kernel's spectrum at its harmonics.
    """
    harmonics = np.mgrid[-6:7, -6:7].reshape(2, -1).T
    harmonics = harmonics[harmonics.any(axis=1)]
    ripples = np.square(np.sinc(harmonics @ np.linalg.pinv(slopes))).prod(axis=1)
    for count in range(3, _MOST_POINTS + 1):
        slants = (slant for slant in range(1, count) if math.gcd(slant, count) == 1)
        ripple, slant = min((ripples[harmonics @ (1, slant) % count == 0].sum(), slant) for slant in slants)
        if ripple <= _MOST_RIPPLE:
            break
    steps = np.arange(count)
    return (np.column_stack([steps, (steps * slant + (slant - 1) // 2) % count]) + 0.5) / count - 0.5


def cell_means(values: np.ndarray, centres: np.ndarray, points: np.ndarray) -> np.ndarray:
    """(bands, rows, columns), NaN unless half of a cell's points are valid.

    `centres` are indices into `values`, of (2, rows + 2, columns + 2): the cells and a ring around them. They are NaN,
    or lie before the last row and column.
    """
    planes, width = values.reshape(len(values), -1), values.shape[2]
    sums = np.zeros((len(values), centres.shape[1] - 2, centres.shape[2]), values.dtype)
    missing = np.zeros(sums.shape, np.uint8)
    totals, gaps = (array.reshape(len(values), -1)[:, :-2] for array in (sums, missing))
    mode: _Mode = "clip" if np.isnan(centres.min()) else "wrap"  # which is faster, but crawls on what NaN is cast to
    with np.errstate(invalid="ignore", over="ignore"):
        for index, shares in _places(centres, points, width):
            for plane, total, gap in zip(planes, totals, gaps):
                samples = _bilinear(plane, index, width, shares, mode)
                if np.isnan(samples.real.min()):
                    invalid = np.isnan(samples)
                    gap += invalid.view(np.uint8)
                    np.copyto(samples, 0, where=invalid)
                total += samples
        weights = np.array([1 / n if 2 * n >= len(points) else np.nan for n in range(len(points), -1, -1)], np.float32)
        sums *= weights.take(missing) if missing.any() else weights[0]
    return sums[..., :-2]


def _places(centres: np.ndarray, points: np.ndarray, width: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """For each point, the flat index of the sample before it in every cell, and its way from there down and across.

    The cells are taken as one run, which includes the ring between their rows, as numpy is fastest on that.
    """
    flat, pitch = centres.astype(np.float32, copy=False).reshape(2, -1), centres.shape[2]
    start, stop = pitch + 1, flat.shape[1] - pitch - 1
    downwards, rightwards = flat[:, pitch:] - flat[:, :-pitch], flat[:, 1:] - flat[:, :-1]
    for down, across in points.tolist():
        above, before = (0 if down > 0 else pitch), (0 if across > 0 else 1)
        shares = downwards[:, start - above : stop - above] * down
        wholes = rightwards[:, start - before : stop - before] * across
        shares += wholes
        shares += flat[:, start:stop]
        shares -= np.floor(shares, out=wholes)
        index, left = wholes
        index *= width
        index += left
        yield index.astype(np.int32).astype(np.intp), shares  # twice as fast as the direct cast


def _bilinear(plane: np.ndarray, index: np.ndarray, width: int, shares: np.ndarray, mode: _Mode) -> np.ndarray:
    sides = []
    for offset in (0, 1):
        upper, lower = (plane[start:].take(index, mode=mode) for start in (offset, offset + width))
        lower -= upper
        lower *= shares[0]
        lower += upper
        sides.append(lower)
    left, found = sides
    found -= left
    found *= shares[1]
    found += left
    return found
