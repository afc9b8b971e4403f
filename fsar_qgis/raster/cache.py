"""Keeps the blocks of a raster for windows that overlap. GDAL's own cache cannot be bounded for one file."""

from __future__ import annotations

import threading
from collections import OrderedDict
from dataclasses import replace

import numpy as np

from .grid import BLOCK, Window
from .lazy import Raster

_Corner = tuple[int, int]  # the first row and column of a block

_MOST_BLOCK_BYTES = 4 << 20  # so that a cache holds many, even of a raster with several bands


def cached(raster: Raster, megabytes: int, block_height: int = BLOCK) -> Raster:
    """Return the same raster, which keeps the blocks last read."""
    return replace(raster, read=_BlockCache(raster, megabytes, block_height).read)


def _trimmed(block: Window, values: np.ndarray) -> tuple[Window, np.ndarray]:
    """Drop the columns of NaN on both sides of a block, which fill half of an oblique swath's tables."""
    if values.dtype.kind != "f" or not np.isnan(values[:, :, [0, -1]]).all(axis=(0, 1)).any():
        return block, values
    known = np.flatnonzero(~np.isnan(np.fmax.reduce(values, axis=(0, 1))))
    first, stop = (int(known[0]), int(known[-1]) + 1) if known.size else (0, 0)
    if 8 * (stop - first) > 7 * block.shape[1]:
        return block, values
    return block._replace(left=block.left + first, right=block.left + stop), values[..., first:stop].copy()


class _Slot:
    """The place of one block. The first thread to want it reads it, while others wait."""

    def __init__(self, size: int) -> None:
        self.size, self.filling = size, threading.Lock()
        self.content: tuple[Window, np.ndarray] | None = None


class _BlockCache:
    """When it is full, it drops the block that has been unused for longest."""

    def __init__(self, source: Raster, megabytes: int, block_height: int) -> None:
        column_bytes = block_height * source.count * source.dtype.itemsize
        width = min(source.block_width, max(_MOST_BLOCK_BYTES // column_bytes // BLOCK, 1) * BLOCK)
        self._source, self._block_shape, self._block_bytes = source, (block_height, width), width * column_bytes
        self._capacity = max(2 * self._block_bytes, megabytes << 20)
        self._slots: OrderedDict[_Corner, _Slot] = OrderedDict()
        self._lock = threading.Lock()

    def read(self, window: Window) -> np.ndarray:
        values = np.empty((self._source.count, *window.shape), self._source.dtype)
        for part in sorted(window.blocks(*self._block_shape), key=self._priority):
            kept, content = self._block_at(self._corner_of(part))
            known = part.overlap(kept)
            if known != part:
                values[(..., *part.slices(window))] = np.nan
            if known.size:
                values[(..., *known.slices(window))] = content[(..., *known.slices(kept))]
        return values

    def _corner_of(self, part: Window) -> _Corner:
        return part.top - part.top % self._block_shape[0], part.left - part.left % self._block_shape[1]

    def _priority(self, part: Window) -> int:
        """Put first what is here, lest it be dropped, and last what another thread is reading."""
        slot = self._slots.get(self._corner_of(part))
        return 1 if slot is None else 0 if slot.content else 2

    def _block_at(self, corner: _Corner) -> tuple[Window, np.ndarray]:
        with self._lock:
            if corner not in self._slots:
                self._make_room()
                self._slots[corner] = _Slot(self._block_bytes)
            slot = self._slots[corner]
            self._slots.move_to_end(corner)
        with slot.filling:
            if slot.content is None:
                (top, left), (height, width) = corner, self._block_shape
                block = Window(top, left, top + height, left + width).overlap(self._source.grid.window)
                slot.content = _trimmed(block, self._source.read(block))
                slot.size = max(slot.content[1].nbytes, self._block_bytes // 32)
        return slot.content

    def _make_room(self) -> None:
        excess = sum(slot.size for slot in self._slots.values()) + self._block_bytes - self._capacity
        while excess > 0 and self._slots:
            excess -= self._slots.popitem(last=False)[1].size
