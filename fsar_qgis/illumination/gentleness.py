"""Quick looks at the slopes of a DEM, which on gentle ground spare following any profile."""

from __future__ import annotations

import math

import numpy as np

from ..raster.grid import BLOCK, Window
from ..raster.lazy import Raster
from ..raster.reprojection import reprojection
from .profiles import RowProfiles
from .strips import Strip

_MARGIN = 1.5  # for relief, which changes the look angle
_STEEPEST = 0.4
_BOUNDS_GAP = 32.0  # metres around a point of the bounds, in which the blocks of the DEM count as under its strip


def is_gentle(profiles: RowProfiles) -> bool:
    """Tell whether no slope in or beside the whole swath is steep enough to cause shadow or layover."""
    dem = profiles.mapping.own_heights if profiles.is_own else profiles.dem.raster  # each is read once: no cache
    blocks = _window_under(profiles).blocks(BLOCK if dem.block_width == BLOCK else BLOCK // 16, dem.block_width)
    return all(_is_gentle_in(block, dem, profiles) for block in blocks)


class GentleStrips:
    """The set of the strips that are too gentle for shadow or layover. Each block of the DEM is looked at once."""

    def __init__(self, profiles: RowProfiles) -> None:
        self._profiles = profiles
        self._verdicts: dict[Window, bool] = {}
        self._strip_verdicts: dict[int, bool] = {}  # by first row, since a long pass makes its strips again

    def __contains__(self, strip: Strip) -> bool:
        if strip.first_row not in self._strip_verdicts:
            self._strip_verdicts[strip.first_row] = self._has_gentle_blocks(strip)
        return self._strip_verdicts[strip.first_row]

    def _has_gentle_blocks(self, strip: Strip) -> bool:
        for block in self._blocks_under(strip):
            if block not in self._verdicts:
                self._verdicts[block] = _is_gentle_in(block, self._profiles.dem.raster, self._profiles)
            if not self._verdicts[block]:
                return False
        return True

    def _blocks_under(self, strip: Strip) -> list[Window]:
        grid = self._profiles.dem.raster.grid
        gap = _BOUNDS_GAP / self._profiles.dem_spacing * np.array([[-1, -1, 1, 1], [-1, 1, -1, 1]])
        cells = np.nan_to_num(np.reshape(strip.height_bounds.dem_cells, (2, 1, -1))) + gap[..., None]
        rows, cols = (np.clip(index, 0, size - 1).astype(int) // BLOCK for index, size in zip(cells, grid.shape))
        corners = (divmod(number, grid.cols) for number in np.unique(rows * grid.cols + cols).tolist())
        return [Window(row * BLOCK, col * BLOCK, (row + 1) * BLOCK, (col + 1) * BLOCK) for row, col in corners]


def _is_gentle_in(block: Window, dem: Raster, profiles: RowProfiles) -> bool:
    profiles.control.check()
    out, down = profiles.geometry.level_ground(profiles.grid.rows / 2, np.array([0, profiles.mapping.slc.cols]))
    near, far = (out / down).tolist()
    slope = min(near / _MARGIN, 1 / far / _MARGIN, _STEEPEST)
    limit = slope * profiles.dem_spacing / profiles.dem.reference.metres_per_unit
    heights = dem.read(Window(block.top, block.left, block.bottom + 1, block.right + 1).overlap(dem.grid.window))[0]
    rises = np.square(heights[1:, :-1] - heights[:-1, :-1])
    rises += np.square(heights[:-1, 1:] - heights[:-1, :-1])
    may_hide_a_wall = not profiles.is_own and np.isnan(rises).any() and not np.isnan(heights).all()
    return not (may_hide_a_wall or (rises > limit**2).any())


def _window_under(profiles: RowProfiles) -> Window:
    """Return the cells of the DEM around all profiles."""
    geometry, grid, across = profiles.geometry, profiles.dem.raster.grid, profiles.across[[0, -1]]
    along = geometry.along_of_row(np.array([[0], [profiles.grid.rows]]), across, geometry.frame.height)
    rows, cols = reprojection(profiles.mapping.grid, grid)(*geometry.frame.to_cells(along, across))
    corners = math.floor(rows.min()), math.floor(cols.min()), math.ceil(rows.max()), math.ceil(cols.max())
    return Window(*corners).overlap(grid.window)
