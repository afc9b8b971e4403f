"""Makes an opened DEM ready for use with one product: checked, mended and, if need be, stood on the ground."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

from ..base.control import Control
from ..mapping.lookup import SceneMapping
from ..raster import memory
from ..raster.cache import cached
from ..raster.reprojection import reprojection
from .above_ground import on_ground
from .comparison import compare_dem
from .continuation import continued
from .fill_values import FillFinder
from .heights import Dem
from .plausibility import check_geoid_cover, check_heights, covered_cells, untrusted_report
from .terraces import check_terraces
from .voids import without_lone_voids


def prepared(dem: Dem, mapping: SceneMapping, control: Control) -> Dem:
    """Warn of what looks wrong with a DEM, and return it with its voids mended. Call its `report` after the work."""
    cells = covered_cells(dem, mapping, control)
    check_geoid_cover(dem, mapping, control)
    comparison = compare_dem(dem, cells, mapping)
    mistake = check_heights(comparison, control)
    is_rounded = check_terraces(dem, reprojection(mapping.grid, dem.raster.grid)(*cells), control)

    raster, ground = dem.raster, continued(mapping.own_heights)
    reports: list[Callable[[], None]] = []
    if not (mistake and mistake.is_gross):
        if comparison.is_varied:  # a DEM of one value has nothing to tell fill from
            finder = FillFinder(dem, comparison, mapping, ground, control)
            raster = replace(raster, read=finder.read)
            reports.append(finder.report)
        reports.append(untrusted_report(raster.path, mapping, control))
    dem = replace(
        dem,
        raster=without_lone_voids(cached(raster, memory.HEIGHT_CACHE), control),
        reports=tuple(reports),
        is_rounded=is_rounded,
    )
    return on_ground(dem, ground) if dem.reference.is_ground else dem
