"""Finds a product again that was moved together with the project or the result that refers to it."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from itertools import takewhile
from pathlib import Path, PurePath, PureWindowsPath
from typing import TypeVar

from ..base.control import Control
from .discovery import find_products, products_at
from .model import Product

AnyPath = TypeVar("AnyPath", bound=PurePath)


def path_parts(recorded: str) -> list[str]:
    """Split a path that may have been recorded on another operating system."""
    return [part for part in re.split(r"[/\\]", rooted(recorded)) if part]


def rooted(recorded: str) -> str:
    """Complete a path such as `D:data`, which release 1.1 saved for data on another drive than the project."""
    return re.sub(r"^([A-Za-z]:)(?![/\\])", r"\1\\", recorded)


def moved_with(recorded: str, old_anchor: str, new_anchor: AnyPath) -> AnyPath | None:
    """Where a path is now, if it has kept its place relative to a folder that has moved.

    None if the two were on different drives or shares, since no relative path leads from one to another.
    """
    drive, old_drive = (PureWindowsPath(path).drive.lower() for path in (recorded, old_anchor))
    if drive != old_drive:
        return None
    parts, old = path_parts(recorded), path_parts(old_anchor)
    spelling = str.lower if drive else str  # Windows ignores the case
    shared = len(list(takewhile(lambda pair: spelling(pair[0]) == spelling(pair[1]), zip(parts, old))))
    folders = new_anchor, *new_anchor.parents
    return folders[min(len(old) - shared, len(folders) - 1)].joinpath(*parts[shared:])


def places_around(recorded: str, anchor: Path) -> Iterator[Path]:
    """The existing paths that end like `recorded` and begin at `anchor` or above it, the nearest first."""
    parts = [part for part in path_parts(recorded) if not part.endswith(":")]
    for base in (anchor, *anchor.parents):
        tails = (base.joinpath(*parts[start:]) for start in range(len(parts)))
        yield from filter(os.path.exists, tails)


def find_in(places: Iterable[Path], pass_id: str, control: Control) -> list[Product]:
    """The products of a pass in the first of these folders that holds any."""
    for place in filter(os.path.isdir, places):
        if found := [product for product in find_products(place, control=control) if product.id == pass_id]:
            return found
    return []


def find_moved(recorded: str, pass_id: str, anchor: Path, control: Control) -> list[Product]:
    """The products of a pass that was in `recorded`, and has moved with the folder `anchor` or holds it."""
    holders = (product for folder in (anchor, *list(anchor.parents)[:2]) for product in products_at(folder, control))
    found = find_in(places_around(recorded, anchor), pass_id, control)
    return found or [product for product in holders if product.id == pass_id]
