"""The overviews of one block, made while it is in memory."""

from __future__ import annotations

import numpy as np

from ..sar.averaging import Domain, block_sums, sums_and_counts
from .grid import BLOCK, Grid

_SMALLEST_SIDE = 256


def overview_factors(grid: Grid) -> list[int]:
    factors = [2]
    while max(grid.shape) > _SMALLEST_SIDE * factors[-1] and factors[-1] < BLOCK:
        factors.append(factors[-1] * 2)
    return factors


def pyramid(values: np.ndarray, levels: int, domain: Domain) -> list[np.ndarray]:
    """Each level halves the one before. Classes and complex samples are picked; the rest is averaged."""
    if values.dtype.kind != "f":
        return [np.ascontiguousarray(values[:, :: 2 << level, :: 2 << level]) for level in range(levels)]
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        sums, counts = sums_and_counts(domain.encode(values), (2, 2))
        result = [domain.decode(sums / counts)]
        for _ in range(levels - 1):
            sums, counts = block_sums(sums, (2, 2)), block_sums(counts, (2, 2))
            result.append(domain.decode(sums / counts))
    return result
