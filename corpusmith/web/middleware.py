"""What every request passes: identification, limits, and the headers of its answer."""

import asyncio
from contextlib import nullcontext

from fastapi import Request
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from corpusmith.web.access import Caller, identify
from corpusmith.web.errors import EXPECTED, RefusalError
from corpusmith.web.rate_limits import ConcurrencyLimit
from corpusmith.web.rendering import error_response
from corpusmith.web.site import Site

EDITOR_BODY_BYTES = 26 << 20
VISITOR_BODY_BYTES = 64 << 10
AT_ONCE = 16

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "media-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    # No proxy may hand an editor's page to a visitor, or a withdrawn text to anyone.
    "Cache-Control": "private, no-cache",
}
_STATIC_HEADERS = {**_HEADERS, "Cache-Control": "max-age=86400"}


class RequestMiddleware:
    """Sets ``request.state.caller``, limits sizes and visitors' rates, and adds security headers.

    It is plain ASGI so that it can go on receiving, and so notice a disconnection.
    """

    def __init__(self, app: ASGIApp, site: Site) -> None:
        self._app, self._site = app, site
        self._concurrency = ConcurrencyLimit(AT_ONCE)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        request, is_static = Request(scope), scope["path"].startswith("/static/")

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                may_be_kept = is_static and message["status"] < 400
                MutableHeaders(scope=message).update(_STATIC_HEADERS if may_be_kept else _HEADERS)
            await send(message)

        try:
            caller = request.state.caller = identify(self._site, request)
            _check_size(request, caller)
            if not (caller.editor or is_static):
                most = self._site.workspace.settings.web.requests_per_minute
                self._site.requests.spend(caller.address, most)
        except EXPECTED as error:
            return await error_response(request, error)(scope, receive, send_with_headers)
        messages: asyncio.Queue[Message] = asyncio.Queue()
        listening = asyncio.create_task(_listen(receive, messages, caller))
        try:
            async with nullcontext() if caller.editor else self._concurrency.slot(caller.address):
                await self._app(scope, messages.get, send_with_headers)
        finally:
            listening.cancel()


async def _listen(receive: Receive, messages: asyncio.Queue[Message], caller: Caller) -> None:
    """Hear the client leave, which a route that is busy in a thread cannot do."""
    while not caller.has_left.is_set():
        message = await receive()
        if message["type"] == "http.disconnect":
            caller.has_left.set()
        messages.put_nowait(message)


def _check_size(request: Request, caller: Caller) -> None:
    most = EDITOR_BODY_BYTES if caller.editor else VISITOR_BODY_BYTES
    if "transfer-encoding" in request.headers:
        raise RefusalError(411, "A request with a body needs a Content-Length.")
    if int(request.headers.get("content-length", 0)) > most:
        raise RefusalError(413, f"A request may have at most {most >> 10:,} KiB.")
