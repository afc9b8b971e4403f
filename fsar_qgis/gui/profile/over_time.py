"""The panel's mode that draws a place's backscatter over time."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QSpinBox

from ...base.control import Control
from ...base.errors import FormatError, InputError, ProductError
from ...base.i18n import tr
from ...layers.origin import Origin
from ...layers.projects.contents import layers_below, series_file
from ...layers.projects.products import product_of
from ...probes.passes import OpenPass, history_in_passes
from ...probes.place import Place
from ...probes.series import history_in_series
from ...product.scene import Scene
from .picking import Picked
from .question import Question, Work
from .sources import crs_of, pass_of, selected_layers
from .time_chart import TimeChart

_RADIUS, _LARGEST_RADIUS = 10, 200  # metres


@dataclass(frozen=True)
class _Series:
    """A time series. Its file is open only while it is read, so that a job can replace it."""

    path: Path
    changed: float  # its time, so that a replaced file is another source

    def chart(self, place: Place | None, radius: float, control: Control) -> TimeChart | None:
        return place and TimeChart(history_in_series(self.path, place, radius, control), self.path.name)


@dataclass(frozen=True)
class _Passes:
    """The loaded passes. Only the worker's thread opens them, and each only once."""

    origins: frozenset[Origin]
    opened: dict[Origin, OpenPass] = field(compare=False)

    def chart(self, place: Place | None, radius: float, control: Control) -> TimeChart | None:
        problems = []
        for origin in sorted(self.origins - self.opened.keys()):
            control.check()
            try:
                self.opened[origin] = OpenPass.open(Scene(product_of(origin, control), origin.band))
            except (FormatError, InputError, ProductError) as error:
                problems.append(str(error))
        if place is None:
            return None
        history = history_in_passes(list(self.opened.values()), place, radius, control)
        return TimeChart(replace(history, warnings=[*problems, *history.warnings]), tr("the loaded passes"))


class OverTime(Question):
    """Draws from the selected series, or else from the loaded passes, or else from the topmost series."""

    def __init__(self, iface: QgisInterface) -> None:
        super().__init__(iface)
        self._source: _Series | _Passes | None = None
        self._crs = QgsCoordinateReferenceSystem()
        self.radius = QSpinBox()
        self.radius.setRange(1, _LARGEST_RADIUS)
        self.radius.setValue(_RADIUS)
        self.radius.setSuffix(" m")
        self.radius.setKeyboardTracking(False)
        self.radius.valueChanged.connect(self.changed)
        self._add_option(tr("Radius"), self.radius, tr("Power is averaged within so many metres of the place."))

    def follow_project(self) -> bool:
        before, passes = self._source, {layer: origin for layer in layers_below() if (origin := pass_of(layer))}
        candidates = [*selected_layers(self._iface), *([] if passes else layers_below())]
        series = next(((layer, path) for layer in candidates if (path := series_file(layer))), None)
        source: _Series | _Passes | None = None
        if series:
            source = _Series(series[1], series[1].stat().st_mtime if series[1].is_file() else 0)
        elif origins := frozenset(passes.values()):
            opened = before.opened.copy() if isinstance(before, _Passes) else {}
            source = _Passes(origins, {origin: opened[origin] for origin in origins & opened.keys()})
        self._crs = crs_of(series[:1] if series else passes)
        self._source = before if source == before else source
        return source != before

    def work(self, picked: Picked | None) -> Work:
        if self._source is None:
            raise InputError("", tr("Load passes or a time series, to see their backscatter over time."))
        return partial(self._source.chart, picked and picked.places_in(self._crs)[0], self.radius.value())

    def forget(self) -> None:
        self._source = None
