"""What given heights are above: the ellipsoid, a geoid or the ground."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np

from ..base.arrays import Coordinates, Indices
from ..base.control import Control
from ..base.crs import LONLAT, Transform, VerticalDatum, vertical_datum
from ..base.errors import InputError
from ..base.i18n import tr
from ..mapping.lookup import HeightsOfVertices
from ..product.images import Image, RasterLike, open_image
from ..raster import memory
from ..raster.cache import cached
from ..raster.grid import Grid
from ..raster.reprojection import approximated, world_to_index
from ..resample.sampling import sample
from .reading import height_band

EGM96 = VerticalDatum("EGM96", "EPSG:5773")
GROUND = "ground"

_GEOIDS = {"egm96": EGM96, "egm2008": VerticalDatum("EGM2008", "EPSG:3855")}
_GEOID_TOLERANCE = 0.001  # metres


@dataclass(frozen=True)
class Reference:
    """The unit of given heights and what they are above. `subject` is their file, to name in messages.

    `undulation` gives the geoid's height at a longitude and latitude, and is None where no geoid is involved.
    """

    subject: Path | str
    undulation: Callable[[Coordinates, Coordinates], np.ndarray] | None
    metres_per_unit: float
    offset: float
    geoid: Image | None = None
    datum: str = "ellipsoid"

    @property
    def is_ground(self) -> bool:
        """Whether the heights are above the product's own, which `above_ground.py` then adds."""
        return self.datum == GROUND

    @property
    def name(self) -> str:
        """The words for the tags of a result, such as `EGM96 +1.5 m`."""
        return (self.geoid.path.name if self.geoid else self.datum) + (f" {self.offset:+g} m" if self.offset else "")

    @property
    def inputs(self) -> tuple[str, ...]:
        """The files that the geoid is read from."""
        return self.geoid.inputs if self.geoid else ()

    def to_ellipsoid(self, grid: Grid) -> HeightsOfVertices:
        """Return a function that applies unit, offset and geoid to heights at rows and columns of `grid`."""
        undulation, to_lonlat = self.undulation, Transform(grid.crs, LONLAT if self.undulation else grid.crs)
        geoid = undulation and approximated(
            lambda rows, cols: [undulation(*np.broadcast_arrays(*to_lonlat(*grid.to_world(rows, cols))))],
            lambda *_: _GEOID_TOLERANCE,
        )

        def convert(heights: np.ndarray, rows: Indices, cols: Indices) -> np.ndarray:
            heights = heights * self.metres_per_unit + self.offset
            if geoid is None or np.isnan(heights).all():
                return heights
            return heights + geoid(rows, cols)[0].astype(heights.dtype)

        return convert

    def check_cover(self, grid: Grid, rows: np.ndarray, cols: np.ndarray) -> None:
        """Raise if the geoid has no value at any of these cells."""
        if self.undulation and np.isnan(self.to_ellipsoid(grid)(np.zeros(rows.shape), rows, cols)).all():
            message = tr("The geoid does not cover the product. Give one that does as `geoid`, or correct `heights`.")
            raise InputError(self.geoid.path if self.geoid else self.subject, message)


def height_reference(
    subject: Path | str,
    crs: str,
    heights: str,
    geoid: RasterLike | None,
    offset: float,
    control: Control,
    unit: float = 1,
) -> Reference:
    """Make the reference that HEIGHTS, GEOID and HEIGHT_OFFSET describe, for heights in `crs`, and log it.

    A GEOID takes the place of PROJ's grid. `unit` is in metres, and counts unless `crs` has a vertical part.
    """
    if not math.isfinite(offset):
        raise InputError("`height_offset`", tr("Must be a number of metres."))
    declared = vertical_datum(crs)
    unit = declared.metres_per_unit if declared else unit
    if geoid:
        image = open_image(geoid)
        if heights in ("ellipsoid", GROUND):
            message = tr("`geoid` contradicts `heights`={heights}. Leave one of them out.")
            raise InputError(image.path, message.format(heights=heights))
        raster = cached(height_band(image, control), memory.COMPANION_CACHE)
        locate = world_to_index(LONLAT, raster.grid)
        control.info(tr("Heights are taken as above the geoid in {path}.").format(path=raster.path))
        return Reference(subject, lambda lon, lat: sample(raster, *locate(lon, lat))[0], unit, offset, image)
    if heights == GROUND:
        control.info(tr("Heights are taken as above the product's own, which may already include trees."))
        return Reference(subject, None, unit, offset, datum=GROUND)
    datum = declared if heights == "auto" else _GEOIDS.get(heights)
    if datum is None:
        control.info(tr("Heights are taken as above the WGS84 ellipsoid."))
        return Reference(subject, None, unit, offset)
    undulation = datum.undulation()
    if undulation is None:
        raise datum.missing_grid_error(subject)
    control.info(tr("Heights are taken as above {datum}.").format(datum=datum.name))
    return Reference(subject, undulation, unit, offset, datum=datum.name)
