"""Products in the Browser panel, and whatever is dropped on the window."""

from __future__ import annotations

import os
from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import Any, Callable

from qgis.core import QgsDataItem, QgsDataItemProvider, QgsDataProvider, QgsMimeDataUtils
from qgis.gui import QgsCustomDropHandler, QgsDataItemGuiProvider
from qgis.PyQt.QtCore import QModelIndex
from qgis.PyQt.QtWidgets import QMenu

from ...base.i18n import tr
from ...formats.names import parse_name
from ...product.folders import has_components, is_component, is_delivery_folder, is_flight, is_plain_component
from ...product.kinds import kind_of
from .. import icon

KEY = "fsar"

_ITEM_PREFIX = "fsar:"
_MOST_FOLDERS = 300


class _Item(QgsDataItem):
    def __init__(self, parent: QgsDataItem | None, name: str, location: str) -> None:
        super().__init__(QgsDataItem.Type.Custom, parent, name, _ITEM_PREFIX + location, KEY)
        self.setState(QgsDataItem.State.Populated)

    def icon(self) -> Any:
        return icon("fsar")  # only now, because items are made on another thread

    def hasDragEnabled(self) -> bool:
        return True

    def mimeUris(self) -> list[QgsMimeDataUtils.Uri]:
        uri = QgsMimeDataUtils.Uri()
        uri.layerType, uri.providerKey, uri.name, uri.uri = "custom", KEY, self.name(), _location(self)
        return [uri]


def _location(item: QgsDataItem) -> str:
    """Empty for the items of others."""
    return item.path()[len(_ITEM_PREFIX) :] if item.path().startswith(_ITEM_PREFIX) else ""


class ItemProvider(QgsDataItemProvider):
    """Adds an item to the Browser beside each try folder and campaign folder, and one for each RAT file."""

    def name(self) -> str:
        return "F-SAR"

    def capabilities(self) -> Any:
        return QgsDataProvider.DataCapability.Dir | QgsDataProvider.DataCapability.File

    def createDataItem(self, location: str, parent: QgsDataItem | None) -> QgsDataItem | None:
        path = Path(location)
        if path.suffix.lower() == ".rat":
            return None if path.name.startswith(".") else _Item(parent, path.name, location)
        if not location or is_plain_component(path.name) or not os.path.isdir(path):  # noqa: PTH112 - never raises
            return None
        is_try = has_components(path)
        names = [] if is_try else _first_names(path)
        if is_try or (any(map(is_component, names)) and holds_products(path)):
            return _Item(parent, tr("{name} (F-SAR product)").format(name=path.name), location)
        if any(map(is_flight, names)):
            return _Item(parent, tr("{name} (F-SAR campaign)").format(name=path.name), location)
        return None


def _first_names(folder: Path) -> list[str]:
    with suppress(OSError), os.scandir(folder) as entries:
        return [entry.name for entry, _ in zip(entries, range(100))]
    return []


class ItemActions(QgsDataItemGuiProvider):
    """Answers a double click on the plugin's Browser items, and fills their context menu."""

    def __init__(self, load: Callable[[str], None], choose: Callable[[str], None]) -> None:
        super().__init__()
        self._load, self._choose = load, choose

    def name(self) -> str:
        return KEY

    def handleDoubleClick(self, item: QgsDataItem, context: Any) -> bool:
        if location := _location(item):
            self._load(location)
        return bool(location)

    def populateContextMenu(self, item: QgsDataItem, menu: QMenu, selected: Any, context: Any) -> None:
        if location := _location(item):
            menu.addAction(icon("fsar"), tr("Add to Project")).triggered.connect(lambda: self._load(location))
            if not location.lower().endswith(".rat"):
                menu.addAction(tr("Choose What to Load…")).triggered.connect(lambda: self._choose(location))


def remove_items(model: Any, parent: QModelIndex) -> None:
    """Remove the plugin's items below `parent` from the Browser, which keeps those of a provider that has gone."""
    for row in reversed(range(model.rowCount(parent))):
        index = model.index(row, 0, parent)
        item = model.dataItem(index)
        if item is not None and _location(item) and item.parent():
            item.parent().deleteChildItem(item)
        else:
            remove_items(model, index)


class DropHandler(QgsCustomDropHandler):
    """Loads the products, RAT files and Browser items that are dropped on the window."""

    def __init__(self, load: Callable[[str], None]) -> None:
        super().__init__()
        self._load = load

    def customUriProviderKey(self) -> str:
        return KEY

    def handleCustomUriDrop(self, uri: QgsMimeDataUtils.Uri) -> None:
        self._load(uri.uri)

    def handleFileDrop(self, location: str) -> bool:
        path = Path(location[:-4] if location.lower().endswith(".rat.hdr") else location)
        is_ours = path.suffix.lower() == ".rat" or _is_named_like_an_image(path.name) or holds_products(path)
        if is_ours:
            self._load(str(path))
        return is_ours


def _is_named_like_an_image(file_name: str) -> bool:
    """A drop must be answered at once, so the loader finds out what the file really is."""
    name = parse_name(file_name)
    kind = kind_of(name) if name else None
    return bool(name and kind and kind.geometry and name.extension in ("rat", "tif", "tiff"))


def holds_products(top: Path) -> bool:
    """Whether a quick, limited search finds an F-SAR image below a folder. The usual layout is searched first."""
    pending = deque([top])
    for _ in range(_MOST_FOLDERS):
        if not pending:
            break
        with suppress(OSError), os.scandir(pending.popleft()) as entries:
            for entry, _ in zip(entries, range(1000)):
                if _is_named_like_an_image(entry.name):
                    return True
                if entry.is_dir() and not entry.name.startswith("."):
                    (pending.appendleft if is_delivery_folder(entry.name) else pending.append)(Path(entry.path))
    return False
