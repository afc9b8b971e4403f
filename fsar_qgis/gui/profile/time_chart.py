"""The chart of a place's backscatter over time."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen, QPolygonF

from ...base.i18n import tr
from ...layers.presentation import SYMBOLS
from ...probes.history import History, Visit
from .axes import GAP, Axis, Frame

COLOURS = {"HH": "#e0620d", "HV": "#00a878", "VH": "#cc79a7", "VV": "#3b8fe0"}  # on white and black, for any eyes
_OTHER_COLOUR = "#888888"
_STYLES = Qt.PenStyle
_DASHES = _STYLES.SolidLine, _STYLES.DashLine, _STYLES.DotLine, _STYLES.DashDotLine, _STYLES.DashDotDotLine
_KEY = 26  # pixels of a line in the legend
_MARK = 3.0  # half the size of a dot, a cross, and the end of an error bar
_DAY = 86400  # seconds


class TimeChart:
    """A curve with error bars for each polarisation and band. A cross at the bottom marks a pass without a value."""

    def __init__(self, history: History, source: str) -> None:
        self.history, self.notes, self.table = history, history.notes, history.table
        self.radius = history.radius
        self._symbol = SYMBOLS.get(history.target.removesuffix("_flat"), history.target)
        heading = tr("Mean {target} within {radius:g} m of {place}, from {source}. Bars: speckle's standard error.")
        target = self._symbol if history.target in SYMBOLS else tr("flattened {symbol}").format(symbol=self._symbol)
        self._dated = [(visit.time.timestamp(), visit) for visit in history.visits if visit.time]
        self._bands = list(dict.fromkeys(visit.band for _, visit in self._dated if visit.decibels))
        if len(self._bands) == 1:
            target += ", " + tr("{band} band").format(band=self._bands[0]) + ","
        self.heading = heading.format(target=target, radius=history.radius, place=history.place, source=source)

    def draw(self, painter: QPainter, ink: QColor, room: QRectF) -> Frame | None:
        """Draw the chart, and return its axes. None if no pass has both a date and a value."""
        if not self._bands:
            painter.drawText(room, Qt.AlignmentFlag.AlignCenter, tr("No pass has a value here."))
            return None
        legend = self._legend(ink)
        margin = _KEY + GAP + max(painter.fontMetrics().horizontalAdvance(title) for title, _ in legend)
        frame = Frame(painter, ink, room, self._time_axis(), self._value_axis(), margin)
        frame.draw_axes()
        for band, dashes in zip(self._bands, _DASHES):
            for name in self.history.polarisations:
                own = [(time, visit) for time, visit in self._dated if visit.band == band and name in visit.decibels]
                _draw_curve(frame, own, name, dashes)
        for time, visit in self._dated:
            if not visit.decibels:
                _draw_cross(frame, frame.point(time, frame.y.low) - QPointF(0, 2 * _MARK))
        _draw_legend(frame, legend)
        return frame

    def _time_axis(self) -> Axis:
        times = [time for time, _ in self._dated]
        form = "%Y-%m-%d" if max(times) - min(times) > 2 * _DAY else "%Y-%m-%d %H:%M"
        ticks = [(time, f"{visit.time:{form}}") for time, visit in self._dated]
        return Axis.around(tr("Time (UTC)"), times, 60, ticks)

    def _value_axis(self) -> Axis:
        errors = [(value, visit.error_db or 0) for _, visit in self._dated for value in visit.decibels.values()]
        return Axis.around(f"{self._symbol} (dB)", [value + sign * own for value, own in errors for sign in (-1, 1)], 1)

    def _legend(self, ink: QColor) -> list[tuple[str, QPen | None]]:
        """Return the titles with their pens. None stands for the cross."""
        entries: list[tuple[str, QPen | None]] = [(name, _pen(name)) for name in self.history.polarisations]
        for band, dashes in zip(self._bands, _DASHES) if len(self._bands) > 1 else ():
            entries.append((tr("{band} band").format(band=band), QPen(ink, 1.5, dashes)))
        return entries + [(tr("No value"), None)] * any(not visit.decibels for _, visit in self._dated)


def _pen(polarisation: str, dashes: Qt.PenStyle = _STYLES.SolidLine) -> QPen:
    return QPen(QColor(COLOURS.get(polarisation, _OTHER_COLOUR)), 1.5, dashes)


def _draw_curve(frame: Frame, visits: Sequence[tuple[float, Visit]], polarisation: str, dashes: Qt.PenStyle) -> None:
    painter, across = frame.painter, QPointF(_MARK, 0)
    painter.setPen(_pen(polarisation, dashes))
    painter.drawPolyline(QPolygonF([frame.point(time, visit.decibels[polarisation]) for time, visit in visits]))
    painter.setPen(_pen(polarisation))
    painter.setBrush(Qt.BrushStyle.NoBrush if polarisation == "VH" else painter.pen().color())  # it lies on HV
    for time, visit in visits:
        value = visit.decibels[polarisation]
        painter.drawEllipse(frame.point(time, value), _MARK - 0.5, _MARK - 0.5)
        if visit.error_db:
            low, high = frame.point(time, value - visit.error_db), frame.point(time, value + visit.error_db)
            painter.drawLines([QLineF(low, high), *(QLineF(end - across, end + across) for end in (low, high))])


def _draw_cross(frame: Frame, centre: QPointF) -> None:
    frame.painter.setPen(QPen(frame.ink, 1.5))
    for arm in (QPointF(_MARK, _MARK), QPointF(_MARK, -_MARK)):
        frame.painter.drawLine(centre - arm, centre + arm)


def _draw_legend(frame: Frame, entries: Sequence[tuple[str, QPen | None]]) -> None:
    left = frame.area.right() + 2 * GAP
    step = min(frame.line, (frame.area.height() + 2 * frame.line) / len(entries))
    for number, (title, pen) in enumerate(entries):
        row = frame.area.top() + (number + 0.5) * step
        if pen is None:
            _draw_cross(frame, QPointF(left + _KEY / 2, row))
        else:
            frame.painter.setPen(pen)
            frame.painter.drawLine(QPointF(left, row), QPointF(left + _KEY, row))
        frame.write(left + _KEY + GAP, row, title)
