"""What lies in a product's folders, but is none of the files that are checked."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..base.i18n import tr, translatable
from ..product.folders import is_component, is_never_empty
from ..product.kinds import RASTER_EXTENSIONS
from .comparison import Comparison, Figure
from .subject import Subject

_MOST_NAMED = 8
_PARTIAL = (".part", ".partial", ".filepart", ".crdownload", ".download", ".aria2")
_DATA = (*RASTER_EXTENSIONS, "nc", "xml")


def _listings(folder: Path) -> Iterator[tuple[Path, list[Path]]]:
    """Of a folder, and of the components in it."""
    with suppress(OSError):  # reported when the products were sought
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
        yield folder, paths
        for path in paths:
            if is_component(path.name) and path.is_dir() and not folder.resolve().is_relative_to(path.resolve()):
                yield from _listings(path)


def _is_of_band(subject: Subject, path: Path) -> bool:
    """What names none of the product's bands goes with the first."""
    product = subject.scene.product
    found = re.search(rf"_{re.escape(product.id)}_([a-z]?)", path.name, re.IGNORECASE)
    if not found and not is_component(path.parent.name):
        return False
    band = found[1].upper() if found else ""
    return subject.scene.band == (band if band in product.bands else product.bands[0])


def _is_orphan(path: Path, names: set[str]) -> bool:
    stem = path.stem.lower()
    return path.suffix.lower() == ".hdr" and not any(stem in (name, name.rpartition(".")[0]) for name in names)


def _lines(message: str, names: list[str]) -> list[str]:
    listed = ", ".join([*names[:_MOST_NAMED], *["…"][: len(names) > _MOST_NAMED]])
    return [message.format(names=listed)] if names else []


def leftovers(subject: Subject) -> Figure:
    """Look for unfinished downloads, and for headers without their raster.

    What may have been left out or added on purpose is no problem. It is named from the second line on.
    """
    checked = {file.path for found in subject.products for file in found.files if file.kind.section != "other"}
    partial, orphans, unexamined, empty = (list[str]() for _ in range(4))
    for folder, paths in _listings(subject.scene.product.folder):
        names = {path.name.lower() for path in paths if path.suffix.lower() != ".hdr"}
        if not paths and is_never_empty(folder.name) and _is_of_band(subject, folder / "*"):
            empty.append(folder.name)
        for path in (path for path in paths if path not in checked and _is_of_band(subject, path)):
            if path.suffix.lower() in _PARTIAL:
                partial.append(path.name)
            elif _is_orphan(path, names):
                orphans.append(path.name)
            elif path.suffix.lower()[1:] in _DATA and not path.name.lower().endswith(".aux.xml"):
                unexamined.append(path.name)
    problems = _lines(tr("Unfinished downloads: {names}."), partial)
    problems += _lines(tr("Headers whose raster is missing: {names}."), orphans)
    notes = _lines(tr("Empty folders: {names}."), empty)
    notes += _lines(tr("Not examined, as they are renamed, superseded or of an unknown kind: {names}."), unexamined)
    lines = problems or [tr("No unfinished download, and no header without its raster.")]
    return Figure("\n".join([*lines, *notes]), None, not problems)


COMPARISONS = (
    Comparison(
        "leftovers",
        leftovers,
        (),
        translatable("What else lies in the folders"),
        translatable("No trace of a missing file"),
        translatable("Whether files failed to arrive, and which ones this check says nothing about."),
        translatable("Copy the missing files from the delivery, and delete what is left of the download."),
    ),
)
