"""The commonest class of a raster in each cell of another grid."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..base.control import Control
from ..raster.grid import Grid, Window
from ..raster.lazy import Raster
from ..raster.loop import PartLoop, in_z_order
from .cell_map import CellMap
from .sampling import sample

_MOST_VOTES = 31  # along each side of a cell
_VOTES_AT_ONCE = 1 << 18


def modes(source: Raster, grid: Grid, cell_map: CellMap, control: Control) -> Raster:
    """Return the commonest of the samples spread evenly over each cell, of which half must be valid."""
    # An odd number of votes has one in the centre.
    down, across = (min(math.ceil(side - 0.01) | 1, _MOST_VOTES) for side in cell_map.sides)
    side, loop = math.isqrt(_VOTES_AT_ONCE // (down * across)), PartLoop(grid, control)

    def count_votes(cells: Window) -> np.ndarray:
        fine = cells.refined((down, across))
        votes = sample(source, *cell_map.locate_visible(*fine.divided_lattice((down, across))), "nearest")
        votes = votes.reshape(source.count, cells.shape[0], down, cells.shape[1], across).swapaxes(2, 3)
        return _commonest(votes.reshape(*votes.shape[:3], -1), source.fill)

    def read_modes(window: Window) -> np.ndarray:
        with loop.over(count_votes, in_z_order(window.blocks(side, side), side)) as done:
            result = source.empty(window.shape)
            for cells, winners in done:
                result[(..., *cells.slices(window))] = winners
        return result

    return replace(source, grid=grid, read=read_modes)


def _commonest(votes: np.ndarray, fill: float | None) -> np.ndarray:
    """Return the commonest valid value along the last axis, or `fill` if most are invalid. The middle breaks a tie."""
    ordered, places = np.sort(votes), np.arange(votes.shape[-1], dtype=np.int16)
    begins = np.ones(votes.shape, bool)
    begins[..., 1:] = ordered[..., 1:] != ordered[..., :-1]
    runs = places - np.maximum.accumulate(begins * places, axis=-1)
    valid = (ordered == ordered) & (ordered != fill)
    scores = valid * (2 * runs + 1 + (ordered == votes[..., len(places) // 2, None]))
    winners = np.take_along_axis(ordered, scores.argmax(axis=-1)[..., None], -1)[..., 0]
    winners[2 * valid.sum(axis=-1) < len(places)] = fill
    return winners
