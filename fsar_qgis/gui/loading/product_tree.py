"""The tree of passes, tries, bands and components in the load dialog."""

from __future__ import annotations

import html
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from qgis.PyQt.QtCore import QSignalBlocker, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from ...base.i18n import tr
from ...layers.planning.products import becomes_layer, section_of
from ...product.kinds import ON_REQUEST, SECTIONS
from ...product.model import Product
from ..trees import apply_filter, children, descendants

_FEW = 3

Checked, Partly, Unchecked = Qt.CheckState.Checked, Qt.CheckState.PartiallyChecked, Qt.CheckState.Unchecked


class TreeEntry(NamedTuple):
    """What a row of the tree stands for."""

    product: Product
    band: str
    section: str = ""


class ProductItem(QTreeWidgetItem):
    """A row of the tree: a pass, a try, a band or a section."""

    def __init__(self, parent: QTreeWidgetItem, entry: TreeEntry, *texts: str) -> None:
        super().__init__(parent, list(texts))
        self.entry = entry
        self.setCheckState(0, Unchecked)


class ProductTree(QTreeWidget):
    """The passes, tries, bands and components of some products, with check boxes.

    Checking a branch checks its usual components. Lookup tables and auxiliary files need their own click.
    """

    choice_changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.setHeaderLabels([tr("Pass"), tr("Details")])
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.setUniformRowHeights(True)
        self.itemChanged.connect(self._spread_check)

    def fill(self, products: Sequence[Product]) -> None:
        """List these products instead of the earlier ones. Where they are few, the first is checked."""
        passes: dict[str, QTreeWidgetItem] = {}
        with QSignalBlocker(self):
            self.clear()
            for product in products:
                if product.id not in passes:
                    passes[product.id] = ProductItem(
                        self.invisibleRootItem(), TreeEntry(product, product.bands[0]), product.id
                    )
                self._add_try(passes[product.id], product)
        items = list(passes.values())
        first = next((item for item in items if item.entry.product.own_bands), items[0] if items else None)
        if first and len(products) <= _FEW:
            self.expandAll()
            first.child(0).setCheckState(0, Checked)
        self.setCurrentItem(first)
        self.choice_changed.emit()

    def _add_try(self, parent: QTreeWidgetItem, product: Product) -> None:
        title = tr("Try {name}").format(name=product.try_name)
        masters = ", ".join(master for master in product.masters if master != product.id)
        note = tr("paired with {master}").format(master=masters) if masters else ""
        try_item = ProductItem(parent, TreeEntry(product, product.bands[0]), title, note)
        meaning = tr("DLR may process a pass several times, and calls each version a try.")
        try_item.setToolTip(0, f"<p>{html.escape(meaning)}</p><p>{html.escape(str(product.folder))}</p>")
        counts = Counter((file.name.band, section_of(file)) for file in product.files if becomes_layer(file))
        for band in product.bands:
            channels = ", ".join(product.polarisations(band)).upper()
            band_item = ProductItem(try_item, TreeEntry(product, band), tr("{band} band").format(band=band), channels)
            for section in SECTIONS:
                if count := counts[band, section]:
                    files = tr("1 file") if count == 1 else tr("{count} files").format(count=count)
                    ProductItem(band_item, TreeEntry(product, band, section), tr(SECTIONS[section]), files)

    def annotate(self, notes: Mapping[str, str]) -> None:
        """Write a note beside each pass, by its id."""
        with QSignalBlocker(self):
            for item in children(self.invisibleRootItem()):
                item.setText(1, notes.get(item.entry.product.id, ""))

    def filter(self, text: str) -> None:
        """Show only the branches in which every word of a text occurs."""
        apply_filter(self.invisibleRootItem(), text.split())
        self.choice_changed.emit()

    def choice(self) -> dict[Product, set[tuple[str, str]]]:
        """The bands and sections of each product that are checked and not filtered out."""
        chosen = defaultdict(set)
        for item in descendants(self.invisibleRootItem()):
            if item.entry.section and item.checkState(0) == Checked and not item.isHidden():
                chosen[item.entry.product].add((item.entry.band, item.entry.section))
        return dict(chosen)

    def shown_products(self) -> list[Product]:
        """The products that the filter leaves in view."""
        tries = (item for parent in children(self.invisibleRootItem()) for item in children(parent))
        return [item.entry.product for item in tries if not item.isHidden()]

    def _spread_check(self, item: ProductItem) -> None:
        with QSignalBlocker(self):
            for leaf in _usual(item) if item.checkState(0) == Checked else descendants(item):
                leaf.setCheckState(0, item.checkState(0))
            while item.parent():
                item = item.parent()
            for branch in (item, *descendants(item)):
                if branch.childCount():
                    is_whole = all(leaf.checkState(0) == Checked for leaf in _usual(branch))
                    has_any = any(leaf.checkState(0) == Checked for leaf in _leaves(branch))
                    branch.setCheckState(0, Unchecked if not has_any else Checked if is_whole else Partly)
        self.choice_changed.emit()


def _leaves(item: QTreeWidgetItem) -> list[ProductItem]:
    return [leaf for leaf in descendants(item) if leaf.entry.section]


def _usual(item: QTreeWidgetItem) -> list[ProductItem]:
    return [leaf for leaf in _leaves(item) if leaf.entry.section not in ON_REQUEST] or _leaves(item)
