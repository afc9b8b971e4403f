"""Resampling that takes in the whole of each new cell: its mean, or its commonest class."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..base.control import Control
from ..raster.cache import BlockCache
from ..raster.grid import BLOCK, Grid, Window
from ..raster.lazy import Raster, multilooked
from ..raster.loop import PartLoop, neighbourly
from ..raster.reprojection import Locate
from ..sar.averaging import commonest
from .kernels import is_inside
from .outlined_means import outlined_means
from .pieces import MOST_PARTS, Hidden, parts_of, undivided
from .sampled_means import sampled_means
from .sampling import sample

_LEAST_OUTLINED, _MOST_OUTLINED = 8, 40  # source cells along the side of a piece that is measured by its outline
_MOST_MASKING_THREADS = 2  # where pieces are masked, a third would take a job past 500 MB
_MOST_VOTES = 31  # along each side of a cell
_VOTES_AT_ONCE = 1 << 18


def modes(source: Raster, grid: Grid, locate: Locate, slopes: np.ndarray, control: Control) -> Raster:
    """The commonest of the samples spread evenly over each cell, of which half must be valid."""
    down, across = (min(count | 1, _MOST_VOTES) for count in parts_of(slopes))  # an odd number has one in the centre
    side, loop = math.isqrt(_VOTES_AT_ONCE // (down * across)), PartLoop(grid, control)

    def of_part(cells: Window) -> np.ndarray:
        fine = Window(cells.top * down, cells.left * across, cells.bottom * down, cells.right * across)
        votes = sample(source, *locate(*undivided(fine, (down, across))), "nearest")
        votes = votes.reshape(source.count, cells.shape[0], down, cells.shape[1], across).swapaxes(2, 3)
        return commonest(votes.reshape(*votes.shape[:3], -1), source.fill)

    def read(window: Window) -> np.ndarray:
        result = source.empty(window.shape)
        with loop.over(of_part, neighbourly(window.blocks(side, side), side)) as done:
            for cells, winners in done:
                result[(..., *cells.slices(window))] = winners
        return result

    return replace(source, grid=grid, read=read, most_threads=min(source.most_threads, loop.most_threads))


def means(
    cache: BlockCache,
    grid: Grid,
    locate: Locate,
    slopes: np.ndarray,
    control: Control,
    hidden: Hidden | None,
    least: float,
) -> Raster:
    """The mean over each cell, of which the share `least` must be valid. Large cells are divided into pieces."""
    source = cache.raster
    is_outlined = hidden is None and min(parts_of(slopes)) > _LEAST_OUTLINED
    down, across = (math.ceil(count / (_MOST_OUTLINED if is_outlined else MOST_PARTS)) for count in parts_of(slopes))
    pieces, slopes = (down, across), slopes / (down, across)
    if is_outlined:
        read_pieces = outlined_means(cache, locate, pieces, slopes, control, least)
    else:
        read_pieces = sampled_means(cache, locate, pieces, slopes, hidden)
    if pieces == (1, 1) and least == 0.5:
        return replace(source, grid=grid, read=read_pieces)
    if hidden:
        source = replace(source, most_threads=_MOST_MASKING_THREADS)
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

    return replace(whole, grid=grid, read=read)
