"""A raster on another grid: the one resampler behind geocoding and back-projection."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import Indices
from ..base.control import MOST_THREADS, Control
from ..base.i18n import tr
from ..raster.cache import BlockCache, cached
from ..raster.grid import BLOCK, Grid, Pair, Window
from ..raster.lazy import Raster, as_float, multilooked, with_nodata
from ..raster.legend import Legend
from ..raster.loop import within_limit
from ..raster.reprojection import Locate, jacobian, reprojection
from ..sar.averaging import LINEAR, Domain
from .coarse_cells import means, modes
from .pieces import Hidden
from .sampling import sample

CACHE_MEGABYTES = 96
PICKING = ("nearest", "mode")  # the methods that make no new values

_PLANES_AT_ONCE = 15  # a thread holds about 10 MB for each band, and as much for the places of its cells


def cell_area(slopes: np.ndarray) -> float:
    """In cells of the source."""
    return abs(float(slopes[0, 0] * slopes[1, 1] - slopes[0, 1] * slopes[1, 0]))


def chosen_method(source: Raster, slopes: np.ndarray) -> tuple[str, str]:
    """Resolve `auto`, and tell why. `slopes` is the Jacobian of source indices by output indices."""
    if source.holds_classes:
        return "nearest", tr("the values are whole numbers, and so taken as classes (choose average if not)")
    if source.is_complex:
        return "nearest", tr("the values are complex")
    if cell_area(slopes) >= 3.99:
        return "average", tr("the values are continuous, and a new cell covers at least four old ones")
    return "bilinear", tr("the values are continuous")


def resampled(
    source: Raster,
    grid: Grid,
    locate: Locate,
    method: str,
    domain: Domain,
    slopes: np.ndarray,
    control: Control,
    hidden: Hidden | None = None,
    least: float = 0.5,
) -> Raster:
    """`locate` takes indices of `grid` to those of `source`. `least` is the share of a cell that `average` needs."""
    if method in PICKING or source.is_complex:
        domain = LINEAR
    if method in PICKING:
        source = with_nodata(source)
    else:
        source = replace(as_float(source).mapped(domain.encode), legend=Legend(), holds_classes=False)
    most_threads = int(np.clip(_PLANES_AT_ONCE // (source.count + 1), 2, MOST_THREADS))
    cache = BlockCache(replace(source, most_threads=most_threads), CACHE_MEGABYTES)
    source, control = cache.raster, within_limit(control, most_threads)

    def visible(rows: Indices, cols: Indices) -> Pair:
        found = locate(rows, cols)
        return (np.where(hidden(rows, cols, found), np.nan, found[0]), found[1]) if hidden else found

    def interpolated(window: Window) -> np.ndarray:
        return sample(source, *visible(*window.lattice()), kernel, is_power=domain.is_power)

    kernel = "bilinear" if method == "average" else method
    if method == "mode":
        result = modes(source, grid, visible, slopes, control)
    elif method == "average" and np.nan_to_num(np.hypot(*slopes)).max() > 1.01:
        result = means(cache, grid, locate, slopes, control, hidden, least)
    else:
        result = replace(source, grid=grid, read=interpolated)
    return replace(result, stride=BLOCK).mapped(domain.decode)


def reduced_for(source: Raster, grid: Grid, control: Control, least: float = 1.0) -> Raster:
    """Floats, averaged in whole blocks until their cells are about those of `grid`. `least` must be valid."""
    slopes = jacobian(reprojection(grid, source.grid), *grid.mesh(5))
    sides = np.nan_to_num(np.hypot(*slopes.T), nan=1.0)
    down, across = (int(np.clip(side + 0.01, 1, max(size // 2, 1))) for side, size in zip(sides, source.grid.shape))
    return multilooked(as_float(source), (down, across), control, least=least, is_main=False)


def aligned(source: Raster, grid: Grid, control: Control) -> Raster:
    """A smooth companion raster, such as the incidence, on the grid of the image that it goes with."""
    if (
        source.grid.affine == grid.affine
        and source.grid.crs == grid.crs
        and grid.window == source.grid.window.overlap(grid.window)
    ):
        return replace(as_float(source), grid=grid)
    source = cached(reduced_for(source, grid, control), 16)
    locate = reprojection(grid, source.grid)

    def read(window: Window) -> np.ndarray:
        return sample(source, *locate(*window.lattice()))

    return replace(source, grid=grid, read=read)
