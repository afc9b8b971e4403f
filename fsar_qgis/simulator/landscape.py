"""Relief and land cover, in metres from the scene centre: `along` the flight and `across` it, away from the track."""

from __future__ import annotations

import math
from typing import cast

import numpy as np

from ..base.arrays import Coordinates, Numbers
from .covers import BUILDING, HEDGE, MEADOW, ROAD, WATER
from .scenario import Scenario

TREE_HEIGHT = 20.0

# Metres of amplitude, and of wavelength along and across.
_HILLS = ((8.0, 830.0, 1150.0), (3.5, -370.0, 450.0), (18.0, 5200.0, -3900.0))
_FIELD_COS, _FIELD_SIN = float(np.cos(0.2)), float(np.sin(0.2))


def _scatter(*keys: Numbers) -> np.ndarray:
    """A repeatable number in [0, 1) for each combination of whole numbers."""
    mixed = np.zeros(np.broadcast(*keys).shape, np.uint32).reshape(-1)
    for key in np.broadcast_arrays(*keys):
        mixed = (mixed ^ (key.ravel().astype(np.int32) + 977).astype(np.uint32)) * np.uint32(2654435761)
        mixed ^= mixed >> np.uint32(15)
    return (mixed * np.uint32(2246822519) >> np.uint32(8)).astype(np.float32).reshape(np.broadcast(*keys).shape) / 2**24


class Landscape:
    """The relief and the cover of a scene. Its features grow with the scene, so that a small one has them all."""

    def __init__(self, scenario: Scenario) -> None:
        self.length = scenario.rows * scenario.azimuth_spacing
        self.width = scenario.cols * scenario.range_spacing * 2**0.5 / scenario.against_45_degrees(math.sin)
        self.field_size = min(max(min(self.length, self.width) / 6, 36.0), 220.0)
        self.forest_centre = 0.25 * self.length, 0.16 * self.width
        self.forest_radii = 0.16 * self.length, 0.23 * self.width
        self.village_centre = -0.02 * self.length, 0.3 * self.width
        self.village_radii = 0.085 * self.length, 0.13 * self.width
        self._ridge_width = min(max(0.05 * self.width, 14.0), 40.0)
        self.ridge_height = 2.6 * self._ridge_width if scenario.relief in ("steep", "ridge") else 0.0
        self._back_stretch = 2.6 if scenario.relief == "steep" else 1.0
        self.highest = sum(hill[0] for hill in _HILLS) + self.ridge_height
        self.lowest = self.ridge_height - self.highest

    def relief(self, along: Coordinates, across: Coordinates) -> np.ndarray:
        """Height of the terrain above the scenario's."""
        height: Numbers = 0.0
        for amplitude, along_length, across_length in _HILLS:
            height = height + amplitude * np.sin(2 * np.pi * (along / along_length + across / across_length))
        if self.ridge_height:
            # Steeper than the look angle towards the radar, and behind either as steep or too gentle for a shadow.
            distance = (across - 0.1 * self.width) / self._ridge_width
            distance = np.where(distance < 0, distance, distance / self._back_stretch)
            height = height + self.ridge_height * np.exp(-(distance**2 + (along / (0.16 * self.length)) ** 2) / 2)
        return cast(np.ndarray, height)

    def surface(self, along: Coordinates, across: Coordinates) -> np.ndarray:
        """The relief with its trees."""
        return self.relief(along, across) + TREE_HEIGHT * self.wooded(along, across)

    def wooded(self, along: Coordinates, across: Coordinates) -> np.ndarray:
        """Tell which places lie in the forest."""
        x, y = np.broadcast_arrays(
            (along - self.forest_centre[0]) / self.forest_radii[0],
            (across - self.forest_centre[1]) / self.forest_radii[1],
        )
        wooded = np.array(x * x + y * y < 1.28)
        x, y = x[wooded], y[wooded]
        wooded[wooded.copy()] = x * x + y * y < 1 + 0.2 * np.sin(4 * x + 1) * np.sin(3 * y + 2) + 0.08 * np.sin(
            9 * x - 7 * y
        )
        return wooded

    def crowns(self, along: Coordinates, across: Coordinates) -> np.ndarray:
        """The brightness of tree crowns, with a mean of 1."""
        return 1 + 0.65 * np.sin(0.6 * along + 2 * np.sin(0.23 * across)) * np.sin(
            0.55 * across + 2 * np.sin(0.19 * along)
        )

    def river(self, along: Coordinates) -> np.ndarray:
        """How far across the middle of the river lies."""
        turn = along * (2 * np.pi / self.length)
        return self.width * (-0.27 + 0.075 * np.sin(1.7 * turn + 0.6) + 0.025 * np.sin(4.3 * turn))

    def field_position(self, strip: Coordinates, parcel: Coordinates) -> tuple[np.ndarray, np.ndarray]:
        """From field coordinates, whose whole numbers are the fields' edges, to along and across."""
        x = strip * self.field_size
        y = (parcel - _scatter(np.floor(strip), 1)) * self._parcel_size(np.floor(strip))
        return x * _FIELD_COS - y * _FIELD_SIN, x * _FIELD_SIN + y * _FIELD_COS

    def _parcel_size(self, strip: np.ndarray) -> np.ndarray:
        return self.field_size * (0.45 + 0.45 * _scatter(strip, 2))

    def ground_cover(self, along: np.ndarray, across: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The index into `covers` without the forest, and a factor on its backscatter."""
        x, y = along * _FIELD_COS + across * _FIELD_SIN, across * _FIELD_COS - along * _FIELD_SIN
        strip, into_strip = np.divmod(x, self.field_size)
        size = self._parcel_size(strip)
        parcel, into_parcel = np.divmod(y + _scatter(strip, 1) * size, size)
        chance = _scatter(strip, parcel, 3)
        cover = (chance * (MEADOW + 1)).astype(np.uint8)
        gain = 0.75 + 0.55 * (chance * 64 % 1)
        line = self.field_size / 32
        cover[(into_parcel < line) & (chance * 8 % 1 < 0.35)] = HEDGE
        cover[into_strip < line] = ROAD

        village = (along - self.village_centre[0]) / self.village_radii[0]
        village = village**2 + ((across - self.village_centre[1]) / self.village_radii[1]) ** 2 < 1
        (column, into_column), (row, into_row) = np.divmod(x[village], 19), np.divmod(y[village], 16)
        built = (into_column < 11) & (into_row < 7) & (_scatter(column, row, 4) < 0.7)
        cover[village] = np.where(built, BUILDING, np.where(into_row > 12, ROAD, MEADOW))

        airfield = (np.abs(along / self.length + 0.28) < 0.13) & (np.abs(across / self.width - 0.08) < 0.15)
        cover[airfield] = MEADOW
        from_river = np.abs(across - self.river(along)) / min(max(0.024 * self.width, 5.0), 40.0)
        cover[from_river < 2.6] = MEADOW
        cover[from_river < 1.25 + 0.25 * np.sin(0.11 * along) * np.sin(0.047 * along)] = HEDGE
        cover[from_river < 1] = WATER
        gain[village | airfield | (from_river < 2.6)] = 1
        return cover, gain
