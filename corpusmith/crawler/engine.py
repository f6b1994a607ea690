"""One run: takes hosts in turn and asks each, politely, for its most promising URL."""

import asyncio
import logging
import re
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from corpusmith.core.reasons import HTTP_ERROR
from corpusmith.crawler.address_filter import Resolver, system_resolver
from corpusmith.crawler.fetcher import Fetcher
from corpusmith.crawler.frontier import Frontier, FrontierEntry, Link, LinkKind, Tier, UrlState
from corpusmith.crawler.host_scheduler import Host, HostScheduler
from corpusmith.crawler.http import FORBIDDEN, NO_ROBOTS, PRIVATE, Download, Failure, Response
from corpusmith.crawler.links import is_sitemap_or_feed, resolve_all
from corpusmith.crawler.plan import CrawlPlan, user_agent
from corpusmith.crawler.prioritiser import BARREN, LanguageCheck, Prioritiser
from corpusmith.crawler.report import CrawlReport, Ending
from corpusmith.crawler.response_handler import ResponseHandler
from corpusmith.crawler.robots_rules import RobotsRules
from corpusmith.crawler.robotstxt import RulesCache, fetch_rules
from corpusmith.crawler.scope import Scope
from corpusmith.crawler.stats import CrawlStats
from corpusmith.crawler.traps import trap_in
from corpusmith.crawler.urls import origin_of, resolve
from corpusmith.crawler.warc_files import CrawlArchive

if TYPE_CHECKING:
    from corpusmith.crawler.rendering.renderer import Renderer

logger = logging.getLogger(__name__)

ATTEMPTS = 3
MOST_FAULTS = 5
FIRST_BACKOFF = 1.0

