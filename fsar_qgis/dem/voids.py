"""Closes the single voids of a DEM from their eight neighbours."""

from __future__ import annotations

import threading
from dataclasses import replace

import numpy as np

from ..base.control import Control
from ..base.i18n import tr
from ..raster.grid import Window
from ..raster.lazy import Raster

_PAIRS = ((0, 1), (1, 0), (1, 1), (1, -1))  # the steps in row and column to opposite neighbours


def _close_lone_voids(values: np.ndarray) -> int:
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

    def read_filled(window: Window) -> np.ndarray:
        values = dem.read(window)
        voids = np.isnan(values)
        if not voids.any() or (voids.all() and min(window.shape) > 2):
            return values
        wider = window.widened(1).overlap(dem.grid.window)
        values = dem.read(wider)
        if _close_lone_voids(values[0]) and first_time.acquire(blocking=False):
            control.info(tr("Single voids in {path} are filled from their neighbours.").format(path=dem.path))
        return np.ascontiguousarray(values[(..., *window.slices(wider))])

    return replace(dem, read=read_filled)
