"""The area of the surface that the radar lights, for each step of a profile and for each sample of the SLC.

Areas are in units of a sample's own area in slant range. The one across the beam, 1 / tan θ on level ground, turns
beta-0 into gamma-0. The one on the surface, 1 / sin θ there, turns it into sigma-0.
"""

from __future__ import annotations

from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from ..raster.grid import BLOCK, Window
from ..raster.lazy import Raster
from .profiles import RowProfiles
from .strips import Profiles, Strip

Convention = Literal["gamma0", "sigma0"]

LEAST_LIT = 0.05  # of the area that level ground would have. With less, backscatter is no-data
DARK = 1e-3  # a sample with less lit area passes on only a part of its power to the map, as the rest is noise


class LitSteps(NamedTuple):
    """The steps from each point of some profiles to the next."""

    beam_area: np.ndarray  # (rows, steps): their lit area across the beam
    lit_share: np.ndarray  # (rows, steps): how much of their length is lit
    ranges: np.ndarray  # (rows, steps + 1): the SLC's columns between which their lit parts lie


def lit_steps(profiles: Profiles, rg_spacing: float) -> LitSteps:
    """Find what is lit of each step: its gain in look angle over all that lies before it, times its range."""
    out, down = profiles.out, profiles.down
    tangents = out / down
    gains = np.diff(np.fmax.accumulate(tangents, axis=1))
    lit_share = gains / np.maximum(np.diff(tangents), np.float32(1e-12))
    # A step that comes out of shadow is lit only in its last part. The step before it is dark, so its end may move.
    ranges = profiles.ranges.copy()
    np.add(ranges[:, :-1], (1 - lit_share) * np.diff(ranges), out=ranges[:, :-1], where=lit_share > 0)
    beam_area = gains * down[:, 1:] * down[:, :-1]
    beam_area /= np.sqrt(np.square(out[:, 1:]) + np.square(down[:, 1:])) * np.float32(rg_spacing)
    return LitSteps(beam_area, lit_share, ranges)


def surface_area(strip: Strip, profiles: Profiles, points: slice, steps: LitSteps) -> np.ndarray:
    """Return the lit area of each step on the surface itself, which also slopes along the track."""
    geometry, length = strip.geometry, np.float32(strip.across[1] - strip.across[0])
    forwards, spread = ((ends[:, 1:] + ends[:, :-1]) / 2 for ends in strip.slopes_ahead(profiles, points))
    rise_by_drift = forwards * np.diff(profiles.ahead) * np.float32(geometry.az_spacing)
    outwards = (-np.diff(profiles.down) - rise_by_drift) / length
    level = length / np.float32(geometry.rg_spacing * np.cos(geometry.squint))
    return steps.lit_share * level * spread * np.sqrt(1 + np.square(forwards) + np.square(outwards))


class RangeIntervals:
    """The intervals of range that the steps of some profiles cover, among `count` samples of each row."""

    def __init__(self, ranges: np.ndarray, count: int) -> None:
        """`ranges` are those of the steps' ends, and count from the centre of the first sample."""
        rows, points = ranges.shape
        ends = ranges + (0.5 + np.arange(points) % 2 * 1e-6)  # so that no step has a length of zero
        self.count, self._lengths = count, np.diff(ends)
        self._in_void = np.isnan(self._lengths) if np.isnan(ranges).any() else None
        self.cover_all = self._in_void is None and ends[:, 0].max() <= 0 and ends[:, -1].min() >= count
        np.clip(ends if self._in_void is None else np.nan_to_num(ends), 0, count, out=ends)
        samples = ends.astype(np.intp)
        self._into_sample, self._shape = ends - samples, (rows, count + 2)
        self._samples = samples + np.arange(rows)[:, None] * (count + 2)  # as flat indices into `_shape`

    def spread(self, amounts: np.ndarray) -> np.ndarray:
        """Spread an amount of each step evenly over its interval, and return the sum in each sample.

        Each end of a step changes the density from there on, so a running sum gives the samples.
        """
        densities = np.zeros((len(amounts), amounts.shape[1] + 2))
        np.divide(amounts, self._lengths, out=densities[:, 1:-1])
        if self._in_void is not None:
            densities[:, 1:-1][self._in_void] = 0
        changes, size = np.diff(densities), self._shape[0] * self._shape[1]
        from_next_sample = changes * self._into_sample
        changes -= from_next_sample
        sums = np.bincount(self._samples.ravel(), changes.ravel(), size)
        sums[1:] += np.bincount(self._samples.ravel(), from_next_sample.ravel(), size)[:-1]
        return np.cumsum(sums.reshape(self._shape)[:, :-2], axis=1)

    def mean(self, values: np.ndarray) -> np.ndarray:
        """Return the mean of the samples' values over each step's interval. Beyond the samples, they count as 0."""
        padded, before = np.zeros(self._shape), np.zeros(self._shape)
        padded[:, :-2] = values
        np.cumsum(padded[:, :-1], axis=1, out=before[:, 1:])
        integrals = padded.take(self._samples, mode="wrap")  # nothing wraps, but that mode is the fastest
        integrals *= self._into_sample
        integrals += before.take(self._samples, mode="wrap")
        means = np.diff(integrals)
        means /= self._lengths
        return means.astype(np.float32)

    def uncovered(self) -> np.ndarray:
        """Tell the samples that lack a part of the surface. Signed, a whole surface covers each sample once."""
        return np.abs(self.spread(self._lengths) - 1) > 0.01


