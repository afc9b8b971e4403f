"""Work in the background of which only the latest counts, such as following the cursor."""

from __future__ import annotations

import threading
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from typing import Callable, TypeVar

from qgis.PyQt.QtCore import QObject, Qt, pyqtSignal

from ..base.control import WORKER_NAME, Control
from ..base.errors import CancelledError, FsarError
from ..layers.log import logging_control

Result = TypeVar("Result")


class Worker(QObject):
    """Runs one function at a time in the background, and gives the text of an `FsarError` to `failed`.

    It has a thread of its own, because the pool of QGIS may be full of long algorithms.
    """

    _finished = pyqtSignal()  # without the result, which would keep its files open for as long as it is queued

    def __init__(self, failed: Callable[[str], object]) -> None:
        super().__init__()
        self._failed = failed
        self._pool = ThreadPoolExecutor(1, WORKER_NAME)
        self._job: tuple[Future, threading.Event, Callable[..., object]] | None = None
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        """Whether a result is still awaited."""
        return self._job is not None

    def run(self, work: Callable[[Control], Result], done: Callable[[Result], object]) -> None:
        """Start `work` and cancel the earlier one. `done` gets the result on the main thread."""
        self.cancel()
        cancelled = threading.Event()
        future = self._pool.submit(work, replace(logging_control(), cancelled=cancelled.is_set))
        self._job = future, cancelled, done
        future.add_done_callback(lambda _: self._finished.emit())

    def cancel(self) -> None:
        """Ask the current work to stop, and drop its result."""
        job, self._job = self._job, None
        if job:
            job[0].cancel()
            job[1].set()

    def wait(self) -> None:
        """Wait until the thread has finished all earlier work, cancelled or not."""
        self._pool.submit(int).result()

    def close(self) -> None:
        """Cancel the current work, and wait for the thread to end."""
        self.cancel()
        self._pool.shutdown()

    def _deliver(self) -> None:
        if self._job is None or not self._job[0].done():
            return
        (future, _, done), self._job = self._job, None
        try:
            result = future.result()
        except CancelledError:
            return
        except FsarError as error:
            self._failed(str(error))
        else:
            done(result)