_TICK = 0.2
_SCRIPT = re.compile(rb"<script|\sonload\s*=", re.IGNORECASE)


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
    requested before its origin's robots.txt is known. After a temporary fault the host's pause
    doubles, and after ``MOST_FAULTS`` in a row the host is left for a later run. No transaction
    spans an ``await``, so the tasks can share one connection.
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
        self._has_answer = False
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
            is_tail = not self._tried_seed and (self._has_answer or not self.stats.errors)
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
        entry = self._frontier.next_of(host.name)
        if entry and not self._skip_if_unwanted(entry):
            self._tried_seed |= not entry.depth or (bool(entry.recipe) and not self.stats.pages)
            rules = self._rules.get(origin_of(entry.url))
            if rules is None:
                await self._fetch_robots(host, entry)
            elif rules.allow(entry.url):
                await self._visit(host, entry, rules)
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

    async def _fetch_robots(self, host: Host, entry: FrontierEntry) -> None:
        origin = origin_of(entry.url)
        answer = await fetch_rules(origin, self._fetcher.get)
        if isinstance(answer, str):
            self._has_answer = True
            host.faults = 0
            rules = self._rules.put(origin, answer)
            logger.info(
                "robots.txt of %s: %d characters, Crawl-delay %g s",
                origin,
                len(answer),
                rules.delay,
            )
            delay = min(rules.delay, self._settings.max_wait)
            self._scheduler.pause(host, max(self._settings.delay, delay))
            return
        if isinstance(answer, Response):
            fault = Failure(NO_ROBOTS, f"status {answer.status}", True)
            self._back_off(host, answer.retry_after)
        elif answer.reason == PRIVATE:
            self.stats.left[PRIVATE] += self._frontier.leave_section(entry.section, PRIVATE)
            self.stats.note_error(origin, PRIVATE, answer.detail)
            return
        else:
            fault = answer
            self._back_off(host)
            # A host that says nothing at all gets one more try at most.
            if host.faults > 1 or answer.skip_this_run or not answer.temporary:
                host.faults = MOST_FAULTS
        if host.faults >= MOST_FAULTS - 1:
            host.faults = MOST_FAULTS
            self.stats.note_error(origin, fault.reason, fault.detail)

    async def _visit(self, host: Host, entry: FrontierEntry, rules: RobotsRules) -> None:
        delay = max(self._settings.delay, rules.delay)
        validators = {"If-None-Match": entry.etag, "If-Modified-Since": entry.modified}
        # A shell stays the same while the text that its scripts fetch changes.
        headers = {name: it for name, it in validators.items() if it and not self._renderer}
        response = await self._fetcher.get(entry.url, headers, entry.kind)
        if (url := _with_session(entry.url, response)) and rules.allow(url):
            self._scheduler.pause(host, delay)
            response = await self._fetcher.get(url, headers, entry.kind)
        if self._renderer and isinstance(response, Response) and _has_scripts(entry, response):
            self._scheduler.pause(host, delay)
            response = await self._render(self._renderer, entry, response)
        with self._frontier.transaction():
            self._scheduler.pause(host, delay)
            if self._will_retry(host, entry, response):
                self._frontier.postpone(entry)
            elif isinstance(response, Failure):
                self._handler.drop(entry, response)
            elif self._handler.read(entry, response) or not entry.depth:
                self._queue_sitemaps(host, entry, rules)

    async def _render(
        self, renderer: "Renderer", entry: FrontierEntry, response: Response
    ) -> Response | Failure:
        rendering = await renderer.render(entry.url, response)
        if isinstance(page := rendering.response, Response):
            with self._frontier.transaction():
                self._handler.note_rendering(entry, page, rendering.targets, rendering.refused)
        return page

    def _will_retry(self, host: Host, entry: FrontierEntry, response: Response | Failure) -> bool:
        """Slow down after a fault, and say whether the URL gets another try in this run."""
        if isinstance(response, Failure):
            if not response.temporary:
                return False
            self._back_off(host)
            reason, detail, skip_this_run = response.reason, response.detail, response.skip_this_run
        elif response.is_temporary_fault:
            if response.status == 500 and not response.retry_after:
                # One broken page, as against a server in distress.
                self._scheduler.pause(host, FIRST_BACKOFF / 2)
            else:
                self._back_off(host, response.retry_after)
            reason, detail, skip_this_run = HTTP_ERROR, str(response.status), False
        else:
            host.faults = 0
            return False
        if host.faults >= MOST_FAULTS:
            self.stats.note_error(host.name, "left for a later run", f"{reason}: {detail}")
        return not skip_this_run and (entry.attempts + 1) % ATTEMPTS > 0

    def _back_off(self, host: Host, asked: float = 0) -> None:
        seconds = max(asked, self._settings.delay, FIRST_BACKOFF * 2**host.faults)
        self._scheduler.pause(host, seconds)
        host.faults += 1
        logger.debug(
            "Host %s pauses %g s after %d faults in a row", host.name, seconds, host.faults
        )

    def _queue_sitemaps(self, host: Host, entry: FrontierEntry, rules: RobotsRules) -> None:
        if self._settings.sitemaps and entry.kind == LinkKind.PAGE and not host.sitemaps_queued:
            host.sitemaps_queued = True
            urls = resolve_all(entry.url, rules.sitemaps or ["/sitemap.xml"])
            self._handler.queue(
                entry, (Link(url, entry.depth + 1, LinkKind.SITEMAP_OR_FEED) for url in urls)
            )


def _has_scripts(entry: FrontierEntry, response: Response) -> bool:
    is_page = response.status == 200 and response.is_html and entry.kind != LinkKind.SITEMAP_OR_FEED
    has_scripts = is_page and _SCRIPT.search(response.body) is not None
    return has_scripts and not is_sitemap_or_feed(response.body, entry.url)


def _with_session(url: str, response: Response | Failure) -> str | None:
    """Where a site redirects that serves the URL only with a session id added."""
    if (
        isinstance(response, Response)
        and response.location
        and resolve(url, response.location) == url
    ):
        target = resolve(url, response.location, sessions=True)
        return target if target != url else None
    return None


async def _wait_for_any(visits: set[asyncio.Task[None]], seconds: float) -> set[asyncio.Task[None]]:
    """Return the visits that still go on, and raise the error of any that failed."""
    if not visits:
        await asyncio.sleep(seconds)
        return visits
    done, going = await asyncio.wait(visits, timeout=seconds, return_when=asyncio.FIRST_COMPLETED)
    for visit in done:
        visit.result()
    return going
