"""Shadow, layover and local incidence on the map."""

from __future__ import annotations

from ..base.choices import AUTO, Band, HeightReference
from ..base.control import Control
from ..base.files import PathLike
from ..illumination.visibility import local_incidence, shadow_and_layover
from ..product.images import RasterLike
from ..product.matching import ProductLike, find_scene
from ..steps.areas import Extent, GivenGrid
from ..steps.arguments import GivenHeights
from ..steps.geocoding import Geocoder
from ..steps.job import RasterResult, finish, raster_job
from ..steps.mapped_scene import MappedScene


@raster_job
def terrain(
    product: ProductLike,
    output: PathLike | None = None,
    *,
    band: Band | None = None,
    dem: RasterLike | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    grid: RasterLike | None = None,
    crs: str | None = None,
    spacing: float | None = None,
    extent: Extent | None = None,
    output_incidence: PathLike | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Map what the radar sees of a surface: 0 is visible, 1 shadow, 2 layover, 3 both, and 255 no-data.

    Args:
        dem: A raster of the heights of the ground or the canopy, in metres. By default, the product's own.
        output_incidence: A GeoTIFF to write with the local incidence, in radians. It needs `output`.
    """
    control = control or Control()
    mapped_scene = MappedScene(
        find_scene(product, band, control), GivenHeights(dem, heights, geoid, height_offset), control
    )
    geocoder = Geocoder(mapped_scene, GivenGrid(grid, crs, spacing, extent))
    mask = geocoder.from_profiles(shadow_and_layover(mapped_scene.profiles), "shadow_layover", "mode")
    incidence = geocoder.from_profiles(local_incidence(mapped_scene.profiles), "local_incidence", "average")
    return finish(mask, output, cog, control, output_incidence=(output_incidence, incidence))
