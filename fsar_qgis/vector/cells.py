"""The numbers and dates that the cells of a spreadsheet's column stand for."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

from ..base.i18n import tr
from .coordinates import words_of

MISSING = ("", "na", "<na>", "n/a", "#n/a", "#nv", "nan", "nat", "null", "none", "-")

_IDS = ("id", "name", "nr", "no", "code")
_PLACES = ("plot", "site", "flache", "punkt", "point")
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,14}")  # a longer one is an id, which a spreadsheet would round
# 1e+05 and 1.0E5 are numbers, but 1E5 is the name of a plot.
_DECIMAL = r"-?(?:(?:0|[1-9][0-9]{0,14})(?:MARK[0-9]+(?:e[-+]?[0-9]{1,3})?|e[-+][0-9]{1,3})?|inf)"
_GROUPED = re.compile(r"-?[0-9]{1,3}(?:[.,'\s][0-9]{3})+(?:[.,][0-9]+)?|-?[0-9]+[.,][0-9]+")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:T[0-9:.]+)?")


def _is_label(heading: str) -> bool:
    """Tell whether a column names its rows, as `plot` and `id_plot` do, and `plot_area` does not."""
    words = words_of(heading) or [""]
    return words[0] in _IDS or words[-1] in (*_IDS, *_PLACES)


def _is_decimal(text: str, mark: str) -> bool:
    return bool(re.fullmatch(_DECIMAL.replace("MARK", re.escape(mark)), text, re.IGNORECASE))


def _given(texts: Sequence[str]) -> list[str]:
    """List the different texts that are no mark of a missing value, in their order."""
    return [text for text in dict.fromkeys(texts) if text.lower() not in MISSING]


def as_numbers(heading: str, texts: Sequence[str], decimal_mark: str) -> list[object] | None:
    """Return a column as numbers, with None for `NA` and the like. Return None where that would lose a meaning.

    So 007 stays text, and so do plots called 1.1 and 1.10.
    """
    given = _given(texts)
    if any(texts) and not given:  # NA may be a code
        return None
    numbers: dict[str, float]
    if all(map(_WHOLE.fullmatch, given)):
        numbers = {text: int(text) for text in given}
    elif not _is_label(heading) and all(_is_decimal(text, decimal_mark) for text in given):
        numbers = {text: float(text.replace(",", ".")) for text in given}
    else:
        return None
    return list(map(numbers.get, texts)) if len(set(map(repr, numbers.values()))) == len(given) else None


def as_dates(texts: Sequence[str]) -> list[object] | None:
    """Return a column in ISO 8601 as dates, or with times if any has one. Return None for any other column."""
    given = _given(texts)
    if given and all(map(_DATE.fullmatch, given)):
        with suppress(ValueError):
            moments = {text: datetime.fromisoformat(text) for text in given}
            has_times = any(moment.time() != datetime.min.time() for moment in moments.values())
            return list(map({text: at if has_times else at.date() for text, at in moments.items()}.get, texts))
    return None


def text_warning(heading: str, texts: Sequence[str], decimal_mark: str) -> str:
    """Word the warning for a column that stays text although it seems meant as numbers. Empty for any other."""
    given = _given(texts)
    odd = [text for text in given if not (text.removesuffix(".0").isdigit() or _is_decimal(text, decimal_mark))]
    if not odd or _is_label(heading) or not (2 * len(odd) < len(given) or all(map(_GROUPED.fullmatch, odd))):
        return ""
    message = tr("The column {name} is read as text, because of “{text}”. Write numbers like {example}.")
    return message.format(name=heading, text=odd[0][:40], example=f"1234{decimal_mark}5")
