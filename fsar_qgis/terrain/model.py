"""What the radar sees of a surface: shadow, layover, local incidence and lit area, on the map and in slant range."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Callable

import numpy as np

from ..base.arrays import Indices
from ..base.control import Control
from ..dem.heights import Dem
from ..mapping.lookup import SceneMapping
from ..raster.cache import cached
from ..raster.grid import Pair, Window
from ..raster.lazy import Raster
from ..sar.terrain import RangeBins, beside_voids, lit_widths, local_incidence, shadow_and_layover
from .geometry import Viewing
from .profiles import STRIP, GroundLines, Profiles, Strip

NO_CODE = 255

_POINTS_AT_ONCE = 1 << 17  # whose temporaries still fit the processor's cache
_SHADOWS_WEIGHT = 1e-3  # in the mean incidence of a sample, so that it counts only where nothing is lit


def _in_runs(profiles: Profiles) -> Iterator[tuple[slice, Profiles]]:
    count = max(_POINTS_AT_ONCE // profiles.down.shape[1], 1)
    for start in range(0, len(profiles.down), count):
        run = slice(start, start + count)
        yield run, Profiles(profiles.out, profiles.down[run], profiles.ranges[run])


def _slope(before: np.ndarray, here: np.ndarray, after: np.ndarray, distance: float) -> np.ndarray:
    """The central difference, or a one-sided one beside a void."""
    slope = (after - before) / 2
    if np.isnan(slope).any():
        slope = np.where(np.isnan(slope), np.where(np.isnan(after), here - before, after - here), slope)
    return slope / np.float32(distance)


class Terrain:
    """Without a surface, that of the product's own heights."""

    def __init__(self, mapping: SceneMapping, surface: Dem | None, control: Control) -> None:
        self._mapping, self._control = mapping, control
        self.viewing = Viewing(mapping, control)
        self._lines = GroundLines(mapping, surface or Dem.own(mapping.own_heights), self.viewing, control)

    def to_ground(self, rows: Indices, cols: Indices, az: np.ndarray) -> Pair:
        """From the tables' rows and columns, and the azimuth there, to the indices of `codes` and `incidence`."""
        lines = self._lines
        points = (self.viewing.place(rows, cols)[1] - lines.start) / lines.step
        return np.clip(az / lines.rows_per_line, 0, lines.grid.rows - 1), points

    def _by_strips(self, dtype: type, compute: Callable[[Window, Strip], np.ndarray]) -> Raster:
        def read(window: Window) -> np.ndarray:
            result: np.ndarray = np.empty((1, *window.shape), dtype)
            for part, strip in self._lines.strips(window):
                self._control.check()
                result[(0, *part.slices(window))] = compute(part, strip)
            return result

        return Raster(self._mapping.path, self._lines.grid, 1, np.dtype(dtype), read)

    @cached_property
    def codes(self) -> Raster:
        """1 for shadow, 2 for layover and 3 for both."""

        def compute(window: Window, strip: Strip) -> np.ndarray:
            if strip.is_gentle:
                return np.zeros(window.shape, np.uint8)
            near, far = (bound[window.left : window.right] for bound in self._lines.range_bounds(strip))
            points = self._lines.reaching(strip, near.min(), far.max())
            points = slice(min(points.start, window.left), max(points.stop, window.right))
            profiles = self._lines.profiles(strip, np.arange(window.top, window.bottom), points)
            codes = np.concatenate([shadow_and_layover(*part) for _, part in _in_runs(profiles)])
            return codes[:, window.left - points.start : window.right - points.start]

        return cached(replace(self._by_strips(np.uint8, compute), nodata=NO_CODE, stride=2048), 12, 256)

    def _with_incidence(self, strip: Strip, window: Window, points: slice) -> tuple[Profiles, np.ndarray]:
        """Slopes are taken over a cell of the DEM to each side, which smooths the kinks between its cells."""
        lines = self._lines
        line_spacing = lines.rows_per_line * self.viewing.az_spacing
        step = points.step or 1
        ahead, aside = (max(round(lines.dem_spacing / spacing), 1) for spacing in (line_spacing, lines.step * step))
        before = min(aside, points.start // step)
        wide = slice(points.start - before * step, min(points.stop + aside * step, lines.grid.cols), step)
        out, down, ranges = lines.profiles(strip, np.arange(window.top - ahead, window.bottom + ahead), wide)
        kept, inner = slice(before, before + len(range(points.start, points.stop, step))), slice(ahead, -ahead)
        here = down[inner, kept]
        forwards = _slope(down[2 * ahead :, kept], here, down[: -2 * ahead, kept], ahead * line_spacing)
        padded = np.pad(down[inner], [(0, 0), (aside, aside)], constant_values=np.nan)
        rise = _slope(padded[:, 2 * aside :][:, kept], here, padded[:, kept], aside * lines.step * step)
        profiles = Profiles(out[:, kept], here, ranges[inner, kept])
        return profiles, local_incidence(profiles.out, here, forwards, rise, self.viewing.squint)

    @cached_property
    def incidence(self) -> Raster:
        """In radians."""

        def compute(window: Window, strip: Strip) -> np.ndarray:
            return self._with_incidence(strip, window, slice(window.left, window.right))[1]

        return self._by_strips(np.float32, compute)

    def _in_slant_range(self, compute: Callable[[Window, Strip, slice], np.ndarray]) -> Raster:
        """Compute a row of samples for each line, and interpolate the SLC's rows between them."""
        lines, every = self._lines, self._lines.rows_per_line

        def of_one_strip(window: Window) -> np.ndarray:
            self._control.check()
            first, last = window.top // every, -(-(window.bottom - 1) // every)
            strip = lines.strip(first - first % STRIP)
            points = lines.reaching(strip, window.left - 0.5, window.right - 0.5)
            if strip.is_gentle:
                points = slice(points.start - points.start % 2, min(points.stop + 1, lines.grid.cols), 2)
            known = compute(Window(first, window.left, last + 1, window.right), strip, points)
            rows, changes = np.empty(((last - first) * every + 1, window.shape[1]), np.float32), np.diff(known, axis=0)
            rows[::every] = known
            for row in range(1, every):
                np.multiply(changes, row / every, out=rows[row::every])
                rows[row::every] += known[:-1]
            return rows[None, window.top - first * every : window.bottom - first * every]

        def read(window: Window) -> np.ndarray:
            first, *others = map(of_one_strip, window.blocks(STRIP * every, 1 << 30))
            return np.concatenate([first, *others], axis=1) if others else first

        return Raster(self._mapping.path, self._mapping.slc, 1, np.dtype(np.float32), read, stride=2048)

    def _blank_unknown(self, values: np.ndarray, bins: RangeBins, down: np.ndarray, ranges: np.ndarray) -> None:
        if not bins.is_whole:
            near_voids = beside_voids(down, ranges, self._lines.step, self.viewing.rg_spacing, bins.count)
            values[bins.incomplete() | near_voids] = np.nan

    @cached_property
    def area(self) -> Raster:
        """The lit area across the beam, over the sample's own in slant range. On level ground, 1 / tan θ."""

        def compute(window: Window, strip: Strip, points: slice) -> np.ndarray:
            result = np.empty(window.shape, np.float32)
            for run, (out, down, ranges) in _in_runs(self._lines.profiles(strip, np.arange(*window[::2]), points)):
                in_window = ranges - window.left
                bins = RangeBins(in_window, window.shape[1])
                result[run] = bins.spread(lit_widths(out, down, not strip.is_gentle))
                self._blank_unknown(result[run], bins, down, in_window)
            result *= np.float32(1 / self.viewing.rg_spacing)
            return result

        return self._in_slant_range(compute)

    @cached_property
    def slant_incidence(self) -> Raster:
        """In radians. Where several slopes share a sample, their mean by lit area."""

        def compute(window: Window, strip: Strip, points: slice) -> np.ndarray:
            profiles, angles = self._with_incidence(strip, window, points)
            angles = (angles[:, 1:] + angles[:, :-1]) / 2
            result = np.empty(window.shape, np.float32)
            for run, (out, down, ranges) in _in_runs(profiles):
                in_window = ranges - window.left
                bins = RangeBins(in_window, window.shape[1])
                if strip.is_gentle and bins.is_whole and not np.isnan(angles[run]).any():
                    result[run] = bins.spread(angles[run] * bins.steps)
                    continue
                weights = lit_widths(out, down) + np.float32(_SHADOWS_WEIGHT * self._lines.step)
                weighted = weights * angles[run]
                if np.isnan(weighted).any():
                    weights, weighted = (np.where(np.isnan(weighted), 0, part) for part in (weights, weighted))
                with np.errstate(divide="ignore", invalid="ignore"):
                    result[run] = bins.spread(weighted) / bins.spread(weights)
                self._blank_unknown(result[run], bins, down, in_window)
            return result

        return self._in_slant_range(compute)

    def level_area(self, rg: np.ndarray) -> np.ndarray:
        """What `area` is on level ground."""
        out, down = self.viewing.level_ground(self._mapping.slc.rows / 2, rg)
        return np.minimum(down / out, 10).astype(np.float32)
