"""Power by height, from the passes that were coregistered to a master."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache
from numbers import Real

import numpy as np

from ..base.choices import (
    DEFAULT_HEIGHT_MAX,
    DEFAULT_HEIGHT_MIN,
    DEFAULT_HEIGHT_STEP,
    DEFAULT_SCALE,
    DEFAULT_TOMOGRAPHIC,
    Band,
    Polarisation,
    Scale,
    Tomographic,
    choice,
)
from ..base.control import Control
from ..base.errors import InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..mapping.lookup import TRUSTED_METRES
from ..product.cubes import CUBES, PEAKS, height_names
from ..product.images import Image, RasterLike
from ..product.matching import ProductLike, find_scene
from ..product.pass_names import Passes
from ..raster.files import MOST_BANDS
from ..sar.averaging import SCALES
from ..sar.tomography import peak_heights
from ..steps.areas import Extent, GivenGrid, cropped_to_extent
from ..steps.arguments import is_given
from ..steps.geocoding import Geocoder
from ..steps.job import RasterResult, finish, raster_job
from ..steps.looks import samples_in_square, stack_looks
from ..steps.mapped_scene import MappedScene
from ..steps.stack import Stack, open_stack
from ..steps.tomography import VerticalProfiles, slant_cube

_LEAST_DEFAULT_CELL = 10.0  # metres, on the map


@raster_job
def tomogram(
    product: ProductLike,
    output: PathLike | None = None,
    *,
    band: Band | None = None,
    polarisation: Polarisation | None = None,
    passes: Passes | None = None,
    method: Tomographic = DEFAULT_TOMOGRAPHIC,
    looks_az: int | None = None,
    looks_rg: int | None = None,
    height_min: float = DEFAULT_HEIGHT_MIN,
    height_max: float = DEFAULT_HEIGHT_MAX,
    height_step: float = DEFAULT_HEIGHT_STEP,
    scale: Scale = DEFAULT_SCALE,
    grid: RasterLike | None = None,
    crs: str | None = None,
    spacing: float | None = None,
    extent: Extent | None = None,
    output_peaks: PathLike | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Compute the power by height from a master and its secondaries, with a band for each height, lowest first.

    A band holds the beta-0 that comes from within about one vertical resolution of its height. In slant range, heights
    count from the surface that the phases were flattened to: the DEM of `pha_dem`, or without that the flat earth.
    With `grid`, `crs` or `spacing` the result is on the map, and they count from the product's height at each cell.

    Args:
        product: The master: its folder, one of its files, or a result of `open_product`. Its secondaries are found in
            its campaign, and in the campaigns beside it.
        polarisation: `hh`, `hv`, `vh` or `vv`. By default, the first of these that half of the passes have.
        passes: The ids of the secondaries to use, as a list or separated by commas. The last four digits will do where
            they are unique. By default, all.
        method: `fourier` keeps power. `capon` is sharper, but its power is not to be measured.
        looks_az: How many rows are averaged. By default, the window is about square on the ground, has four
            independent looks for each pass, and is no smaller than a cell of the map.
        looks_rg: How many columns are averaged, likewise.
        height_min: The lowest height, in metres.
        height_max: The highest height, in metres.
        height_step: The metres from one band to the next.
        grid: A raster whose coordinate system, extent and cells the result takes.
        spacing: The size of the result's cells, in the units of `crs`. By default, about that of the window, which
            is then at least 10 m.
        output_peaks: A GeoTIFF to write with the heights of the lowest, the strongest and the highest peak. They are
            not the heights of the ground and the trees. It needs `output`.
    """
    control = control or Control()
    method, scale = choice("method", method, Tomographic), choice("scale", scale, Scale)
    channel = choice("polarisation", polarisation, Polarisation) if is_given(polarisation) else ""
    heights = _checked_heights(height_min, height_max, height_step)
    if output_peaks and len(heights) < 3:
        raise InputError("`output_peaks`", tr("Needs at least three heights. Lower `height_step`."))
    stack = open_stack(find_scene(product, band, control), control, channel, passes)
    stack.warn_of_ambiguity(heights, control)
    if any(map(is_given, (grid, crs, spacing))):
        power = _on_map(stack, (looks_az, looks_rg), heights, method, GivenGrid(grid, crs, spacing, extent), control)
    else:
        looks = stack_looks(stack.scene, stack.count, looks_az, looks_rg, control)
        power = replace(stack.master, raster=slant_cube(stack, looks, heights, method, control))
        power = cropped_to_extent(power, extent, control)
    _report_meaning(power, method, control)

    raster = power.raster
    if output_peaks:  # both results are made from each block, one after the other
        read_once = lru_cache(maxsize=2 * max(control.threads, 1))(raster.read)
        raster = replace(raster, read=lambda window: read_once(window).copy())
    cube = replace(raster.mapped(SCALES[scale].decode), band_names=height_names(heights))
    peaks = replace(
        raster,
        count=3,
        read=lambda window: peak_heights(raster.read(window), heights),
        band_names=("lowest peak", "strongest peak", "highest peak"),
    )
    result = replace(power, raster=cube, metadata=replace(power.metadata, quantity=CUBES[method], scale=scale))
    further = replace(power, raster=peaks, metadata=replace(power.metadata, quantity=PEAKS))
    return finish(result, output, cog, control, output_peaks=(output_peaks, further))


