"""Which files and layers the name of a vector input or output stands for."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from ..base.errors import FormatError
from ..base.files import PathLike, absolute, cannot_read, refuse_overwriting

_LAYER = "|layername="
_IN_ZIP = re.compile(r"[/\\]vsizip[/\\]\{?(.+?\.(?:zip|kmz))\}?(?:[/\\](.*))?", re.IGNORECASE)
_JOURNALS = ("-wal", "-shm", "-journal")
_COMPANIONS = {
    ".shp": (".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qix", ".sbn", ".sbx", ".idm", ".ind"),
    ".dbf": (".cpg",),
    ".tab": (".dat", ".map", ".id", ".ind"),
    ".mif": (".mid",),
    ".gml": (".xsd", ".gfs"),
    ".csv": (".csvt",),
    **{ending: tuple(ending + journal for journal in _JOURNALS) for ending in (".gpkg", ".sqlite")},
}
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".ods", ".xls")  # whose coordinate system is in a .prj file


class VectorPath(NamedTuple):
    """A whole file, or one layer of it. The layer of a zip may be the path of a file in it."""

    path: Path
    layer: str = ""

    @classmethod
    def parse(cls, given: PathLike) -> VectorPath:
        """Parse a path, `path|layername=name` or `/vsizip/path.zip/member`."""
        location, _, layer = os.fspath(given).partition(_LAYER)
        if zipped := _IN_ZIP.fullmatch(location):
            # A `Path` has merged the two slashes before an absolute name.
            is_rooted = os.name != "nt" and not absolute(zipped[1]).exists()
            return cls(absolute("/" + zipped[1].lstrip("/") if is_rooted else zipped[1]), zipped[2] or layer)
        return cls(absolute(location), layer)

    @property
    def ending(self) -> str:
        """The file's extension in lower case, with its dot."""
        return self.path.suffix.lower()

    def __str__(self) -> str:
        return f"{self.path}{_LAYER}{self.layer}" if self.layer else str(self.path)


def companions(path: Path) -> list[Path]:
    """List the existing sidecar files of `path`: a shapefile's parts and indexes, a database's journals."""
    endings = _COMPANIONS.get(path.suffix.lower(), ())
    names = (path.with_name(path.stem + spelling) for ending in endings for spelling in (ending, ending.upper()))
    found: list[Path] = []
    for name in names:
        with suppress(OSError):
            if name.is_file() and not any(map(name.samefile, found[-1:])):  # Windows finds it under both spellings
                found.append(name)
    return found


def vector_files(given: PathLike) -> list[Path]:
    """List every file that a vector input is made of, the named one first. It need not exist or be readable."""
    path = VectorPath.parse(os.fspath(given).partition("|")[0]).path
    files = [path]
    if path.suffix.lower() in (".shx", ".dbf") and companions(path.with_suffix(".shp")):
        files.append(path.with_suffix(".shp"))
    elif path.suffix.lower() == ".vrt":
        files += [VectorPath.parse(name).path for name in listed_by_gdal(str(path))]
    elif path.suffix.lower() in _TABLES:
        files += [path.with_suffix(ending) for ending in (".prj", ".PRJ")]
    elif os.path.isdir(path):  # noqa: PTH112 - never raises
        with suppress(OSError):
            files += sorted(path.iterdir())
    return list(dict.fromkeys(part for file in files for part in (file, *companions(file))))


def listed_by_gdal(name: str) -> list[str]:
    """List the files of a raster or vector dataset, or none if GDAL cannot open it."""
    from osgeo import gdal  # Processing imports this module when QGIS starts

    from ..base.gdal_calls import gdal_calls, required

    with suppress(FormatError), gdal_calls(partial(cannot_read, name), strict=False):
        return required(gdal.OpenEx(name)).GetFileList() or []
    return []


def refuse_replacing(outputs: Iterable[PathLike], vectors: Iterable[PathLike], others: Iterable[PathLike] = ()) -> None:
    """Raise if an output would replace another, one of the vector inputs `vectors`, or one of the files `others`.

    A named layer replaces only the vector layer of that name, so it may go into the GeoPackage of an input.
    """
    targets = [VectorPath.parse(output) for output in outputs]
    for first, second in combinations(targets, 2):
        if not (first.layer and second.layer) or first.layer.lower() == second.layer.lower():
            refuse_overwriting([second.path], [first.path])
    for vector in vectors:
        source, files = VectorPath.parse(vector), vector_files(vector)
        for target in targets:
            if not target.layer or target.layer.lower() in _layers_read(source, target):
                refuse_overwriting([target.path, *([] if target.layer else companions(target.path))], files)
    others = list(others)
    for target in targets:
        if not target.layer:  # a shapefile would take the .prj of a raster of the same stem
            refuse_overwriting([target.path, *companions(target.path)], others)


def _layers_read(source: VectorPath, target: VectorPath) -> list[str]:
    """List in lower case the layers that an input reads. One that names none may read any of the target's."""
    from .geopackage import tables

    if source.layer and source.ending != ".vrt":
        return [source.layer.lower()]
    return list(tables(target.path)) if target.ending == ".gpkg" and target.path.is_file() else []
