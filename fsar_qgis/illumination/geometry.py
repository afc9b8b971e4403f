"""The radar's geometry as a smooth model of the lookup tables, which also holds beyond them and at any height.

From a straight track, the square of the range is a quadratic in a point's coordinates. So is its azimuth, once the part
that the squint adds for each metre of range is taken off.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np

from ..base.arrays import Coordinates, Indices
from ..raster.grid import Pair

_KILOMETRE = 1000.0  # the unit of the quadratic's terms, which keeps its fit well conditioned


@dataclass(frozen=True)
class GroundFrame:
    """Metres from the middle of the swath: `along` the track, and `across` it, outwards."""

    centre: tuple[float, float]  # the row and the column of the lookup tables at the origin
    axes: np.ndarray  # the 2 × 2 of along and across by row and column
    height: float  # the usual height of the scene, above the ellipsoid

    def to_metres(self, rows: Indices, cols: Indices) -> Pair:
        """Return along and across for rows and columns of the lookup tables."""
        along, across = (a * (rows - self.centre[0]) + b * (cols - self.centre[1]) for a, b in self.axes.tolist())
        return along, across

    def to_cells(self, along: Coordinates, across: Coordinates) -> Pair:
        """Return the rows and the columns of the lookup tables."""
        rows, cols = (start + a * along + b * across for start, (a, b) in zip(self.centre, np.linalg.inv(self.axes)))
        return rows, cols

    def quadratic_terms(self, along: Coordinates, across: Coordinates, height: Coordinates) -> np.ndarray:
        """Return the ten terms of a quadratic: 1, the three coordinates in kilometres, and their products in pairs."""
        coordinates = along, across, np.asarray(height) - self.height
        scaled = np.broadcast_arrays(1.0, *(np.asarray(value, float) / _KILOMETRE for value in coordinates))
        return np.array([first * second for first, second in combinations_with_replacement(scaled, 2)])


def evaluate(coefficients: np.ndarray, terms: np.ndarray) -> np.ndarray:
    """Return the value of a quadratic. BLAS is avoided, as its threads would go on spinning on our cores."""
    return np.einsum("t,t...->...", coefficients, terms)


def gradient_at_origin(coefficients: np.ndarray) -> np.ndarray:
    """Return a quadratic's change per metre along, across and upwards, in the middle of the swath."""
    return coefficients[1:4] / _KILOMETRE


@dataclass(frozen=True)
class RadarGeometry:
    """Where the radar images any point. Lengths are in metres, and heights above the ellipsoid."""

    frame: GroundFrame
    az_spacing: float
    rg_spacing: float
    squint: float  # in radians, ahead
    near_range: float  # of the SLC's first column
    squared_range_coefficients: np.ndarray
    azimuth_coefficients: np.ndarray

    def squared_range(self, along: Coordinates, across: Coordinates, height: Coordinates) -> np.ndarray:
        """Return the square of the distance from the antenna."""
        return evaluate(self.squared_range_coefficients, self.frame.quadratic_terms(along, across, height))

    @property
    def height_curvature(self) -> float:
        """The coefficient of the squared height in `squared_range`, which is about 1."""
        return float(self.squared_range_coefficients[-1]) / _KILOMETRE**2

    def range_index(self, squared_range: np.ndarray) -> np.ndarray:
        """Return the SLC's column."""
        return (np.sqrt(squared_range) - self.near_range) / self.rg_spacing

    def azimuth_index(self, along: Coordinates, across: Coordinates, height: Coordinates) -> np.ndarray:
        """Return the SLC's row."""
        terms = self.frame.quadratic_terms(along, across, height)
        lead = np.sin(self.squint) * np.sqrt(evaluate(self.squared_range_coefficients, terms))
        return evaluate(self.azimuth_coefficients, terms) - lead / self.az_spacing

    def along_of_row(self, az: Indices, across: Coordinates, height: Coordinates) -> np.ndarray:
        """Return how far along the track the points lie that a row of the SLC images."""
        along = np.zeros(np.broadcast(az, across, height).shape)
        for _ in range(3):
            along += (az - self.azimuth_index(along, across, height)) * self.az_spacing
        return along

    def antenna(self, az: float) -> tuple[float, float]:
        """Return across and height of the antenna for a row of the SLC, as the middle of the swath sees it."""
        height = self.frame.height
        squared, higher = self.squared_range(self.along_of_row(az, 0.0, height), 0.0, height + np.array([0, 1]))
        scale = np.cos(self.squint) ** 2
        down = (squared - higher + self.height_curvature) / 2 * scale
        return -float(np.sqrt(max(squared * scale - down**2, 1))), height + float(down)

    def level_ground(self, az: float, rg: Indices) -> Pair:
        """Return how far out from the track and down from the antenna samples lie, at the scene's usual height."""
        down = np.asarray(self.antenna(az)[1] - self.frame.height)
        distance = (self.near_range + np.asarray(rg) * self.rg_spacing) * np.cos(self.squint)
        return np.sqrt(np.maximum(distance**2 - down**2, 1)), down
