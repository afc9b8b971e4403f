"""The one block loop: threads, progress and cancellation for any function of a window."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from dataclasses import replace
from itertools import islice
from typing import Callable, TypeVar

import numpy as np

from ..base.control import MOST_THREADS, WORKER_NAME, Control
from .grid import BLOCK, Window

Item = TypeVar("Item")
Result = TypeVar("Result")


def turn_of(top: int, left: int, side: int = BLOCK) -> int:
    """The place in Z-order of the square of `side` cells that holds this cell."""
    down, across = (int(f"{start // side:b}", 4) for start in (top, left))
    return 2 * down + across


def neighbourly(blocks: Iterable[Window], side: int = BLOCK) -> list[Window]:
    """In Z-order, so that the next blocks find in a cache what one has read."""
    return sorted(blocks, key=lambda block: turn_of(block.top, block.left, side))


def within_limit(control: Control, most_threads: int = MOST_THREADS) -> Control:
    return replace(control, threads=max(1, min(control.threads, most_threads)))


@contextmanager
def in_parallel(
    function: Callable[[Item], Result], items: Sequence[Item], control: Control
) -> Iterator[Iterator[tuple[Item, Result]]]:
    """Yield the items with their results, in order. Only a few are computed ahead, so memory stays flat."""
    threads = within_limit(control).threads
    # Once glibc has freed an array this large, it reuses smaller ones instead of faulting in fresh pages for each.
    np.empty(12 << 20, np.uint8)
    pool = ThreadPoolExecutor(threads, WORKER_NAME)

    def results() -> Iterator[tuple[Item, Result]]:
        upcoming = (pool.submit(copy_context().run, function, item) for item in items)
        running = deque(islice(upcoming, threads + 1))
        for done, item in enumerate(items, 1):
            control.check()
            running.extend(islice(upcoming, 1))
            yield item, running.popleft().result()
            control.progress(done / len(items))

    try:
        yield results()
    finally:
        pool.shutdown(cancel_futures=True)
