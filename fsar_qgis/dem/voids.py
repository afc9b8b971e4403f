"""Mends a DEM as it is read: undeclared fill values become voids, and lone voids are closed."""

from __future__ import annotations

import threading
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..base.control import Control
from ..base.i18n import tr
from ..mapping.lookup import TRUSTED_METRES, SceneMapping
from ..raster.cache import cached
from ..raster.grid import Window
from ..raster.lazy import Raster
from ..raster.reprojection import jacobian, reprojection
from ..resample.sampling import sample
from .heights import Dem

_EARTH = (-500.0, 9000.0)  # the heights that there are
_USUAL_MARKERS = (0, -1, -9, -99, -99.9, -99.99, -100, 999, 999.9)
_BELOW_THE_REST = 10.0  # metres: water lies at the foot of the land, and a gap far beneath it
_RIM = 2  # cells
_PAIRS = ((0, 1), (1, 0), (1, 1), (1, -1))


class FillFinder:
    """Finds patches of one value that cannot be heights, by comparing them with the product's own."""

    def __init__(self, surface: Dem, mapping: SceneMapping, control: Control) -> None:
        self._dem, self._reference, self._mapping, self._control = surface.raster, surface.reference, mapping, control
        self._to_table = reprojection(self._dem.grid, mapping.grid)
        self._to_ellipsoid = self._reference.to_ellipsoid(self._dem.grid)
        self._found: dict[tuple[Window, float], int] = {}  # how many cells of the swath, by block and value
        self._reported: set[float] = set()
        self._lock = threading.Lock()
        self._cells = reprojection(mapping.grid, self._dem.grid)(*mapping.spread_cells(900))
        own = sample(mapping.height_terms, *mapping.spread_cells(900))[0]
        self._usual = np.fmin.reduce(own) - TRUSTED_METRES / 2, np.fmax.reduce(own) + TRUSTED_METRES / 2

    @cached_property
    def _sound_differences(self) -> np.ndarray:
        """How far the heights that are above suspicion lie from the product's, all over the swath."""
        meshes = (self._cells, np.broadcast_arrays(*self._dem.grid.mesh(30)))
        rows, cols = (np.concatenate([mesh[axis].ravel() for mesh in meshes]) for axis in (0, 1))
        values = sample(self._dem, rows, cols, "nearest")[0]
        differences = self._differences(values, rows, cols)
        distinct, counts = np.unique(values, return_counts=True)
        is_marker = (values == np.rint(values)) | np.isin(values, distinct[counts > 2])
        return differences[np.isfinite(differences) & ~(is_marker & self._is_suspect(values))]

    def _metres(self, values: np.ndarray) -> np.ndarray:
        return values * self._reference.metres_per_unit + self._reference.offset

    def _is_suspect(self, values: np.ndarray) -> np.ndarray:
        metres = self._metres(values)
        return (values <= 0) | (metres < self._usual[0]) | (metres > self._usual[1])

    def _differences(self, values: np.ndarray, rows: np.ndarray, cols: np.ndarray) -> np.ndarray:
        own = sample(self._mapping.height_terms, *self._to_table(rows, cols))[0]
        return self._to_ellipsoid(values, rows, cols) - own

    def _markers(self, values: np.ndarray, suspect: np.ndarray) -> np.ndarray:
        """The suspect values that fill a patch of 3 × 3 cells, and those that mark a void even in a single cell."""
        wide = suspect[:, 1:-1] & (values[:, :-2] == values[:, 1:-1]) & (values[:, 1:-1] == values[:, 2:])
        middle = values[1:-1, 1:-1]
        flat = wide[:-2] & wide[1:-1] & wide[2:] & (values[:-2, 1:-1] == middle) & (values[2:, 1:-1] == middle)
        single = values[suspect]
        metres = single * self._reference.metres_per_unit
        is_usual = np.isin(single, np.array(_USUAL_MARKERS, values.dtype))
        return np.union1d(middle[flat], single[is_usual | (metres < _EARTH[0]) | (metres > _EARTH[1])])

    def read(self, window: Window) -> np.ndarray:
        """Read one of the DEM's blocks, with NaN for its fill."""
        block = self._dem.read(window)
        values = block[0]
        suspect = self._is_suspect(values)
        if not suspect.any() or not self._sound_differences.size:  # a DEM of one value has nothing to be told from
            return block
        markers = self._markers(values, suspect)
        if not markers.size:
            return block
        rows, cols = np.nonzero(np.isin(values, markers))
        marked = values[rows, cols]
        differences = self._differences(marked, rows + float(window.top), cols + float(window.left))
        low, usual = np.percentile(self._sound_differences, [5, 50])
        is_wrong = (np.abs(differences) > TRUSTED_METRES) & (np.abs(differences - usual) > TRUSTED_METRES)
        is_wrong |= (marked <= 0) & (differences < min(low, 0) - _BELOW_THE_REST)
        is_judged = np.isfinite(differences)
        is_fill = np.zeros(values.shape, bool)
        for marker in np.unique(marked[is_wrong]).tolist():
            own = marked == marker
            if 4 * np.sum(own & is_wrong) >= np.sum(own & is_judged):  # fewer are the foot of a cliff
                fill = own & (is_wrong | ~is_judged)
                is_fill[rows[fill], cols[fill]] = True
                with self._lock:
                    self._found[window, marker] = int(np.sum(own & is_wrong))
        if is_fill.any():
            self._blank_with_rim(values, is_fill, window)
        return block

    def _blank_with_rim(self, values: np.ndarray, is_fill: np.ndarray, window: Window) -> None:
        """Where a DEM was resampled with its gaps, the cells around them are blends of a height and the fill."""
        near = np.pad(is_fill, _RIM)
        for axis in (0, 1):
            near = np.lib.stride_tricks.sliding_window_view(near, 2 * _RIM + 1, axis).any(axis=-1)
        rows, cols = np.nonzero(near & ~is_fill)
        differences = self._differences(values[rows, cols], rows + float(window.top), cols + float(window.left))
        is_blend = differences < np.percentile(self._sound_differences, 5) - _BELOW_THE_REST / 2
        values[rows[is_blend], cols[is_blend]] = np.nan
        values[is_fill] = np.nan

    def report(self) -> None:
        """Warn of each fill value that was met since the last time."""
        with self._lock:
            found = dict(self._found)
            markers = sorted({marker for _, marker in found} - self._reported)
            self._reported.update(markers)
        for marker in markers:
            count = sum(cells for (_, value), cells in found.items() if value == marker)
            area = count * abs(np.linalg.det(self._mapping.slopes @ jacobian(self._to_table, *self._cells)))
            message = tr(
                "{path}: The value {value:g} fills {share:.2g} % of the swath, far from the product's heights, as a "
                "missing tile would. It is taken as no-data. Close the gap, or declare that value as no-data."
            )
            share = min(100 * area / self._mapping.slc.window.size, 99)
            self._control.warning(message.format(path=self._dem.path, value=marker, share=share))


