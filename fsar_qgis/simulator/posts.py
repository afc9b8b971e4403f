"""A DEM as a surface for rays: bilinear between its posts, and quick to ask from the SAR frame."""

from __future__ import annotations

import numpy as np

from ..base.crs import LONLAT, Transform
from .geometry import Geometry
from .grids import Grid

_NORMAL_STEP = 0.002  # metres


class Posts:
    """The bilinear surface between the heights of a DEM, for points of the SAR frame."""

    def __init__(self, geometry: Geometry, grid: Grid, heights: np.ndarray) -> None:
        self._geometry = geometry
        self._heights = np.pad(heights.astype(np.float64) - geometry.scenario.height, 2, constant_values=np.nan)
        # Over some kilometres, a map is a quadratic in the landscape's coordinates to within a millimetre.
        row, col = (index.ravel() for index in np.meshgrid(np.linspace(0, grid.rows, 7), np.linspace(0, grid.cols, 7)))
        lon, lat = Transform(grid.crs, LONLAT)(*grid.centres(row, col))
        x, y, _ = geometry.place(geometry.to_frame(lon, lat, geometry.scenario.height))
        terms = np.column_stack([np.ones_like(x), x, x * x, x * y, y, y * y])
        self._quadratics = np.linalg.lstsq(terms, np.column_stack([row, col]), rcond=None)[0].T.tolist()

    def indices(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The DEM's row and column under points, and their height above the scenario's."""
        x, y, height = self._geometry.place(points)
        row, col = (a + x * (b + c * x + d * y) + y * (e + f * y) for a, b, c, d, e, f in self._quadratics)
        return row, col, height

    def clearance(self, points: np.ndarray) -> np.ndarray:
        """How far points are above the surface. NaN beyond the outermost posts."""
        row, col, height = self.indices(points)
        (rows, cols), posts = self._heights.shape, self._heights.ravel()
        row, col = np.clip(row + 2, 0, rows - 2), np.clip(col + 2, 0, cols - 2)
        top, left = row.astype(np.intp), col.astype(np.intp)
        first, right = top * cols + left, col - left
        a, b, c, d = (posts.take(first + offset, mode="clip") for offset in (0, 1, cols, cols + 1))
        upper, lower = a + (b - a) * right, c + (d - c) * right
        return height - upper - (lower - upper) * (row - top)

    def normal(self, points: np.ndarray) -> np.ndarray:
        """The surface's unit normal under points. Straight up at its rim."""
        here = self.clearance(points)
        x, y = (np.nan_to_num(self.clearance(points + step[:, None]) - here) for step in _NORMAL_STEP * np.eye(3)[:2])
        normal = np.stack([x, y, np.full_like(x, _NORMAL_STEP)])
        return normal / np.linalg.norm(normal, axis=0)
