"""A surface, sampled along lines of constant azimuth at even steps outwards from the track."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Callable, NamedTuple

import numpy as np

from ..base.control import Control
from ..dem.heights import Dem
from ..mapping.lookup import SceneMapping
from ..raster.cache import cached
from ..raster.grid import BLOCK, Grid, Window
from ..raster.lazy import multilooked
from ..raster.reprojection import reprojection
from ..resample.sampling import sample
from .geometry import Viewing, metres_per_cell

STRIP = 256  # lines that share their survey
_BEYOND = 1500.0  # metres on each side of the swath, from where a mountain can still reach into it
_SURVEY_STEP = 16.0  # metres
_UNSEEN = 40.0  # metres that a tree or a pit between the points of a survey may add
_GENTLE = 0.4  # the slope below which one point for each cell of the DEM is enough
_SETTLED = 0.01  # of a cell of the DEM
_PIECE = 512  # points of each line that are read from the DEM at once


class Profiles(NamedTuple):
    """Arrays of (lines, points), as `sar.terrain` takes them."""

    out: np.ndarray
    down: np.ndarray
    ranges: np.ndarray


class Strip(NamedTuple):
    """Neighbouring lines, over their whole length."""

    first: int
    fields: np.ndarray  # of the first line: DEM row and column, height offset, squared range and its rise with height
    changes: np.ndarray  # of those, up to the next strip's first line
    drifts: np.ndarray  # the DEM's rows and columns by which each metre above `level` moves a line
    level: np.ndarray  # a smooth height near the surface
    lowest: np.ndarray
    highest: np.ndarray
    antenna: tuple[float, float]
    is_gentle: bool  # too flat anywhere for shadow or layover


def _cubic_through(values: np.ndarray) -> np.ndarray:
    """The closest cubic, from Legendre's polynomials. `polyfit` would set the threads of BLAS spinning."""
    basis = np.polynomial.legendre.legvander((np.arange(len(values)) + 0.5) * 2 / len(values) - 1, 3)
    coefficients = np.einsum("nk,n->k", basis, values - values.mean()) / np.square(basis).sum(axis=0)
    return np.einsum("nk,k->n", basis, coefficients) + values.mean()


