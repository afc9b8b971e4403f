"""Coherence and flattened phase of a coregistered pair."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.choices import DEFAULT_COHERENCE_LOOKS
from ..base.control import Control
from ..base.errors import InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..product.discovery import find_products
from ..product.images import Image, RasterLike, open_image
from ..product.matching import ProductLike, given_products, open_in_scene
from ..product.pairs import flattening_files
from ..raster import memory
from ..raster.cache import cached
from ..resample.multilook import multilooked
from ..sar.interferometry import coherence_and_phase
from ..steps.areas import Extent, cropped_to_extent
from ..steps.arguments import checked_looks
from ..steps.interferometry import moments_of
from ..steps.job import RasterResult, finish, raster_job
from ..steps.looks import report_coherence_floor


@raster_job
def interferogram(
    input: RasterLike,
    output: PathLike | None = None,
    *,
    product: ProductLike | None = None,
    looks_az: int = DEFAULT_COHERENCE_LOOKS,
    looks_rg: int = DEFAULT_COHERENCE_LOOKS,
    extent: Extent | None = None,
    output_phase: PathLike | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Compute the coherence of a pair, from 0 to 1, and the phase of master × conj(secondary) less the delivered one.

    The log tells the independent looks, and the coherence that unrelated images have with them. Above 0.2, a warning
    names better looks.

    Args:
        input: An `slc_coreg` or `slc_coreg_offset` file under its delivered name. Its master is found by itself.
        output_phase: A GeoTIFF to write with the flattened phase, in radians. It needs `output`.

    Returns:
        The coherence: the absolute path of `output`, or without one a `LazyRaster`.
    """
    control = control or Control()
    image = open_image(input)
    name = image.name
    if name is None or name.prefix not in ("slc_coreg", "slc_coreg_offset") or not name.master:
        raise InputError(
            image.path, tr("Is not a coregistered SLC. Choose an slc_coreg file under its delivered name.")
        )
    image.require_complex()
    image, scene = open_in_scene(image, product, None, control)
    given = given_products(product, control) if product else []
    pair = [str(path) for found in (*find_products(image.path, control=control), *given) for path in found.delivered]

    files = flattening_files(image, given, control)
    samples = moments_of(image, name, scene, files, control)
    if not files or files[0].name.prefix != "pha_dem":
        control.warning(tr("{path}: No pha_dem was found, so the topographic phase stays.").format(path=image.path))
    if files:
        control.info(tr("Subtracted: {names}.").format(names=", ".join(file.path.name for file in files)))

    looks = checked_looks(looks_az, looks_rg, samples.grid)
    report_coherence_floor(scene, looks, control)
    moments = multilooked(samples, looks, control)
    both = cached(moments.mapped(lambda values: np.stack(coherence_and_phase(values))), memory.HEIGHT_CACHE)
    metadata = replace(scene.stamped(image.metadata), scale="")
    if_empty = InputError(image.path, tr("Has no valid sample. Check the product's mask."))

    def part(index: int, quantity: str) -> Image:
        raster, inputs = both.mapped(lambda values: values[index : index + 1]), (*image.inputs, *pair)
        result = Image(raster, replace(metadata, quantity=quantity), scene=scene, inputs=inputs, if_empty=if_empty)
        return cropped_to_extent(result, extent, control)

    return finish(part(0, "coherence"), output, cog, control, output_phase=(output_phase, part(1, "phase")))
