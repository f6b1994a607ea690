"""Spreads work on the windows of a segment over the processor's cores."""

import os
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

from corpusmith.core.gc import keep_freed_memory

Item = TypeVar("Item")
Result = TypeVar("Result")

THREADS = min(os.cpu_count() or 1, 8)


@cache
def _pool_of(_process: int) -> ThreadPoolExecutor:
    """A forked process has none of its parent's threads, and work would pile up in their queue."""
    return ThreadPoolExecutor(max(THREADS - 1, 1))


def in_threads(work: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """NumPy lets go of the interpreter while it works, so threads use every core.

    The caller works too, and waits for no helper that has not begun. So calls may be nested.
    """
    keep_freed_memory()
    waiting, results = iter(range(len(items))), dict[int, Result]()

    def work_through() -> None:
        try:
            for number in waiting:
                results[number] = work(items[number])
        finally:
            # After a failure, the others take no more.
            deque(waiting, maxlen=0)

    pool = _pool_of(os.getpid())
    helpers = [pool.submit(work_through) for _ in range(min(THREADS, len(items)) - 1)]
    try:
        work_through()
    finally:
        failures = [helper.exception() for helper in helpers if not helper.cancel()]
    for failure in filter(None, failures):
        raise failure
    return [results.pop(number) for number in range(len(items))]


def shares(size: int, least: int = 1 << 15) -> list[slice]:
    """Divides so many rows among the threads, but gives none fewer than ``least``."""
    count = max(min(size // least, THREADS), 1)
    return [slice(size * own // count, size * (own + 1) // count) for own in range(count)]
