"""Comparing given heights with the product's own, which exposes a forgotten geoid or a wrong unit."""

from __future__ import annotations

import threading
from pathlib import Path
from typing import Callable

import numpy as np

from ..base.control import Control
from ..base.crs import LONLAT, Transform
from ..base.errors import InputError
from ..base.i18n import tr
from ..mapping.lookup import TRUSTED_METRES, SceneMapping
from ..raster.reprojection import reprojection
from ..resample.sampling import sample
from .heights import EGM96, Dem, Reference


def no_overlap(path: Path) -> InputError:
    message = tr("Has no valid cell inside the product's swath. Check its coordinate system, extent and no-data value.")
    return InputError(path, message)


def check_surface(surface: Dem, mapping: SceneMapping, control: Control) -> None:
    """Judge a DEM at cells spread over the swath or, if it is too small to meet them, over the DEM."""
    heights = surface.heights_on(mapping.grid, control, per_cell=False)
    rows, cols = mapping.spread_cells(900)
    surface.reference.check_cover(mapping.grid, rows, cols)
    if np.isfinite(heights(rows, cols)).sum() < 100:
        more = np.broadcast_arrays(*reprojection(surface.raster.grid, mapping.grid)(*surface.raster.grid.mesh(30)))
        rows, cols = np.append(rows, more[0]), np.append(cols, more[1])
    if check_heights(heights(rows, cols), rows, cols, surface.reference, mapping, control):
        return
    for window in mapping.grid.window.blocks():  # a sliver of overlap is enough
        control.check()
        rows, cols = window.lattice()
        if check_heights(heights(rows, cols), rows, cols, surface.reference, mapping, control):
            return
    raise no_overlap(surface.raster.path)


def check_heights(
    heights: np.ndarray,
    rows: np.ndarray,
    cols: np.ndarray,
    reference: Reference,
    mapping: SceneMapping,
    control: Control,
) -> bool:
    """Log and judge the median difference. False if no height lies inside the swath."""
    terms = mapping.height_terms
    if np.isnan(heights).all():
        return False
    differences = heights - sample(terms, rows, cols)[0]
    valid = np.isfinite(differences + mapping.to_slant(rows, cols)[0])
    if valid.any():
        undulation = _undulation(mapping, *(np.broadcast_to(index, valid.shape)[valid][0] for index in (rows, cols)))
        _judge(float(np.median(differences[valid])), undulation, reference, control)
    return bool(valid.any())


def untrusted_report(subject: Path | str, mapping: SceneMapping, control: Control) -> Callable[[], None]:
    """A function that warns, once, of the heights beyond the trusted range that the mapping has been given."""
    tally, first_time = mapping.tally, threading.Lock()

    def report() -> None:
        if tally.untrusted and first_time.acquire(blocking=False):
            message = tr(
                "{path}: {count} of the {total} heights used differ from the product's by more than {limit:.0f} m. "
                "There the polynomials cannot be trusted, so positions may be wrong. Look for spikes and fill values."
            )
            control.warning(message.format(path=subject, count=tally.untrusted, total=tally.used, limit=TRUSTED_METRES))

    return report


def _judge(median: float, undulation: float | None, reference: Reference, control: Control) -> None:
    details = {"path": reference.subject, "median": median, "limit": TRUSTED_METRES}
    control.info(tr("Median difference from the product's own heights: {median:+.2f} m.").format(**details))
    if abs(median) > TRUSTED_METRES:
        message = tr(
            "{path}: Heights differ from the product's by {median:+.0f} m. Beyond {limit:.0f} m the polynomials cannot "
            "be trusted. Check their unit, no-data value and `height_offset`."
        )
        control.warning(message.format(**details))
    elif reference.undulation is None and _resembles(-median, undulation):
        message = tr(
            "{path}: Heights differ from the product's by {median:+.1f} m, which looks like a forgotten geoid. "
            "If they are above sea level, set `heights` or `geoid`."
        )
        control.warning(message.format(**details))
    elif reference.undulation is not None and undulation is not None and _resembles(median, undulation):
        message = tr(
            "{path}: With the geoid, heights differ from the product's by {median:+.1f} m, which is about the geoid "
            "itself. If they are ellipsoidal already, set `heights` to ellipsoid."
        )
        control.warning(message.format(**details))


def _undulation(mapping: SceneMapping, row: float, col: float) -> float | None:
    geoid = EGM96.undulation()
    return float(geoid(*Transform(mapping.grid.crs, LONLAT)(*mapping.grid.to_world(row, col)))) if geoid else None


def _resembles(difference: float, undulation: float | None) -> bool:
    """Without any geoid grid, all that is known is that a surface rarely lies far below the product's terrain."""
    if undulation is None:
        return difference > 10 or difference < -60
    return abs(undulation) > 3 and abs(difference - undulation) < max(2.0, 0.3 * abs(undulation))
