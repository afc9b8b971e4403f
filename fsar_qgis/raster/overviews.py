"""The overviews of one block, made while it is in memory."""

from __future__ import annotations

import numpy as np

from ..sar.averaging import Domain, block_sums, sums_and_counts
from .grid import BLOCK, Grid

_SMALLEST_SIDE = 256


def overview_factors(grid: Grid, tile: int = BLOCK) -> list[int]:
    """Return by how much each overview of a grid is reduced, which is at most the side of a tile.

    They begin at 4. A level at 2 would add a quarter to the size and to the time, and hardly speed up drawing.
    """
    factors = [4]
    while max(grid.shape) > _SMALLEST_SIDE * factors[-1] and factors[-1] < tile:
        factors.append(factors[-1] * 2)
    return factors


def pyramid(values: np.ndarray, factors: list[int], domain: Domain, holds_classes: bool) -> list[np.ndarray]:
    """Return a block's overview for each factor. Classes and complex samples are picked; the rest is averaged."""
    if holds_classes or values.dtype.kind != "f":
        return [np.ascontiguousarray(values[:, ::factor, ::factor]) for factor in factors]
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        sums, counts = sums_and_counts(domain.encode(values), (factors[0], factors[0]))
        result = [domain.decode(sums / counts)]
        for _ in factors[1:]:
            sums, counts = block_sums(sums, (2, 2)), block_sums(counts, (2, 2))
            result.append(domain.decode(sums / counts))
    return result
