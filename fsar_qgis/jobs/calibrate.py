"""Radiometric calibration."""

from __future__ import annotations

from ..base.choices import (
    AUTO,
    DEFAULT_LOOKS,
    DEFAULT_SCALE,
    DEFAULT_TARGET,
    HeightReference,
    InputKind,
    Scale,
    TerrainTarget,
    choice,
)
from ..base.control import Control
from ..base.errors import InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..product.images import RasterLike, open_image
from ..product.input_kinds import as_backscatter
from ..product.matching import ProductLike, open_in_scene
from ..product.series import refuse_series
from ..steps.areas import Extent, cropped_to_extent
from ..steps.arguments import GivenHeights, is_given
from ..steps.calibration import calibrated
from ..steps.flattening import FLAT
from ..steps.job import RasterResult, finish, raster_job
from ..steps.mapped_scene import MappedScene


@raster_job
def calibrate(
    input: RasterLike,
    output: PathLike | None = None,
    *,
    target: TerrainTarget = DEFAULT_TARGET,
    scale: Scale = DEFAULT_SCALE,
    looks_az: int = DEFAULT_LOOKS,
    looks_rg: int = DEFAULT_LOOKS,
    input_kind: InputKind = AUTO,
    incidence: RasterLike | None = None,
    product: ProductLike | None = None,
    dem: RasterLike | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    extent: Extent | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Convert an SLC, an amplitude or an earlier result to beta-0, sigma-0 or gamma-0, in the input's geometry.

    Args:
        input: An `slc`, `slc_coreg`, `amp`, `ampgeo` or `mlookgeo` file, or calibrated backscatter.
        input_kind: What a file holds whose name and tags do not tell: `slc` is beta-0, and `amp` is gamma-0 amplitude.
            `gamma0_db`, `beta0_db` and `sigma0_db` are decibels, such as an exported layer holds.
        incidence: A raster of local incidence angles in radians, to use instead of the product's.
        dem: A raster of the heights of the ground or the canopy, in metres. `sigma0` and `gamma0` then rest on the
            area that the radar lights of it.
    """
    control = control or Control()
    image, angles = open_image(input), open_image(incidence) if incidence else None
    refuse_series(image)
    given = GivenHeights(dem, heights, geoid, height_offset)
    target, quantity = choice("target", target, TerrainTarget), image.metadata.quantity
    is_on_terrain = is_given(dem) or target == FLAT != quantity
    if angles and is_on_terrain:
        raise InputError("`incidence`", tr("Goes with neither `dem` nor `target`=gamma0_flat. Leave one out."))
    needs_tables = is_on_terrain or (extent is not None and not image.raster.grid.is_map)
    is_self_contained = image.is_result and (angles or quantity == target)
    if product or needs_tables or (image.metadata.pass_id and not is_self_contained):
        image, _ = open_in_scene(image, product, None, control)
    image = as_backscatter(image, choice("input_kind", input_kind, InputKind))
    mapped_scene = MappedScene(image.scene, given, control) if image.scene and is_on_terrain else None
    if mapped_scene is None:
        given.refuse_unused()
    result = calibrated(image, target, scale, (looks_az, looks_rg), control, angles, mapped_scene)
    return finish(
        cropped_to_extent(result, extent, control, mapped_scene.dem if mapped_scene else None), output, cog, control
    )
