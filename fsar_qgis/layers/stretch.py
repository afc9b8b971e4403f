"""The spread of a raster's values, from a sample of them."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any, Callable, NamedTuple

import numpy as np
from osgeo import gdal

from ..base.files import cannot_read
from ..base.gdal_calls import gdal_calls, required
from ..base.i18n import tr

_SKIM_SIDES = 128, 2048  # the second finds a small patch of data in a large raster
_PATCH_SIDE = 128
_PATCHES = ((0.5, 0.5), (0.2, 0.3), (0.8, 0.7))
_ENOUGH_SAMPLES = 200


class Spread(NamedTuple):
    """`low` and `high` are the limits of a good stretch."""

    low: float
    high: float
    minimum: float
    maximum: float
    mean: float
    deviation: float


NO_SPREAD = Spread(0.0, 1.0, 0.0, 1.0, 0.5, 0.5)


def spreads_of(name: str, path: Path, warn: Callable[[str], object], *, skim: bool = True) -> list[Spread]:
    """Measure each band of what GDAL opens as `name`. Without `skim`, a few patches are tried before all of it."""
    with gdal_calls(partial(cannot_read, path)):
        dataset = required(gdal.OpenEx(name, gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR))
        bands = map(dataset.GetRasterBand, range(1, dataset.RasterCount + 1))
        spreads = [_spread(_valid_samples(band, skim), band.GetUnitType()) for band in bands]
    if NO_SPREAD in spreads:
        message = tr("{path}: No valid sample was found to stretch the colours by. Check the file and its mask.")
        warn(message.format(path=path))
    return spreads


def _valid_samples(band: Any, skim: bool) -> np.ndarray:
    attempts = [partial(_skimmed, band, side) for side in _SKIM_SIDES]
    for attempt in attempts if skim else [partial(_patches, band), *attempts]:
        values = attempt().astype(float)
        values = values[np.isfinite(values) & (values != band.GetNoDataValue())]
        if values.size >= _ENOUGH_SAMPLES:
            break
    return values


def _skimmed(band: Any, side: int) -> np.ndarray:
    return required(band.ReadAsArray(buf_xsize=min(band.XSize, side), buf_ysize=min(band.YSize, side)))


def _patches(band: Any) -> np.ndarray:
    def span(share: float, size: int) -> tuple[int, int]:
        start = int(share * size) // _PATCH_SIDE * _PATCH_SIDE  # so that it lies in one tile
        return start, min(_PATCH_SIDE, size - start)

    parts = []
    for down, across in _PATCHES:
        (top, rows), (left, cols) = span(down, band.YSize), span(across, band.XSize)
        parts.append(required(band.ReadAsArray(left, top, cols, rows)).ravel())
    return np.concatenate(parts)


def _spread(values: np.ndarray, unit: str) -> Spread:
    if not values.size:
        return NO_SPREAD
    # In decibels, speckle has a long dark tail that would wash the image out.
    shares = (8, 99.5) if unit == "dB" else (2, 98)
    # Zero often fills what lies outside the swath.
    low, high = np.percentile(values[values != 0] if values.any() else values, shares)
    if high - low <= 1e-6 * abs(high):
        low, high = low - 0.5, high + 0.5
    return Spread(*map(float, (low, high, values.min(), values.max(), values.mean(), values.std())))
