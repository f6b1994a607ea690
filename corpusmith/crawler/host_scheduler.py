"""Chooses the next host: each pauses between requests, and the best score goes first."""

import asyncio
import heapq
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count

from corpusmith.crawler.frontier import Frontier
from corpusmith.crawler.prioritiser import DOUBTFUL_SCORE

_DOUBTFUL_TURN = 10


@dataclass(slots=True)
class Host:
    """What a run remembers of a host."""

    name: str
    not_before: float
    score: float = 0
    faults: int = 0
    """Requests in a row that it could not serve."""
    addresses: Sequence[str] = ()
    resolved: float = 0
    sitemaps_queued: bool = False
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)
    """Held during a request."""


class HostScheduler:
    """A host is taken, asked for one URL, and released; so it never has two requests at once.

    Hosts with work are in one of two heaps: the paused by the time at which they may be asked, and
    the ready by score. Under a page limit, doubtful hosts get only every tenth turn while any
    promising one has work. Otherwise they would use up the pages during the promising ones' pauses.
    """

    def __init__(self, frontier: Frontier, max_wait: float, has_page_limit: bool) -> None:
        self._frontier = frontier
        self._max_wait = max_wait
        self._has_page_limit = has_page_limit
        self._hosts: dict[str, Host] = {}
        self._scheduled: set[str] = set()
        self._promising: set[str] = set()
        self._paused: list[tuple[float, int, Host]] = []
        self._ready: list[tuple[float, int, Host]] = []
        self._order = count()
        self._since_doubtful = 0
        self.deferred: list[Host] = []
        """The hosts that asked for too long a pause."""

    def __len__(self) -> int:
        """How many hosts the run has met."""
        return len(self._hosts)

    def wake(self, name: str) -> None:
        """Take note that a host has work."""
        if name not in self._scheduled:
            self._scheduled.add(name)
            self.release(self.host(name))

    def host(self, name: str) -> Host:
        """The run's one record of a host, which need not have URLs in the frontier."""
        if name not in self._hosts:
            sql = "SELECT not_before FROM hosts WHERE name = ?"
            self._hosts[name] = Host(name, self._frontier.scalar(sql, (name,)) or 0)
        return self._hosts[name]

    def take(self) -> Host | None:
        now = time.time()
        while self._paused and self._paused[0][0] <= now:
            _, order, host = heapq.heappop(self._paused)
            heapq.heappush(self._ready, (-host.score, order, host))
        if not self._ready:
            return None
        if self._ready[0][2].score >= DOUBTFUL_SCORE:
            self._since_doubtful += 1
        elif self._has_page_limit and self._promising and self._since_doubtful < _DOUBTFUL_TURN - 1:
            return None
        else:
            self._since_doubtful = 0
        return heapq.heappop(self._ready)[2]

    def release(self, host: Host) -> None:
        self._promising.discard(host.name)
        if self._frontier.next_of(host.name) is None:
            self._scheduled.discard(host.name)
        elif host.not_before - time.time() > self._max_wait:
            self.deferred.append(host)
        else:
            host.score = self._frontier.scalar(
                "SELECT score FROM hosts WHERE name = ?", (host.name,)
            )
            if host.score >= DOUBTFUL_SCORE:
                self._promising.add(host.name)
            heapq.heappush(self._paused, (host.not_before, next(self._order), host))

    def retire(self, host: Host) -> None:
        """Give the host no more turns in this run."""
        self._promising.discard(host.name)

    def pause(self, host: Host, seconds: float) -> None:
        """Make the host rest; a later run honours this too."""
        host.not_before = max(host.not_before, time.time() + seconds)
        sql = "UPDATE hosts SET not_before = ? WHERE name = ?"
        self._frontier.execute(sql, (host.not_before, host.name))

    def seconds_to_next(self) -> float | None:
        """How long until a resting host is ready; None if none rests."""
        return max(self._paused[0][0] - time.time(), 0) if self._paused else None
