"""Range-Doppler geometry of a straight reference track over WGS84.

Points are in the SAR frame: from the fixpoint, x ahead, y to the left and z up. The track runs along x, above the
fixpoint. A point is imaged where it lies on the cone of the squint angle around the track.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Callable

import numpy as np

from ..base.arrays import Coordinates, Indices, Numbers
from ..sar import frames
from .landscape import Landscape
from .scenario import Scenario

SPEED = 90.0
START_TIME = 383400.0  # GPS week seconds
TRACK_PRESUMMING = 4


class Geometry:
    """The exact geometry of a simulated pass, between the Earth, the SAR frame and the SLC.

    Longitudes and latitudes are in degrees, heights are ellipsoidal, and whole indices are sample centres.
    With `secondary`, it is that of the secondary pass's own RGI and GTC, which has a frame of its own.
    """

    def __init__(self, scenario: Scenario, secondary: bool = False) -> None:
        self.scenario, self.secondary = scenario, secondary
        self.landscape = Landscape(scenario.site or scenario)
        self.zone = int((scenario.lon + 180) // 6) % 60 + 1
        self.crs = f"EPSG:{(32700 if scenario.lat < 0 else 32600) + self.zone}"
        self.altitude = scenario.altitude
        self.side = 1.0 if scenario.look == "left" else -1.0
        self._squint = float(np.radians(scenario.squint))
        self.lead = float(np.tan(self._squint))  # metres ahead per metre from the track
        self._axes = frames.sar_to_local(np.eye(3), scenario.heading)

        centre = np.array([scenario.lon, scenario.lat, scenario.height], np.float64)
        aside = self.altitude * scenario.against_45_degrees(math.tan)
        nadir = frames.local_to_centred(-self.side * aside * self._axes[:, 1], centre)
        self.fixpoint = np.append(frames.centred_to_geodetic(nadir)[:2], scenario.height)
        self._start = self._closest(self.to_frame(*centre))[0] - (scenario.rows - 1) / 2 * scenario.azimuth_spacing
        if secondary:
            lon, lat, height = self.to_geodetic(np.add(scenario.baseline, (0, 0, self.altitude)))
            self.fixpoint, self.altitude = np.array([lon, lat, scenario.height]), float(height - scenario.height)
        self._centre = self.to_frame(*centre)
        self.near_range = self._closest(self._centre)[1] - (scenario.cols - 1) / 2 * scenario.range_spacing

        # The landscape is laid out in the frame of one pass, and stays on the ground for all others.
        self._site = Geometry(scenario.site or scenario) if scenario.site or secondary else self
        moved = self._site.to_frame(*self.to_geodetic(1000 * np.eye(3, 4)))
        self._shift, self._turn = moved[:, 3], (moved[:, :3] - moved[:, 3:]) / 1000

        eccentricity_squared = frames.FLATTENING * (2 - frames.FLATTENING)
        squeeze = 1 - eccentricity_squared * np.sin(np.radians(self.fixpoint[1])) ** 2
        normal = frames.MAJOR_AXIS / np.sqrt(squeeze)
        self._radii = normal + scenario.height, normal * (1 - eccentricity_squared) / squeeze + scenario.height

    def to_slant(self, lon: Coordinates, lat: Coordinates, height: Coordinates) -> tuple[np.ndarray, np.ndarray]:
        """Return the azimuth and the range index of places, also beyond the image."""
        return self.indices(self.to_frame(lon, lat, height))

    def to_ground(self, az: Indices, rg: Indices, above: Numbers = 0.0) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Longitude, latitude and height of a sample, `above` the terrain. In layover, the highest such point."""
        lon, lat, height = self.to_geodetic(self.locate(az, rg, above))
        return lon, lat, height

    def terrain(self, lon: Coordinates, lat: Coordinates) -> np.ndarray:
        """Return the ellipsoidal height of the bare ground."""
        return self.scenario.height + self.landscape.relief(*self._place_of(lon, lat))

    def surface(self, lon: Coordinates, lat: Coordinates) -> np.ndarray:
        """Return the ellipsoidal height of the terrain with its trees."""
        return self.scenario.height + self.landscape.surface(*self._place_of(lon, lat))

    def clearance(self, points: np.ndarray) -> np.ndarray:
        """How far points of the SAR frame are above the `surface`."""
        along, across, height = self.place(points)
        return height - self.landscape.surface(along, across)

    def reference_height(self, lon: Coordinates, lat: Coordinates) -> np.ndarray:
        """What the lookup tables are computed on: the surface for the relief `forest`, else the terrain."""
        return self.surface(lon, lat) if self.scenario.relief == "forest" else self.terrain(lon, lat)

    def incidence(self, lon: Coordinates, lat: Coordinates) -> np.ndarray:
        """The angle between the terrain's normal and the line of sight, in radians."""
        return self.incidence_at(self.to_frame(lon, lat, self.reference_height(lon, lat)))

    def local_height(self, lon: Coordinates, lat: Coordinates, height: Coordinates) -> np.ndarray:
        """Height above the tangent plane through the fixpoint, as in `slantdem`."""
        return self.to_frame(lon, lat, height)[2]

    def track(self, real: bool = True, secondary: bool = False) -> np.ndarray:
        """Rows of GPS time, longitude, latitude and height."""
        track = self.track_in_frame(real, secondary)
        return np.vstack([track[:1], self.to_geodetic(track[1:])])

    def track_in_frame(self, real: bool = True, secondary: bool = False) -> np.ndarray:
        """Return the real or the reference track as rows of GPS time and of the SAR frame's three axes."""
        flown, secondary = self._flown(), secondary or self.secondary
        points = np.stack(np.broadcast_arrays(self._start + flown, 0.0, self.altitude))
        if real:
            points[1] += 1.4 * np.sin(flown / 95 + 0.7 + secondary) + 0.3 * np.sin(flown / 23)
            points[2] += 0.9 * np.cos(flown / 140 + secondary) + 0.2 * np.sin(flown / 31)
        if secondary and not self.secondary:
            points += np.reshape(self.scenario.baseline, (3, 1))
        return np.vstack([START_TIME + 900 * secondary + flown / SPEED, points])

    def attitude(self, secondary: bool = False) -> np.ndarray:
        """Rows of GPS time, and of pitch, roll and heading in radians."""
        flown, secondary = self._flown(), secondary or self.secondary
        pitch, roll = 2.0 + 0.3 * np.sin(flown / 120), 0.8 * np.sin(flown / 70 + 0.4 + secondary)
        heading = self.scenario.heading + 0.5 * np.sin(flown / 160)
        return np.vstack([self.track_in_frame(False, secondary)[0], np.radians([pitch, roll, heading])])

    def baseline_error(self) -> np.ndarray:
        """Return the baseline error in metres in the SAR frame, by iteration, track sample and axis."""
        flown = self._flown()[:, None]
        size = np.array([0.002, 0.02, 0.012])
        return np.stack([size * np.sin(flown * turn / 150 + (0.3, 1.1, 2.0)) / turn**2 for turn in (1, 2)])

    def _flown(self) -> np.ndarray:
        return np.arange(self.scenario.rows * TRACK_PRESUMMING) * (self.scenario.azimuth_spacing / TRACK_PRESUMMING)

    def to_frame(self, lon: Coordinates, lat: Coordinates, height: Coordinates) -> np.ndarray:
        """Return places as points of the SAR frame: ahead, left and up."""
        centred = frames.geodetic_to_centred(*(np.asarray(values, np.float64) for values in (lon, lat, height)))
        return np.einsum("ji,j...->i...", self._axes, frames.centred_to_local(centred, self.fixpoint))

    def to_geodetic(self, points: np.ndarray) -> np.ndarray:
        """Return longitude, latitude and height for points of the SAR frame."""
        local = frames.sar_to_local(points, self.scenario.heading)
        return frames.centred_to_geodetic(frames.local_to_centred(local, self.fixpoint))

    def indices(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the azimuth and the range index for points of the SAR frame."""
        position, distance = self._closest(points)
        return (
            (position - self._start) / self.scenario.azimuth_spacing,
            (distance - self.near_range) / self.scenario.range_spacing,
        )

    def _closest(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Where on the track a point is imaged, and from how far."""
        from_track = np.sqrt(points[1] ** 2 + (self.altitude - points[2]) ** 2)
        return points[0] - from_track * self.lead, from_track / np.cos(self._squint)

    def radius(self, rg: Indices) -> np.ndarray:
        """How far from the track the points of a range index are."""
        return (self.near_range + rg * self.scenario.range_spacing) * np.cos(self._squint)

    def off_nadir(self, points: np.ndarray) -> np.ndarray:
        """The angle around the track, from straight down."""
        return np.arctan2(np.abs(points[1]), self.altitude - points[2])

    def on_ray(self, az: np.ndarray, angle: np.ndarray, radius: np.ndarray) -> np.ndarray:
        """The points of an azimuth line that have this angle off the nadir, and this distance from the track."""
        x = self._start + az * self.scenario.azimuth_spacing + radius * self.lead
        return np.stack(
            np.broadcast_arrays(x, self.side * radius * np.sin(angle), self.altitude - radius * np.cos(angle))
        )

    def line_of_sight(self, points: np.ndarray) -> np.ndarray:
        """Return the vectors from points of the SAR frame to the antenna."""
        return np.stack([self._closest(points)[0] - points[0], -points[1], self.altitude - points[2]])

    def _place_of(self, lon: Coordinates, lat: Coordinates) -> tuple[np.ndarray, np.ndarray]:
        return self.place(self.to_frame(lon, lat, self.scenario.height))[:2]

    def place(self, points: np.ndarray | Sequence[Numbers]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The landscape's coordinates: along, across, and height above the scenario's.

        The ellipsoid's curvature at the fixpoint gives them to a tenth of a millimetre, without trigonometry.
        """
        if self._site is not self:
            return self._site.place(self._in_site_frame(points))
        x, y, z = points
        east, north = (axis[0] * x + axis[1] * y for axis in self._axes[:2])
        height = z + (east**2 / self._radii[0] + north**2 / self._radii[1]) / 2
        shrink = 1 - height / self._radii[0]
        return x * shrink - self._centre[0], self.side * (y * shrink - self._centre[1]), height

    def _in_site_frame(self, points: np.ndarray | Sequence[Numbers]) -> list[np.ndarray]:
        return [
            shift + x * points[0] + y * points[1] + z * points[2] for shift, (x, y, z) in zip(self._shift, self._turn)
        ]

    def position(self, along: Coordinates, across: Coordinates) -> tuple[np.ndarray, np.ndarray]:
        """Longitude and latitude of a place in the landscape."""
        if self._site is not self:
            return self._site.position(along, across)
        x, y = along + self._centre[0], self.side * across + self._centre[1]
        lon, lat, _ = self.to_geodetic(np.stack(np.broadcast_arrays(x, y, -self.place((x, y, 0.0))[2])))
        return lon, lat

    def dem_error(self, points: np.ndarray) -> np.ndarray | float:
        """How far the DEM behind the delivered incidence and `slantdem` is above the terrain."""
        if not self.scenario.dem_posting:
            return 0.0
        along, across, _ = self.place(points)
        return self._posted(along, across) - self.landscape.relief(along, across)

    def _posted(self, along: Coordinates, across: Coordinates) -> np.ndarray:
        step, relief = self.scenario.dem_posting, self.landscape.relief
        (x, right), (y, up) = np.divmod(np.divide(along, step), 1), np.divmod(np.divide(across, step), 1)
        ends = [relief(at * step, y * step) * (1 - up) + relief(at * step, (y + 1) * step) * up for at in (x, x + 1)]
        return ends[0] * (1 - right) + ends[1] * right

    def incidence_at(self, points: np.ndarray, delivered: bool = False) -> np.ndarray:
        """Return the local incidence at points of the SAR frame, or with `delivered` that of the product's DEM."""
        along, across, _ = self.place(points)
        relief, step = self._posted if delivered and self.scenario.dem_posting else self.landscape.relief, 1e-3
        here = relief(along, across)
        slopes = relief(along + step, across) - here, (relief(along, across + step) - here) * self._site.side
        # The Earth's curvature tilts the level ground away from the fixpoint.
        normal_x, normal_y = (
            points[axis] / self._radii[0] - (self._turn[0, axis] * slopes[0] + self._turn[1, axis] * slopes[1]) / step
            for axis in (0, 1)
        )
        sight = self.line_of_sight(points)
        lengths = np.sqrt((normal_x**2 + normal_y**2 + 1) * (sight**2).sum(axis=0))
        return np.arccos(np.clip((sight[0] * normal_x + sight[1] * normal_y + sight[2]) / lengths, -1, 1))

    def locate(self, az: Indices, rg: Indices, above: Numbers = 0.0) -> np.ndarray:
        """The point where a sample's circle around the track meets the raised terrain."""
        az, rg, above = np.broadcast_arrays(*(np.asarray(values, np.float64) for values in (az, rg, above)))
        radius = self.radius(rg)
        x = self._start + az * self.scenario.azimuth_spacing + radius * self.lead

        def on_circle(z: np.ndarray) -> tuple[np.ndarray, ...]:
            return x, self.side * np.sqrt(np.maximum(radius**2 - (self.altitude - z) ** 2, 0)), z

        def clearance(z: np.ndarray) -> np.ndarray:
            along, across, height = self.place(on_circle(z))
            return height - above - self.landscape.relief(along, across)

        level = above - self.place(on_circle(above))[2] + above
        low, high = level + self.landscape.lowest - 2, level + self.landscape.highest + 2
        if self.landscape.ridge_height:
            low, high = _topmost_bracket(clearance, low, high)
        return np.stack(on_circle(_root(clearance, low, high)))


def _topmost_bracket(
    function: Callable[[np.ndarray], np.ndarray], low: np.ndarray, high: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    steps = 32
    step, below = (high - low) / steps, low
    for index in range(1, steps):
        level = low + index * step
        below = np.where(function(level) < 0, level, below)
    return below, below + step


def _root(function: Callable[[np.ndarray], np.ndarray], kept: np.ndarray, latest: np.ndarray) -> np.ndarray:
    """A zero between two bounds, by the Anderson-Björck form of false position."""
    at_kept, at_latest = function(kept), function(latest)
    for _ in range(60):
        pending = np.abs(at_latest) > 1e-7
        if not pending.any():
            break
        with np.errstate(divide="ignore", invalid="ignore"):
            guess = np.where(pending, latest - at_latest * (latest - kept) / (at_latest - at_kept), latest)
            at_guess = function(guess)
            damping = 1 - at_guess / at_latest
        crossed = at_guess * at_latest < 0
        kept = np.where(crossed, latest, kept)
        at_kept = np.where(crossed, at_latest, at_kept * np.where(damping > 0, damping, 0.5))
        latest, at_latest = guess, at_guess
    return latest
