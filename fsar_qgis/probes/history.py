"""The backscatter of one place over time."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from ..base.i18n import tr

LEAST_COVERAGE = 0.5  # of the circle, below which its mean is no longer that of the place


@dataclass(frozen=True)
class Visit:
    """What one pass has seen of the place in one band. Where it has no `decibels`, the `remark` tells why."""

    pass_id: str
    try_name: str
    band: str
    time: datetime | None = None  # with the time zone UTC
    decibels: Mapping[str, float] = field(default_factory=dict)  # by polarisation, such as `HV`
    error_db: float | None = None  # the standard error from speckle alone
    remark: str = ""

    @property
    def name(self) -> str:
        """The day, if it is known, with the pass and the band."""
        return " ".join(filter(None, [f"{self.time:%Y-%m-%d}" if self.time else "", self.pass_id, self.band]))


@dataclass(frozen=True)
class History:
    """The mean backscatter within `radius` metres of a place, by time."""

    place: str
    radius: float
    target: str
    visits: Sequence[Visit]
    warnings: Sequence[str] = ()

    @property
    def polarisations(self) -> list[str]:
        """Those that any visit has."""
        return sorted({name for visit in self.visits for name in visit.decibels})

    def notes(self) -> list[str]:
        """List what a reader of the curves must know: why passes are missing, and what is doubtful."""
        names: dict[str, list[str]] = {}
        for visit in self.visits:
            undated = tr("No date is known, so it is only in the table.") if visit.decibels and not visit.time else ""
            no_error = tr("The speckle's error is unknown.") if visit.decibels and not visit.error_db else ""
            for remark in filter(None, [visit.remark, undated, no_error]):
                names.setdefault(remark, []).append(visit.name)
        return [*(f"{', '.join(own)}: {remark}" for remark, own in names.items()), *self.warnings]

    def table(self) -> list[Sequence[object]]:
        """Return the names of the columns, which are those of `plottable`, and a row for each visit."""
        names = self.polarisations
        measured = [*(f"{name.lower()}_db" for name in names), "error_db"]
        rows: list[Sequence[object]] = [
            ["pass_id", "try_name", "band", "date", "target", "radius", *measured, "remark"]
        ]
        for visit in self.visits:
            known = visit.pass_id, visit.try_name, visit.band, visit.time and f"{visit.time:%Y-%m-%d %H:%M:%S}"
            values = *map(visit.decibels.get, names), visit.error_db
            rows.append([*known, self.target, self.radius, *values, visit.remark])
        return rows


def by_time(visits: Iterable[Visit]) -> list[Visit]:
    """Sort visits, the earliest first and those without a time last."""
    return sorted(visits, key=lambda visit: (visit.time is None, visit.time, visit.name))


def remark_on_coverage(coverage: float) -> str:
    """Say how much of the circle a mean rests on, unless that is nearly all."""
    return tr("Only {share:.0f} % of the circle has values.").format(share=100 * coverage) if coverage < 0.9 else ""
