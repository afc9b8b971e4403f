"""The statistics of a raster's bands, from a sample of their values."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any, Callable

import numpy as np
from osgeo import gdal

from ...base.files import cannot_read
from ...base.gdal_calls import gdal_calls, required
from ...base.i18n import tr
from ..presentation import NO_STATISTICS, BandStatistics

_DECIMATED_SIDES = 128, 2048  # the second finds a small patch of data in a large raster
_PATCH_SIDE = 128
FEW_PATCHES, RESULT_PATCHES = 3, 6  # along each side
_ENOUGH_SAMPLES = 200
_LEAST_SPAN_DB = 6.0  # so that an even canopy is grey, and its ripple no contrast


def measure_bands(name: str, path: Path, warn: Callable[[str], object], *, patches: int = 0) -> list[BandStatistics]:
    """Measure each band of what GDAL opens as `name`, from a coarse view of all of it.

    Where that is slow, or comes from averaged overviews, give a number of `patches` along each side to try first.
    """
    with gdal_calls(partial(cannot_read, path)):
        dataset = required(gdal.OpenEx(name, gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR))
        bands = map(dataset.GetRasterBand, range(1, dataset.RasterCount + 1))
        statistics = [_band_statistics(_valid_samples(band, patches), band.GetUnitType()) for band in bands]
    if NO_STATISTICS in statistics:
        message = tr("{path}: No valid sample was found to stretch the colours by. Check the file and its mask.")
        warn(message.format(path=path))
    return statistics


def shared_statistics(measured: Iterable[BandStatistics]) -> BandStatistics:
    """Join the statistics of several bands into one whose stretch covers them all. Empty bands do not count."""
    known = [each for each in measured if each != NO_STATISTICS] or [NO_STATISTICS]
    low, high, minimum, maximum, mean, deviation = zip(*known)
    return BandStatistics(min(low), max(high), min(minimum), max(maximum), sum(mean) / len(mean), max(deviation))


def _valid_samples(band: Any, patches: int) -> np.ndarray:
    attempts = [partial(_decimated, band, side) for side in _DECIMATED_SIDES]
    for attempt in [partial(_patches, band, patches), *attempts] if patches else attempts:
        values = attempt().astype(float)
        values = values[np.isfinite(values) & (values != band.GetNoDataValue())]
        if values.size >= _ENOUGH_SAMPLES:
            break
    return values


def _decimated(band: Any, side: int) -> np.ndarray:
    return required(band.ReadAsArray(buf_xsize=min(band.XSize, side), buf_ysize=min(band.YSize, side)))


def _patches(band: Any, count: int) -> np.ndarray:
    def span(share: float, size: int) -> tuple[int, int]:
        start = int(share * size) // _PATCH_SIDE * _PATCH_SIDE  # so that it lies in one tile
        return start, min(_PATCH_SIDE, size - start)

    parts = []
    for down, across in itertools.product((np.arange(count) + 0.5) / count, repeat=2):
        (top, rows), (left, cols) = span(down, band.YSize), span(across, band.XSize)
        parts.append(required(band.ReadAsArray(left, top, cols, rows)).ravel())
    return np.concatenate(parts)


def _band_statistics(values: np.ndarray, unit: str) -> BandStatistics:
    if not values.size:
        return NO_STATISTICS
    # In decibels, speckle has a long dark tail that would wash the image out.
    shares = (8, 99.5) if unit == "dB" else (2, 98)
    # Zero often fills what lies outside the swath.
    low, high, median = np.percentile(values[values != 0] if values.any() else values, (*shares, 50))
    if unit == "dB" and high - low < _LEAST_SPAN_DB:
        low = np.clip(median - _LEAST_SPAN_DB / 2, high - _LEAST_SPAN_DB, low)
        high = low + _LEAST_SPAN_DB
    if high - low <= 1e-6 * abs(high):
        low, high = low - 0.5, high + 0.5
    return BandStatistics(*map(float, (low, high, values.min(), values.max(), values.mean(), values.std())))
