"""Area projection: the backscatter of map cells, from the lit pieces of the surface that stand in them.

Each step of a row's profile takes its share of the power of the samples that it lies in, by its lit area, and carries
both to its cell. The cell's sums are then divided. So every sample counts once, however many places share it.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..raster import memory
from ..raster.grid import BLOCK, Grid, Window
from ..raster.lazy import Raster, with_thread_limit
from ..raster.loop import PartLoop, within_limit
from .ground_lines import LinesOnGrid
from .lit_area import DARK, LEAST_LIT, Convention, RangeIntervals, lit_steps, surface_area, unknown_samples
from .profiles import RowProfiles
from .strips import Profiles, Strip
from .visibility import in_layover

_LEAST_STEPS = 2.9  # along a cell's side, in both directions. Smaller cells would get too few, or none
_LEAST_COVERED = 0.5  # of a cell, by steps with a height and valid samples
_POINTS_IN_A_PART = 8192  # of each row
_MEGABYTES_PER_BAND = 16  # that a thread holds of the SLC
_TALLIES = 3  # the sums that a cell has beside its powers: the lit area, that of level ground, and the steps


def can_project(profiles: RowProfiles, grid: Grid) -> bool:
    """Tell whether the cells of a map grid are large enough for `projected`."""
    return profiles.cell_sides(grid).min() >= _LEAST_STEPS * max(profiles.step, profiles.geometry.az_spacing)


class _CellSums(NamedTuple):
    cells: np.ndarray  # flat indices into the window that is read. They may repeat
    sums: np.ndarray  # (bands + `_TALLIES`, cells)


def projected(
    source: Raster, profiles: RowProfiles, grid: Grid, convention: Convention, *, is_flat: bool, skips_layover: bool
) -> Raster:
    """Return gamma-0 or sigma-0 as power on a map grid.

    Args:
        source: Beta-0 as power, in any number of bands. Its rows and columns are those of the SLC.
        profiles: The surface.
        grid: The map grid, for which `can_project` holds.
        convention: Whether a cell's power is divided by its lit area across the beam, or on the surface.
        is_flat: Whether `source` has been divided by its lit area across the beam already.
        skips_layover: Whether to leave out the steps that share their range with another.
    """
    threads = memory.threads_within_budget(_MEGABYTES_PER_BAND * source.count)
    loop = PartLoop(grid, within_limit(profiles.control, threads))
    steps_in_cell = profiles.cell_sides(grid).prod() / (profiles.step * profiles.geometry.az_spacing)

    def project_window(window: Window) -> np.ndarray:
        projection = _Projection(source, profiles, grid, window, convention, is_flat, skips_layover)
        with loop.over(projection.sums_of, projection.parts()) as done:
            totals = np.zeros((source.count + _TALLIES, window.size))
            for _, (cells, sums) in done:
                for total, values in zip(totals, sums):
                    total += np.bincount(cells, values, window.size)
        powers, (area, level_area, steps) = totals[:-_TALLIES], totals[-_TALLIES:]
        is_valid = (steps >= _LEAST_COVERED * steps_in_cell) & (area >= LEAST_LIT * level_area)
        return (powers / np.where(is_valid, area, np.nan)).astype(np.float32).reshape(-1, *window.shape)

    return with_thread_limit(
        replace(source, grid=grid, dtype=np.dtype(np.float32), read=project_window, block_width=BLOCK), threads
    )


@dataclass(frozen=True)
class _Projection:
    """The work on one `window` of the map. Its other fields are the arguments of `projected`."""

    source: Raster
    profiles: RowProfiles
    grid: Grid
    window: Window
    convention: Convention
    is_flat: bool
    skips_layover: bool

    def parts(self) -> list[Window]:
        """Return the rows and steps of the profiles that may stand in the window, in parts of one strip each."""
        under = self.profiles.window_under(self.grid, self.window)
        parts = []
        for rows, strip in self.profiles.strips(under) if under.size else ():
            places = strip.on_grid(self.grid)
            cell_rows, cell_cols = places.at(strip.ahead_bounds(), slice(None))
            near = self._window_from_origin(places).widened(2)
            is_near = (cell_rows.max(axis=0) >= near.top) & (cell_rows.min(axis=0) < near.bottom)
            is_near &= (cell_cols.max(axis=0) >= near.left) & (cell_cols.min(axis=0) < near.right)
            imaged = strip.points_reaching(-0.5, self.source.grid.cols - 0.5)
            steps = np.flatnonzero(is_near[imaged][:-1]) + imaged.start
            if steps.size:
                first, stop = int(steps[0]), int(steps[-1]) + 1
                starts = range(first, stop, _POINTS_IN_A_PART)
                parts += [Window(rows.top, at, rows.bottom, min(at + _POINTS_IN_A_PART, stop)) for at in starts]
        return parts

    def _window_from_origin(self, places: LinesOnGrid) -> Window:
        """Return the window in the indices of a strip's places."""
        return Window(*(index - start for index, start in zip(self.window, places.origin * 2)))

    def sums_of(self, part: Window) -> _CellSums:
        """Return what the steps of a part add to the window's cells."""
        strip, own_points = self.profiles.strip_of(part.top), slice(part.left, part.right + 1)
        first, last = strip.columns_of(own_points)
        samples = Window(part.top, math.floor(first), part.bottom, math.ceil(last) + 1).overlap(self.source.grid.window)
        found = [_CellSums(np.empty(0, np.intp), np.empty((self.source.count + _TALLIES, 0), np.float32))]
        if samples.size:
            blocks, places = list(map(self.source.read, self.source.blocks(samples))), strip.on_grid(self.grid)
            points = strip.points_around(own_points)
            own = slice(part.left - points.start, part.right - points.start)
            for rows, run in self.profiles.runs(range(samples.top, samples.bottom), points):
                own_rows = slice(rows.start - samples.top, rows.stop - samples.top)
                in_rows = np.concatenate([block[:, own_rows] for block in blocks], axis=2)
                amounts = self._amounts_of_steps(strip, run, points, in_rows, samples.left)[..., own]
                ahead = run.ahead[:, own.start : own.stop + 1]
                found.append(_summed_by_cell(amounts, self._cells_of_steps(places, ahead, own_points)))
        return _CellSums(*(np.concatenate(arrays, axis=-1) for arrays in zip(*found)))

    def _amounts_of_steps(
        self, strip: Strip, run: Profiles, points: slice, values: np.ndarray, first_column: int
    ) -> np.ndarray:
        """Return (bands + `_TALLIES`, rows, steps): what each step carries, given the samples of its row."""
        profiles, is_sigma0 = self.profiles, self.convention == "sigma0"
        steps = lit_steps(run, profiles.geometry.rg_spacing)
        intervals = RangeIntervals(steps.ranges - np.float64(first_column), values.shape[2])
        is_invalid = ~np.isfinite(values).all(axis=0) | unknown_samples(intervals, run, first_column, profiles)
        gamma0 = values
        if not self.is_flat:
            gamma0 /= np.maximum(intervals.spread(steps.beam_area), DARK).astype(np.float32)
        np.copyto(gamma0, 0, where=is_invalid)

        amounts = np.empty((len(values) + _TALLIES, *steps.beam_area.shape), np.float32)
        powers, (area, level_area, valid_share) = amounts[:-_TALLIES], amounts[-_TALLIES:]
        for power, band in zip(powers, gamma0):
            np.multiply(intervals.mean(band), steps.beam_area, out=power)
        valid_share[:] = intervals.mean(~is_invalid)
        area[:] = valid_share * (surface_area(strip, run, points, steps) if is_sigma0 else steps.beam_area)
        level_area[:] = valid_share * self._level_area_of_steps(run)
        if self.skips_layover:
            is_folded = in_layover(run)
            amounts[:-2] *= ~(is_folded[:, 1:] | is_folded[:, :-1])
        return amounts

    def _level_area_of_steps(self, run: Profiles) -> np.ndarray:
        """Return the lit area that each step would have on level ground."""
        geometry, out = self.profiles.geometry, run.out[:, 1:]
        down = geometry.level_ground(self.profiles.grid.rows / 2, 0.0)[1]
        tilt = down / np.hypot(out, down) if self.convention == "gamma0" else np.ones(out.shape)
        return (tilt * self.profiles.step / geometry.rg_spacing).astype(np.float32)

    def _cells_of_steps(self, places: LinesOnGrid, ahead: np.ndarray, points: slice) -> np.ndarray:
        """Return the flat index in the window of the cell that holds each step's middle; -1 beyond it and in voids."""
        window = self._window_from_origin(places)
        rows, cols = (np.floor((ends[:, 1:] + ends[:, :-1] + 1) / 2) for ends in places.at(ahead, points))
        rows -= window.top
        cols -= window.left
        is_inside = (rows >= 0) & (rows < window.shape[0]) & (cols >= 0) & (cols < window.shape[1])
        return np.where(is_inside, rows.astype(float) * window.shape[1] + cols, -1).astype(np.intp)


def _summed_by_cell(amounts: np.ndarray, cells: np.ndarray) -> _CellSums:
    """Add up the steps that follow each other in one cell, and drop those without a cell."""
    cells = cells.ravel()
    starts = np.flatnonzero(np.diff(cells, prepend=-2))
    sums, has_cell = np.add.reduceat(amounts.reshape(len(amounts), -1), starts, axis=1), cells[starts] >= 0
    return _CellSums(cells[starts[has_cell]], sums[:, has_cell])
