"""The charts of the power by height: the profile above a place, and the slice along a line."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QImage, QPainter, QPainterPath, QPen

from ...base.i18n import tr
from ...probes.section import Section
from .axes import GAP, Axis, Frame

_RAMP = np.array([(25, 15, 60), (50, 80, 140), (30, 150, 140), (120, 205, 80), (255, 240, 70)])  # ever lighter
_SPAN = 15  # decibels from its first colour to its last, which leaves the side lobes dark
_ROWS = 400  # of a slice's picture
_BAR = 14  # pixels across the colour bar
_CURVE, _TRACE = QColor("#3b8fe0"), QColor("#ff3030")


class _HeightChart:
    """What both charts say of a section."""

    radius = 0.0

    def __init__(self, section: Section, heading: str, channel: str, source: str, dem_name: str) -> None:
        self.section, self.table, self._symbol = section, section.table, "Capon" if section.is_capon else "β⁰"
        self.heading = heading.format(power=f"{channel} {self._symbol}", place=section.line.start, source=source)
        if section.traced is not None:
            self.heading += " " + tr("Red: {dem} ({reference}).").format(dem=dem_name, reference=section.reference)

    def notes(self) -> Sequence[str]:
        """List the warnings of the stack and the DEM."""
        return self.section.warnings

    def draw(self, painter: QPainter, ink: QColor, room: QRectF) -> Frame | None:
        """Draw the chart, and return its axes. None if nothing was imaged."""
        if np.isfinite(self.section.decibels).any():
            return self._draw(painter, ink, room)
        painter.drawText(room, Qt.AlignmentFlag.AlignCenter, tr("No value here: outside the swath or the cube."))
        return None

    def _draw(self, painter: QPainter, ink: QColor, room: QRectF) -> Frame:
        raise NotImplementedError

    def _height_axis(self, title: str, zero: np.ndarray) -> Axis:
        """Return the axis that holds all heights and the DEM, if they count from `zero` at each point."""
        heights, traced = self.section.heights, self.section.traced
        ends = [zero + heights[0], zero + heights[-1], *([] if traced is None else [zero + traced])]
        return Axis(title, float(np.nanmin(ends)), float(np.nanmax(ends)))


class ProfileChart(_HeightChart):
    """The power above one place, with the height upwards."""

    def __init__(self, section: Section, channel: str, source: str, dem_name: str) -> None:
        heading = tr("{power} by height above the product's own at {place}, from {source}.")
        super().__init__(section, heading, channel, source, dem_name)

    def _draw(self, painter: QPainter, ink: QColor, room: QRectF) -> Frame:
        section, decibels = self.section, self.section.decibels[:, 0]
        across = Axis.around(f"{self._symbol} (dB)", decibels[np.isfinite(decibels)].tolist(), 1)
        frame = Frame(painter, ink, room, across, self._height_axis(tr("Height (m)"), np.zeros(1)), 0)
        frame.draw_axes()
        if section.traced is not None:
            painter.strokePath(_path(frame, np.array(across[1:3]), section.traced.repeat(2)), QPen(_TRACE, 2))
        painter.strokePath(_path(frame, decibels, section.heights), QPen(_CURVE, 2))
        return frame


class SliceChart(_HeightChart):
    """The power along a line, in colours. It stands on the product's heights, unless those are unknown."""

    def __init__(self, section: Section, channel: str, source: str, dem_name: str) -> None:
        heading = tr("{power} along the line that starts at {place}, from {source}.")
        super().__init__(section, heading, channel, source, dem_name)
        is_absolute = np.isfinite(section.zero).any()
        self._zero = section.zero if is_absolute else np.zeros(len(section.zero))
        title = tr("Ellipsoidal height (m)") if is_absolute else tr("Above product (m)")
        self._up = self._height_axis(title, self._zero)
        known = section.decibels[np.isfinite(section.decibels)]
        brightest = math.ceil(np.percentile(known, 99.5)) if known.size else 0
        self.colours = Axis(f"{self._symbol} (dB)", brightest - _SPAN, brightest)
        levels = np.linspace(self._up.high, self._up.low, 2 * _ROWS + 1)[1::2]
        pairs = zip(self._zero, section.decibels.T)
        columns = [np.interp(levels - zero, section.heights, column, np.nan, np.nan) for zero, column in pairs]
        self._picture = _coloured((np.transpose(columns) - self.colours.low) / _SPAN)

    def _draw(self, painter: QPainter, ink: QColor, room: QRectF) -> Frame:
        distances, metrics = self.section.line.distances, painter.fontMetrics()
        labels = metrics.horizontalAdvance("−00") + 2 * GAP
        along = Axis(tr("Distance (m)"), -distances[1] / 2, distances[-1] + distances[1] / 2)
        frame = Frame(painter, ink, room, along, self._up, _BAR + labels + metrics.height())
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        frame.draw_axes()
        painter.drawImage(frame.area, self._picture)
        if self.section.traced is not None:
            painter.strokePath(_path(frame, distances, self._zero + self.section.traced), QPen(_TRACE, 2))
        bar = QRectF(frame.area.right() + 2 * GAP, frame.area.top(), _BAR, frame.area.height())
        painter.drawImage(bar, _coloured(np.linspace(1, 0, _ROWS)[:, None]))
        for row, label in frame.vertical_ticks(self.colours):
            frame.write(bar.right() + GAP, row, label)
        frame.write_upwards(bar.right() + labels, self.colours.title)
        return frame


def _coloured(shares: np.ndarray) -> QImage:
    """Return the picture of values from 0 to 1, which is clear where they are NaN."""
    colours = [np.interp(np.nan_to_num(shares), np.linspace(0, 1, len(_RAMP)), part) for part in _RAMP.T]
    pixels = np.stack([*colours, 255 * ~np.isnan(shares)], axis=-1).astype(np.uint8).tobytes()
    return QImage(pixels, shares.shape[1], shares.shape[0], QImage.Format.Format_RGBA8888).copy()


def _path(frame: Frame, x: np.ndarray, y: np.ndarray) -> QPainterPath:
    """Return the line through pairs of values, with a gap wherever one is not finite."""
    path, is_joined = QPainterPath(), False
    for pair, is_known in zip(zip(x.tolist(), y.tolist()), np.isfinite(x + y).tolist()):
        if is_known:
            (path.lineTo if is_joined else path.moveTo)(frame.point(*pair))
        is_joined = is_known
    return path
