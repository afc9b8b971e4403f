"""Checks the arguments that jobs share."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Real
from pathlib import Path
from typing import NamedTuple

from ..base.choices import AUTO, HeightReference, choice
from ..base.control import Control
from ..base.errors import InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..dem.heights import Dem
from ..dem.preparation import prepared
from ..mapping.lookup import SceneMapping
from ..product.images import RasterLike
from ..product.model import Product
from ..raster.constituents import files_of
from ..raster.grid import Grid, Looks
from ..vector.paths import VectorPath, refuse_replacing
from ..vector.staging import check_target
from ..vector.table import Features


def is_given(argument: object) -> bool:
    """Whether an optional raster or path was given. An empty text counts as none, as it does in Processing."""
    return argument is not None and not (isinstance(argument, str) and not argument)


def checked_looks(looks_az: float, looks_rg: float, grid: Grid, prefix: str = "looks") -> Looks:
    """Return looks as integers. Raise unless they are whole numbers that fit the grid."""
    for axis, looks, size in (("az", looks_az, grid.rows), ("rg", looks_rg, grid.cols)):
        if not isinstance(looks, Real) or not 1 <= float(looks) <= size or looks % 1:
            message = tr("Must be a whole number from 1 to {size}, the image's size.")
            raise InputError(f"`{prefix}_{axis}`", message.format(size=size))
    return int(looks_az), int(looks_rg)


class GivenHeights(NamedTuple):
    """The four arguments that describe heights other than the product's own."""

    dem: RasterLike | None
    heights: HeightReference
    geoid: RasterLike | None
    height_offset: float

    @property
    def reference(self) -> HeightReference:
        """What the heights are above: the argument `heights`, checked."""
        return choice("heights", self.heights, HeightReference)

    def required(self) -> GivenHeights:
        """Return the same arguments, and raise if they name no DEM."""
        if not is_given(self.dem):
            raise InputError("`dem`", tr("Is needed, but was left empty. Give a value."))
        return self

    def stored_dem(self, control: Control) -> Dem | None:
        """Open the DEM as it is stored, before any pass is at hand, or return None if there is none."""
        if self.dem is not None and is_given(self.dem):
            return Dem.open(self.dem, self.reference, self.geoid, self.height_offset, control)
        self.refuse_unused()
        return None

    def open_dem(self, mapping: SceneMapping, control: Control) -> Dem:
        """Open the DEM, and compare it with the product's heights. Call its `report` after the work."""
        dem = Dem.open(self.required().dem or "", self.reference, self.geoid, self.height_offset, control)
        return prepared(dem, mapping, control)

    def open_dem_if_given(self, mapping: SceneMapping, control: Control) -> Dem | None:
        """Open the DEM as `open_dem` does, or return None if there is none."""
        if is_given(self.dem):
            return self.open_dem(mapping, control)
        self.refuse_unused()
        return None

    def refuse_unused(self) -> None:
        """Raise if heights are described although there are none, which would be ignored silently."""
        if self.reference != AUTO or is_given(self.geoid) or self.height_offset:
            message = tr("`heights`, `geoid` and `height_offset` describe heights, but none are given. Set `dem`.")
            raise InputError("`dem`", message)


def protected_files(rasters: Iterable[str], products: Iterable[Product]) -> list[Path]:
    """List the delivered files, and every file that the rasters are made of."""
    delivered = dict.fromkeys(path for product in products for path in product.delivered)
    return [
        *delivered,
        *(file for name in dict.fromkeys(rasters) if Path(name) not in delivered for file in files_of(name)),
    ]


def protect_features(
    outputs: Iterable[PathLike | None], features: Features | None, rasters: Iterable[str], products: Iterable[Product]
) -> None:
    """Refuse a feature output that would replace an input, another output or a delivered file, or is locked."""
    if given := [output for output in outputs if output]:
        refuse_replacing(
            given, [features.source] if features and features.source else [], protected_files(rasters, products)
        )
    for output in given:
        check_target(VectorPath.parse(output))