def unknown_samples(intervals: RangeIntervals, run: Profiles, first_column: int, profiles: RowProfiles) -> np.ndarray:
    """Tell the samples whose lit area is unknown, because the DEM ends or has a void there."""
    if intervals.cover_all:
        return np.zeros((len(run.down), intervals.count), bool)
    return intervals.uncovered() | _beside_voids(run, first_column, intervals.count, profiles)


def _beside_voids(run: Profiles, first_column: int, count: int, profiles: RowProfiles) -> np.ndarray:
    """Tell the samples that a void may reach, since the wall between two heights can stand anywhere in it."""
    known, points = ~np.isnan(run.ranges), run.ranges.shape[1]
    rows, before = np.nonzero(known[:, :-1] & ~known[:, 1:])
    resumes = np.flatnonzero(np.pad(~known[:, :-1] & known[:, 1:], [(0, 0), (1, 0)]))
    after = np.append(resumes, known.size)[np.searchsorted(resumes, rows * points + before)] - rows * points
    rows, before, after = (indices[after < points] for indices in (rows, before, after))
    ends = run.ranges[rows, before] - first_column, run.ranges[rows, after] - first_column
    width, drop = (after - before) * profiles.step, np.abs(run.down[rows, before] - run.down[rows, after])
    doubt = np.minimum(width, drop) / profiles.geometry.rg_spacing
    changes = np.zeros((len(known), count + 1), np.int32)
    for sign, bound in ((1, np.minimum(*ends) - doubt + 0.5), (-1, np.maximum(*ends) + doubt + 1.5)):
        np.add.at(changes, (rows, np.clip(bound, 0, count).astype(int)), sign)
    return np.cumsum(changes[:, :-1], axis=1) > 0


def lit_area(profiles: RowProfiles, convention: Convention) -> Raster:
    """Return the lit area of each sample of the SLC, by which beta-0 is divided. It is 0 in shadow."""
    return Raster(
        profiles.mapping.path,
        profiles.mapping.slc,
        1,
        np.dtype(np.float32),
        partial(_read_lit_area, profiles, convention),
        block_width=4 * BLOCK,
    )


def _read_lit_area(profiles: RowProfiles, convention: Convention, window: Window) -> np.ndarray:
    """Spread the lit area of the profiles' steps over the samples of a window of the SLC."""
    result = np.empty((1, *window.shape), np.float32)
    for part, strip in profiles.strips(window):
        points = strip.points_reaching(part.left - 0.5, part.right - 0.5)
        for rows, run in profiles.runs(range(part.top, part.bottom), points):
            steps = lit_steps(run, profiles.geometry.rg_spacing)
            intervals = RangeIntervals(steps.ranges - np.float64(part.left), part.shape[1])
            of_steps = steps.beam_area if convention == "gamma0" else surface_area(strip, run, points, steps)
            areas = intervals.spread(of_steps)
            areas[unknown_samples(intervals, run, part.left, profiles)] = np.nan
            result[0, rows.start - window.top : rows.stop - window.top] = areas
    return result


def level_area(profiles: RowProfiles, convention: Convention, rg: np.ndarray) -> np.ndarray:
    """Return what `lit_area` is on level ground, in these columns of the SLC."""
    out, down = profiles.geometry.level_ground(profiles.grid.rows / 2, rg)
    return np.minimum((down if convention == "gamma0" else np.hypot(out, down)) / out, 10).astype(np.float32)
