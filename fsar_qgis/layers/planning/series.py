"""The layers of a time series: a date, a colour composite of three, or the change between two. It needs no Qt."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ...base.control import Control
from ...base.i18n import tr
from ...product.images import Image
from ...product.masked_image import MaskedImage
from ...product.metadata import Metadata
from ...product.series import SeriesDate, dates_of
from ..origin import Origin
from ..presentation import NO_STATISTICS, Appearance, BandStatistics, layer_title, passes_title, unit_in_title
from ..store import SERIES, SERIES_FILE_TAG, plain_name, stable_name
from .display import backscatter_appearance, bands_of, write_vrt
from .entries import Entry
from .idle_files import close_idle_files
from .statistics import RESULT_PATCHES, measure_bands, shared_statistics
from .vrt import Band, vrt_of_bands

DATE, COMPOSITE, CHANGE = "date", "composite", "change"
_MOST_MEASURED = 5  # dates, for the stretch that all share


class View(NamedTuple):
    """What one layer shows of a series. The name of its virtual raster tells it, and is all that a project keeps."""

    kind: str
    polarisation: str  # empty for a date, which has all
    passes: tuple[str, ...]  # of a composite red, green and blue; of a change, from which to which

    @classmethod
    def of_file(cls, name: str) -> View:
        """Read the view from the name of its virtual raster."""
        kind, polarisation, *passes = [*name.split("-")[:-2], "", ""]
        return cls(kind, polarisation, tuple(filter(None, passes)))

    def file_name(self, series: Path) -> str:
        """Name the virtual raster that shows this of a series."""
        parts = map(plain_name, (self.kind, self.polarisation, *self.passes))
        return f"{'-'.join(parts)}-{stable_name(series.stem, series)}.vrt"


class SeriesLayers:
    """Plans the layers of one time series, and writes their virtual rasters into `store`."""

    def __init__(self, image: Image, store: Path, control: Control) -> None:
        self.image, self.dates = image, dates_of(image)
        self._folder, self._control = store / SERIES, control
        close_idle_files()  # the file may have been replaced

    def entry(self, view: View) -> Entry | None:
        """Plan the layer of a view. None if the series lacks one of its passes, or its polarisation."""
        known = {plain_name(date.pass_id): date for date in self.dates}
        dates = [known[name] for name in map(plain_name, view.passes) if name in known]
        if len(dates) != len(view.passes) or (view.kind, len(dates)) not in ((DATE, 1), (COMPOSITE, 3), (CHANGE, 2)):
            return None
        if view.kind == DATE:
            return self._date(view, *dates)
        if not all(view.polarisation in date.bands for date in dates):
            return None
        return self._composite(view, dates) if view.kind == COMPOSITE else self._change(view, *dates)

    def label(self, date: SeriesDate) -> str:
        """The shortest name that tells a date from the others: its day, and its pass if that is not enough."""
        return _day(date) if self._has_own_day(date) else f"{_day(date)} {passes_title(date.pass_id)}".strip()

    @property
    def title(self) -> str:
        """What the series holds, as in `Gamma-0 (dB), L band`."""
        metadata = self.image.metadata
        band = metadata.band and tr("{band} band").format(band=metadata.band)
        return ", ".join(filter(None, [layer_title(tr(metadata.described.title), "", unit_in_title(metadata)), band]))

    def _has_own_day(self, date: SeriesDate) -> bool:
        return date.time is not None and [*map(_day, self.dates)].count(_day(date)) == 1

    def _date(self, view: View, date: SeriesDate) -> Entry:
        """Its tags are those of the pass's own map, so that every algorithm takes the layer for that."""
        own, names = date.metadata, list(date.bands)
        bands = [self._band(date, name) for name in names]
        appearance = backscatter_appearance(names, own.unit)._replace(statistics=[self._shared[n] for n in names])
        title = f"{_day(date)} {passes_title(date.pass_id)} {self.title}".strip()
        flown = f"{date.time:%Y-%m-%dT%H:%M:%S}" if date.time and not self._has_own_day(date) else _day(date)
        return replace(self._written(view, title, bands, own, appearance), flown=flown)

    def _composite(self, view: View, dates: Sequence[SeriesDate]) -> Entry:
        """All three colours have one stretch, so that grey means no change."""
        name, own = view.polarisation, self.image.metadata
        # No convention, since no one pass has the incidence to convert all three.
        metadata = Metadata(band=own.band, channel=name.lower(), quantity="backscatter", scale=own.scale)
        bands = [self._band(date, name)._replace(title=f"{self.label(date)} {name}") for date in dates]
        title = layer_title(tr("Composite"), name.lower(), ", ".join(map(self.label, dates)))
        appearance = Appearance("composite", metadata.unit, [self._shared[name]] * 3)
        return self._written(view, title, bands, metadata, appearance)

    def _change(self, view: View, before: SeriesDate, after: SeriesDate) -> Entry:
        """Overviews hold mean powers, so zoomed out it is the change of those."""
        earlier, later = (self._in_decibels[date.bands[view.polarisation] - 1] for date in (before, after))
        start, end = self.label(before), self.label(after)
        band = later._replace(title=f"{end} − {start}", subtracted=earlier)
        metadata = Metadata(band=self.image.metadata.band, channel=view.polarisation.lower(), quantity="change")
        title = layer_title(
            tr("Change from {before} to {after}").format(before=start, after=end), metadata.channel, "dB"
        )
        appearance = Appearance("change", "dB", self._measured([band]))
        return self._written(view, title, [band], metadata, appearance)

    def _written(
        self, view: View, title: str, bands: Sequence[Band], metadata: Metadata, appearance: Appearance
    ) -> Entry:
        file, path = self.image.path, self._folder / view.file_name(self.image.path)
        tags = {**metadata.tags(), SERIES_FILE_TAG: str(file)}
        write_vrt(path, self.image.on_map().grid, bands, tags, appearance.statistics)
        origin = Origin(metadata.folder, metadata.pass_id, metadata.try_name, metadata.band, "", "map", file=str(file))
        return Entry(title, path, appearance, origin, files=(file,))

    @cached_property
    def _in_decibels(self) -> list[Band]:
        return bands_of(MaskedImage(self.image, None, self._control), self._folder)

    def _band(self, date: SeriesDate, polarisation: str) -> Band:
        """In the scale of the series, as any result is shown."""
        band = self._in_decibels[date.bands[polarisation] - 1]
        return band._replace(title=polarisation, unit=self.image.metadata.unit, function="", factor=1.0)

    @cached_property
    def _shared(self) -> dict[str, BandStatistics]:
        """The statistics of each polarisation, over some dates from the first to the last."""
        shared = {}
        for name in dict.fromkeys(name for date in self.dates for name in date.bands):
            bands = [self._band(date, name) for date in self.dates if name in date.bands]
            picked = {number * (len(bands) - 1) // (_MOST_MEASURED - 1) for number in range(_MOST_MEASURED)}
            shared[name] = shared_statistics(self._measured([bands[index] for index in picked]))
            if shared[name] == NO_STATISTICS:
                shared[name] = shared_statistics(self._measured(bands))
        return shared

    def _measured(self, bands: Sequence[Band]) -> list[BandStatistics]:
        """A date may well miss the grid, which the job has told already."""
        text = vrt_of_bands(self.image.raster.grid, bands, {})
        return measure_bands(text, self.image.path, self._control.info, patches=RESULT_PATCHES)


def _day(date: SeriesDate) -> str:
    return f"{date.time:%Y-%m-%d}" if date.time else ""
