"""The one way to the network: paces each host, checks its addresses, adds proxy and cookies."""

import asyncio
import logging
import re
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace

from corpusmith.core.proxies import Proxies, Proxy
from corpusmith.core.reasons import BARRED_HOST
from corpusmith.crawler.address_filter import (
    AddressFilter,
    PrivateAddressError,
    Resolver,
    is_public,
)
from corpusmith.crawler.cookies import SessionCookies
from corpusmith.crawler.frontier import LinkKind
from corpusmith.crawler.host_scheduler import Host, HostScheduler
from corpusmith.crawler.http import PRIVATE, PROXY_FAILED, Download, Failure, Request, Response
from corpusmith.crawler.links import LARGEST_SITEMAP
from corpusmith.crawler.plan import CrawlPlan, user_agent
from corpusmith.crawler.scope import Scope
from corpusmith.crawler.urls import canonical, host_of, name_of, site_of

logger = logging.getLogger(__name__)

_ADDRESS_SECONDS = 600
_MOST_OPEN_HOSTS = 100
"""Past this, idle connections would use up the open files that a laptop allows."""
_SLOW = re.compile(r"\.(pdf|docx?|odt|rtf|epub)$", re.IGNORECASE)
_ACCEPT = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"


class Fetcher:
    """Makes the requests of a run: for pages, for robots.txt, and for the scripts of pages.

    Whoever asks, a host has one request at a time and then rests for ``delay``. A caller that
    knows of a longer pause sets it before its next ``await``. robots.txt is the caller's matter.

    A host's addresses are checked also when a proxy is to dial it. One that cannot be looked up
    here is left to the proxy only if the user named it, with or without "www.".
    """

    download: Download
    """Set before the first request."""

    def __init__(
        self, plan: CrawlPlan, scope: Scope, scheduler: HostScheduler, resolver: Resolver
    ) -> None:
        self._settings = plan.settings
        self._scope = scope
        self._scheduler = scheduler
        self._resolver = resolver
        self._public_only = plan.public_only
        named = () if plan.public_only else scope.named
        self._address_filter = AddressFilter(named, resolver)
        self._named_sites = set(map(site_of, named))
        self._proxies = Proxies(plan.settings.proxy)
        self._proxy_addresses: dict[str, Sequence[str]] = {}
        self.cookies = SessionCookies(frozenset(scope.seeds))
        self._headers = {"User-Agent": user_agent(plan.settings), "Accept": _ACCEPT}
        if plan.language.code != "und":
            self._headers["Accept-Language"] = f"{plan.language.code}, *;q=0.1"

    async def get(
        self,
        url: str,
        headers: Mapping[str, str] = {},
        kind: LinkKind | None = LinkKind.PAGE,
        *,
        public_only: bool = False,
    ) -> Response | Failure:
        """Make one request, and log its outcome. What a page asks for has no ``kind``.

        With ``public_only``, even a private host that the user named is refused.
        """
        host = self._scheduler.host(host_of(url))
        async with host.turn:
            if host.not_before - time.time() > self._settings.max_wait:
                return Failure("host asks for a pause", temporary=True, skip_this_run=True)
            while (rest := host.not_before - time.time()) > 0:
                await asyncio.sleep(rest)
            if host.name in self._scope.barred:
                return Failure(BARRED_HOST, temporary=True, skip_this_run=True)
            started = time.monotonic()
            request = await self._route(host, self._request(url, headers, kind), public_only)
            outcome = request if isinstance(request, Failure) else await self._send(host, request)
        # The URL is logged without any session id that the site added.
        seconds = time.monotonic() - started
        logger.debug("GET %s: %s in %.2f s", canonical(url), outcome.summary, seconds)
        return outcome

    def is_private(self, url: str) -> bool:
        """Whether a URL that was fetched lies in a private network."""
        return not all(map(is_public, self._scheduler.host(host_of(url)).addresses))

    def _request(self, url: str, headers: Mapping[str, str], kind: LinkKind | None) -> Request:
        is_list = kind == LinkKind.SITEMAP_OR_FEED
        seconds = self._settings.timeout * (4 if is_list or _SLOW.search(url) else 1)
        size = LARGEST_SITEMAP if is_list else int(self._settings.max_megabytes * 1e6)
        headers = {**self._headers, **headers}
        if len(self._scheduler) > _MOST_OPEN_HOSTS:
            headers["Connection"] = "close"
        if cookies := self.cookies.header_for(url):
            headers["Cookie"] = cookies
        return Request(url, (), seconds, size, headers, any_type=is_list or kind is None)

    async def _route(self, host: Host, request: Request, public_only: bool) -> Request | Failure:
        """The request with the addresses that may be dialled for it."""
        name, proxy = name_of(host.name), self._proxies.for_url(request.url)
        if time.time() - host.resolved > _ADDRESS_SECONDS:
            try:
                host.addresses = await asyncio.to_thread(self._address_filter.addresses, name)
                host.resolved = time.time()
            except PrivateAddressError:
                if self._public_only:
                    return Failure(PRIVATE, f"a public server does not crawl {name}")
                return Failure(PRIVATE, f"no seed names {name}")
            except (OSError, UnicodeError):
                if not proxy or site_of(name) not in self._named_sites:
                    detail = "the proxy is asked for it only if a seed names it" if proxy else ""
                    return Failure("unknown host", detail, temporary=True, skip_this_run=True)
        if public_only and self.is_private(request.url):
            return Failure(PRIVATE, f"a public page asks for {name}")
        if proxy:
            return await self._through(proxy, request)
        return replace(request, addresses=host.addresses)

    async def _through(self, proxy: Proxy, request: Request) -> Request | Failure:
        if proxy.name not in self._proxy_addresses:
            try:
                found = await asyncio.to_thread(self._resolver, proxy.name)
            except (OSError, UnicodeError):
                return Failure(PROXY_FAILED, f"{proxy.name} is an unknown host", True, True)
            # A tunnel dials only the first address, and only by IPv4.
            self._proxy_addresses[proxy.name] = sorted(found, key=lambda address: ":" in address)
        return replace(request, addresses=self._proxy_addresses[proxy.name], proxy=proxy)

    async def _send(self, host: Host, request: Request) -> Response | Failure:
        try:
            outcome = await self.download(request)
        finally:
            host.not_before = max(host.not_before, time.time() + self._settings.delay)
        if isinstance(outcome, Response):
            self.cookies.keep(request.url, outcome)
        return outcome
