"""Keeps computed bands in a scratch file, until it is known which of them make up a result."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from ..base.control import Control
from ..base.files import cannot_write, check_replaceable, scratch_name
from .grid import BLOCK, Grid, Window
from .lazy import Raster
from .loop import in_parallel, in_z_order

_TYPE = np.dtype(np.float32)


class Spool:
    """The bands of float rasters on one grid, block after block and uncompressed. Blank blocks take no room."""

    def __init__(self, path: Path, grid: Grid) -> None:
        self._path, self._grid = path, grid
        self._offsets: list[dict[Window, int]] = []  # of each band's blocks

    def add(self, raster: Raster, control: Control) -> list[bool]:
        """Compute a raster, and tell which bands have a valid cell. They are all kept, unless none has or it fails."""
        offsets: list[dict[Window, int]] = [{} for _ in range(raster.count)]
        with self._path.open("ab") as file, in_parallel(raster.read, in_z_order(raster.blocks()), control) as computed:
            for window, values in computed:
                for block in window.blocks():
                    for own, plane in zip(offsets, values[(..., *block.slices(window))]):
                        if not raster.is_blank(plane):
                            own[block] = file.tell()
                            file.write(np.ascontiguousarray(plane, _TYPE).data)
        if any(offsets):
            self._offsets += offsets
        return list(map(bool, offsets))

    def as_raster(self, path: Path) -> Raster:
        """Return all bands that were kept, as a raster that messages call `path`."""
        return Raster(path, self._grid, len(self._offsets), _TYPE, self._read)

    def _read(self, window: Window) -> np.ndarray:
        values = np.full((len(self._offsets), *window.shape), np.nan, _TYPE)
        with self._path.open("rb") as file:
            for part in window.blocks():
                top, left = (start - start % BLOCK for start in part[:2])
                block = Window(top, left, top + BLOCK, left + BLOCK).overlap(self._grid.window)
                rows = np.empty((part.shape[0], block.shape[1]), _TYPE)
                for offsets, plane in zip(self._offsets, values):
                    if block in offsets:
                        file.seek(offsets[block] + (part.top - top) * rows[0].nbytes)
                        file.readinto(rows.data)
                        plane[part.slices(window)] = rows[:, part.slices(block)[1]]
        return values


@contextmanager
def spool_for(output: Path, grid: Grid) -> Iterator[Spool]:
    """Yield a spool beside the file that it is meant for, and remove it afterwards."""
    scratch = scratch_name(output)
    try:
        check_replaceable(output)
        output.parent.mkdir(parents=True, exist_ok=True)
        yield Spool(scratch, grid)
    except OSError as error:
        raise cannot_write(output, error) from error
    finally:
        with suppress(OSError):
            scratch.unlink()
