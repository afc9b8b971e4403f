"""The step that geocoding and back-projection share: an image on another grid, blended as its meaning asks."""

from __future__ import annotations

from dataclasses import replace

from ..base.choices import AUTO, Resampling, choice
from ..base.control import Control
from ..base.errors import InputError
from ..base.i18n import tr
from ..product.images import Image, looks_like_decibels
from ..raster.grid import Grid
from ..raster.probing import looks_like_classes
from ..resample.average import LEAST_VISIBLE
from ..resample.cell_map import CellMap
from ..resample.resampler import PICKING, chosen_method, resampled

_BOUNDED = ("haalpha", "t3", "c3", "copol_coherence")
_DECOMPOSED = ("haalpha", "freeman", "copol_phase", "copol_coherence")


def resampled_image(image: Image, grid: Grid, cell_map: CellMap, resampling: Resampling, control: Control) -> Image:
    """Return an image on another grid, by the given method or the one that its values call for, which is logged."""
    source, metadata = image.raster, image.metadata
    method = choice("resampling", resampling, Resampling)
    if method in (AUTO, *PICKING):
        source = replace(source, holds_classes=method == "mode" or _holds_classes(image))
    if method == AUTO:
        method, reason = chosen_method(source, cell_map)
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
            "That makes backscatter up to 2.5 dB too dark. Calibrate a file first, with `input_kind`. "
            "Give an array as power."
        )
        control.warning(message.format(path=source.path))
    if grid.is_map:
        _warn_of_coarse_cells(image, method, cell_map.area, control)
    least_valid = LEAST_VISIBLE if metadata.is_terrain_corrected else 0.5  # flattening has left shadow as no-data
    raster = resampled(source, grid, cell_map, method, metadata.domain, control, least_valid)
    return Image(raster, metadata, scene=image.scene).using(image)


def _warn_of_coarse_cells(image: Image, method: str, area: float, control: Control) -> None:
    """Warn where a cell that covers `area` old ones cannot get their right mean, and name the job that gives it."""
    if image.metadata.scale == "complex" and method == "nearest" and area >= 3.99:
        message = tr(
            "{path}: Each cell gets one of the {count:.0f} samples that it covers, so the map keeps all the speckle "
            "of a single look. To average them, use backscatter (Backscatter map), or calibrate first."
        )
        control.warning(message.format(path=image.path, count=area))
    if image.metadata.quantity in _DECOMPOSED and area >= 2:
        message = tr(
            "{path}: Each new cell covers {count:.0f} old ones, and their decompositions do not add up to that of the "
            "whole cell. Give this `spacing` or `grid`, and any `dem`, to polarimetry (Polarimetric decomposition), "
            "which decomposes each cell's mean matrix."
        )
        control.warning(message.format(path=image.path, count=area))


def _holds_classes(image: Image) -> bool:
    raster, quantity = image.raster, image.metadata.quantity
    if quantity or raster.is_complex:
        return image.metadata.described.style in ("mask", "shadow_layover")
    return raster.is_integer or looks_like_classes(raster)
