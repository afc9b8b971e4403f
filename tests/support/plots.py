"""Field plots on a simulated delivery, and which of its samples lie in them by exact geometry."""

import numpy as np
import pyproj

from .vectors import features, path_text


def ground(simulated, above=0.0):
    """The longitude and latitude of every sample."""
    return simulated.geometry.to_ground(*np.indices(simulated.shape), above)[:2]


def boxes_at(simulated, *places):
    """West, south, east and north of rectangles, each from an azimuth, a range and a height in metres."""
    lon, lat = ground(simulated)
    corners = [(lon[az, rg], lat[az, rg], size / 111_000) for az, rg, size in places]
    return [(west, south, west + step, south + step) for west, south, step in corners]


def box_features(boxes, crs="EPSG:4326", **attributes):
    rings = (path_text([west, east, east, west, west], [low, low, high, high, low]) for west, low, east, high in boxes)
    return features(crs, *(f"POLYGON ({ring})" for ring in rings), **attributes)


def in_box(box, x, y):
    return (x > box[0]) & (x < box[2]) & (y > box[1]) & (y < box[3])


def in_circle(centre, radius, lon, lat):
    return pyproj.Geod(ellps="WGS84").inv(*(np.full(lon.shape, value) for value in centre), lon, lat)[2] < radius


def decibels(power):
    return 10 * np.log10(np.mean(power, dtype=float))