class GroundLines:
    """Its grid has a row for each line and a column for each point."""

    def __init__(self, mapping: SceneMapping, surface: Dem, viewing: Viewing, control: Control) -> None:
        self.viewing, self._reference, dem = viewing, surface.reference, surface.raster
        middle = reprojection(mapping.grid, dem.grid)(*viewing.cells(0.0, 0.0))
        sides = np.hypot(*metres_per_cell(dem.grid, *map(float, middle)))
        finest = min(viewing.az_spacing, viewing.rg_spacing) / 2
        down, across = (int(np.clip(finest / side, 1, size)) for side, size in zip(sides, dem.grid.shape))
        self._dem = (
            dem
            if (down, across) == (1, 1)
            else cached(multilooked(dem, (down, across), control, least=0.5, is_main=False), 32)
        )
        self.dem_spacing = float((sides * (down, across)).min())
        spacing = min(self.dem_spacing, 2 * viewing.table_spacing)
        self.rows_per_line = max(int(spacing / viewing.az_spacing + 0.01), 1)
        self.step = spacing / 2
        self._to_dem, self._table_grid = reprojection(mapping.grid, self._dem.grid), mapping.grid

        rows, cols = mapping.slc.shape
        near, far = viewing.level_ground(rows / 2, np.array([0, cols]))[0]
        track = viewing.antenna(rows / 2)[0]
        self.start = track + max(near - _BEYOND, near / 10)
        lines = math.ceil((rows - 1) / self.rows_per_line) + 1
        self.grid = Grid(lines, math.ceil((track + far + _BEYOND - self.start) / self.step))
        self._across = self.start + self.step * np.arange(self.grid.cols)
        self.strip: Callable[[int], Strip] = lru_cache(24)(self._surveyed)
        self._steepest_in: Callable[[int, int], float] = lru_cache(None)(self._slope_of_block)
        self._near_tangent = float(near / viewing.level_ground(rows / 2, 0.0)[1]) / 1.5
        self._is_own = not surface.inputs

    def strips(self, window: Window) -> Iterator[tuple[Window, Strip]]:
        for part in window.blocks(STRIP, 1 << 30):
            yield part, self.strip(part.top - part.top % STRIP)

    def _surveyed(self, first: int) -> Strip:
        viewing, across = self.viewing, self._across
        az = np.array([[first], [first + STRIP]]) * float(self.rows_per_line)
        to_ellipsoid = self._reference.to_ellipsoid(self._table_grid)

        count = math.ceil(STRIP * self.rows_per_line * viewing.az_spacing / _SURVEY_STEP) + 1
        coarse = across[:: max(int(_SURVEY_STEP / self.step), 1)]
        cells = viewing.cells(viewing.along(np.linspace(az[0], az[1], count), coarse, viewing.height), coarse)
        surveyed = self._to_dem(*cells)
        heights = to_ellipsoid(sample(self._dem, *surveyed, "nearest")[0], *cells)
        low, high = (end.reduce(heights) for end in (np.fmin, np.fmax))
        known = np.isfinite(low)
        lowest, highest = (
            np.interp(across, coarse[known], end[known]) if known.any() else np.full(across.shape, viewing.height)
            for end in (low, high)
        )
        level = _cubic_through((lowest + highest) / 2).astype(np.float32).astype(float)

        along = self._along(az, level)
        cells = viewing.cells(along, across)
        in_dem = np.array(self._to_dem(*cells))
        squared, higher = (viewing.squared_range(along, across, level + lift) for lift in (0, 1))
        above_level = to_ellipsoid(np.zeros(along.shape), *cells) - level
        ends = np.stack([*in_dem, above_level, squared, higher - squared - viewing.height_curvature])
        drifts = np.array(self._to_dem(*viewing.cells(self._along(az[:1], level + 10)[0], across))) - in_dem[:, 0]
        antenna = viewing.antenna(az.mean())
        tangents = (across[[0, -1]] - antenna[0]) / (antenna[1] - np.array([lowest.min(), highest.max()]))
        is_gentle = self._steepest(*surveyed) < min(max(tangents[0], self._near_tangent), 1 / tangents[1], _GENTLE)
        if is_gentle and np.abs(drifts / 10 * np.maximum(highest - level, level - lowest)).max() < 0.5:
            drifts[:] = 0  # half a cell along a gentle slope changes nothing
        arrays = ends[:, 0], ends[:, 1] - ends[:, 0], drifts / 10, level, lowest - _UNSEEN, highest + _UNSEEN
        return Strip._make([first, *(array.astype(np.float32) for array in arrays), antenna, is_gentle])

    def _along(self, az: np.ndarray, level: np.ndarray) -> np.ndarray:
        """Where lines run at a smooth height. They bend so little that every 32nd point tells."""
        some = np.append(np.arange(0, self.grid.cols - 1, 32), self.grid.cols - 1)
        across = self._across[some]
        return np.array([np.interp(self._across, across, line) for line in self.viewing.along(az, across, level[some])])

    def _steepest(self, rows: np.ndarray, cols: np.ndarray) -> float:
        """The steepest slope in the blocks of the DEM that these cells, or those between them, lie in."""
        reach = 2 * _SURVEY_STEP / self.dem_spacing * np.array([-1, 1])
        rows, cols = (
            np.clip(np.nan_to_num(index.ravel() + shifts[:, None]), 0, size - 1).astype(int) // BLOCK
            for index, size, shifts in zip((rows, cols), self._dem.grid.shape, (reach.repeat(2), np.tile(reach, 2)))
        )
        return max(self._steepest_in(*block) for block in set(zip(rows.ravel().tolist(), cols.ravel().tolist())))

    def _slope_of_block(self, row: int, col: int) -> float:
        block = Window(row * BLOCK, col * BLOCK, (row + 1) * BLOCK, (col + 1) * BLOCK).overlap(self._dem.grid.window)
        wider = Window(*block[:2], block.bottom + 1, block.right + 1).overlap(self._dem.grid.window)
        heights = self._dem.read(wider)[0]
        has_voids = np.isnan(heights).any()
        if has_voids and not self._is_own:  # a wall may hide in one
            return math.inf if np.isfinite(heights).any() else 0.0
        greatest = np.fmax if has_voids else np.maximum
        steps = [greatest.reduce(np.abs(np.diff(heights, axis=axis)), axis=None, initial=0) for axis in (0, 1)]
        return math.hypot(*steps) * self._reference.metres_per_unit / self.dem_spacing

    def range_bounds(self, strip: Strip) -> tuple[np.ndarray, np.ndarray]:
        """The least and the greatest range index that each point of a strip may have."""
        squared, rise = strip.fields[3:]
        lifts = strip.highest - strip.level, strip.lowest - strip.level
        near, far = (self.viewing.range_index(squared + lift * (rise + lift)) for lift in lifts)
        return np.minimum(near, far), far

    def reaching(self, strip: Strip, first: float, last: float) -> slice:
        """The points that may lie between two range indices, or cast a shadow on one that does."""
        near, far = self.range_bounds(strip)
        inside = np.flatnonzero((far >= first) & (near <= last))
        if not inside.size:
            return slice(0, 2)
        out = self._across - strip.antenna[0]
        least = (out / (strip.antenna[1] - strip.lowest))[inside].min()
        casts = out >= least * (strip.antenna[1] - strip.highest)
        return slice(max(int(np.argmax(casts)) - 1, 0), min(int(inside[-1]) + 2, self.grid.cols))

    def _lifts(self, rows: np.ndarray, cols: np.ndarray, offsets: np.ndarray, drifts: np.ndarray) -> np.ndarray:
        """Heights above the strip's level. With a squint, where a line runs depends on the height that it finds."""
        unit, drift = np.float32(self._reference.metres_per_unit), float(np.abs(drifts).max())
        if drift < 1e-3:
            return sample(self._dem, rows, cols)[0] * unit + offsets
        down, across = drifts
        guess = np.nan_to_num(sample(self._dem, rows, cols, "nearest")[0] * unit + offsets, copy=False)
        lifts = sample(self._dem, rows + guess * down, cols + guess * across)[0] * unit + offsets
        unsettled = np.nonzero(np.abs(lifts - guess) > _SETTLED / drift)  # on walls
        for _ in range(4 if unsettled[0].size else 0):
            found, point = lifts[unsettled], unsettled[1]
            moved = rows[unsettled] + found * down[point], cols[unsettled] + found * across[point]
            lifts[unsettled] = sample(self._dem, *moved)[0] * unit + offsets[unsettled]
        return lifts

    def profiles(self, strip: Strip, lines: np.ndarray, points: slice) -> Profiles:
        shares = ((lines - strip.first) / STRIP).astype(np.float32)[:, None]

        def blended(field: int, part: slice) -> np.ndarray:
            values = shares * strip.changes[field, part]
            values += strip.fields[field, part]
            return values

        step = points.step or 1
        starts = range(points.start, points.stop, _PIECE * step)
        pieces = (slice(start, min(start + _PIECE * step, points.stop), step) for start in starts)
        lifts = np.hstack(
            [
                self._lifts(blended(0, part), blended(1, part), blended(2, part), strip.drifts[:, part])
                for part in pieces
            ]
        )
        squared = blended(3, points) + lifts * (blended(4, points) + lifts * np.float32(self.viewing.height_curvature))
        out = (self._across[None, points] - strip.antenna[0]).astype(np.float32)
        down = (strip.antenna[1] - strip.level[points]).astype(np.float32) - lifts
        return Profiles(out, down, self.viewing.range_index(squared))
