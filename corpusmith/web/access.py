"""Who is asking, and whether they may. The audience is decided here and nowhere else."""

import hmac
import threading
from dataclasses import dataclass, replace
from ipaddress import ip_address, ip_network
from typing import Annotated
from urllib.parse import urlsplit

from fastapi import Depends, Request

from corpusmith.core.view import Audience
from corpusmith.metadata.history import default_editor
from corpusmith.rights.service.accounts import signed_in
from corpusmith.web.errors import RefusalError
from corpusmith.web.host import Host
from corpusmith.web.interface.choice import COOKIE, wishes
from corpusmith.web.library.site import LibrarySite
from corpusmith.web.site import Site

READING_METHODS = ("GET", "HEAD")
UPLOAD_METHOD = "PUT"
_FORWARDING_HEADERS = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip")


@dataclass(frozen=True)
class Caller:
    """The sender of one request, as ``identify`` found them."""

    host: Host
    """The corpus or the library whose page is asked for."""
    editor: str
    """The name under which edits are logged; empty for a visitor."""
    address: str
    """What rate limits count by: an IPv4 address, or an IPv6 network."""
    sign_in: str
    """The token in the caller's cookie, if any."""
    has_left: threading.Event
    """Set when the client disconnects, so that a long search can stop."""
    languages: tuple[str, ...] = ()
    """Those wished for the interface, best first."""
    is_reading: bool = True
    """Whether the request changes nothing, so that its address may be asked for again."""

    @property
    def site(self) -> Site:
        """The corpus. Only its own routes may ask."""
        assert isinstance(self.host, Site)
        return self.host

    @property
    def library(self) -> LibrarySite | None:
        """None if a corpus is served alone."""
        return self.host if isinstance(self.host, LibrarySite) else self.site.library

    def corpora(self) -> dict[str, Site]:
        """By name, the corpora of the library that this caller may see, the present one too."""
        return self.library.sites(self.audience) if self.library else {}

    def at(self, site: Site) -> "Caller":
        """The same caller in another of their ``corpora``: an editor of one edits them all."""
        return replace(self, host=site)

    @property
    def audience(self) -> Audience:
        return Audience.OWNER if self.editor else Audience.VISITOR

    @property
    def form_token(self) -> str:
        """The CSRF token: an HMAC of the sign-in token under the server's secret."""
        return hmac.new(self.host.gate.secret, self.sign_in.encode(), "sha256").hexdigest()


def identify(host: Host, request: Request) -> Caller:
    """Without ``--public`` everyone is the owner, and so must really be on this computer."""
    if host.is_public:
        token = request.cookies.get(host.gate.cookie, "")
        editor = (token and signed_in(host.gate.accounts, token)) or ""
    else:
        _check_local(request)
        token, editor = "", default_editor()
    is_reading = request.method in READING_METHODS
    if not is_reading:
        _check_origin(host, request)
    languages = wishes(request.cookies.get(COOKIE, ""), request.headers.get("accept-language", ""))
    return Caller(host, editor, _address(request), token, threading.Event(), languages, is_reading)


async def _caller(request: Request) -> Caller:
    caller: Caller = request.state.caller
    return caller


Anyone = Annotated[Caller, Depends(_caller)]


async def only_editors(caller: Anyone) -> Caller:
    if not caller.editor:
        raise RefusalError(403, "This is for the editors of the corpus. Sign in first.")
    return caller


Editor = Annotated[Caller, Depends(only_editors)]


async def only_own_forms(caller: Anyone, request: Request) -> None:
    """For browsers that do not say where a request comes from. Every page route depends on it.

    The API needs no token: no other site can make a browser send its PATCH. The body of an
    upload is the file, so its token is in a header.
    """
    if request.method in READING_METHODS:
        return
    if request.method == UPLOAD_METHOD:
        token = request.headers.get("x-csrf-token", "")
    else:
        token = str((await request.form()).get("csrf", ""))
    if not hmac.compare_digest(token.encode(errors="replace"), caller.form_token.encode()):
        raise RefusalError(
            403, "This form is out of date, and nothing was changed. Go back and reload it."
        )


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _check_local(request: Request) -> None:
    """Another site can point its own name at 127.0.0.1, but cannot change the Host header."""
    try:
        host = urlsplit(f"//{request.headers.get('host', '')}").hostname or ""
    except ValueError:
        host = ""
    if not is_loopback(host) or any(name in request.headers for name in _FORWARDING_HEADERS):
        raise RefusalError(
            403,
            "This server is private, and answers only at localhost. To publish a corpus, "
            'also through a proxy, start it with "--public".',
        )


def _check_origin(host: Host, request: Request) -> None:
    fetched_from, origin = request.headers.get("sec-fetch-site"), request.headers.get("origin")
    own_hosts = {request.headers.get("host"), host.url.netloc} - {""}
    is_own_origin = origin is None or origin.partition("://")[2] in own_hosts
    if not is_own_origin or fetched_from not in (None, "same-origin", "none"):
        raise RefusalError(
            403,
            "This request came from another site, and nothing was changed. "
            "Behind a reverse proxy, the setting web.url must name this site.",
        )


def _address(request: Request) -> str:
    """With IPv6, one subscriber has a whole network of addresses."""
    host = request.client.host if request.client else ""
    try:
        return str(ip_network(f"{host}/64", strict=False)) if "." not in host else host
    except ValueError:
        return host
