"""Every plot on every date of a time series, as the rows of one table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Callable

from ..base.control import Control
from ..product.images import Image
from ..product.series import SeriesDate, dates_of
from ..steps.series import map_of
from ..vector.table import Features, repeated, with_columns

Columns = Mapping[str, Sequence[object]]  # by name, a value for each plot

FIELDS: dict[str, type] = {"pass_id": str, "date": datetime, "polarisation": str}


def table_of_dates(
    features: Features, series: Image, measure: Callable[[Image, Control], Columns], control: Control
) -> Features:
    """Measure the map of each date, and return a feature for each plot, date and polarisation, in that order."""
    dates, bands = dates_of(series), []
    for done, date in enumerate(dates):
        columns = measure(map_of(series, date), control.part(done / len(dates), (done + 1) / len(dates)))
        bands += [_columns_of(date, polarisation, columns, len(features)) for polarisation in date.bands]
    plots = range(len(features))
    added = {name: [band[name][plot] for plot in plots for band in bands] for name in bands[0]}
    return with_columns(repeated(features, [plot for plot in plots for _ in bands]), added)


def _columns_of(date: SeriesDate, polarisation: str, columns: Columns, count: int) -> Columns:
    """Return `FIELDS` and the columns of one band, whose names lose its suffix, as in `mean_db_hv`."""
    labels = date.pass_id, date.time and date.time.replace(tzinfo=None), polarisation
    others = tuple(f"_{name.lower()}" for name in date.bands if name != polarisation)
    own = {
        name.removesuffix(f"_{polarisation.lower()}"): values
        for name, values in columns.items()
        if not name.endswith(others)
    }
    return {**{name: [label] * count for name, label in zip(FIELDS, labels)}, **own}
