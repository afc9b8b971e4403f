"""What each sample of the SLC images: how much of that stands in a given area, and whether it is hidden."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from ..raster.grid import Window
from ..raster.lazy import Raster
from .lit_area import DARK, Convention, RangeIntervals, lit_steps, surface_area, unknown_samples
from .profiles import RowProfiles
from .visibility import LAYOVER, NO_CODE, SHADOW


class Imaged(NamedTuple):
    """Sums over the steps of the profiles that each sample images. Areas are as in `lit_area`."""

    cover: np.ndarray  # how many places it images, lit or not
    beam_area: np.ndarray  # their lit area across the beam
    area: np.ndarray  # their lit area in the convention that was asked for


def imaged_by_samples(
    profiles: RowProfiles, convention: Convention, samples: Window, steps: Window, inside: np.ndarray
) -> np.ndarray:
    """Return (7, rows, columns): the `Imaged` of the whole surface, that of a part of it, and 1 where they are unknown.

    `samples` may reach beyond the SLC's columns. `steps` has the same rows, and `inside` tells how much of each of its
    steps belongs to the part. Step n leads from point n of a profile to the next.
    """
    result = np.empty((7, *samples.shape), np.float32)
    for part, strip in profiles.strips(samples._replace(left=0, right=1)):
        points = strip.points_reaching(samples.left - 0.5, samples.right - 0.5)
        for rows, run in profiles.runs(range(part.top, part.bottom), points):
            followed = Window(rows.start, points.start, rows.stop, points.stop - 1)
            own = np.zeros(followed.shape, np.float32)
            if (common := followed.overlap(steps)).size:
                own[common.slices(followed)] = inside[common.slices(steps)]
            lit = lit_steps(run, profiles.geometry.rg_spacing)
            ranges = lit.ranges - np.float64(samples.left)
            intervals = RangeIntervals(ranges, samples.shape[1])
            area = lit.beam_area if convention == "gamma0" else surface_area(strip, run, points, lit)
            whole = Imaged(np.abs(np.diff(ranges)), lit.beam_area, area)
            sums = [intervals.spread(amounts * share) for share in (1, own) for amounts in whole]
            unknown = unknown_samples(intervals, run, samples.left, profiles)
            result[:, rows.start - samples.top : rows.stop - samples.top] = *sums, unknown
    return result


def hidden_samples(profiles: RowProfiles, codes: Raster) -> Raster:
    """Return `SHADOW` for the samples that image nothing lit, and `LAYOVER` for those that image several places.

    `codes` is the `shadow_and_layover` of the profiles, which tells where there is nothing to find.
    """
    return Raster(
        profiles.mapping.path,
        profiles.mapping.slc,
        1,
        np.dtype(np.uint8),
        partial(_read_hidden_samples, profiles, codes),
        NO_CODE,
    )


def _read_hidden_samples(profiles: RowProfiles, codes: Raster, window: Window) -> np.ndarray:
    """Return the codes of `hidden_samples` for a window of the SLC."""
    result = np.zeros((1, *window.shape), np.uint8)
    for part, strip in profiles.strips(window):
        points = strip.points_reaching(part.left - 0.5, part.right - 0.5)
        if codes.read(part._replace(left=points.start, right=points.stop)).any():
            whole = Imaged(*imaged_by_samples(profiles, "gamma0", part, part, np.zeros(part.shape))[:3])
            is_dark = (whole.beam_area < DARK) & (whole.cover > 0.5)
            result[(0, *part.slices(window))] = is_dark * SHADOW + (whole.cover > 2) * LAYOVER  # a fold has 3
    return result
