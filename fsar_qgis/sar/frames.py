"""F-SAR's reference frames on WGS84: geodetic, Earth-centred, local (east, north, up) and SAR.

Points are arrays whose first axis holds the three coordinates. Angles are in degrees.
"""

from __future__ import annotations

import numpy as np

from ..base.arrays import Coordinates

MAJOR_AXIS = 6378137.0
FLATTENING = 1 / 298.257223563
_ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING)


def _normal_radius(latitude: np.ndarray) -> np.ndarray:
    return MAJOR_AXIS / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2)


def geodetic_to_centred(lon: Coordinates, lat: Coordinates, height: Coordinates) -> np.ndarray:
    """Return Earth-centred x, y and z for degrees of longitude and latitude, and ellipsoidal heights."""
    lon, lat = np.radians(lon), np.radians(lat)
    radius = _normal_radius(lat)
    from_axis = (radius + height) * np.cos(lat)
    z = (radius * (1 - _ECCENTRICITY_SQUARED) + height) * np.sin(lat)
    return np.stack(np.broadcast_arrays(from_axis * np.cos(lon), from_axis * np.sin(lon), z))


def centred_to_geodetic(points: np.ndarray) -> np.ndarray:
    """Return longitude and latitude in degrees, and the ellipsoidal height, of Earth-centred points."""
    x, y, z = points
    from_axis = np.hypot(x, y)
    lat = np.arctan2(z, from_axis * (1 - _ECCENTRICITY_SQUARED))
    for _ in range(4):  # each round gains more than two digits
        lat = np.arctan2(z + _ECCENTRICITY_SQUARED * _normal_radius(lat) * np.sin(lat), from_axis)
    height = from_axis * np.cos(lat) + z * np.sin(lat) - MAJOR_AXIS**2 / _normal_radius(lat)
    return np.stack([np.degrees(np.arctan2(y, x)), np.degrees(lat), height])


def _local_axes(fixpoint: np.ndarray) -> np.ndarray:
    lon, lat = np.radians(fixpoint[:2])
    east = np.array([-np.sin(lon), np.cos(lon), 0.0])
    up = np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    return np.stack([east, np.cross(up, east), up])


def _origin(fixpoint: np.ndarray, like: np.ndarray) -> np.ndarray:
    return geodetic_to_centred(*fixpoint).reshape(3, *[1] * (like.ndim - 1))


def local_to_centred(points: np.ndarray, fixpoint: np.ndarray) -> np.ndarray:
    """Return Earth-centred points for metres east, north and up from a fixpoint."""
    return np.einsum("ji,j...->i...", _local_axes(fixpoint), points) + _origin(fixpoint, points)


def centred_to_local(points: np.ndarray, fixpoint: np.ndarray) -> np.ndarray:
    """Return metres east, north and up from a fixpoint, for Earth-centred points."""
    return np.einsum("ij,j...->i...", _local_axes(fixpoint), points - _origin(fixpoint, points))


def sar_to_local(points: np.ndarray, heading: float) -> np.ndarray:
    """Turn (ahead, left, up) into (east, north, up), for a heading clockwise from north at the fixpoint."""
    ahead, left, up = points
    sin, cos = np.sin(np.radians(heading)), np.cos(np.radians(heading))
    return np.stack([ahead * sin - left * cos, ahead * cos + left * sin, up])
