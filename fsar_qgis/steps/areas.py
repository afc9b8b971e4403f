"""Where a result lies: its grid on the map, or the window in slant range that covers an area."""

from __future__ import annotations

import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..base.control import Control
from ..base.crs import Transform, as_wkt, crs_text, is_geographic, is_on_earth, warn_of_guessed_datum
from ..base.errors import FsarError, InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..dem.heights import Dem
from ..mapping.lookup import SceneMapping
from ..product.images import Image, RasterLike, open_image
from ..raster.grid import SLANT_PLANE, Grid, Window
from ..raster.lazy import cropped
from ..raster.reprojection import reprojection, world_to_index
from ..raster.writer import check_size
from ..vector.sequences import by_position
from .arguments import is_given

Extent = Sequence[object]  # west, south, east and north, and perhaps their coordinate system

_SNAP = 1e-6  # of a cell: what rounding leaves of a whole number
_MOST_DEGREES = 0.05  # a larger spacing was meant in metres


class Area(NamedTuple):
    """A rectangle on the map, in the coordinate system `crs`."""

    west: float
    south: float
    east: float
    north: float
    crs: str

    @classmethod
    def of(cls, extent: Extent, default_crs: str) -> Area:
        """Check the argument `extent`, and return its area."""
        parts = [] if isinstance(extent, Mapping) else by_position(extent) or []
        numbers = [float(part) for part in parts[:4] if isinstance(part, Real) and math.isfinite(part)]
        if len(numbers) < 4 or len(parts) > 5 or numbers[0] >= numbers[2] or numbers[1] >= numbers[3]:
            raise InputError(
                "`extent`", tr("Must be an area: west, south, east and north, from the least to the greatest.")
            )
        west, south, east, north = numbers
        return cls(west, south, east, north, _checked_crs(parts[4], "`extent`") if parts[4:] else default_crs)

    @classmethod
    def around(cls, x: np.ndarray, y: np.ndarray, crs: str) -> Area:
        """Return the bounding box of some points. Raise if one could not be transformed."""
        if not (np.isfinite(x).all() and np.isfinite(y).all()):
            raise beside_the_swath()
        return cls(x.min(), y.min(), x.max(), y.max(), crs)

    @classmethod
    def covered_by(cls, grid: Grid) -> Area:
        """Return the bounding box of a map grid."""
        corners = grid.to_world([-0.5, -0.5, grid.rows - 0.5, grid.rows - 0.5], [-0.5, grid.cols - 0.5] * 2)
        return cls.around(*corners, grid.crs)

    def seen_in(self, crs: str) -> Area:
        """Return the area's bounding box in another coordinate system."""
        return Area.around(*Transform(self.crs, crs)(*self.points()), crs)

    def points(self) -> tuple[np.ndarray, np.ndarray]:
        """Return x and y of 9 × 9 points that span the area."""
        x, y = np.meshgrid(np.linspace(self.west, self.east, 9), np.linspace(self.south, self.north, 9))
        return x, y

    def check_datum(self, subject: PathLike, other: str, control: Control) -> None:
        """Warn if PROJ can only guess how the area gets to the datum of `other`."""
        centre = (self.west + self.east) / 2, (self.south + self.north) / 2
        warn_of_guessed_datum(subject, self.crs, *centre, control, other)

    def window_in(self, grid: Grid) -> Window:
        """The cells of a map grid that the area touches."""
        return _window_around(*world_to_index(self.crs, grid)(*self.points()), grid)


def beside_the_swath() -> InputError:
    """Return the error for an extent that misses the swath."""
    message = tr("Lies outside the product's swath. Check its numbers and their coordinate system.")
    return InputError("`extent`", message)


def beside_the_dem(dem: Dem) -> InputError:
    """Return the error for an extent that lies in the swath, but where the DEM has no heights."""
    message = tr("Has no heights within `extent`, which lies in the swath. Choose a DEM that covers it.")
    return InputError(dem.raster.path, message)


def _window_around(rows: np.ndarray, cols: np.ndarray, grid: Grid) -> Window:
    if not (np.isfinite(rows).all() and np.isfinite(cols).all()):
        raise beside_the_swath()
    first = (math.floor(index.min() + 0.5 + _SNAP) for index in (rows, cols))
    window = Window(*first, *(math.ceil(index.max() + 0.5 - _SNAP) for index in (rows, cols))).overlap(grid.window)
    if not window.size:
        raise beside_the_swath()
    return window


def _checked_crs(given: object, name: str) -> str:
    try:
        wkt = as_wkt(crs_text(given))
        is_geographic(wkt)  # which refuses a damaged WKT
    except FsarError:
        wkt = ""
    if not is_on_earth(wkt) or (wkt.startswith("GEODCRS") and "CS[Cartesian" in wkt):
        raise InputError(name, tr("Has no known coordinate system on the Earth. Give one such as EPSG:32632."))
    return wkt


