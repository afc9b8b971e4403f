"""The step that geocoding and back-projection share: an image on another grid, blended as its meaning asks."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.choices import Resampling, choice
from ..base.control import Control
from ..base.i18n import tr
from ..product.images import Image
from ..raster.grid import Grid
from ..raster.reprojection import Locate
from ..raster.resampling import chosen_method, resampled


def resampled_image(
    image: Image, grid: Grid, locate: Locate, slopes: np.ndarray, resampling: Resampling, control: Control
) -> Image:
    """`locate` takes indices of `grid` to those of the image, and `slopes` is its usual Jacobian."""
    source, metadata = image.raster, image.metadata
    method = chosen_method(choice("resampling", resampling, Resampling), source, metadata.domain, slopes)
    control.info(tr("Resampling: {method}.").format(method=method))
    if metadata.scale == "complex" and method != "nearest":
        message = tr(
            "{path}: Blending complex samples loses power, so the result cannot be calibrated. "
            "For backscatter, calibrate first."
        )
        control.warning(message.format(path=source.path))
        metadata = replace(metadata, quantity="backscatter")
    raster = resampled(source, grid, locate, method, metadata.domain, slopes, control)
    return Image(raster, metadata, scene=image.scene, inputs=image.inputs)
