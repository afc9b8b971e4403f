"""Averages pieces of a few samples at points between their centres."""

from __future__ import annotations

import numpy as np

from ..sar.cell_means import cell_means, even_points
from .grid import BLOCK, Looks, Window
from .lazy import Raster
from .pieces import TILE, Hidden, Read, exact_means, read_padded, undivided
from .reprojection import Locate

_RIM = 16  # source cells beyond its edge, from where a point may still reach it


def sampled_means(source: Raster, locate: Locate, pieces: Looks, slopes: np.ndarray, hidden: Hidden | None) -> Read:
    """For pieces of a few samples, of which only the centres are located."""
    points, exact = even_points(slopes), exact_means(source, locate, pieces, slopes)

    def of_one_block(window: Window) -> np.ndarray:
        result, (rows, cols) = source.empty(window.shape), undivided(window, pieces)
        centres, doubtful = _ringed_centres(locate, window, pieces), np.zeros(window.shape, bool)
        for tile in window.blocks(TILE, TILE):
            around = centres[(..., *tile.widened(1).slices(window.widened(1)))]
            result[(..., *tile.slices(window))], doubtful[tile.slices(window)] = _tile_means(source, around, points)
        if doubtful.any():
            result[:, doubtful] = exact(window, doubtful)
        if hidden and not np.isnan(centres[0]).all():
            np.copyto(result, np.nan, where=hidden(rows, cols, (centres[0, 1:-1, 1:-1], centres[1, 1:-1, 1:-1])))
        return result

    def read(window: Window) -> np.ndarray:
        if list(window.blocks()) == [window]:
            return of_one_block(window)
        result = source.empty(window.shape)
        for part in window.blocks():
            result[(..., *part.slices(window))] = of_one_block(part)
        return result

    return read


def _ringed_centres(locate: Locate, window: Window, pieces: Looks) -> np.ndarray:
    """Locate a window and a ring around it. Beyond its block the ring is extrapolated, to spare reading eight more."""
    top, left = (start - start % BLOCK for start in window[:2])
    wide = window.widened(1)
    inside = wide.overlap(Window(top, left, top + BLOCK, left + BLOCK))
    found = locate(*undivided(inside, pieces))
    centres = np.zeros((2, *wide.shape), np.result_type(*found))
    for plane, indices in zip(centres, found):
        plane[inside.slices(wide)] = indices
    for view, before, after in ((centres, 0, 2), (centres.swapaxes(1, 2), 1, 3)):
        if inside[before] > wide[before]:
            view[:, 0] = 2 * view[:, 1] - view[:, 2]
        if inside[after] < wide[after]:
            view[:, -1] = 2 * view[:, -2] - view[:, -3]
    return centres


def _tile_means(source: Raster, centres: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The means, and the cells whose parts cannot be placed between the centres around them."""
    shape = centres.shape[1] - 2, centres.shape[2] - 2
    low, high = np.min(centres, axis=(1, 2)), np.max(centres, axis=(1, 2))
    ends, doubtful = np.array(source.grid.shape) + _RIM, np.zeros(shape, bool)
    if not ((low >= -_RIM).all() and (high < ends).all()):
        known = (centres[0] >= -_RIM) & (centres[0] < ends[0]) & (centres[1] >= -_RIM) & (centres[1] < ends[1])
        if not known.any():
            return source.empty(shape), doubtful
        centres = np.where(known, centres, centres.dtype.type("nan"))
        low, high = (end.reduce(centres, axis=(1, 2)) for end in (np.fmin, np.fmax))
        counts = known[:-2].astype(np.uint8) + known[1:-1] + known[2:]
        counts = counts[:, :-2] + counts[:, 1:-1] + counts[:, 2:]
        doubtful = (counts > 0) & (counts < 9)
    needed = Window(*(np.floor(low).astype(int) - 1).tolist(), *(np.floor(high).astype(int) + 3).tolist())
    if (values := read_padded(source, needed)) is None:
        return source.empty(shape), np.ones(shape, bool)
    relative = (centres - np.array(needed[:2], centres.dtype)[:, None, None]).astype(np.float32, copy=False)
    with np.errstate(invalid="ignore", over="ignore"):
        return cell_means(values, relative, points), doubtful
