"""Makes the requests of rendered pages, under the robots rules, delays and address checks."""

import asyncio
import re
from collections import OrderedDict, defaultdict
from collections.abc import Callable, Mapping

from corpusmith.core.reasons import HTTP_ERROR
from corpusmith.core.settings.crawl import CrawlSettings
from corpusmith.crawler.fetcher import Fetcher
from corpusmith.crawler.host_scheduler import HostScheduler
from corpusmith.crawler.http import FORBIDDEN, NO_ROBOTS, Failure, Response
from corpusmith.crawler.robots_rules import RobotsRules
from corpusmith.crawler.robotstxt import RulesCache, fetch_rules
from corpusmith.crawler.urls import canonical, host_of, origin_of, resolve

_CACHED_BYTES = 64 << 20
_BUSY_SECONDS = 5.0
# The crawler speaks for itself in these, and the rest are the connection's own.
_NOT_PASSED_ON = re.compile(
    r"user-agent|accept-(language|encoding)|cookie|host|connection|(proxy|sec|if|content)-.*"
    r"|range|upgrade.*|te|transfer-encoding"
)


class PageRequests:
    """Follows redirects itself, so that each step is checked as a request of its own.

    A public page is refused every private host, also one that a seed names. Scripts are kept for
    the run, since a site's pages share them and each request costs a delay.
    """

    def __init__(
        self,
        settings: CrawlSettings,
        fetcher: Fetcher,
        scheduler: HostScheduler,
        rules: RulesCache,
        is_erased: Callable[[str], bool],
    ) -> None:
        self._settings = settings
        self._fetcher = fetcher
        self._scheduler = scheduler
        self._rules = rules
        self._is_erased = is_erased
        self._reading_rules: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._without_rules: dict[str, Failure] = {}
        self._scripts: OrderedDict[tuple[str, bool], Response] = OrderedDict()

    async def get(
        self, page: str, url: str, headers: Mapping[str, str], is_script: bool
    ) -> Response | Failure:
        """The answer to a GET request that the page at ``page`` makes."""
        public_only = not self._fetcher.is_private(page)
        key = url, public_only
        if is_script and key in self._scripts:
            self._scripts.move_to_end(key)
            return self._scripts[key]
        passed_on = {
            name.title(): value
            for name, value in headers.items()
            if value.isascii() and not _NOT_PASSED_ON.fullmatch(name.lower())
        }
        answer = await self._follow(canonical(url, sessions=True), passed_on, public_only)
        if is_script and isinstance(answer, Response) and answer.status == 200:
            self._scripts[key] = answer
            while sum(len(script.body) for script in self._scripts.values()) > _CACHED_BYTES:
                self._scripts.popitem(last=False)
        return answer

    async def _follow(
        self, url: str | None, headers: Mapping[str, str], public_only: bool
    ) -> Response | Failure:
        for _ in range(self._settings.max_redirects + 1):
            if url is None:
                return Failure("bad address", "too long, or not http or https")
            answer = await self._get_once(url, headers, public_only)
            if isinstance(answer, Failure) or not answer.location:
                return answer
            target = resolve(url, answer.location, sessions=True)
            if target and origin_of(target) != origin_of(url):
                headers = {}
            url = target
        return Failure("bad redirect", f"more than {self._settings.max_redirects} in a row")

    async def _get_once(
        self, url: str, headers: Mapping[str, str], public_only: bool
    ) -> Response | Failure:
        if self._is_erased(url):
            return Failure("erased")
        rules = await self._rules_of(origin_of(url), public_only)
        if isinstance(rules, Failure):
            return rules
        if not rules.allow(url):
            return Failure(FORBIDDEN)
        answer = await self._fetcher.get(url, headers, None, public_only=public_only)
        if isinstance(answer, Response) and answer.is_temporary_fault:
            self._pause(url, max(rules.delay, answer.retry_after or _BUSY_SECONDS))
            return Failure(HTTP_ERROR, str(answer.status), temporary=True)
        if isinstance(answer, Response) or not answer.skip_this_run:
            self._pause(url, rules.delay)
        return answer

    async def _rules_of(self, origin: str, public_only: bool) -> RobotsRules | Failure:
        async with self._reading_rules[origin]:
            if known := self._rules.get(origin) or self._without_rules.get(origin):
                return known
            answer = await fetch_rules(
                origin, lambda url: self._fetcher.get(url, public_only=public_only)
            )
            if isinstance(answer, str):
                rules = self._rules.put(origin, answer)
                self._pause(origin, rules.delay)
                return rules
            if isinstance(answer, Response):
                answer = Failure(NO_ROBOTS, f"status {answer.status}")
            if answer.temporary or answer.reason == NO_ROBOTS:
                # A dead host of advertisements is asked once, and holds up no later page.
                answer = self._without_rules[origin] = Failure(answer.reason, answer.detail)
            return answer

    def _pause(self, url: str, seconds: float) -> None:
        host = self._scheduler.host(host_of(url))
        self._scheduler.pause(host, max(seconds, self._settings.delay))
