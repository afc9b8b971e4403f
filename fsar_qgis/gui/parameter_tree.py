"""Parameter files as a tree from which values can be copied."""

from __future__ import annotations

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import QAbstractItemView, QAction, QApplication, QTreeWidget, QTreeWidgetItem

from ..base.i18n import tr
from ..formats.parameters import Parameters
from .trees import apply_filter

_MOST_LETTERS = 200
_WHOLE_VALUE = Qt.ItemDataRole.UserRole


class ParameterTree(QTreeWidget):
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

    def event(self, event: Any) -> bool:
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


def _add(parent: QTreeWidgetItem, name: str, value: Any, remark: str = "") -> QTreeWidgetItem:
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


def _as_text(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return str(value.tolist())
    return "" if value is None else ", ".join(value) if isinstance(value, list) else str(value)
