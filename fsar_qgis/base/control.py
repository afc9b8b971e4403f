"""How a caller watches and steers a job."""

from __future__ import annotations

import logging
import os
from dataclasses import dataclass, field, replace
from typing import Callable

from .errors import CancelledError
from .i18n import tr

WORKER_NAME = "fsar-worker"
MOST_THREADS = 6  # beyond this, Python's global lock limits the speed, and each thread costs memory

_log = logging.getLogger("fsar_qgis")


def _available_cores() -> int:
    # A cluster job may use only the cores that it was given.
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _ignore(fraction: float) -> None:
    """Take no notice of progress. Unlike a lambda, this can be pickled."""


def _once(report: Callable[[str], object]) -> Callable[[str], object]:
    """Wrap a callback so that it gets each message once."""
    said = set()

    def call(text: str) -> None:
        if text not in said:
            said.add(text)
            report(text)

    return call


@dataclass(frozen=True)
class Control:
    """Watches and steers a job. Any thread may call its functions.

    Args:
        threads: How many threads the job may use; at most six are. By default, the available cores.
        progress: Called with the share that is done, from 0 to 1.
        info: Called with each line of the job's log. By default, the logger `fsar_qgis` gets it.
        warning: Called with each warning, likewise.
        cancelled: Asked now and then. Once it returns true, the job raises `CancelledError`.
    """

    threads: int = field(default_factory=_available_cores)
    progress: Callable[[float], object] = _ignore
    info: Callable[[str], object] = _log.info
    warning: Callable[[str], object] = _log.warning
    cancelled: Callable[[], bool] = bool

    def check(self) -> None:
        """Raise `CancelledError` if the caller has cancelled."""
        if self.cancelled():
            raise CancelledError("", tr("Cancelled. Nothing was written."))

    def part(self, start: float, end: float) -> Control:
        """The control for a step that takes the job's progress from `start` to `end`."""
        return replace(self, progress=lambda fraction: self.progress(start + fraction * (end - start)))


def without_repeats(control: Control) -> Control:
    """Return a control that passes each message on once, for jobs whose steps and passes would say the same."""
    return replace(control, info=_once(control.info), warning=_once(control.warning))
