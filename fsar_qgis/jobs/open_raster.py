"""Any raster as a lazy one."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from ..base.control import Control
from ..base.errors import FormatError, InputError, ProductError
from ..product.images import RasterLike, open_image
from ..product.matching import open_in_scene
from ..product.placement import in_slant_range
from ..steps.job import explained, remembered
from ..steps.lazy_raster import LazyRaster


@remembered
@explained
def open_raster(path: RasterLike, *, control: Control | None = None) -> LazyRaster:
    """Open a raster without reading its values. An SLC stays complex, and -9999 and other no-data floats are NaN.

    Args:
        path: A `.rat` file with or without its sidecar, or anything that GDAL reads.

    Returns:
        A `LazyRaster`: index it like a numpy array to read a window.
    """
    control = control or Control()
    image = open_image(path)
    if image.name:
        with suppress(FormatError, InputError, ProductError):  # its samples can be read without its product
            image, scene = open_in_scene(image, None, None, control)
            if not image.raster.grid.is_map:
                image = replace(image, raster=in_slant_range(image, scene, control), is_placed=True)
    return LazyRaster(image, control)
