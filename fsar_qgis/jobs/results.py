"""The last steps that jobs share: resampling, gathering and writing their results."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Callable, TypeVar

import numpy as np

from ..base.control import Control
from ..base.errors import FormatError, FsarError, InputError, OutputError, ProductError
from ..base.files import PathLike, absolute
from ..base.i18n import tr
from ..formats.features import Features, selected, write_features
from ..product.content import Content
from ..product.scene import Scene
from ..raster.grid import Grid
from ..raster.lazy import Raster
from ..raster.reprojection import Locate
from ..raster.resampling import METHODS, chosen_method, resampled
from ..raster.writer import Output, write_rasters
from .arguments import choice

Item = TypeVar("Item")


def resample(
    source: Raster, content: Content, grid: Grid, locate: Locate, slopes: np.ndarray, resampling: str, control: Control
) -> tuple[Raster, Content]:
    method = chosen_method(choice("resampling", resampling, METHODS), source, content.domain, slopes)
    control.info(tr("Resampling: {method}.").format(method=method))
    if content.scale == "complex" and method != "nearest":
        message = tr(
            "{path}: Blending complex samples loses power, so the result cannot be calibrated. "
            "For backscatter, calibrate first."
        )
        control.warning(message.format(path=source.path))
        content = replace(content, quantity="backscatter")
    return resampled(source, grid, locate, method, content.domain, slopes, control), content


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


def write_results(
    results: Sequence[tuple[PathLike | None, Raster, Content]],
    control: Control,
    *,
    cog: bool,
    if_empty: FsarError | None = None,
    is_encoded: bool = False,
) -> Path:
    """Write those that have a path, and return the first one's."""
    if not results[0][0]:
        raise OutputError("`output`", tr("Give the name of a file."))
    outputs = [Output(absolute(p), raster, c.tags(), c.domain, c.unit, is_encoded) for p, raster, c in results if p]
    for output in outputs:
        if output.path.suffix.lower() not in (".tif", ".tiff"):
            raise OutputError(output.path, tr("Rasters are written as GeoTIFF. End the name with .tif."))
    write_rasters(outputs, control, cog=cog, if_empty=if_empty)
    return outputs[0].path


def write_carried(result: Features, output: PathLike | None, control: Control) -> Features:
    """Count the features that have no place on the other side, and write the others."""
    inside = [geometry is not None for geometry in result.geometries]
    if not all(inside):
        message = tr("{count} of {total} features are empty or lie wholly outside the swath.")
        control.warning(message.format(count=inside.count(False), total=len(inside)))
    if output:
        write_features(selected(result, inside), absolute(output))
    return result
