"""Measures how much of a map lies where its values may be wrong, from some of the profiles under it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..raster.grid import Grid, Window
from ..resample.sampling import sample
from .profiles import RowProfiles
from .strips import Profiles, Strip
from .visibility import in_layover, in_shadow

_ROWS = 24
_EDGE = 30.0  # metres that the shadow or the layover of a tree reaches
_WIDE_VOID = 15.0  # metres. The samples beside a narrower one are simply left out
_TALL = 10.0  # metres above the product's heights, from which even a level surface is taken for a canopy
_LEAST_GAP = 3.0  # metres between the surface and a cell's mean height, below which no cell counts as mixed


class Roughness(NamedTuple):
    """Shares of the imaged part of a map, from 0 to 1."""

    hidden: float  # in shadow or layover
    between_levels: float  # so far above or below its cell's mean height that it is imaged over half a cell away
    at_rough_edge: float  # near an end or a wide void of the DEM, where unknown trees or slopes may reach in


def measure_roughness(profiles: RowProfiles, grid: Grid) -> Roughness:
    """Follow two dozen rows spread over a map grid, and return the shares of their points."""
    under, side = profiles.window_under(grid, grid.window), float(profiles.cell_sides(grid).min())
    under = under.overlap(profiles.window_under(profiles.dem.raster.grid, profiles.dem.raster.grid.window))
    imaged = hidden = between_levels = at_rough_edge = 0
    for row in np.unique(under.top + (np.arange(_ROWS) + 0.5) / _ROWS * under.shape[0] // 1) if under.size else ():
        profiles.control.check()
        strip = profiles.strip_of(int(row))
        points = strip.points_around(slice(under.left, under.right))
        line, places = strip.profiles(range(int(row), int(row) + 1), points), strip.on_grid(grid)
        counts = _in_swath(profiles, line)
        for index, start, size in zip(places.at(line.ahead, points), places.origin, grid.shape):
            counts &= (index + start >= -0.5) & (index + start < size - 0.5)
        imaged += np.count_nonzero(counts)
        hidden += np.count_nonzero(counts & (in_shadow(line) | in_layover(line)))
        at_rough_edge += np.count_nonzero(counts & _is_at_rough_edge(profiles, strip, line, points))
        if side > 2 * profiles.dem_spacing:
            between_levels += np.count_nonzero(counts & _is_between_levels(line, side, profiles.step))
    return Roughness(*(count / max(imaged, 1) for count in (hidden, between_levels, at_rough_edge)))


def lies_at_rough_edge(profiles: RowProfiles, window: Window) -> bool:
    """Tell whether the middle row of a window of the profiles comes near an end of the DEM among trees or slopes."""
    row, reach = (window.top + window.bottom) // 2, round(_EDGE / profiles.step) + 1
    around = window.widened(reach).overlap(profiles.grid.window)
    if not (around.size and 0 <= row < profiles.grid.rows):
        return False
    strip = profiles.strip_of(row)
    points = strip.points_around(slice(around.left, around.right))
    is_near = _is_at_rough_edge(profiles, strip, strip.profiles(range(row, row + 1), points), points)
    return bool(is_near[max(window.left - points.start, 0) : max(window.right - points.start, 0)].any())


def _in_swath(profiles: RowProfiles, line: Profiles) -> np.ndarray:
    return (line.ranges >= 0) & (line.ranges <= profiles.mapping.slc.cols - 1)


def _is_at_rough_edge(profiles: RowProfiles, strip: Strip, line: Profiles, points: slice) -> np.ndarray:
    """Tell the points of one profile near an end of its heights in the swath, among shadow, layover or tall trees."""
    known, reach = np.flatnonzero(~np.isnan(line.down[0])), round(_EDGE / profiles.step)
    in_swath, is_near = _in_swath(profiles, line)[0], np.zeros(line.down.shape[1], bool)
    pieces = np.split(known, np.flatnonzero(np.diff(known) * profiles.step > _WIDE_VOID) + 1) if known.size else []
    stretches = [end for piece in pieces for end in (piece[:reach], piece[::-1][:reach])]
    # Where the profile merely stops, there is no end.
    if stretches := [each for each in stretches if 0 < each[0] < len(is_near) - 1 and in_swath[each[0]]]:
        is_rough = (in_shadow(line) | in_layover(line))[0] | (_above_own_heights(profiles, strip, line, points) > _TALL)
        for stretch in stretches:
            is_near[stretch] |= is_rough[stretch].any()
    return is_near


def _above_own_heights(profiles: RowProfiles, strip: Strip, line: Profiles, points: slice) -> np.ndarray:
    """Return how far the points of one profile lie above the product's heights."""
    places = strip.on_grid(profiles.mapping.grid)
    rows, cols = (index[0] + start for index, start in zip(places.at(line.ahead, points), places.origin))
    heights = profiles.dem.heights_on(profiles.mapping.grid, profiles.control, per_cell=False)(rows, cols)
    return heights - sample(profiles.mapping.height_terms, rows, cols)[0]


def _is_between_levels(line: Profiles, side: float, step: float) -> np.ndarray:
    """Compare each point of one profile with the mean height over a cell's length around it."""
    reach, down = max(round(side / step / 2), 1), line.down[0].astype(float)
    padded = np.pad(down, reach, constant_values=np.nan)
    means = np.convolve(padded, np.full(2 * reach + 1, 1 / (2 * reach + 1)), "valid")
    return np.abs(down - means) > np.maximum(side / 2 * line.out / down, _LEAST_GAP)
