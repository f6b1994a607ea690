"""Makes Ctrl-C wait for a short step that must not be left half done."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def interrupt_delayed() -> Iterator[None]:
    """``KeyboardInterrupt`` is raised at the end, or at once if Ctrl-C is pressed again.

    Arrays that grow together would be left at different lengths, and kernels check no bounds. And
    Numba crashes if the interrupt comes while a kernel is returning a named tuple.
    """
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return

    def wait_for_another(*_signal: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, wait_for_another)
    try:
        yield
    finally:
        if signal.signal(signal.SIGINT, signal.default_int_handler) is not wait_for_another:
            raise KeyboardInterrupt
