"""A DEM in slant range, placed by its own heights."""

from __future__ import annotations

import numpy as np

from ..base.choices import AUTO, DEFAULT_FRAME, Band, Frame, HeightReference, choice
from ..base.control import Control
from ..base.files import PathLike
from ..dem.plausibility import no_overlap
from ..mapping.local_frame import local_heights
from ..mapping.lookup import SceneMapping
from ..product.images import Image, RasterLike
from ..product.matching import ProductLike, find_scene
from ..product.metadata import Metadata
from ..raster.grid import Window
from ..raster.lazy import Raster
from ..steps.arguments import GivenHeights
from ..steps.job import RasterResult, finish, raster_job


@raster_job
def demtoslant(
    dem: RasterLike,
    output: PathLike | None = None,
    *,
    product: ProductLike,
    band: Band | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    frame: Frame = DEFAULT_FRAME,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Give the height of an elevation model at each sample of the SLC, in metres. Each cell is placed by its own.

    Args:
        frame: `ellipsoid` gives heights above WGS84, and `local` above the plane through the product's fixpoint.
    """
    control = control or Control()
    is_local = choice("frame", frame, Frame) == "local"
    scene = find_scene(product, band, control)
    mapping = SceneMapping.open(scene, control)
    opened_dem = GivenHeights(dem, heights, geoid, height_offset).open_dem(mapping, control)

    to_local = local_heights(mapping, control) if is_local else None
    placed = mapping.in_slant_range(opened_dem.heights_on(mapping.grid, control), with_cells=is_local)

    def read_heights(window: Window) -> np.ndarray:
        values = placed.read(window)
        return to_local(values[:1], values[1], values[2], window) if to_local else values

    result = Raster(opened_dem.raster.path, placed.grid, 1, placed.dtype, read_heights)
    metadata = scene.stamped(Metadata(quantity="local_height" if is_local else "height"))
    image = Image(result, metadata, scene=scene, if_empty=no_overlap(opened_dem.raster.path)).using(opened_dem)
    return finish(image, output, cog, control)
