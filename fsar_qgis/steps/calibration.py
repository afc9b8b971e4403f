"""The step that calibrates an image."""

from __future__ import annotations

from dataclasses import replace

from ..base.choices import Scale, Target, choice
from ..base.control import Control
from ..base.errors import InputError
from ..base.i18n import tr
from ..product.backscatter import MaskedImage
from ..product.images import Image
from ..raster.grid import Looks
from ..raster.lazy import multilooked
from .arguments import checked_looks


def calibrated(
    image: Image, target: Target, scale: Scale, looks: Looks, control: Control, incidence: Image | None = None
) -> Image:
    """Convert backscatter sample by sample, average its looks as power, and apply the scale last."""
    target, scale, scene = choice("target", target, Target), choice("scale", scale, Scale), image.scene
    power = MaskedImage(image, scene, control, incidence).power(target)
    power = multilooked(power, checked_looks(*looks, power.grid), control)
    metadata = replace(scene.stamped(image.metadata) if scene else image.metadata, quantity=target, scale=scale)
    message = tr("Has no sample that is valid and has a usable incidence. Check the mask and the incidence file.")
    raster, if_empty = power.mapped(metadata.domain.decode), InputError(image.path, message)
    return Image(raster, metadata, scene=scene, if_empty=if_empty, linear=power).using(image, incidence)
