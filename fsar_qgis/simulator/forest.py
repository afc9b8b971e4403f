"""What a stack sees: the ground, and stands with a layer of crowns above it.

Heights are in metres above the DEM of the product's tables and phases. As in real data, that DEM misses the ground.
"""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..base.arrays import Coordinates, Indices
from .geometry import Geometry

CROWN_DEPTH = 10.0

_Layer = Callable[[np.ndarray, np.ndarray], np.ndarray]


def ground(along: np.ndarray, across: np.ndarray) -> np.ndarray:
    """Return the height of the ground at places of the landscape."""
    return 3 * _wave(along / 520 - across / 610 + 0.1)


def crown_centre(along: np.ndarray, across: np.ndarray) -> np.ndarray:
    """Return the height of the middle of the crowns, as if they stood everywhere."""
    return ground(along, across) + 27 + 4 * _wave(along / 470 + across / 390)


def is_stand(along: np.ndarray, across: np.ndarray) -> np.ndarray:
    """Tell which places lie under crowns. The others are bare fields."""
    return _wave(along / 1100 + across / 400 + 0.2) + 0.5 * _wave(along / 330 - across / 800 + 0.2) > -0.1


def _wave(turns: np.ndarray) -> np.ndarray:
    return np.asarray(np.sin(2 * np.pi * turns))


def forest_on_map(geometry: Geometry, lon: Coordinates, lat: Coordinates) -> tuple[np.ndarray, np.ndarray]:
    """Return the heights of the ground and of the crowns' centre at places. The latter is NaN over fields."""
    place = geometry.place(geometry.to_frame(lon, lat, geometry.scenario.height))[:2]
    return ground(*place), np.where(is_stand(*place), crown_centre(*place), np.nan)


def forest_in_slant(geometry: Geometry, az: Indices, rg: Indices) -> tuple[np.ndarray, np.ndarray]:
    """Return the heights of the ground and of the crowns' centre in samples, above the DEM in the same sample."""
    on_dem, on_ground, in_crowns = (
        geometry.place(points)
        for points in (
            geometry.locate(az, rg),
            points_in(geometry, az, rg, ground),
            points_in(geometry, az, rg, crown_centre),
        )
    )
    return on_ground[2] - on_dem[2], np.where(is_stand(*in_crowns[:2]), in_crowns[2] - on_dem[2], np.nan)


def points_in(geometry: Geometry, az: Indices, rg: Indices, layer: _Layer) -> np.ndarray:
    """Return the points of a layer that samples show."""
    points = geometry.locate(az, rg)
    for _ in range(6):
        points = geometry.locate(az, rg, layer(*geometry.place(points)[:2]))
    return points
