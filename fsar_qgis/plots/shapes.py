"""Field plots as polygons: those that were given, and circles around points."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..base.control import Control
from ..base.crs import LONLAT, Transform, is_geographic, is_on_earth
from ..base.errors import InputError
from ..base.i18n import tr
from ..mapping.vectors import TransformedGeometry
from ..sar.frames import geodetic_to_centred
from ..vector.geometry import geometry_calls, make_valid, require_crs
from ..vector.table import Features, column_named
from ..vector.wkb import POINT, POLYGON, Part
from .repair import named, plot_parts

_LARGEST_RADIUS = 5000  # metres
_SIDES = 96  # of a circle
_STEP = 1e-4  # degrees, over which the ellipsoid's scale is measured


def is_slant_crs(crs: str) -> bool:
    """Tell whether a coordinate system is that of slant range. A shapefile changes the name's punctuation."""
    return not is_on_earth(crs) and "slantrange" in "".join(filter(str.isalpha, crs.lower()))


@dataclass(frozen=True)
class Plots:
    """Field plots as polygons, on the map or in slant range. A point becomes a circle once it is on the map."""

    crs: str
    shapes: list[TransformedGeometry]
    radii: list[float]  # NaN for a plot without points
    source: str

    @classmethod
    def of(cls, features: Features, radius: float | None, radius_field: str | None, control: Control) -> Plots:
        """Make plots of polygons and points. A point's radius is in the column `radius_field`, or else is `radius`."""
        if not is_slant_crs(features.crs):
            require_crs(features)
        parts = plot_parts(features, radius is not None or bool(radius_field), control)
        has_points = [any(part.kind == POINT for part in own) for own in parts]
        radii = _radii(features, has_points, radius, radius_field, control)
        shapes = [TransformedGeometry(own, 1.0) for own in parts]
        plots = cls(features.crs, shapes, radii, features.source)
        return plots if plots.is_slant else plots.with_circles()

    @property
    def is_slant(self) -> bool:
        """Whether the plots are in slant range."""
        return not is_on_earth(self.crs)

    @property
    def has_points(self) -> bool:
        """Whether any point has yet to become a circle."""
        return bool(self._points())

    def _points(self) -> list[tuple[np.ndarray, float]]:
        pairs = zip(self.shapes, self.radii)
        return [(part.paths[0][0, :2], radius) for shape, radius in pairs for part in shape.parts if part.kind == POINT]

    def with_circles(self) -> Plots:
        """Return plots on the map with each point replaced by its circle."""
        if not (points := self._points()):
            return self
        centres, radii = zip(*points)
        rings = iter(_circles(self.crs, np.array(centres), np.array(radii)))
        shapes = []
        with geometry_calls(self.source):
            for shape in self.shapes:
                parts = [Part(POLYGON, [next(rings)]) if part.kind == POINT else part for part in shape.parts]
                shapes.append(shape._replace(parts=make_valid(parts)))
        return replace(self, shapes=shapes)

    @cached_property
    def _spheres(self) -> tuple[np.ndarray, np.ndarray]:
        outlines = [part.paths[0][:, :2] for shape in self.shapes for part in shape.parts]
        bounds = np.array([(outline.min(axis=0), outline.max(axis=0)) for outline in outlines]).reshape(-1, 2, 2)
        return _bounding_spheres(*Transform(self.crs, LONLAT)(bounds[:, [0, 0, 1, 1], 0], bounds[:, [0, 1, 0, 1], 1]))

    def are_far_from(self, lon: np.ndarray, lat: np.ndarray, margin: float) -> bool:
        """Tell whether all plots surely lie further than `margin` metres from the polygon with these corners."""
        (centres, radii), (centre, radius) = self._spheres, _bounding_spheres(lon[None], lat[None])
        return bool((np.linalg.norm(centres - centre, axis=0) > radii + radius + margin).all())


def _bounding_spheres(lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the centre and the radius of a sphere around each row of points."""
    points = geodetic_to_centred(lon, lat, 0.0)
    centres = points.mean(axis=2)
    return centres, np.linalg.norm(points - centres[..., None], axis=0).max(axis=1)


def _circles(crs: str, centres: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Return closed rings of (count, vertices, 3) for centres of (count, 2) and radii in metres on the ground."""
    x, y = centres.T[:, :, None]
    lon, lat = Transform(crs, LONLAT)(x, y)
    centre = geodetic_to_centred(lon, lat, 0.0)
    east, north = (
        np.linalg.norm(geodetic_to_centred(lon + across, lat + up, 0.0) - centre, axis=0) / _STEP
        for across, up in ((_STEP, 0.0), (0.0, _STEP))
    )
    turn = 2 * np.pi / _SIDES
    angles = turn * (np.arange(_SIDES + 1) % _SIDES)
    circumradius = radii[:, None] * np.sqrt(turn / np.sin(turn))  # so that the polygon has the circle's area
    back = Transform(LONLAT, crs)
    ring = np.array(back(lon + circumradius * np.cos(angles) / east, lat + circumradius * np.sin(angles) / north))
    ring -= back(lon, lat)  # the way there and back between two datums need not end where it began
    if is_geographic(crs):
        ring[0] = (ring[0] + 180) % 360 - 180
    return np.stack([x + ring[0], y + ring[1], np.full(ring[0].shape, np.nan)], axis=-1)


def _metres(value: object) -> float:
    """Parse a radius, or return NaN for what cannot be one."""
    try:
        metres = float(str(value))
    except ValueError:
        return math.nan
    return metres if 0 < metres <= _LARGEST_RADIUS else math.nan


def _radii(
    features: Features, has_points: list[bool], radius: float | None, field: str | None, control: Control
) -> list[float]:
    """Return each plot's radius from the column `field`, and where that is empty, `radius`."""
    if radius is not None and math.isnan(_metres(radius)):
        message = tr("Must be a number of metres above 0, and at most {limit}.")
        raise InputError("`radius`", message.format(limit=_LARGEST_RADIUS))
    column = column_named(features, field) if field else ""
    if field and not column:
        message = tr("Has no column {name}. Set `radius_field` to one of {columns}.")
        raise InputError(features.source, message.format(name=field, columns=", ".join(features.attributes) or "–"))
    if (radius is not None or field) and not any(has_points):
        message = tr("{path}: Holds no points, so the radius is not used. Polygons are taken as they are.")
        control.warning(message.format(path=features.source or "`input`"))
    given = features.attributes[column] if column else [None] * len(features)
    radii = []
    for index, (value, is_needed) in enumerate(zip(given, has_points)):
        value = radius if value is None or value != value or value == "" else value
        radii.append(_metres(value) if is_needed else math.nan)
        if is_needed and value is None:
            message = tr("Plot {number} is a point without a radius. Set `radius`, or give it one in `radius_field`.")
            raise InputError(features.source, message.format(number=named(features, [index])))
        if is_needed and math.isnan(radii[-1]):
            message = tr(
                "Plot {number} has the radius {value}. Give metres above 0 and at most {limit}, with a point before "
                "any decimals."
            )
            number = named(features, [index])
            raise InputError(features.source, message.format(number=number, value=value, limit=_LARGEST_RADIUS))
    return radii
