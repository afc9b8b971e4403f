"""What the radar sees of any surface: the oracle of shadow, layover, lit area, local incidence and backscatter.

`heights(lon, lat)` gives ellipsoidal heights for arrays of any shape. It is asked from the nadir to beyond the far
range, and may answer NaN where there is no surface. Whatever is narrower than `_DETAIL` may be overlooked.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable, NamedTuple

import numpy as np

from ..base.arrays import Coordinates
from .geometry import Geometry
from .grids import Grid, is_valid, strips
from .posts import Posts
from .rays import Caster, Clearance
from .scenario import Scenario

Heights = Callable[[np.ndarray, np.ndarray], np.ndarray]

_DETAIL = 0.7  # metres
_SPLITS = 5  # which leave less than a millimetre between the rays at an edge
_LINES = 128
_NORMAL_STEP = 0.05  # metres
_DENSE_DETAIL, _DENSE_APART = 0.5, 0.125  # metres
_DENSE_SPLITS = 3
_ALOFT = 0.01  # metres above the surface, from which a piece only bridges a short shadow between two rays
_DENSE_LINES = 32


class CellValues(NamedTuple):
    """Powers, which are NaN where nothing is lit, and the lit area across the beam in square metres."""

    gamma0: np.ndarray
    sigma0: np.ndarray
    area: np.ndarray


@dataclass(frozen=True)
class LitSurface:
    """Small lit pieces, each in one `sample` of the flattened SLC, and at `x`, `y` in the DEM's coordinate system.

    `area` is across the beam and `surface` along the slope, both over a sample's area in slant range.
    """

    scenario: Scenario
    sample: np.ndarray
    area: np.ndarray
    surface: np.ndarray
    x: np.ndarray
    y: np.ndarray

    def beta0(self, gamma0: np.ndarray | float) -> np.ndarray:
        """Return beta-0 on the SLC's grid, given the gamma-0 of each piece. For a gamma-0 of 1, it is the lit area."""
        rows, cols = self.scenario.rows, self.scenario.cols
        return np.bincount(self.sample, self.area * gamma0, rows * cols).reshape(rows, cols)

    def on_map(self, beta0: np.ndarray, grid: Grid) -> CellValues:
        """What a perfect area projection makes of an image, on a grid in the DEM's coordinate system.

        Each valid sample's power is shared among its pieces by area, and goes to the cells in which they stand. So
        what layover has mixed stays mixed.
        """
        scenario = self.scenario
        row, col = (np.floor(index + 0.5).astype(np.intp) for index in grid.indices(self.x, self.y))
        kept = (row >= 0) & (row < grid.rows) & (col >= 0) & (col < grid.cols) & (self.area > 0)
        kept &= is_valid(scenario, *np.divmod(self.sample, scenario.cols))
        sample, cell = self.sample[kept], (row * grid.cols + col)[kept]
        gamma0 = beta0.ravel()[sample] / np.bincount(self.sample, self.area)[sample]
        power, area, surface = (
            np.bincount(cell, weights, grid.rows * grid.cols).reshape(grid.rows, grid.cols)
            for weights in (gamma0 * self.area[kept], self.area[kept], self.surface[kept])
        )
        sample_area = scenario.azimuth_spacing * scenario.range_spacing * np.cos(np.radians(scenario.squint))
        power[surface == 0] = np.nan
        return CellValues(power / area, power / surface, area * sample_area)


def cast_lit_surface(
    geometry: Geometry, grid: Grid, heights: np.ndarray, rows: range | None = None, cols: range | None = None
) -> LitSurface:
    """Cast rays every 0.125 m, and closer at edges, on the bilinear surface of a DEM of ellipsoidal heights.

    Each row is that of its middle line. `rows` and `cols` keep to a window of the SLC.
    """
    scenario, posts = geometry.scenario, Posts(geometry, grid, heights)
    az, rg = np.array(rows or range(scenario.rows)), np.array(cols or range(scenario.cols))
    parts = []
    for lines in np.array_split(az, -(-len(az) // _DENSE_LINES)):
        caster = Caster(geometry, posts.clearance, lines, rg, _DENSE_DETAIL)
        pieces = caster.pieces(lines, _DENSE_SPLITS, _DENSE_APART)
        line, col = np.divmod(pieces.sample, scenario.cols)
        points = geometry.on_ray(lines[line], pieces.angle, pieces.radius)
        # A piece is as long as its chord, and the wider the more the surface tilts towards the next line.
        normal = posts.normal(points)
        tilt = (normal * _towards_next_line(geometry, pieces.angle)).sum(axis=0)
        surface = np.hypot(pieces.area, pieces.depth) / np.sqrt(np.maximum(1 - tilt**2, 1e-6))
        surface[posts.clearance(points) * normal[2] > _ALOFT] = 0
        part = lines[line] * scenario.cols + col, pieces.area, surface, *grid.centres(*posts.indices(points)[:2])
        parts.append([values[(col >= rg[0]) & (col <= rg[-1])] for values in part])
    return LitSurface(scenario, *(np.concatenate(values) for values in zip(*parts)))


def _towards_next_line(geometry: Geometry, angle: np.ndarray) -> np.ndarray:
    """The unit normal of the squint's cone."""
    lead = geometry.lead
    normal = np.stack([np.ones_like(angle), -lead * geometry.side * np.sin(angle), lead * np.cos(angle)])
    return normal / np.hypot(1, lead)


def cast_mask(geometry: Geometry, heights: Heights, lon: Coordinates, lat: Coordinates) -> np.ndarray:
    """Tell points of the surface, also beyond the image: 0 visible, 1 shadow, 2 layover, 3 both, and 255 without one.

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
