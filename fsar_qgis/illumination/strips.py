"""The ground lines of neighbouring SLC rows: where they run, which of their points matter, and their profiles."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..dem.heights import Dem
from ..raster.grid import BLOCK, Grid, Pair, Window
from ..raster.lazy import cropped
from ..raster.reprojection import reprojection
from ..resample.sampling import sample
from .geometry import RadarGeometry
from .ground_lines import TREE, DemPatch, Drift, Linear, LinesOnGrid

STRIP_ROWS = BLOCK  # so that a strip needs one row of an SLC's tiles

_BOUNDS_STEP = 16.0  # metres
_UNSEEN = 40.0  # metres that a tree or a pit between the heights that are looked at may add
_DRIFT_FITTED_OVER = 300.0  # metres of height
_POINTS_AT_ONCE = 512  # of each line, for which the DEM is read
_PATCH_MARGIN = 8  # cells of the DEM, for the drift of a mast that the bounds have missed
_NUDGE = 0.05  # rows, over which a slope is taken
_LINES_ON_A_GEOID = 17  # of a strip, on which a geoid that ends in it is looked for
_ROOM = 1024  # cells that drifting lines may need beside their strip


class Profiles(NamedTuple):
    """The surface along some ground lines, as arrays of (rows, points) outwards from the track. NaN in voids."""

    out: np.ndarray  # metres from the track, as one row that holds for all
    down: np.ndarray  # metres below the antenna
    ranges: np.ndarray  # the SLC's column
    ahead: np.ndarray  # the place along the track, in rows from the strip's first line at the scene's usual height
    lines: np.ndarray  # the same without the drift, as one column that holds for all points

    def of_rows(self, rows: slice) -> Profiles:
        """Return some of the profiles."""
        return Profiles(self.out, self.down[rows], self.ranges[rows], self.ahead[rows], self.lines[rows])


class HeightBounds(NamedTuple):
    """The least and the greatest heights that a strip may have, from a coarse look at the DEM."""

    lowest: np.ndarray  # for each point, with a margin
    highest: np.ndarray
    heights: np.ndarray  # what was seen, on a lattice of lines and points. Voids are filled in
    dem_cells: Pair  # the rows and columns of the DEM that were looked at


def _pieces(points: slice) -> Iterator[tuple[slice, slice]]:
    """Yield short pieces of a line's points: counted from the first of them, and as they are."""
    for start in range(points.start, points.stop, _POINTS_AT_ONCE):
        stop = min(start + _POINTS_AT_ONCE, points.stop)
        yield slice(start - points.start, stop - points.start), slice(start, stop)


