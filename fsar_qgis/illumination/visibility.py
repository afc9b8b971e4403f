"""Shadow, layover and the local incidence at each point of the profiles along the SLC's rows."""

from __future__ import annotations

from functools import partial

import numpy as np

from ..raster import memory
from ..raster.cache import cached
from ..raster.grid import BLOCK, Window
from ..raster.lazy import Raster
from .gentleness import GentleStrips
from .profiles import RowProfiles
from .strips import Profiles

SHADOW, LAYOVER, NO_CODE = 1, 2, 255


def in_shadow(profiles: Profiles) -> np.ndarray:
    """Tell the points that lie below the line of sight over something nearer to the track."""
    tangents = profiles.out / profiles.down
    return tangents < np.fmax.accumulate(tangents, axis=1)


def in_layover(profiles: Profiles) -> np.ndarray:
    """Tell the points that share their range with another of their line."""
    ranges = profiles.ranges
    is_folded = ranges < np.fmax.accumulate(ranges, axis=1)
    is_folded |= ranges > np.fmin.accumulate(ranges[:, ::-1], axis=1)[:, ::-1]
    return is_folded


def shadow_and_layover(profiles: RowProfiles, *, only_imaged: bool = False, at_one_place: bool = False) -> Raster:
    """Return the sum of the codes `SHADOW` and `LAYOVER`, on the grid of the profiles.

    With `only_imaged`, points that lie beyond the SLC's near or far range may get 0, which spares half of the work.
    With `at_one_place`, only the rows that are read are followed, which for a few costs less than whole blocks do.
    """
    gentle = () if at_one_place else GentleStrips(profiles)
    raster = Raster(
        profiles.mapping.path,
        profiles.grid,
        1,
        np.dtype(np.uint8),
        partial(_read_codes, profiles, gentle, only_imaged),
        NO_CODE,
        block_width=8 * BLOCK,
    )
    return raster if at_one_place else cached(raster, memory.HEIGHT_CACHE, BLOCK // 2)


def _read_codes(
    profiles: RowProfiles, gentle: GentleStrips | tuple[()], only_imaged: bool, window: Window
) -> np.ndarray:
    """Return the codes of shadow and layover in a window of the profiles. Gentle strips are not followed."""
    codes = np.zeros((1, *window.shape), np.uint8)
    for part, strip in profiles.strips(window):
        if strip in gentle:
            continue
        if only_imaged:
            imaged = strip.points_reaching(-0.5, profiles.mapping.slc.cols - 0.5)
            part = part.overlap(part._replace(left=imaged.start, right=imaged.stop))
        if not part.size:
            continue
        points = strip.points_around(slice(part.left, part.right))
        wanted = slice(part.left - points.start, part.right - points.start)
        for rows, run in profiles.runs(range(part.top, part.bottom), points):
            found = in_shadow(run) * np.uint8(SHADOW) + in_layover(run) * np.uint8(LAYOVER)
            codes[(0, *part._replace(top=rows.start, bottom=rows.stop).slices(window))] = found[:, wanted]
    return codes


def local_incidence(profiles: RowProfiles) -> Raster:
    """Return the angle between the surface's normal and the line of sight in radians, on the grid of the profiles.

    Slopes are taken over a cell of the DEM to each side, which smooths the kinks between its cells.
    """
    return Raster(profiles.mapping.path, profiles.grid, 1, np.dtype(np.float32), partial(_read_incidence, profiles))


def _read_incidence(profiles: RowProfiles, window: Window) -> np.ndarray:
    """Return the local incidence in a window of the profiles."""
    az_spacing, step = profiles.geometry.az_spacing, profiles.step
    ahead, aside = (max(round(profiles.dem_spacing / spacing), 1) for spacing in (az_spacing, step))
    angles = np.empty((1, *window.shape), np.float32)
    wide = window.widened(aside).overlap(profiles.grid.window)
    wanted = window.slices(wide)[1]
    for part, _ in profiles.strips(window):
        for rows, run in profiles.runs(range(part.top, part.bottom), slice(wide.left, wide.right), ahead):
            down = run.down[ahead:-ahead]
            padded = np.pad(down, [(0, 0), (aside, aside)], constant_values=np.nan)
            forwards = _rise_per_metre(run.down[: -2 * ahead], down, run.down[2 * ahead :], ahead * az_spacing)
            outwards = _rise_per_metre(padded[:, : -2 * aside], down, padded[:, 2 * aside :], aside * step)
            found = _incidence(run.out, down, forwards, outwards, profiles.geometry.squint)
            angles[0, rows.start - window.top : rows.stop - window.top] = found[:, wanted]
    return angles


def _incidence(
    out: np.ndarray, down: np.ndarray, forwards: np.ndarray, outwards: np.ndarray, squint: float
) -> np.ndarray:
    """Return the local incidence from the surface's slopes from line to line, and along the lines."""
    distance = np.sqrt(out * out + down * down)
    sine, cosine, skew = out / distance, down / distance, forwards * np.float32(np.tan(squint))
    normal = np.sqrt(forwards * forwards + np.square(outwards - skew * sine) + np.square(1 - skew * cosine))
    return np.arccos(np.clip((cosine + outwards * sine) / normal * np.float32(np.cos(squint)), -1, 1))


def _rise_per_metre(before: np.ndarray, here: np.ndarray, after: np.ndarray, distance: float) -> np.ndarray:
    """Return the surface's slope from `Profiles.down` at a distance to each side; one-sided beside a void."""
    rise = (before - after) / 2
    if np.isnan(rise).any():
        rise = np.where(np.isnan(rise), np.where(np.isnan(after), before - here, here - after), rise)
    return rise / np.float32(distance)
