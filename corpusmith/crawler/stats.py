"""The counts of a run while it goes on."""

import logging
import time
from collections import Counter

from corpusmith.crawler.report import CrawlReport, Ending, Yield
from corpusmith.crawler.urls import top_level_domain
from corpusmith.storage.store import now

logger = logging.getLogger(__name__)

_MOST_HOSTS = 100
_MOST_ERRORS = 20


class CrawlStats:
    """Counts pages, words and errors by host and by reason; ``report`` gives them at any moment."""

    def __init__(self, job: str) -> None:
        self._job = job
        self._started = now()
        self._clock = time.monotonic()
        self._pages: Counter[str] = Counter()
        self._words: Counter[str] = Counter()
        self.pages = 0
        self.stored = 0
        self.unchanged = 0
        self.reached = 0
        """Useful responses of any kind, also sitemaps and listings."""
        self.dropped: Counter[str] = Counter()
        self.left: Counter[str] = Counter()
        self.errors: list[str] = []
        self.shells: Counter[str] = Counter()
        """By host, the pages that are empty without JavaScript."""

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._clock

    def count_page(self, host: str) -> None:
        self.pages += 1
        self._pages[host] += 1

    def count_words(self, host: str, words: int) -> None:
        self._words[host] += words

    def note_error(self, place: str, reason: str, detail: str = "") -> None:
        """The report has the first errors, and the log has all."""
        error = f"{place}: {reason} ({detail})" if detail else f"{place}: {reason}"
        logger.info("Failed: %s", error)
        if len(self.errors) < _MOST_ERRORS:
            self.errors.append(error)

    def report(self, ending: Ending, waiting: int) -> CrawlReport:
        pages: Counter[str] = Counter()
        words: Counter[str] = Counter()
        for host, count in self._pages.items():
            pages[top_level_domain(host)] += count
            words[top_level_domain(host)] += self._words[host]
        shells = [host for host, count in self.shells.items() if 2 * count > self._pages[host]]
        return CrawlReport(
            started=self._started,
            job=self._job,
            ending=ending,
            seconds=round(self.seconds, 1),
            pages=self.pages,
            stored=self.stored,
            unchanged=self.unchanged,
            words=self._words.total(),
            waiting=waiting,
            dropped=dict(self.dropped.most_common()),
            left=dict(self.left.most_common()),
            hosts=_by_yield(self._pages, self._words),
            domains=_by_yield(pages, words),
            errors=tuple(self.errors),
            shells=tuple(shells[:_MOST_HOSTS]),
        )


def _by_yield(pages: Counter[str], words: Counter[str]) -> tuple[Yield, ...]:
    names = sorted(pages, key=lambda name: -words[name])
    return tuple(Yield(name, pages[name], words[name]) for name in names[:_MOST_HOSTS])
