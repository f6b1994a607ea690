"""Runs a fetched page's scripts, and gives the document as it then stands.

A page is ready when no request is open and its text has not changed for ``_QUIET_SECONDS``; one
that is still empty gets ``_EMPTY_SECONDS``. Only GET requests are made, so that no script can send
a form. Images, media, fonts and styles are not fetched. A script that leaves the page does not
move the browser: its target is returned, to be queued as a link.
"""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from playwright.async_api import Error, Route

from corpusmith.core.reasons import TOO_LARGE
from corpusmith.core.settings.crawl import CrawlSettings
from corpusmith.crawler.http import RENDERED, Failure, Response
from corpusmith.crawler.links import page_encoding
from corpusmith.crawler.plan import user_agent
from corpusmith.crawler.rendering.browser import Browser
from corpusmith.crawler.rendering.page_requests import PageRequests
from corpusmith.crawler.urls import canonical

logger = logging.getLogger(__name__)

MOST_REQUESTS = 100

_MOST_TABS = 4
_POLL_SECONDS = 0.1
_QUIET_SECONDS = 0.7
_EMPTY_SECONDS = 3.0
_RESTLESS_SECONDS = 5.0
"""After the last request, for a page whose text never rests, such as one with a ticker."""
_GRACE_SECONDS = 5.0
_SHORT_TEXT = 200
_TOO_LATE = Failure("no time left for it", temporary=True)
_NOT_FETCHED = ("image", "media", "font", "texttrack", "manifest", "ping", "eventsource")
_NOT_SERVED = ("content-length", "content-encoding", "transfer-encoding", "set-cookie", "refresh")
_TEXT_LENGTH = "document.body ? document.body.innerText.length : 0"
# The result is stored in UTF-8, so links take the spelling that the page's own encoding gives them.
_DOCUMENT = """() => {
    for (const link of document.querySelectorAll("a[href*='?']"))
        if (typeof link.href == "string") link.setAttribute("href", link.href);
    const stale = "noscript, meta[charset], meta[http-equiv='content-type' i]";
    for (const element of document.querySelectorAll(stale)) element.remove();
    return "<!doctype html>" + document.documentElement.outerHTML;
}"""

Get = Callable[[str, Mapping[str, str], bool], Awaitable[Response | Failure]]


@dataclass(frozen=True)
class Rendering:
    """A page after its scripts have run."""

    response: Response | Failure
    targets: list[str] = field(default_factory=list)
    """Where its scripts wanted to go."""
    refused: dict[str, Failure] = field(default_factory=dict)
    """Its requests that got no answer, by URL."""


class Renderer:
    """Renders the pages of one run. Call it from the crawl's event loop."""

    def __init__(
        self, settings: CrawlSettings, chromium: str, requests: PageRequests, letters: str
    ) -> None:
        self._settings = settings
        self._requests = requests
        self._letters = letters
        self._browser = Browser(chromium, user_agent(settings))
        self._tabs = asyncio.Semaphore(_MOST_TABS)

    async def render(self, url: str, response: Response) -> Rendering:
        loop = asyncio.get_running_loop()

        def get(asked: str, headers: Mapping[str, str], is_script: bool) -> Awaitable[Any]:
            work = self._requests.get(url, asked, headers, is_script)
            return asyncio.wrap_future(asyncio.run_coroutine_threadsafe(work, loop))

        encoding = page_encoding(response.body, response.charset, self._letters)
        tab = _Tab(url, _as_html(response, response.body, encoding.replace("_", "-")), get)
        seconds = 4 * self._settings.timeout
        try:
            async with self._tabs:
                html = await self._browser.call(tab.load(self._browser, seconds))
        except TimeoutError:
            return Rendering(Failure("not rendered", f"over {seconds:g} s", True, True))
        except Error as error:
            logger.debug("The browser failed: %s", error.message.partition("\n")[0])
            return Rendering(Failure("not rendered", "the browser failed", temporary=True))
        if (fault := tab.passing_fault()) is not None:
            return Rendering(
                Failure("not rendered", f"a request of the page: {fault.summary}", True)
            )
        body = html.encode(errors="replace")
        if len(body) > self._settings.max_megabytes * 1e6:
            return Rendering(Failure(TOO_LARGE, f"over {self._settings.max_megabytes:g} MB"))
        page = _as_html(response, body, "utf-8")
        rendered = Response(page.status, [*page.headers, (RENDERED, "yes")], body)
        return Rendering(rendered, tab.targets, tab.refused)

    async def close(self) -> None:
        await self._browser.close()


