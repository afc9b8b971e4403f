"""A DEM in slant range, placed by its own heights."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..base.control import Control
from ..base.files import PathLike
from ..mapping.local_frame import local_heights
from ..mapping.lookup import Mapping
from ..mapping.plausibility import no_overlap
from ..product.content import Content
from ..product.matching import ProductLike, find_scene
from ..raster.grid import Window
from ..raster.lazy import Raster, cached
from ..raster.sampling import sample
from .arguments import checked_surface, choice, protect
from .results import write_results

FRAMES = ("ellipsoid", "local")


def demtoslant(
    dem: PathLike,
    output: PathLike,
    *,
    product: ProductLike,
    band: str | None = None,
    heights: str = "auto",
    geoid: PathLike | None = None,
    height_offset: float = 0.0,
    frame: str = "ellipsoid",
    cog: bool = False,
    control: Control | None = None,
) -> Path:
    """The height of the DEM at each sample, above the ellipsoid or in the local frame. Returns the output's path."""
    control = control or Control()
    is_local = choice("frame", frame, FRAMES) == "local"
    scene = find_scene(product, band, control)
    mapping = Mapping.open(scene, control)
    surface = checked_surface(mapping, dem, heights, geoid, height_offset, control)
    protect([output], [dem, geoid], [scene.product])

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
    to_map = mapping.on(lambda rows, cols: sample(on_table, rows, cols)[0]).to_map
    to_local = local_heights(mapping, control) if is_local else None

    def read(window: Window) -> np.ndarray:
        rows, cols = to_map(*window.lattice())
        values = sample(on_table, rows, cols)
        return to_local(values, rows, cols, window) if to_local else values

    result = replace(on_table, grid=mapping.slc, read=read)
    content = scene.stamped(Content(quantity="local_height" if is_local else "height"))
    return write_results([(output, result, content)], control, cog=cog, if_empty=no_overlap(surface.dem.path))
