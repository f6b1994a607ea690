"""One run: takes hosts in turn and asks each, politely, for its most promising URL."""

import asyncio
import re
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from corpusmith.core.reasons import HTTP_ERROR
from corpusmith.crawler.address_filter import (
    AddressGuard,
    PrivateAddressError,
    Resolver,
    system_resolver,
)
from corpusmith.crawler.frontier import Frontier, FrontierEntry, Link, LinkKind, State, Tier
from corpusmith.crawler.host_scheduler import Host, HostScheduler
from corpusmith.crawler.http import PRIVATE, Download, Failure, Request, Response
from corpusmith.crawler.links import LARGEST_SITEMAP, resolve_all
from corpusmith.crawler.plan import Plan, user_agent
from corpusmith.crawler.prioritiser import BARREN, Steering, Verdicts
from corpusmith.crawler.report import CrawlReport, Ending
from corpusmith.crawler.response_handler import ResponseHandler
from corpusmith.crawler.robotstxt import RobotsRules, RulesCache, fetch_rules
from corpusmith.crawler.scope import Scope
from corpusmith.crawler.stats import CrawlStats
from corpusmith.crawler.traps import trap_in
from corpusmith.crawler.urls import host_of, name_of, origin_of, resolve
from corpusmith.crawler.warc_files import Archive

ATTEMPTS = 3
MOST_TROUBLES = 5
FIRST_BACKOFF = 1.0

_TICK = 0.2
_ADDRESS_SECONDS = 600
_MOST_OPEN_HOSTS = 100
"""Past this, idle connections would use up the open files that a laptop allows."""
_SLOW = re.compile(r"\.(pdf|docx?|odt|epub)$", re.IGNORECASE)
_ACCEPT = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"


@dataclass(frozen=True)
class CrawlContext:
    """What a run needs from the corpus and from the machine."""

    verdicts: Verdicts | None = None
    letters: str = ""
    is_erased: Callable[[str], bool] = lambda _url: False
    resolver: Resolver = system_resolver


