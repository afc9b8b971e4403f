"""Finds the heights along ground lines, in a patch of the DEM that is held in memory.

A row's ground line holds the points of the surface that it images. With a squint, where the line runs depends on the
height that it finds there: it drifts along the track. Places along the track, `ahead`, count in rows.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple, Union

import numpy as np

from ..raster.grid import Pair
from ..resample.kernels import at_points

Points = Union[slice, np.ndarray]  # of a line

TREE = 20.0  # metres above a rough height, from where the search starts
_SETTLED = 0.02  # of a cell of the DEM: the drift that is left when the search ends
_MOST_ROUNDS = 14


class Linear(NamedTuple):
    """A smooth quantity over neighbouring lines: at each point of the first, and its change for each row ahead."""

    first: np.ndarray
    per_row: np.ndarray

    def at(self, ahead: np.ndarray, points: Points) -> np.ndarray:
        """Return the quantity at some points, which lie `ahead` rows from the first line."""
        values = ahead * self.per_row[points]
        values += self.first[points]
        return values


class LinesOnGrid(NamedTuple):
    """The rows and columns of neighbouring lines in a map grid.

    They count from a cell near the lines. Single precision is then enough, and rounds alike in any crop of the grid.
    """

    origin: tuple[int, int]
    rows: Linear
    cols: Linear

    def at(self, ahead: np.ndarray, points: Points) -> Pair:
        """Return the rows and columns, from `origin`, of some points that lie `ahead` rows from the first line."""
        return self.rows.at(ahead, points), self.cols.at(ahead, points)


class Drift(NamedTuple):
    """How many rows a height moves each point of a line ahead: `height · (linear + height · quadratic)`."""

    linear: np.ndarray
    quadratic: np.ndarray

    def at(self, heights: np.ndarray, points: Points) -> np.ndarray:
        """Return the drift of some points at these heights."""
        return heights * (self.linear[points] + heights * self.quadratic[points])


@dataclass(frozen=True)
class DemPatch:
    """The part of a DEM under some lines. Its heights count from the scene's usual one."""

    metres: np.ndarray  # (1, rows, columns) of the DEM's values
    corner: tuple[int, int]  # their first row and column, in the indices of `places`
    places: LinesOnGrid
    height_of_zero: Linear  # which holds the geoid and any offset
    drift: Drift

    def heights_at(self, ahead: np.ndarray, points: Points, method: str = "bilinear") -> np.ndarray:
        """Return the surface's heights at given places."""
        rows, cols = self.places.at(ahead, points)
        rows -= self.corner[0]
        cols -= self.corner[1]
        heights = at_points(self.metres, rows.ravel(), cols.ravel(), method, np.nan).reshape(rows.shape)
        heights += self.height_of_zero.at(ahead, points)
        return heights

    def heights_along(self, lines: np.ndarray, points: slice, rough: np.ndarray) -> np.ndarray:
        """Return the heights along a column of `lines`, by looking again where each moves its line, until that settles.

        Beside a wall, both its top and its foot can fit. Rays meet the top first, so the search starts a tree's height
        above the `rough` heights.
        """
        guess = self.heights_at(lines + self.drift.at(rough + TREE, points), points, "nearest")
        np.copyto(guess, rough, where=np.isnan(guess))
        heights = self.heights_at(lines + self.drift.at(guess, points), points)
        cells_per_row = math.hypot(self.places.rows.per_row[0], self.places.cols.per_row[0])
        tolerance = _SETTLED / max(cells_per_row * float(np.abs(self.drift.linear).max()), 1e-9)
        line, point = np.divmod(np.flatnonzero(np.abs(heights - guess) > tolerance), heights.shape[1])
        guess = guess[line, point]
        misfit, damping = heights[line, point] - guess, np.ones_like(guess)
        for _ in range(_MOST_ROUNDS):
            if not line.size:
                break
            guess, on_line = guess + damping * misfit, point + points.start
            heights[line, point] = found = self.heights_at(lines[line, 0] + self.drift.at(guess, on_line), on_line)
            damping[(found - guess) * misfit < 0] /= 2  # or it would jump between the top and the foot of a wall
            misfit = found - guess
            unsettled = np.flatnonzero(np.abs(misfit) > tolerance)
            line, point, guess, misfit, damping = (each[unsettled] for each in (line, point, guess, misfit, damping))
        return heights