@dataclass(frozen=True)
class Strip:
    """The ground lines of `STRIP_ROWS` rows, with a point at each of the distances `across`."""

    first_row: int
    across: np.ndarray
    geometry: RadarGeometry
    table_grid: Grid
    dem: Dem
    coarse_looks: dict[int, Pair]  # by first row. They outlive their strips: each is small, but reads a lot of the DEM

    def profiles(self, rows: range, points: slice) -> Profiles:
        """Follow the surface along the ground lines of these rows, which may reach a little beyond the strip."""
        lines = (np.array(rows, np.float32) - self.first_row)[:, None]
        heights = np.hstack([self._heights_along(lines, piece) for _, piece in _pieces(points)])
        ahead = lines + self._drift.at(heights, points)
        track, altitude = self._antenna
        out = (self.across[None, points] - track).astype(np.float32)
        down = np.float32(altitude - self.geometry.frame.height) - heights
        return Profiles(out, down, self._ranges(ahead, heights, points), ahead, lines)

    def slopes_ahead(self, profiles: Profiles, points: slice) -> Pair:
        """Return the surface's slope along the track at each point of some profiles, and how far their lines spread.

        The spread is the ground between two lines over the spacing of the rows. Their drift makes it differ from 1.
        """
        per_row = np.empty_like(profiles.ahead)
        for within, piece in _pieces(points):
            patch = self._patch_under(profiles.lines, piece)
            before, after = (patch.heights_at(profiles.ahead[:, within] + nudge, piece) for nudge in (-_NUDGE, _NUDGE))
            per_row[:, within] = np.nan_to_num(after - before) / (2 * _NUDGE)
        spread = 1 / np.maximum(np.abs(1 - per_row * self._drift.linear[points]), np.float32(0.25))
        return per_row / np.float32(self.geometry.az_spacing), spread

    def on_grid(self, grid: Grid) -> LinesOnGrid:
        """Return where the strip lies in a map grid."""
        rows, cols = reprojection(self.table_grid, grid)(*self._table_cells)
        top, left = (math.floor(np.nan_to_num(index, posinf=0, neginf=0).min()) - _ROOM for index in (rows, cols))
        return LinesOnGrid((top, left), _linear(rows - top), _linear(cols - left))

    def ahead_bounds(self) -> np.ndarray:
        """Return (2, points): the least and the greatest `Profiles.ahead` that each point may have."""
        drifts = self._drift.at(np.array([self.height_bounds.lowest, self.height_bounds.highest]), slice(None))
        return np.array([drifts.min(axis=0), drifts.max(axis=0) + STRIP_ROWS])

    def columns_of(self, points: slice) -> tuple[float, float]:
        """Return the least and the greatest column of the SLC in which these points may be imaged."""
        nearest, farthest = self._range_bounds
        return float(nearest[points].min()), float(farthest[points].max())

    def points_reaching(self, first_column: float, last_column: float) -> slice:
        """Return the points that may be imaged between two columns of the SLC, or cast a shadow on one that is."""
        (nearest, farthest), height_bounds = self._range_bounds, self.height_bounds
        inside = np.flatnonzero((farthest >= first_column) & (nearest <= last_column))
        if not inside.size:
            return slice(0, 2)
        track, altitude = self._antenna
        out, down = self.across - track, altitude - self.geometry.frame.height
        least_tangent = (out / (down - height_bounds.lowest))[inside].min()
        may_cast = out >= least_tangent * (down - height_bounds.highest)
        return slice(max(int(np.argmax(may_cast)) - 1, 0), min(int(inside[-1]) + 2, len(self.across)))

    def points_around(self, points: slice) -> slice:
        """Return these points with all that may share a sample with them, or cast a shadow on one that does."""
        first, last = self.columns_of(points)
        reaching = self.points_reaching(first - 1, last + 1)
        return slice(min(reaching.start, points.start), max(reaching.stop, points.stop))

    @cached_property
    def height_bounds(self) -> HeightBounds:
        """Bounds of the surface, from heights every 16 m. They decide which points are followed."""
        points = np.arange(0, len(self.across), self._coarse_step)
        if self.first_row not in self.coarse_looks:
            self.coarse_looks[self.first_row] = self._coarse_look(points)
        ahead, heights = self.coarse_looks[self.first_row]
        lows, highs = np.fmin.reduce(heights), np.fmax.reduce(heights)
        known = np.isfinite(lows)
        lowest, highest = (
            np.interp(self.across, self.across[points[known]], end[known]) if known.any() else 0 * self.across
            for end in (lows, highs)
        )
        (top, left), (rows, cols) = self._on_dem.origin, self._on_dem.at(ahead, points)
        bounds = (lowest - _UNSEEN).astype(np.float32), (highest + _UNSEEN).astype(np.float32)
        filled = np.where(np.isnan(heights), (lowest[points] + highest[points]) / 2, heights).astype(heights.dtype)
        return HeightBounds(*bounds, filled, (rows + top, cols + left))

    def _coarse_look(self, points: np.ndarray) -> Pair:
        """Return where some points of lines 16 m apart lie along the track, and their heights."""
        count = math.ceil(STRIP_ROWS * self.geometry.az_spacing / _BOUNDS_STEP) + 1
        ahead = np.linspace(0, STRIP_ROWS, count, dtype=np.float32)[:, None]
        ahead = ahead + self._drift.at(np.nan_to_num(self._rough_heights_at(ahead, points)), points)
        return ahead, self._rough_heights_at(ahead, points)

    @property
    def _coarse_step(self) -> int:
        return max(int(_BOUNDS_STEP / (self.across[1] - self.across[0])), 1)

    @cached_property
    def _antenna(self) -> tuple[float, float]:
        return self.geometry.antenna(self.first_row + STRIP_ROWS / 2)

    def _along(self, rows: list[float], height: float) -> np.ndarray:
        """Where the lines of some rows run at one height. They bend so little that every 32nd point tells."""
        some = np.append(self.across[:-1:32], self.across[-1])
        lines = self.geometry.along_of_row(np.array(rows)[:, None], some, self.geometry.frame.height + height)
        return np.array([np.interp(self.across, some, line) for line in lines])

    @cached_property
    def _ends(self) -> np.ndarray:
        """(2, points): along, of the first line and of the next strip's, at the scene's usual height."""
        return self._along([self.first_row, self.first_row + STRIP_ROWS], 0)

    @cached_property
    def _table_cells(self) -> Pair:
        return self.geometry.frame.to_cells(self._ends, self.across)

    @cached_property
    def _drift(self) -> Drift:
        """The drift of each point, by its height above the usual one."""
        span, spacing = _DRIFT_FITTED_OVER, (self._ends[1] - self._ends[0]) / STRIP_ROWS
        below, above = (
            (self._along([self.first_row], height)[0] - self._ends[0]) / spacing for height in (-span, span)
        )
        return Drift(*np.array([(above - below) / (2 * span), (above + below) / (2 * span**2)], np.float32))

    @cached_property
    def _squared_range(self) -> tuple[Linear, np.ndarray]:
        """The squared range at the scene's usual height, and its linear change with height at each point."""
        geometry = self.geometry
        level, higher = (geometry.squared_range(self._ends, self.across, geometry.frame.height + up) for up in (0, 1))
        return _linear(level), (higher - level - geometry.height_curvature).mean(axis=0).astype(np.float32)

    def _ranges(self, ahead: np.ndarray, heights: np.ndarray, points: slice) -> np.ndarray:
        level, rise = self._squared_range
        curvature = np.float32(self.geometry.height_curvature)
        squared = level.at(ahead, points) + heights * (rise[points] + heights * curvature)
        return self.geometry.range_index(squared)

    @cached_property
    def _range_bounds(self) -> Pair:
        heights = np.array([self.height_bounds.highest, self.height_bounds.lowest])
        ranges = self._ranges(np.full(heights.shape, STRIP_ROWS / 2, np.float32), heights, slice(None))
        return ranges.min(axis=0), ranges.max(axis=0)

    @cached_property
    def _on_dem(self) -> LinesOnGrid:
        return self.on_grid(self.dem.raster.grid)

    @cached_property
    def _height_of_zero(self) -> Linear:
        """How far a height of zero in the DEM is above the scene's usual one, which holds the geoid and any offset."""
        to_ellipsoid = self.dem.reference.to_ellipsoid(self.table_grid)
        zero = to_ellipsoid(np.zeros(self._ends.shape), *self._table_cells)
        if np.isnan(zero).any():  # the geoid ends in the strip, and is continued from the nearest lines that have it
            lines = [np.linspace(first, last, _LINES_ON_A_GEOID) for first, last in self._table_cells]
            zero = _continued_ends(to_ellipsoid(np.zeros(lines[0].shape), *lines))
        return _linear(zero - self.geometry.frame.height)

    def _rough_heights_at(self, ahead: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Return the heights of the DEM's cells at some scattered places."""
        top, left = self._on_dem.origin
        dem = cropped(self.dem.raster, Window(top, left, top + (1 << 20), left + (1 << 20)))
        values = sample(dem, *self._on_dem.at(ahead, points), "nearest")[0] * self.dem.reference.metres_per_unit
        return values.astype(np.float32) + self._height_of_zero.at(ahead, points)

    def _patch_under(self, lines: np.ndarray, points: slice) -> DemPatch:
        """Read the DEM wherever some points may lie, of a column of lines."""
        bounds = self.height_bounds
        drifts = self._drift.at(np.array([bounds.lowest[points], bounds.highest[points] + TREE]), points)
        rows, cols = self._on_dem.at(np.array([lines[0] + drifts.min(axis=0), lines[-1] + drifts.max(axis=0)]), points)
        cells = Window(math.floor(rows.min()), math.floor(cols.min()), math.ceil(rows.max()), math.ceil(cols.max()))
        cells = cells.widened(_PATCH_MARGIN)
        values = self.dem.raster.read_padded(Window(*np.add(cells, self._on_dem.origin * 2).tolist()))
        metres = (values * self.dem.reference.metres_per_unit).astype(np.float32, copy=False)
        return DemPatch(metres, (cells.top, cells.left), self._on_dem, self._height_of_zero, self._drift)

    def _heights_along(self, lines: np.ndarray, points: slice) -> np.ndarray:
        """Return the heights along a column of lines, starting from the nearest of those in the coarse look."""
        coarse = self.height_bounds.heights
        rows = np.clip(np.rint(lines[:, 0] * ((len(coarse) - 1) / STRIP_ROWS)).astype(int), 0, len(coarse) - 1)
        cols = np.rint(np.arange(points.start, points.stop) / self._coarse_step).astype(int)
        rough = coarse.take(cols, axis=1, mode="clip")[rows]
        return self._patch_under(lines, points).heights_along(lines, points, rough)


def _continued_ends(lines: np.ndarray) -> np.ndarray:
    """Return each point's first and last value in (lines, points). A point without any gets its neighbours'."""
    is_known, points = np.isfinite(lines), np.arange(lines.shape[1])
    some = points[is_known.any(axis=0)]
    if not some.size:
        return lines[:2]
    nearest = is_known.argmax(axis=0), len(lines) - 1 - is_known[::-1].argmax(axis=0)
    return np.array([np.interp(points, some, lines[line[some], some]) for line in nearest])


def _linear(ends: np.ndarray) -> Linear:
    """Return a quantity over a strip, from its values on the strip's first line and on the next strip's."""
    return Linear(ends[0].astype(np.float32), ((ends[1] - ends[0]) / STRIP_ROWS).astype(np.float32))
