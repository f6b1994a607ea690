"""Scrapy, set up as a careful downloader.

Its scheduler, retries, redirects and robots.txt handling stay off: they keep their state in memory
and ignore Crawl-delay and Retry-After. The frontier does that work.
"""

import asyncio
import os
import re
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from typing import Any

import scrapy
from scrapy import exceptions, signals
from scrapy.crawler import AsyncCrawlerProcess
from twisted.internet.address import IPv4Address, IPv6Address
from twisted.internet.interfaces import IHostnameResolver
from zope.interface import implementer

from corpusmith.core import certificates
from corpusmith.core.reasons import NOT_TEXT, TOO_LARGE
from corpusmith.crawler.http import (
    PROXY_FAILED,
    Download,
    Failure,
    Request,
    Response,
    is_wanted,
    media_type_of,
)
from corpusmith.crawler.urls import host_of, name_of

Work = Callable[[Download], Awaitable[None]]

_HTTP = "scrapy.core.downloader.handlers.http11.HTTP11DownloadHandler"
_SETTINGS: dict[str, Any] = {
    "DOWNLOAD_HANDLERS_BASE": {"http": _HTTP, "https": _HTTP},
    "DOWNLOADER_MIDDLEWARES_BASE": {
        "scrapy.downloadermiddlewares.httpcompression.HttpCompressionMiddleware": 590
    },
    "SPIDER_MIDDLEWARES_BASE": {},
    "EXTENSIONS_BASE": {},
    "SCHEDULER_PRIORITY_QUEUE": "scrapy.pqueues.ScrapyPriorityQueue",
    "TELNETCONSOLE_ENABLED": False,
    "REMOTE_CONTROL_ENABLED": False,
    "DOWNLOAD_VERIFY_CERTIFICATES": True,
    "DOWNLOAD_WARNSIZE": 0,
    "CONCURRENT_REQUESTS": 0,
    "LOG_ENABLED": False,
    "LOG_LEVEL": "CRITICAL",
}


def run_with_scrapy(work: Work) -> None:
    """Run ``work`` on Scrapy's event loop. A process can do this only once."""
    if authorities := certificates.bundled_authorities():
        # Scrapy has no setting for this. The process is the crawl's own.
        os.environ[certificates.VARIABLE] = authorities
    resolver = {"TWISTED_DNS_RESOLVER": _CheckedResolver}
    process = AsyncCrawlerProcess(_SETTINGS | resolver)
    from twisted.internet import reactor

    ended: asyncio.Future[None] = asyncio.get_event_loop().create_future()
    # Not an orderly stop, which would wait for stalled downloads that nobody wants any more.
    ended.add_done_callback(lambda _: reactor.crash())  # type: ignore[misc]
    started = process.crawl(_Spider, work=work, ended=ended)
    process.start(install_signal_handlers=False)
    (ended if ended.done() else started).result()


@implementer(IHostnameResolver)
class _CheckedResolver:
    """Answers only with addresses that the address filter passed; any other name does not exist."""

    checked: dict[str, Sequence[str]] = {}  # noqa: RUF012 - the process has one resolver

    def __init__(self, reactor: Any) -> None:
        self._reactor = reactor

    def install_on_reactor(self) -> None:
        self._reactor.installNameResolver(self)

    def resolveHostName(  # noqa: N802
        self,
        resolutionReceiver: Any,  # noqa: N803
        hostName: str,  # noqa: N803
        portNumber: int = 0,  # noqa: N803
        *_: object,
        **__: object,
    ) -> None:
        resolutionReceiver.resolutionBegan(None)
        for address in self.checked.get(hostName, ()):
            family = IPv6Address if ":" in address else IPv4Address
            resolutionReceiver.addressResolved(family("TCP", address, portNumber))
        resolutionReceiver.resolutionComplete()


