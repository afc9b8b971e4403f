"""The steps that turn beta-0 into gamma-0 or sigma-0 by the area that the radar lights on a surface."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..base.i18n import tr
from ..illumination.lit_area import LEAST_LIT, Convention, level_area, lit_area
from ..illumination.profiles import RowProfiles
from ..raster import memory
from ..raster.cache import cached
from ..raster.grid import SLANT_PLANE, Looks, Window
from ..raster.lazy import Raster
from ..resample.multilook import multilooked
from ..resample.resampler import aligned

FLAT = "gamma0_flat"


def convention_of(target: str) -> Convention:
    """Return which lit area a target rests on: `gamma0_flat` is gamma-0 that rests on one even without a DEM."""
    return "sigma0" if target == "sigma0" else "gamma0"


def warn_of_rounded_heights(profiles: RowProfiles) -> None:
    """Warn if the lit areas would follow the steps of a DEM of whole numbers."""
    if profiles.dem.is_rounded:
        message = tr(
            "{path}: Has whole numbers on a fine grid. Each step is taken for a slope, which leaves stripes in the "
            "backscatter. Use unrounded heights, or average them to coarser cells."
        )
        profiles.control.warning(message.format(path=profiles.dem.raster.path))


def flattened(beta0: Raster, profiles: RowProfiles, convention: Convention, looks: Looks) -> Raster:
    """Return beta-0 over the lit area in slant range. With looks, both are summed first."""
    warn_of_rounded_heights(profiles)
    return multilooked(with_lit_area(beta0, profiles, convention), looks, profiles.control).mapped(per_lit_area)


def with_lit_area(beta0: Raster, profiles: RowProfiles, convention: Convention) -> Raster:
    """Return the bands of beta-0 and then the lit area of the same samples, all over the area of level ground.

    Averaging these and then dividing keeps a sample with hardly any lit area from outweighing the rest.
    """
    grid = beta0.grid
    area = aligned(cached(lit_area(profiles, convention), memory.AREA_CACHE), grid, profiles.control)
    columns = SLANT_PLANE.to_index(*grid.to_world(np.zeros(grid.cols), np.arange(grid.cols)))[1]
    weights = 1 / level_area(profiles, convention, columns)
    return replace(
        beta0,
        count=beta0.count + 1,
        read=partial(_read_with_lit_area, beta0, area, weights),
        block_width=area.block_width,
    )


def _read_with_lit_area(beta0: Raster, area: Raster, weights: np.ndarray, window: Window) -> np.ndarray:
    """Read beta-0 and the lit area, times the weight of their column. Where one is unknown, all are NaN."""
    values = np.empty((beta0.count + 1, *window.shape), beta0.dtype)
    np.multiply(beta0.read(window), weights[window.left : window.right], out=values[:-1])
    np.multiply(area.read(window), weights[window.left : window.right], out=values[-1:])
    if (unknown := np.isnan(values[0] + values[-1])).any():
        np.copyto(values, np.nan, where=unknown)
    return values


def per_lit_area(values: np.ndarray) -> np.ndarray:
    """Divide the powers by the area, in a mean of what `with_lit_area` gives. No-data where hardly anything is lit."""
    power, area = values[:-1], values[-1]
    area[area < LEAST_LIT] = np.nan
    power /= area
    return power
