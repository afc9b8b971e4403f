"""The dock that draws what lies at a place or along a line."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from qgis.core import QgsApplication, QgsProcessingContext, QgsProject
from qgis.gui import QgisInterface, QgsDockWidget
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import (
    QAction,
    QHBoxLayout,
    QPlainTextEdit,
    QSizePolicy,
    QSplitter,
    QToolBar,
    QVBoxLayout,
    QWidget,
)

from ....processing_provider.crs import chosen_operations
from ...base.control import Control
from ...base.crs import ChosenOperations
from ...base.errors import FsarError
from ...base.i18n import tr
from ...layers.log import logging_control
from ..worker import Worker
from .by_height import ByHeight
from .chart import Chart, ChartView
from .over_time import OverTime
from .picking import Marks, Picked, PickingTool
from .question import Question, Work


class _Mode(NamedTuple):
    question: Question
    is_line: bool
    prompt: str
    tool: PickingTool


class ProfilePanel(QgsDockWidget):
    """Shows the chart of the place or the line that was last picked on the map, with notes beside it."""

    def __init__(self, iface: QgisInterface) -> None:
        super().__init__(tr("F-SAR Profile"), iface.mainWindow())
        self.setObjectName("FsarProfilePanel")
        self._iface, self._worker = iface, Worker(self._say)
        self._picked: dict[bool, Picked] = {}  # by whether it is a line
        self._modes: list[_Mode] = []
        self.marks = Marks(iface.mapCanvas())
        self._build()
        self._mode = self._modes[0]
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._follow_project)
        project = QgsProject.instance()
        self._connections = [
            (project.cleared, self._clear),
            (project.layersAdded, self._follow_soon),
            (project.layersRemoved, self._follow_soon),
            (iface.layerTreeView().selectionModel().currentChanged, self._follow_soon),
            (iface.mapCanvas().destinationCrsChanged, self._crs_changed),
            (iface.mapCanvas().mapToolSet, self._tool_changed),
            (self.visibilityChanged, self._follow_soon),
            *((question.changed, self._answer) for question in self._questions),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)
        self._show_options()

    def _build(self) -> None:
        self.over_time, self.by_height = self._questions = OverTime(self._iface), ByHeight(self._iface)
        self._switches, copying = QToolBar(), QToolBar()
        self.time_action = self._add_mode(
            tr("Over Time"), self.over_time, False, tr("Click on the map to draw that place's backscatter over time.")
        )
        self.height_action = self._add_mode(
            tr("By Height"), self.by_height, False, tr("Click on the map to draw that place's vertical profile.")
        )
        self.slice_action = self._add_mode(
            tr("Slice"), self.by_height, True, tr("Click along a line on the map, and right-click to draw its slice.")
        )
        self.view, self.notes, themed = ChartView(), QPlainTextEdit(), QgsApplication.getThemeIcon
        copying.setIconSize(self._iface.iconSize(True))
        self.copy_table = copying.addAction(themed("mActionEditCopy.svg"), tr("Copy as Table"))
        self.copy_picture = copying.addAction(themed("mActionSaveMapAsImage.svg"), tr("Copy as Picture"))
        self.copy_table.triggered.connect(self.view.copy_table)
        self.copy_picture.triggered.connect(self.view.copy_picture)
        self.notes.setReadOnly(True)
        self.notes.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self.notes.hide()

        row, splitter = QHBoxLayout(), QSplitter(Qt.Orientation.Horizontal)
        for widget in (self._switches, *self._questions, copying):
            row.addWidget(widget, stretch=isinstance(widget, Question))
        splitter.addWidget(self.view)
        splitter.addWidget(self.notes)
        splitter.setStretchFactor(0, 1)
        splitter.setChildrenCollapsible(False)
        self.setWidget(QWidget())
        layout = QVBoxLayout(self.widget())
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(row)
        layout.addWidget(splitter, 1)

    def _add_mode(self, title: str, question: Question, is_line: bool, prompt: str) -> QAction:
        mode = _Mode(question, is_line, prompt, PickingTool(self._iface.mapCanvas(), is_line, self._pick))
        action = self._switches.addAction(title)
        action.setCheckable(True)
        action.setToolTip(prompt)
        action.triggered.connect(partial(self._use, mode))
        mode.tool.setAction(action)
        self._modes.append(mode)
        return action

    @property
    def is_busy(self) -> bool:
        """Whether a chart is awaited."""
        return self._worker.is_busy or self._timer.isActive()

    def switch(self, is_on: bool) -> None:
        """Show the panel and let the map take clicks for it, or hide it."""
        self.setUserVisible(is_on)
        if is_on:
            self._use(self._mode)

    def dispose(self) -> None:
        """End the panel's thread, and leave nothing on the map."""
        for signal, slot in self._connections:
            signal.disconnect(slot)
        self._timer.stop()
        self._worker.close()
        self._clear()
        self._put_tool_away()
        for mode in self._modes:
            mode.tool.dispose()
        self.marks.dispose()

    def _use(self, mode: _Mode, *_: object) -> None:
        self._mode = mode
        self._iface.mapCanvas().setMapTool(mode.tool)
        mode.tool.action().setChecked(True)  # a second click on it has unchecked it
        self._show_options()
        self._answer()

    def _show_options(self) -> None:
        for question in self._questions:
            question.setVisible(question is self._mode.question)

    def _put_tool_away(self) -> None:
        if self._iface.mapCanvas().mapTool() is self._mode.tool:
            self._iface.actionPan().trigger()

    def _pick(self, picked: Picked) -> None:
        self._picked[self._mode.is_line] = picked
        self._answer()

    def _follow_soon(self, *_: object) -> None:
        self._timer.start(0)

    def _follow_project(self) -> None:
        if self.isHidden():
            self._put_tool_away()
            self._clear()
        elif self._mode.question.follow_project():
            self._answer()

    def _crs_changed(self) -> None:
        self._mode.tool.forget()
        self._mark()

    def _clear(self) -> None:
        self._worker.cancel()
        self._picked.clear()
        self._mode.tool.forget()
        for question in self._questions:
            question.forget()
        self._show(None)

    def _answer(self) -> None:
        """Start the work for what was picked, instead of any earlier one. The old chart goes at once."""
        question, picked = self._mode.question, self._picked.get(self._mode.is_line)
        self._worker.cancel()
        try:
            question.follow_project()
            work = question.work(picked)
        except FsarError as error:
            self._say(str(error))
            return
        context = QgsProcessingContext()
        context.setProject(QgsProject.instance())
        self._worker.run(partial(_with_datums, chosen_operations(context, logging_control()), work), self._show)
        self._show(None, tr("Measuring…") if picked else "")

    def _say(self, message: str) -> None:
        self._show(None, message)

    def _show(self, chart: Chart | None, message: str = "") -> None:
        notes = chart.notes() if chart else ()
        self.view.display(chart, message or self._prompt())
        self.notes.setPlainText("\n".join(notes))
        if not self._worker.is_busy:  # lest the chart's width jump at each click
            self.notes.setVisible(bool(notes))
        self.copy_table.setEnabled(chart is not None)
        self.copy_picture.setEnabled(chart is not None)
        self._mark()

    def _prompt(self) -> str:
        is_picking = self._iface.mapCanvas().mapTool() is self._mode.tool
        return self._mode.prompt if is_picking else tr("Choose Over Time, By Height or Slice, and click on the map.")

    def _tool_changed(self, *_: object) -> None:
        if self.view.message == self._mode.prompt:
            self.view.display(self.view.chart, self._prompt())

    def _mark(self) -> None:
        self.marks.show(self._picked.get(self._mode.is_line), self.view.chart.radius if self.view.chart else 0)


def _with_datums(operations: ChosenOperations, work: Work, control: Control) -> Chart | None:
    """Do the work with the datum transformations of the project."""
    with operations.applied():
        return work(control)
