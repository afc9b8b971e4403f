"""The power by height above a place or along a line, and a DEM traced over it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.control import Control
from ..base.crs import LONLAT, Transform
from ..base.errors import FormatError, InputError, ProductError
from ..base.i18n import tr
from ..mapping.lookup import SceneMapping
from ..raster.reprojection import world_to_index
from ..sar.averaging import to_decibels
from ..sar.frames import geodetic_to_centred
from ..steps.arguments import GivenHeights
from .place import Place

_STEP = 1.0  # metres between the points of a line
_MOST_POINTS = 800  # about the pixels of a chart


class Line(NamedTuple):
    """Points at even distances in metres from the first. A place is a line of one point."""

    crs: str
    x: np.ndarray
    y: np.ndarray
    distances: np.ndarray

    @classmethod
    def through(cls, vertices: Sequence[Place]) -> Line:
        """Follow vertices, which have one coordinate system."""
        crs, (x, y) = vertices[0].crs, np.array([vertex[1:] for vertex in vertices]).T
        centred = geodetic_to_centred(*Transform(crs, LONLAT)(x, y), 0 * x)
        reached = np.append(0, np.linalg.norm(np.diff(centred), axis=0).cumsum())
        if not np.isfinite(centred).all():
            raise InputError("", tr("This place lies outside the coordinate system of the data."))
        distances = np.linspace(0, reached[-1], min(math.ceil(reached[-1] / _STEP) + 1, _MOST_POINTS))
        return cls(crs, np.interp(distances, reached, x), np.interp(distances, reached, y), distances)

    @property
    def start(self) -> Place:
        """The first point."""
        return Place(self.crs, float(self.x[0]), float(self.y[0]))

    def cells_in(self, mapping: SceneMapping) -> tuple[np.ndarray, np.ndarray]:
        """Return the rows and columns of the points in a scene's lookup tables."""
        return world_to_index(self.crs, mapping.grid)(self.x, self.y)


@dataclass(frozen=True)
class Section:
    """Power by height. All heights are metres above the product's own at each point, which are `zero`."""

    line: Line
    heights: np.ndarray
    decibels: np.ndarray  # (heights, points), with NaN where nothing was imaged
    zero: np.ndarray  # above the ellipsoid. NaN where that is unknown
    warnings: Sequence[str]
    traced: np.ndarray | None = None  # the DEM at each point
    reference: str = ""  # what the DEM's values were taken to be above
    is_capon: bool = False  # its power is then no beta-0

    @classmethod
    def of(
        cls, line: Line, heights: np.ndarray, power: np.ndarray, mapping: SceneMapping | None, warnings: Sequence[str]
    ) -> Section:
        """Make a section of linear power as (heights, points)."""
        unknown = np.full(len(line.x), np.nan)
        zero = mapping.above_own_heights(*line.cells_in(mapping), np.zeros(1))[2] if mapping else unknown
        return cls(line, heights, to_decibels(power), zero, list(dict.fromkeys(warnings)))

    def with_dem(self, given: GivenHeights, mapping: SceneMapping | None, control: Control) -> Section:
        """Trace a DEM, with the checks that jobs make of it. What is wrong with it becomes a warning."""
        warnings = list(self.warnings)
        control = replace(control, info=str, warning=warnings.append)
        try:
            if mapping is None:
                raise ProductError("", tr("Without the product's own heights, no DEM can be traced."))
            dem = given.open_dem(mapping, control)
            traced = dem.heights_on(mapping.grid, control, per_cell=False)(*self.line.cells_in(mapping)) - self.zero
        except (FormatError, InputError, ProductError) as error:
            return replace(self, warnings=[*warnings, str(error)])
        dem.report()
        if np.isnan(traced).all():
            warnings.append(tr("The DEM has no height here."))
        return replace(self, warnings=warnings, traced=traced, reference=dem.reference.name)

    def table(self) -> list[Sequence[object]]:
        """Return the names of the columns, and a row for each point with a column for each height."""
        columns = {"distance_m": self.line.distances, "product_height_m": self.zero}
        name = "capon_db" if self.is_capon else "beta0_db"
        if self.traced is not None:
            columns["dem_above_product_m"] = self.traced
        if len(self.line.x) == 1:  # then a row for each height reads better
            rows = np.broadcast_arrays(self.heights, self.decibels[:, 0], *list(columns.values())[1:])
            return [["height_m", name, *list(columns)[1:]], *np.transpose(rows).tolist()]
        columns.update({f"{name}_at_{height:g}_m": row for height, row in zip(self.heights, self.decibels)})
        return [list(columns), *np.transpose(list(columns.values())).tolist()]
