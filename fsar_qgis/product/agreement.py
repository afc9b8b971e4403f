"""Whether a raster's values are what its tags say. Tags outlive the arithmetic of other tools, such as xarray."""

from __future__ import annotations

import math

import numpy as np

from ..raster.lazy import Raster
from ..raster.probing import probed_values
from .metadata import Metadata

_MOST_DECIBELS = 200
_FEWEST_VALUES = 10  # so few may all lie just above 0 dB by chance


def contradicts_tags(raster: Raster, metadata: Metadata) -> bool:
    """Tell whether the values cannot have the tags' scale, or be their wrapped phase. Power can pass for amplitude."""
    if metadata.described.style == "phase":
        return not is_wrapped(raster)
    if not metadata.scale or raster.is_complex or metadata.scale == "complex":
        return bool(metadata.scale) and raster.is_complex != (metadata.scale == "complex")
    cannot_be = _cannot_be_decibels if metadata.scale == "db" else _cannot_be_linear
    # A second, wider look keeps a few bright patches from deciding.
    return all(cannot_be(probed_values(raster, spread)) for spread in (2, 5))


def _cannot_be_decibels(values: np.ndarray) -> bool:
    """Decibels that crowd just above zero would also cross it. Those of bright targets lie well above."""
    values = values[values != 0]  # what tools fill the surroundings with
    if values.size < _FEWEST_VALUES or values.min() < 0:
        return False
    return bool(np.median(values) < 1 or np.percentile(values, 10) < 0.5 or values.max() > _MOST_DECIBELS)


def _cannot_be_linear(values: np.ndarray) -> bool:
    """Power and amplitude are never negative, or only slightly where noise was subtracted."""
    return bool(100 * np.sum(values < -1) > values.size)


def is_wrapped(raster: Raster) -> bool:
    """Judge a phase by its values: `pha_dem` comes wrapped or not. A small unwrapped phase loses nothing as wrapped."""
    if raster.is_complex:
        return True
    values = probed_values(raster, spread=3)
    if not values.size or np.abs(values).max() <= math.pi + 1e-3:
        return True
    return bool(values.min() >= 0 and 6.2 < values.max() <= 2 * math.pi + 1e-3)
