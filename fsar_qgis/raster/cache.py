"""Keeps the blocks of a raster for windows that overlap. GDAL's own cache cannot be bounded for one file."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Iterable
from dataclasses import replace
from typing import Callable

import numpy as np

from .grid import BLOCK, Window
from .lazy import Raster

Corner = tuple[int, int]  # the first row and column of a block


def _trimmed(block: Window, values: np.ndarray) -> tuple[Window, np.ndarray]:
    """Without the columns of NaN on both sides, which fill half of an oblique swath's tables."""
    if values.dtype.kind != "f" or not np.isnan(values[:, :, [0, -1]]).all(axis=(0, 1)).any():
        return block, values
    known = np.flatnonzero(~np.isnan(np.fmax.reduce(values, axis=(0, 1))))
    first, stop = (int(known[0]), int(known[-1]) + 1) if known.size else (0, 0)
    if 8 * (stop - first) > 7 * block.shape[1]:
        return block, values
    return block._replace(left=block.left + first, right=block.left + stop), values[..., first:stop].copy()


class _Slot:
    def __init__(self, size: int) -> None:
        self.size, self.filling = size, threading.Lock()
        self.content: tuple[Window, np.ndarray] | None = None


class BlockCache:
    """When it is full, it drops the block whose `next_use` is greatest, and of equals the one unused for longest."""

    def __init__(self, source: Raster, megabytes: int, height: int = BLOCK) -> None:
        self.source, self.block_shape = source, (height, source.stride)
        self.next_use: Callable[[Corner], float] = lambda corner: 0
        self._block_bytes = height * source.stride * source.count * source.dtype.itemsize
        self._capacity = max(2 * self._block_bytes, megabytes << 20)
        self._slots: OrderedDict[Corner, _Slot] = OrderedDict()
        self._lock = threading.Lock()

    @property
    def raster(self) -> Raster:
        return replace(self.source, read=self.read)

    def corner_of(self, part: Window) -> Corner:
        return part.top - part.top % self.block_shape[0], part.left - part.left % self.block_shape[1]

    def read(self, window: Window) -> np.ndarray:
        values = np.empty((self.source.count, *window.shape), self.source.dtype)
        self.copy(window.blocks(*self.block_shape), window, values)
        return values

    def copy(self, parts: Iterable[Window], window: Window, values: np.ndarray) -> None:
        """Fill parts of the array that holds `window`. Each lies in one block."""
        for part in sorted(parts, key=self.effort):
            kept, content = self._block_at(self.corner_of(part))
            known = part.overlap(kept)
            if known != part:
                values[(..., *part.slices(window))] = np.nan
            if known.size:
                values[(..., *known.slices(window))] = content[(..., *known.slices(kept))]

    def effort(self, part: Window) -> int:
        """A key to sort by: first what is here, lest it be dropped, and last what another thread is reading."""
        slot = self._slots.get(self.corner_of(part))
        return 1 if slot is None else 0 if slot.content else 2

    def _block_at(self, corner: Corner) -> tuple[Window, np.ndarray]:
        with self._lock:
            if corner not in self._slots:
                self._make_room()
                self._slots[corner] = _Slot(self._block_bytes)
            slot = self._slots[corner]
            self._slots.move_to_end(corner)
        with slot.filling:
            if slot.content is None:
                (top, left), (height, width) = corner, self.block_shape
                block = Window(top, left, top + height, left + width).overlap(self.source.grid.window)
                slot.content = _trimmed(block, self.source.read(block))
                slot.size = max(slot.content[1].nbytes, self._block_bytes // 32)
        return slot.content

    def _make_room(self) -> None:
        excess = sum(slot.size for slot in self._slots.values()) + self._block_bytes - self._capacity
        while excess > 0 and self._slots:
            excess -= self._slots.pop(max(self._slots, key=self.next_use)).size


def cached(raster: Raster, megabytes: int, height: int = BLOCK) -> Raster:
    """The same raster, which keeps the blocks last read."""
    return BlockCache(raster, megabytes, height).raster
