"""The time of layers, and the frames by which the Temporal Controller steps from one date to the next.

A layer lasts for the whole day of its flight, so that what was flown on one day shows together. Only the passes of a
time series that share a day last for a minute each. All times count as UTC, which the controller shows.
"""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import (
    Qgis,
    QgsDateTimeRange,
    QgsExpression,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsVectorLayerUtils,
)
from qgis.PyQt.QtCore import QDateTime, Qt

from .contents import is_ours

_GIVEN_TIME = "fsar/given_time_1"  # the id of the layer that we gave a time, and that time


def set_time(layer: QgsMapLayer, flown: str) -> None:
    """Give a layer a day such as `2024-06-13`, or a minute such as `2024-06-13T10:30:00`. Empty for no time."""
    if not flown and not layer.customProperty(_GIVEN_TIME):
        return
    modes = Qgis.RasterTemporalMode if isinstance(layer, QgsRasterLayer) else Qgis.VectorTemporalMode
    time, period = layer.temporalProperties(), _period(flown)
    time.setMode(modes.FixedTemporalRange)
    time.setFixedTemporalRange(period)
    time.setIsActive(period.begin().isValid())
    layer.setCustomProperty(_GIVEN_TIME, f"{layer.id()} {flown}")


def given_time(layer: QgsMapLayer) -> str | None:
    """The time that `set_time` gave this very layer. None if it gave none, or Paste Style has brought another's."""
    owner, _, flown = str(layer.customProperty(_GIVEN_TIME, "")).rpartition(" ")
    return flown if owner == layer.id() else None


def _period(flown: str) -> QgsDateTimeRange:
    """A saved project includes the end, so that lies a second before the next day or minute."""
    text, seconds = (f"{flown}Z", 60) if "T" in flown else (f"{flown}T00:00:00Z", 86_400)
    start = QDateTime.fromString(text, Qt.DateFormat.ISODate)
    return QgsDateTimeRange(start, start.addSecs(seconds - 1))


def layers_with_time(project: QgsProject) -> list[QgsMapLayer]:
    """The layers that follow the Temporal Controller, ours and others."""
    times = ((layer, layer.temporalProperties()) for layer in project.mapLayers().values())
    return [layer for layer, time in times if time is not None and time.isActive()]


def frames_of(layers: Iterable[QgsMapLayer]) -> list[QgsDateTimeRange]:
    """List the periods of these layers in their order, except one that holds a shorter one: it shows in that frame.

    QGIS would join all that overlap, and finds no periods in vector layers.
    """
    periods = (period for layer in layers for period in _periods_of(layer))
    bounded = [period for period in periods if period.begin().isValid() and period.end().isValid()]
    frames: list[QgsDateTimeRange] = []
    for period in sorted(bounded, key=lambda period: (period.end(), -period.begin().toMSecsSinceEpoch())):
        if not frames or period.begin() > frames[-1].begin():
            frames.append(period)
    return frames


def _periods_of(layer: QgsMapLayer) -> list[QgsDateTimeRange]:
    time = layer.temporalProperties()
    if isinstance(layer, QgsVectorLayer) and is_ours(layer):
        if time.mode() == Qgis.VectorTemporalMode.FixedTemporalRange:
            return [time.fixedTemporalRange()]
        if time.mode() == Qgis.VectorTemporalMode.FeatureDateTimeInstantFromField:
            return _days_of_rows(layer, QgsExpression.quotedColumnRef(time.startField()))
        if time.mode() == Qgis.VectorTemporalMode.FeatureDateTimeStartAndEndFromExpressions:
            return _days_of_rows(layer, time.startExpression())
    return list(time.allTemporalRanges(layer))


def _days_of_rows(layer: QgsVectorLayer, start: str) -> list[QgsDateTimeRange]:
    """QGIS filters rows by their local time."""
    times = QgsVectorLayerUtils.getValues(layer, f"to_datetime({start})")[0]
    days = {time.toLocalTime().date().toString(Qt.DateFormat.ISODate) for time in times if isinstance(time, QDateTime)}
    return [_period(day) for day in days]
