"""How often, and how many at once, one address or one name may ask."""

import asyncio
import math
import threading
import time
from collections import Counter
from collections.abc import AsyncIterator, Hashable
from contextlib import asynccontextmanager

from corpusmith.web.errors import RefusalError

_MOST_KEYS = 100_000


class RateLimit:
    """For each key, so many uses in so many seconds: a token bucket that refills evenly.

    A bucket is kept as the time at which it will be full again. Beyond 100,000 keys, the one that
    was used longest ago is forgotten.
    """

    def __init__(self, seconds: float, cause: str) -> None:
        self._seconds, self._cause = seconds, cause
        self._full_at: dict[Hashable, float] = {}
        self._lock = threading.Lock()

    def spend(self, key: Hashable, most: int) -> None:
        """Count one use of the ``most`` that are allowed, or refuse it with status 429."""
        with self._lock:
            now = time.monotonic()
            full_at = max(self._full_at.get(key, now), now) + self._seconds / most
            if (wait := math.ceil(round(full_at - now - self._seconds, 3))) > 0:
                message = f"{self._cause} Try again in {wait} seconds."
                raise RefusalError(429, message, {"Retry-After": str(wait)})
            # Taken out first, so that the keys stay in the order of their last use.
            self._full_at.pop(key, None)
            self._full_at[key] = full_at
            if len(self._full_at) > _MOST_KEYS:
                del self._full_at[next(iter(self._full_at))]

    def refund(self, key: Hashable, most: int) -> None:
        with self._lock:
            if key in self._full_at:
                self._full_at[key] -= self._seconds / most


class ConcurrencyLimit:
    """Lets so many requests of one address run at once; its others wait, and take no thread."""

    def __init__(self, at_once: int) -> None:
        self._at_once = at_once
        self._semaphores: dict[str, asyncio.Semaphore] = {}
        self._present: Counter[str] = Counter()

    @asynccontextmanager
    async def slot(self, address: str) -> AsyncIterator[None]:
        self._present[address] += 1
        try:
            async with self._semaphores.setdefault(address, asyncio.Semaphore(self._at_once)):
                yield
        finally:
            self._present[address] -= 1
            if not self._present[address]:
                del self._present[address], self._semaphores[address]
