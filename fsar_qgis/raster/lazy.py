"""A raster as a function from window to array, and ways to derive one from another without reading it."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Callable

import numpy as np

from .grid import BLOCK, Grid, Window
from .legend import Legend


@dataclass(frozen=True)
class Raster:
    """Values on a grid, which are read or computed window by window.

    `read` takes a window inside the grid, on any thread, and gives a fresh array of (bands, rows, columns).
    Invalid floats are NaN. Invalid integers are `nodata`, if there is one.
    """

    path: Path  # the file to name in an error
    grid: Grid
    count: int
    dtype: np.dtype
    read: Callable[[Window], np.ndarray]
    nodata: int | None = None
    tags: Mapping[str, str] = field(default_factory=dict)
    band_names: Sequence[str] = ()
    palette: Sequence[tuple[int, ...]] = ()
    unit: str = ""
    block_width: int = BLOCK  # of the blocks that are cheapest to read
    legend: Legend = Legend()  # noqa: RUF009 - it is immutable
    holds_classes: bool = False  # known of floats, whose overviews are then picked as those of integers are

    @property
    def is_integer(self) -> bool:
        return self.dtype.kind in "iu"

    @property
    def is_complex(self) -> bool:
        return self.dtype.kind == "c"

    @property
    def fill(self) -> float | None:
        """The value of an invalid cell."""
        return self.nodata if self.is_integer else np.nan

    def blocks(self, window: Window | None = None) -> Iterator[Window]:
        """Cut a window, or the whole grid, into the blocks that are cheapest to read."""
        return (window or self.grid.window).blocks(BLOCK, self.block_width)

    def is_blank(self, values: np.ndarray) -> bool:
        """Tell whether values that were read hold no valid cell."""
        parts = values[..., -1:, -1:], values  # mostly, one cell tells
        return all(np.all(part == self.nodata if self.is_integer else np.isnan(part)) for part in parts)

    def empty(self, shape: Sequence[int]) -> np.ndarray:
        """Return an array of all bands in which no cell is valid."""
        return np.full((self.count, *shape), self.fill, self.dtype)

    def read_padded(self, window: Window) -> np.ndarray:
        """Read a window that may reach beyond the grid, where it is invalid."""
        inside = window.overlap(self.grid.window)
        if inside == window:
            return self.read(window)
        values = self.empty(window.shape)
        if inside.size:
            values[(..., *inside.slices(window))] = self.read(inside)
        return values

    def mapped(self, function: Callable[[np.ndarray], np.ndarray]) -> Raster:
        """Apply a function of single cells, which may work in place and change the type and the band count."""
        trial = function(np.ones((self.count, 1, 1), self.dtype))
        return replace(self, count=len(trial), dtype=trial.dtype, read=lambda window: function(self.read(window)))


@dataclass(frozen=True)
class BandReader:
    """The `read` of a raster whose bands can be read apart, so that `with_bands` spares the others."""

    read_bands: Callable[[Sequence[int], Window], np.ndarray]
    bands: Sequence[int]

    def __call__(self, window: Window) -> np.ndarray:
        return self.read_bands(self.bands, window)


def with_bands(raster: Raster, bands: Sequence[int]) -> Raster:
    """Return some bands of a raster, counted from 0, as a raster of their own."""
    bands, read = list(bands), raster.read
    if bands == list(range(raster.count)):
        return raster
    names = [raster.band_names[band] for band in bands] if len(raster.band_names) == raster.count else ()
    fewer = replace(raster, count=len(bands), band_names=names)
    if isinstance(read, BandReader):
        return replace(fewer, read=replace(read, bands=[read.bands[band] for band in bands]))
    return replace(fewer, read=lambda window: read(window)[bands])


def as_float(raster: Raster) -> Raster:
    """Convert integers to floats, with NaN for their no-data value."""
    if not raster.is_integer:
        return raster

    def convert(values: np.ndarray) -> np.ndarray:
        floats = values.astype(np.result_type(values.dtype, np.float32))
        if raster.nodata is not None:
            floats[values == raster.nodata] = np.nan
        return floats

    return replace(raster.mapped(convert), nodata=None, palette=())


def with_nodata(raster: Raster) -> Raster:
    """Give integers that lack a no-data value one outside their type, so that no class is lost."""
    if not raster.is_integer or raster.nodata is not None:
        return raster
    if raster.dtype.itemsize >= 4:  # QGIS 3.22 cannot open 64-bit integers
        return as_float(raster)
    wider = np.dtype(f"{raster.dtype.kind}{raster.dtype.itemsize * 2}")
    nodata = np.iinfo(wider).max if wider.kind == "u" else np.iinfo(wider).min
    return replace(raster.mapped(lambda values: values.astype(wider)), nodata=int(nodata))


def stacked(first: Raster, *others: Raster) -> Raster:
    """Join the bands of float rasters that lie on one grid."""
    rasters = first, *others
    return replace(
        first,
        count=sum(raster.count for raster in rasters),
        dtype=np.result_type(*(raster.dtype for raster in rasters)),
        read=lambda window: np.concatenate([raster.read(window) for raster in rasters]),
    )


def cropped(raster: Raster, window: Window) -> Raster:
    """Return a window of a raster as a raster of its own. It may reach beyond the edge, where it is invalid."""
    return replace(raster, grid=raster.grid.cropped(window), read=partial(_read_cropped, raster, window))


def _read_cropped(raster: Raster, window: Window, part: Window) -> np.ndarray:
    """Read a part of a window, whose indices count from that window's first cell."""
    return raster.read_padded(Window(*(index + start for index, start in zip(part, window[:2] * 2))))


def with_thread_limit(raster: Raster, threads: int) -> Raster:
    """Return the same raster, which lets only so many threads read at once. Those that wait hold no memory."""
    turns = threading.Semaphore(threads)

    def read_in_turn(window: Window) -> np.ndarray:
        with turns:
            return raster.read(window)

    return replace(raster, read=read_in_turn)
