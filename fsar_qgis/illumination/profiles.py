"""A DEM as the radar scans it: a profile along each row of the SLC, in even steps outwards from the track."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import Callable

import numpy as np

from ..base.arrays import Indices
from ..base.control import Control
from ..dem.heights import Dem
from ..mapping.lookup import SceneMapping
from ..raster import memory
from ..raster.cache import cached
from ..raster.grid import Grid, Pair, Window
from ..raster.reprojection import cell_size, reprojection
from ..resample.multilook import anchored_means
from .fitting import fit_geometry
from .geometry import RadarGeometry
from .strips import STRIP_ROWS, Profiles, Strip

_BEYOND = 1500.0  # metres on each side of the swath, from where a mountain can still reach into it
_ROWS_AT_ONCE = 128  # for which the DEM is read
_POINTS_IN_A_RUN = 1 << 17  # whose temporaries still fit the processor's cache


class RowProfiles:
    """The profiles of a scene on a DEM, or without one on the product's own heights.

    Its `grid` has the SLC's rows, and a column for each point of a profile. They lie `step` metres apart, which is half
    a cell of the DEM and at most a cell of the lookup tables. Give `geometry` if it has been fitted before.
    """

    def __init__(
        self, mapping: SceneMapping, dem: Dem | None, control: Control, geometry: RadarGeometry | None = None
    ) -> None:
        self.mapping, self.control, self.is_own = mapping, control, dem is None
        self.geometry = geometry = geometry or fit_geometry(mapping, control)
        self.dem = self._no_finer_than_needed(dem or Dem.own(mapping.own_heights))
        self.dem_spacing = float(self.cell_sides(self.dem.raster.grid).min())
        self.step = min(self.dem_spacing / 2, float(self.cell_sides(mapping.grid).mean()))

        rows, cols = mapping.slc.shape
        near, far = geometry.level_ground(rows / 2, np.array([0, cols]))[0]
        track = geometry.antenna(rows / 2)[0]
        self.across = np.arange(track + max(near - _BEYOND, near / 10), track + far + _BEYOND, self.step)
        self.grid = Grid(rows, len(self.across))
        # A method in its place would form a cycle, which keeps files and caches until garbage is collected.
        new_strip = partial(
            Strip, across=self.across, geometry=geometry, table_grid=mapping.grid, dem=self.dem, coarse_looks={}
        )
        self._strip_from: Callable[[int], Strip] = lru_cache(16)(new_strip)

    def cell_sides(self, grid: Grid) -> np.ndarray:
        """Return the height and the width of a map grid's cells in metres, in the middle of the swath."""
        if grid == self.mapping.grid:
            return np.hypot(*self.geometry.frame.axes).round(6)
        middle = reprojection(self.mapping.grid, grid)(*self.geometry.frame.centre)
        return cell_size(grid, *map(float, middle))

    def _no_finer_than_needed(self, dem: Dem) -> Dem:
        """Average a DEM whose cells are smaller than half a sample."""
        finest = min(self.geometry.az_spacing, self.geometry.rg_spacing) / 2
        down, across = (max(int(finest / side), 1) for side in self.cell_sides(dem.raster.grid))
        if (down, across) == (1, 1):
            return dem
        means = anchored_means(dem.raster, (down, across), self.control)
        return replace(dem, raster=cached(means, memory.HEIGHT_CACHE))

    def strip_of(self, row: int) -> Strip:
        """Return the strip that holds a row of the SLC."""
        return self._strip_from(row - row % STRIP_ROWS)

    def strips(self, window: Window) -> Iterator[tuple[Window, Strip]]:
        """Cut a window of the SLC or of `grid` at the borders between strips."""
        for part in window.blocks(STRIP_ROWS, 1 << 30):
            yield part, self.strip_of(part.top)

    def runs(self, rows: range, points: slice, margin: int = 0) -> Iterator[tuple[range, Profiles]]:
        """Yield the profiles of rows of one strip, a few at a time, with `margin` more rows on each side."""
        strip, batch = self.strip_of(rows.start), max(_ROWS_AT_ONCE, 4 * margin)
        length = max(_POINTS_IN_A_RUN // (points.stop - points.start), 1)
        for first in range(rows.start, rows.stop, batch):
            self.control.check()
            last = min(first + batch, rows.stop)
            profiles = strip.profiles(range(first - margin, last + margin), points)
            for start in range(first, last, length):
                stop = min(start + length, last)
                yield range(start, stop), profiles.of_rows(slice(start - first, stop - first + 2 * margin))

    def locate(self, table_rows: Indices, table_cols: Indices, az: np.ndarray) -> Pair:
        """Return the indices in `grid` of cells of the lookup tables, given the azimuth at which they are imaged."""
        across = self.geometry.frame.to_metres(table_rows, table_cols)[1]
        return np.clip(az, 0, self.grid.rows - 1), (across - self.across[0]) / self.step

    def window_under(self, grid: Grid, cells: Window) -> Window:
        """Return the window of this `grid` that holds all points that may lie in some cells of a map grid."""
        rows, cols = np.linspace(cells[:2], cells[2:], 9).T - 0.5
        in_tables = np.broadcast_arrays(*reprojection(grid, self.mapping.grid)(rows[:, None], cols[None, :]))
        along, across = self.geometry.frame.to_metres(*in_tables)
        heights = self.geometry.frame.height + np.array([-_BEYOND, _BEYOND])[:, None, None]
        with np.errstate(invalid="ignore"):
            az, points = self.geometry.azimuth_index(along, across, heights), (across - self.across[0]) / self.step
        if not np.isfinite(az).all():  # the cells reach too far for the geometry
            return self.grid.window
        first, last = (math.floor(az.min()), math.floor(points.min())), (math.ceil(az.max()), math.ceil(points.max()))
        return Window(*first, *last).widened(4).overlap(self.grid.window)
