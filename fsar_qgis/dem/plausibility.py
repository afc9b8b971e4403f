"""Tells the user whether given heights reach the swath, and whether they fit the product's own."""

from __future__ import annotations

import threading
from pathlib import Path
from typing import Callable

import numpy as np

from ..base.control import Control
from ..base.errors import InputError
from ..base.i18n import tr
from ..mapping.lookup import TRUSTED_METRES, SceneMapping
from ..raster.grid import Pair
from ..raster.reprojection import reprojection
from ..resample.sampling import sample
from .comparison import Comparison
from .heights import Dem
from .mistakes import Mistake, likely_mistake, median_difference, warning_about

_CELLS = 900


def no_overlap(path: Path) -> InputError:
    """Return the error for a raster that has nothing inside the swath."""
    message = tr("Has no valid cell inside the product's swath. Check its coordinate system, extent and no-data value.")
    return InputError(path, message)


def covered_cells(dem: Dem, mapping: SceneMapping, control: Control) -> Pair:
    """Return some cells of the product's tables that lie in the swath and have a height. Raise if there is none."""
    heights = dem.heights_on(mapping.grid, control, per_cell=False)

    def covered(rows: np.ndarray, cols: np.ndarray) -> np.ndarray:
        is_valid = np.isfinite(heights(rows, cols))
        if is_valid.any():
            is_valid &= np.isfinite(mapping.to_slant(rows, cols)[0])
        return np.array(np.broadcast_arrays(rows, cols))[:, is_valid]

    dem.reference.check_cover(mapping.grid, *mapping.sample_valid_cells(_CELLS))
    cells = covered(*mapping.sample_valid_cells(_CELLS))
    if cells.shape[1] < 100:  # a small DEM
        cells = np.hstack([cells, covered(*reprojection(dem.raster.grid, mapping.grid)(*dem.raster.grid.mesh(30)))])
    for window in mapping.grid.window.blocks():  # a sliver of overlap is enough
        if cells.size:
            break
        control.check()
        cells = covered(*window.lattice())
    if not cells.size:
        raise no_overlap(dem.raster.path)
    rows, cols = cells[:, :: -(-cells.shape[1] // _CELLS)]
    return rows, cols


def check_geoid_cover(dem: Dem, mapping: SceneMapping, control: Control) -> None:
    """Warn if the user's geoid has no value where the DEM has heights in the swath."""
    if geoid := dem.reference.geoid:
        cells = mapping.sample_valid_cells(_CELLS)
        stored = sample(dem.raster, *reprojection(mapping.grid, dem.raster.grid)(*cells))[0]
        heights = dem.reference.to_ellipsoid(mapping.grid)(stored, *cells)
        if lost := np.count_nonzero(np.isfinite(stored) & np.isnan(heights)):
            message = tr(
                "{path}: Has no value in {share:.2g} % of the swath that the DEM covers, so results may have gaps "
                "there. Give a geoid that reaches past the DEM."
            )
            share = min(100 * lost / np.count_nonzero(np.isfinite(stored)), 99)
            control.warning(message.format(path=geoid.path, share=share))


def check_heights(comparison: Comparison, control: Control) -> Mistake | None:
    """Log how far given heights lie from the product's, and warn of the likely mistake, which is returned."""
    if not comparison.values.size:
        return None
    message = tr("Median difference from the product's own heights: {median:+.2f} m.")
    control.info(message.format(median=median_difference(comparison)))
    mistake = likely_mistake(comparison)
    if mistake:
        control.warning(warning_about(mistake, comparison))
    return mistake


def untrusted_report(subject: Path | str, mapping: SceneMapping, control: Control) -> Callable[[], None]:
    """Return a function that warns, once, if the mapping has been given heights beyond its trusted range."""
    tally, first_time = mapping.tally, threading.Lock()

    def report() -> None:
        if tally.untrusted and first_time.acquire(blocking=False):
            message = tr(
                "{path}: {count} of the {total} heights used differ from the product's by more than {limit:.0f} m. "
                "There the polynomials cannot be trusted, so positions may be wrong. Look for spikes and fill values."
            )
            control.warning(message.format(path=subject, count=tally.untrusted, total=tally.used, limit=TRUSTED_METRES))

    return report