class Crawl:
    _download: Download

    def __init__(self, plan: Plan, frontier: Frontier, around: CrawlContext) -> None:
        self._plan = plan
        self._settings = settings = plan.settings
        self._frontier = frontier
        self._is_erased = around.is_erased
        self._scope = Scope(plan, frontier)
        self._guard = AddressGuard(self._scope.named, around.resolver)
        self._rules = RulesCache(frontier)
        self._steering = Steering(frontier, around.verdicts, settings.patience)
        self._turns = HostScheduler(
            frontier, settings.max_wait, rationed=plan.max_pages is not None
        )
        self._archive = Archive(plan.folder, frontier, user_agent(settings))
        self.tally = CrawlStats(plan.job)
        self._reader = ResponseHandler(
            settings,
            frontier,
            self._archive,
            self._scope,
            self._steering,
            self.tally,
            around.letters,
            around.is_erased,
            self._turns.wake,
        )
        self._headers = {"User-Agent": user_agent(settings), "Accept": _ACCEPT}
        if plan.language.code != "und":
            self._headers["Accept-Language"] = f"{plan.language.code}, *;q=0.1"
        self._has_answer = False
        self._tried_seed = False
        self.revisits = self._scope.prepare(around.is_erased)
        self.interrupted = False
        """Set from any thread to end the run."""

    def report(self, ending: Ending = "unfinished") -> CrawlReport:
        return self.tally.report(ending, sum(self._scope.waiting_by_host().values()))

    async def run(self, download: Download, tick: Callable[[], None]) -> CrawlReport:
        """Crawl until nothing is left or a limit is met. ``tick`` is called all the while."""
        self._download = download
        hosts = self._scope.waiting_by_host()
        for host in hosts:
            self._turns.wake(host)
        visits: set[asyncio.Task[None]] = set()
        try:
            while not (ending := self._limit_met()):
                while self._has_room(len(visits)) and (turn := self._turns.take()):
                    visits.add(asyncio.create_task(self._take_turn(turn)))
                rest = self._turns.seconds_to_next()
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
        return self._conclude(ending, had_work=bool(hosts))

    def _limit_met(self) -> Ending | None:
        if self.interrupted:
            return "interrupted"
        if self._plan.max_pages is not None and self.tally.pages >= self._plan.max_pages:
            return "page limit"
        if 0 < self._settings.max_minutes * 60 <= self.tally.seconds:
            return "time limit"
        return None

    def _has_room(self, visits: int) -> bool:
        ration = self._plan.max_pages
        is_spent = ration is not None and self.tally.pages + visits >= ration
        return visits < self._settings.connections and not is_spent

    def _conclude(self, ending: Ending, had_work: bool) -> CrawlReport:
        for host in self._turns.put_off:
            until = time.strftime("%Y-%m-%d %H:%M", time.localtime(host.not_before))
            self.tally.note_error(host.name, f"asks not to be crawled before {until}")
        if ending != "interrupted":
            self._scope.finish()
            # The last few URLs of an earlier crawl may all be dead links, and that is no failure.
            is_tail = not self._tried_seed and (self._has_answer or not self.tally.errors)
            if had_work and not self.tally.reached and not is_tail:
                ending = "reached nothing"
        return self.report(ending)

    async def _take_turn(self, host: Host) -> None:
        entry = self._frontier.next_of(host.name)
        if entry and not self._is_left(entry):
            self._tried_seed |= not entry.depth or (bool(entry.recipe) and not self.tally.pages)
            rules = self._rules.get(origin_of(entry.url))
            if rules is None:
                await self._ask_for_rules(host, entry)
            elif rules.allow(entry.url):
                await self._visit(host, entry, rules)
            else:
                with self._frontier.transaction():
                    self._reader.drop(entry, Failure("forbidden by robots.txt"))
        if host.troubles >= MOST_TROUBLES:
            self._turns.retire(host)
        else:
            self._turns.give_back(host)

    def _is_left(self, entry: FrontierEntry) -> bool:
        """Settle a URL that is not worth a request."""
        if self._is_erased(entry.url):
            self._frontier.forget(entry.url)
        elif self._steering.has_given_up(entry):
            self.tally.left[BARREN] += self._frontier.leave_section(entry.section, BARREN)
        elif reason := self._objection(entry):
            self._frontier.settle(entry, State.LEFT, reason)
            self.tally.left[reason] += 1
        else:
            return False
        return True

    def _objection(self, entry: FrontierEntry) -> str | None:
        if entry.depth > self._settings.max_depth and not entry.recipe:
            return "too deep"
        return trap_in(entry.url) if entry.tier == Tier.FOUND else None

    async def _ask_for_rules(self, host: Host, entry: FrontierEntry) -> None:
        origin = origin_of(entry.url)
        answer = await fetch_rules(origin, lambda url: self._get(host, url))
        if isinstance(answer, str):
            self._has_answer = True
            host.troubles = 0
            delay = min(self._rules.put(origin, answer).delay, self._settings.max_wait)
            self._turns.pause(host, max(self._settings.delay, delay))
            return
        if isinstance(answer, Response):
            fault = Failure("robots.txt is not to be had", f"status {answer.status}", True)
            self._back_off(host, answer.retry_after)
        elif answer.reason == PRIVATE:
            self.tally.left[PRIVATE] += self._frontier.leave_section(entry.section, PRIVATE)
            self.tally.note_error(origin, PRIVATE, answer.detail)
            return
        else:
            fault = answer
            self._back_off(host)
            # A host that says nothing at all gets one more try at most.
            if host.troubles > 1 or answer.hopeless_now or not answer.temporary:
                host.troubles = MOST_TROUBLES
        if host.troubles >= MOST_TROUBLES - 1:
            host.troubles = MOST_TROUBLES
            self.tally.note_error(origin, fault.reason, fault.detail)

    async def _visit(self, host: Host, entry: FrontierEntry, rules: RobotsRules) -> None:
        delay = max(self._settings.delay, rules.delay)
        validators = {"If-None-Match": entry.etag, "If-Modified-Since": entry.modified}
        headers = {name: value for name, value in validators.items() if value}
        reply = await self._get(host, entry.url, headers, entry.kind)
        if (url := _with_session(entry.url, reply)) and rules.allow(url):
            await asyncio.sleep(delay)
            reply = await self._get(host, url, headers, entry.kind)
        with self._frontier.transaction():
            self._turns.pause(host, delay)
            if self._will_retry(host, entry, reply):
                self._frontier.postpone(entry)
            elif isinstance(reply, Failure):
                self._reader.drop(entry, reply)
            elif self._reader.read(entry, reply) or not entry.depth:
                self._seek_sitemaps(host, entry, rules)

    def _will_retry(self, host: Host, entry: FrontierEntry, reply: Response | Failure) -> bool:
        """Slow down after a fault, and say whether the URL gets another try in this run."""
        if isinstance(reply, Failure):
            if not reply.temporary:
                return False
            self._back_off(host)
            reason, detail, is_hopeless = reply.reason, reply.detail, reply.hopeless_now
        elif reply.is_temporary_fault:
            if reply.status == 500 and not reply.retry_after:
                # One broken page, as against a server in distress.
                self._turns.pause(host, FIRST_BACKOFF / 2)
            else:
                self._back_off(host, reply.retry_after)
            reason, detail, is_hopeless = HTTP_ERROR, str(reply.status), False
        else:
            host.troubles = 0
            return False
        if host.troubles >= MOST_TROUBLES:
            self.tally.note_error(host.name, "left for a later run", f"{reason}: {detail}")
        return not is_hopeless and (entry.attempts + 1) % ATTEMPTS > 0

    def _back_off(self, host: Host, asked: float = 0) -> None:
        self._turns.pause(host, max(asked, self._settings.delay, FIRST_BACKOFF * 2**host.troubles))
        host.troubles += 1

    def _seek_sitemaps(self, host: Host, entry: FrontierEntry, rules: RobotsRules) -> None:
        if self._settings.sitemaps and entry.kind == LinkKind.PAGE and not host.sitemaps_sought:
            host.sitemaps_sought = True
            urls = resolve_all(entry.url, rules.sitemaps or ["/sitemap.xml"])
            self._reader.queue(entry, (Link(url, entry.depth + 1, LinkKind.GUIDE) for url in urls))

    async def _get(
        self, host: Host, url: str, headers: Mapping[str, str] = {}, kind: LinkKind = LinkKind.PAGE
    ) -> Response | Failure:
        """The one way to the network, and so the one place where addresses are checked."""
        if host_of(url) != host.name:
            host = Host(host_of(url), 0)
        if time.time() - host.resolved > _ADDRESS_SECONDS:
            try:
                host.addresses = await asyncio.to_thread(self._guard.addresses, name_of(host.name))
            except PrivateAddressError:
                return Failure(PRIVATE, f"no seed names {name_of(host.name)}")
            except (OSError, UnicodeError):
                return Failure("unknown host", temporary=True, hopeless_now=True)
            host.resolved = time.time()
        seconds = self._settings.timeout * (4 if kind == LinkKind.GUIDE or _SLOW.search(url) else 1)
        size = (
            LARGEST_SITEMAP if kind == LinkKind.GUIDE else int(self._settings.max_megabytes * 1e6)
        )
        if len(self._turns) > _MOST_OPEN_HOSTS:
            headers = {**headers, "Connection": "close"}
        return await self._download(
            Request(url, host.addresses, seconds, size, {**self._headers, **headers})
        )


def _with_session(url: str, reply: Response | Failure) -> str | None:
    """Where a site redirects that serves the URL only with a session id added."""
    if isinstance(reply, Response) and reply.location and resolve(url, reply.location) == url:
        target = resolve(url, reply.location, sessions=True)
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
