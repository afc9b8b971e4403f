"""A time series as one image: computed, read and written pass by pass, so that memory does not grow with it."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Callable, NamedTuple, TypeVar

import numpy as np

from ..base.control import Control
from ..base.errors import FormatError, FsarError, InputError, ProductError
from ..base.files import PathLike, absolute, refuse_overwriting
from ..base.i18n import tr
from ..product.images import Image
from ..product.series import SeriesDate, band_names_of, dates_of, series_metadata
from ..raster.grid import Grid, Window
from ..raster.lazy import Raster, with_bands
from ..raster.spool import Spool, spool_for
from .output import check_outputs, write_images
from .slicing import read_cells

Item = TypeVar("Item")
Result = TypeVar("Result")

_COMPUTING = 0.9  # of the time that writing a series takes


class DateMap(NamedTuple):
    """One date of a series, and its map, whose bands are named after their polarisations."""

    date: SeriesDate
    image: Image


OpenMap = Callable[[str, Control], DateMap]  # from the id of a pass


def from_sound_passes(
    passes: Mapping[str, Item], work: Callable[[Item, Control], Result], control: Control
) -> dict[str, Result]:
    """Do some work for each pass, by its id. Those that fail are reported and left out, unless all do."""
    results: dict[str, Result] = {}
    failures: dict[tuple[type[FsarError], str, str], list[str]] = {}  # an error itself would keep its pass open
    for done, (pass_id, item) in enumerate(passes.items()):
        control.check()
        try:
            results[pass_id] = work(item, control.part(done / len(passes), (done + 1) / len(passes)))
        except (FormatError, InputError, ProductError) as error:
            failures.setdefault((type(error), error.subject, error.message), []).append(pass_id)
    for (kind, subject, message), ids in failures.items():
        if not results:
            raise kind(subject, message)
        text = tr("Left out of the series: {passes}. {reason}")
        control.warning(text.format(passes=", ".join(ids), reason=kind(subject, message)))
    return results


def write_series(
    output: PathLike, ids: Iterable[str], grid: Grid, open_map: OpenMap, control: Control, *, cog: bool = False
) -> list[SeriesDate]:
    """Write the maps of some passes as one file, and return the dates of those that proved sound."""
    with spool_for(absolute(output), grid) as spool:
        keep = partial(_spooled, output, spool, open_map)
        dates = list(from_sound_passes({each: each for each in ids}, keep, control.part(0, _COMPUTING)).values())
        raster = replace(spool.as_raster(absolute(output)), band_names=band_names_of(dates))
        write_images([(output, Image(raster, series_metadata(dates)))], control.part(_COMPUTING, 1), cog=cog)
    return dates


def _spooled(output: PathLike, spool: Spool, open_map: OpenMap, pass_id: str, control: Control) -> SeriesDate:
    date, image = open_map(pass_id, control)
    check_outputs([output], image.inputs, [image.scene.product] if image.scene else [])
    _check_filled(image, dict(zip(date.bands, spool.add(image.raster, control))), control)
    image.report()
    return date


def _check_filled(image: Image, is_filled: Mapping[str, bool], control: Control) -> None:
    """Raise if no polarisation of a date's map has a valid cell, and else warn of those that have none."""
    if (error := image.if_empty) and not any(is_filled.values()):
        raise type(error)(error.subject, error.message)  # the image's own would form a cycle that keeps its files open
    if blank := [name for name in is_filled if not is_filled[name]]:
        message = tr("Pass {own} has no valid cell in {names}. Copy its images again.")
        own = image.metadata.secondary or image.metadata.pass_id
        control.warning(message.format(own=own, names=", ".join(blank)))


