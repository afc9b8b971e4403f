"""Circles on the ground, in any coordinate system on the Earth."""

from __future__ import annotations

import numpy as np

from ..base.crs import LONLAT, Transform, is_geographic
from ..sar.frames import geodetic_to_centred

_SIDES = 96
_STEP = 1e-4  # degrees, over which the ellipsoid's scale is measured


def circles(crs: str, centres: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Closed rings of (count, vertices, 3) for centres of (count, 2) and radii in metres. Each has a circle's area."""
    x, y = centres.T[:, :, None]
    lon, lat = Transform(crs, LONLAT)(x, y)
    centre = geodetic_to_centred(lon, lat, 0.0)
    east, north = (
        np.linalg.norm(geodetic_to_centred(lon + across, lat + up, 0.0) - centre, axis=0) / _STEP
        for across, up in ((_STEP, 0.0), (0.0, _STEP))
    )
    turn = 2 * np.pi / _SIDES
    angles, reach = turn * (np.arange(_SIDES + 1) % _SIDES), radii[:, None] * np.sqrt(turn / np.sin(turn))
    back = Transform(LONLAT, crs)
    ring = np.array(back(lon + reach * np.cos(angles) / east, lat + reach * np.sin(angles) / north))
    ring -= back(lon, lat)  # the way there and back between two datums need not end where it began
    if is_geographic(crs):
        ring[0] = (ring[0] + 180) % 360 - 180
    return np.stack([x + ring[0], y + ring[1], np.full(ring[0].shape, np.nan)], axis=-1)
