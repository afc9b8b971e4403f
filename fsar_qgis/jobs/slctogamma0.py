"""From an SLC to a map of gamma-0 on the user's heights."""

from __future__ import annotations

from dataclasses import replace

from ..base.choices import AUTO, DEFAULT_LOOKS, HeightReference
from ..base.control import Control
from ..base.files import PathLike
from ..base.i18n import tr
from ..product.images import RasterLike, open_image
from ..product.input_kinds import as_backscatter
from ..product.matching import ProductLike, open_in_scene
from ..steps.areas import Extent, GivenGrid
from ..steps.arguments import GivenHeights
from ..steps.backscatter_map import flattened_map
from ..steps.calibration import calibrated, check_correctable
from ..steps.geocoding import Geocoder
from ..steps.job import RasterResult, finish, raster_job
from ..steps.mapped_scene import MappedScene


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
    """Calibrate one SLC to gamma-0 in decibels on an elevation model, and map it there, as `backscatter` does.

    Args:
        input: An `slc` or `slc_coreg` file.
    """
    control = control or Control()
    image, scene = open_in_scene(open_image(input), product, None, control)
    image = as_backscatter(image)
    check_correctable(image)
    mapped_scene = MappedScene(scene, GivenHeights(dem, heights, geoid, height_offset).required(), control)
    given_grid, looks = GivenGrid(grid, crs, spacing, extent), (looks_az, looks_rg)
    if reason := mapped_scene.why_no_profiles():
        control.warning(
            tr("The brightness is corrected by the product's incidence, not by the DEM. {reason}").format(reason=reason)
        )
        on_map = Geocoder(mapped_scene, given_grid).geocoded(calibrated(image, "gamma0", "power", looks, control), AUTO)
    else:
        beta0 = calibrated(image, "beta0", "power", looks, control)
        on_map = flattened_map(beta0, "gamma0", Geocoder(mapped_scene, given_grid, "shadow"))
    metadata = replace(on_map.metadata, scale="db")
    result = replace(on_map, raster=on_map.raster.mapped(metadata.domain.decode), metadata=metadata)
    return finish(result, output, cog, control)
