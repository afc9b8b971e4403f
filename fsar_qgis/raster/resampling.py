"""A raster on another grid: the one resampler behind geocoding and back-projection."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Callable

import numpy as np

from ..base.control import Control
from ..base.i18n import tr
from ..sar.averaging import LINEAR, Domain, commonest
from ..sar.interpolation import is_inside
from .grid import BLOCK, Grid, Looks, Window
from .lazy import Raster, as_float, cached, multilooked, with_nodata
from .legend import Legend
from .reprojection import Locate, jacobian, reprojection
from .sampling import sample

CACHE_MEGABYTES = 96
PICKING = ("nearest", "mode")  # the methods that make no new values

_MOST_VOTES = 32  # along each side of a cell
_VOTES_AT_ONCE = 1 << 20


def chosen_method(source: Raster, slopes: np.ndarray) -> tuple[str, str]:
    """Resolve `auto`, and tell why. `slopes` is the Jacobian of source indices by output indices."""
    if source.holds_classes:
        return "nearest", tr("the values are whole numbers, and so taken as classes")
    if source.is_complex:
        return "nearest", tr("the values are complex")
    if abs(slopes[0, 0] * slopes[1, 1] - slopes[0, 1] * slopes[1, 0]) >= 3.99:
        return "average", tr("the values are continuous, and the new cells at least twice as large")
    return "bilinear", tr("the values are continuous")


def _parts(slopes: np.ndarray) -> Looks:
    """How often to divide an output cell's sides, so that neighbouring parts are at most a source cell apart."""
    down, across = (max(math.ceil(side - 0.01), 1) for side in np.nan_to_num(np.hypot(*slopes), nan=1.0))
    return down, across


def resampled(
    source: Raster, grid: Grid, locate: Locate, method: str, domain: Domain, slopes: np.ndarray, control: Control
) -> Raster:
    """`locate` takes indices of `grid` to those of `source`."""
    if method in PICKING or source.is_complex:
        domain = LINEAR
    if method in PICKING:
        source = with_nodata(source)
    else:
        source = replace(as_float(source).mapped(domain.encode), legend=Legend(), holds_classes=False)
    source = cached(source, CACHE_MEGABYTES)

    def interpolated(window: Window) -> np.ndarray:
        return sample(source, *locate(*window.lattice()), method, is_power=domain.is_power)

    read = _averaged(source, grid, locate, _parts(slopes), control) if method == "average" else interpolated
    read = _commonest(source, locate, _parts(slopes), control) if method == "mode" else read
    return replace(source, grid=grid, read=read, stride=BLOCK).mapped(domain.decode)


def _centres_of_parts(window: Window, parts: Looks) -> Iterator[np.ndarray]:
    """For a window of a grid whose cells are divided into `parts`: its lattice in the undivided grid."""
    return ((index + 0.5) / count - 0.5 for index, count in zip(window.lattice(), parts))


def _commonest(source: Raster, locate: Locate, parts: Looks, control: Control) -> Callable[[Window], np.ndarray]:
    """The commonest of the samples spread evenly over each cell, of which half must be valid."""
    down, across = (min(count | 1, _MOST_VOTES - 1) for count in parts)  # an odd number has one in the centre
    side = math.isqrt(_VOTES_AT_ONCE // (down * across))

    def read(window: Window) -> np.ndarray:
        result = source.empty(window.shape)
        for cells in window.blocks(side, side):
            control.check()
            fine = Window(cells.top * down, cells.left * across, cells.bottom * down, cells.right * across)
            votes = sample(source, *locate(*_centres_of_parts(fine, (down, across))), "nearest")
            votes = votes.reshape(source.count, cells.shape[0], down, cells.shape[1], across).swapaxes(2, 3)
            result[(..., *cells.slices(window))] = commonest(votes.reshape(*votes.shape[:3], -1), source.fill)
        return result

    return read


def _averaged(
    source: Raster, grid: Grid, locate: Locate, parts: Looks, control: Control
) -> Callable[[Window], np.ndarray]:
    """The mean of bilinear samples spread evenly over each cell, of which half must be valid."""

    def at_parts(window: Window) -> np.ndarray:
        return sample(source, *locate(*_centres_of_parts(window, parts)))

    means = multilooked(
        replace(source, grid=grid.refined(parts), read=at_parts, stride=BLOCK), parts, control, least=0.5
    )

    def read(window: Window) -> np.ndarray:
        """A cell can hold millions of parts, so none is tried that the source cannot half fill."""
        result = source.empty(window.shape)
        rows, cols = locate(*window.lattice())
        inside = is_inside(rows, source.grid.rows, "nearest") & is_inside(cols, source.grid.cols, "nearest")
        if inside.any() and parts[0] * parts[1] <= 8 * source.grid.window.size:
            cells = window.around(inside)
            result[(..., *cells.slices(window))] = means.read(cells)
        return result

    return read


def reduced_for(source: Raster, grid: Grid, control: Control, least: float = 1.0) -> Raster:
    """Floats, averaged in whole blocks until their cells are about those of `grid`. `least` must be valid."""
    slopes = jacobian(reprojection(grid, source.grid), *grid.mesh(5))
    sides = np.nan_to_num(np.hypot(*slopes.T), nan=1.0)
    down, across = (int(np.clip(side + 0.01, 1, max(size // 2, 1))) for side, size in zip(sides, source.grid.shape))
    return multilooked(as_float(source), (down, across), control, least=least)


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
