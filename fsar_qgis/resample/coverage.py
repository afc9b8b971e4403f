"""Which parts of a source the cells of another grid lie on, and when its blocks will be needed again."""

from __future__ import annotations

import math
import threading
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from ..raster.cache import Corner
from ..raster.grid import Window

PATCH = 32  # cells


def patch_boxes(centres: np.ndarray) -> np.ndarray:
    """(4, rows, columns): the window of the source that bilinear samples in each patch need, or NaN.

    `centres` are indices into the source, of the cells and a ring around them.
    """

    def along_rows(values: np.ndarray, end: np.ufunc) -> np.ndarray:
        starts = range(0, values.shape[1] - 2, PATCH)
        return np.stack([end.reduce(values[:, start : start + PATCH + 2], axis=1) for start in starts], axis=2)

    low, high = (np.floor(along_rows(along_rows(centres, end), end)).swapaxes(1, 2) for end in (np.fmin, np.fmax))
    return np.concatenate([low - 1, high + 3]).swapaxes(1, 2)


def around(boxes: np.ndarray) -> Window:
    """The window that holds boxes of (4, ...), of which some are known."""
    flat = boxes.reshape(4, -1)
    return Window(*map(int, np.fmin.reduce(flat[:2], axis=1)), *map(int, np.fmax.reduce(flat[2:], axis=1)))


def touched(boxes: np.ndarray, source: Window, block_shape: tuple[int, int]) -> list[Window]:
    """For each block of the source that any of the boxes touch, the part that holds what they cover of it."""
    if np.isnan(boxes[0]).all() or not (inside := around(boxes).overlap(source)).size:
        return []
    blocks, flat = np.array(list(inside.blocks(*block_shape)))[:, :, None], boxes.reshape(4, -1)
    starts, stops = np.maximum(flat[:2], blocks[:, :2]), np.minimum(flat[2:], blocks[:, 2:])
    overlaps = (starts < stops).all(axis=1, keepdims=True)
    starts, stops = np.where(overlaps, starts, np.inf).min(axis=2), np.where(overlaps, stops, -np.inf).max(axis=2)
    return [Window(*part) for part in np.hstack([starts, stops])[overlaps.any(axis=(1, 2))].astype(int).tolist()]


class Forecast:
    """The turns in which blocks of the source will be needed. A wrong one costs only time."""

    def __init__(self) -> None:
        self._turns: defaultdict[Corner, set[int]] = defaultdict(set)
        self._under_way: list[int] = []
        self._lock = threading.Lock()

    @contextmanager
    def working(self, turn: int, needs: Mapping[int, Iterable[Corner]]) -> Iterator[None]:
        """For the work from `turn` on, which knows some of the blocks that later turns need."""
        with self._lock:
            self._under_way.append(turn)
            for later in (later for later in needs if later >= turn):
                for corner in needs[later]:
                    self._turns[corner].add(later)
        try:
            yield
        finally:
            with self._lock:
                self._under_way.remove(turn)

    def done(self, turn: int, corners: Iterable[Corner]) -> None:
        with self._lock:
            for corner in corners:
                self._turns[corner].discard(turn)

    def next_use(self, corner: Corner) -> float:
        with self._lock:
            now = min(self._under_way, default=math.inf)
            return min((turn for turn in self._turns.get(corner, ()) if turn >= now), default=math.inf)
