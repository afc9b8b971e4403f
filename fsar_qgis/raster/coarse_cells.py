"""Resampling that takes in the whole of each new cell: its mean, or its commonest class."""

from __future__ import annotations

import math
import threading
from dataclasses import replace
from typing import Callable

import numpy as np

from ..base.arrays import Indices
from ..base.control import Control
from ..sar.averaging import commonest
from ..sar.cell_means import cell_means, even_points
from ..sar.interpolation import is_inside
from ..sar.quadrilaterals import areas, quadrilateral_means
from .grid import BLOCK, Grid, Looks, Pair, Window
from .lazy import Raster, multilooked
from .loop import in_parallel, neighbourly
from .reprojection import Locate
from .sampling import MOST_WINDOW_BYTES, sample

Read = Callable[[Window], np.ndarray]
Hidden = Callable[[Indices, Indices, Pair], np.ndarray]  # of rows, columns and their place in the source

_MOST_PARTS = 3  # source cells between two points that are located
_LEAST_OUTLINED, _MOST_OUTLINED = 8, 40  # source cells along the side of a piece that is measured by its outline
_MOST_STRETCH = 3.0  # of such a piece's area, against the usual
_POINTS_AT_ONCE = 1 << 18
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


def means(
    source: Raster,
    grid: Grid,
    locate: Locate,
    slopes: np.ndarray,
    control: Control,
    hidden: Hidden | None,
    least: float,
) -> Read:
    """The mean over each cell, of which the share `least` must be valid. Large cells are divided into pieces."""
    is_outlined = hidden is None and min(_parts(slopes)) > _LEAST_OUTLINED
    down, across = (math.ceil(count / (_MOST_OUTLINED if is_outlined else _MOST_PARTS)) for count in _parts(slopes))
    pieces, slopes = (down, across), slopes / (down, across)
    if is_outlined:
        read_pieces = _outlined_means(source, locate, pieces, slopes, control, least)
    else:
        read_pieces = _sampled_means(source, locate, pieces, slopes, hidden)
    if pieces == (1, 1) and least == 0.5:
        return read_pieces
    whole = multilooked(
        replace(source, grid=grid.refined(pieces), read=read_pieces, stride=BLOCK), pieces, control, least=least
    )

    def read(window: Window) -> np.ndarray:
        """A cell can hold millions of pieces, so none is tried whose centre is not in the source."""
        result = source.empty(window.shape)
        rows, cols = locate(*window.lattice())
        inside = is_inside(rows, source.grid.rows, "nearest") & is_inside(cols, source.grid.cols, "nearest")
        if inside.any() and down * across * abs(np.linalg.det(slopes)) <= 8 * source.grid.window.size:
            cells = window.around(inside)
            result[(..., *cells.slices(window))] = whole.read(cells)
        if least < 0.5:
            result[:, ~inside] = np.nan
        return result

    return read


def _exact_means(
    source: Raster, locate: Locate, pieces: Looks, slopes: np.ndarray, least: float = 0.5
) -> Callable[[Window, np.ndarray], np.ndarray]:
    """A function for the marked cells of a window, which locates every part. That is slow, and kept for edges."""
    parts = (((np.arange(count) + 0.5) / count - 0.5) / whole for count, whole in zip(_parts(slopes), pieces))
    offsets = np.reshape(np.meshgrid(*parts), (2, -1, 1))

    def of_cells(rows: np.ndarray, cols: np.ndarray) -> np.ndarray:
        values = sample(source, *locate(rows + offsets[0], cols + offsets[1]))
        counts = np.isfinite(values).sum(axis=1)
        return np.nansum(values, axis=1) * (1 / np.where(counts >= least * offsets.shape[1], counts, np.nan))

    def of_marked(window: Window, marked: np.ndarray) -> np.ndarray:
        (rows, cols), (down, across) = _undivided(window, pieces), np.nonzero(marked)
        runs = np.array_split(
            np.array([rows[down, 0], cols[0, across]]), -(-down.size * offsets.shape[1] // _POINTS_AT_ONCE), 1
        )
        return np.concatenate([of_cells(*run) for run in runs], axis=1)

    return of_marked


def _read_padded(source: Raster, window: Window) -> np.ndarray | None:
    """With NaN beyond the source's edge. None if that would take too much memory."""
    inside = window.overlap(source.grid.window)
    if window.size * source.dtype.itemsize > MOST_WINDOW_BYTES:
        return None
    if inside == window:
        return np.ascontiguousarray(source.read(window))
    values = source.empty(window.shape)
    if inside.size:
        values[(..., *inside.slices(window))] = source.read(inside)
    return values


def _outlined_means(
    source: Raster, locate: Locate, pieces: Looks, slopes: np.ndarray, control: Control, least: float
) -> Read:
    """For pieces of many samples, of which only the corners are located."""
    exact, usual = _exact_means(source, locate, pieces, slopes, least), float(np.linalg.det(slopes))
    side, one_at_a_time = max(_TILE * _MOST_PARTS // max(_parts(slopes)), 1), threading.Lock()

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
        if (values := _read_padded(source, needed)) is None:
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
    plane = np.linalg.lstsq(design[known], corners[:, known].T, rcond=None)[0]
    guessed = np.clip(design @ plane, 0, corners[:, known].max(axis=1))
    return np.where(known, corners, np.moveaxis(guessed, -1, 0))


def _sampled_means(source: Raster, locate: Locate, pieces: Looks, slopes: np.ndarray, hidden: Hidden | None) -> Read:
    """For pieces of a few samples, of which only the centres are located."""
    points, exact = even_points(slopes), _exact_means(source, locate, pieces, slopes)

    def of_one_block(window: Window) -> np.ndarray:
        result, (rows, cols) = source.empty(window.shape), _undivided(window, pieces)
        centres, doubtful = _ringed_centres(locate, window, pieces), np.zeros(window.shape, bool)
        for tile in window.blocks(_TILE, _TILE):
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
    if (values := _read_padded(source, needed)) is None:
        return source.empty(shape), np.ones(shape, bool)
    relative = (centres - np.array(needed[:2], centres.dtype)[:, None, None]).astype(np.float32, copy=False)
    with np.errstate(invalid="ignore", over="ignore"):
        return cell_means(values, relative, points), doubtful
