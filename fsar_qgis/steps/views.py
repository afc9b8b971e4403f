"""How each pass of a series sees the map, and the warning that a difference in that can pass for change."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..base.control import Control
from ..base.i18n import tr
from ..mapping.lookup import SceneMapping
from ..raster.grid import Grid
from ..raster.reprojection import jacobian, metres_per_cell, reprojection
from .looks import parameters_of

_MOST_TURN, MOST_TILT = 10.0, 5.0  # degrees of look direction and of incidence, between passes that compare well
_MESH = 7


class View(NamedTuple):
    """How a pass sees a grid. Angles are in degrees, and NaN where unknown."""

    direction: float  # in which the radar looks, clockwise from north
    incidence: np.ndarray  # on level ground, at a mesh of the grid's cells
    density: float  # the usual number of samples on a square metre

    @classmethod
    def of(cls, mapping: SceneMapping, grid: Grid) -> View:
        """Find it from a scene's parameters and its lookup tables."""
        parameters = parameters_of(mapping.scene)
        heading, side, altitude, terrain = np.array(
            [*map(parameters.number, ("heading", "antdir", "h0", "terrain"))], float
        )
        cells = reprojection(grid, mapping.grid)(*np.broadcast_arrays(*grid.mesh(_MESH)))
        columns, ranges = mapping.to_slant(*cells)[1], parameters.numbers("r")
        distances = np.interp(columns, np.arange(ranges.size), ranges) if ranges.size > 1 else columns * np.nan
        with np.errstate(invalid="ignore", divide="ignore"):
            incidence = np.degrees(np.arccos((altitude - terrain) / distances))
        usual = jacobian(mapping.to_slant, *cells)
        cell = metres_per_cell(mapping.grid, mapping.grid.rows / 2, mapping.grid.cols / 2)
        density = np.linalg.det(usual if np.isfinite(usual).all() else mapping.jacobian) / np.linalg.det(cell)
        return cls(heading + 90 * side, incidence, round(abs(float(density)), 5))


def warn_of_different_views(views: Mapping[str, View], control: Control) -> None:
    """Name the two passes that differ most in look direction, and in incidence, if that is enough to matter."""
    pairs = list(combinations(views, 2))
    turns = {(a, b): abs((views[a].direction - views[b].direction + 180) % 360 - 180) for a, b in pairs}
    tilts = {(a, b): _usual_difference(views[a].incidence, views[b].incidence) for a, b in pairs}
    of_heading = tr(
        "The passes differ in heading or look side: {first} and {second} look at the ground from directions "
        "{degrees:.0f}° apart. Slopes, forest edges and crop rows then differ by decibels without any change. To "
        "compare like with like, choose `passes`."
    )
    of_incidence = tr(
        "The passes differ in incidence: by {degrees:.0f}° between {first} and {second}. Backscatter then differs "
        "without any change, most of all on bare soil and water. To compare like with like, choose `passes`."
    )
    for differences, limit, message in ((turns, _MOST_TURN, of_heading), (tilts, MOST_TILT, of_incidence)):
        if large := [pair for pair in pairs if differences[pair] > limit]:
            first, second = max(large, key=differences.__getitem__)
            control.warning(message.format(first=first, second=second, degrees=differences[first, second]))


def _usual_difference(first: np.ndarray, second: np.ndarray) -> float:
    differences = np.abs(first - second)
    known = differences[np.isfinite(differences)]
    return float(np.median(known)) if known.size else 0.0
