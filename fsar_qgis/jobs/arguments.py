"""The checks of arguments that jobs share."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from numbers import Integral

from ..base.control import Control
from ..base.errors import InputError, require_one_of
from ..base.files import PathLike, absolute, refuse_overwriting
from ..base.i18n import tr
from ..mapping.lookup import Mapping
from ..mapping.plausibility import check_surface
from ..mapping.surface import HEIGHT_REFERENCES, Surface
from ..product.images import open_image
from ..product.model import Product
from ..raster.grid import Grid, Looks


def choice(name: str, value: str, choices: Collection[str]) -> str:
    chosen = str(value).lower()
    require_one_of(name, chosen, choices)
    return chosen


def checked_looks(looks_az: int, looks_rg: int, grid: Grid) -> Looks:
    for name, looks, size in (("`looks_az`", looks_az, grid.rows), ("`looks_rg`", looks_rg, grid.cols)):
        if not isinstance(looks, Integral) or not 1 <= looks <= size:
            raise InputError(name, tr("Must be a whole number from 1 to {size}, the image's size.").format(size=size))
    return int(looks_az), int(looks_rg)


def checked_surface(
    mapping: Mapping, dem: PathLike, heights: str, geoid: PathLike | None, height_offset: float, control: Control
) -> Surface:
    surface = Surface.open(dem, choice("heights", heights, HEIGHT_REFERENCES), geoid, height_offset, control)
    check_surface(surface, mapping, control)
    return surface


def refuse_unused_heights(heights: str, geoid: PathLike | None, height_offset: float) -> None:
    """Height parameters without heights would be ignored silently."""
    if choice("heights", heights, HEIGHT_REFERENCES) != "auto" or geoid or height_offset:
        raise InputError(
            "`dem`", tr("`heights`, `geoid` and `height_offset` describe heights, but none are given. Set `dem`.")
        )


def protect(outputs: Iterable[PathLike | None], inputs: Iterable[PathLike | None], products: Iterable[Product]) -> None:
    """Refuse an output that is an input, what a virtual input shows, or a delivered file."""
    given = [path for path in inputs if path]
    shown = [open_image(path).path for path in given if str(path).lower().endswith(".vrt")]
    delivered = [file.path for product in products for file in product.files if file.kind.section != "other"]
    refuse_overwriting([absolute(path) for path in outputs if path], [*map(absolute, given), *shown, *delivered])
