"""Coherence and flattened phase of a coregistered pair."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.choices import DEFAULT_COHERENCE_LOOKS
from ..base.control import Control
from ..base.errors import InputError, ProductError
from ..base.files import PathLike
from ..base.i18n import tr
from ..formats.names import FileName
from ..product.backscatter import MaskedImage
from ..product.discovery import find_products
from ..product.images import Image, RasterLike, open_image
from ..product.kinds import FLAT_EARTH
from ..product.matching import ProductLike, given_products, open_in_scene
from ..product.model import Product, ProductFile
from ..product.pairs import pair_files
from ..product.placement import in_slant_range
from ..product.scene import Scene
from ..raster.grid import Grid, Window
from ..raster.lazy import Raster, as_float, cached, multilooked
from ..raster.resampling import aligned
from ..sar.averaging import to_phasors
from ..sar.interferometry import coherence_and_phase, pair_moments
from ..steps.arguments import checked_looks
from ..steps.job import RasterResult, finish, raster_job


@raster_job
def interferogram(
    input: RasterLike,
    output: PathLike | None = None,
    *,
    product: ProductLike | None = None,
    looks_az: int = DEFAULT_COHERENCE_LOOKS,
    looks_rg: int = DEFAULT_COHERENCE_LOOKS,
    output_phase: PathLike | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Compute the coherence of a pair, from 0 to 1, and the phase of master × conj(secondary) less the delivered one.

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

    master = MaskedImage(_master(image, name, scene), scene, control)
    secondary = MaskedImage(image, scene, control).valid
    if secondary.grid.affine != master.raster.grid.affine:
        raise InputError(image.path, tr("Is not sampled like its master's SLC. Use both as they were delivered."))
    phases = [_phase(file, scene, secondary.grid, control) for file in _flattening(image, given, control)]
    reference = master.raster

    def read(window: Window) -> np.ndarray:
        flattening = np.sum([phase.read(window)[0] for phase in phases], axis=0) if phases else None
        return pair_moments(reference.read(window)[0], secondary.read(window)[0], flattening).astype(np.float32)

    looks = checked_looks(looks_az, looks_rg, secondary.grid)
    if looks == (1, 1):
        control.warning(tr("The coherence of a single look is always 1. Set `looks_az` and `looks_rg`."))
    moments = multilooked(Raster(image.path, secondary.grid, 4, np.dtype(np.float32), read), looks, control)
    both = cached(moments.mapped(lambda values: np.stack(coherence_and_phase(values))), 32)
    metadata = replace(scene.stamped(image.metadata), scale="")
    if_empty = InputError(image.path, tr("Has no valid sample. Check the product's mask."))

    def part(index: int, quantity: str) -> Image:
        raster, inputs = both.mapped(lambda values: values[index : index + 1]), (*image.inputs, *pair)
        return Image(raster, replace(metadata, quantity=quantity), scene=scene, inputs=inputs, if_empty=if_empty)

    return finish(part(0, "coherence"), output, cog, control, output_phase=(output_phase, part(1, "phase")))


def _master(image: Image, name: FileName, scene: Scene) -> Image:
    for file in scene.files("slc"):
        if file.name.polarisation == name.polarisation and file.name.antenna in (scene.antenna, name.antenna[:2]):
            master = open_image(file.path)
            master.require_complex()
            return master
    if scene.lender:
        message = tr("Needs the SLC of its master, pass {master}, which no other pass can lend. Correct `product`.")
        raise ProductError(image.path, message.format(master=name.master))
    message = tr("Its master in {folder} has no SLC of channel {channel}. Copy that file from the delivery.")
    raise ProductError(image.path, message.format(folder=scene.product.folder, channel=name.channel.upper()))


def _flattening(image: Image, given: list[Product], control: Control) -> list[ProductFile]:
    """The pair's `pha_dem`, and its `pha_fe` or else `pha_flat`."""
    chosen: list[ProductFile] = []
    for prefixes in (("pha_dem",), FLAT_EARTH):
        files = [file for prefix in prefixes for file in pair_files(image, prefix, control, given)[:1]]
        files.sort(key=lambda file: file.path.parent != image.path.parent)
        # Two INF folders are two runs, and one's `pha_dem` may hold what the other has in `pha_fe`.
        chosen += [file for file in files[:1] if not chosen or file.path.parent == chosen[0].path.parent]
    if not chosen or chosen[0].name.prefix != "pha_dem":
        control.warning(tr("{path}: No pha_dem was found, so the topographic phase stays.").format(path=image.path))
    if chosen:
        control.info(tr("Subtracted: {names}.").format(names=", ".join(file.path.name for file in chosen)))
    return chosen


def _phase(file: ProductFile, scene: Scene, grid: Grid, control: Control) -> Raster:
    """On the secondary's grid. A sub-sampled wrapped phase is interpolated as phasors."""
    image = open_image(file.path)
    phase = as_float(in_slant_range(image, scene, control))
    if phase.is_complex:
        return aligned(phase, grid, control).mapped(np.angle)
    if image.metadata.quantity == "phase" and phase.grid.affine != grid.affine:
        return aligned(phase.mapped(to_phasors), grid, control).mapped(np.angle)
    return aligned(phase, grid, control)
