"""From ellipsoidal heights to those of the local frame, whose origin is the fixpoint."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..base.arrays import Indices
from ..base.control import Control
from ..base.crs import LONLAT, Transform
from ..base.errors import InputError, ProductError
from ..base.i18n import tr
from ..product.images import open_image
from ..product.placement import in_slant_range
from ..product.tracks import read_fixpoint
from ..raster import memory
from ..raster.cache import cached
from ..raster.grid import Window
from ..raster.lazy import Raster, as_float
from ..raster.reprojection import approximated, reprojection
from ..resample.resampler import aligned
from ..resample.sampling import sample
from ..sar.frames import centred_to_local, geodetic_to_centred
from .lookup import SceneMapping

# Of ellipsoidal heights, their rows and columns in the lookup table, and their window in the SLC.
ToLocal = Callable[[np.ndarray, np.ndarray, np.ndarray, Window], np.ndarray]

_AGREEMENT = 0.1  # metres


def _from_fixpoint(mapping: SceneMapping, fixpoint: np.ndarray) -> Callable[[np.ndarray, Indices, Indices], np.ndarray]:
    to_lonlat = Transform(mapping.grid.crs, LONLAT)

    def line(rows: Indices, cols: Indices) -> list[np.ndarray]:
        """Along the ellipsoid's normal, the local height is linear: its value at 0 m, and its gain over 1 km."""
        lon, lat = to_lonlat(*mapping.grid.to_world(rows, cols))
        low, high = (centred_to_local(geodetic_to_centred(lon, lat, height), fixpoint)[2] for height in (0.0, 1000.0))
        return [low, high - low]

    field = approximated(line, lambda *_: 0.001)

    def convert(heights: np.ndarray, rows: Indices, cols: Indices) -> np.ndarray:
        if np.isnan(heights).all():
            return heights
        at_zero, per_kilometre = field(rows, cols)
        return (at_zero + heights * (per_kilometre / 1000)).astype(np.float32)

    return convert


def _curvature_table(mapping: SceneMapping, control: Control) -> Raster | None:
    path = mapping.scene.find("geo2sr_cu")
    if path is None:
        return None
    image = open_image(path)
    if image.raster.grid.is_map:
        return cached(as_float(image.raster), memory.COMPANION_CACHE)
    return aligned(in_slant_range(image, mapping.scene, control), mapping.slc, control)


def local_heights(mapping: SceneMapping, control: Control) -> ToLocal:
    """Return the function from ellipsoidal heights to those of the scene's local frame.

    The curvature table's sign is not documented, so it is applied in the direction that geometry confirms.
    """
    fixpoint = read_fixpoint(mapping.scene)
    if fixpoint is None:
        message = tr("Has no fixpoint, which defines the local frame. Restore RGI-TRACK, or set `frame` to ellipsoid.")
        raise ProductError(mapping.scene.product.folder, message)
    exact = _from_fixpoint(mapping, fixpoint)
    table = _curvature_table(mapping, control)
    if table is not None:
        to_table = reprojection(mapping.grid, table.grid) if table.grid.is_map else None
        rows, cols = mapping.sample_valid_cells(400)
        heights = sample(mapping.height_terms, rows, cols)[0]
        wanted = exact(heights, rows, cols) - heights
        stored = sample(table, *(to_table or mapping.to_slant)(rows, cols))[0]
        valid = np.isfinite(stored + wanted)
        misfits = {sign: np.abs(sign * stored - wanted)[valid].mean() for sign in (1, -1) if valid.any()}
        sign = min(misfits, key=misfits.__getitem__, default=0)
        if sign and misfits[sign] <= _AGREEMENT:
            control.info(tr("The curvature table is added.") if sign > 0 else tr("The curvature table is subtracted."))
            return lambda values, rows, cols, window: (
                values + sign * (sample(table, *to_table(rows, cols)) if to_table else table.read(window))
            ).astype(np.float32)
        message = tr(
            "Neither added nor subtracted does it agree with the fixpoint, so it is not used. Check the result."
        )
        control.warning(str(InputError(table.path, message)))
    control.info(tr("Local heights are computed from the fixpoint."))
    return lambda values, rows, cols, window: exact(values, rows, cols)
