"""Lists the files that a raster is made of, so that no output can replace one."""

from __future__ import annotations

import re
from pathlib import Path

from ..base.files import PathLike, absolute
from ..vector.paths import listed_by_gdal

_IN_AN_ARCHIVE = re.compile(r"(?:/vsi(?:zip|gzip|tar|7z|rar)/)+\{?(.*?)(?:\}.*)?", re.DOTALL)


def files_of(location: PathLike) -> list[Path]:
    """List a raster's file, its sidecars, the tiles of a mosaic at any depth, and any archive or database around it."""
    names, pending = {str(location)}, [str(location).partition("|")[0]]
    while pending:
        name = pending.pop()
        names.add(name)
        found = set([] if name.lower().endswith(".rat") else listed_by_gdal(name)) - names
        names |= found
        pending += [part for part in found if part.lower().endswith(".vrt") or ":" in part[2:]]
    return [_on_disk(name) for name in names]


def _on_disk(name: str) -> Path:
    match = _IN_AN_ARCHIVE.fullmatch(name)
    if match is None:
        return absolute(name)
    inside = absolute(match[1])
    return next((path for path in (inside, *inside.parents) if path.is_file()), inside)
