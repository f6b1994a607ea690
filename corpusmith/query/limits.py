"""The time and memory that one call may take, and how it is cancelled."""

import math
import threading
import time
from dataclasses import dataclass

from corpusmith.core.errors import LimitError


class CancelledError(LimitError):
    """The caller asked for the work to stop."""


@dataclass(frozen=True)
class Limits:
    """For one call. ``seconds=0`` means no time limit; any thread may set ``cancel``."""

    seconds: float = 60
    megabytes: int = 2048
    cancel: threading.Event | None = None


class Budget:
    """What is left of one call's limits. Long work asks it between its steps."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.bytes = limits.megabytes << 20
        self._deadline = time.monotonic() + limits.seconds if limits.seconds else math.inf
        self._held = 0
        self._lock = threading.Lock()

    def check(self, needed: int = 0) -> None:
        """Stop if cancelled or out of time, or if ``needed`` further bytes would be too many."""
        if self.limits.cancel is not None and self.limits.cancel.is_set():
            raise CancelledError("The query was cancelled.")
        if time.monotonic() > self._deadline:
            raise LimitError(
                f"The query was stopped after {self.limits.seconds:g} seconds. Add a rarer token "
                'or "within s", search a subcorpus, or raise the setting query.seconds.'
            )
        if self._held + needed > self.bytes:
            raise LimitError(
                f"The query needs over {self.limits.megabytes:,} MB of memory. Make it narrower, "
                "search a subcorpus, or raise the setting query.megabytes."
            )

    def hold(self, size: int) -> None:
        """Count bytes that stay in use until the call ends."""
        with self._lock:
            self._held += size
        self.check()
