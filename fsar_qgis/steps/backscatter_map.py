"""From the SLCs of a pass to its backscatter on the map, by the incidence or by the lit areas of a surface."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ..base.choices import AUTO, DEFAULT_MAP_MASKING, Masking, Scale, TerrainTarget, choice
from ..base.control import Control
from ..base.errors import FormatError
from ..base.i18n import tr
from ..illumination.lit_area import DARK
from ..illumination.profiles import RowProfiles
from ..illumination.projection import can_project, projected
from ..product.images import Image
from ..product.model import Product
from ..product.scene import Scene
from ..raster.grid import Grid
from ..raster.lazy import Raster, as_float, stacked
from ..raster.reprojection import jacobian, reprojection
from ..resample.cell_map import CellMap
from ..resample.resampler import resampled
from ..sar.averaging import LINEAR, intensity
from .areas import GivenGrid
from .arguments import GivenHeights
from .calibration import calibrated
from .channels import by_polarisation, open_channels
from .flattening import FLAT, convention_of, per_lit_area, warn_of_rounded_heights, with_lit_area
from .geocoding import Geocoder
from .looks import looks_within_cell
from .mapped_scene import MappedScene
from .rough_surface import warn_of_clipped_dem, warn_of_rough_surface


class MapSettings(NamedTuple):
    """The arguments that decide the values of a map of backscatter."""

    target: TerrainTarget
    scale: Scale
    mask: Masking
    heights: GivenHeights

    @classmethod
    def checked(cls, target: TerrainTarget, scale: Scale, mask: Masking, heights: GivenHeights) -> MapSettings:
        """Return the settings, and raise if a word is none of its choices."""
        target, scale = choice("target", target, TerrainTarget), choice("scale", scale, Scale)
        return cls(target, scale, choice("mask", mask, Masking), heights)


def backscatter_map(
    scene: Scene, secondary: Product | None, settings: MapSettings, grid: GivenGrid | Grid, control: Control
) -> tuple[Image, MappedScene]:
    """Return all polarisations of a scene, or of a secondary coregistered to it, on the map; and what places them."""
    target, scale, mask, heights = settings
    channels = _channels(scene, secondary, control)
    mapped_scene = MappedScene(scene, heights, control)
    if target == FLAT or (mapped_scene.dem and target != "beta0"):
        beta0 = calibrated(channels, "beta0", "power", (1, 1), control)
        on_map = flattened_map(beta0, target, Geocoder(mapped_scene, grid, mask))
    else:
        if mask == DEFAULT_MAP_MASKING and mapped_scene.dem is None and (reason := mapped_scene.why_no_profiles()):
            control.warning(tr("The map is made without masking shadow. {reason}").format(reason=reason))
            mask = "none"
        geocoder = Geocoder(mapped_scene, grid, mask)
        looks = looks_within_cell(channels.raster.grid, geocoder.slc_jacobian)
        slant = calibrated(channels, target, "power", looks, control)
        on_map = geocoder.geocoded(slant, AUTO)
        if mapped_scene.dem:
            warn_of_rough_surface(slant, geocoder)
    metadata = replace(on_map.metadata, scale=scale, mask=mask)
    if mapped_scene.dem is None:
        metadata = replace(metadata, dem="product", heights="ellipsoid")
    return replace(on_map, raster=on_map.raster.mapped(metadata.domain.decode), metadata=metadata), mapped_scene


def _channels(scene: Scene, secondary: Product | None, control: Control) -> Image:
    """The SLCs of one antenna as one image, or the amplitudes where those have more polarisations."""
    prefix = "slc" if secondary else max(("slc", "amp"), key=lambda name: len(by_polarisation(scene.files(name))))
    channels = open_channels(scene, control, prefix, secondary)
    images = [channel.image for channel in channels.values()]
    for image in images:
        if not image.metadata.scale:
            raise FormatError(image.path, tr("Does not hold the amplitudes that its name promises. Copy it again."))
    control.info(tr("Read: {names}.").format(names=", ".join(image.path.name for image in images)))
    powers = stacked(*(as_float(channel.raster).mapped(intensity) for channel in channels.values()))
    raster = replace(powers, band_names=[name.upper() for name in channels])
    metadata = images[0].metadata
    metadata = replace(metadata, channel=metadata.channel if len(images) == 1 else metadata.antenna, scale="power")
    return replace(images[0], raster=raster, metadata=metadata, is_placed=True).using(*images[1:])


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
