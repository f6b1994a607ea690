"""What every request passes: identification, limits, and the headers of its answer."""

import asyncio
import re
from contextlib import nullcontext

from anyio import to_thread
from fastapi import Request
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from corpusmith.jobs.uploads import LARGEST_UPLOAD
from corpusmith.web.access import UPLOAD_METHOD, Caller, identify
from corpusmith.web.errors import EXPECTED, RefusalError
from corpusmith.web.host import Host
from corpusmith.web.library.site import LibrarySite
from corpusmith.web.rendering import error_response
from corpusmith.web.site import Site

EDITOR_BODY_BYTES = 26 << 20
VISITOR_BODY_BYTES = 64 << 10
_CHUNKS_AHEAD = 8
"""Of a body, so that an upload is received no faster than it is written."""
_OF_A_CORPUS = re.compile(r"/c/([^/]+)(/.*)?", re.DOTALL)
_OF_TRANSLATIONS = re.compile(r"/t/([^/]+)(/.*)?", re.DOTALL)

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

    It is plain ASGI so that it can go on receiving, and so notice a disconnection. In a library,
    it hands a request for ``/c/NAME/PATH`` to the application ``corpora``, as one for ``/PATH``.
    An editor's request for a corpus's ``/t/CODE/PATH`` is likewise one for its translations.
    """

    def __init__(self, app: ASGIApp, host: Host, corpora: ASGIApp | None = None) -> None:
        self._app, self._host, self._corpora = app, host, corpora

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        app, host, name = self._app, self._host, ""
        if self._corpora and (found := _OF_A_CORPUS.fullmatch(scope["path"])):
            app, name, scope = self._corpora, found[1], {**scope, "path": found[2] or "/"}
        request, is_static = Request(scope), scope["path"].startswith("/static/")

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                may_be_kept = is_static and message["status"] < 400
                MutableHeaders(scope=message).update(_STATIC_HEADERS if may_be_kept else _HEADERS)
            await send(message)

        try:
            caller = request.state.caller = identify(host, request)
            _check_size(request, caller)
            if not (caller.editor or is_static):
                host.gate.requests.spend(caller.address, host.requests_per_minute)
            if name and isinstance(host, LibrarySite):
                site = await to_thread.run_sync(host.site, name, caller.audience)
                caller = request.state.caller = caller.at(site)
            found = _OF_TRANSLATIONS.fullmatch(scope["path"])
            is_offered = caller.editor and isinstance(caller.host, Site)
            if found and is_offered and (side := caller.site.translation(found[1])):
                caller = request.state.caller = caller.at(side)
                scope = {**scope, "path": found[2] or "/"}
        except EXPECTED as error:
            return await error_response(request, error)(scope, receive, send_with_headers)
        messages: asyncio.Queue[Message] = asyncio.Queue(_CHUNKS_AHEAD)
        listening = asyncio.create_task(_listen(receive, messages, caller))
        try:
            async with (
                nullcontext() if caller.editor else host.gate.concurrency.slot(caller.address)
            ):
                await app(scope, messages.get, send_with_headers)
        finally:
            listening.cancel()


async def _listen(receive: Receive, messages: asyncio.Queue[Message], caller: Caller) -> None:
    """Hear the client leave, which a route that is busy in a thread cannot do."""
    while not caller.has_left.is_set():
        message = await receive()
        if message["type"] == "http.disconnect":
            caller.has_left.set()
        await messages.put(message)


def _check_size(request: Request, caller: Caller) -> None:
    most = EDITOR_BODY_BYTES if caller.editor else VISITOR_BODY_BYTES
    if "transfer-encoding" in request.headers:
        raise RefusalError(411, "A request with a body needs a Content-Length.")
    size = int(request.headers.get("content-length", 0))
    if caller.editor and request.method == UPLOAD_METHOD:
        if size > LARGEST_UPLOAD:
            raise RefusalError(413, f"A file may have at most {LARGEST_UPLOAD >> 30} GiB.")
    elif size > most:
        raise RefusalError(413, f"A request may have at most {most >> 10:,} KiB.")
