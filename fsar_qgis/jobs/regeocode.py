"""From slant range onto the map, on the user's heights."""

from __future__ import annotations

from ..base.choices import AUTO, DEFAULT_MASKING, Band, HeightReference, Masking, Resampling
from ..base.control import Control
from ..base.files import PathLike
from ..product.images import RasterLike
from ..product.matching import ProductLike
from ..steps.areas import Extent, GivenGrid
from ..steps.arguments import GivenHeights
from ..steps.geocoding import Geocoder
from ..steps.job import RasterResult, finish, raster_job
from ..steps.mapped_scene import MappedScene
from ..steps.rough_surface import warn_of_rough_surface
from ..steps.slant_input import GivenSampling, SlantInput, open_slant_input


@raster_job
def regeocode(
    input: SlantInput,
    output: PathLike | None = None,
    *,
    dem: RasterLike,
    product: ProductLike | None = None,
    band: Band | None = None,
    resampling: Resampling = AUTO,
    grid: RasterLike | None = None,
    crs: str | None = None,
    spacing: float | None = None,
    extent: Extent | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    mask: Masking = DEFAULT_MASKING,
    input_looks_az: int | None = None,
    input_looks_rg: int | None = None,
    input_offset_az: float | None = None,
    input_offset_rg: float | None = None,
    output_az: PathLike | None = None,
    output_rg: PathLike | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Put a raster in slant range on the map, at the heights of an elevation model.

    It moves values and does not correct them. For backscatter on forest or mountains, use `backscatter`.

    Args:
        input: A file, a lazy raster or a numpy array, as for `geocode`.
        output_az: A GeoTIFF to write with the SLC's row that each cell shows. It needs `output`.
        output_rg: The same for the SLC's column.
    """
    control = control or Control()
    sampling = GivenSampling(input_looks_az, input_looks_rg, input_offset_az, input_offset_rg)
    image, scene = open_slant_input(input, product, band, sampling, control)
    mapped_scene = MappedScene(scene, GivenHeights(dem, heights, geoid, height_offset).required(), control)
    geocoder = Geocoder(mapped_scene, GivenGrid(grid, crs, spacing, extent), mask)
    result, (az, rg) = geocoder.geocoded(image, resampling), geocoder.tables
    warn_of_rough_surface(image, geocoder)
    return finish(result, output, cog, control, output_az=(output_az, az), output_rg=(output_rg, rg))
