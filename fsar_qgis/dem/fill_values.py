"""Turns a DEM's undeclared fill values, such as the zeros of a missing tile, into voids as it is read.

A cell is judged by the cells around it and by the product's heights, not by the block that it is read in. Of the whole
DEM, only how far it usually lies from the product's heights enters, in steps of 5 m.
"""

from __future__ import annotations

import threading

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..base.control import Control
from ..base.i18n import tr
from ..mapping.lookup import TRUSTED_METRES, SceneMapping
from ..raster.grid import Window
from ..raster.lazy import Raster
from ..raster.reprojection import cell_size, jacobian, reprojection
from ..resample.sampling import sample
from .comparison import Comparison, is_suspect, is_usual_marker
from .heights import Dem
from .mistakes import could_be_trees

_BELOW_THE_REST = 10.0  # metres: water lies at the foot of the land, and a gap far beneath it
_FRINGE = 3  # cells from the middle of a level patch within which the same value belongs to it
_RIM = 2  # cells around a gap that resampling may have blended with it
_SHORE_SPACING, _SHORE_RADIUS = 16.0, 16  # metres between the places where water is looked for, and how many each way


class FillFinder:
    """Finds the patches of one value, and the single markers, that lie too far from the product's heights."""

    def __init__(
        self, dem: Dem, comparison: Comparison, mapping: SceneMapping, ground: Raster, control: Control
    ) -> None:
        """`ground` holds the product's heights, continued beyond the swath."""
        self._dem, self._reference, self._ground = dem.raster, dem.reference, ground
        self._mapping, self._control = mapping, control
        self._to_table = reprojection(self._dem.grid, mapping.grid)
        self._to_ground = reprojection(self._dem.grid, ground.grid)
        self._to_dem = reprojection(mapping.grid, self._dem.grid)
        self._to_ellipsoid = self._reference.to_ellipsoid(self._dem.grid)
        own = sample(mapping.height_terms, *mapping.sample_valid_cells(900))[0]
        self._own_range = float(np.fmin.reduce(own)), float(np.fmax.reduce(own))
        sound = comparison.differences[comparison.is_sound]
        middle = np.sort(sound)[sound.size // 2]
        low = np.percentile(sound[np.abs(sound - middle) <= TRUSTED_METRES], 5)
        self._usual, self._lowest = 5 * np.trunc(np.array([middle, min(low, 0)]) / 5)
        self._zeros_may_be_ground = could_be_trees(comparison)
        self._found: dict[tuple[Window, float], int] = {}  # how many cells of the swath, by block and value
        self._reported: set[float] = set()
        self._lock = threading.Lock()

    def read(self, window: Window) -> np.ndarray:
        """Read one of the DEM's blocks, with NaN for fill values and their blended rim."""
        block = self._dem.read(window)
        if not self._may_have_fill(block[0]):
            return block
        wider = window.widened(1 + _FRINGE + _RIM).overlap(self._dem.grid.window)
        values, inner = self._dem.read(wider)[0], window.slices(wider)
        is_fill = self._fill_in(values, wider)
        if is_fill.any():
            self._count(block[0], is_fill[inner], window)
            block[0][(is_fill | self._blended_rim(values, is_fill, wider))[inner]] = np.nan
        return block

    def _may_have_fill(self, values: np.ndarray) -> bool:
        """Tell whether a block has suspect values, or drops at its border as it would towards a gap next door."""
        if is_suspect(values, self._reference, self._own_range).any():
            return True
        whole, inner = (np.fmin.reduce(part, None, initial=np.inf) for part in (values, values[_RIM:-_RIM, _RIM:-_RIM]))
        return bool(whole < inner - 2 / self._reference.metres_per_unit)

    def _differences(self, values: np.ndarray, rows: np.ndarray, cols: np.ndarray) -> np.ndarray:
        """Return how far values at these cells lie above the product's heights, or far outside, beyond their range."""
        heights = self._to_ellipsoid(values, rows, cols)
        if self._reference.is_ground:
            return heights
        own = sample(self._ground, *self._to_ground(rows, cols))[0]
        return heights - np.where(np.isnan(own), np.clip(heights, *self._own_range), own)

    def _is_far_off(self, differences: np.ndarray) -> np.ndarray:
        return (np.abs(differences) > TRUSTED_METRES) & (np.abs(differences - self._usual) > TRUSTED_METRES)

    def _is_no_height(self, values: np.ndarray, rows: np.ndarray, cols: np.ndarray) -> np.ndarray:
        """Tell which values at these cells are far from the product's heights, or are 0 or less and well below."""
        differences = self._differences(values, rows, cols)
        return self._is_far_off(differences) | ((values <= 0) & (differences < self._lowest - _BELOW_THE_REST))

    def _fill_in(self, values: np.ndarray, window: Window) -> np.ndarray:
        """Tell which cells of a window hold a fill value."""
        suspect = is_suspect(values, self._reference, self._own_range)
        is_fill = _in_level_patch(values, suspect)
        is_fill[suspect] |= is_usual_marker(values[suspect], self._reference)
        if not is_fill.any():
            return is_fill
        rows, cols = _cells(is_fill, window)
        marked = values[is_fill]
        is_wrong = self._is_no_height(marked, rows, cols)
        for marker in np.unique(marked[is_wrong & (marked <= 0)]):
            some = is_wrong & (marked == marker)
            is_wrong[some] = ~self._is_water(marker, rows[some], cols[some])
        is_fill[is_fill.copy()] = is_wrong
        return is_fill

    def _is_water(self, marker: float, rows: np.ndarray, cols: np.ndarray) -> np.ndarray:
        """Tell which cells of one value are water at the foot of a cliff, which the product's heights smooth over.

        They are if, within about 250 m, that value is a credible height three times as often as not.
        """
        grid = self._mapping.grid
        spacing = np.maximum(np.rint(_SHORE_SPACING / cell_size(grid, grid.rows / 2, grid.cols / 2)), 1)[:, None]
        nodes = np.rint(np.array(self._to_table(rows, cols)) / spacing).astype(int)
        is_near = ((nodes > -_SHORE_RADIUS) & (nodes < np.array(grid.shape)[:, None] / spacing + _SHORE_RADIUS)).all(0)
        if self._reference.is_ground or not is_near.any():
            return np.zeros(rows.shape, bool)
        nodes = nodes[:, is_near]
        first = nodes.min(axis=1)
        lattice = Window(*first, *(nodes.max(axis=1) + 1)).widened(_SHORE_RADIUS).lattice()
        places = np.broadcast_arrays(*self._to_dem(*map(np.multiply, lattice, spacing)))
        is_wrong = self._is_no_height(np.full(places[0].shape, marker), *places)
        is_water = np.zeros(rows.shape, bool)
        if not is_wrong.all():
            has_marker = sample(self._dem, places[0], places[1], "nearest")[0] == marker
            votes = _window_sums(has_marker * np.where(is_wrong, -3, 1), _SHORE_RADIUS)
            is_water[is_near] = votes[tuple(nodes - first[:, None])] > 0
        return is_water

    def _blended_rim(self, values: np.ndarray, is_fill: np.ndarray, window: Window) -> np.ndarray:
        """Tell which cells around a gap are blends of a height and the fill, because the DEM was resampled with it."""
        is_rim = (_window_sums(np.pad(is_fill, _RIM), _RIM) > 0) & ~is_fill
        if is_rim.any():
            differences = self._differences(values[is_rim], *_cells(is_rim, window))
            is_rim[is_rim.copy()] = (differences < self._lowest - _BELOW_THE_REST / 2) | self._is_far_off(differences)
        return is_rim

    def _count(self, values: np.ndarray, is_fill: np.ndarray, window: Window) -> None:
        """Note how many cells of a block each fill value takes inside the swath."""
        if is_fill.any():
            in_swath = np.isfinite(self._mapping.to_slant(*self._to_table(*_cells(is_fill, window)))[0])
            markers, counts = np.unique(values[is_fill][in_swath], return_counts=True)
            with self._lock:
                self._found.update({(window, marker): n for marker, n in zip(markers.tolist(), counts.tolist())})

    def report(self) -> None:
        """Warn of each fill value that was met since the last time."""
        with self._lock:
            found = dict(self._found)
            markers = sorted({marker for _, marker in found} - self._reported)
            self._reported.update(markers)
        for marker in markers:
            count = sum(cells for (_, value), cells in found.items() if value == marker)
            cells = self._to_dem(*self._mapping.sample_valid_cells(900))
            area = count * abs(np.linalg.det(self._mapping.jacobian @ jacobian(self._to_table, *cells)))
            message = tr(
                "{path}: The value {value:g} fills {share:.2g} % of the swath, far from the product's heights, as a "
                "missing tile would. It is taken as no-data. Close the gap, or declare that value as no-data."
            )
            if marker == 0 and self._zeros_may_be_ground:
                message += " " + tr("If this is a canopy height model, set `heights` to ground instead.")
            share = min(100 * area / self._mapping.slc.window.size, 99)
            self._control.warning(message.format(path=self._dem.path, value=marker, share=share))


def _cells(is_marked: np.ndarray, window: Window) -> tuple[np.ndarray, np.ndarray]:
    """Return the DEM's rows and columns of the marked cells of a window."""
    rows, cols = np.nonzero(is_marked)
    return rows + float(window.top), cols + float(window.left)


def _window_sums(values: np.ndarray, radius: int) -> np.ndarray:
    """Sum the squares around all cells that lie at least `radius` from the border."""
    for axis in (0, 1):
        values = sliding_window_view(values, 2 * radius + 1, axis).sum(axis=-1)
    return values


def _in_level_patch(values: np.ndarray, suspect: np.ndarray) -> np.ndarray:
    """Tell which suspect cells lie in a patch of 3 × 3 equal values, or in its fringe of the same value."""
    padded = np.pad(np.where(suspect, values, np.nan), 1, constant_values=np.nan)
    neighbours = [(slice(r, r + len(values)), slice(c, c + values.shape[1])) for r in range(3) for c in range(3)]
    is_same = [padded[neighbour] == values for neighbour in neighbours]
    in_patch = np.all(is_same, axis=0)
    for _ in range(_FRINGE if in_patch.any() else 0):
        grown = np.pad(in_patch, 1)
        in_patch = np.any([grown[neighbour] & same for neighbour, same in zip(neighbours, is_same)], axis=0)
    return in_patch
