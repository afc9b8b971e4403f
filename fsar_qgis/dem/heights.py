"""Other heights than the product's: a DEM or Z values, brought onto the ellipsoid."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np

from ..base.arrays import Coordinates, Indices
from ..base.control import Control
from ..base.crs import LONLAT, Transform, VerticalDatum, vertical_datum
from ..base.errors import InputError
from ..base.i18n import tr
from ..mapping.lookup import Heights, HeightsOfVertices
from ..product.images import Image, RasterLike, open_image
from ..raster.cache import cached
from ..raster.files import INVALID
from ..raster.grid import BLOCK, Grid
from ..raster.lazy import Raster, as_float
from ..raster.reprojection import reprojection, smoothed, world_to_index
from ..resample.multilook import anchored_means
from ..resample.resampler import looks_per_cell
from ..resample.sampling import sample

EGM96 = VerticalDatum("EGM96", "EPSG:5773")

_GEOIDS = {"egm96": EGM96, "egm2008": VerticalDatum("EGM2008", "EPSG:3855")}
_GEOID_TOLERANCE = 0.001  # metres
_AVERAGED_AT_ONCE = 1280  # rows of a DEM


def _height_raster(image: Image) -> Raster:
    raster = as_float(image.on_map())
    if raster.is_complex or image.metadata.quantity not in ("", "height"):
        raise InputError(
            image.path, tr("Is a radar image or another F-SAR layer, not heights. Choose a height raster.")
        )

    def voided(values: np.ndarray) -> np.ndarray:
        values = values[:1]
        values[(values <= INVALID) | (values > 30000)] = np.nan  # undeclared voids, such as -32768 and 32767
        return values

    return raster.mapped(voided)


def _metres_per(unit: str) -> float:
    words = set(re.findall("[a-z]+", unit.lower().replace("ftus", "ft us")))
    if words & {"ft", "foot", "feet"}:
        return 1200 / 3937 if "us" in words else 0.3048
    return {"dm": 0.1, "cm": 0.01, "mm": 0.001}.get(unit.lower(), 1.0)


@dataclass(frozen=True)
class Reference:
    """What given heights refer to. `undulation` is a function of lon and lat, and None for the ellipsoid."""

    subject: Path | str
    undulation: Callable[[Coordinates, Coordinates], np.ndarray] | None
    metres_per_unit: float
    offset: float
    geoid: Image | None = None
    datum: str = "ellipsoid"

    @property
    def name(self) -> str:
        """For the tags of a result, such as `EGM96 +1.5 m`."""
        return (self.geoid.path.name if self.geoid else self.datum) + (f" {self.offset:+g} m" if self.offset else "")

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.geoid.inputs if self.geoid else ()

    def to_ellipsoid(self, grid: Grid) -> HeightsOfVertices:
        """A function of heights and their rows and columns in `grid`."""
        undulation, to_lonlat = self.undulation, Transform(grid.crs, LONLAT)
        geoid = undulation and smoothed(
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
    """From HEIGHTS, GEOID and HEIGHT_OFFSET, for heights in `crs`. A GEOID takes the place of PROJ's grid."""
    if not math.isfinite(offset):
        raise InputError("`height_offset`", tr("Must be a number of metres."))
    declared = vertical_datum(crs)
    unit = declared.metres_per_unit if declared else unit
    if geoid:
        image = open_image(geoid)
        if heights == "ellipsoid":
            raise InputError(image.path, tr("`geoid` contradicts `heights`=ellipsoid. Leave one of them out."))
        raster = cached(_height_raster(image), 8)
        locate = world_to_index(LONLAT, raster.grid)
        control.info(tr("Heights are taken as above the geoid in {path}.").format(path=raster.path))
        return Reference(subject, lambda lon, lat: sample(raster, *locate(lon, lat))[0], unit, offset, image)
    datum = declared if heights == "auto" else _GEOIDS.get(heights)
    if datum is None:
        control.info(tr("Heights are taken as above the WGS84 ellipsoid."))
        return Reference(subject, None, unit, offset)
    undulation = datum.undulation()
    if undulation is None:
        raise datum.missing_grid_error(subject)
    control.info(tr("Heights are taken as above {datum}.").format(datum=datum.name))
    return Reference(subject, undulation, unit, offset, datum=datum.name)


@dataclass(frozen=True)
class Dem:
    """A DEM and what its heights refer to."""

    raster: Raster
    reference: Reference
    inputs: tuple[str, ...]
    reports: tuple[Callable[[], None], ...] = ()

    @classmethod
    def open(cls, dem: RasterLike, heights: str, geoid: RasterLike | None, offset: float, control: Control) -> Dem:
        image = open_image(dem)
        raster = _height_raster(image)
        unit = _metres_per(raster.unit)
        reference = height_reference(raster.path, raster.grid.crs, heights, geoid, offset, control, unit)
        return cls(raster, reference, (*image.inputs, *reference.inputs))

    @classmethod
    def own(cls, heights: Raster) -> Dem:
        """The heights that the product's tables were made on."""
        return cls(cached(heights, 32), Reference(heights.path, None, 1, 0), ())

    def report(self) -> None:
        """Warn of what was wrong with the heights that have been used."""
        for report in self.reports:
            report()

    def heights_on(self, grid: Grid, control: Control, *, per_cell: bool = True) -> Heights:
        """With `per_cell`, a finer DEM is averaged to the grid's cells; without, it is read at the very points."""
        dem = anchored_means(self.raster, looks_per_cell(self.raster.grid, grid) if per_cell else (1, 1), control)
        if dem is not self.raster:  # which has a cache. Low blocks let threads share the averaging
            dem = cached(dem, 32, int(np.clip(_AVERAGED_AT_ONCE * dem.grid.rows // self.raster.grid.rows, 16, BLOCK)))
        locate, convert = reprojection(grid, dem.grid), self.reference.to_ellipsoid(grid)
        return lambda rows, cols: convert(sample(dem, *locate(rows, cols))[0], rows, cols)

    def at_vertices(self, grid: Grid, control: Control) -> HeightsOfVertices:
        """The heights at the very points, whatever their Z."""
        heights_at = self.heights_on(grid, control, per_cell=False)
        return lambda z, rows, cols: heights_at(rows, cols)
