"""Averages pieces of many samples by their outlines."""

from __future__ import annotations

import threading

import numpy as np

from ..base.control import Control
from ..raster.cache import BlockCache
from ..raster.grid import BLOCK, Looks, Pair, Window
from ..raster.loop import as_share_of_item, in_parallel, neighbourly, without_progress
from ..raster.reprojection import Locate
from ..sar.quadrilaterals import areas, bounds, extend_beyond, quadrilateral_sums
from .coverage import around
from .pieces import Read, by_blocks, exact_means, parts_of

_MOST_STRETCH = 3.0  # of a piece's area, against the usual
_LOCATED_AT_ONCE = 2400  # source cells along each side
_SAMPLES_AT_ONCE = 1 << 20


def outlined_means(
    cache: BlockCache, locate: Locate, pieces: Looks, slopes: np.ndarray, control: Control, least: float
) -> Read:
    """For pieces of many samples, of which only the corners are located."""
    source, summing, control = cache.raster, as_share_of_item(control), without_progress(control)
    exact, usual = exact_means(source, locate, pieces, slopes, least), float(np.linalg.det(slopes))
    side, one_at_a_time = _LOCATED_AT_ONCE // max(parts_of(slopes)), threading.Lock()

    def located(strip: Window) -> np.ndarray:
        """Corners, counted from the source's own."""
        lattice = (index / count - 0.5 for index, count in zip(strip.lattice(), pieces))
        return np.array(np.broadcast_arrays(*locate(*lattice)), float) + 0.5

    def of_one_block(window: Window) -> np.ndarray:
        nodes, result = _nodes(window), source.empty(window.shape)
        with in_parallel(located, list(nodes.blocks(side, 1 << 30)), control) as done:
            corners = np.concatenate([found for _, found in done], axis=1)
        known = np.isfinite(corners).all(axis=0)
        extend_beyond(corners, source.grid.shape)
        ratios = areas(corners) / usual
        regular = (ratios > 1 / _MOST_STRETCH) & (ratios < _MOST_STRETCH)  # neither folded, nor drawn over a wall
        doubtful = (known[1:, 1:] | known[1:, :-1] | known[:-1, 1:] | known[:-1, :-1]) & ~regular
        tiles = [tile for tile in neighbourly(window.blocks(side, side), side) if doubtful[tile.slices(window)].any()]
        with in_parallel(lambda tile: exact(tile, doubtful[tile.slices(window)]), tiles, control) as exactly:
            for tile, means in exactly:
                result[(..., *tile.slices(window))][:, doubtful[tile.slices(window)]] = means
        if regular.any():
            sums, covered = _summed(cache, corners, regular, summing)
            with np.errstate(invalid="ignore", divide="ignore"):
                np.copyto(result, sums * (1 / covered), where=regular & (covered / areas(corners) >= least))
        return result

    def read(window: Window) -> np.ndarray:
        """One block can hold a whole scene, so its work shares the threads."""
        with one_at_a_time:
            return by_blocks(of_one_block, source, window)

    return read


def _nodes(cells: Window) -> Window:
    return Window(cells.top, cells.left, cells.bottom + 1, cells.right + 1)


def _summed(cache: BlockCache, corners: np.ndarray, wanted: np.ndarray, control: Control) -> Pair:
    """The sum of the valid samples in each wanted piece, and their area. Each block of the source adds its part."""
    source = cache.raster
    sums = np.zeros((source.count, *wanted.shape), np.result_type(source.dtype, float))
    covered = np.zeros(sums.shape)
    low, high = bounds(corners)
    boxes = np.where(wanted, [*np.floor(low), *np.ceil(high)], np.nan).astype(np.float32)

    def of_block(block: Window) -> tuple[Pair, Pair] | None:
        inside = (boxes[0] < block.bottom) & (boxes[1] < block.right) & (boxes[2] > block.top) & (boxes[3] > block.left)
        if not inside.any():
            return None
        cells = Window(0, 0, *wanted.shape).around(inside)
        chosen = inside[cells.slices()]
        own = corners[(..., *_nodes(cells).slices())] - np.reshape(block[:2], (2, 1, 1))
        rows, cols = np.nonzero(chosen)
        return (rows + cells.top, cols + cells.left), quadrilateral_sums(source.read(block), own, chosen)

    width = max(source.stride, _SAMPLES_AT_ONCE // source.count // BLOCK**2 * BLOCK)
    blocks = sorted(around(boxes).overlap(source.grid.window).blocks(BLOCK, width), key=cache.effort)
    with in_parallel(of_block, blocks, control) as done:
        for (rows, cols), (added, area) in filter(None, (found for _, found in done)):
            sums[:, rows, cols] += added
            covered[:, rows, cols] += area
    return sums, covered
