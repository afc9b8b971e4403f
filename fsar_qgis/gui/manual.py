"""The manual that ships with the plugin."""

from __future__ import annotations

import re
from typing import Any, Callable

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QObject, Qt, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices, QImage, QTextCursor, QTextDocument
from qgis.PyQt.QtWidgets import QDialog, QTextBrowser, QToolBar, QVBoxLayout, QWidget

from ..base.i18n import tr
from ..base.manual import HELP_SCHEME, MANUAL_FOLDER

_PICTURE_WIDTH = 820


class _Pages(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource:
            return super().loadResource(kind, name)
        image = QImage(self.source().resolved(name).toLocalFile())
        if image.width() > _PICTURE_WIDTH:
            return image.scaledToWidth(_PICTURE_WIDTH, Qt.TransformationMode.SmoothTransformation)
        return image


class Manual(QDialog):
    """The window that shows the manual's Markdown pages."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("FsarManual")
        self.setWindowTitle(tr("F-SAR Manual"))
        self.resize(_PICTURE_WIDTH + 80, 700)
        self.pages = _Pages()
        self.pages.setOpenExternalLinks(True)
        self.pages.sourceChanged.connect(self._scroll_to_heading)
        self.pages.document().setDocumentMargin(16)
        toolbar = QToolBar()
        toolbar.setObjectName("FsarManualToolbar")
        back = toolbar.addAction(QgsApplication.getThemeIcon("mActionArrowLeft.svg"), tr("Back"))
        back.setEnabled(False)
        back.triggered.connect(self.pages.backward)
        self.pages.backwardAvailable.connect(back.setEnabled)
        toolbar.addAction(QgsApplication.getThemeIcon("mIconFolderHome.svg"), tr("Start")).triggered.connect(
            self.pages.home
        )
        layout = QVBoxLayout(self)
        layout.addWidget(toolbar)
        layout.addWidget(self.pages)
        self.pages.setSource(QUrl.fromLocalFile(str(MANUAL_FOLDER / "tutorial.md")))

    def show_algorithm(self, name: str) -> None:
        """Show an algorithm's section of the reference."""
        link = QUrl.fromLocalFile(str(MANUAL_FOLDER / "algorithms.md"))
        link.setFragment(name)
        self.pages.setSource(link)

    def _scroll_to_heading(self, link: QUrl) -> None:
        """Scroll to the heading that a link names after its `#`. Qt gives Markdown headings no anchors."""
        block = self.pages.document().begin()
        while block.isValid() and not (block.blockFormat().headingLevel() and _anchor(block.text()) == link.fragment()):
            block = block.next()
        if block.isValid():
            self.pages.moveCursor(QTextCursor.MoveOperation.End)  # from below, the heading arrives at the top
            self.pages.setTextCursor(QTextCursor(block))


def _anchor(heading: str) -> str:
    """Return what a link calls a heading, such as `plot-files` for "Plot files"."""
    return re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")


class HelpLinks(QObject):
    """Answers the Help buttons of the algorithms' dialogs."""

    def __init__(self, show: Callable[[str], None]) -> None:
        super().__init__()
        self._show = show
        QDesktopServices.setUrlHandler(HELP_SCHEME, self, "follow")

    @pyqtSlot(QUrl)
    def follow(self, link: QUrl) -> None:
        self._show(link.path())

    def close(self) -> None:
        """Stop answering the Help buttons."""
        QDesktopServices.unsetUrlHandler(HELP_SCHEME)
