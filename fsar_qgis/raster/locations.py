"""From what a user or QGIS calls a raster to what GDAL opens: zipped files and open options."""

from __future__ import annotations

import os
import zipfile
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ..base.errors import FormatError
from ..base.files import PathLike, absolute, cannot_read
from ..base.i18n import tr

_OPTION = "|option:"
_RASTER_SUFFIXES = (".tif", ".tiff", ".asc", ".img", ".hgt", ".bil", ".jp2", ".nc", ".dem", ".dt1", ".dt2", ".xyz")


class Location(NamedTuple):
    """A raster's file, and the name and the open options by which GDAL reads it."""

    path: Path  # to name in a message
    name: str  # for GDAL
    options: list[str]

    @classmethod
    def parse(cls, given: PathLike) -> Location:
        """Split off QGIS's open options, and look into a zip or gzip file."""
        name, *options = [str(given)] if os.path.lexists(absolute(given)) else str(given).split(_OPTION)
        path = absolute(name)
        if not os.path.lexists(path):
            return cls(path, name, options)
        if path.suffix.lower() == ".zip":
            return cls(path, f"/vsizip/{{{path}}}/{_only_raster_in(path)}", options)
        return cls(path, f"/vsigzip/{path}" if path.suffix.lower() == ".gz" else str(path), options)


def _only_raster_in(path: Path) -> str:
    try:
        with zipfile.ZipFile(path) as archive:
            members = [PurePosixPath(name) for name in archive.namelist() if not name.startswith("__MACOSX")]
    except (OSError, zipfile.BadZipFile) as error:
        raise cannot_read(path, error) from error
    for suffixes in ((".vrt",), _RASTER_SUFFIXES):  # a mosaic stands for its tiles
        found = sorted(str(member) for member in members if member.suffix.lower() in suffixes)
        if len(found) == 1:
            return found[0]
    if not found:
        raise FormatError(path, tr("Holds no raster that can be read inside a zip file. Unpack it."))
    message = tr("Holds {count} rasters: {names}. Unpack it, or add one of them to QGIS and use that layer.")
    raise FormatError(path, message.format(count=len(found), names=", ".join(found[:5])))
