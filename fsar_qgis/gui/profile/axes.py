"""Draws the heading and the axes of a chart."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen

GAP = 5  # pixels
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_LINES_PER_TICK = 1.2, 4  # the least distance of ticks up and across, in lines of text

Ticks = Sequence[tuple[float, str]]


class Axis(NamedTuple):
    """A range of values. Without `ticks`, round numbers are labelled."""

    title: str
    low: float
    high: float
    ticks: Ticks = ()

    @classmethod
    def around(cls, title: str, values: Sequence[float], least_margin: float, ticks: Ticks = ()) -> Axis:
        """Return the axis that holds these values, with a margin at both ends."""
        margin = max(0.06 * (max(values) - min(values)), least_margin)
        return cls(title, min(values) - margin, max(values) + margin, ticks)

    def labelled(self, most: float) -> Ticks:
        """Return the axis' own ticks, or else about so many at steps of 1, 2 or 5 times a power of ten."""
        if self.ticks:
            return self.ticks
        least = (self.high - self.low) / max(most, 3)
        power = 10 ** math.floor(math.log10(least))
        step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
        numbers = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        return [(number * step, f"{number * step:g}".replace("-", "−")) for number in numbers]

    def share(self, value: float) -> float:
        """Return how far along the axis a value lies, from 0 to 1."""
        return (value - self.low) / (self.high - self.low)


class Frame:
    """The `area` between two axes. Its `margin` on the right is left for a legend."""

    def __init__(self, painter: QPainter, ink: QColor, room: QRectF, x: Axis, y: Axis, margin: float) -> None:
        self.painter, self.ink, self.x, self.y = painter, ink, x, y
        self.line = painter.fontMetrics().height()
        left = self.line + self.text_width("−0000") + 2 * GAP
        self.area = room.adjusted(left, self.line / 2, -margin - 2 * GAP, -2 * self.line - GAP)

    def text_width(self, text: str) -> int:
        """Return the pixels that a text takes."""
        return int(self.painter.fontMetrics().horizontalAdvance(text))

    def point(self, x: float, y: float) -> QPointF:
        """Return the pixel of a pair of values."""
        area = self.area
        return QPointF(area.left() + self.x.share(x) * area.width(), area.bottom() - self.y.share(y) * area.height())

    def write(self, left: float, middle: float, text: str) -> None:
        """Write a line of text from a pixel to the right."""
        self.painter.setPen(self.ink)
        self.painter.drawText(QRectF(left, middle - self.line / 2, self.text_width(text) + 2, self.line), _LEFT, text)

    def vertical_ticks(self, axis: Axis) -> list[tuple[float, str]]:
        """Return the labels of an axis as high as the area, each with its row of pixels."""
        ticks = axis.labelled(self.area.height() / self.line / _LINES_PER_TICK[0])
        return [(self.area.bottom() - axis.share(value) * self.area.height(), label) for value, label in ticks]

    def write_upwards(self, left: float, text: str) -> None:
        """Write the title of a vertical axis beside the area. It may reach down beside the other axis' labels."""
        length = self.area.height() + 2.5 * self.line
        text = self.painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, int(length))
        middle = max(self.area.center().y(), self.area.top() + (self.text_width(text) - self.line) / 2)
        self.painter.save()
        self.painter.translate(left, middle)
        self.painter.rotate(-90)
        self.write(-self.text_width(text) / 2, self.line / 2, text)
        self.painter.restore()

    def draw_axes(self) -> None:
        """Draw the border, a faint grid, the labels that do not overlap, and the titles."""
        painter, area = self.painter, self.area
        faint = QPen(QColor(self.ink.red(), self.ink.green(), self.ink.blue(), 36))
        for row, label in self.vertical_ticks(self.y):
            painter.setPen(faint)
            painter.drawLine(QPointF(area.left() - GAP / 2, row), QPointF(area.right(), row))
            self.write(area.left() - GAP - self.text_width(label), row, label)
        free = -math.inf
        for value, label in self.x.labelled(area.width() / self.line / _LINES_PER_TICK[1]):
            column, half = self.point(value, 0).x(), self.text_width(label) / 2
            if column - half >= free:
                painter.setPen(faint)
                painter.drawLine(QPointF(column, area.top()), QPointF(column, area.bottom() + GAP / 2))
                self.write(column - half, area.bottom() + GAP / 2 + self.line / 2, label)
                free = column + half + 2 * GAP
        self.write(area.center().x() - self.text_width(self.x.title) / 2, area.bottom() + 1.7 * self.line, self.x.title)
        self.write_upwards(area.left() - self.text_width("−0000") - 2 * GAP - self.line, self.y.title)
        painter.setPen(self.ink)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(area)


def write_heading(painter: QPainter, ink: QColor, room: QRectF, text: str) -> QRectF:
    """Write a text at the top of a rectangle, on as many lines as it needs, and return the room below it."""
    painter.setPen(ink)
    used = painter.drawText(room, Qt.TextFlag.TextWordWrap, text)
    return room.adjusted(0, used.height(), 0, 0)
