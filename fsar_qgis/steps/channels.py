"""Opens the polarisations of a scene together."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from ..base.choices import Band
from ..base.control import Control
from ..base.errors import FormatError, InputError, ProductError
from ..base.i18n import tr
from ..product.discovery import ambiguous
from ..product.images import Image, open_image
from ..product.masked_image import MaskedImage
from ..product.matching import ProductLike, find_scene, folder_of, given_products
from ..product.metadata import Metadata
from ..product.model import Product, ProductFile
from ..product.scene import Scene
from ..raster.lazy import stacked


def secondary_of(scene: Scene, product: ProductLike, control: Control) -> Product | None:
    """The pass that was asked for, if it has interferometric data alone, so that `scene` is its master's."""
    given = given_products(product, control)
    if any(found.id == scene.product.id for found in given):
        return None
    paired = [found for found in given if scene.product.id in found.masters and scene.band in found.bands]
    if len(paired) > 1:
        raise ambiguous(folder_of(product), paired)
    return (paired or given)[0]


def by_polarisation(files: Iterable[ProductFile]) -> dict[str, ProductFile]:
    """The files of the antenna that has the most polarisations, in the order hh, hv, vh, vv."""
    antennas: dict[str, dict[str, ProductFile]] = {}
    for file in files:
        antennas.setdefault(file.name.antenna, {}).setdefault(file.name.polarisation, file)
    return dict(sorted(max(antennas.values(), key=len, default={}).items()))


def _coregistered(scene: Scene, secondary: Product) -> dict[str, ProductFile]:
    """Of one INF folder, since each is a run of its own."""
    runs: dict[Path, list[ProductFile]] = {}
    plain, offset = (secondary.select(name, scene.band, scene.product.id) for name in ("slc_coreg", "slc_coreg_offset"))
    for file in plain or offset:
        runs.setdefault(file.path.parent, []).append(file)
    if not runs:
        message = tr("Has no SLC of its own, and no slc_coreg. Copy its RGI or its INF from the delivery.")
        raise ProductError(secondary.folder, message)
    return max(map(by_polarisation, runs.values()), key=len)


def open_channels(
    scene: Scene, control: Control, prefix: str = "slc", secondary: Product | None = None
) -> dict[str, MaskedImage]:
    """Open the images of one antenna, by polarisation. With `secondary`, its SLCs coregistered to the scene."""
    files = _coregistered(scene, secondary) if secondary else by_polarisation(scene.files(prefix))
    if not files:
        raise scene.lacks(prefix)
    if secondary:
        message = tr("Pass {own} has no SLCs of its own, so those coregistered to pass {master} are used.")
        control.info(message.format(own=secondary.id, master=scene.product.id))
    images = {
        name: open_image(file.path, [(secondary or scene.product).try_name.lower()]) for name, file in files.items()
    }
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
    """Sort polarisations into the order in which the polarimetric formulas take them: hh, vv, hv, vh."""
    return [name for name in ("hh", "vv", "hv", "vh") if name in names]


def polarimetric_samples(
    product: ProductLike, band: Band | None, control: Control, *, needs_cross: bool = True
) -> tuple[Image, Scene]:
    """The valid complex samples of HH and VV, and then of HV, VH or both."""
    scene = find_scene(product, band, control)
    secondary = secondary_of(scene, product, control)
    channels = open_channels(scene, control, secondary=secondary)
    names = matrix_order(channels)
    if names[:2] != ["hh", "vv"] or (needs_cross and len(names) < 3):
        needed = tr("HH, VV, and HV or VH") if needs_cross else tr("HH and VV")
        found = ", ".join(channel.image.metadata.channel.upper() for channel in channels.values())
        message = tr("This needs the SLCs of {needed}, but band {band} has {found}. Choose another band or pass.")
        raise ProductError(
            (secondary or scene.product).folder, message.format(needed=needed, band=scene.band, found=found)
        )
    samples = channels["hh"].masked(stacked(*(channels[name].raster for name in names[: None if needs_cross else 2])))
    metadata = scene.stamped(Metadata(secondary=secondary.id if secondary else ""))
    if_empty = InputError(samples.path, tr("Has no valid sample. Check the product's mask."))
    image = Image(samples, metadata, scene=scene, if_empty=if_empty)
    return image.using(*(channel.image for channel in channels.values())), scene
