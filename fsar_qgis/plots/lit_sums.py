"""Sums over plots on a surface, where one sample can image several places, of which only some lie in the plot.

An outline that is carried over crowns into slant range crosses itself, and no longer tells what is inside. So a plot is
laid on the profiles of the surface, and each of their steps takes its part of the samples that image it.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..base.control import Control
from ..illumination.lit_area import DARK, Convention, level_area
from ..illumination.profiles import RowProfiles
from ..illumination.samples import Imaged, imaged_by_samples
from ..mapping.vectors import TransformedGeometry
from ..raster.grid import BLOCK, SLANT_PLANE, Grid, Window
from ..raster.lazy import Raster
from ..raster.loop import in_parallel
from ..raster.reprojection import reprojection
from ..vector.geometry import area_of
from .sums import PieceSums, PlotSums, Summation, Weights, area_outside, bounds_of, covered_cells, rings_of, sum_cells

_PARTS_OF_A_STEP = 8
_ONE_PLACE = 1.01  # the most `cover` of a cell without layover
_NEGLIGIBLE = 1e-4  # of a cell: what rounding leaves in a running sum
_ROWS_AT_ONCE = BLOCK // 4  # of the SLC


@dataclass(frozen=True)
class Lighting:
    """How a raster in slant range is measured on a surface."""

    profiles: RowProfiles
    convention: Convention | None  # the lit area that weighs the cells. Without one, they weigh the same
    is_flat: bool  # whether the values have been divided by that area already
    on_profiles: bool  # whether the plots lie on the grid of the profiles, and not on that of the raster


def sum_lit_plots(
    plots: Sequence[TransformedGeometry],
    raster: Raster,
    incidence: Raster | None,
    summation: Summation,
    lighting: Lighting,
    control: Control,
) -> PlotSums:
    """Add up a raster's values and the incidence over the cells that image each plot, with their `Weights`."""
    grid = raster.grid
    pieces = [(number, rows) for number, plot in enumerate(plots) for rows in _rows_of(plot, grid, lighting)]
    pieces.sort(key=lambda piece: piece[1].start)  # so that neighbours share their strips
    sums = PlotSums.of_nothing(len(plots), raster, incidence, summation)
    with in_parallel(partial(_sum_piece, plots, raster, incidence, summation, lighting), pieces, control) as done:
        for (number, _), piece in done:
            sums.add(number, piece)
    imaged = lighting.profiles.grid if lighting.on_profiles else grid
    reach = Grid(imaged.rows, imaged.cols)
    if lighting.on_profiles:  # a cropped raster has fewer rows
        top, bottom = _in_slc(grid, np.array([0, grid.rows]), np.zeros(2))[0].tolist()
        plots, reach = [_moved_up(plot, top) for plot in plots], Grid(round(bottom - top), imaged.cols)
    inside = [1 - area_outside(plot, reach) / (area_of(plot.parts) or 1) for plot in plots]
    return sums.covering(np.array([plot.area_fraction for plot in plots]) * inside)


def _moved_up(plot: TransformedGeometry, rows: float) -> TransformedGeometry:
    shift = np.array([rows, 0, 0])
    return plot._replace(parts=[part._replace(paths=[path - shift for path in part.paths]) for part in plot.parts])


