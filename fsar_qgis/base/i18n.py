"""Translation without Qt. The plugin installs Qt's translator here; scripts get English."""

from __future__ import annotations

from typing import Callable

_translate: Callable[[str], str] = str


def install_translator(translate: Callable[[str], str] = str) -> None:
    """Route `tr` through `translate`, or back to English when called without one."""
    global _translate
    _translate = translate


def tr(text: str) -> str:
    """Translate a literal. Fill in its `{named}` fields afterwards, with `format`."""
    return _translate(text)


def translatable(text: str) -> str:
    """Mark a literal in a table for extraction. Whoever shows it calls `tr`."""
    return text
