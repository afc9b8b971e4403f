"""The mean of bilinear samples spread over each cell of another grid, of which only the centres are located."""

from __future__ import annotations

import math

import numpy as np

RUN = 65536  # samples whose temporaries still fit the processor's cache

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

    `centres` are float32 indices into `values`, of (2, rows + 2, columns + 2): the cells and a ring around them. They
    are NaN, or lie before the last row and column.
    """
    rows, cols, width = centres.shape[1] - 2, centres.shape[2] - 2, values.shape[2]
    result = np.empty((len(values), rows, cols), values.dtype)
    inner = np.ascontiguousarray(centres[:, 1:-1, 1:-1])
    downwards, rightwards = np.diff(centres[:, :, 1:-1], axis=1), np.diff(centres[:, 1:-1], axis=2)
    steps = [
        (
            down,
            downwards[:, 1:] if down > 0 else downwards[:, :-1],
            across,
            rightwards[..., 1:] if across > 0 else rightwards[..., :-1],
        )
        for down, across in points.tolist()
    ]
    run = max(RUN // (len(points) * cols), 1)
    for top in range(0, rows, run):
        part = np.s_[:, top : top + run]
        shares, whole = np.empty((2, 2, len(points), *inner[part].shape[1:]), np.float32)
        for number, (down, row_step, across, col_step) in enumerate(steps):
            np.multiply(row_step[part], down, out=shares[:, number])
            np.multiply(col_step[part], across, out=whole[:, number])
        shares += whole
        shares += inner[part][:, None]
        shares -= np.floor(shares, out=whole)
        whole[0] *= width
        whole[0] += whole[1]
        index = whole[0].astype(np.intp)
        for means, plane in zip(result, values.reshape(len(values), -1)):
            means[top : top + run] = _mean(_bilinear(plane, index, width, shares))
    return result


def _bilinear(plane: np.ndarray, index: np.ndarray, width: int, shares: np.ndarray) -> np.ndarray:
    sides = []
    for offset in (0, 1):
        upper, lower = (plane[start:].take(index, mode="clip") for start in (offset, offset + width))
        lower -= upper
        lower *= shares[0]
        lower += upper
        sides.append(lower)
    left, found = sides
    found -= left
    found *= shares[1]
    found += left
    return found


def _mean(samples: np.ndarray) -> np.ndarray:
    """Along the first axis."""
    means = samples.sum(axis=0)
    means *= np.float32(1 / len(samples))
    if np.isnan(means).any():
        valid = ~np.isnan(samples)
        counts = valid.sum(axis=0, dtype=np.float32)
        weights = 1 / np.where(2 * counts >= len(samples), counts, np.float32("nan"))
        means = np.where(valid, samples, 0).sum(axis=0) * weights
    return means
