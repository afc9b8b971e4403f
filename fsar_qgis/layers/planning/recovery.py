"""Writes the files of saved layers again, from wherever their products are now. It needs no Qt."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ...base.control import Control
from ...product.discovery import find_products
from ...product.images import open_image
from ...product.model import Product
from ...product.relocation import carried_along, find_in, find_moved, path_parts, places_around
from ..origin import Origin
from ..store import LONE_FILES, RESULTS, StoredName, plain_name, shown_file, stable_name
from .entries import Entry
from .products import COMPOSED, becomes_layer, plan_product
from .rasters import COMPOSITE, file_entry
from .vectors import campaign_entry


class Subject(NamedTuple):
    """What some layers show, and where the project says that it is."""

    kind: str  # `product`, `campaign`, or the store's folder of a single file
    location: str
    origin: Origin


@dataclass(frozen=True)
class Search:
    """Where to look for what a project refers to."""

    project_folder: Path | None = None
    saved_in: str = ""  # the project's folder when it was saved, if that is known
    chosen: Path | None = None  # a folder that the user has pointed to

    def exact(self, location: str) -> list[Path]:
        """The existing places that need no guess. A copy that was made with the project wins over the original."""
        moved = (
            [carried_along(location, self.saved_in, self.project_folder)]
            if self.saved_in and self.project_folder
            else []
        )
        return list(filter(os.path.exists, [*moved, Path(location)]))

    @property
    def anchors(self) -> list[Path]:
        return [folder for folder in (self.chosen, self.project_folder) if folder]


def _joined(folder: str, item: str) -> str:
    """A path as the system that recorded `folder` writes it."""
    separator = "/" if folder.startswith("/") else "\\"
    return separator.join([folder.rstrip(separator), *item.split("/")])


def subject_of(name: StoredName, origins: Iterable[Origin]) -> Subject:
    """Tell what a stored file shows by its name. A layer's own origin may be another's: Paste Style copies it."""
    for origin in origins:
        last = ["", *path_parts(origin.folder)][-1]
        file = origin.file or _joined(origin.folder, origin.item)
        if name.folder in (LONE_FILES, RESULTS):
            if name.file == f"{stable_name(Path(['', *path_parts(file)][-1]).stem, file)}.vrt":
                return Subject(name.folder, file, Origin())
        elif origin.item == "campaign" and name.folder == stable_name(last, origin.folder):
            return Subject("campaign", origin.folder, origin)
        elif name.folder == stable_name(f"{origin.pass_id} t{origin.try_name}", origin.folder):
            return product_subject(origin)
    return Subject(RESULTS if name.folder == RESULTS else "", shown_file(name) or _stem(name), Origin())


def product_subject(origin: Origin) -> Subject:
    return Subject("product", origin.folder, Origin(origin.folder, origin.pass_id, origin.try_name))


def _stem(name: StoredName) -> str:
    return name.file.rpartition("-")[0] or name.file


def find_product(subject: Subject, search: Search, control: Control) -> Product | None:
    def attempts() -> Iterator[list[Product]]:
        pass_id = subject.origin.pass_id
        yield find_in(search.exact(subject.location), pass_id, control)
        for anchor in search.anchors:
            yield find_moved(subject.location, pass_id, anchor, control)
        yield find_in([search.chosen] if search.chosen else [], pass_id, control)

    try_name = subject.origin.try_name.lower()
    return next((product for found in attempts() for product in found if product.try_name.lower() == try_name), None)


def recover(
    subject: Subject, names: Collection[StoredName], search: Search, store: Path, control: Control
) -> dict[StoredName, Entry]:
    """Make new entries for the stored files of one subject. What is not found is left out."""
    entry = None
    if subject.kind == "product":
        product = find_product(subject, search, control)
        return _of_product(product, subject.location, names, store, control) if product else {}
    if subject.kind == "campaign":
        entry = _of_campaign(subject, search, store, control)
    elif subject.kind and (path := _find_file(subject, search)):
        entry = file_entry(path, store / subject.kind, control)
    return dict.fromkeys(names, entry) if entry else {}


def _of_product(
    product: Product, old_folder: str, names: Collection[StoredName], store: Path, control: Control
) -> dict[StoredName, Entry]:
    stems = {_stem(name) for name in names}
    composed = {prefix for prefixes in COMPOSED.values() for prefix in prefixes} if COMPOSITE in stems else set()
    files = [
        file
        for file in filter(becomes_layer, product.files)
        if plain_name(file.path.stem) in stems
        or file.name.prefix in composed
        or (file.kind.section == "tracks" and f"tracks_{file.name.band}" in stems)
    ]
    entries = plan_product(product, files, store, control).entries
    return {name: entry for name in names for entry in entries if _is_stored_as(entry, name, old_folder)}


def _is_stored_as(entry: Entry, name: StoredName, old_folder: str) -> bool:
    if not entry.is_raster:  # the name of the tracks ends in a digest of their vertices
        return entry.path.name.partition("-")[0] == name.file.partition("-")[0]
    if name.version == 1:  # named after the file's whole path
        file = _joined(old_folder, entry.origin.item.removeprefix(f"{COMPOSITE}:"))
        return name.file == f"{stable_name(entry.path.stem.rpartition('-')[0], file)}.vrt"
    return name.file == entry.path.name


def _of_campaign(subject: Subject, search: Search, store: Path, control: Control) -> Entry | None:
    around = (place for anchor in search.anchors for place in places_around(subject.location, anchor))
    labels = subject.origin.passes.split(",") if subject.origin.passes else None
    for top in (*search.exact(subject.location), *around, *([search.chosen] if search.chosen else [])):
        if products := [found for found in find_products(top, control=control) if not labels or found.label in labels]:
            return campaign_entry(top, products, store, control)
    return None


def _find_file(subject: Subject, search: Search) -> Path | None:
    """A file of the same name may be any other, so one is guessed at only where the project's old place is unknown."""
    if len(path_parts(subject.location)) == 1:
        return _only_result_named(subject.location, search.anchors)
    anchors = [search.chosen] if search.chosen else [] if search.saved_in else search.anchors
    around = (place for anchor in anchors for place in places_around(subject.location, anchor))
    return next(filter(Path.is_file, (*search.exact(subject.location), *around)), None)


def _only_result_named(stem: str, folders: Sequence[Path]) -> Path | None:
    for folder in folders:
        near = (path for pattern in ("*.tif*", "*/*.tif*", "*/*/*.tif*") for path in folder.glob(pattern))
        found = [path for path in near if plain_name(path.stem) == stem and open_image(path).metadata.folder]
        if len(found) == 1:
            return found[0]
    return None
