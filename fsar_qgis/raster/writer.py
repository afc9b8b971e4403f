"""The one writer: tiled, compressed GeoTIFFs with overviews, which appear whole or not at all."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Callable

import numpy as np
from osgeo import gdal, gdal_array, osr

from ..base.control import Control
from ..base.errors import FsarError, OutputError
from ..base.files import cannot_write, scratch_name, staged, write_text
from ..base.gdal_calls import gdal_calls, required
from ..base.i18n import tr
from ..formats.markup import escape
from ..sar.averaging import Domain
from .grid import BLOCK, Grid, Window
from .lazy import Raster
from .legend import sidecar_text
from .loop import in_parallel, in_z_order, within_limit
from .overviews import overview_factors, pyramid

MOST_CELLS = 10**10  # over all bands. A real result has about 2 × 10⁸

_HEADER_ROOM = 1 << 20
_MOST_TILE_BYTES = 16 << 20  # of all bands together
_SIDE_FILES = (".aux.xml", ".ovr", ".msk")


@dataclass(frozen=True)
class Output:
    """A GeoTIFF to be written. `domain` tells how its overviews are averaged."""

    path: Path
    raster: Raster
    tags: Mapping[str, str]
    domain: Domain
    unit: str = ""


def _compression() -> tuple[str, str]:
    has_zstd = "ZSTD" in gdal.GetDriverByName("GTiff").GetMetadataItem("DMD_CREATIONOPTIONLIST")
    return ("ZSTD", "ZSTD_LEVEL") if has_zstd else ("DEFLATE", "ZLEVEL")


def _can_hold_palette(raster: Raster) -> bool:
    return raster.count == 1 and raster.dtype in (np.uint8, np.uint16)


def _tile_side(outputs: Sequence[Output]) -> int:
    """Return the side of the tiles. Many bands get small ones, since several tiles of each are in memory at once."""
    cell_bytes = max(output.raster.count * output.raster.dtype.itemsize for output in outputs)
    return BLOCK if cell_bytes * BLOCK**2 <= _MOST_TILE_BYTES else BLOCK // 4


def _create(scratch: Path, output: Output, side: int, threads: int) -> Any:
    raster, grid = output.raster, output.raster.grid
    method, level = _compression()
    options = [f"COMPRESS={method}", f"{level}=1", "TILED=YES", f"BLOCKXSIZE={side}", f"BLOCKYSIZE={side}"]
    options += ["INTERLEAVE=BAND", "BIGTIFF=IF_SAFER", "SPARSE_OK=NO"]
    if threads > 2:  # with fewer, the one writer keeps up
        options.append(f"NUM_THREADS={threads // 2}")
    dtype = np.int16 if raster.dtype == np.int8 else raster.dtype.type  # GDAL 3.6 has no signed byte
    sample_type = gdal_array.NumericTypeCodeToGDALTypeCode(dtype)
    driver = gdal.GetDriverByName("GTiff")
    dataset = required(driver.Create(str(scratch), grid.cols, grid.rows, raster.count, sample_type, options))
    dataset.SetGeoTransform(grid.affine)
    if grid.crs:
        reference = osr.SpatialReference()
        reference.SetFromUserInput(grid.crs)
        reference.StripVertical()
        dataset.SetProjection(reference.ExportToWkt(["FORMAT=WKT2_2018"]))
    dataset.SetMetadata({key: value.encode("utf-8", "replace").decode() for key, value in output.tags.items()})
    for number in range(raster.count):
        band = dataset.GetRasterBand(number + 1)
        band.SetNoDataValue(raster.fill)
        band.SetUnitType(output.unit)
        if number < len(raster.band_names):
            band.SetDescription(raster.band_names[number])
    if raster.palette and _can_hold_palette(raster):
        table = gdal.ColorTable()
        for index, colour in enumerate(raster.palette):
            table.SetColorEntry(index, colour)
        dataset.GetRasterBand(1).SetColorTable(table)
    dataset.BuildOverviews("NONE", overview_factors(grid, side))
    return dataset


class _Target:
    """One file being written. Its dataset is closed before the scratch file is moved or removed."""

    def __init__(self, scratch: Path, output: Output, side: int, threads: int) -> None:
        self.scratch, self._side = scratch, side
        self.error = partial(cannot_write, output.path)
        self._factors = [1, *overview_factors(output.raster.grid, side)]
        self._tiles: dict[int, list[int]] = {}
        scratch.write_bytes(bytes(_HEADER_ROOM))  # GDAL crashes if the disk fills while it writes the directories
        scratch.unlink()  # ext4 would write a truncated file out when it is closed
        with gdal_calls(self.error, GDAL_TIFF_OVR_BLOCKSIZE=str(side), ZSTD_LEVEL_OVERVIEW="1", ZLEVEL_OVERVIEW="1"):
            self._dataset = _create(scratch, output, side, threads)

    def write(self, window: Window, levels: Sequence[np.ndarray]) -> None:
        """Whole tiles leave GDAL's cache at once, so that each is compressed once and memory stays flat."""
        with gdal_calls(self.error):
            for level, (factor, values) in enumerate(zip(self._factors, levels)):
                # In the loop's order, nothing returns to the square of an overview's tile once it is left.
                tile = [start // (self._side * factor) for start in window[:2]]
                for number, plane in enumerate(values):
                    band = self._dataset.GetRasterBand(number + 1)
                    band = band.GetOverview(level - 1) if level else band
                    if self._tiles.get(level, tile) != tile:
                        band.FlushCache()
                    gdal_array.BandWriteArray(band, plane, window.left // factor, window.top // factor)
                self._tiles[level] = tile

    def close(self, *, strict: bool = False) -> None:
        with gdal_calls(self.error, strict=strict):
            if strict:
                self._dataset.FlushCache()
            self._dataset = None


def _make_cloud_optimized(scratch: Path, side: int, error: Callable[[str], FsarError], control: Control) -> None:
    copy = scratch_name(scratch)
    options = [f"COMPRESS={_compression()[0]}", "LEVEL=1", "BIGTIFF=IF_SAFER", "OVERVIEWS=FORCE_USE_EXISTING"]
    options += [f"BLOCKSIZE={side}", f"NUM_THREADS={max(control.threads, 1)}"]
    try:
        with gdal_calls(error):
            source = required(gdal.Open(str(scratch)))

            def go_on(fraction: float, *_: object) -> bool:
                source.FlushCache()
                return not control.cancelled()

            try:
                required(gdal.GetDriverByName("COG").CreateCopy(str(copy), source, options=options, callback=go_on))
            finally:
                source = None
                control.check()
        copy.replace(scratch)
    finally:
        with suppress(OSError):
            copy.unlink()


def check_size(grid: Grid, count: int, path: Path) -> None:
    """Raise if `count` bands on a grid would be empty or too large to write."""
    if not 0 < grid.rows * grid.cols * count <= MOST_CELLS:
        message = tr("Would have {rows} × {cols} cells, and the limit is {limit}. Choose a smaller or coarser grid.")
        raise OutputError(path, message.format(rows=grid.rows, cols=grid.cols, limit=MOST_CELLS))


def check_room_for_tags(output: Output, gdal_version: int) -> None:
    """Raise if this GDAL would leave the tags and the bands' names out of the file, as it does from 32,000 bytes on."""
    if gdal_version >= 3_04_02_00:
        return
    size = sum(len(escape(escape(value))) + 60 for value in output.tags.values()) + 160 * output.raster.count
    if size > 32_000:
        message = tr("GDAL before 3.4.2 cannot store the names of {count} bands. Choose fewer, or update QGIS.")
        raise OutputError(output.path, message.format(count=output.raster.count))


def write_rasters(
    outputs: Sequence[Output], control: Control, *, cog: bool = False, if_empty: FsarError | None = None
) -> None:
    """Write rasters of one grid in one pass. Raise `if_empty` instead, if the first has no valid cell."""
    grid = outputs[0].raster.grid
    for output in outputs:
        check_size(grid, output.raster.count, output.path)
        check_room_for_tags(output, int(gdal.VersionInfo()))
    side = _tile_side(outputs)
    factors, control = overview_factors(grid, side), within_limit(control)
    blocks = outputs[0].raster.blocks() if side == BLOCK else grid.window.blocks(side, side)

    def levels_of(output: Output, window: Window) -> list[np.ndarray]:
        values = output.raster.read(window)
        if output.raster.is_blank(values):
            return []
        return [values, *pyramid(values, factors, output.domain, output.raster.holds_classes)]

    def compute(window: Window) -> list[list[np.ndarray]]:
        return [levels_of(output, window) for output in outputs]

    with ExitStack() as stack:
        scratches = [stack.enter_context(staged(output.path)) for output in outputs]
        opened = (_Target(*pair, side, control.threads) for pair in zip(scratches, outputs))
        targets = [stack.enter_context(closing(target)) for target in opened]
        is_empty = True
        for window, results in stack.enter_context(in_parallel(compute, in_z_order(blocks, side), control)):
            is_empty = is_empty and not results[0]
            for target, levels in zip(targets, results):
                target.write(window, levels)
        if is_empty and if_empty:
            raise if_empty
        for target in targets:
            target.close(strict=True)
            if cog:
                _make_cloud_optimized(target.scratch, side, target.error, control)
        control.check()
    for output in outputs:
        for suffix in _SIDE_FILES:  # statistics and overviews of the file that this one replaced
            with suppress(OSError):
                output.path.with_name(output.path.name + suffix).unlink()
        raster = output.raster
        if text := sidecar_text(raster.legend, () if _can_hold_palette(raster) else raster.palette):
            write_text(output.path.with_name(f"{output.path.name}.aux.xml"), text)