class _Spider(scrapy.Spider):
    name = "corpusmith"
    work: Work
    ended: "asyncio.Future[None]"

    async def start(self) -> AsyncIterator[Any]:
        self.crawler.signals.connect(self._refuse_unwanted, signals.headers_received)
        try:
            await self.work(self._download)
            self.ended.set_result(None)
        except Exception as error:
            self.ended.set_exception(error)
        return
        yield

    async def _download(self, request: Request) -> Response | Failure:
        proxy = request.proxy
        dialled = proxy.name if proxy else name_of(host_of(request.url))
        _CheckedResolver.checked[dialled] = request.addresses
        meta: dict[str, object] = {
            "download_timeout": request.seconds,
            "download_maxsize": request.max_bytes,
            "any_type": request.any_type or request.url.endswith("/robots.txt"),
        }
        headers = {name: value.encode("latin-1") for name, value in request.headers.items()}
        if proxy:
            meta["proxy"] = f"http://{proxy.host}"
            if proxy.authorization:
                # For https, Scrapy sends this with CONNECT and keeps it from the site.
                headers["Proxy-Authorization"] = proxy.authorization.encode()
        try:
            outgoing = scrapy.Request(request.url, headers=headers, meta=meta)
            response = await self.crawler.engine.download_async(outgoing)
        except exceptions.StopDownload as stop:
            assert stop.response is not None
            return Failure(NOT_TEXT, _media_type(stop.response.headers))
        except Exception as error:
            # Whatever a server does to the HTTP client costs one page, never the crawl.
            return _failure(error, request)
        lines = [
            (name.decode("latin-1"), value.decode("latin-1"))
            for name, values in response.headers.items()
            for value in values
        ]
        answer = Response(response.status, lines, response.body)
        if proxy and answer.status == 407:
            return _proxy_failure(proxy.host, "407")
        is_text = meta["any_type"] or is_wanted(answer.media_type)
        if is_text or answer.location or answer.status >= 400:
            return answer
        if answer.refresh:
            return Response(answer.status, [("Content-Type", "text/html"), *lines])
        return Failure(NOT_TEXT, answer.media_type)

    def _refuse_unwanted(self, headers: Any, request: scrapy.Request) -> None:
        # The status is not known yet, and the type of a redirect says nothing of its target.
        leads_on = "Location" in headers or "Refresh" in headers
        if not (leads_on or request.meta["any_type"] or is_wanted(_media_type(headers))):
            raise exceptions.StopDownload


def _media_type(headers: Any) -> str:
    return media_type_of((headers.get("Content-Type") or b"").decode("latin-1"))


def _proxy_failure(host: str, status: str) -> Failure:
    if status == "407":
        return Failure(PROXY_FAILED, f"{host} wants a valid user name and password", True, True)
    return Failure(PROXY_FAILED, f"{host} answered with status {status}", temporary=True)


def _failure(error: Exception, request: Request) -> Failure:
    if request.proxy and (refusal := re.search(r"CONNECT tunnel.*'status': (\d+)", str(error))):
        return _proxy_failure(request.proxy.host, refusal[1])
    if request.proxy and isinstance(error, exceptions.DownloadConnectionRefusedError):
        return Failure(PROXY_FAILED, f"{request.proxy.host} refused the connection", temporary=True)
    if isinstance(error, exceptions.DownloadTimeoutError):
        return Failure(
            "timed out", f"over {request.seconds:g} s", temporary=True, skip_this_run=True
        )
    if isinstance(error, exceptions.DownloadCancelledError | exceptions.IgnoreRequest):
        return Failure(TOO_LARGE, f"over {request.max_bytes / 1e6:g} MB")
    if isinstance(error, exceptions.DownloadConnectionRefusedError):
        return Failure("connection failed", "refused", temporary=True)
    if any(sign in str(error) for sign in ("SSL", "certificate", "VerificationError")):
        detail = "the certificate or the encryption is not valid"
        return Failure("insecure connection", detail, temporary=True, skip_this_run=True)
    return Failure("connection failed", type(error).__name__, temporary=True)