def _checked_heights(lowest: float, highest: float, step: float) -> np.ndarray:
    """Check the three arguments, and return the height of each band."""
    for name, value in (("`height_min`", lowest), ("`height_max`", highest), ("`height_step`", step)):
        if not (isinstance(value, Real) and math.isfinite(value)):
            raise InputError(name, tr("Must be a number of metres."))
    if highest < lowest:
        raise InputError("`height_max`", tr("Must not be below `height_min`."))
    if step <= 0 or (highest - lowest) / step + 1 > MOST_BANDS:
        message = tr("Must be positive, and give at most {most} heights from `height_min` to `height_max`.")
        raise InputError("`height_step`", message.format(most=MOST_BANDS))
    return lowest + step * np.arange(math.floor((highest - lowest) / step + 1e-6) + 1.0)


def _on_map(
    stack: Stack,
    given_looks: tuple[int | None, int | None],
    heights: np.ndarray,
    method: str,
    grid: GivenGrid,
    control: Control,
) -> Image:
    """Return the power on the map. The product's own cells are far smaller than the window, so they are no default."""
    mapped_scene, scene = MappedScene(stack.scene, None, control), stack.scene
    geocoder = Geocoder(mapped_scene, grid)
    samples_per_cell = float(np.nan_to_num(abs(np.linalg.det(geocoder.slc_jacobian)), nan=1))
    if is_given(grid.grid) or is_given(grid.spacing):
        looks = stack_looks(scene, stack.count, *given_looks, control, samples_per_cell)
    else:
        looks = stack_looks(scene, stack.count, *given_looks, control, samples_in_square(scene, _LEAST_DEFAULT_CELL))
        side = geocoder.grid.affine[1] * math.sqrt(looks[0] * looks[1] / samples_per_cell)
        geocoder = Geocoder(mapped_scene, grid._replace(spacing=float(f"{side:.1g}")))
    if np.abs(heights).max() > TRUSTED_METRES:
        message = tr("Heights more than {limit:.0f} m from the product's may be misplaced on the map.")
        control.warning(message.format(limit=TRUSTED_METRES))
    raster = VerticalProfiles(stack, mapped_scene.mapping, looks, control).on_grid(geocoder.grid, heights, method)
    result = geocoder.as_result(raster, stack.master)
    if not (is_given(grid.grid) or is_given(grid.extent)):
        result = replace(result, if_empty=stack.master.if_empty)
    return replace(result, metadata=replace(result.metadata, height_zero="product"))


def _report_meaning(power: Image, method: str, control: Control) -> None:
    if power.metadata.height_zero == "flat_earth":
        message = tr(
            "No pha_dem was found, so height 0 is the flat earth, and heights include the terrain. Set `height_min` "
            "and `height_max` to cover it, or it appears at a false height."
        )
        control.warning(message)
    elif power.metadata.height_zero == "product":
        control.info(tr("Height 0 is the product's height at each cell, which is taken to be the DEM of pha_dem too."))
    else:
        control.info(tr("Height 0 is the DEM of the flattening phase (pha_dem), which may include trees."))
    if method == "capon":
        control.info(tr("Capon's power depends on the looks and on phase errors. Measure power with Fourier."))
    else:
        control.info(tr("Each band is the beta-0 from within about one vertical resolution of its height."))
