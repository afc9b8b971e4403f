"""Finding a stack: the SLCs that were coregistered to one master, each with its flattening phase and its `kz`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..base.control import Control
from ..base.errors import InputError, ProductError
from ..base.i18n import tr
from ..formats.names import is_same_campaign
from .discovery import find_secondaries
from .folders import interferometric_run
from .images import Image, open_image
from .model import POLARISATIONS, Product, ProductFile
from .pairs import flattening_files, pair_files
from .pass_names import Passes, named_passes
from .scene import Scene

_COREGISTERED = ("slc_coreg", "slc_coreg_offset")
_WAVENUMBERS = ("kz", "kz_2d_demc")


class Secondary(NamedTuple):
    """The files of one pass of a stack. A sound one has both `phases` and `kz`."""

    slc: ProductFile
    image: Image  # the SLC, opened
    phases: list[ProductFile]
    kz: ProductFile | None

    @property
    def id(self) -> str:
        return self.slc.name.pass_id

    @property
    def is_slc(self) -> bool:
        """False for an `slc_coreg_offset` that holds real offsets."""
        return self.slc.name.prefix == "slc_coreg" or self.image.raster.is_complex

    @property
    def is_complete(self) -> bool:
        return bool(self.phases and self.kz)

    @property
    def has_dem_phase(self) -> bool:
        """Whether its phase is flattened to a DEM, and not just to the flat earth."""
        return any(file.name.prefix == "pha_dem" for file in self.phases)


def find_stack(scene: Scene, polarisation: str, passes: Passes | None, control: Control) -> list[Secondary]:
    """Find a master's secondaries in one polarisation, sorted by pass. Warn of each that cannot be used.

    Args:
        scene: The master.
        polarisation: Empty for the first of HH, HV, VH and VV that half of the passes have.
        passes: The ids, or their last digits, of the passes that are wanted. Empty for all.
        control: Gets the warnings.
    """
    paired = [
        product
        for product in find_secondaries(scene.product, control)
        if any((file.name.master, file.name.band) == (scene.product.id, scene.band) for file in product.files)
    ]
    files = _coregistered_files(scene, paired)
    known = {scene.product.id, *(product.id for product in paired)}
    wanted = (named_passes(passes, known) or known) - {scene.product.id}
    files = [file for file in files if file.name.pass_id in wanted]
    polarisation = _chosen_polarisation(scene, files, polarisation)
    files = [file for file in files if file.name.polarisation == polarisation]
    runs = Counter(interferometric_run(file.path) for file in files)
    stack = []
    for pass_id in sorted(wanted):
        control.check()
        candidates = [_with_companions(file, control) for file in files if file.name.pass_id == pass_id]
        candidates = [each for each in candidates if each.is_slc]
        if not candidates:
            leave_out(pass_id, tr("It has no slc_coreg in {channel}.").format(channel=polarisation.upper()), control)
        elif (best := _best_run(candidates, scene, runs, control)).is_complete:
            stack.append(best)
        else:
            message = tr("{path} has no {kind} beside it. Copy that file from the delivery.")
            leave_out(pass_id, message.format(path=best.slc.path, kind="kz" if best.phases else "pha_dem"), control)
    return _on_one_surface(stack, control)


def leave_out(pass_id: str, reason: str, control: Control) -> None:
    """Warn that a pass is not used."""
    control.warning(tr("Pass {own} is left out. {reason}").format(own=pass_id, reason=reason))


def _coregistered_files(scene: Scene, secondaries: Sequence[Product]) -> list[ProductFile]:
    """List the SLCs of the secondaries that are coregistered to a scene. Raise if there are none."""
    master = scene.product
    files = [
        file
        for product in secondaries
        for prefix in _COREGISTERED
        for file in product.select(prefix, scene.band, master.id)
        if file.name.antenna in ("", "11", "1111")
    ]
    if files:
        return files
    if others := [other for other in master.masters if other != master.id]:
        message = tr("Is no master, but a secondary of pass {master}. Give that pass as `product`.")
        raise ProductError(master.folder, message.format(master=", ".join(others)))
    message = tr(
        "No slc_coreg of band {band} with the master {master} was found in its campaign, or in those beside it. "
        "Give the master of a stack, and keep the INF folders of its secondaries in their flights."
    )
    raise ProductError(master.folder, message.format(band=scene.band, master=master.id))


def _chosen_polarisation(scene: Scene, files: Sequence[ProductFile], given: str) -> str:
    """Check the polarisation that is given, or choose the master's first that half of the secondaries have."""
    own = {file.name.polarisation for file in scene.files("slc")}
    if not own:
        raise scene.lacks("slc")
    counts = Counter(name for name, _ in {(file.name.polarisation, file.name.pass_id) for file in files})
    shared = [name for name in POLARISATIONS if name in own and counts[name]]
    if given and shared and given not in shared:
        message = tr("The stack has no {channel}. Choose one of {channels}.")
        raise InputError("`polarisation`", message.format(channel=given.upper(), channels=", ".join(shared).upper()))
    most = max((counts[name] for name in shared), default=0)
    return given or next((name for name in shared if 2 * counts[name] >= most), min(own))


def _with_companions(slc: ProductFile, control: Control) -> Secondary:
    image = open_image(slc.path, [slc.name.try_name.lower()])
    kz = [file for prefix in _WAVENUMBERS for file in pair_files(image, prefix, control)[:1]]
    nearest = min(kz, key=lambda file: file.path.parent != slc.path.parent, default=None)
    return Secondary(slc, image, flattening_files(image, (), control), nearest)


def _best_run(candidates: Sequence[Secondary], scene: Scene, runs: Counter[str], control: Control) -> Secondary:
    """Choose among a pass's tries and INF folders, and warn if the master's try does not settle it.

    A complete one of the master's try comes first, and then the INF folder that most passes have.
    """
    master = scene.product

    def is_other_try(each: Secondary) -> bool:
        return is_same_campaign(each.id, master.id) and each.slc.name.try_name.lower() != master.try_name.lower()

    def fitness(each: Secondary) -> tuple[bool, ...]:
        return not each.is_complete, is_other_try(each), not each.has_dem_phase, each.slc.name.prefix != "slc_coreg"

    def rank(each: Secondary) -> tuple[tuple[bool, ...], int, str]:
        run = interferometric_run(each.slc.path)
        return fitness(each), -runs[run], run

    best, *others = sorted(candidates, key=rank)
    rivals = [each.slc.path for each in others if fitness(each) == fitness(best)]
    if best.is_complete and rivals:
        message = tr("Pass {own} was coregistered more than once. {path} is used, and not {other}.")
        control.warning(message.format(own=best.id, path=best.slc.path, other=rivals[0]))
    if best.is_complete and is_other_try(best):
        message = tr("{path}: Is of try {own}, but only try {other} was found. Their geometry may differ.")
        control.warning(message.format(path=best.slc.path, own=best.slc.name.try_name, other=master.try_name))
    return best


def _on_one_surface(stack: Sequence[Secondary], control: Control) -> list[Secondary]:
    """Keep the passes that are flattened to the DEM, or else all those that are flattened to the flat earth."""
    on_dem = 2 * sum(each.has_dem_phase for each in stack) >= len(stack)
    for each in stack:
        if each.has_dem_phase != on_dem:
            message = tr("Only some passes have a pha_dem, so its heights would count from another surface.")
            leave_out(each.id, message, control)
    return [each for each in stack if each.has_dem_phase == on_dem]
