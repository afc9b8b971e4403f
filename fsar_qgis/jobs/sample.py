"""A simulated product to try everything on."""

from __future__ import annotations

import filecmp
import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ..base.choices import DEFAULT_FORMAT, Format, choice
from ..base.control import Control
from ..base.errors import InputError, OutputError
from ..base.files import PathLike, absolute, cannot_write, scratch_name
from ..base.i18n import tr
from ..simulator import SAMPLE, SAMPLE_STACK, season, write_delivery
from ..steps.job import explained

_SCENARIO = SAMPLE
# Lists what the last run wrote: the only files that the next one may replace or remove.
_RECORD = Path(_SCENARIO.campaign.upper(), ".sample-files")


@explained
def sample(
    output: PathLike, *, format: Format = DEFAULT_FORMAT, stack: bool = False, control: Control | None = None
) -> Path:
    """Write a simulated campaign, a surface model and field plots, to try everything on.

    The campaign has flights on three dates, over crops that change. The first has an interferometric pair.

    Args:
        output: The folder. An earlier sample there is replaced, and other files stay as they are.
        format: `rat` as in older deliveries, or `cog` as in newer ones.
        stack: Write 11 passes over a forest instead, for tomograms. A terrain model takes the place of the plots.

    Returns:
        The try folder of the first flight's master pass.
    """
    control = control or Control()
    scenario = replace(SAMPLE_STACK if stack else _SCENARIO, format=choice("format", format, Format))
    if not isinstance(output, (str, os.PathLike)) or not os.fspath(output) or "\0" in os.fspath(output):
        raise InputError("`output`", tr("Give the folder that the sample is to be written into."))
    # The first pass comes last, since its surface model is the finest.
    flights = (
        [(scenario, (0.0, 1.0))] if stack else zip(reversed(season(scenario)), ((0.0, 0.25), (0.25, 0.5), (0.5, 1.0)))
    )
    folder = absolute(output)
    scratch = scratch_name(folder / "sample")
    created: list[Path] = []
    try:
        _refuse_other_sample(folder, stack)
        _make_folder(folder, created)
        scratch.mkdir()
        for each, part in flights:
            delivery = write_delivery(each, scratch / "new", control.part(*part))
        control.check()
        _install(scratch / "new", folder, scratch / "old", created)
    except OSError as error:
        raise cannot_write(folder, error) from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        for path in reversed(created):
            with suppress(OSError):
                path.rmdir()  # succeeds only where a failure has left it empty
    return folder / delivery.product.relative_to(scratch / "new")


def _refuse_other_sample(folder: Path, stack: bool) -> None:
    """Raise where a stack would replace the season, or the season a stack. Each has a file that the other lacks."""
    if folder.is_dir() and Path("plots.geojson" if stack else "terrain_model.tif") in _recorded(folder):
        raise OutputError(folder, tr("Holds the other kind of sample, which would be lost. Choose another folder."))


def _make_folder(folder: Path, created: list[Path]) -> None:
    for path in reversed([folder, *folder.parents]):
        if not path.is_dir():
            path.mkdir(exist_ok=True)
            created.append(path)


def _install(new: Path, folder: Path, old: Path, created: list[Path]) -> None:
    """Exchange the earlier sample for the new one, or else leave the folder as it was."""
    names = sorted(path.relative_to(new) for path in new.rglob("*") if path.is_file())
    earlier = _recorded(folder)
    for name in names:
        target = folder / name
        if name not in earlier and os.path.lexists(target) and not filecmp.cmp(new / name, target, shallow=False):
            message = tr("The sample would overwrite this file. Move it away, or choose another folder.")
            raise OutputError(target, message)
    (new / _RECORD).write_bytes("\n".join(name.as_posix() for name in names).encode())
    names.insert(0, _RECORD)

    old.mkdir()
    outgoing = [folder / name for name in sorted({*earlier, *names}) if (folder / name).is_file()]
    moves = [(path, old / str(number)) for number, path in enumerate(outgoing)]
    for name in names:
        _make_folder((folder / name).parent, created)
        moves.append((new / name, folder / name))
    _move_all(moves)


def _recorded(folder: Path) -> set[Path]:
    try:
        lines = (folder / _RECORD).read_bytes().decode(errors="replace").splitlines()
    except FileNotFoundError:
        return set()
    names = (Path(line) for line in lines)
    return {name for name in names if not name.anchor and ".." not in name.parts and (folder / name).is_file()}


def _move_all(moves: Iterable[tuple[Path, Path]]) -> None:
    done = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            with suppress(OSError):
                target.replace(source)
        raise
