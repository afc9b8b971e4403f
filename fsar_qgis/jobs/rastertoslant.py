"""From the map into slant range."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import Indices
from ..base.choices import AUTO, DEFAULT_LOOKS, Band, HeightReference, Resampling
from ..base.control import Control
from ..base.files import PathLike
from ..dem.plausibility import no_overlap
from ..mapping.lookup import SceneMapping
from ..product.cubes import refuse_moving_heights
from ..product.images import Image, RasterLike, open_image
from ..product.masked_image import MaskedImage
from ..product.matching import ProductLike, find_scene, in_scene
from ..product.metadata import Metadata
from ..raster.grid import SLANT_PLANE, Pair
from ..raster.reprojection import jacobian, reprojection
from ..resample.cell_map import CellMap
from ..sar.calibration import CONVENTIONS
from ..steps.arguments import GivenHeights, checked_looks
from ..steps.job import RasterResult, finish, raster_job
from ..steps.resampling import resampled_image


@raster_job
def rastertoslant(
    input: RasterLike,
    output: PathLike | None = None,
    *,
    product: ProductLike,
    band: Band | None = None,
    resampling: Resampling = AUTO,
    looks_az: int = DEFAULT_LOOKS,
    looks_rg: int = DEFAULT_LOOKS,
    dem: RasterLike | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Resample a raster on the map, once, so that it overlays the SLC.

    Args:
        input: A raster in any coordinate system, with any cell size and any number of bands.
        dem: A raster of the heights at which the input lies, in metres. By default, the product's own.
    """
    control = control or Control()
    image = open_image(input).with_doubt_told(control)
    image.on_map()
    refuse_moving_heights(image)
    image.check_datum(control)
    scene = find_scene(product, band, control)
    image = in_scene(image, scene)
    is_own = (image.metadata.pass_id, image.metadata.band) == (scene.product.id, scene.band)
    source = MaskedImage(image, scene if is_own else None, control).valid
    own = SceneMapping.open(scene, control)
    opened_dem = GivenHeights(dem, heights, geoid, height_offset).open_dem_if_given(own, control)
    mapping = own.at_heights(opened_dem.heights_on(own.grid, control)) if opened_dem else own

    looks = checked_looks(looks_az, looks_rg, own.slc)
    grid = own.slc.coarsened(looks)
    to_slc, to_map = reprojection(grid, SLANT_PLANE), mapping.to_map
    to_source = reprojection(own.grid, source.grid)

    def locate(rows: Indices, cols: Indices) -> Pair:
        return to_source(*to_map(*to_slc(rows, cols)))

    metadata = scene.stamped(_metadata(image.metadata, is_own, opened_dem is not None))
    valid = Image(source, metadata, scene=scene).using(image, opened_dem)
    usual = jacobian(to_source, *own.sample_valid_cells(9)) @ np.linalg.inv(own.jacobian) @ np.diag(looks)
    result = resampled_image(valid, grid, CellMap(locate, usual), resampling, control)
    return finish(replace(result, if_empty=no_overlap(source.path)), output, cog, control)


def _metadata(metadata: Metadata, is_own: bool, has_dem: bool) -> Metadata:
    """Describe the result. Backscatter can be calibrated again only where the scene's incidence is its own."""
    if metadata.quantity in CONVENTIONS and not (is_own and has_dem == (metadata.surface == "dem")):
        metadata = replace(metadata, quantity="backscatter")
    return replace(metadata, surface="", dem="", mask="", series="", secondary=metadata.secondary if is_own else "")
