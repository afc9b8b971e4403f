"""What the ways to average share: a cell is divided into pieces that are located, and those into parts."""

from __future__ import annotations

import math
from typing import Callable

import numpy as np

from ..base.arrays import Indices
from ..raster.grid import Looks, Pair, Window
from ..raster.lazy import Raster
from ..raster.loop import neighbourly
from ..raster.reprojection import Locate
from .sampling import sample

Read = Callable[[Window], np.ndarray]
Hidden = Callable[[Indices, Indices, Pair], np.ndarray]  # of rows, columns and their place in the source

MOST_PARTS = 3  # source cells between two points that are located

_POINTS_AT_ONCE = 1 << 18


def parts_of(slopes: np.ndarray) -> Looks:
    """How often to divide a cell's sides, so that neighbouring parts are at most a source cell apart."""
    down, across = (max(math.ceil(side - 0.01), 1) for side in np.nan_to_num(np.hypot(*slopes), nan=1.0))
    return down, across


def undivided(window: Window, parts: Looks) -> Pair:
    """For a window of a grid whose cells are divided into `parts`: its lattice in the undivided grid."""
    rows, cols = ((index + 0.5) / count - 0.5 for index, count in zip(window.lattice(), parts))
    return rows, cols


def exact_means(
    source: Raster, locate: Locate, pieces: Looks, slopes: np.ndarray, least: float = 0.5
) -> Callable[[Window, np.ndarray], np.ndarray]:
    """A function for the marked cells of a window, which locates every part. That is slow, and kept for edges."""
    parts = (((np.arange(count) + 0.5) / count - 0.5) / whole for count, whole in zip(parts_of(slopes), pieces))
    offsets = np.reshape(np.meshgrid(*parts), (2, -1, 1))

    def of_cells(rows: np.ndarray, cols: np.ndarray) -> np.ndarray:
        values = sample(source, *locate(rows + offsets[0], cols + offsets[1]))
        counts = np.isfinite(values).sum(axis=1)
        return np.nansum(values, axis=1) * (1 / np.where(counts >= least * offsets.shape[1], counts, np.nan))

    def of_marked(window: Window, marked: np.ndarray) -> np.ndarray:
        (rows, cols), (down, across) = undivided(window, pieces), np.nonzero(marked)
        runs = np.array_split(
            np.array([rows[down, 0], cols[0, across]]), -(-down.size * offsets.shape[1] // _POINTS_AT_ONCE), 1
        )
        return np.concatenate([of_cells(*run) for run in runs], axis=1)

    return of_marked


def by_blocks(read: Read, like: Raster, window: Window) -> np.ndarray:
    """Read a window of any size with a function for those that lie in one block."""
    if list(window.blocks()) == [window]:
        return read(window)
    result = like.empty(window.shape)
    for part in neighbourly(window.blocks()):
        result[(..., *part.slices(window))] = read(part)
    return result
