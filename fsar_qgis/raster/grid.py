"""Windows and grids. An index is (row, column), and a whole number is a cell's centre."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Coordinates, Indices
from ..base.crs import is_on_earth

BLOCK = 512

Pair = tuple[np.ndarray, np.ndarray]
Looks = tuple[int, int]  # along rows (azimuth), then along columns (range)


class Window(NamedTuple):
    """A rectangle of a grid's cells. `bottom` and `right` are the first row and column beyond it."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def shape(self) -> tuple[int, int]:
        return max(self.bottom - self.top, 0), max(self.right - self.left, 0)

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    def slices(self, within: Window | None = None) -> tuple[slice, slice]:
        """Where this window lies in an array that holds `within`, or the whole grid."""
        top, left = (within.top, within.left) if within else (0, 0)
        return slice(self.top - top, self.bottom - top), slice(self.left - left, self.right - left)

    def lattice(self) -> Pair:
        """A column of row indices and a row of column indices, which broadcast to every cell."""
        return np.arange(self.top, self.bottom, 1.0)[:, None], np.arange(self.left, self.right, 1.0)[None, :]

    def divided_lattice(self, divisions: Looks) -> Pair:
        """For a window of a grid whose cells were divided, return its `lattice` as indices of the undivided grid."""
        rows, cols = ((index + 0.5) / count - 0.5 for index, count in zip(self.lattice(), divisions))
        return rows, cols

    def overlap(self, other: Window) -> Window:
        """Return the cells that both windows hold. Its `size` is 0 if there are none."""
        return Window(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def widened(self, margin: int) -> Window:
        """Return the window with `margin` more cells on each side."""
        return Window(self.top - margin, self.left - margin, self.bottom + margin, self.right + margin)

    def refined(self, parts: Looks) -> Window:
        """Return the same area in a grid whose cells are each divided into so many rows and columns."""
        down, across = parts
        return Window(self.top * down, self.left * across, self.bottom * down, self.right * across)

    def around(self, marked: np.ndarray, scale: int = 1) -> Window:
        """Return the least window that holds the true elements of an array over this one.

        Each element covers `scale` × `scale` cells.
        """
        rows, cols = (list(map(int, np.flatnonzero(marked.any(axis=axis)))) or [0, -1] for axis in (1, 0))
        top, left = self.top + rows[0] * scale, self.left + cols[0] * scale
        return self.overlap(Window(top, left, self.top + (rows[-1] + 1) * scale, self.left + (cols[-1] + 1) * scale))

    def blocks(self, height: int = BLOCK, width: int = BLOCK) -> Iterator[Window]:
        """The parts into which the grid's blocks cut this window."""
        for top in range(self.top - self.top % height, self.bottom, height):
            for left in range(self.left - self.left % width, self.right, width):
                yield self.overlap(Window(top, left, top + height, left + width))


@dataclass(frozen=True)
class Grid:
    """A raster's shape and place. Raw slant-range files have neither geotransform nor CRS."""

    rows: int
    cols: int
    transform: tuple[float, ...] | None = None
    crs: str = ""

    @classmethod
    def slant(cls, shape: tuple[int, int], looks: Looks = (1, 1)) -> Grid:
        """Return a grid in slant range that begins at the SLC's first sample, with cells of `looks` samples."""
        return cls(*shape, (0.0, float(looks[1]), 0.0, 0.0, 0.0, -float(looks[0])))

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.cols

    @property
    def window(self) -> Window:
        return Window(0, 0, self.rows, self.cols)

    @property
    def is_map(self) -> bool:
        """Whether the grid has both a geotransform and a coordinate system on the Earth."""
        return self.transform is not None and is_on_earth(self.crs)

    @property
    def affine(self) -> tuple[float, ...]:
        """The geotransform, or that of the slant-range plane, where QGIS draws a raster without one."""
        return self.transform or (0.0, 1.0, 0.0, 0.0, 0.0, -1.0)

    def to_world(self, rows: Indices | Sequence[float], cols: Indices | Sequence[float]) -> Pair:
        """Return x and y of rows and columns. Unless the grid is rotated, a lattice stays a lattice."""
        x, x_col, x_row, y, y_col, y_row = self.affine
        rows, cols = np.asarray(rows, float) + 0.5, np.asarray(cols, float) + 0.5
        if x_row == y_col == 0:
            return x + cols * x_col, y + rows * y_row
        return x + cols * x_col + rows * x_row, y + cols * y_col + rows * y_row

    def to_index(self, x: Coordinates, y: Coordinates) -> Pair:
        """Return the fractional rows and columns of coordinates."""
        left, x_col, x_row, top, y_col, y_row = self.affine
        x, y = np.asarray(x, float) - left, np.asarray(y, float) - top
        if x_row == y_col == 0:
            return y / y_row - 0.5, x / x_col - 0.5
        determinant = x_col * y_row - x_row * y_col
        return (y * x_col - x * y_col) / determinant - 0.5, (x * y_row - y * x_row) / determinant - 0.5

    def coarsened(self, looks: Looks) -> Grid:
        """Return the grid whose cells are blocks of `looks`.

        Only whole blocks of looks count: a partial one would lie off its cell's centre.
        """
        return self._scaled(self.rows // looks[0], self.cols // looks[1], *looks)

    def cropped(self, window: Window) -> Grid:
        """Return the grid of a window's cells."""
        x, y = self.to_world(window.top - 0.5, window.left - 0.5)
        _, x_col, x_row, _, y_col, y_row = self.affine
        return Grid(*window.shape, (float(x), x_col, x_row, float(y), y_col, y_row), self.crs)

    def refined(self, parts: Looks) -> Grid:
        """Return the same area, with each cell divided into so many rows and columns."""
        return self._scaled(self.rows * parts[0], self.cols * parts[1], 1 / parts[0], 1 / parts[1])

    def _scaled(self, rows: int, cols: int, down: float, across: float) -> Grid:
        x, x_col, x_row, y, y_col, y_row = self.affine
        return Grid(rows, cols, (x, x_col * across, x_row * down, y, y_col * across, y_row * down), self.crs)

    def north_up(self) -> Grid:
        """The same cells, with the rows in the order that QGIS draws without warping."""
        x, x_col, x_row, y, y_col, y_row = self.affine
        if y_row < 0 or x_row or y_col:
            return self
        return replace(self, transform=(x, x_col, 0.0, y + self.rows * y_row, 0.0, -y_row))

    def mesh(self, side: int) -> Pair:
        """A lattice of at most `side` × `side` cells, spread over the grid."""
        rows, cols = (np.unique(np.floor((np.arange(side) + 0.5) * size / side)) for size in self.shape)
        return rows[:, None], cols[None, :]


SLANT_PLANE = Grid.slant((1, 1))  # converts between the indices of an SLC and coordinates in slant range
