"""Opens a stack for tomography: its passes flattened, the sign of each `kz` tested, and what they can resolve."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..base.control import Control
from ..base.errors import InputError, ProductError
from ..base.i18n import tr
from ..product.images import Image
from ..product.masked_image import MaskedImage
from ..product.metadata import Metadata
from ..product.pass_names import Passes
from ..product.scene import Scene
from ..product.stacks import Secondary, find_stack, leave_out
from ..raster.grid import Grid, Window
from ..raster.lazy import Raster
from ..raster.probing import probes
from ..sar.averaging import to_phasors
from ..sar.tomography import flattening_gain, height_of_ambiguity, kz_agreement, vertical_resolution
from .interferometry import coregistered, master_of, phase_on

_FEWEST_PASSES = 3
_LEAST_AGREEMENT = 0.5  # three quarters of the image
_LEAST_GAIN = 0.5  # below this, the opposite phase, or none, flattens distinctly better
_LEAST_COVERAGE = 0.75


class Pass(NamedTuple):
    """A secondary on its master's grid, with NaN where it has no data."""

    id: str
    slc: Raster
    flattening: Raster  # the phase to add to the SLC's
    kz: Raster

    def flattened(self, window: Window) -> np.ndarray:
        """Read `slc · exp(+j · phase)` as (rows, columns)."""
        return self.slc.read(window)[0] * to_phasors(self.flattening.read(window)[0])


@dataclass(frozen=True)
class Stack:
    """The passes of a tomogram. `resolution` and `ambiguity` are the least and the greatest in the swath, in metres."""

    master: Image  # its valid samples, with the metadata and the inputs of the whole stack
    scene: Scene
    secondaries: Sequence[Pass]
    resolution: tuple[float, float]
    ambiguity: tuple[float, float]

    @property
    def count(self) -> int:
        """The number of passes, with the master."""
        return 1 + len(self.secondaries)

    def warn_of_ambiguity(self, heights: np.ndarray, control: Control) -> None:
        """Warn if the heights span more than the height of ambiguity anywhere in the swath."""
        if np.ptp(heights) > self.ambiguity[0]:
            message = tr(
                "The heights span {span:g} m, but the height of ambiguity is as low as {ambiguity:.0f} m, so a "
                "scatterer can appear again that far above or below itself. Narrow `height_min` and `height_max`."
            )
            control.warning(message.format(span=np.ptp(heights), ambiguity=self.ambiguity[0]))


def open_stack(scene: Scene, control: Control, polarisation: str = "", passes: Passes | None = None) -> Stack:
    """Find, test and log the stack of a master, reading only a few patches. The arguments are `find_stack`'s."""
    found = find_stack(scene, polarisation, passes, control)
    _require_enough(scene, len(found))
    master = MaskedImage(master_of(found[0].image, found[0].slc.name, scene), scene, control)
    master.check_calibration_type()
    patches = _valid_patches(master.valid)
    opened = (_opened(each, master.valid, scene, control) for each in found)
    secondaries = [tested for each in opened if (tested := _tested(each, patches, control))]
    _require_enough(scene, len(secondaries))
    if 2 * len(secondaries) < len(found):  # a fault of the whole stack, which short baselines hardly show
        message = tr(
            "Only {count} of {total} secondaries pass the test of their signs, so those cannot be trusted either. "
            "Check the warnings, and that slc_coreg, pha_dem and kz are as delivered."
        )
        raise ProductError(scene.product.folder, message.format(count=len(secondaries), total=len(found)))

    wavenumbers = _usual_wavenumbers(secondaries, patches, scene)
    resolutions, ambiguities = ([*map(limit, wavenumbers)] for limit in (vertical_resolution, height_of_ambiguity))
    metadata = Metadata(
        channel=master.image.metadata.channel,
        passes=",".join([scene.product.id, *(each.id for each in secondaries)]),
        height_zero="flattening_dem" if found[0].has_dem_phase else "flat_earth",
    )
    files = (str(file.path) for each in found for file in (each.slc, *each.phases, each.kz) if file)
    message = tr(
        "No cell has data of all passes. Check that `height_min` and `height_max` count from the product's heights, "
        "leave some passes out with `passes`, or choose smaller cells."
    )
    if_empty = InputError(master.image.path, message)
    image = Image(master.valid, scene.stamped(metadata), scene=scene, inputs=tuple(files), if_empty=if_empty)
    limits = (min(resolutions), max(resolutions)), (min(ambiguities), max(ambiguities))
    stack = Stack(image.using(master.image), scene, secondaries, *limits)
    _report(stack, found, control)
    return stack