class LazyPasses:
    """The `read` of a series that is not computed yet. It keeps only the pass open that was last asked for."""

    def __init__(self, dates: Sequence[SeriesDate], grid: Grid, open_map: OpenMap, control: Control) -> None:
        self._ids = [date.pass_id for date in dates]
        self._grid, self._open_map, self._control = grid, open_map, control
        self._last: DateMap | None = None
        self._lock = threading.Lock()

    def __call__(self, window: Window) -> np.ndarray:
        return np.concatenate([self.image_of(pass_id).raster.read(window) for pass_id in self._ids])

    def image_of(self, pass_id: str) -> Image:
        """Return the map of one pass."""
        with self._lock:
            if self._last is None or self._last.date.pass_id != pass_id:
                self._last = None
                self._last = self._open_map(pass_id, replace(self._control, progress=Control().progress))
            return self._last.image

    def write(self, output: PathLike, inputs: Iterable[str], control: Control, *, cog: bool) -> Path:
        """Write the series, but not in place of one of its `inputs`."""
        refuse_overwriting([output], inputs)
        self._last = None
        write_series(output, self._ids, self._grid, self._open_map, control, cog=cog)
        return absolute(output)


def lazy_series(path: Path, dates: Sequence[SeriesDate], grid: Grid, open_map: OpenMap, control: Control) -> Image:
    """Return a series whose passes are opened when they are read. Messages call it `path`."""
    names = band_names_of(dates)
    raster = Raster(path, grid, len(names), np.dtype(np.float32), LazyPasses(dates, grid, open_map, control))
    return Image(replace(raster, band_names=names), series_metadata(dates))


def map_of(series: Image, date: SeriesDate) -> Image:
    """Return one of `dates_of(series)` as the image that `backscatter` makes of that pass."""
    if isinstance(passes := series.raster.read, LazyPasses):
        return passes.image_of(date.pass_id)
    raster = with_bands(series.raster, [number - 1 for number in date.bands.values()])
    return replace(series, raster=replace(raster, band_names=list(date.bands)), metadata=date.metadata)


def read_by_date(image: Image, bands: np.ndarray, rows: np.ndarray, cols: np.ndarray, control: Control) -> np.ndarray:
    """Read cells as `read_cells` does, but of a series that is not computed yet, one pass after the other."""
    if not isinstance(image.raster.read, LazyPasses):
        return read_cells(image.raster, bands, rows, cols, control)
    values = np.empty((len(bands), len(rows), len(cols)), image.raster.dtype)
    for date in dates_of(image):
        own = np.array(list(date.bands.values())) - 1
        if (places := np.flatnonzero(np.isin(bands, own))).size:
            part = control.part(places[0] / len(bands), (places[-1] + 1) / len(bands))
            values[places] = _cells_of(map_of(image, date), bands[places] - own[0], rows, cols, part)
    return values


def _cells_of(image: Image, bands: np.ndarray, rows: np.ndarray, cols: np.ndarray, control: Control) -> np.ndarray:
    """Read cells of one date's map. Where they are the whole of a map that is computed now, it must not be blank."""
    values = read_cells(image.raster, bands, rows, cols, control)
    if image.if_empty and values.shape[1:] == image.raster.grid.shape:
        names = (image.raster.band_names[band] for band in bands)
        _check_filled(image, {name: not image.raster.is_blank(plane) for name, plane in zip(names, values)}, control)
    image.report()
    return values


def by_time_and_polarisation(series: Image, control: Control) -> tuple[np.ndarray, dict[str, object]]:
    """Return all values as (time, polarisation, rows, columns), and xarray's coordinates of the first two axes."""
    dates, grid = dates_of(series), series.raster.grid
    polarisations = sorted({name for date in dates for name in date.bands})
    values = np.full((len(dates), len(polarisations), *grid.shape), np.nan, np.float32)
    rows, cols = map(np.arange, grid.shape)
    sound: list[SeriesDate] = []

    def fill(date: SeriesDate, part: Control) -> None:
        cells = _cells_of(map_of(series, date), np.arange(len(date.bands)), rows, cols, part)
        values[len(sound), [polarisations.index(name) for name in date.bands]] = cells
        sound.append(date)

    from_sound_passes({date.pass_id: date for date in dates}, fill, control)
    times = np.array([date.time and date.time.replace(tzinfo=None) for date in sound], "datetime64[ns]")
    ids = "time", [date.pass_id for date in sound]
    return values[: len(sound)], {"time": times, "pass_id": ids, "polarisation": polarisations}
