"""Decides where a file comes from. A name alone proves nothing: people and scripts name their files after ours."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterable, Mapping
from enum import Enum
from pathlib import Path
from typing import Callable

import numpy as np

from ..base.errors import FormatError
from ..formats.names import FileName
from ..raster.files import open_raster
from ..raster.lazy import Raster
from ..raster.probing import probed_values
from .folders import is_in_gtc, lies_in_try
from .kinds import KINDS, kind_of, table_prefix
from .metadata import FORMAT_TAG, SOURCE_TAG
from .model import ProductFile

Roots = dict[Path, list[ProductFile]]  # the files of one pass and try, by the try folder that they lie in


class Provenance(Enum):
    """Where a raster comes from, which decides how far its name and tags are believed."""

    DELIVERED = "delivered"
    RESULT = "result"  # of this plugin, whose tags tell what it holds
    DERIVATIVE = "derivative"  # made from a delivered file by another tool: only its pass is known for sure
    FOREIGN = "foreign"


def provenance_of(raster: Raster, name: FileName | None, delivered_tries: Callable[[], Collection[str]]) -> Provenance:
    """Decide where a raster comes from. `delivered_tries` lists those of its pass in lower case, if need be."""
    if SOURCE_TAG in raster.tags:  # an export of one of our layers
        return Provenance.DERIVATIVE
    if FORMAT_TAG in raster.tags:
        return Provenance.RESULT
    if name is None:
        return Provenance.FOREIGN
    if not _holds_what_its_name_says(raster, name):
        return Provenance.DERIVATIVE
    if lies_in_try(raster.path, name.try_name) or name.try_name.lower() in (tries := delivered_tries()):
        return Provenance.DELIVERED
    is_lengthened = _has_suffix(name.try_name) or bool(try_behind(name.try_name, tries))
    return Provenance.DERIVATIVE if is_lengthened else Provenance.DELIVERED


def _holds_what_its_name_says(raster: Raster, name: FileName) -> bool:
    """False for an SLC that is not complex, and for amplitudes that are complex or in decibels."""
    kind = kind_of(name)
    if kind is None or not kind.scale:
        return True
    if raster.is_complex or kind.scale == "complex":
        return raster.is_complex and kind.scale == "complex"
    return not is_mostly_negative(raster)


def is_mostly_negative(raster: Raster, spread: int = 1) -> bool:
    """Whether too many values are negative for amplitudes or power, as they are in decibels."""
    values = probed_values(raster, spread=spread)
    return bool(values.size and np.mean(values < 0) > 0.2)


def try_behind(try_name: str, tries: Iterable[str]) -> str:
    """Find the longest of `tries` with which a name's try begins, such as `01` behind `01_sigma0`."""
    return max((known for known in tries if try_name.lower().startswith(known.lower())), key=len, default="")


def _has_suffix(try_name: str) -> bool:
    """Real tries can have one too, such as `01X_sla`."""
    return bool(re.search("[_+-]", try_name))


def delivered_files(found: Mapping[tuple[str, str], Roots]) -> dict[tuple[str, str], Roots]:
    """Keep the files that make products, of those found by pass and lower-case try.

    A file that is merely named like a delivered one never creates, splits or moves a product.
    """
    sound = {key: roots for key, all_roots in found.items() if (roots := _roots_with_known_files(all_roots, found))}
    tries: dict[str, dict[str, Roots]] = {}
    for (pass_id, try_name), roots in sound.items():
        tries.setdefault(pass_id, {})[try_name] = roots
    kept = {key: _without_copies(roots) for key, roots in sound.items() if _is_a_try(key[1], roots, tries[key[0]])}
    for (pass_id, try_name), roots in found.items():  # circular SAR has names that go on after the try
        if (pass_id, try_name) not in kept:
            owner = kept.get(
                (pass_id, try_behind(try_name, (name for name in tries.get(pass_id, ()) if name != try_name))), {}
            )
            for root in roots.keys() & owner.keys():
                owner[root] += [file for file in roots[root] if file.name.extension == "rat" and not _is_known(file)]
    return kept


