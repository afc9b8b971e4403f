"""The step that geocoding and back-projection share: an image on another grid, blended as its meaning asks."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.choices import AUTO, Resampling, choice
from ..base.control import Control
from ..base.errors import InputError
from ..base.i18n import tr
from ..product.images import Image
from ..raster.grid import Grid
from ..raster.lazy import looks_like_classes
from ..raster.reprojection import Locate
from ..raster.resampling import PICKING, chosen_method, resampled


def resampled_image(
    image: Image, grid: Grid, locate: Locate, slopes: np.ndarray, resampling: Resampling, control: Control
) -> Image:
    """`locate` takes indices of `grid` to those of the image, and `slopes` is its usual Jacobian."""
    source, metadata = image.raster, image.metadata
    method = choice("resampling", resampling, Resampling)
    if method in (AUTO, *PICKING):
        source = replace(source, holds_classes=method == "mode" or _holds_classes(image))
    if method == AUTO:
        method, reason = chosen_method(source, slopes)
        control.info(tr("Resampling: {method}, because {reason}.").format(method=method, reason=reason))
    else:
        control.info(tr("Resampling: {method}.").format(method=method))
    if method == "mode" and source.is_complex:
        raise InputError(source.path, tr("Is complex, and `resampling`=mode is for classes. Choose auto."))
    if metadata.scale == "complex" and method != "nearest":
        message = tr(
            "{path}: Blending complex samples loses power, so the result cannot be calibrated. "
            "For backscatter, calibrate first."
        )
        control.warning(message.format(path=source.path))
        metadata = replace(metadata, quantity="backscatter")
    raster = resampled(source, grid, locate, method, metadata.domain, slopes, control)
    return Image(raster, metadata, scene=image.scene).using(image)


def _holds_classes(image: Image) -> bool:
    raster, quantity = image.raster, image.metadata.quantity
    if quantity or raster.is_complex:
        return image.metadata.described.style == "mask"
    return raster.is_integer or looks_like_classes(raster)
