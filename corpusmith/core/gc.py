"""Pauses Python's garbage collector for work that makes many objects and no cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache


@contextmanager
def collector_paused() -> Iterator[None]:
    """Among threads that overlap, the one that paused it starts it again."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


@cache
def keep_freed_memory() -> None:
    """Spare work on arrays of a few megabytes the cost of new pages for each of them.

    glibc hands freed memory back to the system until it has seen a larger block freed.
    """
    import numpy as np

    np.empty(30 << 20, np.uint8)
