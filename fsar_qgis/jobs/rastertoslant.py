"""From the map into slant range."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..base.control import Control
from ..base.files import PathLike
from ..mapping.lookup import Mapping
from ..mapping.plausibility import no_overlap
from ..product.backscatter import Observation
from ..product.content import Content
from ..product.images import open_image
from ..product.matching import ProductLike, find_scene, unless_lookalike
from ..raster.grid import Grid, Pair
from ..raster.reprojection import jacobian, reprojection
from ..sar.calibration import TARGETS
from .arguments import checked_looks, checked_surface, protect, refuse_unused_heights
from .results import resample, write_results


def rastertoslant(
    input: PathLike,
    output: PathLike,
    *,
    product: ProductLike,
    band: str | None = None,
    resampling: str = "auto",
    looks_az: int = 1,
    looks_rg: int = 1,
    dem: PathLike | None = None,
    heights: str = "auto",
    geoid: PathLike | None = None,
    height_offset: float = 0.0,
    cog: bool = False,
    control: Control | None = None,
) -> Path:
    """Resample a map raster of any CRS and grid, once, into slant range. Returns the output's path."""
    control = control or Control()
    image = open_image(input)
    image.on_map()
    scene = find_scene(product, band, control)
    image = unless_lookalike(image, scene)
    is_own = (image.content.acquisition, image.content.band) == (scene.product.id, scene.band)
    source = Observation(image, scene if is_own else None, control).valid
    mapping = own = Mapping.open(scene, control)
    if dem:
        surface = checked_surface(own, dem, heights, geoid, height_offset, control)
        mapping = own.on(surface.heights_on(own.grid, control))
    else:
        refuse_unused_heights(heights, geoid, height_offset)
    protect([output], [input, dem, geoid], [scene.product])

    looks = checked_looks(looks_az, looks_rg, own.slc)
    grid = own.slc.coarsened(looks)
    to_slc, to_map = reprojection(grid, Grid.slant((1, 1))), mapping.to_map
    to_source = reprojection(own.grid, source.grid)

    def locate(rows: Any, cols: Any) -> Pair:
        return to_source(*to_map(*to_slc(rows, cols)))

    content = scene.stamped(_content(image.content, is_own, bool(dem)))
    slopes = jacobian(to_source, *own.spread_cells(9)) @ np.linalg.inv(own.slopes) @ np.diag(looks)
    result = resample(source, content, grid, locate, slopes, resampling, control)
    return write_results([(output, *result)], control, cog=cog, if_empty=no_overlap(source.path))


def _content(content: Content, is_own: bool, has_dem: bool) -> Content:
    """Backscatter can be calibrated again only where the scene's incidence is its own."""
    if content.quantity in TARGETS and not (is_own and has_dem == (content.surface == "dem")):
        content = replace(content, quantity="backscatter")
    return replace(content, surface="", secondary=content.secondary if is_own else "")
