"""The widget that shows a chart, and copies it as a table or a picture."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from qgis.PyQt.QtCore import QRectF, QSize
from qgis.PyQt.QtGui import QColor, QImage, QPainter, QPaintEvent, QPalette
from qgis.PyQt.QtWidgets import QApplication, QWidget

from .axes import GAP, Frame, write_heading

_SHARPNESS = 2  # pixels of a copied picture along each of the widget's
_LIGHT, _DARK = (QColor(0, 0, 0), QColor(255, 255, 255)), (QColor(225, 225, 225), QColor(38, 38, 38))  # ink and paper


class Chart(Protocol):
    """What the panel shows of a result."""

    heading: str
    radius: float  # metres around the place that its values are of, or 0

    def notes(self) -> Sequence[str]:
        """List what a reader of the chart must know."""

    def table(self) -> Sequence[Sequence[object]]:
        """Return its numbers as rows, the first of which names the columns."""

    def draw(self, painter: QPainter, ink: QColor, room: QRectF) -> Frame | None:
        """Draw it, and return its axes. None if there is nothing to draw."""


class ChartView(QWidget):
    """Shows a chart in the colours of the theme, or else a message."""

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(260, 150)
        self.chart: Chart | None = None
        self.message = ""
        self.frame: Frame | None = None  # the axes as they were last shown

    def sizeHint(self) -> QSize:
        return QSize(700, 240)

    def display(self, chart: Chart | None, message: str = "") -> None:
        """Show a chart, or without one a message."""
        self.chart, self.message = chart, message
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            # The themes of QGIS leave a plain widget without colours of its own.
            is_dark = self.window().palette().color(QPalette.ColorRole.WindowText).lightness() > 128
            self.frame = self._draw(painter, *(_DARK if is_dark else _LIGHT))

    def _draw(self, painter: QPainter, ink: QColor, paper: QColor) -> Frame | None:
        painter.fillRect(self.rect(), paper)
        painter.setFont(self.font())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        heading = self.chart.heading if self.chart else self.message
        room = write_heading(painter, ink, QRectF(self.rect()).adjusted(GAP, GAP, -GAP, -GAP), heading)
        return self.chart.draw(painter, ink, room) if self.chart else None

    def copy_picture(self) -> None:
        """Put the chart on the clipboard, black on white in any theme."""
        image = QImage(self.size() * _SHARPNESS, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            painter.scale(_SHARPNESS, _SHARPNESS)
            self._draw(painter, *_LIGHT)
        QApplication.clipboard().setImage(image)

    def copy_table(self) -> None:
        """Put the chart's numbers on the clipboard, with tabs between the columns."""
        if self.chart:
            QApplication.clipboard().setText("".join("\t".join(map(_cell, row)) + "\n" for row in self.chart.table()))


def _cell(value: object) -> str:
    """Write a number to two decimals, and a text so that no spreadsheet takes it for a formula or for several cells."""
    if isinstance(value, float):
        return f"{value:.2f}" if value == value else ""
    text = " ".join(str(value or "").split())
    return f"'{text}" if text.startswith(tuple('=+-@"')) else text
