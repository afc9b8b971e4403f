"""The dock with the parameters, quicklooks and plots of the selected layer's product."""

from __future__ import annotations

import html
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from qgis.core import QgsProject
from qgis.gui import QgisInterface, QgsDockWidget, QgsFilterLineEdit
from qgis.PyQt.QtCore import QEvent, QSize, Qt
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QAction,
    QApplication,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QTabWidget,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ..base.control import Control
from ..base.errors import FormatError
from ..base.i18n import tr
from ..formats.parameters import Parameters, read_parameters
from ..layers.origin import Origin, origin_of
from ..layers.presentation import layer_title
from ..layers.projects.products import product_of
from ..product.folders import is_among_quicklooks, is_in_rgi
from ..product.kinds import PICTURE_EXTENSIONS, picture_title
from ..product.model import ProductFile
from .messages import report
from .pictures import PictureView, read_picture
from .trees import apply_filter
from .worker import Worker

_MOST_LETTERS = 200
_WHOLE_VALUE = Qt.ItemDataRole.UserRole


class _Contents(NamedTuple):
    title: str
    parameters: dict[ProductFile, Parameters]
    pictures: list[ProductFile]
    problems: list[str]


class ParameterPanel(QgsDockWidget):
    """The dock with the parameter files and pictures of the selected layer's product."""

    def __init__(self, iface: QgisInterface) -> None:
        super().__init__(tr("F-SAR Parameters"), iface.mainWindow())
        self.setObjectName("FsarParameters")
        self._iface = iface
        self._origin: Origin | None = None
        self._contents = _Contents("", {}, [], [])
        self._build()
        self._reader, self._viewer = Worker(self.heading.setText), Worker(self.heading.setText)
        self._connections = [
            (iface.currentLayerChanged, self._follow_selection),
            (QgsProject.instance().cleared, self._clear),
            (self.visibilityChanged, self._follow_selection),
            (self.search.textChanged, self.tree.filter),
            (self.channels.activated, self._show_channel),
            (self.picture_list.currentIndexChanged, self._show_picture),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)
        self._clear()

    def _build(self) -> None:
        self.heading = QLabel()
        self.heading.setTextFormat(Qt.TextFormat.PlainText)
        self.heading.setWordWrap(True)
        self.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.search = QgsFilterLineEdit()
        self.search.setShowSearchIcon(True)
        self.search.setPlaceholderText(tr("Search names, values and remarks"))
        self.channels = QComboBox()
        self.channels.setToolTip(tr("Polarisation"))
        self.tree, self.picture_list, self.picture = ParameterTree(), QComboBox(), PictureView()
        self.picture_list.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)

        row = QHBoxLayout()
        row.addWidget(self.search, 1)
        row.addWidget(self.channels)
        parameters, pictures = QWidget(), QWidget()
        self.tabs = QTabWidget()
        self.tabs.addTab(parameters, tr("Parameters"))
        self.tabs.addTab(pictures, tr("Quicklooks and Plots"))
        self.setWidget(QWidget())
        for page, top, body in (
            (parameters, None, self.tree),
            (pictures, self.picture_list, self.picture),
            (self.widget(), self.heading, self.tabs),
        ):
            layout = QVBoxLayout(page)
            layout.setContentsMargins(4, 4, 4, 4)
            layout.addLayout(row) if top is None else layout.addWidget(top)
            layout.addWidget(body, 1)

    def sizeHint(self) -> QSize:
        return QSize(400, 400)

    @property
    def is_busy(self) -> bool:
        """Whether parameters or a picture are being read."""
        return self._reader.is_busy or self._viewer.is_busy

    def dispose(self) -> None:
        """Stop following the selection, and end the panel's threads."""
        for signal, slot in self._connections:
            signal.disconnect(slot)
        self._reader.close()
        self._viewer.close()

    def _clear(self) -> None:
        self._reader.cancel()
        self._origin = None
        self._show(_Contents(tr("Select a layer of an F-SAR product."), {}, [], []))

    def _follow_selection(self, *_: object) -> None:
        """Another kind of layer leaves the last product on show. The heading says which that is."""
        origin = origin_of(self._iface.activeLayer()) or origin_of(self._iface.layerTreeView().currentGroupNode())
        if origin and origin.pass_id and self.isVisible():
            origin = Origin(origin.folder, origin.pass_id, origin.try_name, origin.band)
            if origin != self._origin:
                self._clear()
                self._origin = origin
                self.heading.setText(tr("Reading…"))
                self._reader.run(lambda control: _read(origin, control), self._show)

    def _show(self, contents: _Contents) -> None:
        self._contents = contents
        report(self._iface.messageBar(), contents.problems)
        self.heading.setText(contents.title)
        self.channels.clear()
        self.channels.addItems(sorted({file.name.polarisation.upper() for file in contents.parameters} - {""}))
        self.channels.setVisible(self.channels.count() > 1)
        self._show_channel()
        self.picture_list.clear()
        for file in contents.pictures:
            title = layer_title(picture_title(file.name), file.name.channel, file.path.parent.name)
            self.picture_list.addItem(title, str(file.path))
        self._show_picture()

    def _show_channel(self, *_: object) -> None:
        chosen = "", self.channels.currentText().lower()
        self.tree.fill(
            [
                (f"{tr(file.kind.title)} – {file.path.parent.name}/{file.path.name}", parameters)
                for file, parameters in self._contents.parameters.items()
                if file.name.polarisation in chosen
            ]
        )
        self.tree.filter(self.search.text())

    def _show_picture(self, *_: object) -> None:
        location = self.picture_list.currentData()
        self._viewer.cancel()
        self.picture.display(None, "" if location else tr("No quicklook"))
        if location:
            unreadable = tr("This picture cannot be read.")
            self._viewer.run(lambda _: read_picture(Path(location)), lambda i: self.picture.display(i, unreadable))


