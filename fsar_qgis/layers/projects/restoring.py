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
from ..planning.recovery import Search, Subject, find_product, product_subject, recover, subject_of
from ..store import RESULTS, VERSION, StoredName, is_up_to_date, nowhere, profile_store, source_file, stored_name
from ..styles.rasters import mend_stretch
from .contents import groups_below, show_file


def restore(project: QgsProject, search: Search, control: Control) -> list[str]:
    """Bring every layer of the store up to date. Returns the folders and files that were not found.

    Their layers are left unavailable, which makes QGIS save them as they were.
    """
    owners = [*project.mapLayers().values(), *groups_below(project.layerTreeRoot())]
    origins = list(dict.fromkeys(filter(None, map(origin_of, owners))))
    subjects: dict[Subject, list[tuple[QgsMapLayer, StoredName]]] = defaultdict(list)
    for layer in project.mapLayers().values():
        if name := stored_name(layer.source()):
            subjects[subject_of(name, origins)].append((layer, name))

    missing = []
    for subject, layers in subjects.items():
        if _is_in_place(subject, search) and all(_is_sound(layer, name) for layer, name in layers):
            continue
        try:
            entries = recover(subject, {name for _, name in layers}, search, profile_store(), control)
        except FsarError as error:
            control.warning(str(error))
            entries = {}
        for layer, name in layers:
            if name in entries:
                _restore_layer(layer, name, entries[name])
            else:
                _make_unavailable(layer, name)
                missing.append(subject.location)
    _follow_products(owners, search, control)
    return list(dict.fromkeys(missing))


def _is_in_place(subject: Subject, search: Search) -> bool:
    return search.exact(subject.location)[:1] == [Path(subject.location)]


def _is_sound(layer: QgsMapLayer, name: StoredName) -> bool:
    is_ours = name.version == VERSION and source_file(layer.source()) == name.path
    return layer.isValid() and is_ours and is_up_to_date(name.path)


def _restore_layer(layer: QgsMapLayer, name: StoredName, entry: Entry) -> None:
    show_file(layer, entry.path)
    if name.folder == RESULTS:
        (origin_of(layer) or Origin())._replace(file=str(entry.files[0])).store(layer)
    else:
        entry.origin.store(layer)
    if name.version == 1 and entry.look.has_overviews:
        mend_stretch(layer, entry.look)


def _make_unavailable(layer: QgsMapLayer, name: StoredName) -> None:
    if layer.isValid():
        show_file(layer, nowhere().joinpath(*name.path.parts[-4:]))


def _follow_products(owners: Sequence[QgsMapLayer | QgsLayerTreeGroup], search: Search, control: Control) -> None:
    """Tell groups and results where their product is now. One that is not found is no loss until it is needed."""
    folders: dict[Subject, str] = {}
    for owner in owners:
        origin = origin_of(owner)
        if origin is None or not origin.pass_id or origin.item not in ("", "product"):
            continue
        subject = product_subject(origin)
        if subject not in folders:
            product = None if _is_in_place(subject, search) else find_product(subject, search, control)
            folders[subject] = str(product.folder) if product else origin.folder
        if folders[subject] != origin.folder:
            origin._replace(folder=folders[subject]).store(owner)
