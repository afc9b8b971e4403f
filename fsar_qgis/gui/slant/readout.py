"""The values under the cursor, below the slant-range canvas."""

from __future__ import annotations

import math

from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QGridLayout, QLabel, QSizePolicy, QWidget

from ...base.i18n import tr
from ...layers.presentation import SYMBOLS
from ...raster.grid import SLANT_PLANE
from .link import Point, Reading, ValueReader

_BLANK = "–"


class Readout(QWidget):
    """The labels that show the position of the cursor and the values there."""

    def __init__(self) -> None:
        super().__init__()
        self.titles: dict[str, QLabel] = {}
        self.values: dict[str, QLabel] = {}
        columns = (
            {
                "azimuth": tr("Azimuth"),
                "range": tr("Range"),
                "lon": tr("Longitude"),
                "lat": tr("Latitude"),
                "value": "",
            },
            {"incidence": tr("Incidence"), **SYMBOLS},
        )
        layout = QGridLayout(self)
        layout.setContentsMargins(6, 2, 6, 4)
        layout.setVerticalSpacing(1)
        for column, fields in enumerate(columns):
            layout.setColumnStretch(2 * column + 1, 1)
            for row, (name, title) in enumerate(fields.items()):
                self.titles[name], self.values[name] = QLabel(title), QLabel(_BLANK)
                self.titles[name].setTextFormat(Qt.TextFormat.PlainText)
                self.values[name].setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
                # The dock would otherwise change its width with the digits.
                self.values[name].setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
                self.values[name].setMinimumWidth(self.fontMetrics().horizontalAdvance("-000.000000°"))
                layout.addWidget(self.titles[name], row, 2 * column)
                layout.addWidget(self.values[name], row, 2 * column + 1)
        for name in ("azimuth", "range"):
            self.titles[name].setToolTip(tr("Index into the SLC, from 0. A whole number is the centre of a sample."))
        for name in SYMBOLS:
            self.titles[name].setToolTip(tr("Of the one sample under the cursor, speckle included."))
        self.describe(None)

    def describe(self, value_reader: ValueReader | None) -> None:
        """Title the values after the raster that is now read out, or after none, and blank them."""
        for name, symbol in SYMBOLS.items():
            self.titles[name].setText(f"{symbol} {value_reader.channel}" if value_reader else symbol)
        self.titles["value"].setText(value_reader.value_title if value_reader else "")
        for label in (self.titles["value"], self.values["value"]):
            label.setVisible(bool(value_reader and value_reader.value_title))
        self._unit = value_reader.value_unit if value_reader else ""
        self.display(None, None, None)

    def display(self, point: Point | None, lonlat: QgsPointXY | None, reading: Reading | None) -> None:
        """Show a position in slant range, its longitude and latitude, and its values. What is None is left blank."""
        texts: dict[str, str] = {}
        if point:
            az, rg = SLANT_PLANE.to_index(*point)
            texts.update(azimuth=f"{az:.2f}", range=f"{rg:.2f}")
        if lonlat is not None:
            texts.update(lon=f"{lonlat.x():.6f}°", lat=f"{lonlat.y():.6f}°")
        if reading:
            texts.update({target: f"{decibels:.2f} dB" for target, decibels in reading.decibels.items()})
            if math.isfinite(reading.incidence):
                texts["incidence"] = f"{reading.incidence:.2f}°"
            if math.isfinite(reading.value):
                texts["value"] = f"{reading.value:.6g} {self._unit}"
        for name, label in self.values.items():
            label.setText(texts.get(name, _BLANK))
