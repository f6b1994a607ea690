"""One writer at a time. The system frees a lock when its holder dies, so none is ever stale."""

import logging
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from corpusmith.core.errors import BusyError
from corpusmith.storage.store import now

logger = logging.getLogger(__name__)


@contextmanager
def exclusive(path: Path, purpose: str, wait_seconds: float = 2) -> Iterator[None]:
    """Hold the lock file at ``path``, or say who does."""
    from filelock import FileLock, Timeout

    path.parent.mkdir(parents=True, exist_ok=True)
    note = path.with_suffix(".holder")
    lock = FileLock(path)
    try:
        lock.acquire(timeout=wait_seconds)
    except Timeout:
        holder = "another process"
        with suppress(OSError):
            holder = note.read_text(encoding="utf-8")
        raise BusyError(f"{path.parent} is held by {holder}. Try again when it ends.") from None
    try:
        holder = f'"{purpose}" (process {os.getpid()} on {socket.gethostname()}, since {now()})'
        note.write_text(holder, encoding="utf-8")
        logger.debug("Holding %s for %s", path, purpose)
        yield
    finally:
        # Whoever waits for the lock may be reading it, and then Windows keeps it.
        with suppress(PermissionError):
            note.unlink(missing_ok=True)
        lock.release()
