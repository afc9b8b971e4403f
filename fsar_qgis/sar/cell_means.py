"""The mean of bilinear samples spread over each cell of another grid, of which only the centres are located."""

from __future__ import annotations

import math

import numpy as np

RUN = 32768  # samples whose temporaries still fit the processor's cache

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
    # The weights of a cell's centre and of its four neighbours in the place of each point.
    towards = np.maximum(np.column_stack([-points, points]), 0)
    weights = np.column_stack([1 - towards.sum(axis=1), towards]).astype(np.float32)
    run = max(RUN // (len(points) * cols), 1)
    for top in range(0, rows, run):
        ring = centres[:, top : top + run + 2]
        around = np.stack(
            [ring[:, 1:-1, 1:-1], ring[:, :-2, 1:-1], ring[:, 1:-1, :-2], ring[:, 2:, 1:-1], ring[:, 1:-1, 2:]], 1
        )
        shares = np.einsum("pn,anc->apc", weights, around.reshape(2, 5, -1))
        whole = np.floor(shares)
        shares -= whole
        whole[0] *= width
        whole[0] += whole[1]
        index = whole[0].astype(np.intp)
        for means, plane in zip(result, values.reshape(len(values), -1)):
            means[top : top + run] = _mean(_bilinear(plane, index, width, shares)).reshape(-1, cols)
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
