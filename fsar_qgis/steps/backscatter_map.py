"""The step from beta-0 in slant range to gamma-0 or sigma-0 on the map, by the lit areas of a surface."""

from __future__ import annotations

from dataclasses import replace

from ..base.choices import AUTO
from ..base.i18n import tr
from ..illumination.lit_area import DARK
from ..illumination.profiles import RowProfiles
from ..illumination.projection import can_project, projected
from ..product.images import Image
from ..raster.grid import Grid
from ..raster.lazy import Raster
from ..raster.reprojection import jacobian, reprojection
from ..resample.cell_map import CellMap
from ..resample.resampler import resampled
from ..sar.averaging import LINEAR
from .flattening import convention_of, per_lit_area, warn_of_rounded_heights, with_lit_area
from .geocoding import Geocoder
from .rough_surface import warn_of_clipped_dem


def flattened_map(beta0: Image, target: str, geocoder: Geocoder) -> Image:
    """Return `target` as power on the geocoder's grid and heights.

    Cells of a few steps of the profiles or more hold what their own lit surface sent back. Smaller ones look up the
    samples and their lit areas.
    """
    mapped_scene, convention = geocoder.mapped_scene, convention_of(target)
    profiles, metadata = mapped_scene.profiles, mapped_scene.tag_correction(replace(beta0.metadata, quantity=target))
    warn_of_rounded_heights(profiles)
    warn_of_clipped_dem(geocoder)
    if not can_project(profiles, geocoder.grid):
        both = with_lit_area(beta0.raster, profiles, convention)
        on_map = geocoder.geocoded(replace(beta0, raster=both, metadata=metadata), AUTO)
        return replace(on_map, raster=on_map.raster.mapped(per_lit_area))
    mapped_scene.control.info(tr("Each cell sums the power and the lit area of the surface that stands in it."))
    has_looks = beta0.raster.grid.affine != mapped_scene.mapping.slc.affine
    source = _gamma0_of_samples(beta0.raster, profiles, mapped_scene.mapping.slc) if has_looks else beta0.raster
    power = projected(
        source, profiles, geocoder.grid, convention, is_flat=has_looks, skips_layover=geocoder.mask == "all"
    )
    return geocoder.as_result(power, replace(beta0, metadata=metadata))


def _gamma0_of_samples(beta0: Raster, profiles: RowProfiles, slc: Grid) -> Raster:
    """Flatten a multilooked image as it is, and give each sample of the SLC the value of its cell.

    Sharing out its beta-0 evenly would lose the part that falls to samples in shadow.
    """
    locate = reprojection(slc, beta0.grid)
    gamma0 = with_lit_area(beta0, profiles, "gamma0").mapped(lambda both: both[:-1] / both[-1].clip(DARK))
    return resampled(gamma0, slc, CellMap(locate, jacobian(locate, 0.0, 0.0)), "nearest", LINEAR, profiles.control)
