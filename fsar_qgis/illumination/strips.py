"""Where the ground lines of neighbouring SLC rows run, and the heights along them.

A row's ground line holds the points of the surface that it images. With a squint, where the line runs depends on the
height that it finds there: it drifts along the track. Heights count from the scene's usual one, `GroundFrame.height`.
"""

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

STRIP_ROWS = BLOCK  # so that a strip needs one row of an SLC's tiles

_BOUNDS_STEP = 16.0  # metres
_UNSEEN = 40.0  # metres that a tree or a pit between the heights that are looked at may add
_DRIFT_FITTED_OVER = 300.0  # metres of height
_TREE = 20.0  # metres
_SETTLED = 0.02  # of a cell of the DEM: the drift that is left when its search ends
_MOST_ROUNDS = 14
_POINTS_AT_ONCE = 512  # of each line, for which the DEM is read
_NUDGE = 0.05  # rows, over which a slope is taken
_ROOM = 1024  # cells that drifting lines may need beside their strip


class Profiles(NamedTuple):
    """The surface along some ground lines, as arrays of (rows, points) outwards from the track. NaN in voids."""

    out: np.ndarray  # metres from the track, as one row that holds for all
    down: np.ndarray  # metres below the antenna
    ranges: np.ndarray  # the SLC's column
    ahead: np.ndarray  # the place along the track, in rows from the strip's first line at the scene's usual height

    def of_rows(self, rows: slice) -> Profiles:
        """Return some of the profiles."""
        return Profiles(self.out, self.down[rows], self.ranges[rows], self.ahead[rows])


class Linear(NamedTuple):
    """A smooth quantity over a strip: at each point of its first line, and its change for each row ahead."""

    first: np.ndarray
    per_row: np.ndarray

    @classmethod
    def between(cls, ends: np.ndarray) -> Linear:
        """Make one from its values on the strip's first line and on the next strip's."""
        return cls(ends[0].astype(np.float32), ((ends[1] - ends[0]) / STRIP_ROWS).astype(np.float32))

    def at(self, ahead: np.ndarray, points: slice | np.ndarray) -> np.ndarray:
        """Return the quantity at some points, `ahead` rows from the first line."""
        values = ahead * self.per_row[points]
        values += self.first[points]
        return values


class StripOnGrid(NamedTuple):
    """A strip's rows and columns in a map grid.

    They count from a cell near the strip. Single precision is then enough, and rounds alike in any crop of it.
    """

    origin: tuple[int, int]
    rows: Linear
    cols: Linear

    def at(self, ahead: np.ndarray, points: slice | np.ndarray) -> Pair:
        """Return the rows and columns, from `origin`, of some points that lie `ahead` rows from the first line."""
        return self.rows.at(ahead, points), self.cols.at(ahead, points)


