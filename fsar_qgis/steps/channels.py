"""Opens the polarisations of a scene together."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from ..base.control import Control
from ..base.errors import FormatError, ProductError
from ..base.i18n import tr
from ..product.backscatter import MaskedImage
from ..product.images import open_image
from ..product.scene import Scene
from ..raster.lazy import Raster, stacked


def open_channels(scene: Scene, control: Control, prefix: str = "slc") -> dict[str, MaskedImage]:
    """By polarisation, in the order hh, hv, vh, vv. They are of one antenna, and lie on one grid."""
    files = scene.channels(prefix)
    if not files:
        raise scene.lacks(prefix)
    images = {name: open_image(file.path, [scene.product.try_name.lower()]) for name, file in files.items()}
    scene = replace(scene, antenna=next(iter(images.values())).metadata.antenna)
    channels = {name: MaskedImage(replace(image, scene=scene), scene, control) for name, image in images.items()}
    first = next(iter(channels.values()))
    for channel in channels.values():
        if prefix == "slc":
            channel.image.require_complex()
        if (channel.raster.grid, channel.raster.count) != (first.raster.grid, 1):
            message = tr("Has not the size of {other}. Copy both files again.")
            raise FormatError(channel.image.path, message.format(other=first.image.path.name))
    return channels


def matrix_order(names: Collection[str]) -> list[str]:
    """The order in which the polarimetric formulas take their channels."""
    return [name for name in ("hh", "vv", "hv", "vh") if name in names]


def polarimetric_samples(scene: Scene, control: Control, *, needs_cross: bool = True) -> Raster:
    """The valid complex samples of HH and VV, and then of HV, VH or both."""
    channels = open_channels(scene, control)
    names = matrix_order(channels)
    if names[:2] != ["hh", "vv"] or (needs_cross and len(names) < 3):
        needed = tr("HH, VV, and HV or VH") if needs_cross else tr("HH and VV")
        found = ", ".join(file.name.channel.upper() for file in scene.files("slc"))
        message = tr("This needs the SLCs of {needed}, but band {band} has {found}. Choose another band or pass.")
        raise ProductError(scene.product.folder, message.format(needed=needed, band=scene.band, found=found))
    return channels["hh"].masked(stacked(*(channels[name].raster for name in names[: None if needs_cross else 2])))
