"""Where the cells of a new grid lie in a source raster."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..base.arrays import Indices
from ..raster.grid import Pair
from ..raster.reprojection import Locate

Hidden = Callable[[Indices, Indices, Pair], np.ndarray]  # of the new grid's rows and columns, and their source indices


@dataclass(frozen=True)
class CellMap:
    """The mapping from the indices of a new grid to those of a source, which every resampling method works from."""

    locate: Locate
    jacobian: np.ndarray  # the usual 2 × 2 of the source's row and column by the new row and column
    hidden: Hidden | None = None  # tells the places to leave out, such as shadow

    @property
    def area(self) -> float:
        """How many source cells a new one covers."""
        return abs(float(np.linalg.det(self.jacobian)))

    @property
    def sides(self) -> np.ndarray:
        """The height and the width of a new cell, in source cells."""
        return np.hypot(*self.jacobian)

    def locate_visible(self, rows: Indices, cols: Indices) -> Pair:
        """Return the source's indices, with a row of NaN where a place is hidden."""
        found = self.locate(rows, cols)
        return (np.where(self.hidden(rows, cols, found), np.nan, found[0]), found[1]) if self.hidden else found
