"""A raster as a function from window to array, and ways to derive one from another without reading it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Callable

import numpy as np

from ..base.control import MOST_THREADS, Control
from ..sar.averaging import sums_and_counts
from .grid import BLOCK, Grid, Looks, Pair, Window
from .legend import Legend
from .loop import PartLoop, neighbourly, within_limit

_FEW_CLASSES = 32


@dataclass(frozen=True)
class Raster:
    """`read` takes a window inside the grid, on any thread, and gives a fresh array of (bands, rows, columns).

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
    stride: int = BLOCK  # the width of the blocks that are cheapest to read
    legend: Legend = Legend()  # noqa: RUF009 - it is immutable
    holds_classes: bool = False  # known of floats, whose overviews are then picked as those of integers are
    most_threads: int = MOST_THREADS  # that can read at once without holding too much memory

    @property
    def is_integer(self) -> bool:
        return self.dtype.kind in "iu"

    @property
    def is_complex(self) -> bool:
        return self.dtype.kind == "c"

    @property
    def fill(self) -> float | None:
        return self.nodata if self.is_integer else np.nan

    def blocks(self, window: Window | None = None) -> Iterator[Window]:
        return (window or self.grid.window).blocks(BLOCK, self.stride)

    def is_blank(self, values: np.ndarray) -> bool:
        parts = values[..., -1:, -1:], values  # mostly, one cell tells
        return all(np.all(part == self.nodata if self.is_integer else np.isnan(part)) for part in parts)

    def empty(self, shape: Sequence[int]) -> np.ndarray:
        return np.full((self.count, *shape), self.fill, self.dtype)

    def mapped(self, function: Callable[[np.ndarray], np.ndarray]) -> Raster:
        """Apply a function of single cells, which may work in place and change the type and the band count."""
        trial = function(np.ones((self.count, 1, 1), self.dtype))
        return replace(self, count=len(trial), dtype=trial.dtype, read=lambda window: function(self.read(window)))


def as_float(raster: Raster) -> Raster:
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
    """The bands of float rasters on one grid."""
    rasters = first, *others
    return replace(
        first,
        count=sum(raster.count for raster in rasters),
        dtype=np.result_type(*(raster.dtype for raster in rasters)),
        read=lambda window: np.concatenate([raster.read(window) for raster in rasters]),
    )


def cropped(raster: Raster, window: Window) -> Raster:
    def read(part: Window) -> np.ndarray:
        return raster.read(Window(*(index + start for index, start in zip(part, window[:2] * 2))))

    return replace(raster, grid=raster.grid.cropped(window), read=read)


def multilooked(
    raster: Raster,
    looks: Looks,
    control: Control,
    *,
    least: float = 0.0,
    sums: Callable[[Window, Looks], Pair] | None = None,
    is_main: bool = True,
) -> Raster:
    """The mean of the valid cells in each block of `looks`, or NaN where their share is below `least`.

    `sums` can be a quicker way to the `sums_and_counts` of a window, given its offsets in the blocks.
    `is_main` is that of `PartLoop`.
    """
    if looks == (1, 1):
        return raster
    down, across = looks
    needed, grid = max(least * down * across, 1), raster.grid.coarsened(looks)
    loop = PartLoop(grid, within_limit(control, raster.most_threads), is_main=is_main)

    def of_part(part: Window) -> Pair:
        offsets = part.top % down, part.left % across
        return sums(part, offsets) if sums else sums_and_counts(raster.read(part), looks, offsets)

    def read(window: Window) -> np.ndarray:
        totals = np.zeros((raster.count, *window.shape), np.result_type(raster.dtype, float))
        counts = np.zeros(totals.shape, np.float32 if down * across < 1 << 24 else float)
        fine = Window(window.top * down, window.left * across, window.bottom * down, window.right * across)
        with loop.over(of_part, neighbourly(raster.blocks(fine))) as done:
            for part, (summed, valid) in done:
                top, left = part.top // down, part.left // across
                cells = (..., *Window(top, left, top + summed.shape[1], left + summed.shape[2]).slices(window))
                totals[cells] += summed
                counts[cells] += valid
        with np.errstate(invalid="ignore"):
            totals /= np.where(counts >= needed, counts, np.nan)
        return totals.astype(raster.dtype)

    return replace(raster, grid=grid, read=read, stride=BLOCK, most_threads=min(raster.most_threads, loop.most_threads))


def probes(raster: Raster, side: int = 64, spread: int = 5) -> Iterator[tuple[Window, np.ndarray]]:
    """Small windows spread over a raster, to judge its content without reading it all. Each lies in one block."""
    rows, cols = (np.unique(indices.astype(int) // side * side).tolist() for indices in raster.grid.mesh(spread))
    for top in rows:
        for left in cols:
            window = Window(top, left, top + side, left + side).overlap(raster.grid.window)
            yield window, raster.read(window)


def probed_values(raster: Raster, spread: int = 5) -> np.ndarray:
    """The valid values of the first band in `probes`, from ever more of them until there are some."""
    floats = as_float(raster)
    while True:
        values = np.concatenate([values[0].ravel() for _, values in probes(floats, spread=spread)])
        values = values[np.isfinite(values)]
        if values.size or spread > 20:
            return values
        spread *= 3


def looks_like_classes(raster: Raster) -> bool:
    """Whether floats are whole numbers, and either few different ones or in patches, which a ramp is not."""
    for spread in (2, 9, 27):
        patches = [values for _, values in probes(raster, 32, spread)]
        values = np.concatenate([patch.ravel() for patch in patches])
        values = values[np.isfinite(values)]
        if (values != np.rint(values)).any():
            return False
        count = len(np.unique(values))
        if spread > 2 and count > 1:
            break
    steps = [np.concatenate([np.diff(patch, axis=axis).ravel() for patch in patches]) for axis in (1, 2)]
    return 0 < count <= _FEW_CLASSES or all(2 * np.sum(step == 0) > np.isfinite(step).sum() for step in steps)