def _is_known(file: ProductFile) -> bool:
    return file.is_data and table_prefix(file.name) in KINDS


def _is_rarely_made_by_users(file: ProductFile) -> bool:
    return _is_known(file) and file.kind.section in ("parameters", "tracks")


def _is_loose_image(file: ProductFile) -> bool:
    """Whether it is a GeoTIFF image outside the delivery's own folders, as every export is."""
    return (
        file.is_displaced
        and file.name.extension != "rat"
        and file.kind.section not in ("parameters", "tracks", "lookup")
    )


def _roots_with_known_files(roots: Roots, found: Mapping[tuple[str, str], Roots]) -> Roots:
    """Drop our results, and the folders in which nothing of a known kind is left."""
    kept = {}
    for root, files in roots.items():
        stems = [(file.path.parent, file.path.stem.lower()) for file in files if file.is_data]
        twins = {stem for stem, following in zip(sorted(stems), sorted(stems)[1:]) if stem == following}
        files = [file for file in files if not (_may_be_result(file, twins) and _is_result(file.path))]
        if any(_is_known(file) and not _is_in_masters_gtc(file, root, found) for file in files):
            kept[root] = files
    return kept


def _may_be_result(file: ProductFile, twins: Collection[tuple[Path, str]]) -> bool:
    """Whether a file is worth opening to look for our tags. Opening all would make a campaign slow to find."""
    is_odd = file.is_displaced or (file.path.parent, file.path.stem.lower()) in twins
    return file.name.extension in ("tif", "tiff") and (
        is_odd or (_has_suffix(file.name.try_name) and not lies_in_try(file.path, file.name.try_name))
    )


def _is_result(path: Path) -> bool:
    try:
        return bool({FORMAT_TAG, SOURCE_TAG} & open_raster(path).tags.keys())
    except FormatError:  # reported by whoever needs the file
        return False


def _is_in_masters_gtc(file: ProductFile, root: Path, found: Mapping[tuple[str, str], Roots]) -> bool:
    """DLR's manual has users put geocoded interferometric data there."""
    name = file.name
    if name.master in ("", name.pass_id) or not is_in_gtc(file.path):
        return False
    return any(pass_id == name.master and root in roots for (pass_id, _), roots in found.items())


def _is_a_try(try_name: str, roots: Roots, others: Mapping[str, Roots]) -> bool:
    """Tell a try of its own, such as `01L` or `01X_sla`, from a name that someone has lengthened."""
    files = [file for files in roots.values() for file in files]
    shorter = try_behind(try_name, (name for name in others if name != try_name))
    is_backup = bool(shorter) and not any(file.kind.geometry for file in files)  # of parameters or tracks alone
    if any((_is_rarely_made_by_users(file) and not is_backup) or lies_in_try(file.path, try_name) for file in files):
        return True
    has_more_than_images = any(file.name.extension == "rat" or file.kind.section == "lookup" for file in files)
    if is_backup or (shorter and _has_suffix(try_name[len(shorter) :])):
        return False
    return has_more_than_images or not (shorter or _has_suffix(try_name))


def _without_copies(roots: Roots) -> Roots:
    """Drop folders of loose images where the product itself is at hand, and join components kept in several folders."""

    def images(files: Iterable[ProductFile]) -> set[str]:
        return {file.path.stem.lower() for file in files if file.kind.geometry}

    whole = {root: files for root, files in roots.items() if not is_loose(files)}
    delivered = [file for files in whole.values() for file in files]
    has_layout = any(not file.is_displaced for file in delivered)
    roots = {
        root: files
        for root, files in roots.items()
        if root in whole or not (has_layout or images(files) & images(delivered))
    }
    everything = [file for files in roots.values() for file in files]
    if len(roots) > 1 and sum(len(images(files)) for files in roots.values()) == len(images(everything)):
        return {Path(os.path.commonpath(list(roots))): everything}
    return roots  # whole copies, which share images, stay apart


def is_loose(files: Iterable[ProductFile]) -> bool:
    """Whether files could all be somebody's exports. They count as a product only where nothing better is found."""
    return all(map(_is_loose_image, files))
