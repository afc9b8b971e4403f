"""The steps that jobs with features as their result share."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Callable, TypeVar

from ..base.control import Control
from ..base.crs import LONLAT, warn_of_guessed_datum
from ..base.errors import FormatError, FsarError, InputError, ProductError
from ..base.files import PathLike
from ..base.i18n import tr
from ..product.scene import Scene
from ..vector.geometry import first_vertices
from ..vector.table import Features, selected
from ..vector.writing import write_features

Item = TypeVar("Item")


def from_each(
    scenes: Sequence[Scene], read: Callable[[Scene], list[Item]], control: Control, if_none: FsarError
) -> list[Item]:
    """Gather items from every scene. A broken one is reported, and raised only if nothing else was found."""
    found: list[Item] = []
    errors: list[FsarError] = []
    for done, scene in enumerate(scenes):
        control.check()
        control.progress(done / len(scenes))
        try:
            found += read(scene)
        except (FormatError, InputError, ProductError) as error:
            errors.append(error)
    if not found:
        raise errors[0] if errors else if_none
    for problem in errors:
        control.warning(str(problem))
    return found


def check_datum(features: Features, control: Control, other: str = LONLAT) -> None:
    """Warn if PROJ can only guess how the features get to the datum of `other`. The first few of them tell."""
    few = list(islice(filter(None, features.geometries), 5))
    x, y, _ = first_vertices(Features(features.crs, few, source=features.source))
    warn_of_guessed_datum(features.source or "`input`", features.crs, x, y, control, other)


def write_placed_features(result: Features, output: PathLike | None, control: Control) -> Features:
    """Count the features that have no place on the other side, and write the others."""
    inside = [geometry is not None for geometry in result.geometries]
    if not all(inside):
        message = tr("{count} of {total} features are empty or lie wholly outside the swath.")
        control.warning(message.format(count=inside.count(False), total=len(inside)))
    if output:
        write_features(selected(result, inside), output, control)
    return result
