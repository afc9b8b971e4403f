"""Opens what is to be geocoded: a file, a lazy raster or an array, perhaps cropped or multilooked elsewhere."""

from __future__ import annotations

import os
from dataclasses import replace
from numbers import Real
from typing import NamedTuple, Union

import numpy as np

from ..base.choices import Band
from ..base.control import Control
from ..base.errors import InputError
from ..base.i18n import tr
from ..product.images import Image, ImageHolder, RasterLike, open_image
from ..product.matching import ProductLike, open_in_scene
from ..product.scene import Scene
from ..raster.grid import Grid
from ..raster.lazy import Raster
from .arguments import checked_looks
from .array_input import image_of_array

SlantInput = Union[RasterLike, np.ndarray]


class GivenSampling(NamedTuple):
    """The arguments that say where an input lies in the SLC. None where they are not given."""

    looks_az: int | None
    looks_rg: int | None
    offset_az: float | None
    offset_rg: float | None

    def grid(self, raster: Raster, slc: Grid | None) -> Grid:
        """Lay the raster over the SLC, which it must fill unless an offset makes it a window.

        What is not given is taken from a geotransform in slant range.
        """
        x, width, _, y, _, height = raster.grid.affine
        is_slant = not raster.grid.is_map and all(step >= 1 and step % 1 == 0 for step in (width, -height))
        own = (-height, width) if is_slant else (1, 1)
        down, across = (known if count is None else count for count, known in zip(self[:2], own))
        down, across = checked_looks(down, across, slc or Grid(10**6, 10**6), "input_looks")
        for name, offset in (("`input_offset_az`", self.offset_az), ("`input_offset_rg`", self.offset_rg)):
            if offset is not None and not (isinstance(offset, Real) and 0 <= float(offset) < np.inf):
                raise InputError(name, tr("Must be an index of the SLC, from 0."))
        origin = (-y, x) if is_slant and (down, across) == own and self[2:] != (None, None) else (0, 0)
        top, left = (float(known if offset is None else offset) for offset, known in zip(self[2:], origin))
        rows, cols = raster.grid.shape
        if slc:
            # The cells left over at the end. Tools drop a partial block of looks, or keep it.
            spare = (slc.rows - top) / down - rows, (slc.cols - left) / across - cols
            is_window = self.offset_az is not None or self.offset_rg is not None
            if min(spare) <= -1 or (max(spare) >= 2 and not is_window):
                message = tr(
                    "Has {rows} × {cols} cells, which with {down} × {across} looks do not fit the SLC's {slc_rows} × "
                    "{slc_cols}. Correct `input_looks_az` and `input_looks_rg`, or for a window `input_offset_az` and "
                    "`input_offset_rg`."
                )
                sizes = {"rows": rows, "cols": cols, "slc_rows": slc.rows, "slc_cols": slc.cols}
                raise InputError(raster.path, message.format(down=down, across=across, **sizes))
        return Grid(rows, cols, (left, float(across), 0.0, -top, 0.0, -float(down)))


def open_slant_input(
    given: SlantInput, product: ProductLike | None, band: Band | None, sampling: GivenSampling, control: Control
) -> tuple[Image, Scene]:
    """Open the input in its scene. The given sampling, if any, replaces its geotransform."""
    image = open_image(given) if isinstance(given, (str, os.PathLike, ImageHolder)) else image_of_array(given)
    is_sampled = any(value is not None for value in sampling)
    if not is_sampled:
        image.refuse_map()
    image, scene = open_in_scene(image, product, band, control)
    if is_sampled:
        image = replace(
            image, raster=replace(image.raster, grid=sampling.grid(image.raster, scene.grid)), is_placed=True
        )
    return image, scene
