"""Polarimetric colour composites."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.choices import DEFAULT_BASIS, DEFAULT_LOOKS, Band, Basis, choice
from ..base.control import Control
from ..base.files import PathLike
from ..product.matching import ProductLike
from ..resample.multilook import multilooked
from ..sar.decompositions import BASES, composite_powers
from ..steps.areas import Extent, cropped_to_extent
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
    image, _ = polarimetric_samples(product, band, control)
    powers = replace(image.raster.mapped(lambda values: _powers(values, basis)), band_names=BASES[basis])
    raster = multilooked(powers, checked_looks(looks_az, looks_rg, powers.grid), control).mapped(np.sqrt)
    result = replace(image, raster=raster, metadata=replace(image.metadata, quantity=basis, scale="amplitude"))
    return finish(cropped_to_extent(result, extent, control), output, cog, control)


def _powers(channels: np.ndarray, basis: str) -> np.ndarray:
    """A sample that one channel lacks counts in no band."""
    powers = composite_powers(channels, basis)
    np.copyto(powers, np.nan, where=np.isnan(powers.sum(axis=0)))
    return powers
