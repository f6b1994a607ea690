"""Pauses Python's garbage collector for work that makes many objects and no cycles."""

import atexit
import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

_STARTING_SECONDS = 2


@contextmanager
def collector_paused() -> Iterator[None]:
    """Among threads that overlap, the one that paused it starts it again."""
    if was_running := gc.isenabled():
        gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def spare_start_and_exit() -> None:
    """For a command's own process. It takes a quarter off the time of a short one.

    Imports make many objects and no garbage, so the first collection waits until they are over. At
    the exit one collection closes what has been dropped, where Python would make several.
    """
    resuming = threading.Timer(_STARTING_SECONDS, gc.set_threshold, gc.get_threshold())
    resuming.daemon = True
    gc.set_threshold(0)
    resuming.start()
    atexit.register(gc.freeze)
    atexit.register(gc.collect)


@cache
def keep_freed_memory() -> None:
    """Spare work on arrays of a few megabytes the cost of new pages for each of them.

    glibc hands freed memory back to the system until it has seen a larger block freed.
    """
    import numpy as np

    np.empty(30 << 20, np.uint8)
