"""Keeps track of the work on the threads of QGIS, so that none outlives the plugin and imports it again."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Callable

from .errors import CancelledError
from .i18n import tr

_PATIENCE = 60  # seconds, for work that waits on a lost disk or for the main thread

_changed = threading.Condition()
_running: dict[object, tuple[int, Callable[[], object]]] = {}  # the thread of each piece of work, and how to cancel it
_is_stopped = False


@contextmanager
def stoppable(cancel: Callable[[], object]) -> Iterator[None]:
    """Mark a block that `stop_all` ends by calling `cancel`. After `stop_all`, entering it raises `CancelledError`."""
    key = object()
    with _changed:
        if _is_stopped:
            raise CancelledError("", tr("Cancelled. Nothing was written."))
        _running[key] = threading.get_ident(), cancel
    try:
        yield
    finally:
        with _changed:
            del _running[key]
            _changed.notify_all()


def stop_all() -> None:
    """Cancel every `stoppable` block for good, and wait until those on other threads have ended."""
    global _is_stopped
    with _changed:
        _is_stopped = True
        running = list(_running.values())
    for _, cancel in running:
        cancel()
    with _changed:
        _changed.wait_for(lambda: all(thread == threading.get_ident() for thread, _ in _running.values()), _PATIENCE)
