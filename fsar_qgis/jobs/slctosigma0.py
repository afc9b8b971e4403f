"""From an SLC to a map of sigma-0."""

from __future__ import annotations

from ..base.choices import DEFAULT_LOOKS
from ..base.control import Control
from ..base.files import PathLike
from ..product.images import RasterLike
from ..product.matching import ProductLike
from ..steps.areas import Extent
from ..steps.job import RasterResult, raster_job
from .calibrate import calibrate
from .geocode import geocode


@raster_job
def slctosigma0(
    input: RasterLike,
    output: PathLike | None = None,
    *,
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
    """Calibrate an SLC to sigma-0 in decibels, and geocode it.

    Args:
        input: An `slc` or `slc_coreg` file.
    """
    sigma0 = calibrate(input, target="sigma0", looks_az=looks_az, looks_rg=looks_rg, product=product, control=control)
    return geocode(sigma0, output, grid=grid, crs=crs, spacing=spacing, extent=extent, cog=cog, control=control)
