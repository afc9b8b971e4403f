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
from ...product.relocation import find_in, find_moved, moved_with, path_parts, places_around, rooted
from ..origin import Origin
from ..store import LONE_FILES, RESULTS, SERIES, StoredName, plain_name, shown_file, stable_name
from .entries import Entry
from .products import COMPOSED, becomes_layer, plan_product
from .rasters import COMPOSITE, file_entry
from .series import SeriesLayers, View
from .vectors import campaign_entry


class DataSource(NamedTuple):
    """The product, campaign or file that some layers show, and where the project says that it is."""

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
        """List the existing places of a recorded path that need no guess. A copy made with the project comes first."""
        folder = self.project_folder
        moved = moved_with(location, self.saved_in, folder) if self.saved_in and folder else None
        return [path for path in (moved, Path(rooted(location))) if path and os.path.exists(path)]  # noqa: PTH110

    @property
    def anchors(self) -> list[Path]:
        """The folders to search from: the one that the user chose, and the project's."""
        return [folder for folder in (self.chosen, self.project_folder) if folder]


def _joined(folder: str, item: str) -> str:
    """A path as the system that recorded `folder` writes it."""
    separator = "/" if folder.startswith("/") else "\\"
    return separator.join([folder.rstrip(separator), *item.split("/")])


def data_source_of(name: StoredName, origins: Iterable[Origin]) -> DataSource:
    """Tell what a stored file shows by its name. A layer's own origin may be another's: Paste Style copies it."""
    for origin in origins:
        last = ["", *path_parts(origin.folder)][-1]
        file = origin.file or _joined(origin.folder, origin.item)
        if name.folder in (LONE_FILES, RESULTS, SERIES):
            if name.file.endswith(f"{stable_name(Path(['', *path_parts(file)][-1]).stem, file)}.vrt"):
                return DataSource(name.folder, file, Origin())
        elif origin.item == "campaign" and name.folder == stable_name(last, origin.folder):
            return DataSource("campaign", origin.folder, origin)
        elif name.folder == stable_name(f"{origin.pass_id} t{origin.try_name}", origin.folder):
            return product_source(origin)
    return DataSource(
        name.folder if name.folder in (RESULTS, SERIES) else "", shown_file(name) or _stem(name), Origin()
    )


def product_source(origin: Origin) -> DataSource:
    """The product that an origin refers to, as something to search for."""
    return DataSource("product", origin.folder, Origin(origin.folder, origin.pass_id, origin.try_name))


def _stem(name: StoredName) -> str:
    return name.file.rpartition("-")[0] or name.file


def find_product(source: DataSource, search: Search, control: Control) -> Product | None:
    """Find a saved product again: at its recorded place, near the project, or in the chosen folder. Else None."""

    def attempts() -> Iterator[list[Product]]:
        pass_id = source.origin.pass_id
        yield find_in(search.exact(source.location), pass_id, control)
        for anchor in search.anchors:
            yield find_moved(source.location, pass_id, anchor, control)
        yield find_in([search.chosen] if search.chosen else [], pass_id, control)

    try_name = source.origin.try_name.lower()
    return next((product for found in attempts() for product in found if product.try_name.lower() == try_name), None)


def recover(
    source: DataSource, names: Collection[StoredName], search: Search, store: Path, control: Control
) -> dict[StoredName, Entry]:
    """Plan the layers of some stored files anew, from wherever their data is now. What is not found is left out."""
    entry = None
    if source.kind == "product":
        product = find_product(source, search, control)
        return _of_product(product, source.location, names, store, control) if product else {}
    if source.kind == "campaign":
        entry = _of_campaign(source, search, store, control)
    elif source.kind == SERIES and (path := _find_file(source, search)):
        series = SeriesLayers(open_image(path), store, control)
        return {name: view for name in names if (view := series.entry(View.of_file(name.file)))}
    elif source.kind and (path := _find_file(source, search)):
        entry = file_entry(path, store / source.kind, control)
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


def _of_campaign(source: DataSource, search: Search, store: Path, control: Control) -> Entry | None:
    around = (place for anchor in search.anchors for place in places_around(source.location, anchor))
    labels = source.origin.passes.split(",") if source.origin.passes else None
    for top in (*search.exact(source.location), *around, *([search.chosen] if search.chosen else [])):
        if products := [found for found in find_products(top, control=control) if not labels or found.label in labels]:
            return campaign_entry(top, products, store, control)
    return None


def _find_file(source: DataSource, search: Search) -> Path | None:
    """A file of the same name may be any other, so one is guessed at only where the project's old place is unknown."""
    if len(path_parts(source.location)) == 1:
        return _only_result_named(source.location, search.anchors)
    anchors = [search.chosen] if search.chosen else [] if search.saved_in else search.anchors
    around = (place for anchor in anchors for place in places_around(source.location, anchor))
    return next(filter(Path.is_file, (*search.exact(source.location), *around)), None)


def _only_result_named(stem: str, folders: Sequence[Path]) -> Path | None:
    for folder in folders:
        near = (path for pattern in ("*.tif*", "*/*.tif*", "*/*/*.tif*") for path in folder.glob(pattern))
        found = [path for path in near if plain_name(path.stem) == stem and open_image(path).metadata.folder]
        if len(found) == 1:
            return found[0]
    return None
