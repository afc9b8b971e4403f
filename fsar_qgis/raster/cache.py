"""Keeps the blocks of a raster for windows that overlap. GDAL's own cache cannot be bounded for one file."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Callable

import numpy as np

from .grid import BLOCK, Window
from .lazy import Raster

Corner = tuple[int, int]  # the first row and column of a block


class BlockCache:
    """When it is full, it drops the block whose `next_use` is greatest, and of equals the one unused for longest."""

    def __init__(self, source: Raster, megabytes: int, height: int = BLOCK) -> None:
        self.source, self.block_shape = source, (height, source.stride)
        self.next_use: Callable[[Corner], float] = lambda corner: 0
        self._capacity = max(2, (megabytes << 20) // (height * source.stride * source.count * source.dtype.itemsize))
        self._slots: OrderedDict[Corner, tuple[Any, list[np.ndarray]]] = OrderedDict()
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
            block, content = self._block_at(self.corner_of(part))
            values[(..., *part.slices(window))] = content[(..., *part.slices(block))]

    def effort(self, part: Window) -> int:
        """A key to sort by: first what is here, lest it be dropped, and last what another thread is reading."""
        slot = self._slots.get(self.corner_of(part))
        return 1 if slot is None else 0 if slot[1] else 2

    def _block_at(self, corner: Corner) -> tuple[Window, np.ndarray]:
        with self._lock:
            if corner not in self._slots and len(self._slots) >= self._capacity:
                del self._slots[max(self._slots, key=self.next_use)]
            filling, slot = self._slots.setdefault(corner, (threading.Lock(), []))
            self._slots.move_to_end(corner)
        (top, left), (height, width) = corner, self.block_shape
        block = Window(top, left, top + height, left + width).overlap(self.source.grid.window)
        with filling:
            if not slot:
                slot.append(self.source.read(block))
        return block, slot[0]


def cached(raster: Raster, megabytes: int, height: int = BLOCK) -> Raster:
    """The same raster, which keeps the blocks last read."""
    return BlockCache(raster, megabytes, height).raster
