"""Radiometric calibration."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ..base.control import Control
from ..base.errors import InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..product.backscatter import Observation, as_backscatter
from ..product.images import open_image
from ..product.matching import ProductLike, scene_of, unless_lookalike
from ..raster.lazy import multilooked
from ..sar.averaging import SCALES
from ..sar.calibration import TARGETS
from .arguments import checked_looks, choice, protect
from .results import write_results

INPUT_KINDS = ("auto", "slc", "amp")


def calibrate(
    input: PathLike,
    output: PathLike,
    *,
    target: str = "sigma0",
    scale: str = "db",
    looks_az: int = 1,
    looks_rg: int = 1,
    input_kind: str = "auto",
    incidence: PathLike | None = None,
    product: ProductLike | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> Path:
    """Convert an SLC, an amplitude or an earlier result to beta-0, sigma-0 or gamma-0. Returns the output's path."""
    control = control or Control()
    target, scale = choice("target", target, TARGETS), choice("scale", scale, SCALES)
    image, scene = open_image(input), None
    is_self_contained = image.content.product and (incidence or image.content.quantity == target)
    if product or (image.content.acquisition and not is_self_contained):
        scene = scene_of(image, product, None, control)
        image = unless_lookalike(image, scene)
    image = as_backscatter(image, choice("input_kind", input_kind, INPUT_KINDS))
    content = image.content
    protect([output], [input, incidence], [scene.product] if scene else [])

    power = Observation(image, scene, control, incidence).power(target)
    result = multilooked(power, checked_looks(looks_az, looks_rg, power.grid), control)
    content = replace(scene.stamped(content) if scene else content, quantity=target, scale=scale)
    message = tr("Has no sample that is valid and has a usable incidence. Check the mask and the incidence file.")
    return write_results(
        [(output, result, content)], control, cog=cog, if_empty=InputError(image.path, message), is_encoded=True
    )
