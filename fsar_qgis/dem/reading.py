"""Reads a raster as heights: its band, its unit and the size of its cells."""

from __future__ import annotations

import re

import numpy as np

from ..base.control import Control
from ..base.errors import InputError
from ..base.i18n import tr
from ..product.images import Image
from ..raster.files import INVALID
from ..raster.lazy import Raster, as_float

FOOT = 0.3048  # metres


def height_band(image: Image, control: Control) -> Raster:
    """Return the first band as floats with NaN for voids, and log that choice where there are several."""
    raster = as_float(image.on_map())
    if raster.is_complex or image.metadata.quantity not in ("", "height"):
        raise InputError(
            image.path, tr("Is a radar image or another F-SAR layer, not heights. Choose a height raster.")
        )
    if raster.count > 1:
        name = raster.band_names[0] if raster.band_names else ""
        message = tr("{path} has {count} bands. The heights are read from band {band}.")
        control.info(message.format(path=raster.path, count=raster.count, band=f"1 ({name})" if name else 1))
    return raster.mapped(_first_band_with_voids)


def _first_band_with_voids(values: np.ndarray) -> np.ndarray:
    values = values[:1]
    values[(values <= INVALID) | (values > 30000)] = np.nan  # undeclared voids, such as -32768 and 32767
    return values


def metres_per(unit: str) -> float:
    """Return the length of a band's unit, such as `ft` or `cm`. An unknown one is the metre."""
    words = set(re.findall("[a-z]+", unit.lower().replace("ftus", "ft us")))
    if words & {"ft", "foot", "feet"}:
        return 1200 / 3937 if "us" in words else FOOT
    return {"dm": 0.1, "cm": 0.01, "mm": 0.001}.get(unit.lower(), 1.0)