class _Tab:
    """One page in a browser context of its own. Its methods run on the browser's loop."""

    def __init__(self, url: str, response: Response, get: Get) -> None:
        self._url = url
        self._unserved: Response | None = response
        self._get = get
        self._page: Any = None
        self._open: dict[asyncio.Future[Response | Failure], str] = {}
        self._requests = 0
        self._length = -1
        self._last_answer = time.monotonic()
        self.targets: list[str] = []
        self.refused: dict[str, Failure] = {}

    async def load(self, browser: Browser, seconds: float) -> str:
        """The document when it is ready, or as it stands after ``seconds``."""
        context = await browser.new_context()
        try:
            async with asyncio.timeout(seconds + _GRACE_SECONDS):
                await context.route("**/*", self._route)
                self._page = await context.new_page()
                self._page.on("websocket", lambda it: self._refuse(it.url, Failure("WebSocket")))
                await self._page.goto(self._url, wait_until="commit", timeout=0)
                await self._wait_until_ready(time.monotonic() + seconds)
                return str(await self._page.evaluate(_DOCUMENT))
        finally:
            for request, url in list(self._open.items()):
                request.cancel()
                self._refuse(url, _TOO_LATE)
            with suppress(Error, TimeoutError):
                await asyncio.wait_for(context.close(), _GRACE_SECONDS)

    def passing_fault(self) -> Failure | None:
        """What may have left the page empty this time, so that it is worth another try."""
        faults = (failure for failure in self.refused.values() if failure.temporary)
        return next(faults, None) if self._length < _SHORT_TEXT else None

    async def _wait_until_ready(self, deadline: float) -> None:
        self._last_answer = changed = time.monotonic()
        while time.monotonic() < deadline:
            await asyncio.sleep(_POLL_SECONDS)
            earlier, self._length = self._length, await self._page.evaluate(_TEXT_LENGTH)
            now = time.monotonic()
            changed = changed if self._length == earlier else now
            needed = _EMPTY_SECONDS if self._length < _SHORT_TEXT else _QUIET_SECONDS
            is_quiet = now - max(changed, self._last_answer) > needed
            if not self._open and (is_quiet or now - self._last_answer > _RESTLESS_SECONDS):
                return

    async def _route(self, route: Route) -> None:
        # The tab may have been closed while its request waited.
        with suppress(Error):
            answer = await self._answer(route.request)
            if answer is None:
                await route.abort()
            else:
                await route.fulfill(status=answer.status, headers=_served(answer), body=answer.body)

    async def _answer(self, request: Any) -> Response | None:
        if request.is_navigation_request() and request.frame.parent_frame is None:
            page, self._unserved = self._unserved, None
            if page is None and request.method == "GET":
                self.targets.append(request.url)
            # "No Content" leaves the document where it is.
            return page or Response(204)
        if request.resource_type == "stylesheet":
            # Some applications do not start if their styles fail to load.
            return Response(200, [("Content-Type", "text/css")])
        if request.resource_type in _NOT_FETCHED:
            return None
        answer = await self._fetch(request)
        if isinstance(answer, Response):
            return answer
        self._refuse(request.url, answer)
        return None

    async def _fetch(self, request: Any) -> Response | Failure:
        self._requests += 1
        if self._requests > MOST_REQUESTS:
            return Failure(f"over {MOST_REQUESTS} requests of one page")
        if request.method != "GET":
            return Failure("not a GET request")
        is_script = request.resource_type == "script"
        asked = asyncio.ensure_future(self._get(request.url, request.headers, is_script))
        self._open[asked] = request.url
        try:
            await asyncio.wait([asked])
            return _TOO_LATE if asked.cancelled() else asked.result()
        finally:
            del self._open[asked]
            self._last_answer = time.monotonic()

    def _refuse(self, url: str, failure: Failure) -> None:
        if len(self.refused) <= MOST_REQUESTS:
            self.refused[(canonical(url) or url).partition("?")[0][:200]] = failure


def _as_html(response: Response, body: bytes, encoding: str) -> Response:
    replaced = ("content-type", "content-disposition")
    headers = [line for line in response.headers if line[0].lower() not in replaced]
    return Response(200, [*headers, ("Content-Type", f"text/html; charset={encoding}")], body)


def _served(response: Response) -> dict[str, str]:
    names = {name.lower() for name, _ in response.headers}.difference(_NOT_SERVED)
    return {name: ", ".join(response.all_headers(name)) for name in names}
