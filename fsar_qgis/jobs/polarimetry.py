"""Polarimetric matrices and their decompositions."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np

from ..base.choices import AUTO, DEFAULT_POLARIMETRIC, DEFAULT_WINDOW, Band, HeightReference, Polarimetric, choice
from ..base.control import Control
from ..base.errors import InputError
from ..base.files import PathLike, absolute, refuse_overwriting
from ..base.i18n import tr
from ..formats.polsarpro import folder_files, map_entries, matrix_folder
from ..product.images import Image, RasterLike
from ..product.matching import ProductLike
from ..product.scene import Scene
from ..raster.grid import BLOCK, Looks, Window
from ..raster.lazy import Raster
from ..raster.loop import in_parallel
from ..raster.sliding import sliding_mean
from ..resample.multilook import multilooked
from ..sar.decompositions import copol_coherence, copol_phase, entropy_anisotropy_alpha, freeman_durden
from ..sar.matrices import ELEMENTS, matrix_sums, single_look, t3_to_c3
from ..steps.areas import Extent, GivenGrid, cropped_to_extent
from ..steps.arguments import GivenHeights, is_given
from ..steps.channels import polarimetric_samples
from ..steps.geocoding import Geocoder
from ..steps.job import RasterResult, finish, raster_job
from ..steps.looks import looks_within_cell, polarimetric_looks, report_map_looks, report_slant_looks
from ..steps.mapped_scene import MappedScene
from ..steps.rough_surface import warn_of_rough_surface

_MOST_WINDOW = 99


class _Result(NamedTuple):
    """What is computed from T3, and how it is described."""

    compute: Callable[[np.ndarray], np.ndarray]
    quantity: str
    band_names: tuple[str, ...]
    scale: str = ""


class _Averaging(NamedTuple):
    """The arguments that tell how matrices are averaged."""

    looks_az: int | None
    looks_rg: int | None
    window: int


_RESULTS = {
    "haalpha": _Result(entropy_anisotropy_alpha, "haalpha", ("entropy", "anisotropy", "alpha")),
    "freeman": _Result(
        lambda t3: freeman_durden(t3_to_c3(t3)), "freeman", ("double bounce", "volume", "surface"), "power"
    ),
    "t3": _Result(np.asarray, "t3", tuple(f"T{element}" for element in ELEMENTS)),
    "c3": _Result(t3_to_c3, "c3", tuple(f"C{element}" for element in ELEMENTS)),
    "copol_phase": _Result(lambda t3: copol_phase(t3_to_c3(t3)), "copol_phase", ("co-polar phase",)),
    "copol_coherence": _Result(lambda t3: copol_coherence(t3_to_c3(t3)), "copol_coherence", ("co-polar coherence",)),
}


@raster_job
def polarimetry(
    product: ProductLike,
    output: PathLike | None = None,
    *,
    band: Band | None = None,
    result: Polarimetric = DEFAULT_POLARIMETRIC,
    looks_az: int | None = None,
    looks_rg: int | None = None,
    window: int = DEFAULT_WINDOW,
    dem: RasterLike | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    grid: RasterLike | None = None,
    crs: str | None = None,
    spacing: float | None = None,
    extent: Extent | None = None,
    output_folder: PathLike | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Average the polarimetric matrix of beta-0, and decompose it.

    The result is in slant range. With `grid`, `crs`, `spacing` or `dem` it is on the map, and each cell is decomposed
    from its own mean matrix.

    Args:
        result: `haalpha` is entropy, anisotropy and alpha in degrees. `freeman` is the power of double bounce, volume
            and surface. `t3` and `c3` are nine real bands. `copol_phase`, in radians, and `copol_coherence` compare HH
            with VV.
        looks_az: How many rows make one cell. By default, cells are about square on the ground, and hold 25
            resolution cells, which are about 15 independent looks. On the map, these blocks are averaged into its
            cells, and with `grid` or `spacing` they are by default much smaller than those.
        looks_rg: How many columns make one cell, likewise.
        window: The odd side, in the result's cells, of a sliding mean of the matrices.
        dem: A raster of the heights at which the cells lie, in metres. By default, the product's own.
        output_folder: A folder to write T3 into, on the result's grid, for PolSARpro, SNAP or polsartools.
    """
    control = control or Control()
    wanted = _RESULTS[choice("result", result, Polarimetric)]
    if not (isinstance(window, Integral) and 1 <= window <= _MOST_WINDOW and window % 2):
        raise InputError("`window`", tr("Must be an odd number from 1 to {most}.").format(most=_MOST_WINDOW))
    needs_cross = bool(output_folder) or not wanted.quantity.startswith("copol")
    image, scene = polarimetric_samples(product, band, control, needs_cross=needs_cross)
    if not needs_cross:
        padded = image.raster.mapped(lambda values: np.concatenate([values, np.zeros_like(values[:1])]))
        image = replace(image, raster=padded)
    given_heights, averaging = GivenHeights(dem, heights, geoid, height_offset), _Averaging(looks_az, looks_rg, window)
    if any(map(is_given, (dem, grid, crs, spacing))):
        mapped_scene = MappedScene(scene, given_heights, control)
        image = _matrices_on_map(image, averaging, mapped_scene, GivenGrid(grid, crs, spacing, extent))
    else:
        given_heights.refuse_unused()
        image = cropped_to_extent(_matrices_in_slant_range(image, averaging, scene, control), extent, control)
    image = replace(image, metadata=replace(image.metadata, quantity=wanted.quantity, scale=wanted.scale))

    def decomposed(matrices: Raster) -> Image:
        raster = matrices.mapped(lambda values: wanted.compute(values).astype(np.float32, copy=False))
        return replace(image, raster=replace(raster, band_names=wanted.band_names))

    if not output_folder:
        return finish(decomposed(image.raster), output, cog, control)
    with _also_stored(image.raster, absolute(output_folder), scene) as matrices:
        if output is not None:
            return finish(decomposed(matrices), output, cog, control)
        with in_parallel(matrices.read, list(matrices.blocks()), control) as blocks:
            deque(blocks, 0)
    return finish(decomposed(image.raster), None, cog, control)