def _in_slc(grid: Grid, rows: np.ndarray, cols: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return where the first edges of rows and of columns lie, in samples from the SLC's own first edges."""
    az = reprojection(grid, SLANT_PLANE)(rows - 0.5, np.zeros(len(rows)))[0]
    rg = reprojection(grid, SLANT_PLANE)(np.zeros(len(cols)), cols - 0.5)[1]
    return np.round(az + 0.5, 6), np.round(rg + 0.5, 6)


def _cells_over(grid: Grid, samples: Window) -> Window:
    """Return the cells that hold some samples of the SLC. They may lie beyond the grid."""
    rows, cols = np.round(reprojection(SLANT_PLANE, grid)(*(np.reshape(samples, (2, 2)).T - 0.5)), 6) + 0.5
    return Window(math.floor(rows.min()), math.floor(cols.min()), math.ceil(rows.max()), math.ceil(cols.max()))


def _rows_of(plot: TransformedGeometry, grid: Grid, lighting: Lighting) -> list[range]:
    """Return the raster's rows that a plot reaches, a few at a time."""
    if not plot.parts:
        return []
    bounds = _cells_over(grid, bounds_of(plot)) if lighting.on_profiles else bounds_of(plot)
    top, bottom = max(bounds.top, 0), min(bounds.bottom, grid.rows)
    count = math.ceil(_ROWS_AT_ONCE / abs(grid.affine[5]))
    return [range(first, min(first + count, bottom)) for first in range(top, bottom, count)]


def _sum_piece(
    plots: Sequence[TransformedGeometry],
    raster: Raster,
    incidence: Raster | None,
    summation: Summation,
    lighting: Lighting,
    piece: tuple[int, range],
) -> PieceSums:
    plot, rows = plots[piece[0]], piece[1]
    cells = _cells_reached(plot, rows, raster.grid, lighting)
    weights = _weights(plot, cells, raster.grid, lighting)
    window = cells.around(weights.share > 0)
    counts = weights.share[window.slices(cells)] > 0
    weights = Weights(*(values[window.slices(cells)][counts] for values in weights))
    values = raster.read_padded(window)[:, counts] if window.size else np.empty((raster.count, 0), raster.dtype)
    angles = incidence.read_padded(window)[:, counts] if incidence and window.size else None
    return sum_cells(summation, values, angles, weights)


def _cells_reached(plot: TransformedGeometry, rows: range, grid: Grid, lighting: Lighting) -> Window:
    """Return the cells of some rows that may image a plot. Those beyond the grid count against its coverage."""
    bounds, profiles = bounds_of(plot), lighting.profiles
    if not lighting.on_profiles:
        left = min(max(bounds.left, 0), grid.cols - 1)
        return Window(rows.start, left, rows.stop, max(min(bounds.right, grid.cols), left + 1))
    top, bottom = np.sort(_in_slc(grid, np.array([rows.start, rows.stop]), np.zeros(2))[0])
    samples = Window(math.floor(top), 0, math.ceil(bottom), 1)
    first = min(max(bounds.left - 1, 0), profiles.grid.cols - 1)
    points = slice(first, max(bounds.right + 1, first + 1))
    reach = [strip.columns_of(points) for _, strip in profiles.strips(samples)]
    cells = _cells_over(grid, samples._replace(left=math.floor(np.min(reach)), right=math.ceil(np.max(reach)) + 1))
    return cells._replace(top=rows.start, bottom=rows.stop)


def _weights(plot: TransformedGeometry, cells: Window, grid: Grid, lighting: Lighting) -> Weights:
    """Return the weights of a window's cells for one plot."""
    az, rg = _in_slc(grid, np.arange(cells.top, cells.bottom + 1), np.arange(cells.left, cells.right + 1))
    samples = Window(math.floor(az.min()), math.floor(rg.min()), math.ceil(az.max()), math.ceil(rg.max()))
    steps, inside = _steps_inside(plot, samples) if lighting.on_profiles else (samples, np.zeros(samples.shape))
    sums = imaged_by_samples(lighting.profiles, lighting.convention or "gamma0", samples, steps, inside)
    means = _means_between(_means_between(sums, az - samples.top, 1), rg - samples.left, 2)
    means[means < _NEGLIGIBLE] = 0
    whole, own, is_unknown = Imaged(*means[:3]), Imaged(*means[3:6]), means[6] > 0

    is_lit = whole.beam_area > 0
    share = np.where(is_lit, _ratio(own.beam_area, whole.beam_area), _ratio(own.cover, whole.cover))
    is_shared = whole.cover > _ONE_PLACE
    share = np.where(is_shared, share, share > 0.5)  # any other cell counts whole or not at all, as without a surface
    if not lighting.on_profiles:
        share = covered_cells([ring - cells[:2] for ring in rings_of(plot)], cells.shape).astype(float)
    if lighting.convention is None:
        return Weights(share, share, np.ones(cells.shape), share)
    area = np.where(is_shared & lighting.on_profiles, own.area, share * whole.area)
    beam_area = share * whole.beam_area
    gain = 1.0 if lighting.is_flat else _ratio(beam_area / np.maximum(whole.beam_area, DARK), area)
    level = level_area(lighting.profiles, lighting.convention, (rg[1:] + rg[:-1] - 1) / 2)
    return Weights(share, area / level, np.where(is_unknown, np.nan, gain), beam_area)


def _steps_inside(plot: TransformedGeometry, samples: Window) -> tuple[Window, np.ndarray]:
    """Return the steps under a plot in the rows of `samples`, and how much of each lies in it."""
    bounds = bounds_of(plot)
    steps = samples._replace(left=bounds.left - 1, right=bounds.right)
    rings = [(ring - steps[:2]) * (1, _PARTS_OF_A_STEP) - (0, 0.5) for ring in rings_of(plot)]
    inside = covered_cells(rings, (steps.shape[0], steps.shape[1] * _PARTS_OF_A_STEP))
    return steps, inside.reshape(*steps.shape, _PARTS_OF_A_STEP).mean(axis=2)


def _means_between(values: np.ndarray, edges: np.ndarray, axis: int) -> np.ndarray:
    """Average along an axis from each edge to the next. Edges count in values, and may lie inside one."""
    if np.array_equal(edges, np.arange(values.shape[axis] + 1)):
        return values
    values = np.moveaxis(values, axis, -1)
    index = np.minimum(edges.astype(int), values.shape[-1] - 1)
    totals = np.cumsum(values, axis=-1, dtype=float)[..., index] - values[..., index] * (index + 1 - edges)
    return np.moveaxis(np.diff(totals) / np.diff(edges), -1, axis)


def _ratio(part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return np.divide(part, whole, out=np.zeros(part.shape), where=whole > 0)
