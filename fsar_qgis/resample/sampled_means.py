"""Averages pieces of a few samples at points between their centres."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..raster.cache import BlockCache, Corner
from ..raster.grid import BLOCK, Grid, Looks, Window
from ..raster.loop import turn_of
from ..raster.reprojection import Locate
from .cell_means import cell_means, even_points
from .coverage import PATCH, Forecast, around, patch_boxes, touched
from .pieces import Hidden, Read, by_blocks, exact_means, undivided
from .sampling import MOST_WINDOW_BYTES

_TILE = 256  # cells along each side of what is averaged at once
_RIM = 16  # source cells beyond its edge, from where a point may still reach it


def sampled_means(cache: BlockCache, locate: Locate, pieces: Looks, slopes: np.ndarray, hidden: Hidden | None) -> Read:
    """For pieces of a few samples, of which only the centres are located."""
    source, forecast = cache.raster, Forecast()
    points, exact = even_points(slopes), exact_means(source, locate, pieces, slopes)
    cache.next_use = forecast.next_use

    def of_tile(tile: _Tile, ringed: np.ndarray) -> np.ndarray:
        values = _samples_of(tile, cache)
        forecast.done(tile.turn, map(cache.corner_of, tile.parts))
        return cell_means(values, ringed - np.array(tile.needed[:2], ringed.dtype)[:, None, None], points)

    def of_one_block(window: Window) -> np.ndarray:
        result = source.empty(window.shape)
        centres = _ringed_centres(locate, window, pieces)
        if np.isnan(centres[0]).all():
            return result
        centres, boxes = _near_the_source(centres, source.grid)
        if np.isnan(boxes[0]).all():
            return result
        doubtful, tiles = _beside_unknown(centres[0]), list(_tiles(window, boxes, cache))
        needs = _needs_of_neighbours(window, boxes, cache)
        needs.update({tile.turn: list(map(cache.corner_of, tile.parts)) for tile in tiles})
        with forecast.working(turn_of(window.top, window.left, _TILE), needs):
            for tile in tiles:
                cells, ringed = tile.cells.slices(window), tile.cells.widened(1).slices(window.widened(1))
                if tile.needed.size * source.dtype.itemsize > MOST_WINDOW_BYTES:
                    doubtful[cells] = True
                else:
                    result[(..., *cells)] = of_tile(tile, centres[(..., *ringed)])
        if doubtful.any():
            result[:, doubtful] = exact(window, doubtful)
        if hidden:
            inner = centres[0, 1:-1, 1:-1], centres[1, 1:-1, 1:-1]
            np.copyto(result, np.nan, where=hidden(*undivided(window, pieces), inner))
        return result

    return partial(by_blocks, of_one_block, source)


class _Tile(NamedTuple):
    turn: int
    cells: Window
    needed: Window  # of the source
    parts: list[Window]  # what the cells touch of that


def _tiles(window: Window, boxes: np.ndarray, cache: BlockCache) -> Iterator[_Tile]:
    """Those that touch the source, cut down to their patches that do."""
    for tile in Window(0, 0, *window.shape).blocks(_TILE, _TILE):
        own = boxes[:, tile.top // PATCH : -(-tile.bottom // PATCH), tile.left // PATCH : -(-tile.right // PATCH)]
        if parts := touched(own, cache.source.grid.window, cache.block_shape):
            whole = Window(*(index + start for index, start in zip(tile, window[:2] * 2)))
            cells = whole.around(np.isfinite(own[0]), PATCH)
            yield _Tile(turn_of(whole.top, whole.left, _TILE), cells, around(own), parts)


def _samples_of(tile: _Tile, cache: BlockCache) -> np.ndarray:
    """NaN beyond the source's edge, and anything where no cell lies."""
    source, window = cache.source, tile.needed
    is_inside = window.overlap(source.grid.window) == window
    values = np.empty((source.count, *window.shape), source.dtype) if is_inside else source.empty(window.shape)
    cache.copy(tile.parts, window, values)
    return values


def _needs_of_neighbours(window: Window, boxes: np.ndarray, cache: BlockCache) -> dict[int, list[Corner]]:
    """The blocks below and to the right come later, and need what lies under the edge that they share with this."""
    edges = {(window.bottom, window.left): boxes[:, -1], (window.top, window.right): boxes[:, :, -1]}
    return {
        turn_of(*start, _TILE): list(map(cache.corner_of, touched(edge, cache.source.grid.window, cache.block_shape)))
        for start, edge in edges.items()
    }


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


def _near_the_source(centres: np.ndarray, source: Grid) -> tuple[np.ndarray, np.ndarray]:
    """The centres, NaN where they are too far from the source to matter, and their `patch_boxes`."""
    boxes, (rows, cols) = patch_boxes(centres), centres
    bottom, right = (size + _RIM for size in source.shape)
    is_far = (boxes[:2] < -_RIM).any() or (boxes[2] > bottom).any() or (boxes[3] > right).any()
    if is_far or (np.isnan(rows) != np.isnan(cols)).any():
        np.copyto(centres, np.nan, where=~((rows >= -_RIM) & (rows < bottom) & (cols >= -_RIM) & (cols < right)))
        boxes = patch_boxes(centres)
    return centres, boxes


def _beside_unknown(ringed: np.ndarray) -> np.ndarray:
    """The cells whose parts cannot be placed between the centres around them, as only some of those are known."""
    unknown = np.isnan(ringed).view(np.uint8)
    counts = unknown[:-2] + unknown[1:-1] + unknown[2:]
    counts = counts[:, :-2] + counts[:, 1:-1] + counts[:, 2:]
    return (counts > 0) & (counts < 9)
