"""The valid part of the image, the map grids around it, and working through either by strips."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..base.arrays import Indices
from ..base.crs import LONLAT, Transform
from .geometry import Geometry
from .scenario import Scenario

_STRIP_SAMPLES = 2**17
_METRES_PER_DEGREE = 111_200.0


@dataclass(frozen=True)
class Grid:
    """A map grid with north up, from the outer corner of its first cell."""

    crs: str
    west: float
    north: float
    step_east: float
    step_north: float
    rows: int
    cols: int

    @property
    def east(self) -> float:
        return self.west + self.cols * self.step_east

    @property
    def south(self) -> float:
        return self.north - self.rows * self.step_north

    def centres(self, row: np.ndarray, col: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return x and y of the centres of cells."""
        x, y = np.broadcast_arrays(self.west + (col + 0.5) * self.step_east, self.north - (row + 0.5) * self.step_north)
        return x, y

    def indices(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the fractional rows and columns of coordinates."""
        return (self.north - y) / self.step_north - 0.5, (x - self.west) / self.step_east - 0.5


def valid_corners(scenario: Scenario) -> np.ndarray:
    """Return the valid image's corners as (range, azimuth). The synthetic aperture's margin grows with range."""
    near, far = (0, 0) if scenario.corners_on_edge else (max(1, scenario.rows // 60), max(2, scenario.rows // 30))
    last_row, last_col = scenario.rows - 1, scenario.cols - 1
    return np.array([(0, near), (last_col, far), (last_col, last_row - far), (0, last_row - near)], np.float64)


def is_valid(scenario: Scenario, az: Indices, rg: Indices) -> np.ndarray:
    """Tell which samples lie between the `valid_corners`."""
    (_, near), (last_col, far) = valid_corners(scenario)[:2]
    margin = near + (far - near) * rg / last_col
    return (az >= margin) & (az <= scenario.rows - 1 - margin) & (rg >= 0) & (rg <= last_col)


def _outline(geometry: Geometry) -> tuple[np.ndarray, np.ndarray]:
    """The edge of the image on the ground, and on the treetops."""
    az, rg = np.linspace(0, geometry.scenario.rows - 1, 64), np.linspace(0, geometry.scenario.cols - 1, 64)
    edge_az = np.concatenate([az, az, 0 * rg, 0 * rg + az[-1]])
    edge_rg = np.concatenate([0 * az, 0 * az + rg[-1], rg, rg])
    above = np.array([[0.0], [20.0 * (geometry.scenario.relief == "forest")]])
    return geometry.to_ground(edge_az, edge_rg, above)[:2]


def _around(crs: str, x: np.ndarray, y: np.ndarray, step_east: float, step_north: float, margin: float) -> Grid:
    # Real origins are seldom round numbers.
    west = (np.floor(x.min() / step_east - margin) - 0.32) * step_east
    north = (np.ceil(y.max() / step_north + margin) + 0.71) * step_north
    rows, cols = (north - y.min()) / step_north + margin, (x.max() - west) / step_east + margin
    return Grid(crs, round(float(west), 9), round(float(north), 9), step_east, step_north, int(rows) + 1, int(cols) + 1)


def utm_grid(geometry: Geometry, cell: float, margin: float = 3) -> Grid:
    """Return a UTM grid of square cells over the whole image, and `margin` more of them on each side."""
    return _around(geometry.crs, *Transform(LONLAT, geometry.crs)(*_outline(geometry)), cell, cell, margin)


def lonlat_grid(geometry: Geometry, cell: float) -> Grid:
    """Return a grid in degrees over the whole image, with cells of about `cell` metres."""
    step = cell / _METRES_PER_DEGREE
    step_east = float(step / np.cos(np.radians(geometry.scenario.lat)))
    return _around(LONLAT, *_outline(geometry), round(step_east, 10), round(step, 10), 3)


def strips(rows: int, cols: int, multiple: int = 1) -> Iterator[np.ndarray]:
    """The row numbers of each strip."""
    height = -(-max(_STRIP_SAMPLES // cols, 64) // multiple) * multiple
    for start in range(0, rows, height):
        yield np.arange(start, min(start + height, rows))


def on_mesh(function: Callable[..., np.ndarray], rows: np.ndarray, cols: int, step: int) -> np.ndarray:
    """Smooth fields `function(row, col)` over a strip, evaluated at every `step`-th sample and interpolated."""
    if step <= 1:
        return function(rows[:, None], np.arange(cols))
    row, row_part = np.divmod(rows - rows[0], step)
    col, col_part = np.divmod(np.arange(cols), step)
    mesh = function(rows[0] + step * np.arange(row[-1] + 2)[:, None], step * np.arange(col[-1] + 2))
    wide = mesh.take(col, axis=2) + np.diff(mesh, axis=2).take(col, axis=2) * (col_part / step)
    return wide.take(row, axis=1) + np.diff(wide, axis=1).take(row, axis=1) * (row_part / step)[:, None]
