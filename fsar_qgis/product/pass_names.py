"""The argument `passes`, which chooses passes by their ids."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import Union

from ..base.errors import InputError
from ..base.i18n import tr

Passes = Union[str, Sequence[str]]  # ids, or their last four digits; in a text, with commas between them


def named_passes(passes: Passes | None, known: Collection[str]) -> set[str]:
    """Return those of the known ids that the argument names, which are none where it is empty."""
    text = ",".join(map(str, passes)) if isinstance(passes, Iterable) and not isinstance(passes, str) else passes
    named = set()
    for name in str("" if text is None else text).lower().replace(",", " ").split():
        found = [each for each in known if name in (each, each[-4:])]
        if len(found) != 1:
            message = tr("{name} is not the id of one pass. Choose from {passes}.")
            raise InputError("`passes`", message.format(name=name, passes=", ".join(sorted(known))))
        named.update(found)
    return named
