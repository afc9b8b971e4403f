"""Finds DEMs that are staircases of level treads, each step of which the radar's geometry takes for a wall."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.control import Control
from ..base.i18n import tr
from ..raster.grid import Pair, Window
from ..raster.reprojection import cell_size
from .heights import Dem

_WINDOWS, _SIDE = 4, 256  # how many are looked at, and their cells along one side
_STEEP = 0.25  # the slope from which a step changes the brightness by more than about a decibel
_FEWEST_STEPS = 100


class _Steps(NamedTuple):
    """The differences between neighbouring cells that are not 0. Each array has one element for each."""

    sizes: np.ndarray  # in the DEM's unit
    slopes: np.ndarray
    is_between_treads: np.ndarray  # the cells before it are level, and so are those after it
    is_off_floor: np.ndarray  # neither side has the commonest value, as a street, a lake or a clearing would


def check_terraces(dem: Dem, cells: Pair, control: Control) -> bool:
    """Warn if a DEM is a coarse one blown up by nearest neighbour, judging by windows around some of these cells.

    Returns whether its steps are only those of rounding to whole numbers, which harm lit areas but not positions.
    """
    grid = dem.raster.grid
    places = np.array(cells)[:, np.linspace(0, cells[0].size - 1, _WINDOWS).astype(int)]
    slope_per_unit = dem.reference.metres_per_unit / cell_size(grid, *places[:, 0])
    corners = np.clip(places.T - _SIDE // 2, 0, np.maximum(np.array(grid.shape) - _SIDE, 0)).astype(int).tolist()
    found = []
    for top, left in sorted(set(map(tuple, corners))):
        values = dem.raster.read(Window(top, left, top + _SIDE, left + _SIDE).overlap(grid.window))[0]
        distinct, counts = np.unique(values[np.isfinite(values)], return_counts=True)
        floor = distinct[counts.argmax()] if counts.size else np.nan
        found += [_steps_down(lines, floor, slope) for lines, slope in zip((values, values.T), slope_per_unit)]
    steps = _Steps(*map(np.concatenate, zip(*found)))
    if steps.sizes.size < _FEWEST_STEPS or steps.is_between_treads.mean() < 0.5 or steps.is_off_floor.mean() < 1 / 3:
        return False
    if np.percentile(steps.slopes, 90) < _STEEP:
        return False
    if np.mean(steps.sizes == 1) > 0.9:
        return True
    message = tr(
        "{path}: Consists of level terraces with steps of up to {step:.1f} m, like a coarse DEM resampled by nearest "
        "neighbour. Each step is taken for a wall. Give the original DEM, or average this one back to the size "
        "of its terraces."
    )
    control.warning(message.format(path=dem.raster.path, step=steps.sizes.max() * dem.reference.metres_per_unit))
    return False


def _steps_down(values: np.ndarray, floor: float, slope_per_unit: float) -> _Steps:
    """Return the steps from each row to the next. `floor` is the commonest value."""
    rises = np.abs(np.diff(values, axis=0))
    is_step = rises[1:-1] > 0
    sizes = rises[1:-1][is_step]
    is_between_treads = (rises[:-2] == 0) & (rises[2:] == 0)
    is_off_floor = (values[1:-2] != floor) & (values[2:-1] != floor)
    return _Steps(sizes, sizes * slope_per_unit, is_between_treads[is_step], is_off_floor[is_step])
