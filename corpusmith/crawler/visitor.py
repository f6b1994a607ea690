"""One turn at a host: the request for its robots.txt or for a page, and the pause after it."""

import logging
import re
from typing import TYPE_CHECKING

from corpusmith.core.reasons import HTTP_ERROR
from corpusmith.core.settings.crawl import CrawlSettings
from corpusmith.crawler.fetcher import Fetcher
from corpusmith.crawler.frontier import Frontier, FrontierEntry, Link, LinkKind
from corpusmith.crawler.host_scheduler import Host, HostScheduler
from corpusmith.crawler.http import NO_ROBOTS, PRIVATE, Failure, Response
from corpusmith.crawler.links import is_sitemap_or_feed, resolve_all
from corpusmith.crawler.response_handler import ResponseHandler
from corpusmith.crawler.robots_rules import RobotsRules
from corpusmith.crawler.robotstxt import RulesCache, fetch_rules
from corpusmith.crawler.stats import CrawlStats
from corpusmith.crawler.urls import origin_of, resolve

if TYPE_CHECKING:
    from corpusmith.crawler.rendering.renderer import Renderer

logger = logging.getLogger(__name__)

ATTEMPTS = 3
MOST_FAULTS = 5
FIRST_BACKOFF = 1.0

_SCRIPT = re.compile(rb"<script|\sonload\s*=", re.IGNORECASE)


class Visitor:
    """Makes the requests that the engine chooses, and hands their responses to the handler.

    After a temporary fault the host's pause doubles, and a URL is tried ``ATTEMPTS`` times. The
    engine leaves a host for a later run once it has ``MOST_FAULTS`` in a row.
    """

    def __init__(
        self,
        settings: CrawlSettings,
        frontier: Frontier,
        scheduler: HostScheduler,
        rules: RulesCache,
        fetcher: Fetcher,
        renderer: "Renderer | None",
        handler: ResponseHandler,
        stats: CrawlStats,
    ) -> None:
        self._settings = settings
        self._frontier = frontier
        self._scheduler = scheduler
        self._rules = rules
        self._fetcher = fetcher
        self._renderer = renderer
        self._handler = handler
        self._stats = stats
        self.has_answer = False
        """Whether any host has answered for its robots.txt."""

    async def fetch_robots(self, host: Host, entry: FrontierEntry) -> None:
        origin = origin_of(entry.url)
        answer = await fetch_rules(origin, self._fetcher.get)
        if isinstance(answer, str):
            self.has_answer = True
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
            self._stats.left[PRIVATE] += self._frontier.leave_section(entry.section, PRIVATE)
            self._stats.note_error(origin, PRIVATE, answer.detail)
            return
        else:
            fault = answer
            self._back_off(host)
            # A host that says nothing at all gets one more try at most.
            if host.faults > 1 or answer.skip_this_run or not answer.temporary:
                host.faults = MOST_FAULTS
        if host.faults >= MOST_FAULTS - 1:
            host.faults = MOST_FAULTS
            self._stats.note_error(origin, fault.reason, fault.detail)
            if fault is answer and self._frontier.fail_wrong_scheme(origin, fault.summary):
                host.faults = 0

    async def visit(self, host: Host, entry: FrontierEntry, rules: RobotsRules) -> None:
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
            self._stats.note_error(host.name, "left for a later run", f"{reason}: {detail}")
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
