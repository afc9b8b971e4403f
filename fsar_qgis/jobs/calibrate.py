"""Radiometric calibration."""

from __future__ import annotations

from ..base.choices import AUTO, DEFAULT_LOOKS, DEFAULT_SCALE, DEFAULT_TARGET, InputKind, Scale, Target, choice
from ..base.control import Control
from ..base.files import PathLike
from ..product.backscatter import as_backscatter
from ..product.images import RasterLike, open_image
from ..product.matching import ProductLike, open_in_scene
from ..steps.calibration import calibrated
from ..steps.job import RasterResult, finish, raster_job


@raster_job
def calibrate(
    input: RasterLike,
    output: PathLike | None = None,
    *,
    target: Target = DEFAULT_TARGET,
    scale: Scale = DEFAULT_SCALE,
    looks_az: int = DEFAULT_LOOKS,
    looks_rg: int = DEFAULT_LOOKS,
    input_kind: InputKind = AUTO,
    incidence: RasterLike | None = None,
    product: ProductLike | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Convert an SLC, an amplitude or an earlier result to beta-0, sigma-0 or gamma-0, in the input's geometry.

    Args:
        input: An `slc`, `slc_coreg`, `amp`, `ampgeo` or `mlookgeo` file, or calibrated backscatter.
        input_kind: What a file holds whose name and tags do not tell: `slc` is beta-0, and `amp` is gamma-0 amplitude.
            `gamma0_db`, `beta0_db` and `sigma0_db` are decibels, such as an exported layer holds.
        incidence: A raster of local incidence angles in radians, to use instead of the product's.
    """
    control = control or Control()
    image, angles = open_image(input), open_image(incidence) if incidence else None
    is_self_contained = image.is_result and (angles or image.metadata.quantity == choice("target", target, Target))
    if product or (image.metadata.pass_id and not is_self_contained):
        image, _ = open_in_scene(image, product, None, control)
    image = as_backscatter(image, choice("input_kind", input_kind, InputKind))
    return finish(calibrated(image, target, scale, (looks_az, looks_rg), control, angles), output, cog, control)
