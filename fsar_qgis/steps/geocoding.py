"""The step from slant range onto the map, on the product's heights or on the user's."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from ..base.arrays import Indices
from ..base.choices import Resampling
from ..base.control import Control
from ..base.errors import InputError
from ..base.i18n import tr
from ..mapping.lookup import SceneMapping
from ..mapping.plausibility import no_overlap
from ..product.backscatter import MaskedImage
from ..product.images import Image, RasterLike, open_image
from ..product.metadata import Metadata
from ..product.placement import in_slant_range
from ..product.scene import Scene
from ..raster.grid import SLANT_PLANE, Grid, Pair, Window
from ..raster.lazy import Raster
from ..raster.reprojection import jacobian, reprojection
from .arguments import GivenHeights
from .resampling import resampled_image


class Geocoder:
    """Puts images of one scene onto one map grid. With `heights`, on those instead of the product's own."""

    def __init__(self, scene: Scene, grid: RasterLike | None, heights: GivenHeights | None, control: Control) -> None:
        self._scene, self._control = scene, control
        self._mapping = SceneMapping.open(scene, control)
        self._template = open_image(grid) if grid else None
        self.grid = self._template.on_map().grid if self._template else self._mapping.grid.north_up()
        self._to_table = reprojection(self.grid, self._mapping.grid)
        self._surface = heights.surface(self._mapping, control) if heights else None
        self._heights_at = self._surface.heights_on(self.grid, control) if self._surface else None

    def _to_slant(self, rows: Indices, cols: Indices) -> Pair:
        heights = self._heights_at(rows, cols) if self._heights_at else None
        return self._mapping.to_slant(*self._to_table(rows, cols), heights)

    def geocoded(self, image: Image, resampling: Resampling) -> Image:
        scene, mapping = self._scene, self._mapping
        placed = replace(image, raster=in_slant_range(image, scene, self._control), is_placed=True)
        self._check_extent(placed.raster, image.raster.grid)
        source = MaskedImage(placed, scene, self._control).valid
        to_source = reprojection(SLANT_PLANE, source.grid)

        def locate(rows: Indices, cols: Indices) -> Pair:
            return to_source(*self._to_slant(rows, cols))

        cells = reprojection(mapping.grid, self.grid)(*mapping.spread_cells(9))
        slopes = jacobian(to_source, 0.0, 0.0) @ mapping.slopes @ jacobian(self._to_table, *cells)
        metadata = scene.stamped(replace(image.metadata, surface="dem") if self._surface else image.metadata)
        valid = Image(source, metadata, scene=scene).using(image, self._template, self._surface)
        result = resampled_image(valid, self.grid, locate, slopes, resampling, self._control)
        return replace(result, if_empty=self._nothing_in_common(image))

    @cached_property
    def tables(self) -> list[Image]:
        """The azimuth and the range that each cell shows."""

        @lru_cache(maxsize=2 * max(self._control.threads, 1))
        def both(window: Window) -> np.ndarray:
            return np.array(self._to_slant(*window.lattice()), np.float32)

        def table(index: int, quantity: str) -> Image:
            raster = Raster(
                self._mapping.path, self.grid, 1, np.dtype(np.float32), lambda window: both(window)[[index]]
            )
            return Image(raster, self._scene.stamped(Metadata(quantity=quantity, surface="dem")))

        return [table(0, "azimuth"), table(1, "range")]

    def _nothing_in_common(self, image: Image) -> InputError:
        if self._template is None:
            return no_overlap(image.path)
        message = tr("No cell of this grid has a valid result. Check that it, the input and any DEM overlap the swath.")
        return InputError(self._template.path, message)

    def _check_extent(self, source: Raster, as_stored: Grid) -> None:
        """Refuse a raster smaller than the lookup tables reach, where they are all that tells the SLC's size."""
        if self._scene.grid is None and as_stored.transform is None:
            reach = np.array(self._mapping.slc.shape)
            if (np.array(source.grid.shape) < reach).any():
                message = tr(
                    "Has {rows} × {cols} samples and no geotransform, but the lookup tables reach {slc_rows} × "
                    "{slc_cols}. Give it a slant-range geotransform, or restore the product's RGI folder."
                )
                sizes = dict(zip(("rows", "cols", "slc_rows", "slc_cols"), (*source.grid.shape, *reach)))
                raise InputError(source.path, message.format(**sizes))
