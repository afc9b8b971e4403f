"""Backscatter in a file whose name and tags do not tell what it holds, so that `input_kind` has to."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.errors import InputError
from ..base.i18n import tr
from ..raster.probing import probed_values
from ..sar.calibration import CONVENTIONS
from .images import Image, exported_from
from .provenance import Provenance

_INPUT_KINDS = {
    "slc": ("beta0", "amplitude"),
    "amp": ("gamma0", "amplitude"),
    **{f"{quantity}_db": (quantity, "db") for quantity in CONVENTIONS},
}


def as_backscatter(image: Image, input_kind: str = "auto") -> Image:
    """Give an image the quantity and scale that `input_kind` declares, and raise if the file contradicts that.

    `slc` is beta-0, and `amp` is gamma-0 amplitude. `auto` needs a name or tags that tell, or complex samples.
    """
    metadata, is_complex = image.metadata, image.raster.is_complex
    if input_kind == "auto":
        if metadata.quantity:
            return image
        if not is_complex or image.is_result:
            message = tr(
                "Neither its name nor its tags tell what it holds. If it is backscatter, set `input_kind`: to amp or "
                "slc for the delivered values, or for decibels to gamma0_db, beta0_db or sigma0_db."
            )
            raise InputError(image.path, message)
        input_kind = "slc"
    quantity, scale = _INPUT_KINDS[input_kind]
    if is_complex and input_kind == "slc":
        scale = "complex"
    if not is_complex and (not metadata.quantity or image.provenance is Provenance.DERIVATIVE):
        _check_declared(image, quantity, scale)
    if (metadata.quantity and (metadata.quantity, metadata.scale) != (quantity, scale)) or (
        is_complex and input_kind != "slc"
    ):
        message = tr("Its name, tags or sample type contradict `input_kind`={kind}. Set `input_kind` to auto.")
        raise InputError(image.path, message.format(kind=input_kind))
    return replace(image, metadata=replace(metadata, quantity=quantity, scale=scale))


def _check_declared(image: Image, quantity: str, scale: str) -> None:
    """Refuse a kind of input that the values contradict, or the layer from which they were exported."""
    shown = exported_from(image.raster).quantity
    values = probed_values(image.raster, spread=3)
    values = values[values != 0]  # what tools fill the surroundings with
    if shown in CONVENTIONS and (quantity, scale) != (shown, "db"):
        message = tr("Was exported from a layer that shows {quantity} in decibels. Set `input_kind` to {quantity}_db.")
        raise InputError(image.path, message.format(quantity=shown))
    if scale != "db" and (image.raster.unit.lower() == "db" or 20 * np.sum(values < 0) > values.size):
        message = tr(
            "Holds decibels, not amplitudes, which are never negative. Set `input_kind` to gamma0_db if it was made "
            "from an amp, beta0_db if from an slc, or sigma0_db."
        )
        raise InputError(image.path, message)
    if scale == "db" and values.size and values.min() > 0 and np.median(values) < 1:
        message = tr("Holds small positive values alone, as amplitudes are and decibels are not. Correct `input_kind`.")
        raise InputError(image.path, message)