def _require_enough(scene: Scene, secondaries: int) -> None:
    if 1 + secondaries < _FEWEST_PASSES:
        message = tr(
            "A tomogram needs at least 3 passes with the master, but {count} can be used. Each secondary needs its "
            "slc_coreg, pha_dem and kz. Copy what is missing, and read the warnings."
        )
        raise ProductError(scene.product.folder, message.format(count=1 + secondaries))


def _valid_patches(master: Raster) -> dict[Window, np.ndarray]:
    """Return the samples of patches of one size from all over the master's valid part."""
    for spread in (4, 12, 36):
        found = {window: values[0] for window, values in probes(master, spread=spread) if np.isfinite(values).any()}
        if found:
            shape = max((window.shape for window in found), key=np.prod)
            return {window: values for window, values in found.items() if window.shape == shape}
    raise InputError(master.path, tr("Has no valid sample. Check the product's mask."))


def _opened(files: Secondary, master: Raster, scene: Scene, control: Control) -> Pass:
    files.image.require_complex()
    slc = coregistered(files.image, master.grid, scene, control)
    *phases, kz = (phase_on(slc.grid, file, scene, control) for file in (*files.phases, files.kz) if file)
    flattening = replace(phases[0], read=partial(_read_sum, phases))
    return Pass(files.id, *(_padded(raster, master.grid) for raster in (slc, flattening, kz)))


def _read_sum(rasters: Sequence[Raster], window: Window) -> np.ndarray:
    return sum((raster.read(window) for raster in rasters[1:]), rasters[0].read(window))


def _padded(raster: Raster, grid: Grid) -> Raster:
    """A secondary can have fewer rows than its master."""
    return replace(raster, grid=grid, read=raster.read_padded)


def _tested(each: Pass, patches: dict[Window, np.ndarray], control: Control) -> Pass | None:
    """Return a pass whose signs are sure, or None. The SLCs settle that of the phase, and the phase that of `kz`."""
    control.check()
    master = np.array(list(patches.values()))
    slc, flattening, kz = (np.array([raster.read(window)[0] for window in patches]) for raster in each[1:])
    is_valid = np.isfinite(master) & np.isfinite(slc) & np.isfinite(flattening) & np.isfinite(kz)
    coverage = is_valid.sum() / np.isfinite(master).sum()
    agreement = kz_agreement(np.where(is_valid, kz, np.nan), flattening)
    if not coverage:
        reason = tr("It has no data where the master has.")
    elif flattening_gain(master * slc.conj(), flattening) < _LEAST_GAIN:
        reason = tr("{path} adds fringes instead of removing them.").format(path=each.flattening.path)
    elif abs(agreement) < _LEAST_AGREEMENT:
        reason = tr("{path} does not follow the flattening phase, so its sign is unknown.").format(path=each.kz.path)
    else:
        if coverage < _LEAST_COVERAGE:
            message = tr(
                "Pass {own} covers only about {share:.0f} % of the master, and the rest of the tomogram stays empty. "
                "To fill it, name the other passes in `passes`."
            )
            control.warning(message.format(own=each.id, share=100 * coverage))
        if agreement < 0:
            message = tr("{path}: Has the opposite sign of its flattening phase, and is reversed.")
            control.warning(message.format(path=each.kz.path))
            return each._replace(kz=each.kz.mapped(np.negative))
        return each
    leave_out(each.id, reason, control)
    return None


def _usual_wavenumbers(secondaries: Sequence[Pass], patches: Iterable[Window], scene: Scene) -> list[np.ndarray]:
    """Return the `kz` of all passes at the middle of each patch where they have one."""
    middles = [Window(row, col, row + 1, col + 1) for row, col in map(_middle, patches)]
    found = [np.array([0.0, *(each.kz.read(middle)[0, 0, 0] for each in secondaries)]) for middle in middles]
    if usable := [kz for kz in found if np.ptp(kz) > 0]:
        return usable
    message = tr("Its secondaries have no place in common where their kz tells heights apart. Choose other `passes`.")
    raise ProductError(scene.product.folder, message)


def _middle(window: Window) -> tuple[int, int]:
    return (window.top + window.bottom) // 2, (window.left + window.right) // 2


def _report(stack: Stack, found: Sequence[Secondary], control: Control) -> None:
    metadata = stack.master.metadata
    message = tr("{count} passes in {channel}, with the master {master}:")
    control.info(message.format(count=stack.count, channel=metadata.channel.upper(), master=metadata.pass_id))
    for each in found:
        if each.id in metadata.passes:
            control.info(", ".join(file.path.name for file in (each.slc, *each.phases, each.kz) if file))
    message = tr(
        "Across the swath, the vertical resolution is {0:.1f} to {1:.1f} m, and the height of ambiguity {2:.0f} to "
        "{3:.0f} m."
    )
    control.info(message.format(*stack.resolution, *stack.ambiguity))
