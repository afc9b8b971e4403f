"""From an SLC to a map of gamma-0 on the user's heights."""

from __future__ import annotations

from ..base.choices import AUTO, DEFAULT_LOOKS, HeightReference
from ..base.control import Control
from ..base.files import PathLike
from ..product.images import RasterLike
from ..product.matching import ProductLike
from ..steps.areas import Extent
from ..steps.job import RasterResult, raster_job
from .calibrate import calibrate
from .regeocode import regeocode


@raster_job
def slctogamma0(
    input: RasterLike,
    output: PathLike | None = None,
    *,
    dem: RasterLike,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    looks_az: int = DEFAULT_LOOKS,
    looks_rg: int = DEFAULT_LOOKS,
    product: ProductLike | None = None,
    grid: RasterLike | None = None,
    crs: str | None = None,
    spacing: float | None = None,
    extent: Extent | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Calibrate an SLC to gamma-0 in decibels by the product's own incidence, and regeocode it.

    Args:
        input: An `slc` or `slc_coreg` file.
    """
    gamma0 = calibrate(input, target="gamma0", looks_az=looks_az, looks_rg=looks_rg, product=product, control=control)
    return regeocode(
        gamma0,
        output,
        dem=dem,
        heights=heights,
        geoid=geoid,
        height_offset=height_offset,
        grid=grid,
        crs=crs,
        spacing=spacing,
        extent=extent,
        cog=cog,
        control=control,
    )
