"""The steps that calibrate an image: by an incidence, or by the area that the radar lights on a surface."""

from __future__ import annotations

from dataclasses import replace

from ..base.choices import Scale, TerrainTarget, choice
from ..base.control import Control
from ..base.errors import InputError
from ..base.i18n import tr
from ..product.images import Image
from ..product.masked_image import MaskedImage, already_corrected
from ..product.metadata import GIVEN_INCIDENCE
from ..raster.grid import Looks
from ..resample.multilook import multilooked
from .arguments import checked_looks
from .flattening import convention_of, flattened
from .mapped_scene import MappedScene


def calibrated(
    image: Image,
    target: TerrainTarget,
    scale: Scale,
    looks: Looks,
    control: Control,
    incidence: Image | None = None,
    mapped_scene: MappedScene | None = None,
) -> Image:
    """Convert backscatter sample by sample, average its looks as power, and apply the scale last.

    With `mapped_scene`, the conversion rests on the lit areas of its heights instead of the product's incidence.
    """
    target, scale, scene = choice("target", target, TerrainTarget), choice("scale", scale, Scale), image.scene
    masked = MaskedImage(image, scene, control, incidence)
    looks = checked_looks(*looks, masked.raster.grid)
    metadata = replace(scene.stamped(image.metadata) if scene else image.metadata, quantity=target, scale=scale)
    if mapped_scene and target != "beta0":
        check_correctable(image)
        power = flattened(masked.power("beta0"), mapped_scene.profiles, convention_of(target), looks)
        metadata = mapped_scene.tag_correction(metadata)
    else:
        power = multilooked(masked.power(target), looks, control)
        if incidence and target != image.metadata.quantity:
            metadata = replace(metadata, corrected_with="" if target == "beta0" else GIVEN_INCIDENCE)
    message = tr("Has no sample that is valid and has a usable incidence. Check the mask and the incidence file.")
    if mapped_scene:
        message = tr("Has no sample that is valid and lit. Check that the DEM overlaps the swath, and its heights.")
    raster, if_empty = power.mapped(metadata.domain.decode), InputError(image.path, message)
    result = Image(raster, metadata, scene=scene, if_empty=if_empty)
    return result.using(image, incidence, mapped_scene.dem if mapped_scene else None)


def check_correctable(image: Image) -> None:
    """Refuse an image that cannot be flattened, because it has been already or lies on the map."""
    if image.metadata.corrected_with:
        raise already_corrected(image)
    if image.raster.grid.is_map:
        message = tr("Is on the map, but terrain is corrected in slant range. Choose an slc or an amp file.")
        raise InputError(image.path, message)
