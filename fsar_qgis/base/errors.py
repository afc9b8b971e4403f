"""The one family of errors. Each reads as a single line: the file, the cause, the remedy.

Errors and warnings name an argument as Python does, in backticks. Processing rewords that for its own users.
"""

from __future__ import annotations

from collections.abc import Collection
from os import PathLike

from .i18n import tr


class FsarError(Exception):
    """Base of every error that this package raises on purpose."""

    def __init__(self, subject: str | PathLike[str], message: str) -> None:
        super().__init__(message)  # given two, OSError would take the first for its number
        self.args = subject, message
        self.subject = str(subject)
        self.message = message

    def __str__(self) -> str:
        text = f"{self.subject}: {self.message}" if self.subject else self.message
        return " ".join(text.splitlines())


class FormatError(FsarError, OSError):
    """A file is unreadable, damaged, or not what its name says."""


class ProductError(FsarError, LookupError):
    """A product is missing, ambiguous, or lacks a part that the job needs."""


class InputError(FsarError, ValueError):
    """An argument is invalid or does not fit the product."""


class OutputError(FsarError, OSError):
    """A result cannot be written."""


class CancelledError(FsarError):
    """The caller cancelled the job."""


def require_one_of(name: str, value: object, choices: Collection[str]) -> None:
    """Raise an `InputError` about the argument `name` unless its value is among the choices."""
    if value not in choices:
        raise InputError(f"`{name}`", tr("Must be one of {choices}.").format(choices=", ".join(choices)))
