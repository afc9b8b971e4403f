"""Resampling that takes in the whole of each new cell: its mean, or its commonest class."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Callable

import numpy as np

from ..base.arrays import Indices
from ..base.control import Control
from ..sar.averaging import commonest
from ..sar.cell_means import cell_means, even_points
from ..sar.interpolation import is_inside
from .grid import BLOCK, Grid, Looks, Pair, Window
from .lazy import Raster, multilooked
from .reprojection import Locate
from .sampling import MOST_WINDOW_BYTES, sample

Read = Callable[[Window], np.ndarray]
Hidden = Callable[[Indices, Indices, Pair], np.ndarray]  # of rows, columns and their place in the source

_MOST_PARTS = 3  # source cells between two points that are located
_FEWEST_BLOCKS = 7  # of a reduced source along a cell's side. With fewer, they would blur it
_TILE = 256
_RIM = 16  # source cells beyond its edge, from where a part may still reach it
_MOST_VOTES = 31  # along each side of a cell
_VOTES_AT_ONCE = 1 << 20


def _parts(slopes: np.ndarray) -> Looks:
    """How often to divide a cell's sides, so that neighbouring parts are at most a source cell apart."""
    down, across = (max(math.ceil(side - 0.01), 1) for side in np.nan_to_num(np.hypot(*slopes), nan=1.0))
    return down, across


def _undivided(window: Window, parts: Looks) -> Pair:
    """For a window of a grid whose cells are divided into `parts`: its lattice in the undivided grid."""
    rows, cols = ((index + 0.5) / count - 0.5 for index, count in zip(window.lattice(), parts))
    return rows, cols


def modes(source: Raster, locate: Locate, slopes: np.ndarray, control: Control) -> Read:
    """The commonest of the samples spread evenly over each cell, of which half must be valid."""
    down, across = (min(count | 1, _MOST_VOTES) for count in _parts(slopes))  # an odd number has one in the centre
    side = math.isqrt(_VOTES_AT_ONCE // (down * across))

    def read(window: Window) -> np.ndarray:
        result = source.empty(window.shape)
        for cells in window.blocks(side, side):
            control.check()
            fine = Window(cells.top * down, cells.left * across, cells.bottom * down, cells.right * across)
            votes = sample(source, *locate(*_undivided(fine, (down, across))), "nearest")
            votes = votes.reshape(source.count, cells.shape[0], down, cells.shape[1], across).swapaxes(2, 3)
            result[(..., *cells.slices(window))] = commonest(votes.reshape(*votes.shape[:3], -1), source.fill)
        return result

    return read


def block_looks(source: Raster, slopes: np.ndarray) -> Looks:
    """The whole blocks in which a source can be averaged first, without blurring the cells."""
    sides = np.nan_to_num(np.hypot(*slopes.T))
    down, across = (
        int(np.clip(side / _FEWEST_BLOCKS, 1, max(size // 8, 1))) for side, size in zip(sides, source.grid.shape)
    )
    return down, across


def in_blocks(source: Raster, looks: Looks, locate: Locate, control: Control) -> tuple[Raster, Locate]:
    """The source averaged in blocks, and where cells lie in that. The outermost blocks reach to the source's edge."""
    reduced = replace(multilooked(source, looks, control), stride=max(source.stride // looks[1], 16))

    def locate_in_blocks(rows: Indices, cols: Indices) -> Pair:
        rows, cols = (
            np.where(is_inside(index, size, "bilinear"), np.clip((index + 0.5) / count - 0.5, 0, blocks - 1), np.nan)
            for index, size, count, blocks in zip(locate(rows, cols), source.grid.shape, looks, reduced.grid.shape)
        )
        return rows, cols

    return reduced, locate_in_blocks


def means(
    source: Raster,
    grid: Grid,
    locate: Locate,
    slopes: np.ndarray,
    control: Control,
    hidden: Hidden | None,
    least: float,
) -> Read:
    """The mean of bilinear samples spread evenly over each cell, of which the share `least` must be valid."""
    down, across = (math.ceil(count / _MOST_PARTS) for count in _parts(slopes))
    pieces = down, across
    read_pieces = _piece_means(source, locate, pieces, slopes / pieces, hidden)
    if pieces == (1, 1):
        return read_pieces
    whole = multilooked(
        replace(source, grid=grid.refined(pieces), read=read_pieces, stride=BLOCK), pieces, control, least=least
    )

    def read(window: Window) -> np.ndarray:
        """A cell can hold millions of pieces, so none is tried whose centre is not in the source."""
        result = source.empty(window.shape)
        rows, cols = locate(*window.lattice())
        inside = is_inside(rows, source.grid.rows, "nearest") & is_inside(cols, source.grid.cols, "nearest")
        if inside.any() and down * across <= source.grid.window.size:
            cells = window.around(inside)
            result[(..., *cells.slices(window))] = whole.read(cells)
        if least < 0.5:
            result[:, ~inside] = np.nan
        return result

    return read


def _piece_means(source: Raster, locate: Locate, pieces: Looks, slopes: np.ndarray, hidden: Hidden | None) -> Read:
    """For a grid whose cells are divided into `pieces`. Only the centre of each is located, except at edges."""
    points = even_points(slopes)
    parts = (((np.arange(count) + 0.5) / count - 0.5) / whole for count, whole in zip(_parts(slopes), pieces))
    offsets = np.reshape(np.meshgrid(*parts), (2, -1, 1))

    def located_one_by_one(rows: np.ndarray, cols: np.ndarray) -> np.ndarray:
        values = sample(source, *locate(rows + offsets[0], cols + offsets[1]))
        counts = np.isfinite(values).sum(axis=1)
        return np.nansum(values, axis=1) / np.where(2 * counts >= offsets.shape[1], counts, np.nan)

    def of_one_block(window: Window) -> np.ndarray:
        result, (rows, cols) = source.empty(window.shape), _undivided(window, pieces)
        centres, doubtful = _ringed_centres(locate, window, pieces), np.zeros(window.shape, bool)
        for tile in window.blocks(_TILE, _TILE):
            around = centres[(..., *tile.widened(1).slices(window.widened(1)))]
            result[(..., *tile.slices(window))], doubtful[tile.slices(window)] = _tile_means(source, around, points)
        if doubtful.any():
            down, across = np.nonzero(doubtful)
            result[:, doubtful] = located_one_by_one(rows[down, 0], cols[0, across])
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
    found = locate(*_undivided(inside, pieces))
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
    inside = needed.overlap(source.grid.window)
    if needed.size * source.count * source.dtype.itemsize > 2 * MOST_WINDOW_BYTES or not inside.size:
        return source.empty(shape), np.full(shape, bool(inside.size))
    if inside == needed:
        values = source.read(needed)
    else:
        values = source.empty(needed.shape)
        values[(..., *inside.slices(needed))] = source.read(inside)
    relative = (centres - np.array(needed[:2], centres.dtype)[:, None, None]).astype(np.float32, copy=False)
    with np.errstate(invalid="ignore", over="ignore"):
        return cell_means(np.ascontiguousarray(values), relative, points), doubtful
