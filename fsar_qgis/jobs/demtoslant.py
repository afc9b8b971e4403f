"""A DEM in slant range, placed by its own heights."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.choices import AUTO, DEFAULT_FRAME, Band, Frame, HeightReference, choice
from ..base.control import Control
from ..base.files import PathLike
from ..mapping.local_frame import local_heights
from ..mapping.lookup import SceneMapping
from ..mapping.plausibility import no_overlap
from ..mapping.viewing import metres_per_cell
from ..product.images import Image, RasterLike
from ..product.matching import ProductLike, find_scene
from ..product.metadata import Metadata
from ..raster.grid import Window
from ..raster.lazy import Raster, cached
from ..raster.sampling import sample
from ..sar.inversion import STEP_RATIO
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
    surface = GivenHeights(dem, heights, geoid, height_offset).surface(mapping, control)

    # The heights come from the very cells that place them, so that both agree on a wall.
    heights_at = surface.heights_on(mapping.grid, control)
    on_table = Raster(
        surface.dem.path,
        mapping.grid,
        1,
        np.dtype(np.float32),
        lambda window: heights_at(*window.lattice())[None].astype(np.float32),
    )
    on_table = cached(on_table, 16)
    # Samples that are finer than the tables' cells hold nothing new, and are interpolated.
    down, across = (max(int(count + 0.05), 1) for count in np.hypot(*mapping.slopes.T))
    raised = mapping.on(lambda rows, cols: sample(on_table, rows, cols)[0], (down, across))
    to_map, to_local = raised.to_map, local_heights(mapping, control) if is_local else None

    def located(window: Window) -> np.ndarray:
        cells = to_map(*window.lattice())
        return np.concatenate([sample(on_table, *cells), *([cells] if to_local else [])])

    coarse = replace(on_table, grid=raised.slc, count=3 if to_local else 1, read=located)
    wall = STEP_RATIO * float(np.sqrt(abs(np.linalg.det(metres_per_cell(mapping.grid, 0, 0)))))

    def read(window: Window) -> np.ndarray:
        rows, cols = window.lattice()
        values = sample(coarse, rows / down, cols / across, step=wall)
        return to_local(values[:1], values[1], values[2], window) if to_local else values

    result = replace(on_table, grid=mapping.slc, read=read)
    metadata = scene.stamped(Metadata(quantity="local_height" if is_local else "height"))
    image = Image(result, metadata, scene=scene, if_empty=no_overlap(surface.dem.path)).using(surface)
    return finish(image, output, cog, control)
