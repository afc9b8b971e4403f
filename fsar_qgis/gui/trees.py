"""Walking and filtering tree widgets."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qgis.PyQt.QtWidgets import QTreeWidgetItem


def children(item: QTreeWidgetItem) -> list[QTreeWidgetItem]:
    """The items directly below an item."""
    return [item.child(index) for index in range(item.childCount())]


def descendants(item: QTreeWidgetItem) -> Iterator[QTreeWidgetItem]:
    """All items below an item, each before its own children."""
    for child in children(item):
        yield child
        yield from descendants(child)


def apply_filter(item: QTreeWidgetItem, words: Sequence[str], *, expand: bool = False) -> bool:
    """Show the branches below `item` in which every word occurs. Returns whether there are any."""
    found = False
    for child in children(item):
        text = " ".join(child.text(column) for column in range(child.columnCount())).casefold()
        missing = [word for word in words if word.casefold() not in text]
        shown = apply_filter(child, missing, expand=expand) or not missing
        child.setHidden(not shown)
        if expand and shown and missing:
            child.setExpanded(True)
        found = found or shown
    return found
