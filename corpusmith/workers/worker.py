"""A worker process: reads pickled calls from standard input until its parent goes away."""

import gc
import os
import pickle
import signal
import sys
import traceback
from contextlib import suppress

from corpusmith.core.compiling import announced_on
from corpusmith.core.logs import configure_from_environment
from corpusmith.workers import time_limit

MEMORY_LIMIT = 4 << 30
"""Bytes that one worker may allocate, where the system can enforce it."""
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def serve() -> None:
    """The other end of ``executor.Worker``. Ctrl-C is left to the parent."""
    # The answers get the real standard output; whatever a library prints goes to standard error.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    configure_from_environment()
    _limit_memory()
    time_limit.report_to(answers)
    # Loading a model makes a million objects and no rubbish, which Python would sift many times.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    relay = announced_on(time_limit.CompilingRelay())
    # On Windows a closed pipe is an OSError of no special kind.
    with suppress(EOFError, OSError, pickle.UnpicklingError), answers, relay:
        while True:
            function, item = pickle.load(sys.stdin.buffer)
            try:
                answer = pickle.dumps((True, function(item)))
            except Exception as error:
                error.add_note(f"In a worker:\n{traceback.format_exc()}")
                answer = pickle.dumps((False, error))
            answers.write(answer)
            answers.flush()


def _limit_memory() -> None:
    # Windows has no such limit, and macOS does not count what is allocated by mapping.
    if sys.platform == "linux":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT))


if __name__ == "__main__":
    serve()
