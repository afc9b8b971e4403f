"""How a time series is stored: as a map whose bands are named after their passes, and one tag that describes those.

The tag `FSAR_SERIES` is a JSON list with a record for each pass. Only their names tie bands to a record, so a series
stays right when another tool clips it, or extracts or reorders its bands.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from ..base.errors import FormatError, InputError
from ..base.i18n import tr
from ..sar.speckle import Axis, Speckle
from .images import Image
from .metadata import Metadata

OWN_FIELDS = ("folder", "pass_id", "try_name", "secondary", "channel", "mask")  # of `Metadata`: each date has its own


@dataclass(frozen=True)
class SeriesDate:
    """One pass of a time series."""

    metadata: Metadata  # that of the pass's own map, as `backscatter` makes it
    time: datetime | None  # with the time zone UTC
    bands: Mapping[str, int] = field(default_factory=dict)  # by polarisation, such as `HV`. They count from 1
    speckle: Speckle | None = None  # None where the parameters lack a spacing or a resolution
    density: float = 0.0  # the usual number of the SLC's samples on a square metre of the map

    @property
    def pass_id(self) -> str:
        """The pass that was flown at `time`, even where its images lie in a master's geometry."""
        return self.metadata.secondary or self.metadata.pass_id

    @property
    def name(self) -> str:
        """The day, if it is known, and the pass, such as `2024-06-13 24simfsr0101`."""
        return f"{self.time:%Y-%m-%d} {self.pass_id}" if self.time else self.pass_id

    def band_name(self, polarisation: str) -> str:
        """Return the name of one of its bands, such as `2024-06-13 24simfsr0101 HV`."""
        return f"{self.name} {polarisation}"

    def looks_in(self, square_metres: float) -> float | None:
        """Return the independent looks in a compact area of valid cells, or None if they are unknown.

        They are those of the map's usual incidence: near range has fewer, and far range more.
        """
        return self.speckle.looks_in_area(self.density * square_metres) if self.speckle and self.density else None


def dates_of(image: Image) -> list[SeriesDate]:
    """List the dates of a time series, the earliest first and those without a time last. Empty for any other image."""
    return dates_in(image.metadata, image.raster.band_names, image.path)


def dates_in(metadata: Metadata, band_names: Sequence[str], path: Path) -> list[SeriesDate]:
    """List the dates as `dates_of` does, from the metadata and the names of the bands of the raster at `path`."""
    if not metadata.series:
        return []
    try:
        recorded = [_from_record(record, metadata) for record in json.loads(metadata.series)]
    except (ValueError, TypeError, LookupError):
        raise FormatError(path, tr("Its tag FSAR_SERIES is damaged. Make the time series again.")) from None
    bands: dict[str, dict[str, int]] = {}
    for number, band_name in enumerate(band_names, 1):
        name, _, polarisation = band_name.rpartition(" ")
        bands.setdefault(name, {})[polarisation] = number
    return [replace(date, bands=bands[date.name]) for date in recorded if date.name in bands]


def refuse_series(image: Image) -> None:
    """Raise if an image is a time series, to which no one pass's geometry or incidence applies."""
    if dates_of(image):
        message = tr(
            "Is a time series, but this needs the image of one pass. Make that with backscatter (Backscatter map), or "
            "make the series again with other settings."
        )
        raise InputError(image.path, message)
    if image.metadata.series:
        message = tr("Comes from a time series, but its bands have lost the names of their passes. Use the original.")
        raise InputError(image.path, message)


def series_metadata(dates: Sequence[SeriesDate]) -> Metadata:
    """Return the metadata of a series of these dates. It names no pass, so that nothing takes it for one's image."""
    masks = {date.metadata.mask for date in dates}
    shared = {**dict.fromkeys(OWN_FIELDS, ""), "mask": masks.pop() if len(masks) == 1 else ""}
    return replace(dates[0].metadata, **shared, series=json.dumps([_record(date) for date in dates]))


def band_names_of(dates: Iterable[SeriesDate]) -> list[str]:
    """Return the names of a series' bands, by date and then by polarisation."""
    return [date.band_name(polarisation) for date in dates for polarisation in date.bands]


def _record(date: SeriesDate) -> dict[str, object]:
    own = {name: value for name in OWN_FIELDS if (value := getattr(date.metadata, name))}
    return {**own, "time": date.time and date.time.isoformat(), "speckle": date.speckle, "density": date.density}


def _from_record(record: Any, shared: Metadata) -> SeriesDate:
    own = {name: str(record[name]) if name in record else "" for name in OWN_FIELDS}
    return SeriesDate(
        replace(shared, **own, series=""),
        datetime.fromisoformat(record["time"]) if record["time"] else None,
        speckle=Speckle(*(Axis(*map(float, axis)) for axis in record["speckle"])) if record["speckle"] else None,
        density=float(record["density"]),
    )
