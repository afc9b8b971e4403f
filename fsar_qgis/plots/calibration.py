"""How the backscatter of plots is calibrated: sample by sample, with the product's incidence, before it is summed."""

from __future__ import annotations

import numpy as np

from ..base.errors import InputError, ProductError
from ..base.i18n import tr
from ..product.masked_image import MaskedImage
from ..raster.lazy import Raster
from ..sar.averaging import intensity
from ..sar.calibration import factor


def incidence_of(masked: MaskedImage) -> Raster | None:
    """Return the product's incidence on the image's grid, or None if it has none that lies under the image."""
    metadata = masked.image.metadata
    if masked.scene is None or metadata.surface == "dem" or metadata.quantity == "backscatter":
        return None
    try:
        return masked.incidence
    except ProductError:  # beta-0 does without
        return None


def calibrated_raster(masked: MaskedImage, target: str) -> Raster:
    """Return an image of beta-0, sigma-0 or gamma-0 as power in the convention `target`."""
    image, own = masked.image, masked.image.metadata.quantity
    if own != target and image.raster.grid.is_map and not incidence_of(masked):
        message = tr("Holds {own}, and has no incidence to convert that with. Set `target` to {own}.")
        raise InputError(image.path, message.format(own=own))
    return masked.power(target)


def calibrated_samples(samples: np.ndarray, incidence: np.ndarray | None, target: str) -> np.ndarray:
    """Return samples of SLCs as power in the convention `target`. The incidence is in radians."""
    power = intensity(samples)
    if incidence is not None and incidence.size and target != "beta0":
        with np.errstate(over="ignore", invalid="ignore"):
            power *= factor(incidence, "beta0", target)
    return power
