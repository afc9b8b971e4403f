"""Points the layers of a project to their products again, keeping all else of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from qgis.core import QgsLayerTreeGroup, QgsMapLayer, QgsProject

from ...base.control import Control
from ...base.errors import FsarError
from ..origin import Origin, origin_of
from ..planning.entries import Entry
from ..planning.recovery import DataSource, Search, data_source_of, find_product, product_source, recover
from ..store import (
    RESULTS,
    VERSION,
    StoredName,
    is_up_to_date,
    profile_store,
    source_file,
    stored_name,
)
from ..styles.facts import add_facts, lacks_facts
from ..styles.rasters import repair_stretch
from .contents import groups_below, make_unavailable, show_file


def restore(project: QgsProject, search: Search, control: Control) -> list[str]:
    """Bring every layer of the store up to date. Returns the folders and files that were not found.

    Their layers are left unavailable, which makes QGIS save them as they were.
    """
    owners = [*project.mapLayers().values(), *groups_below(project.layerTreeRoot())]
    origins = list(dict.fromkeys(filter(None, map(origin_of, owners))))
    sources: dict[DataSource, list[tuple[QgsMapLayer, StoredName]]] = defaultdict(list)
    for layer in project.mapLayers().values():
        add_facts(layer)  # the project may come from a QGIS that has LIBKML
        if name := stored_name(layer.source()):
            sources[data_source_of(name, origins)].append((layer, name))

    missing = []
    for source, layers in sources.items():
        if _is_in_place(source, search) and all(_is_sound(layer, name) for layer, name in layers):
            continue
        try:
            entries = recover(source, {name for _, name in layers}, search, profile_store(), control)
        except FsarError as error:
            control.warning(str(error))
            entries = {}
        for layer, name in layers:
            if name in entries:
                _restore_layer(layer, name, entries[name])
            else:
                make_unavailable(layer)
                missing.append(source.location)
    _follow_products(owners, search, control)
    return list(dict.fromkeys(missing))


def _is_in_place(source: DataSource, search: Search) -> bool:
    return search.exact(source.location)[:1] == [Path(source.location)]


def _is_sound(layer: QgsMapLayer, name: StoredName) -> bool:
    is_ours = name.version == VERSION and source_file(layer.source()) == name.path
    return layer.isValid() and is_ours and is_up_to_date(name.path) and not lacks_facts(layer)


def _restore_layer(layer: QgsMapLayer, name: StoredName, entry: Entry) -> None:
    show_file(layer, entry.path)
    add_facts(layer)
    if name.folder == RESULTS:
        (origin_of(layer) or Origin())._replace(file=str(entry.files[0])).store(layer)
    else:
        entry.origin.store(layer)
    if name.version == 1 and entry.appearance.has_overviews:
        repair_stretch(layer, entry.appearance)


def _follow_products(owners: Sequence[QgsMapLayer | QgsLayerTreeGroup], search: Search, control: Control) -> None:
    """Tell groups and results where their product is now. One that is not found is no loss until it is needed."""
    folders: dict[DataSource, str] = {}
    for owner in owners:
        origin = origin_of(owner)
        if origin is None or not origin.pass_id or origin.item not in ("", "product"):
            continue
        source = product_source(origin)
        if source not in folders:
            product = None if _is_in_place(source, search) else find_product(source, search, control)
            folders[source] = str(product.folder) if product else origin.folder
        if folders[source] != origin.folder:
            origin._replace(folder=folders[source]).store(owner)
