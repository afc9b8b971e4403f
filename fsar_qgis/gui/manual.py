"""The manual that ships with the plugin."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QImage, QTextDocument
from qgis.PyQt.QtWidgets import QDialog, QTextBrowser, QToolBar, QVBoxLayout, QWidget

from ..base.i18n import tr

_FIRST_PAGE = Path(__file__).resolve().parents[2] / "docs" / "tutorial.md"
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
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("FsarManual")
        self.setWindowTitle(tr("F-SAR Manual"))
        self.resize(_PICTURE_WIDTH + 80, 700)
        self.pages = _Pages()
        self.pages.setOpenExternalLinks(True)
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
        self.pages.setSource(QUrl.fromLocalFile(str(_FIRST_PAGE)))
