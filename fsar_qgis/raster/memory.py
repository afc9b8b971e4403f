"""The memory that a job may take beyond the idle process, and how caches and threads share it. In megabytes."""

from __future__ import annotations

from ..base.control import MOST_THREADS

BUDGET = 500

# No job fills all of these at once.
IMAGE_CACHE = BUDGET // 5  # the image that is resampled or smoothed
INVERSION_CACHE = BUDGET * 2 // 5  # the tables of a full-size scene on a DEM, which inversion goes through twice
HEIGHT_CACHE = BUDGET // 20  # a DEM, an inverse table, or the codes of shadow and layover
AREA_CACHE = BUDGET // 12  # lit areas, which are cheapest to compute in wide blocks
COMPANION_CACHE = BUDGET // 32  # a geoid, an incidence and the like
NODE_CACHE = BUDGET // 64  # a raster on a coarse lattice

_FOR_THREADS = BUDGET * 3 // 10


def table_cache(bands: int) -> int:
    """Return the cache for lookup tables, which holds a block and its neighbours."""
    return BUDGET // 20 + bands * BUDGET // 125


def threads_within_budget(megabytes_each: float) -> int:
    """Return how many threads may work at once if each holds this much. Two always may."""
    return max(2, min(int(_FOR_THREADS // megabytes_each), MOST_THREADS))
