"""What the radar sees of any surface: the oracle of shadow, layover, lit area and local incidence.

`heights(lon, lat)` gives ellipsoidal heights for arrays of any shape. It is asked from the nadir to beyond the far
range, and may answer NaN where there is no surface. Whatever is narrower than `_DETAIL` may be overlooked.
"""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..base.arrays import Coordinates
from .geometry import Geometry
from .grids import strips
from .rays import Caster, Clearance

Heights = Callable[[np.ndarray, np.ndarray], np.ndarray]

_DETAIL = 0.7  # metres
_SPLITS = 5  # which leave less than a millimetre between the rays at an edge
_LINES = 128
_NORMAL_STEP = 0.05  # metres


def cast_mask(geometry: Geometry, heights: Heights, lon: Coordinates, lat: Coordinates) -> np.ndarray:
    """For points of the surface, also beyond the image: 0 visible, 1 shadow, 2 layover, 3 both, and 255 without one.

    A point is in layover if any other point of its azimuth line, lit or not, has the same range.
    """
    lon, lat = np.broadcast_arrays(lon, lat)
    points = _on_surface(geometry, heights, lon, lat).reshape(3, -1)
    az, rg = geometry.indices(points)
    angle, radius = geometry.off_nadir(points), geometry.radius(rg)
    mask = np.full(len(az), 255, np.uint8)
    strip = np.floor(az / _LINES)
    for number in np.unique(strip[np.isfinite(strip)]):
        at = np.flatnonzero(strip == number)
        caster = Caster(geometry, _clearance(geometry, heights), az[at], rg[at], _DETAIL)
        shadow = caster.hit(az[at], angle[at]) < radius[at] - 0.02
        mask[at] = shadow + 2 * caster.shares_range(az[at], angle[at], radius[at])
    return mask.reshape(lon.shape)


def cast_area(geometry: Geometry, heights: Heights) -> np.ndarray:
    """On the SLC's grid, the lit area across the beam over the slant area: 1 / tan θ on level ground, 0 in shadow.

    Each row is that of its middle line.
    """
    cols, parts = geometry.scenario.cols, []
    for rows in strips(geometry.scenario.rows, cols):
        pieces = Caster(geometry, _clearance(geometry, heights), rows, np.arange(cols), _DETAIL).pieces(rows, _SPLITS)
        parts.append(np.bincount(pieces.sample, pieces.area, len(rows) * cols).reshape(-1, cols))
    return np.concatenate(parts)


def cast_incidence(geometry: Geometry, heights: Heights, lon: Coordinates, lat: Coordinates) -> np.ndarray:
    """The angle between the surface's normal and the line of sight, in radians."""
    lon, lat = np.broadcast_arrays(lon, lat)
    step = _NORMAL_STEP / 111_200
    east, north = (
        _on_surface(geometry, heights, lon + x, lat + y) - _on_surface(geometry, heights, lon - x, lat - y)
        for x, y in ((step / np.cos(np.radians(lat)), 0), (0, step))
    )
    normal, sight = np.cross(east, north, axis=0), geometry.line_of_sight(_on_surface(geometry, heights, lon, lat))
    return np.arctan2(np.linalg.norm(np.cross(normal, sight, axis=0), axis=0), (normal * sight).sum(axis=0))


def _on_surface(geometry: Geometry, heights: Heights, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    return geometry.to_frame(lon, lat, heights(lon, lat))


def _clearance(geometry: Geometry, heights: Heights) -> Clearance:
    def clearance(points: np.ndarray) -> np.ndarray:
        lon, lat, height = geometry.to_geodetic(points)
        return height - heights(lon, lat)

    return clearance
