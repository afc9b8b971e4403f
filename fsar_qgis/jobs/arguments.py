"""What the jobs share: checking arguments, and writing a raster result."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import Callable, TypeVar

import numpy as np

from ..base.control import Control
from ..base.errors import FormatError, FsarError, InputError, OutputError, ProductError
from ..base.files import PathLike, absolute, refuse_overwriting
from ..base.i18n import tr
from ..mapping.lookup import Mapping
from ..mapping.plausibility import check_surface
from ..mapping.surface import HEIGHT_REFERENCES, Surface
from ..product.content import Content
from ..product.images import open_image
from ..product.model import Product
from ..product.scene import Scene
from ..raster.grid import Grid, Looks
from ..raster.lazy import Raster
from ..raster.reprojection import Locate
from ..raster.resampling import METHODS, chosen_method, resampled
from ..raster.writer import Output, write_rasters

Item = TypeVar("Item")


def choice(name: str, value: str, choices: Collection[str]) -> str:
    chosen = str(value).lower()
    if chosen not in choices:
        raise InputError(name, tr("Must be one of {choices}.").format(choices=", ".join(choices)))
    return chosen


def checked_looks(looks_az: int, looks_rg: int, grid: Grid) -> Looks:
    for name, looks, size in (("LOOKS_AZ", looks_az, grid.rows), ("LOOKS_RG", looks_rg, grid.cols)):
        if not isinstance(looks, Integral) or not 1 <= looks <= size:
            raise InputError(name, tr("Must be a whole number from 1 to {size}, the image's size.").format(size=size))
    return int(looks_az), int(looks_rg)


def checked_surface(
    mapping: Mapping, dem: PathLike, heights: str, geoid: PathLike | None, height_offset: float, control: Control
) -> Surface:
    surface = Surface.open(dem, choice("HEIGHTS", heights, HEIGHT_REFERENCES), geoid, height_offset, control)
    check_surface(surface, mapping, control)
    return surface


def refuse_unused_heights(heights: str, geoid: PathLike | None, height_offset: float) -> None:
    """Height parameters without heights would be ignored silently."""
    if choice("HEIGHTS", heights, HEIGHT_REFERENCES) != "auto" or geoid or height_offset:
        raise InputError("DEM", tr("HEIGHTS, GEOID and HEIGHT_OFFSET describe heights, but none are given. Set DEM."))


def resample(
    source: Raster, content: Content, grid: Grid, locate: Locate, slopes: np.ndarray, resampling: str, control: Control
) -> tuple[Raster, Content]:
    method = chosen_method(choice("RESAMPLING", resampling, METHODS), source, content.domain, slopes)
    control.info(tr("Resampling: {method}.").format(method=method))
    if content.scale == "complex" and method != "nearest":
        message = tr(
            "{path}: Blending complex samples loses power, so the result cannot be calibrated. "
            "For backscatter, calibrate first."
        )
        control.warning(message.format(path=source.path))
        content = replace(content, quantity="backscatter")
    return resampled(source, grid, locate, method, content.domain, slopes, control), content


def protect(outputs: Iterable[PathLike | None], inputs: Iterable[PathLike | None], products: Iterable[Product]) -> None:
    """Refuse an output that is an input, what a virtual input shows, or a delivered file."""
    given = [path for path in inputs if path]
    shown = [open_image(path).path for path in given if str(path).lower().endswith(".vrt")]
    delivered = [file.path for product in products for file in product.files if file.kind.section != "other"]
    refuse_overwriting([absolute(path) for path in outputs if path], [*map(absolute, given), *shown, *delivered])


def write_results(
    results: Sequence[tuple[PathLike | None, Raster, Content]],
    control: Control,
    *,
    cog: bool,
    if_empty: FsarError | None = None,
) -> Path:
    """Write those that have a path, and return the first one's."""
    if not results[0][0]:
        raise OutputError("OUTPUT", tr("Give the name of a file."))
    outputs = [Output(absolute(p), raster, c.tags(), c.domain, c.unit) for p, raster, c in results if p]
    for output in outputs:
        if output.path.suffix.lower() not in (".tif", ".tiff"):
            raise OutputError(output.path, tr("Rasters are written as GeoTIFF. End the name with .tif."))
    write_rasters(outputs, control, cog=cog, if_empty=if_empty)
    return outputs[0].path


def from_each(
    scenes: Sequence[Scene], read: Callable[[Scene], list[Item]], control: Control, if_none: FsarError
) -> list[Item]:
    """A broken scene is reported and the rest goes on. Its error is raised only if nothing else was found."""
    found: list[Item] = []
    errors: list[FsarError] = []
    for done, scene in enumerate(scenes):
        control.check()
        control.progress(done / len(scenes))
        try:
            found += read(scene)
        except (FormatError, InputError, ProductError) as error:
            errors.append(error)
    if not found:
        raise errors[0] if errors else if_none
    for problem in errors:
        control.warning(str(problem))
    return found
