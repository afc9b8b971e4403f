"""Polarimetric colour composites."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..base.control import Control
from ..base.errors import InputError, ProductError
from ..base.files import PathLike
from ..base.i18n import tr
from ..product.backscatter import Observation
from ..product.content import Content
from ..product.images import open_image
from ..product.matching import ProductLike, find_scene
from ..product.scene import Scene
from ..raster.lazy import multilooked, stacked
from ..sar.polarimetry import BASES, composite_powers
from .arguments import checked_looks, choice, protect
from .results import write_results


def composite(
    product: ProductLike,
    output: PathLike,
    *,
    band: str | None = None,
    basis: str = "pauli",
    looks_az: int = 1,
    looks_rg: int = 1,
    cog: bool = False,
    control: Control | None = None,
) -> Path:
    """Three bands of beta-0 amplitude in slant range: red, green and blue. Returns the output's path."""
    control = control or Control()
    basis = choice("basis", basis, BASES)
    scene = find_scene(product, band, control)
    protect([output], [], [scene.product])
    channels = [Observation(open_image(path), scene, control) for path in _channels(scene)]
    for channel in channels:
        channel.image.require_complex()
    powers = stacked(*(channel.raster for channel in channels)).mapped(lambda values: composite_powers(values, basis))
    powers = replace(channels[0].masked(powers), band_names=BASES[basis])
    result = multilooked(powers, checked_looks(looks_az, looks_rg, powers.grid), control).mapped(np.sqrt)
    content = scene.stamped(Content(quantity=basis, scale="amplitude"))
    if_empty = InputError(powers.path, tr("Has no valid sample. Check the product's mask."))
    return write_results([(output, result, content)], control, cog=cog, if_empty=if_empty)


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
