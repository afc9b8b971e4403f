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

from ..base.choices import DEFAULT_POLARIMETRIC, DEFAULT_WINDOW, Band, Polarimetric, choice
from ..base.control import Control
from ..base.errors import InputError
from ..base.files import PathLike, absolute, refuse_overwriting
from ..base.i18n import tr
from ..formats.polsarpro import folder_files, matrix_folder
from ..product.images import Image
from ..product.matching import ProductLike
from ..product.scene import Scene
from ..raster.grid import BLOCK, Window
from ..raster.lazy import Raster
from ..raster.loop import in_parallel
from ..raster.sliding import sliding_mean
from ..resample.multilook import multilooked
from ..sar.decompositions import copol_coherence, copol_phase, entropy_anisotropy_alpha, freeman_durden
from ..sar.matrices import ELEMENTS, matrix_sums, single_look, t3_to_c3
from ..steps.areas import Extent, within
from ..steps.channels import polarimetric_samples
from ..steps.job import RasterResult, finish, raster_job
from ..steps.looks import polarimetric_looks

_MOST_WINDOW = 99


class _Result(NamedTuple):
    """What is computed from T3, and how it is described."""

    compute: Callable[[np.ndarray], np.ndarray]
    quantity: str
    band_names: tuple[str, ...]
    scale: str = ""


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
    extent: Extent | None = None,
    output_folder: PathLike | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Average the polarimetric matrix of beta-0 in slant range, and decompose it.

    Args:
        result: `haalpha` is entropy, anisotropy and alpha in degrees. `freeman` is the power of double bounce, volume
            and surface. `t3` and `c3` are nine real bands. `copol_phase`, in radians, and `copol_coherence` compare HH
            with VV.
        looks_az: How many rows make one cell. By default, cells are about square on the ground, and hold at least 25
            independent looks.
        looks_rg: How many columns make one cell, likewise.
        window: The odd side, in cells, of a sliding mean after the looks.
        output_folder: A folder to write T3 into, for PolSARpro, SNAP or polsartools.
    """
    control = control or Control()
    wanted = _RESULTS[choice("result", result, Polarimetric)]
    if not (isinstance(window, Integral) and 1 <= window <= _MOST_WINDOW and window % 2):
        raise InputError("`window`", tr("Must be an odd number from 1 to {most}.").format(most=_MOST_WINDOW))
    needs_cross = bool(output_folder) or not wanted.quantity.startswith("copol")
    image, scene = polarimetric_samples(product, band, control, needs_cross=needs_cross)
    samples = image.raster
    if not needs_cross:
        samples = samples.mapped(lambda values: np.concatenate([values, np.zeros_like(values[:1])]))
    looks = polarimetric_looks(scene, looks_az, looks_rg, window, samples.grid, control)
    single = replace(samples.mapped(lambda values: single_look(values, "t3")), block_width=2 * BLOCK)
    t3 = multilooked(
        single, looks, control, block_sums=lambda part, offsets: matrix_sums(samples.read(part), "t3", looks, offsets)
    )

    metadata = replace(image.metadata, quantity=wanted.quantity, scale=wanted.scale)
    image = within(replace(image, raster=sliding_mean(t3, window), metadata=metadata), extent, control)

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


@contextmanager
def _also_stored(t3: Raster, folder: Path, scene: Scene) -> Iterator[Raster]:
    """The same raster, of which each window that is read goes into a T3 folder."""
    names = _RESULTS["t3"].band_names
    refuse_overwriting(folder_files(folder, names), scene.product.delivered)
    with matrix_folder(folder, names, t3.grid.shape) as store:

        def read(window: Window) -> np.ndarray:
            values = t3.read(window)
            store(window.top, window.left, values)
            return values

        yield replace(t3, read=read)
