"""The menu entries and the dialog that compare the dates of a time series."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QMenu

from ..base.errors import FsarError
from ..base.i18n import tr
from ..layers.planning.series import CHANGE, COMPOSITE, SeriesLayers, View
from ..layers.projects.series import add_comparison, open_series
from . import icon
from .messages import report


def add_comparisons(menu: QMenu, iface: QgisInterface, path: Path) -> None:
    """Add the entries for the series at `path` to a menu. One that needs more dates than there are is disabled."""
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
        for number, (field, box) in enumerate(zip(fields, self.dates)):
            box.addItems([date.name for date in series.dates])
            box.setCurrentIndex(number * (len(series.dates) - 1) // (len(fields) - 1))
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
