"""A place's backscatter in the bands of a time series."""

from __future__ import annotations

import math

import numpy as np

from ..base.control import Control
from ..base.errors import InputError
from ..base.i18n import tr
from ..plots.measuring import error_db
from ..plots.placement import place_plots
from ..plots.sums import Weights, moments, sum_plots
from ..product.images import RasterLike, open_image
from ..product.series import SeriesDate, dates_of
from ..raster.lazy import as_float
from ..raster.reprojection import cell_size
from .history import LEAST_COVERAGE, History, Visit, remark_on_coverage
from .place import Place


def history_in_series(series: RasterLike, place: Place, radius: float, control: Control) -> History:
    """Average the power of the cells around a place. The radius grows until the circle is sure to hold a cell."""
    image = open_image(series)
    dates, metadata, grid = dates_of(image), image.metadata, image.on_map().grid
    if not (dates and metadata.scale):
        raise InputError(image.path, image.doubt or tr("Is no time series of backscatter. Make it again."))
    sides = cell_size(grid, grid.rows / 2, grid.cols / 2)
    radius = max(radius, math.ceil(np.hypot(*sides) / 2))
    circle = place_plots(place.circle(radius, control), grid, None, None, control)
    sums = sum_plots(circle, as_float(image.raster).mapped(metadata.domain.encode), None, _summation, control)
    visits = [_visit(date, sums.values[0], float(sums.cells[0]), float(sides.prod())) for date in dates]
    is_unmasked = any(date.metadata.mask == "none" for date in dates)
    warnings = [tr("Shadow is not masked in this series, and would be drawn as low backscatter.")] * is_unmasked
    return History(str(place), radius, metadata.quantity, visits, warnings)


def _summation(power: np.ndarray, _incidence: object, _weights: Weights | None) -> tuple[np.ndarray, np.ndarray]:
    return np.isfinite(power).any(axis=0), moments(power)


def _visit(date: SeriesDate, sums: np.ndarray, cells: float, cell_area: float) -> Visit:
    """Return one date's values, from the `moments` of all bands over so many cells of so many square metres."""
    counts, totals, _ = sums[[number - 1 for number in date.bands.values()]].T
    known, count = (date.pass_id, date.metadata.try_name, date.metadata.band, date.time), float(counts.min())
    if not count or count < LEAST_COVERAGE * cells:
        remarks = {
            "shadow": tr("In shadow, or outside the swath or the series."),
            "all": tr("In shadow or layover, or outside the swath or the series."),
        }
        return Visit(*known, remark=remarks.get(date.metadata.mask, tr("Outside the swath or the series.")))
    decibels = {name: 10 * math.log10(mean) for name, mean in zip(date.bands, totals / counts) if mean > 0}
    looks = date.looks_in(count * cell_area)
    return Visit(*known, decibels, float(error_db(looks)) if looks else None, remark_on_coverage(count / cells))
