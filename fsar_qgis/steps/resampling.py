"""The step that geocoding and back-projection share: an image on another grid, blended as its meaning asks."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.choices import AUTO, Resampling, choice
from ..base.control import Control
from ..base.errors import InputError
from ..base.i18n import tr
from ..product.images import Image, looks_like_decibels
from ..raster.grid import Grid
from ..raster.lazy import looks_like_classes
from ..raster.reprojection import Locate
from ..resample.pieces import Hidden
from ..resample.resampler import PICKING, cell_area, chosen_method, resampled

_BOUNDED = ("haalpha", "t3", "c3", "copol_coherence")
_ENOUGH_SAMPLES = 25


def resampled_image(
    image: Image,
    grid: Grid,
    locate: Locate,
    slopes: np.ndarray,
    resampling: Resampling,
    control: Control,
    hidden: Hidden | None = None,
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
    if method == "cubic" and metadata.quantity in _BOUNDED:
        control.warning(tr("{path}: cubic would give impossible values, so bilinear is used.").format(path=source.path))
        method = "bilinear"
    if method not in PICKING and looks_like_decibels(image):
        message = tr(
            "{path}: Its values look like decibels, but nothing says so, and they are blended as they are. "
            "That makes backscatter up to 2.5 dB too dark. Calibrate it first, with `input_kind`."
        )
        control.warning(message.format(path=source.path))
    # Among crowns, half of a large cell is shadow, and the lit rest is all that there is to measure.
    has_shadow = hidden is not None or metadata.is_terrain_corrected
    least = (
        float(np.clip(_ENOUGH_SAMPLES / cell_area(slopes), 0.1, 0.5)) if has_shadow and cell_area(slopes) > 0 else 0.5
    )
    raster = resampled(source, grid, locate, method, metadata.domain, slopes, control, hidden, least)
    return Image(raster, metadata, scene=image.scene).using(image)


def _holds_classes(image: Image) -> bool:
    raster, quantity = image.raster, image.metadata.quantity
    if quantity or raster.is_complex:
        return image.metadata.described.style in ("mask", "shadow_layover")
    return raster.is_integer or looks_like_classes(raster)
