"""The message that offers to locate the products which a project has lost."""

from __future__ import annotations

import html
from pathlib import Path

from qgis.core import Qgis, QgsProject
from qgis.gui import QgisInterface, QgsMessageBarItem
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QFileDialog, QPushButton
from qgis.utils import OverrideCursor

from ..base.i18n import tr
from ..layers.log import TAB, log_warning
from ..layers.projects.contents import project_folder
from ..layers.projects.watcher import ProjectWatcher, missing_text
from .messages import report


class MissingProducts:
    """Shows one message that offers to locate the data which a project has lost, however much that is."""

    def __init__(self, iface: QgisInterface, projects: ProjectWatcher) -> None:
        self._iface, self._projects = iface, projects
        self._item: QgsMessageBarItem | None = None
        self._news: tuple[list[str], list[str]] = [], []
        self._timer = QTimer()  # QGIS is still reading the project when the news comes
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._show)
        projects.report = self._show_soon
        QgsProject.instance().cleared.connect(self._dismiss)

    def close(self) -> None:
        """Stop watching the project, and remove the message."""
        QgsProject.instance().cleared.disconnect(self._dismiss)
        self._dismiss()

    def _dismiss(self) -> None:
        self._timer.stop()
        if self._item is not None and not sip.isdeleted(self._item):
            self._iface.messageBar().popWidget(self._item)
        self._item = None

    def _show_soon(self, missing: list[str], problems: list[str]) -> None:
        self._dismiss()
        self._news = missing, problems
        self._timer.start(0)

    def _show(self) -> None:
        missing, problems = self._news
        report(self._iface.messageBar(), problems)
        self._iface.mapCanvas().refreshAllLayers()
        for place in missing:
            log_warning(missing_text([place]))
        if missing:
            button = QPushButton(tr("Locate…"))
            button.setObjectName("FsarLocate")
            button.clicked.connect(lambda: self._locate())
            self._item = self._iface.messageBar().createMessage(TAB, html.escape(missing_text(missing)))
            self._item.layout().addWidget(button)
            self._iface.messageBar().pushWidget(self._item, Qgis.MessageLevel.Warning, 0)

    def _locate(self) -> None:
        title, start = tr("Folder That Holds the Missing F-SAR Data"), project_folder(QgsProject.instance())
        if folder := QFileDialog.getExistingDirectory(self._iface.mainWindow(), title, str(start or "")):
            with OverrideCursor(Qt.CursorShape.WaitCursor):
                self._projects.restore(chosen=Path(folder))
            QgsProject.instance().setDirty(True)
