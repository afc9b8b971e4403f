"""Writes images, once, at the end of a chain of steps."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from ..base.control import Control
from ..base.errors import OutputError
from ..base.files import PathLike, absolute, refuse_overwriting
from ..base.i18n import tr
from ..base.version import VERSION
from ..product.images import Image
from ..product.model import Product
from ..raster.writer import Output, write_rasters
from .arguments import protected_files


def write_images(results: Sequence[tuple[PathLike | None, Image]], control: Control, *, cog: bool) -> Path:
    """Write those images of one grid that have a path, in one pass. Returns the first path."""
    wanted = [(absolute(path), image) for path, image in results if path]
    images = [image for _, image in results]
    products = {image.scene.product for image in images if image.scene}
    inputs = (name for image in images for name in image.inputs)
    check_outputs([path for path, _ in results], inputs, products)
    write_rasters([_output(path, image) for path, image in wanted], control, cog=cog, if_empty=images[0].if_empty)
    images[0].report()
    return wanted[0][0]


def check_outputs(paths: Sequence[PathLike | None], inputs: Iterable[str], products: Iterable[Product]) -> None:
    """Raise unless the first path is given, and each that is names a GeoTIFF that is no input and not delivered."""
    if not paths[0]:
        raise OutputError("`output`", tr("Give the name of a file."))
    wanted = [absolute(path) for path in paths if path]
    for path in wanted:
        if path.suffix.lower() not in (".tif", ".tiff"):
            raise OutputError(path, tr("Rasters are written as GeoTIFF. End the name with .tif."))
    refuse_overwriting(wanted, protected_files(inputs, products))


def _output(path: Path, image: Image) -> Output:
    metadata = replace(image.metadata, version=VERSION)
    return Output(path, image.raster, metadata.tags(), metadata.domain, metadata.unit)
