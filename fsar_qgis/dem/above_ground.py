"""Stands heights above the ground, as in a canopy height model, on the product's own heights."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..base.arrays import Indices
from ..mapping.lookup import HeightsOfVertices, SceneMapping
from ..raster import memory
from ..raster.cache import cached
from ..raster.grid import Window
from ..raster.lazy import Raster
from ..raster.reprojection import Locate, reprojection
from ..resample.sampling import sample
from .heights import Dem
from .reference import Reference


def on_ground(dem: Dem, ground: Raster) -> Dem:
    """Return a DEM whose cells hold their given height in metres plus the height of `ground` at their centre."""
    to_ground = reprojection(dem.raster.grid, ground.grid)
    raster = cached(
        replace(dem.raster, read=partial(_read_on_ground, dem, ground, to_ground), unit="m"), memory.HEIGHT_CACHE
    )
    return replace(dem, raster=raster, reference=replace(dem.reference, metres_per_unit=1.0))


def _read_on_ground(dem: Dem, ground: Raster, to_ground: Locate, window: Window) -> np.ndarray:
    """Read a window of the DEM in metres, plus the height of the ground."""
    heights = sample(ground, *to_ground(*window.lattice())).astype(dem.raster.dtype)
    if np.isnan(heights).all():
        return heights
    return heights + dem.raster.read(window) * dem.reference.metres_per_unit


def heights_of_z(reference: Reference, mapping: SceneMapping) -> HeightsOfVertices:
    """Return a function from Z values, at rows and columns of the product's tables, to heights above the ellipsoid."""
    convert = reference.to_ellipsoid(mapping.grid)

    def with_ground(z: np.ndarray, rows: Indices, cols: Indices) -> np.ndarray:
        return convert(z, rows, cols) + sample(mapping.height_terms, rows, cols)[0]

    return with_ground if reference.is_ground else convert
