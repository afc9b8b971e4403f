"""The one block loop: threads, progress and cancellation for any function of a window."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import dataclass, replace
from itertools import islice
from typing import Callable, Generic, TypeVar

import numpy as np

from ..base.control import MOST_THREADS, WORKER_NAME, Control
from .grid import BLOCK, Grid, Window

Item = TypeVar("Item")
Result = TypeVar("Result")

_SECONDS_BETWEEN_REPORTS = 0.2

_share_done: ContextVar[list[float]] = ContextVar("share_done")  # of the item that a thread is working on


def _morton_index(block: Window, side: int) -> int:
    down, across = (int(f"{start // side:b}", 4) for start in block[:2])
    return 2 * down + across


def in_z_order(blocks: Iterable[Window], side: int = BLOCK) -> list[Window]:
    """Sort blocks so that neighbours follow each other, and find in a cache what the one before has read."""
    return sorted(blocks, key=lambda block: _morton_index(block, side))


def within_limit(control: Control, most_threads: int = MOST_THREADS) -> Control:
    """Return the control with no more than so many threads."""
    return replace(control, threads=max(1, min(control.threads, most_threads)))


def _no_progress(fraction: float) -> None:
    """Stand for the progress of a side step, which must not count as that of its block."""


def serial(control: Control) -> Control:
    """Return the control for a side step within a block's work: one thread, and no progress of its own."""
    return replace(control, threads=1, progress=_no_progress)


def _report_share_of_item(fraction: float) -> None:
    """Take the progress of a loop inside an item of another as how far that item is."""
    if share := _share_done.get(None):
        share[0] = max(share[0], fraction)


@dataclass(frozen=True)
class _Started(Generic[Result]):
    future: Future[Result]
    size: int
    share: list[float]  # how much of it is done


@contextmanager
def in_parallel(
    function: Callable[[Item], Result], items: Sequence[Item], control: Control
) -> Iterator[Iterator[tuple[Item, Result]]]:
    """Yield the items with their results, in order. Only a few are computed ahead, so memory stays flat."""
    threads = within_limit(control).threads
    # Once glibc has freed an array this large, it reuses smaller ones instead of faulting in fresh pages for each.
    np.empty(12 << 20, np.uint8)
    pool = ThreadPoolExecutor(threads, WORKER_NAME)

    sizes = [item.size if isinstance(item, Window) else 1 for item in items]
    total = max(sum(sizes), 1)

    def start(item: Item, size: int) -> _Started[Result]:
        context, share = copy_context(), [0.0]
        context.run(_share_done.set, share)
        return _Started(pool.submit(context.run, function, item), size, share)

    def results() -> Iterator[tuple[Item, Result]]:
        upcoming, done = map(start, items, sizes), 0
        running = deque(islice(upcoming, threads + 1))

        def report() -> None:
            control.progress((done + sum(each.size * each.share[0] for each in running)) / total)

        for item in items:
            control.check()
            running.extend(islice(upcoming, 1))
            while not wait([running[0].future], _SECONDS_BETWEEN_REPORTS).done:
                report()
            done += running[0].size
            yield item, running.popleft().future.result()
            report()

    try:
        yield results()
    finally:
        pool.shutdown(cancel_futures=True)


def _in_series(
    function: Callable[[Item], Result], items: Sequence[Item], control: Control
) -> Iterator[tuple[Item, Result]]:
    for done, item in enumerate(items, 1):
        control.check()
        yield item, function(item)
        control.progress(done / len(items))


class PartLoop:
    """Goes through the parts of a block of a coarse grid.

    Where its blocks are too few to keep the threads busy, they take turns, and the parts of each run in parallel.
    """

    def __init__(self, grid: Grid, control: Control) -> None:
        threads = within_limit(control).threads
        self._is_parallel = threads > 1 and grid.window.size < threads * BLOCK**2
        is_side_step = control.progress is _no_progress
        self._control = control if is_side_step else replace(control, progress=_report_share_of_item)
        self._turn = threading.Lock()

    @contextmanager
    def over(
        self, function: Callable[[Window], Result], parts: Sequence[Window]
    ) -> Iterator[Iterator[tuple[Window, Result]]]:
        """Yield the parts with the results of a function, in order."""
        if self._is_parallel and len(parts) > 1:
            with self._turn, in_parallel(function, parts, self._control) as results:
                yield results
        else:
            yield _in_series(function, parts, self._control)
