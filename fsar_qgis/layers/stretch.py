"""The spread of a raster's values, from a sample of them."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from osgeo import gdal

from ..base.files import cannot_read
from ..base.gdal_calls import gdal_calls, required

_SKIM_SIDE = 128
_PATCH_SIDE = 128
_PATCHES = ((0.5, 0.5), (0.2, 0.3), (0.8, 0.7))


class Spread(NamedTuple):
    """`low` and `high` are the limits of a good stretch."""

    low: float = 0.0
    high: float = 1.0
    minimum: float = 0.0
    maximum: float = 1.0
    mean: float = 0.5
    deviation: float = 0.5


def spreads_of(name: str, path: Path, *, skim: bool = True) -> list[Spread]:
    """Of each band of what GDAL opens as `name`: from a coarse view of all of it, or else from a few patches."""
    with gdal_calls(partial(cannot_read, path)):
        dataset = required(gdal.OpenEx(name, gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR))
        bands = map(dataset.GetRasterBand, range(1, dataset.RasterCount + 1))
        return [_spread(_skimmed(band) if skim else _patches(band), band) for band in bands]


def _skimmed(band: Any) -> np.ndarray:
    size = {"buf_xsize": min(band.XSize, _SKIM_SIDE), "buf_ysize": min(band.YSize, _SKIM_SIDE)}
    return required(band.ReadAsArray(**size))


def _patches(band: Any) -> np.ndarray:
    def span(share: float, size: int) -> tuple[int, int]:
        start = int(share * size) // _PATCH_SIDE * _PATCH_SIDE  # so that it lies in one tile
        return start, min(_PATCH_SIDE, size - start)

    parts = []
    for down, across in _PATCHES:
        (top, rows), (left, cols) = span(down, band.YSize), span(across, band.XSize)
        parts.append(required(band.ReadAsArray(left, top, cols, rows)).ravel())
    return np.concatenate(parts)


def _spread(values: np.ndarray, band: Any) -> Spread:
    values = values.astype(float)
    values = values[np.isfinite(values) & (values != band.GetNoDataValue())]
    if not values.size:
        return Spread()
    # In decibels, speckle has a long dark tail that would wash the image out.
    shares = (8, 99.5) if band.GetUnitType() == "dB" else (2, 98)
    # Zero often fills what lies outside the swath.
    low, high = np.percentile(values[values != 0] if values.any() else values, shares)
    if high - low <= 1e-6 * abs(high):
        low, high = low - 0.5, high + 0.5
    return Spread(*map(float, (low, high, values.min(), values.max(), values.mean(), values.std())))
