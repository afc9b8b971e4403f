"""From a product to a map of calibrated backscatter, in one step."""

from __future__ import annotations

from dataclasses import replace

from ..base.choices import (
    AUTO,
    DEFAULT_MAP_MASKING,
    DEFAULT_MAP_TARGET,
    DEFAULT_SCALE,
    Band,
    HeightReference,
    Masking,
    Scale,
    TerrainTarget,
    choice,
)
from ..base.control import Control
from ..base.errors import FormatError
from ..base.files import PathLike
from ..base.i18n import tr
from ..product.images import Image, RasterLike
from ..product.matching import ProductLike, find_scene
from ..product.model import Product
from ..product.scene import Scene
from ..raster.lazy import as_float, stacked
from ..sar.averaging import intensity
from ..steps.areas import Extent, GivenGrid
from ..steps.arguments import GivenHeights
from ..steps.backscatter_map import flattened_map
from ..steps.calibration import calibrated
from ..steps.channels import by_polarisation, open_channels, secondary_of
from ..steps.flattening import FLAT
from ..steps.geocoding import Geocoder
from ..steps.job import RasterResult, finish, raster_job
from ..steps.looks import looks_within_cell
from ..steps.mapped_scene import MappedScene
from ..steps.rough_surface import warn_of_rough_surface


@raster_job
def backscatter(
    product: ProductLike,
    output: PathLike | None = None,
    *,
    band: Band | None = None,
    target: TerrainTarget = DEFAULT_MAP_TARGET,
    scale: Scale = DEFAULT_SCALE,
    dem: RasterLike | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    mask: Masking = DEFAULT_MAP_MASKING,
    grid: RasterLike | None = None,
    crs: str | None = None,
    spacing: float | None = None,
    extent: Extent | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Calibrate and geocode all polarisations of a pass, as named bands in the order HH, HV, VH, VV.

    Args:
        dem: A raster of the heights of the ground or the canopy, in metres, which both places the samples and corrects
            their brightness. By default, the product's own.
    """
    control = control or Control()
    target, scale = choice("target", target, TerrainTarget), choice("scale", scale, Scale)
    scene = find_scene(product, band, control)
    channels = _channels(scene, secondary_of(scene, product, control), control)
    mapped_scene = MappedScene(scene, GivenHeights(dem, heights, geoid, height_offset), control)
    given_grid, mask = GivenGrid(grid, crs, spacing, extent), choice("mask", mask, Masking)
    if target == FLAT or (mapped_scene.dem and target != "beta0"):
        beta0 = calibrated(channels, "beta0", "power", (1, 1), control)
        on_map = flattened_map(beta0, target, Geocoder(mapped_scene, given_grid, mask))
    else:
        if mask == DEFAULT_MAP_MASKING and mapped_scene.dem is None and (reason := mapped_scene.why_no_profiles()):
            control.warning(tr("The map is made without masking shadow. {reason}").format(reason=reason))
            mask = "none"
        geocoder = Geocoder(mapped_scene, given_grid, mask)
        looks = looks_within_cell(channels.raster.grid, geocoder.slc_jacobian)
        slant = calibrated(channels, target, "power", looks, control)
        on_map = geocoder.geocoded(slant, AUTO)
        if mapped_scene.dem:
            warn_of_rough_surface(slant, geocoder)
    metadata = replace(on_map.metadata, scale=scale, mask=mask)
    if mapped_scene.dem is None:
        metadata = replace(metadata, dem="product", heights="ellipsoid")
    result = replace(on_map, raster=on_map.raster.mapped(metadata.domain.decode), metadata=metadata)
    return finish(result, output, cog, control)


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