def _read(origin: Origin, control: Control) -> _Contents:
    product = product_of(origin, control)
    files = [file for file in product.files if origin.band in ("", file.name.band)]
    files.sort(key=lambda file: not is_in_rgi(file.path))
    parameters, problems = {}, []
    for file in files:
        control.check()
        if file.kind.section == "parameters":
            try:
                parameters[file] = read_parameters(file.path)
            except FormatError as error:
                problems.append(str(error))
    pictures = [file for file in files if file.name.extension in PICTURE_EXTENSIONS]
    pictures.sort(key=lambda file: not is_among_quicklooks(file.path))
    band = origin.band and tr("{band} band").format(band=origin.band)
    return _Contents(", ".join(filter(None, [product.label, band])), parameters, pictures, problems)


class ParameterTree(QTreeWidget):
    """Shows parameter files as a tree from which values can be copied."""

    def __init__(self) -> None:
        super().__init__()
        self.setHeaderLabels([tr("Parameter"), tr("Value"), tr("Remark")])
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setColumnWidth(0, 150)
        self.setColumnWidth(1, 130)
        self.copy_values, self.copy_rows = QAction(tr("Copy Value"), self), QAction(tr("Copy Row"), self)
        self.copy_values.triggered.connect(lambda: self._copy(whole_rows=False))
        self.copy_rows.triggered.connect(lambda: self._copy(whole_rows=True))
        self.addActions([self.copy_values, self.copy_rows])

    def event(self, event: QEvent) -> bool:
        # The main window has the same shortcut, for features.
        if event.type() in (event.Type.ShortcutOverride, event.Type.KeyPress) and event.matches(
            QKeySequence.StandardKey.Copy
        ):
            event.accept()
            self.copy_values.trigger()
            return True
        return super().event(event)

    def fill(self, files: Sequence[tuple[str, Parameters]]) -> None:
        self.clear()
        for title, parameters in files:
            item = _add(self.invisibleRootItem(), title, parameters)
            item.setFirstColumnSpanned(True)
            item.setExpanded(self.topLevelItemCount() == 1)

    def filter(self, text: str) -> None:
        apply_filter(self.invisibleRootItem(), text.split(), expand=True)

    def _copy(self, *, whole_rows: bool) -> None:
        rows = [(item.text(0), item.data(1, _WHOLE_VALUE) or "", item.text(2)) for item in self.selectedItems()]
        QApplication.clipboard().setText("\n".join("\t".join(row) if whole_rows else row[1] for row in rows))


def _add(parent: QTreeWidgetItem, name: str, value: object, remark: str = "") -> QTreeWidgetItem:
    item = QTreeWidgetItem(parent, [name, "", remark])
    if isinstance(value, Parameters):
        for entry in value.entries:
            _add(item, entry.name, entry.value, entry.remark)
    elif isinstance(value, list) and any(isinstance(member, Parameters) for member in value):
        for number, member in enumerate(value):
            _add(item, f"[{number}]", member)
    else:
        text = _as_text(value)
        item.setData(1, _WHOLE_VALUE, text)
        item.setText(1, text[:_MOST_LETTERS] + "…" * (len(text) > _MOST_LETTERS))
    for column in (1, 2):
        if item.text(column):
            item.setToolTip(column, f"<p>{html.escape(item.text(column))}</p>")
    return item


def _as_text(value: object) -> str:
    if isinstance(value, np.ndarray):
        return str(value.tolist())
    return "" if value is None else ", ".join(value) if isinstance(value, list) else str(value)