def _block_means(channels: Image, looks: Looks, control: Control) -> Image:
    """Return the mean T3 of each block of looks."""
    samples = channels.raster
    single = replace(samples.mapped(lambda values: single_look(values, "t3")), block_width=2 * BLOCK)
    t3 = multilooked(
        single, looks, control, block_sums=lambda part, offsets: matrix_sums(samples.read(part), "t3", looks, offsets)
    )
    return replace(channels, raster=t3, metadata=replace(channels.metadata, quantity="t3"))


def _matrices_in_slant_range(channels: Image, given: _Averaging, scene: Scene, control: Control) -> Image:
    looks = polarimetric_looks(scene, given.looks_az, given.looks_rg, channels.raster.grid, control)
    report_slant_looks(scene, looks, given.window, control)
    t3 = _block_means(channels, looks, control)
    return replace(t3, raster=sliding_mean(t3.raster, given.window))


def _matrices_on_map(channels: Image, given: _Averaging, mapped_scene: MappedScene, grid: GivenGrid) -> Image:
    """Return the mean T3 of each cell of the map.

    Cells that the user chose get their own samples alone. The product's cells are too small for that, so they get
    the looks that slant range would.
    """
    geocoder, scene, control = Geocoder(mapped_scene, grid, "none"), mapped_scene.scene, mapped_scene.control
    down, across = given.looks_az, given.looks_rg
    if down is None and across is None and (is_given(grid.grid) or is_given(grid.spacing)):
        down, across = looks_within_cell(channels.raster.grid, geocoder.slc_jacobian)
    looks = polarimetric_looks(scene, down, across, channels.raster.grid, control)
    if np.isfinite(geocoder.slc_jacobian).all():  # or else the grid lies beside the swath, which is an error later
        report_map_looks(scene, looks, abs(np.linalg.det(geocoder.slc_jacobian)) * given.window**2, control)
    blocks = _block_means(channels, looks, control)
    t3 = geocoder.geocoded(blocks, "average")
    if mapped_scene.dem:
        warn_of_rough_surface(blocks, geocoder)
    return replace(t3, raster=sliding_mean(t3.raster, given.window))


@contextmanager
def _also_stored(t3: Raster, folder: Path, scene: Scene) -> Iterator[Raster]:
    """The same raster, of which each window that is read goes into a T3 folder."""
    names = _RESULTS["t3"].band_names
    refuse_overwriting(folder_files(folder, names), scene.product.delivered)
    place = map_entries(t3.grid.affine, t3.grid.crs) if t3.grid.is_map else ""
    with matrix_folder(folder, names, t3.grid.shape, place) as store:

        def read(window: Window) -> np.ndarray:
            values = t3.read(window)
            store(window.top, window.left, values)
            return values

        yield replace(t3, read=read)
