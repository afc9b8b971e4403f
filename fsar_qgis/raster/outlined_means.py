"""Averages pieces of many samples by their outlines."""

from __future__ import annotations

import threading
from dataclasses import replace

import numpy as np

from ..base.control import Control
from ..sar.quadrilaterals import areas, quadrilateral_means
from .grid import Looks, Window
from .lazy import Raster
from .loop import in_parallel, neighbourly
from .pieces import MOST_PARTS, TILE, Read, exact_means, parts_of, read_padded
from .reprojection import Locate

_MOST_STRETCH = 3.0  # of a piece's area, against the usual


def outlined_means(
    source: Raster, locate: Locate, pieces: Looks, slopes: np.ndarray, control: Control, least: float
) -> Read:
    """For pieces of many samples, of which only the corners are located."""
    exact, usual = exact_means(source, locate, pieces, slopes, least), float(np.linalg.det(slopes))
    side, one_at_a_time = max(TILE * MOST_PARTS // max(parts_of(slopes)), 1), threading.Lock()

    def of_tile(tile: Window) -> np.ndarray:
        fine = Window(tile.top, tile.left, tile.bottom + 1, tile.right + 1)
        lattice = (index / count - 0.5 for index, count in zip(fine.lattice(), pieces))
        corners = np.array(np.broadcast_arrays(*locate(*lattice)), float) + 0.5
        known, result = np.isfinite(corners).all(axis=0), source.empty(tile.shape)
        if not known.any():
            return result
        ratios = areas(corners) / usual
        regular = (ratios > 1 / _MOST_STRETCH) & (ratios < _MOST_STRETCH)  # neither folded, nor drawn over a wall
        doubtful = (known[1:, 1:] | known[1:, :-1] | known[:-1, 1:] | known[:-1, :-1]) & ~regular
        low, high = (np.floor(end.reduce(corners, axis=(1, 2))).astype(int) for end in (np.fmin, np.fmax))
        needed = Window(*low.tolist(), *(high + 1).tolist())
        if not needed.overlap(source.grid.window).size:
            return result
        if (values := read_padded(source, needed)) is None:
            doubtful |= regular
        else:
            found, shares = quadrilateral_means(values, _bridged(corners - low[:, None, None], known))
            np.copyto(result, found, where=regular & (shares >= least))
        if doubtful.any():
            result[:, doubtful] = exact(tile, doubtful)
        return result

    def read(window: Window) -> np.ndarray:
        """One block can hold a whole scene, so its tiles share the threads."""
        result, tiles = source.empty(window.shape), neighbourly(window.blocks(side, side), 2 * side)
        with one_at_a_time, in_parallel(of_tile, tiles, replace(control, progress=Control().progress)) as done:
            for tile, values in done:
                result[(..., *tile.slices(window))] = values
        return result

    return read


def _bridged(corners: np.ndarray, known: np.ndarray) -> np.ndarray:
    """Put each unknown corner somewhere near the known ones, so that no edge grows long."""
    if known.all():
        return corners
    rows, cols = np.indices(known.shape)
    design = np.stack([np.ones(known.shape), rows, cols], axis=-1)
    normal, sums = (np.einsum("ni,nj->ij", design[known], other) for other in (design[known], corners[:, known].T))
    guessed = np.clip(np.einsum("rci,ij->rcj", design, np.linalg.pinv(normal) @ sums), 0, corners[:, known].max(axis=1))
    return np.where(known, corners, np.moveaxis(guessed, -1, 0))