def _closed(values: np.ndarray) -> int:
    """Give each void between two or more pairs of opposite heights their mean, in place. Returns how many."""
    padded = np.pad(values, 1, constant_values=np.nan)
    rows, cols = np.nonzero(np.isnan(values))
    sums = np.array([padded[rows + 1 + a, cols + 1 + b] + padded[rows + 1 - a, cols + 1 - b] for a, b in _PAIRS])
    pairs = np.isfinite(sums).sum(axis=0)
    lone = pairs >= 2
    values[rows[lone], cols[lone]] = np.nansum(sums[:, lone], axis=0) / (2 * pairs[lone])
    return int(lone.sum())


def without_lone_voids(dem: Raster, control: Control) -> Raster:
    """Close the scattered voids of a lidar model, each of which would spoil the cells around it."""
    first_time = threading.Lock()

    def read(window: Window) -> np.ndarray:
        values = dem.read(window)
        voids = np.isnan(values)
        if not voids.any() or (voids.all() and min(window.shape) > 2):
            return values
        wider = window.widened(1).overlap(dem.grid.window)
        values = dem.read(wider)
        if _closed(values[0]) and first_time.acquire(blocking=False):
            control.info(tr("Single voids in {path} are filled from their neighbours.").format(path=dem.path))
        return np.ascontiguousarray(values[(..., *window.slices(wider))])

    return replace(dem, read=read)


def mended(surface: Dem, mapping: SceneMapping, control: Control) -> Dem:
    finder = FillFinder(surface, mapping, control)
    dem = without_lone_voids(cached(replace(surface.raster, read=finder.read), 24), control)
    return replace(surface, raster=dem, reports=(*surface.reports, finder.report))
