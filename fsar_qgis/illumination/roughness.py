"""Measures how much of a map lies where its values may be wrong, from some of the profiles under it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..raster.grid import Grid
from .profiles import RowProfiles
from .strips import Profiles
from .visibility import in_layover, in_shadow

_ROWS = 24
_EDGE = 30.0  # metres that the shadow or the layover of a tree reaches
_LEAST_GAP = 3.0  # metres between the surface and a cell's mean height, below which no cell counts as mixed


class Roughness(NamedTuple):
    """Shares of the imaged part of a map, from 0 to 1."""

    hidden: float  # in shadow or layover
    between_levels: float  # so far above or below its cell's mean height that it is imaged over half a cell away
    at_rough_edge: float  # near an end of the DEM inside the swath, where unknown trees or slopes may reach in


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
        in_swath = (line.ranges >= 0) & (line.ranges <= profiles.mapping.slc.cols - 1)
        is_hidden, counts = in_shadow(line) | in_layover(line), in_swath.copy()
        for index, start, size in zip(places.at(line.ahead, points), places.origin, grid.shape):
            counts &= (index + start >= -0.5) & (index + start < size - 0.5)
        imaged += np.count_nonzero(counts)
        hidden += np.count_nonzero(counts & is_hidden)
        at_rough_edge += np.count_nonzero(counts & _is_at_rough_edge(line, in_swath[0], is_hidden[0], profiles.step))
        if side > 2 * profiles.dem_spacing:
            between_levels += np.count_nonzero(counts & _is_between_levels(line, side, profiles.step))
    return Roughness(*(count / max(imaged, 1) for count in (hidden, between_levels, at_rough_edge)))


def _is_at_rough_edge(line: Profiles, in_swath: np.ndarray, is_hidden: np.ndarray, step: float) -> np.ndarray:
    """Tell the points of one profile near an end of its heights that lies in the swath, among shadow or layover."""
    known, reach = np.flatnonzero(~np.isnan(line.down[0])), round(_EDGE / step)
    is_near = np.zeros(in_swath.shape, bool)
    for stretch in (known[:reach], known[::-1][:reach]) if known.size else ():
        is_end = 0 < stretch[0] < len(is_near) - 1  # and not merely where the profile stops
        is_near[stretch] |= is_end and in_swath[stretch[0]] and is_hidden[stretch].any()
    return is_near


def _is_between_levels(line: Profiles, side: float, step: float) -> np.ndarray:
    """Compare each point of one profile with the mean height over a cell's length around it."""
    reach, down = max(round(side / step / 2), 1), line.down[0].astype(float)
    padded = np.pad(down, reach, constant_values=np.nan)
    means = np.convolve(padded, np.full(2 * reach + 1, 1 / (2 * reach + 1)), "valid")
    return np.abs(down - means) > np.maximum(side / 2 * line.out / down, _LEAST_GAP)
