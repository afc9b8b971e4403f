"""The dialog that finds products in a folder and lets the user choose what to load."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from qgis.core import QgsSettings
from qgis.gui import QgsFileWidget, QgsFilterLineEdit, QgsGui, QgsMessageBar
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtGui import QImage
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLabel, QSplitter, QVBoxLayout, QWidget

from ...base.control import Control
from ...base.errors import FormatError
from ...base.files import absolute
from ...base.i18n import tr
from ...product.discovery import products_in
from ...product.facts import Facts, fact_rows, facts
from ...product.model import Product
from ...product.scene import Scene
from .. import LAST_FOLDER, icon
from ..messages import report
from ..pictures import PictureView, read_picture
from ..worker import Worker
from .loader import Loader
from .product_tree import ProductItem, ProductTree

_BEST_QUICKLOOKS = ("polgeo_pres", "ampgeo", "pauli_pres", "pol_pres", "amp_pres", "coh", "pha")


class LoadDialog(QDialog):
    """Lists the products in a folder, previews them, and loads those that the user checks."""

    def __init__(self, loader: Loader, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("FsarLoadDialog")
        self.setWindowTitle(tr("Load F-SAR Product"))
        self.setWindowIcon(icon("fsar"))
        self._loader, self._top = loader, Path()
        self.scanner, self.previewer = Worker(self._say), Worker(self._say)
        self._build()
        self.resize(880, 580)
        QgsGui.enableAutoGeometryRestore(self)

        # The folder changes with each letter typed, and a scan of the whole disk is not what is meant.
        self._pause = QTimer(self)
        self._pause.setSingleShot(True)
        self._pause.timeout.connect(self._scan)
        self.folder.fileChanged.connect(lambda: self._pause.start(400 if self.folder.lineEdit().hasFocus() else 0))
        self.filter.textChanged.connect(self.tree.filter)
        self.tree.currentItemChanged.connect(self._preview)
        self.tree.choice_changed.connect(self._enable_buttons)
        self._enable_buttons()

    def _build(self) -> None:
        self.bar = QgsMessageBar()
        self.folder = QgsFileWidget()
        self.folder.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        self.folder.setDialogTitle(tr("Product, Flight or Campaign Folder"))
        self.folder.lineEdit().setPlaceholderText(tr("A product, flight or campaign folder"))
        source = QFormLayout()
        source.addRow(tr("Folder"), self.folder)

        self.filter = QgsFilterLineEdit()
        self.filter.setShowSearchIcon(True)
        self.filter.setPlaceholderText(tr("Filter by pass, site, date, band or component"))
        self.tree = ProductTree()
        self.facts, self.picture = QFormLayout(), PictureView()
        left, right = QWidget(), QWidget()
        for side in (left, right):
            QVBoxLayout(side).setContentsMargins(0, 0, 0, 0)
        left.layout().addWidget(self.filter)
        left.layout().addWidget(self.tree)
        right.layout().addLayout(self.facts)
        right.layout().addWidget(self.picture, 1)
        splitter = QSplitter()
        splitter.addWidget(left)
        splitter.addWidget(right)
        splitter.setSizes([540, 340])

        self.status = _plain_label(
            tr("Choose a folder. To try things out, use Raster ▸ F-SAR ▸ Create Sample Product.")
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.load_button = buttons.addButton(tr("Load"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.footprints_button = buttons.addButton(tr("Load Footprints"), QDialogButtonBox.ButtonRole.ActionRole)
        self.footprints_button.setToolTip(tr("Add one layer that shows where the listed passes lie"))
        self.footprints_button.clicked.connect(self._load_footprints)
        self.load_button.setDefault(True)
        buttons.accepted.connect(self._load)
        buttons.rejected.connect(self.reject)

        layout = QVBoxLayout(self)
        layout.addWidget(self.bar)
        layout.addLayout(source)
        layout.addWidget(splitter, 1)
        layout.addWidget(self.status)
        layout.addWidget(buttons)

    @property
    def is_busy(self) -> bool:
        """Whether a search or a preview is under way."""
        return self._pause.isActive() or self.scanner.is_busy or self.previewer.is_busy

    def open_at(self, folder: str = "") -> None:
        """Show the dialog, and search `folder`, or else the folder that was searched last."""
        self.folder.setFilePath(folder or self.folder.filePath() or QgsSettings().value(LAST_FOLDER, "", type=str))
        self._pause.start(0)
        self.show()
        self.raise_()
        self.activateWindow()

    def done(self, result: int) -> None:
        self._pause.stop()
        self.scanner.cancel()
        self.previewer.cancel()
        super().done(result)

    def dispose(self) -> None:
        """Close the dialog for good, and end its threads."""
        self.reject()
        self.scanner.close()
        self.previewer.close()
        self.deleteLater()

    def _say(self, text: str) -> None:
        self.status.setText(text)

    def _scan(self) -> None:
        self.scanner.cancel()
        self.bar.clearWidgets()
        self.tree.fill([])
        self._preview(None)
        if not self.folder.filePath():
            return
        top = self._top = absolute(self.folder.filePath())
        problems: list[str] = []
        self._say(tr("Searching…"))
        self.scanner.run(
            lambda control: products_in(top, replace(control, warning=problems.append)),
            lambda products: self._list(products, problems),
        )

    def _list(self, products: Sequence[Product], problems: Sequence[str]) -> None:
        QgsSettings().setValue(LAST_FOLDER, str(self._top))
        report(self.bar, problems)
        self.tree.fill(products)
        self.tree.filter(self.filter.text())
        several = tr("Found {count} products. Check what you want to load.").format(count=len(products))
        self._say(several if len(products) > 1 else tr("Found one product."))
        self.scanner.run(lambda control: _sites_and_dates(products, control), self._annotate)

    def _annotate(self, notes: dict[str, str]) -> None:
        self.tree.annotate(notes)
        self.tree.filter(self.filter.text())

    def _preview(self, item: ProductItem | None) -> None:
        self.previewer.cancel()
        while self.facts.rowCount():
            self.facts.removeRow(0)
        self.picture.display()
        if item:
            scene = Scene(item.entry.product, item.entry.band)
            self.previewer.run(lambda control: (facts(scene), _quicklook(scene)), self._show_preview)

    def _show_preview(self, preview: tuple[Facts, QImage | None]) -> None:
        known, image = preview
        for title, text in fact_rows({**known, "path": None}):
            self.facts.addRow(title, _plain_label(text))
        self.picture.display(image, tr("No quicklook"))

    def _enable_buttons(self) -> None:
        self.load_button.setEnabled(bool(self.tree.choice()))
        self.footprints_button.setEnabled(bool(self.tree.shown_products()))

    def _load(self) -> None:
        if not self._pause.isActive():  # or else the tree is still that of the folder before
            self._loader.load_choice(self.tree.choice())
            self.accept()

    def _load_footprints(self) -> None:
        self._loader.load_footprints(self._top, self.tree.shown_products())
        self.accept()


def _plain_label(text: str) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    label.setWordWrap(True)
    label.setText(text)
    return label


def _sites_and_dates(products: Sequence[Product], control: Control) -> dict[str, str]:
    notes = {}
    for product in products:
        control.check()
        with suppress(FormatError):  # reported when the pass is selected
            known = facts(Scene(product, product.bands[0]))
            notes[product.id] = ", ".join(filter(None, [known["site"], (known["date"] or "")[:16]]))
    return notes


def _quicklook(scene: Scene) -> QImage | None:
    files = (file for file in scene.product.files if file.name.band == scene.band and file.name.extension == "png")
    paths = {file.name.prefix: file.path for file in reversed(list(files))}
    return next((read_picture(paths[prefix]) for prefix in _BEST_QUICKLOOKS if prefix in paths), None)
