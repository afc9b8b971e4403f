"""What a comparison is, what it measures, and what comes of it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable, NamedTuple

from ..base.i18n import tr, translatable

OK, PROBLEM, SKIPPED = "ok", "problem", "skipped"
VERDICTS = {PROBLEM: translatable("problem"), OK: translatable("ok"), SKIPPED: translatable("skipped")}


class Skipped(Exception):
    """There is nothing to compare. The text tells why."""


class Figure(NamedTuple):
    """What a comparison measured: in words, as a number if it has one, and whether that is acceptable."""

    text: str
    value: float | None = None
    holds: bool = True

    @classmethod
    def within(cls, limit: float, value: float, text: str) -> Figure:
        """Return a figure that holds if the value's size is at most `limit`."""
        return cls(text.replace("-0.00", "+0.00"), float(value), bool(abs(value) <= limit))


class Comparison(NamedTuple):
    """One test of a delivery, with the texts that explain it.

    `measure` takes a subject, and then each file that has one of the `prefixes`, if there are any.
    """

    name: str
    measure: Callable[..., Figure]
    prefixes: tuple[str, ...]
    title: str
    limit: str
    meaning: str  # what rests on it
    remedy: str


@dataclass(frozen=True)
class Finding:
    """The outcome of one comparison for one band of a product.

    Args:
        product: The pass and try, such as `24simfsr0101 t01`.
        band: Such as `L`.
        name: The comparison, such as `amp_level`.
        verdict: `ok`, `problem` or `skipped`.
        detail: What was measured, or why nothing was. It holds no absolute path.
        figure: The worst figure, in the unit that `detail` names. None where there is none.
    """

    product: str
    band: str
    name: str
    verdict: str
    detail: str
    figure: float | None = None

    def __str__(self) -> str:
        subject = f"{self.product} {self.band}".strip()
        return f"{subject}, {self.name}: {tr(VERDICTS[self.verdict])}. {' '.join(self.detail.splitlines())}"