class HeightBounds(NamedTuple):
    """The least and the greatest heights that a strip may have, from a coarse look at the DEM."""

    lowest: np.ndarray  # for each point, with a margin
    highest: np.ndarray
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

    def profiles(self, rows: range, points: slice) -> Profiles:
        """Follow the surface along the ground lines of these rows, which may reach a little beyond the strip."""
        lines = (np.array(rows, np.float32) - self.first_row)[:, None]
        heights = np.hstack([self._heights_along(lines, piece) for _, piece in _pieces(points)])
        ahead = lines + self._drift(heights, points)
        track, altitude = self._antenna
        out = (self.across[None, points] - track).astype(np.float32)
        down = np.float32(altitude - self.geometry.frame.height) - heights
        return Profiles(out, down, self._ranges(ahead, heights, points), ahead)

    def slopes_ahead(self, profiles: Profiles, points: slice) -> Pair:
        """Return the surface's slope along the track at each point of some profiles, and how far their lines spread.

        The spread is the ground between two lines over the spacing of the rows. Their drift makes it differ from 1.
        """
        per_row = np.empty_like(profiles.ahead)
        for within, piece in _pieces(points):
            before, after = (self._heights_at(profiles.ahead[:, within] + nudge, piece) for nudge in (-_NUDGE, _NUDGE))
            per_row[:, within] = np.nan_to_num(after - before) / (2 * _NUDGE)
        spread = 1 / np.maximum(np.abs(1 - per_row * self._drift_terms[0, points]), np.float32(0.25))
        return per_row / np.float32(self.geometry.az_spacing), spread

    def on_grid(self, grid: Grid) -> StripOnGrid:
        """Return where the strip lies in a map grid."""
        rows, cols = reprojection(self.table_grid, grid)(*self._table_cells)
        top, left = (math.floor(np.nan_to_num(index, posinf=0, neginf=0).min()) - _ROOM for index in (rows, cols))
        return StripOnGrid((top, left), Linear.between(rows - top), Linear.between(cols - left))

    def ahead_bounds(self) -> np.ndarray:
        """Return (2, points): the least and the greatest `Profiles.ahead` that each point may have."""
        drifts = self._drift(np.array([self.height_bounds.lowest, self.height_bounds.highest]), slice(None))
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
        """Bounds of the surface, from heights every 16 m. They decide which points are followed, not their values."""
        count = math.ceil(STRIP_ROWS * self.geometry.az_spacing / _BOUNDS_STEP) + 1
        ahead = np.linspace(0, STRIP_ROWS, count, dtype=np.float32)[:, None]
        points = np.arange(0, len(self.across), max(int(_BOUNDS_STEP / (self.across[1] - self.across[0])), 1))
        undrifted = np.nan_to_num(self._heights_at(ahead, points, "nearest"))
        ahead = ahead + self._drift(undrifted, points)
        heights = self._heights_at(ahead, points, "nearest")
        lows, highs = np.fmin.reduce(heights), np.fmax.reduce(heights)
        known = np.isfinite(lows)
        lowest, highest = (
            np.interp(self.across, self.across[points[known]], end[known]) if known.any() else 0 * self.across
            for end in (lows, highs)
        )
        (top, left), (rows, cols) = self._on_dem.origin, self._on_dem.at(ahead, points)
        bounds = (lowest - _UNSEEN).astype(np.float32), (highest + _UNSEEN).astype(np.float32)
        return HeightBounds(*bounds, (rows + top, cols + left))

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
    def _drift_terms(self) -> np.ndarray:
        """(2, points): the linear and the quadratic term of the drift in rows, by the height above the usual one."""
        span, spacing = _DRIFT_FITTED_OVER, (self._ends[1] - self._ends[0]) / STRIP_ROWS
        below, above = (
            (self._along([self.first_row], height)[0] - self._ends[0]) / spacing for height in (-span, span)
        )
        return np.array([(above - below) / (2 * span), (above + below) / (2 * span**2)], np.float32)

    def _drift(self, heights: np.ndarray, points: slice | np.ndarray) -> np.ndarray:
        linear, quadratic = self._drift_terms[:, points]
        return heights * (linear + heights * quadratic)

    @cached_property
    def _squared_range(self) -> tuple[Linear, np.ndarray]:
        """The squared range at the scene's usual height, and its linear change with height at each point."""
        geometry = self.geometry
        level, higher = (geometry.squared_range(self._ends, self.across, geometry.frame.height + up) for up in (0, 1))
        return Linear.between(level), (higher - level - geometry.height_curvature).mean(axis=0).astype(np.float32)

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
    def _on_dem(self) -> StripOnGrid:
        return self.on_grid(self.dem.raster.grid)

    @cached_property
    def _height_of_zero(self) -> Linear:
        """How far a height of zero in the DEM is above the scene's usual one, which holds the geoid and any offset."""
        to_ellipsoid = self.dem.reference.to_ellipsoid(self.table_grid)
        return Linear.between(to_ellipsoid(np.zeros(self._ends.shape), *self._table_cells) - self.geometry.frame.height)

    def _heights_at(self, ahead: np.ndarray, points: slice | np.ndarray, method: str = "bilinear") -> np.ndarray:
        """Return the surface's height above the scene's usual one, at given places."""
        top, left = self._on_dem.origin
        dem = cropped(self.dem.raster, Window(top, left, top + (1 << 20), left + (1 << 20)))
        heights = sample(dem, *self._on_dem.at(ahead, points), method)[0].astype(np.float32, copy=False)
        heights *= np.float32(self.dem.reference.metres_per_unit)
        heights += self._height_of_zero.at(ahead, points)
        return heights

    def _heights_along(self, lines: np.ndarray, points: slice) -> np.ndarray:
        """Return the heights along ground lines, by looking again where each moves its line, until that settles.

        Beside a wall, both its top and its foot can fit. Rays meet the top first, so the search starts from above.
        """
        guess = self._heights_at(lines, points, "nearest")
        lowest, highest, _ = self.height_bounds
        np.copyto(guess, (lowest[points] + highest[points]) / 2, where=np.isnan(guess))
        from_above = self._heights_at(lines + self._drift(guess + _TREE, points), points, "nearest")
        np.copyto(guess, from_above, where=~np.isnan(from_above))
        heights = self._heights_at(lines + self._drift(guess, points), points)
        cells_per_row = math.hypot(self._on_dem.rows.per_row[0], self._on_dem.cols.per_row[0])
        tolerance = _SETTLED / max(cells_per_row * float(np.abs(self._drift_terms[0]).max()), 1e-9)
        line, point = np.nonzero(np.abs(heights - guess) > tolerance)
        guess, misfit = guess[line, point], (heights - guess)[line, point]
        damping = np.ones_like(guess)
        for _ in range(_MOST_ROUNDS):
            if not line.size:
                break
            guess, in_strip = guess + damping * misfit, point + points.start
            heights[line, point] = found = self._heights_at(lines[line, 0] + self._drift(guess, in_strip), in_strip)
            damping[(found - guess) * misfit < 0] /= 2  # or it would jump between the top and the foot of a wall
            misfit = found - guess
            unsettled = np.flatnonzero(np.abs(misfit) > tolerance)
            line, point, guess, misfit, damping = (each[unsettled] for each in (line, point, guess, misfit, damping))
        return heights
