"""From slant range onto the map, on the product's heights."""

from __future__ import annotations

from ..base.choices import AUTO, Band, Resampling
from ..base.control import Control
from ..base.files import PathLike
from ..product.images import RasterLike
from ..product.matching import ProductLike
from ..steps.areas import Extent, GivenGrid
from ..steps.geocoding import Geocoder
from ..steps.job import RasterResult, finish, raster_job
from ..steps.mapped_scene import MappedScene
from ..steps.slant_input import GivenSampling, SlantInput, open_slant_input


@raster_job
def geocode(
    input: SlantInput,
    output: PathLike | None = None,
    *,
    product: ProductLike | None = None,
    band: Band | None = None,
    resampling: Resampling = AUTO,
    grid: RasterLike | None = None,
    crs: str | None = None,
    spacing: float | None = None,
    extent: Extent | None = None,
    input_looks_az: int | None = None,
    input_looks_rg: int | None = None,
    input_offset_az: float | None = None,
    input_offset_rg: float | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Put a raster in slant range on the map, through the product's lookup tables.

    Args:
        input: A file, a lazy raster, or a numpy array of (rows, columns) or (bands, rows, columns). An array needs
            `product`, and is blended as it is: give power, not decibels or amplitude.
    """
    control = control or Control()
    sampling = GivenSampling(input_looks_az, input_looks_rg, input_offset_az, input_offset_rg)
    image, scene = open_slant_input(input, product, band, sampling, control)
    geocoder = Geocoder(MappedScene(scene, None, control), GivenGrid(grid, crs, spacing, extent))
    return finish(geocoder.geocoded(image, resampling), output, cog, control)
