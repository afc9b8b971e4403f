"""The step from a coregistered SLC to the moments of its pair, and the files that go into them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..base.control import Control
from ..base.errors import InputError, ProductError
from ..base.i18n import tr
from ..formats.names import FileName
from ..product.images import Image, open_image
from ..product.masked_image import MaskedImage
from ..product.model import ProductFile
from ..product.placement import in_slant_range
from ..product.scene import Scene
from ..raster.grid import Grid, Window
from ..raster.lazy import Raster, as_float
from ..resample.resampler import aligned
from ..sar.averaging import to_phasors
from ..sar.interferometry import pair_moments


def moments_of(image: Image, name: FileName, scene: Scene, files: Sequence[ProductFile], control: Control) -> Raster:
    """The four bands of `pair_moments` for each sample, with the phases in `files` subtracted."""
    master = MaskedImage(master_of(image, name, scene), scene, control).raster
    secondary = coregistered(image, master.grid, scene, control)
    phases = [phase_on(secondary.grid, file, scene, control) for file in files]
    return Raster(
        image.path, secondary.grid, 4, np.dtype(np.float32), partial(_read_moments, master, secondary, phases)
    )


def _read_moments(master: Raster, secondary: Raster, phases: Sequence[Raster], window: Window) -> np.ndarray:
    """Read a window of both SLCs, and return its `pair_moments` less the sum of the phases."""
    flattening = np.sum([phase.read(window)[0] for phase in phases], axis=0) if phases else None
    return pair_moments(master.read(window)[0], secondary.read(window)[0], flattening).astype(np.float32)


def coregistered(image: Image, master: Grid, scene: Scene, control: Control) -> Raster:
    """Return the valid samples of a coregistered SLC. Raise unless they lie on those of its master."""
    secondary = MaskedImage(image, scene, control).valid
    if secondary.grid.affine != master.affine:
        raise InputError(image.path, tr("Is not sampled like its master's SLC. Use both as they were delivered."))
    return secondary


def master_of(image: Image, name: FileName, scene: Scene) -> Image:
    """Open the master's SLC in the channel of a coregistered one."""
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


def phase_on(grid: Grid, file: ProductFile, scene: Scene, control: Control) -> Raster:
    """Return a delivered phase on a grid in slant range. A sub-sampled wrapped one is interpolated as phasors."""
    image = open_image(file.path)
    phase = as_float(in_slant_range(image, scene, control))
    if phase.is_complex:
        return aligned(phase, grid, control).mapped(np.angle)
    if image.metadata.quantity == "phase" and phase.grid.affine != grid.affine:
        return aligned(phase.mapped(to_phasors), grid, control).mapped(np.angle)
    return aligned(phase, grid, control)
