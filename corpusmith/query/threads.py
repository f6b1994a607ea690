"""Spreads work on the windows of a segment over the processor's cores."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from corpusmith.core.gc import keep_freed_memory

Item = TypeVar("Item")
Result = TypeVar("Result")

_THREADS = min(os.cpu_count() or 1, 8)


def in_threads(work: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """NumPy lets go of the interpreter while it works, so threads use every core."""
    keep_freed_memory()
    if len(items) < 3:
        return [work(item) for item in items]
    with ThreadPoolExecutor(_THREADS) as threads:
        return list(threads.map(work, items))
