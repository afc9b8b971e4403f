"""Writes images, once, at the end of a chain of steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..base.control import Control
from ..base.errors import OutputError
from ..base.files import PathLike, absolute, refuse_overwriting
from ..base.i18n import tr
from ..base.version import VERSION
from ..product.images import Image
from ..raster.writer import Output, write_rasters
from .arguments import protected_files


def write_images(results: Sequence[tuple[PathLike | None, Image]], control: Control, *, cog: bool) -> Path:
    """Write those images of one grid that have a path, in one pass. Returns the first path."""
    wanted = [(absolute(path), image) for path, image in results if path]
    if not results[0][0]:
        raise OutputError("`output`", tr("Give the name of a file."))
    for path, _ in wanted:
        if path.suffix.lower() not in (".tif", ".tiff"):
            raise OutputError(path, tr("Rasters are written as GeoTIFF. End the name with .tif."))
    images = [image for _, image in results]
    products = {image.scene.product for image in images if image.scene}
    inputs = (name for image in images for name in image.inputs)
    refuse_overwriting([path for path, _ in wanted], protected_files(inputs, products))
    write_rasters([_output(path, image) for path, image in wanted], control, cog=cog, if_empty=images[0].if_empty)
    images[0].report()
    return wanted[0][0]


def _output(path: Path, image: Image) -> Output:
    metadata = replace(image.metadata, version=VERSION)
    return Output(path, image.raster, metadata.tags(), metadata.domain, metadata.unit)
