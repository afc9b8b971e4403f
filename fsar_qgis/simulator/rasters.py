"""Rasters that grow strip by strip, can be read back meanwhile, and end as RAT or COG."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np
from osgeo import gdal

from ..base.control import Control
from ..base.errors import FsarError
from ..base.files import cannot_write, scratch_name
from ..base.gdal_calls import gdal_calls, required
from . import rat
from .grids import Grid
from .scenario import Scenario


@dataclass
class _Raster:
    raw: Path
    format: str
    dtype: np.dtype
    grid: Grid | None
    cols: int
    rows: int = 0


def with_extension(stem: Path, extension: str) -> Path:
    """Append an extension to a path, whose name may hold dots already."""
    return stem.with_name(f"{stem.name}.{extension}")


class RasterWriter:
    """Writes rasters strip by strip, as RAT or COG. Each is known by its path without the extension."""

    def __init__(self, scenario: Scenario, control: Control) -> None:
        self._scenario = scenario
        self._control = control
        self._open: dict[Path, _Raster] = {}

    def append(self, stem: Path, strip: np.ndarray, grid: Grid | None = None, format: str | None = None) -> None:
        """Add rows to a raster. `format` overrides the scenario's; `bare` is RAT without a sidecar."""
        strip = strip.astype({"b": np.uint8, "c": np.complex64, "f": np.float32}[strip.dtype.kind], copy=False)
        if stem not in self._open:
            raw = scratch_name(stem)
            self._open[stem] = _Raster(raw, format or self._scenario.format, strip.dtype, grid, strip.shape[1])
            raw.write_bytes(bytes(rat.HEADER_SIZE))
        raster = self._open[stem]
        with raster.raw.open("ab") as file:
            file.write(rat.little_endian(strip))
        raster.rows += len(strip)

    def read(self, stem: Path) -> np.ndarray:
        """Return a raster's rows as a memory map. Drop it after each strip, so that its pages do not pile up."""
        raster = self._open[stem]
        dtype = raster.dtype.newbyteorder("<")
        return np.asarray(np.memmap(raster.raw, dtype, "r", rat.HEADER_SIZE, (raster.rows, raster.cols)))

    def finish(self, progress: Callable[[float], object]) -> None:
        """Complete every raster with its header and sidecar, or convert it to a COG."""
        for done, (stem, raster) in enumerate(self._open.items()):
            progress(done / len(self._open))
            shape, old_style = (raster.rows, raster.cols), self._scenario.old_style
            if raster.format == "cog":
                _sidecar_of(raster.raw).write_bytes(rat.sidecar(shape, raster.dtype, None, False).encode())
                self._convert(raster, with_extension(stem, "tif"))
                _remove(raster)
                continue
            with raster.raw.open("r+b") as file:
                file.write(rat.header(shape, raster.dtype, stem.name, raster.grid, old_style))
            path = with_extension(stem, "rat")
            raster.raw.replace(path)
            if raster.format != "bare":
                _sidecar_of(path).write_bytes(rat.sidecar(shape, raster.dtype, raster.grid, old_style).encode())

    def discard(self) -> None:
        """Remove whatever is unfinished."""
        for raster in self._open.values():
            _remove(raster)

    def _convert(self, raster: _Raster, path: Path) -> None:
        def failure(reason: str) -> FsarError:
            self._control.check()
            return cannot_write(path, reason)

        options = ["-of", "COG"]
        for option in ("COMPRESS=DEFLATE", "LEVEL=1", f"RESAMPLING={self._scenario.overviews}", "BIGTIFF=IF_SAFER"):
            options += ["-co", option]
        options += ["-co", f"NUM_THREADS={max(1, self._control.threads)}"]
        if grid := raster.grid:
            options += ["-a_srs", grid.crs, "-a_ullr", *map(str, (grid.west, grid.north, grid.east, grid.south))]
        with gdal_calls(failure, GDAL_PAM_ENABLED="NO", COG_TMP_COMPRESSION="NONE"):
            source = required(gdal.OpenEx(str(raster.raw), gdal.OF_RASTER, allowed_drivers=["ENVI"]))
            try:
                required(
                    gdal.Translate(
                        str(path), source, options=options, callback=lambda *_: not self._control.cancelled()
                    )
                )
            finally:
                del source  # Windows cannot remove an open file


def _sidecar_of(path: Path) -> Path:
    return with_extension(path, "hdr")


def _remove(raster: _Raster) -> None:
    for path in (raster.raw, _sidecar_of(raster.raw)):
        with suppress(OSError):
            path.unlink()
