"""A rough canopy of single crowns, in stands among fields. Places are in metres, on any map."""

from __future__ import annotations

import itertools

import numpy as np

_PITCH = 7.0  # metres between trees, and more than any crown's radius
_TREES = 199  # along each side, after which the trees repeat
_GAPS, _EMERGENTS = 0.08, 0.02  # shares of the trees
_CROWN_LENGTH = 0.4  # of the tree's height
_STAND_WAVES = ((140.0, 0.3), (190.0, 1.5), (110.0, 2.5))  # lengths in metres, and directions in radians


class Canopy:
    """Domes and cones, 4 to 12 m across and 15 to 40 m high. Stands take about `cover` of the ground."""

    def __init__(self, seed: int = 0, cover: float = 0.5) -> None:
        generator = np.random.default_rng(seed)
        self._phases = generator.uniform(0, 2 * np.pi, len(_STAND_WAVES))
        self._threshold = np.quantile(self._waves(*generator.uniform(0, 5000, (2, 4000))), 1 - cover)
        self._east, self._north, size, kind, shape = generator.random((5, _TREES**2))
        self._radius = np.where(kind < _EMERGENTS, 6.0, 2 + 4 * np.sqrt(size))
        self._height = np.select([kind < _EMERGENTS, kind > 1 - _GAPS], [40.0, 0.0], 15 + 16 * size)
        self._is_cone = shape < 0.35

    def _waves(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        waves = [
            np.sin(2 * np.pi * (x * np.cos(direction) + y * np.sin(direction)) / length + phase)
            for (length, direction), phase in zip(_STAND_WAVES, self._phases)
        ]
        return np.sum(waves, axis=0)

    def is_stand(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Whether places lie in a stand, gaps included. The crowns at its edge are cut off there."""
        return self._waves(x, y) > self._threshold

    def heights(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the canopy's height above the ground, in metres."""
        x, y = np.broadcast_arrays(x, y)
        heights, is_stand = np.zeros(x.shape), self.is_stand(x, y)
        (col, east), (row, north) = np.divmod(x[is_stand] / _PITCH, 1), np.divmod(y[is_stand] / _PITCH, 1)
        col, row, top = col.astype(np.intp), row.astype(np.intp), np.zeros(len(col))
        for right, up in itertools.product((-1, 0, 1), repeat=2):
            tree = (row + up) % _TREES * _TREES + (col + right) % _TREES
            squared = (self._east[tree] + right - east) ** 2 + (self._north[tree] + up - north) ** 2
            squared *= (_PITCH / self._radius[tree]) ** 2
            under = np.flatnonzero(squared < 1)
            tree, squared = tree[under], squared[under]
            drop = np.where(self._is_cone[tree], np.sqrt(squared), 1 - np.sqrt(1 - squared))
            top[under] = np.maximum(top[under], self._height[tree] * (1 - _CROWN_LENGTH * drop))
        heights[is_stand] = top
        return heights