class GivenGrid(NamedTuple):
    """The four arguments that describe a result's grid on the map."""

    grid: RasterLike | None
    crs: str | None
    spacing: float | None
    extent: Extent | None

    @property
    def template(self) -> Image | None:
        """The raster that `grid` names, opened, or None without one."""
        return open_image(self.grid) if self.grid else None

    def crs_or(self, default: str) -> str:
        """Return the argument `crs`, checked, or the default where it is not given."""
        return _checked_crs(self.crs, "`crs`") if is_given(self.crs) else default

    def resolved(self, own: Grid, template: Image | None, control: Control) -> Grid:
        """Check the arguments, and return the grid that they describe. `own` is that of the product's tables."""
        is_new = is_given(self.crs) or self.spacing is not None
        if template and is_new:
            message = tr(
                "Gives the coordinate system and the cells itself. Leave out either it, or `crs` and `spacing`."
            )
            raise InputError("`grid`", message)
        crs = self.crs_or(own.crs)
        area = None if self.extent is None else Area.of(self.extent, crs)
        if area:
            area.window_in(own)
            if area.crs != crs:
                area.check_datum("`extent`", own.crs, control)
        if template:
            template.check_datum(control, own.crs)
        if not is_new:
            grid = template.on_map().grid if template else own.north_up()
            return grid.cropped(area.window_in(grid)) if area else grid
        area = (area or Area.covered_by(own)).seen_in(crs)
        area.check_datum("`crs`", own.crs, control)
        spacing = self._spacing(own, crs)
        if spacing < max(map(abs, area[:4])) * sys.float_info.epsilon:
            raise InputError("`spacing`", tr("Is too small to tell cells apart. Give a larger one."))
        left, bottom = (math.floor(edge / spacing + _SNAP) for edge in (area.west, area.south))
        right, top = (math.ceil(edge / spacing - _SNAP) for edge in (area.east, area.north))
        grid = Grid(top - bottom, right - left, (left * spacing, spacing, 0.0, top * spacing, 0.0, -spacing), crs)
        check_size(grid, 1, Path("`spacing`"))
        return grid

    def _spacing(self, own: Grid, crs: str) -> float:
        if self.spacing is None:  # that of the tables, to two digits
            x, y = Transform(own.crs, crs)(*own.to_world([own.rows / 2, own.rows / 2 + 1], [own.cols / 2] * 2))
            return float(f"{math.hypot(x[1] - x[0], y[1] - y[0]):.2g}")
        if not (isinstance(self.spacing, Real) and 0 < self.spacing < math.inf):
            raise InputError("`spacing`", tr("Must be a positive number, in the units of the coordinate system."))
        if self.spacing > _MOST_DEGREES and is_geographic(crs):
            message = tr("Is in degrees here, where 0.0001 is about 10 m. Give a smaller one, or a `crs` in metres.")
            raise InputError("`spacing`", message)
        return float(self.spacing)


def _slant_window(area: Area, grid: Grid, mapping: SceneMapping, dem: Dem | None, control: Control) -> Window:
    """Return the cells of a grid in slant range that show an area, with a margin for interpolation."""
    heights, found, is_in_swath = dem.heights_on(mapping.grid, control) if dem else None, [], False
    for part in area.window_in(mapping.grid).widened(1).overlap(mapping.grid.window).blocks():
        lattice = part.lattice()
        indices = mapping.to_slant(*lattice)
        is_in_swath = is_in_swath or not np.isnan(indices[0]).all()
        indices = mapping.to_slant(*lattice, heights(*lattice)) if heights else indices
        found += [[end.reduce(index, axis=None) for index in indices] for end in (np.fmin, np.fmax)]
    az, rg = np.array(found)[np.isfinite(found).all(axis=1)].T
    if not az.size:
        raise beside_the_dem(dem) if dem and is_in_swath else beside_the_swath()
    return _window_around(*reprojection(SLANT_PLANE, grid)(az, rg), grid).widened(1).overlap(grid.window)


def cropped_to_extent(image: Image, extent: Extent | None, control: Control, dem: Dem | None = None) -> Image:
    """Crop an image to the window that covers an area on the map."""
    if extent is None:
        return image
    grid = image.raster.grid
    if image.scene and not grid.is_map:
        mapping = SceneMapping.open(image.scene, control)
        area = Area.of(extent, mapping.grid.crs)
        area.check_datum("`extent`", mapping.grid.crs, control)
        window = _slant_window(area, grid, mapping, dem, control)
    elif grid.is_map:
        area = Area.of(extent, grid.crs)
        area.check_datum("`extent`", grid.crs, control)
        window = area.window_in(grid)
    else:
        raise InputError(image.path, tr("Does not tell which F-SAR product it belongs to. Set `product`."))
    return replace(image, raster=cropped(image.raster, window))
