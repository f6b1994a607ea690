"""One run: takes hosts in turn and asks each, politely, for its most promising URL."""

import asyncio
import logging
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from corpusmith.crawler.address_filter import Resolver, system_resolver
from corpusmith.crawler.barred_hosts import BarredHosts
from corpusmith.crawler.fetcher import Fetcher
from corpusmith.crawler.frontier import Frontier, FrontierEntry, Tier, UrlState
from corpusmith.crawler.host_scheduler import Host, HostScheduler
from corpusmith.crawler.http import FORBIDDEN, Download, Failure
from corpusmith.crawler.plan import CrawlPlan, user_agent
from corpusmith.crawler.prioritiser import BARREN, LanguageCheck, Prioritiser
from corpusmith.crawler.report import CrawlReport, Ending
from corpusmith.crawler.response_handler import ResponseHandler
from corpusmith.crawler.robotstxt import RulesCache
from corpusmith.crawler.scope import Scope
from corpusmith.crawler.stats import CrawlStats
from corpusmith.crawler.traps import trap_in
from corpusmith.crawler.urls import origin_of
from corpusmith.crawler.visitor import MOST_FAULTS, Visitor
from corpusmith.crawler.warc_files import CrawlArchive

if TYPE_CHECKING:
    from corpusmith.crawler.rendering.renderer import Renderer

logger = logging.getLogger(__name__)

_TICK = 0.2


@dataclass(frozen=True)
class CrawlContext:
    """What a run needs from the corpus and from the machine."""

    language_check: LanguageCheck | None = None
    letters: str = ""
    is_erased: Callable[[str], bool] = lambda _url: False
    resolver: Resolver = system_resolver


