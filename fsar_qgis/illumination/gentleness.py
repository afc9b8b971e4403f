"""One quick look at all the heights under a scene, which on gentle ground spares following any profile."""

from __future__ import annotations

import math

import numpy as np

from ..raster.grid import BLOCK, Window
from ..raster.reprojection import reprojection
from .profiles import RowProfiles

_MARGIN = 1.5  # for relief, which changes the look angle
_STEEPEST = 0.4


def is_gentle(profiles: RowProfiles) -> bool:
    """Tell whether no slope in or beside the swath is steep enough to cause shadow or layover."""
    out, down = profiles.geometry.level_ground(profiles.grid.rows / 2, np.array([0, profiles.mapping.slc.cols]))
    near, far = (out / down).tolist()
    slope = min(near / _MARGIN, 1 / far / _MARGIN, _STEEPEST)
    limit = slope * profiles.dem_spacing / profiles.dem.reference.metres_per_unit
    dem = profiles.mapping.own_heights if profiles.is_own else profiles.dem.raster  # each is read once: no cache
    for block in _window_under(profiles).blocks(BLOCK if dem.block_width == BLOCK else BLOCK // 16, dem.block_width):
        profiles.control.check()
        heights = dem.read(Window(block.top, block.left, block.bottom + 1, block.right + 1).overlap(dem.grid.window))[0]
        rises = np.square(heights[1:, :-1] - heights[:-1, :-1])
        rises += np.square(heights[:-1, 1:] - heights[:-1, :-1])
        if (rises > limit**2).any() or (not profiles.is_own and np.isnan(rises).any()):  # a void may hide a wall
            return False
    return True


def _window_under(profiles: RowProfiles) -> Window:
    """Return the cells of the DEM around all profiles."""
    geometry, grid, across = profiles.geometry, profiles.dem.raster.grid, profiles.across[[0, -1]]
    along = geometry.along_of_row(np.array([[0], [profiles.grid.rows]]), across, geometry.frame.height)
    rows, cols = reprojection(profiles.mapping.grid, grid)(*geometry.frame.to_cells(along, across))
    corners = math.floor(rows.min()), math.floor(cols.min()), math.ceil(rows.max()), math.ceil(cols.max())
    return Window(*corners).overlap(grid.window)
