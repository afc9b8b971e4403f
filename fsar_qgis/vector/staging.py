"""Vector outputs that appear whole or not at all, whoever fills them."""

from __future__ import annotations

import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from osgeo import gdal

from ..base.errors import OutputError
from ..base.files import cannot_write, check_replaceable, check_writable, scratch_name, when_released
from ..base.gdal_calls import gdal_calls, required
from ..base.i18n import tr
from .geopackage import create_with_layer, put_layer, refuse_raster_table
from .paths import VectorPath, companions

# OGR's drivers overlook a full disk, so these are made in memory and saved by Python. Others may need a real file.
_IN_MEMORY = (
    ".gpkg", ".sqlite", ".shp", ".dbf", ".geojson", ".json", ".geojsonl", ".geojsons", ".fgb", ".gml", ".kml", ".kmz",
    ".gpx", ".csv", ".xlsx", ".ods", ".tab", ".mif", ".dxf",
)  # fmt: skip


def check_target(target: VectorPath) -> None:
    """Raise now if a file or layer cannot be written, as far as that is known before the features are."""
    if target.layer and target.ending != ".gpkg":
        raise OutputError(target.path, tr("Only a GeoPackage takes a named layer. End the file's name with .gpkg."))
    try:
        if _adds_to_existing_file(target):
            check_writable(target.path)
            refuse_raster_table(target.path, target.layer)
        else:
            check_replaceable(target.path, companions(target.path))
    except OSError as error:
        raise cannot_write(target.path, error) from error


def _adds_to_existing_file(target: VectorPath) -> bool:
    return bool(target.layer) and target.path.is_file()


@contextmanager
def staged_vector(target: VectorPath) -> Iterator[str]:
    """Yield the GDAL name of a file to write one layer to and close. It becomes `target` unless the block fails."""
    check_target(target)
    path, memory = target.path, f"/vsimem/fsar-{secrets.token_hex(8)}"
    folder = scratch_name(path.with_name("features"))  # GDAL would take a folder with .xlsx in its name for the zip
    made = folder / "new"
    try:
        made.mkdir(parents=True)
        with gdal_calls(partial(cannot_write, path)):
            gdal.MkdirRecursive(f"{memory}/new", 0o700)
        if target.layer:
            yield f"{memory}/layer.gpkg"
            if _adds_to_existing_file(target):
                put_layer(f"{memory}/layer.gpkg", path, target.layer)
                return
            with gdal_calls(partial(cannot_write, path)):
                create_with_layer(f"{memory}/layer.gpkg", f"{memory}/new/{path.name}", target.layer)
        else:
            yield f"{memory}/new/{path.name}" if target.ending in _IN_MEMORY else str(made / path.name)
        with gdal_calls(partial(cannot_write, path)):
            _save_to_disk(f"{memory}/new", made)
        when_released(path, partial(_move_into_place, made, path))
    except OSError as error:
        raise cannot_write(path, error) from error
    finally:
        shutil.rmtree(made, ignore_errors=True)
        with suppress(OSError):
            folder.rmdir()  # stays if it holds an earlier file that could not be put back
        with gdal_calls(partial(cannot_write, path), strict=False):
            gdal.RmdirRecursive(memory)


def _save_to_disk(memory: str, folder: Path) -> None:
    for name in gdal.ReadDir(memory) or ():
        source = required(gdal.VSIFOpenL(f"{memory}/{name}", "rb"))
        try:
            with (folder / name).open("wb") as file:
                while data := gdal.VSIFReadL(1, 1 << 20, source):
                    file.write(data)
        finally:
            gdal.VSIFCloseL(source)


def _move_into_place(made: Path, path: Path) -> None:
    """Replace `path` and all that belongs to it by the files in `made`. If one is held open, none is replaced."""
    new = sorted(made.iterdir(), key=lambda file: file.name.lower() == path.name.lower())
    if not new:
        raise cannot_write(path, tr("features are missing"))
    earlier = companions(path)
    if len(new) > 1:  # a single file takes the old one's place in one step
        earlier += [path, *(path.with_name(file.name) for file in new)]
    aside = made.with_name("earlier")
    aside.mkdir()
    moved: list[tuple[Path, Path]] = []
    try:
        for file in earlier:
            if file.is_file():
                moved.append((file, file.replace(aside / file.name)))
        for file in new:
            moved.append((file, file.replace(path.with_name(file.name))))
    except BaseException:
        for origin, file in reversed(moved):
            file.replace(origin)
        aside.rmdir()
        raise
    shutil.rmtree(aside, ignore_errors=True)
