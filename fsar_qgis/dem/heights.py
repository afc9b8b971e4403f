"""A DEM, and its heights above the ellipsoid on any grid."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..base.control import Control
from ..mapping.lookup import Heights, HeightsOfVertices
from ..product.images import RasterLike, open_image
from ..raster import memory
from ..raster.cache import cached
from ..raster.grid import BLOCK, Grid
from ..raster.lazy import Raster
from ..raster.reprojection import reprojection
from ..resample.multilook import anchored_means
from ..resample.resampler import looks_per_cell
from ..resample.sampling import sample
from .reading import height_band, metres_per
from .reference import Reference, height_reference

_AVERAGED_AT_ONCE = 1280  # rows of a DEM


@dataclass(frozen=True)
class Dem:
    """A raster of heights, and the reference that turns its values into metres above the ellipsoid.

    `inputs` are the files that it is read from. Each of the `reports` warns of faults met while reading.
    """

    raster: Raster
    reference: Reference
    inputs: tuple[str, ...]
    reports: tuple[Callable[[], None], ...] = ()
    is_rounded: bool = False  # to whole numbers on so fine a grid that each step is a steep slope

    @classmethod
    def open(cls, dem: RasterLike, heights: str, geoid: RasterLike | None, offset: float, control: Control) -> Dem:
        """Open a DEM as it is stored. `preparation.prepared` makes it ready for use with a product."""
        image = open_image(dem)
        image.check_datum(control)
        raster = height_band(image, control)
        unit = metres_per(raster.unit)
        reference = height_reference(raster.path, raster.grid.crs, heights, geoid, offset, control, unit)
        return cls(raster, reference, (*image.inputs, *reference.inputs))

    @classmethod
    def own(cls, heights: Raster) -> Dem:
        """Make a DEM of the heights that the product's tables were made on."""
        return cls(cached(heights, memory.HEIGHT_CACHE), Reference(heights.path, None, 1, 0), ())

    def report(self) -> None:
        """Warn of what was wrong with the heights that have been used."""
        for report in self.reports:
            report()

    def heights_on(self, grid: Grid, control: Control, *, per_cell: bool = True) -> Heights:
        """Return a function from the rows and columns of a map grid to heights above the ellipsoid.

        With `per_cell`, a finer DEM is averaged to the grid's cells; without, it is read at the very points.
        """
        dem = anchored_means(self.raster, looks_per_cell(self.raster.grid, grid) if per_cell else (1, 1), control)
        if dem is not self.raster:  # which has a cache. Low blocks let threads share the averaging
            block_height = int(np.clip(_AVERAGED_AT_ONCE * dem.grid.rows // self.raster.grid.rows, 16, BLOCK))
            dem = cached(dem, memory.HEIGHT_CACHE, block_height)
        locate, convert = reprojection(grid, dem.grid), self.reference.to_ellipsoid(grid)
        return lambda rows, cols: convert(sample(dem, *locate(rows, cols))[0], rows, cols)

    def at_vertices(self, grid: Grid, control: Control) -> HeightsOfVertices:
        """Return a function that gives vertices the DEM's height at their place in `grid`, whatever their Z."""
        heights_at = self.heights_on(grid, control, per_cell=False)
        return lambda z, rows, cols: heights_at(rows, cols)