class Crawl:
    """One run over a frontier, on one event loop.

    Up to ``connections`` hosts are served at once, each with one request at a time. No page is
    requested before its origin's robots.txt is known. No transaction spans an ``await``, so the
    tasks can share one connection.
    """

    def __init__(self, plan: CrawlPlan, frontier: Frontier, context: CrawlContext) -> None:
        self._plan = plan
        self._settings = settings = plan.settings
        self._frontier = frontier
        self._is_erased = context.is_erased
        self._scope = Scope(plan, frontier)
        self._rules = RulesCache(frontier)
        self._prioritiser = Prioritiser(frontier, context.language_check, settings.patience)
        self._scheduler = HostScheduler(
            frontier, settings.max_wait, has_page_limit=plan.max_pages is not None
        )
        self._fetcher = Fetcher(plan, self._scope, self._scheduler, context.resolver)
        self._archive = CrawlArchive(plan.folder, frontier, user_agent(settings))
        self.stats = CrawlStats(plan.job)
        self._handler = ResponseHandler(
            settings,
            frontier,
            self._archive,
            self._scope,
            self._prioritiser,
            self.stats,
            context.letters,
            context.is_erased,
            self._scheduler.wake,
            self._fetcher.cookies,
        )
        self._renderer = self._make_renderer(context) if settings.render else None
        self._visitor = Visitor(
            settings,
            frontier,
            self._scheduler,
            self._rules,
            self._fetcher,
            self._renderer,
            self._handler,
            self.stats,
        )
        self._tried_seed = False
        self.revisits = self._scope.prepare(context.is_erased)
        self.interrupted = False
        """Set from any thread to end the run."""

    def _make_renderer(self, context: CrawlContext) -> "Renderer":
        from corpusmith.crawler.rendering.browser import find_chromium

        # First, as it says what to install if Playwright is missing.
        chromium = find_chromium(self._settings.chromium)
        from corpusmith.crawler.rendering.page_requests import PageRequests
        from corpusmith.crawler.rendering.renderer import Renderer

        requests = PageRequests(
            self._settings, self._fetcher, self._scheduler, self._rules, context.is_erased
        )
        return Renderer(self._settings, chromium, requests, context.letters)

    def bar(self, hosts: Iterable[str]) -> None:
        """From now on these are the barred hosts. Their URLs wait, in case a bar is lifted."""
        self._scope.barred = BarredHosts(hosts)

    def report(self, ending: Ending = "unfinished") -> CrawlReport:
        return self.stats.report(ending, sum(self._scope.waiting_by_host().values()))

    async def run(self, download: Download, tick: Callable[[], None]) -> CrawlReport:
        """Crawl until nothing is left or a limit is met. ``tick`` is called all the while."""
        self._fetcher.download = download
        hosts = self._scope.waiting_by_host()
        logger.info("Crawl starts: %d URLs wait on %d hosts", sum(hosts.values()), len(hosts))
        for host in hosts:
            self._scheduler.wake(host)
        visits: set[asyncio.Task[None]] = set()
        try:
            while not (ending := self._limit_met()):
                while self._has_room(len(visits)) and (turn := self._scheduler.take()):
                    visits.add(asyncio.create_task(self._serve_host(turn)))
                rest = self._scheduler.seconds_to_next()
                if not visits and rest is None:
                    ending = "finished"
                    break
                wait = _TICK if rest is None or not self._has_room(len(visits)) else rest
                visits = await _wait_for_any(visits, min(wait, _TICK))
                tick()
        finally:
            for visit in visits:
                visit.cancel()
            self._archive.close()
            if self._renderer:
                await self._renderer.close()
        return self._final_report(ending, had_work=bool(hosts))

    def _limit_met(self) -> Ending | None:
        if self.interrupted:
            return "interrupted"
        if self._plan.max_pages is not None and self.stats.pages >= self._plan.max_pages:
            return "page limit"
        if 0 < self._settings.max_minutes * 60 <= self.stats.seconds:
            return "time limit"
        return None

    def _has_room(self, visits: int) -> bool:
        limit = self._plan.max_pages
        is_spent = limit is not None and self.stats.pages + visits >= limit
        return visits < self._settings.connections and not is_spent

    def _final_report(self, ending: Ending, had_work: bool) -> CrawlReport:
        for host in self._scheduler.deferred:
            until = time.strftime("%Y-%m-%d %H:%M", time.localtime(host.not_before))
            self.stats.note_error(host.name, f"asks not to be crawled before {until}")
        if ending != "interrupted":
            self._scope.finish()
            # The last few URLs of an earlier crawl may all be dead links, and that is no failure.
            is_tail = not self._tried_seed and (self._visitor.has_answer or not self.stats.errors)
            if had_work and not self.stats.reached and not is_tail:
                ending = "reached nothing"
        report = self.report(ending)
        logger.info(
            "Crawl ended (%s) after %.1f s: %d pages, %d stored, %d new words, %d URLs waiting",
            ending,
            report.seconds,
            report.pages,
            report.stored,
            report.words,
            report.waiting,
        )
        return report

    async def _serve_host(self, host: Host) -> None:
        if host.name in self._scope.barred:
            self._scheduler.retire(host)
            return
        entry = self._frontier.next_of(host.name)
        if entry and not self._skip_if_unwanted(entry):
            self._tried_seed |= not entry.depth or (bool(entry.recipe) and not self.stats.pages)
            rules = self._rules.get(origin_of(entry.url))
            if rules is None:
                await self._visitor.fetch_robots(host, entry)
            elif rules.allow(entry.url):
                await self._visitor.visit(host, entry, rules)
            else:
                logger.debug("robots.txt forbids %s", entry.url)
                with self._frontier.transaction():
                    self._handler.drop(entry, Failure(FORBIDDEN))
        if host.faults >= MOST_FAULTS:
            logger.info("Host %s is given up for this run", host.name)
            self._scheduler.retire(host)
        else:
            self._scheduler.release(host)

    def _skip_if_unwanted(self, entry: FrontierEntry) -> bool:
        """Settle a URL that is not worth a request."""
        if self._is_erased(entry.url):
            self._frontier.forget(entry.url)
        elif self._prioritiser.has_given_up(entry):
            count = self._frontier.leave_section(entry.section, BARREN)
            self.stats.left[BARREN] += count
            logger.info("No new text: gave up %d URLs like %s", count, entry.url)
        elif reason := self._reason_to_skip(entry):
            self._frontier.settle(entry, UrlState.LEFT, reason)
            self.stats.left[reason] += 1
            logger.debug("Not requested: %s (%s)", entry.url, reason)
        else:
            return False
        return True

    def _reason_to_skip(self, entry: FrontierEntry) -> str | None:
        if entry.depth > self._settings.max_depth and not entry.recipe:
            return "too deep"
        return trap_in(entry.url) if entry.tier == Tier.FOUND else None


async def _wait_for_any(visits: set[asyncio.Task[None]], seconds: float) -> set[asyncio.Task[None]]:
    """Return the visits that still go on, and raise the error of any that failed."""
    if not visits:
        await asyncio.sleep(seconds)
        return visits
    done, going = await asyncio.wait(visits, timeout=seconds, return_when=asyncio.FIRST_COMPLETED)
    for visit in done:
        visit.result()
    return going
