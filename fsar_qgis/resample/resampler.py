"""A raster on another grid: the one resampler behind geocoding and back-projection."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..base.control import Control
from ..base.i18n import tr
from ..raster import memory
from ..raster.cache import cached
from ..raster.grid import BLOCK, Grid, Looks, Window
from ..raster.lazy import Raster, as_float, with_nodata, with_thread_limit
from ..raster.legend import Legend
from ..raster.loop import serial, within_limit
from ..raster.reprojection import jacobian, reprojection
from ..sar.averaging import LINEAR, Domain
from .average import averaged
from .cell_map import CellMap
from .mode import modes
from .multilook import multilooked
from .sampling import sample

PICKING = ("nearest", "mode")  # the methods that make no new values

_MEGABYTES_PER_BAND = 10  # that a thread holds, and as much again for the places of its cells


def chosen_method(source: Raster, cell_map: CellMap) -> tuple[str, str]:
    """Return the method that `auto` stands for, and the reason."""
    if source.holds_classes:
        return "nearest", tr("the values are whole numbers, and so taken as classes (choose average if not)")
    if source.is_complex:
        return "nearest", tr("the values are complex")
    if cell_map.area >= 3.99:
        return "average", tr("the values are continuous, and a new cell covers at least four old ones")
    return "bilinear", tr("the values are continuous")


def resampled(
    source: Raster,
    grid: Grid,
    cell_map: CellMap,
    method: str,
    domain: Domain,
    control: Control,
    least_valid: float = 0.5,
) -> Raster:
    """Return a raster on another grid.

    Args:
        source: The raster, in any type and with any number of bands.
        grid: The new grid.
        cell_map: Where its cells lie in the source.
        method: `nearest`, `bilinear`, `cubic`, `average` or `mode`.
        domain: Makes the values linear for blending, such as decibels.
        control: For threads, progress and cancellation within large cells.
        least_valid: The share of a cell that must be valid for `average`.
    """
    if method in PICKING or source.is_complex:
        domain = LINEAR
    if method in PICKING:
        source = with_nodata(source)
    else:
        source = replace(as_float(source).mapped(domain.encode), legend=Legend(), holds_classes=False)
    if not np.isfinite(cell_map.jacobian).all():  # the grids have no place in common
        cell_map = replace(cell_map, jacobian=np.eye(2))
    threads = memory.threads_within_budget(_MEGABYTES_PER_BAND * (source.count + 1))
    control = within_limit(control, threads)
    if method == "average" and cell_map.sides.max() > 1.01:
        result = averaged(source, grid, cell_map, control, least_valid)
    elif method == "mode":
        result = modes(cached(source, memory.IMAGE_CACHE), grid, cell_map, control)
    else:
        kernel = "bilinear" if method == "average" else method
        result = _interpolated(cached(source, memory.IMAGE_CACHE), grid, cell_map, kernel, domain.is_power)
    return with_thread_limit(replace(result, block_width=BLOCK), threads).mapped(domain.decode)


def _interpolated(source: Raster, grid: Grid, cell_map: CellMap, kernel: str, is_power: bool = False) -> Raster:
    return replace(source, grid=grid, read=partial(_read_interpolated, source, cell_map, kernel, is_power))


def _read_interpolated(source: Raster, cell_map: CellMap, kernel: str, is_power: bool, window: Window) -> np.ndarray:
    """Interpolate the source at the centres of a window's cells."""
    return sample(source, *cell_map.locate_visible(*window.lattice()), kernel, is_power=is_power)


def looks_per_cell(source: Grid, grid: Grid) -> Looks:
    """Return how many whole rows and columns of `source` fit into a cell of `grid`, and at least one."""
    spans = np.nan_to_num(np.hypot(*jacobian(reprojection(grid, source), *grid.mesh(5)).T), nan=1.0)
    down, across = (int(np.clip(span + 0.01, 1, max(size // 2, 1))) for span, size in zip(spans, source.shape))
    return down, across


def aligned(source: Raster, grid: Grid, control: Control) -> Raster:
    """Return a smooth companion raster, such as the incidence, on the grid of the image that it goes with."""
    if (
        source.grid.affine == grid.affine
        and source.grid.crs == grid.crs
        and grid.window == source.grid.window.overlap(grid.window)
    ):
        return replace(as_float(source), grid=grid)
    source = multilooked(as_float(source), looks_per_cell(source.grid, grid), serial(control), least_valid=1.0)
    cell_map = CellMap(reprojection(grid, source.grid), np.eye(2))
    return _interpolated(cached(source, memory.COMPANION_CACHE), grid, cell_map, "bilinear")
