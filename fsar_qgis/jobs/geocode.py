"""From slant range onto the map, on the product's heights or on the user's."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ..base.control import Control
from ..base.errors import InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..mapping.lookup import Mapping
from ..mapping.plausibility import no_overlap
from ..product.backscatter import Observation
from ..product.content import Content
from ..product.images import open_image
from ..product.matching import ProductLike, scene_of, unless_lookalike
from ..product.placement import in_slant_range
from ..raster.grid import Grid, Pair, Window
from ..raster.lazy import Raster
from ..raster.reprojection import Locate, jacobian, reprojection
from .arguments import checked_surface, protect
from .results import resample, write_results


def geocode(
    input: PathLike,
    output: PathLike,
    *,
    product: ProductLike | None = None,
    band: str | None = None,
    resampling: str = "auto",
    grid: PathLike | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> Path:
    """Put a slant-range raster on the map through the product's lookup tables. Returns the output's path."""
    control = control or Control()
    job = _Geocoding.prepare(input, product, band, grid, control)
    protect([output], [input, grid], [job.mapping.scene.product])
    result = job.result(lambda rows, cols: job.mapping.to_slant(*job.to_table(rows, cols)), resampling, control)
    return write_results([(output, *result)], control, cog=cog, if_empty=job.nothing_in_common(grid))


def regeocode(
    input: PathLike,
    output: PathLike,
    *,
    dem: PathLike,
    product: ProductLike | None = None,
    band: str | None = None,
    resampling: str = "auto",
    grid: PathLike | None = None,
    heights: str = "auto",
    geoid: PathLike | None = None,
    height_offset: float = 0.0,
    output_az: PathLike | None = None,
    output_rg: PathLike | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> Path:
    """Put a slant-range raster on the map at the heights of `dem`. Returns the output's path."""
    control = control or Control()
    job = _Geocoding.prepare(input, product, band, grid, control)
    surface = checked_surface(job.mapping, dem, heights, geoid, height_offset, control)
    protect([output, output_az, output_rg], [input, grid, dem, geoid], [job.mapping.scene.product])
    heights_at = surface.heights_on(job.grid, control)

    def to_slant(rows: Any, cols: Any) -> Pair:
        return job.mapping.to_slant(*job.to_table(rows, cols), heights_at(rows, cols))

    @lru_cache(maxsize=2 * max(control.threads, 1))
    def new_tables(window: Window) -> np.ndarray:
        return np.array(to_slant(*window.lattice()), np.float32)

    def table(index: int, quantity: str) -> tuple[Raster, Content]:
        raster = Raster(surface.dem.path, job.grid, 1, np.dtype(np.float32), lambda w: new_tables(w)[[index]])
        return raster, job.mapping.scene.stamped(Content(quantity=quantity, surface="dem"))

    result, content = job.result(to_slant, resampling, control)
    results = [
        (output, result, replace(content, surface="dem")),
        (output_az, *table(0, "azimuth")),
        (output_rg, *table(1, "range")),
    ]
    return write_results(results, control, cog=cog, if_empty=job.nothing_in_common(grid))


@dataclass(frozen=True)
class _Geocoding:
    source: Raster
    content: Content
    mapping: Mapping
    grid: Grid
    to_table: Locate

    @classmethod
    def prepare(
        cls, input: PathLike, product: ProductLike | None, band: str | None, grid: PathLike | None, control: Control
    ) -> _Geocoding:
        image = open_image(input)
        image.refuse_map()
        scene = scene_of(image, product, band, control)
        image, mapping = unless_lookalike(image, scene), Mapping.open(scene, control)
        placed = replace(image, raster=in_slant_range(image, scene, control))
        _check_extent(placed.raster, image.raster.grid, mapping)
        target = open_image(grid).on_map().grid if grid else mapping.grid.north_up()
        source = Observation(placed, scene, control).valid
        return cls(source, scene.stamped(image.content), mapping, target, reprojection(target, mapping.grid))

    def result(self, to_slant: Locate, resampling: str, control: Control) -> tuple[Raster, Content]:
        to_source = reprojection(Grid.slant((1, 1)), self.source.grid)

        def locate(rows: Any, cols: Any) -> Pair:
            return to_source(*to_slant(rows, cols))

        cells = reprojection(self.mapping.grid, self.grid)(*self.mapping.spread_cells(9))
        slopes = jacobian(to_source, 0.0, 0.0) @ self.mapping.slopes @ jacobian(self.to_table, *cells)
        return resample(self.source, self.content, self.grid, locate, slopes, resampling, control)

    def nothing_in_common(self, grid: PathLike | None) -> InputError:
        if grid:
            message = tr(
                "No cell of this grid has a valid result. Check that it, the input and any DEM overlap the swath."
            )
            return InputError(grid, message)
        return no_overlap(self.source.path)


def _check_extent(source: Raster, as_stored: Grid, mapping: Mapping) -> None:
    """With lookup tables alone, they are all that tells the SLC's size."""
    if mapping.scene.grid is None and as_stored.transform is None:
        reach = np.array(mapping.slc.shape)
        if (np.array(source.grid.shape) < reach).any():
            message = tr(
                "Has {rows} × {cols} samples and no geotransform, but the lookup tables reach {slc_rows} × {slc_cols}. "
                "Give it a slant-range geotransform, or restore the product's RGI folder."
            )
            sizes = dict(zip(("rows", "cols", "slc_rows", "slc_cols"), (*source.grid.shape, *reach)))
            raise InputError(source.path, message.format(**sizes))
