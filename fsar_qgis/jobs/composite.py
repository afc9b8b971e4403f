"""Polarimetric colour composites."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..base.choices import DEFAULT_BASIS, DEFAULT_LOOKS, Band, Basis, choice
from ..base.control import Control
from ..base.errors import InputError, ProductError
from ..base.files import PathLike
from ..base.i18n import tr
from ..product.backscatter import MaskedImage
from ..product.images import Image, open_image
from ..product.matching import ProductLike, find_scene
from ..product.metadata import Metadata
from ..product.scene import Scene
from ..raster.lazy import multilooked, stacked
from ..sar.polarimetry import BASES, composite_powers
from ..steps.areas import Extent, within
from ..steps.arguments import checked_looks
from ..steps.job import RasterResult, finish, raster_job


@raster_job
def composite(
    product: ProductLike,
    output: PathLike | None = None,
    *,
    band: Band | None = None,
    basis: Basis = DEFAULT_BASIS,
    looks_az: int = DEFAULT_LOOKS,
    looks_rg: int = DEFAULT_LOOKS,
    extent: Extent | None = None,
    cog: bool = False,
    control: Control | None = None,
) -> RasterResult:
    """Combine the polarisations into three bands of beta-0 amplitude in slant range: red, green and blue.

    Args:
        basis: `pauli` gives HH - VV, HV and HH + VV, and `lexicographic` gives VV, HV and HH.
    """
    control = control or Control()
    basis = choice("basis", basis, Basis)
    scene = find_scene(product, band, control)
    channels = [MaskedImage(open_image(path), scene, control) for path in _channels(scene)]
    for channel in channels:
        channel.image.require_complex()
    powers = stacked(*(channel.raster for channel in channels)).mapped(lambda values: composite_powers(values, basis))
    powers = replace(channels[0].masked(powers), band_names=BASES[basis])
    raster = multilooked(powers, checked_looks(looks_az, looks_rg, powers.grid), control).mapped(np.sqrt)
    metadata = scene.stamped(Metadata(quantity=basis, scale="amplitude"))
    if_empty = InputError(powers.path, tr("Has no valid sample. Check the product's mask."))
    return finish(
        within(Image(raster, metadata, scene=scene, if_empty=if_empty), extent, control), output, cog, control
    )


def _channels(scene: Scene) -> list[Path]:
    """HH, VV, and then HV, VH or both, all of one antenna."""
    files = scene.files("slc")
    if not files:
        raise scene.lacks("slc")
    for antenna in dict.fromkeys(file.name.antenna for file in files):
        paths = {file.name.polarisation: file.path for file in reversed(files) if file.name.antenna == antenna}
        if {"hh", "vv"} <= paths.keys() and paths.keys() & {"hv", "vh"}:
            return [paths[polarisation] for polarisation in ("hh", "vv", "hv", "vh") if polarisation in paths]
    message = tr("A composite needs the SLCs of HH, VV, and HV or VH, but band {band} has {found}. Choose another.")
    found = ", ".join(file.name.channel.upper() for file in files)
    raise ProductError(scene.product.folder, message.format(band=scene.band, found=found))
