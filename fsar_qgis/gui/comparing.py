"""The menu entries and the dialog that compare the dates of a time series."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Callable

from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QMenu

from ..base.errors import FsarError
from ..base.i18n import tr
from ..layers.planning.series import CHANGE, COMPOSITE, SeriesLayers, View
from ..layers.projects.series import add_comparison, open_series
from ..product.series import SeriesDate
from . import icon
from .messages import report


def add_comparisons(menu: QMenu, iface: QgisInterface, path: Path, open_dialog: Callable[..., None]) -> None:
    """Add the entries for the series at `path` to a menu. One that needs more dates than there are is disabled.

    `open_dialog` takes an algorithm's name and parameters.
    """
    try:
        series = open_series(path)
    except FsarError as error:
        report(iface.messageBar(), [str(error)])
        return
    for kind, title, fields in (
        (COMPOSITE, tr("Colour Composite of Three Dates"), [tr("Red"), tr("Green"), tr("Blue")]),
        (CHANGE, tr("Change Between Two Dates"), [tr("From"), tr("To")]),
    ):
        action = menu.addAction(icon("fsar"), f"{title}…")
        action.setObjectName(f"Fsar_{kind}_of_dates")
        action.setEnabled(len(series.dates) >= len(fields))
        action.triggered.connect(partial(_ask, iface, series, kind, title, fields))
    action = menu.addAction(icon("plotstatistics"), tr("Statistics per Plot for All Dates") + "…")
    action.setObjectName("Fsar_statistics_of_dates")
    target = series.image.metadata.quantity
    action.triggered.connect(lambda: open_dialog("plotstatistics", RASTER=str(path), TARGET=target))


def _ask(iface: QgisInterface, series: SeriesLayers, kind: str, title: str, fields: list[str], *_: object) -> None:
    dialog = DatesDialog(iface, series, title, fields)
    try:
        if dialog.exec() and (layer := add_comparison(series, dialog.view(kind))):
            iface.setActiveLayer(layer)
            iface.layerTreeView().expand(iface.layerTreeView().currentIndex())  # its legend
    except FsarError as error:
        report(iface.messageBar(), [str(error)])
    finally:
        dialog.deleteLater()


class DatesDialog(QDialog):
    """Asks for a date for each of `fields`, and for a polarisation that all have. It starts with the widest span."""

    def __init__(self, iface: QgisInterface, series: SeriesLayers, title: str, fields: list[str]) -> None:
        super().__init__(iface.mainWindow())
        self.setWindowTitle(title)
        self._known = series.dates
        self.dates, self.polarisation = [QComboBox() for _ in fields], QComboBox()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        for field, box, index in zip(fields, self.dates, _spread_over_days(series.dates, len(fields))):
            box.addItems([date.name for date in series.dates])
            box.setCurrentIndex(index)
            box.currentIndexChanged.connect(self._offer_polarisations)
            form.addRow(field, box)
        form.addRow(tr("Polarisation"), self.polarisation)
        form.addRow(self.buttons)
        self.setMinimumWidth(360)  # for the title
        self._offer_polarisations()

    def view(self, kind: str) -> View:
        """What the user has chosen."""
        passes = tuple(self._known[box.currentIndex()].pass_id for box in self.dates)
        return View(kind, self.polarisation.currentText(), passes)

    def _offer_polarisations(self, *_: object) -> None:
        """HV comes first, since it tells the most about vegetation."""
        first, *others = (self._known[box.currentIndex()].bands for box in self.dates)
        common = [name for name in first if all(name in bands for bands in others)]
        chosen = self.polarisation.currentText() or "HV"
        self.polarisation.clear()
        self.polarisation.addItems(common)
        self.polarisation.setCurrentText(chosen)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(common))


def _spread_over_days(dates: list[SeriesDate], count: int) -> list[int]:
    """Pick the indices of some dates from the first day to the last, and of one day several only if need be."""
    days = [date.time and date.time.date() for date in dates]
    firsts = [days.index(day) for day in dict.fromkeys(days) if day]
    choice = firsts if len(firsts) >= count else range(len(dates))
    return [choice[number * (len(choice) - 1) // (count - 1)] for number in range(count)]
