"""From a product to a map of calibrated backscatter, in one step."""

from __future__ import annotations

from ..base.choices import (
    AUTO,
    DEFAULT_MAP_MASKING,
    DEFAULT_MAP_TARGET,
    DEFAULT_SCALE,
    Band,
    HeightReference,
    Masking,
    Scale,
    TerrainTarget,
)
from ..base.control import Control
from ..base.files import PathLike
from ..base.i18n import tr
from ..product.images import RasterLike
from ..product.matching import ProductLike, find_scene
from ..steps.areas import Extent, GivenGrid
from ..steps.arguments import GivenHeights
from ..steps.backscatter_map import MapSettings, backscatter_map
from ..steps.channels import secondary_of
from ..steps.job import RasterResult, finish, raster_job


@raster_job
def backscatter(
    product: ProductLike,
    output: PathLike | None = None,
    *,
    band: Band | None = None,
    target: TerrainTarget = DEFAULT_MAP_TARGET,
    scale: Scale = DEFAULT_SCALE,
    dem: RasterLike | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    mask: Masking = DEFAULT_MAP_MASKING,
    grid: RasterLike | None = None,
    crs: str | None = None,
    spacing: float | None = None,
    extent: Extent | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Calibrate and geocode all polarisations of a pass, as named bands in the order HH, HV, VH, VV.

    Args:
        dem: A raster of the heights of the ground or the canopy, in metres, which both places the samples and corrects
            their brightness. By default, the product's own.
    """
    control = control or Control()
    settings = MapSettings.checked(target, scale, mask, GivenHeights(dem, heights, geoid, height_offset))
    if_several = tr("To map them all, use timeseries (Time series).")
    scene = find_scene(product, band, control, if_several)
    secondary = secondary_of(scene, product, control)
    image, _ = backscatter_map(scene, secondary, settings, GivenGrid(grid, crs, spacing, extent), control)
    return finish(image, output, cog, control)
