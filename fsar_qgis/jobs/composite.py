"""Polarimetric colour composites."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.choices import DEFAULT_BASIS, DEFAULT_LOOKS, Band, Basis, choice
from ..base.control import Control
from ..base.errors import InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..product.images import Image
from ..product.matching import ProductLike, find_scene
from ..product.metadata import Metadata
from ..raster.lazy import multilooked
from ..sar.polarimetry import BASES, composite_powers
from ..steps.areas import Extent, within
from ..steps.arguments import checked_looks
from ..steps.channels import polarimetric_samples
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
    powers = polarimetric_samples(scene, control).mapped(lambda values: _powers(values, basis))
    powers = replace(powers, band_names=BASES[basis])
    raster = multilooked(powers, checked_looks(looks_az, looks_rg, powers.grid), control).mapped(np.sqrt)
    metadata = scene.stamped(Metadata(quantity=basis, scale="amplitude"))
    if_empty = InputError(powers.path, tr("Has no valid sample. Check the product's mask."))
    return finish(
        within(Image(raster, metadata, scene=scene, if_empty=if_empty), extent, control), output, cog, control
    )


def _powers(channels: np.ndarray, basis: str) -> np.ndarray:
    """A sample that one channel lacks counts in no band."""
    powers = composite_powers(channels, basis)
    np.copyto(powers, np.nan, where=np.isnan(powers.sum(axis=0)))
    return powers
