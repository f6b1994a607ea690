"""Listens on a port, and runs the application there."""

import errno
import os
import socket
import sys
import threading
from contextlib import suppress

import uvicorn

from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.core.view import Audience
from corpusmith.library.folder import Library
from corpusmith.storage.workspace import Workspace
from corpusmith.web.access import is_loopback
from corpusmith.web.app import create_app, create_library_app
from corpusmith.web.errors import EXPECTED
from corpusmith.web.site import Site

_LONGEST_HEAD = 1 << 17
"""Room for the longest query, at up to twelve bytes for a character in an address."""
_OPEN_FILES = 10_240
"""The most that every Mac grants."""


def listen(host: str, port: int, *, public: bool, or_any: bool = False) -> socket.socket:
    """Bind the port, ``or_any`` that is free. Only a public server may listen beyond loopback."""
    if not (public or is_loopback(host)):
        raise UsageError(
            f"Whoever reaches {host} could read and edit everything. Add --public, so that "
            "visitors see only cleared texts and editors must sign in."
        )
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    # asyncio turns off Nagle's delay, 40 ms an answer, only for a socket that says it is TCP.
    listener = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    try:
        if os.name == "posix":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((host, port))
        listener.listen()
    except OSError as error:
        listener.close()
        if or_any:
            return listen(host, 0, public=public)
        if error.errno == errno.EADDRINUSE:
            raise CorpusmithError(
                f"Port {port} is taken: it is already in use, perhaps by another "
                '"corpusmith serve". Choose another with --port; --port 0 finds a free one.'
            ) from None
        raise CorpusmithError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None
    return listener


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def make_server(served: Workspace | Library, *, public: bool) -> uvicorn.Server:
    """Run it with ``server.run([listener])``."""
    _allow_open_files()
    if isinstance(served, Library):
        app, proxies = create_library_app(served, public=public), served.settings.proxies
    else:
        app, proxies = create_app(served, public=public), served.settings.web.proxies
        threading.Thread(target=_warm_up, args=(app.state.site,), daemon=True).start()
    configuration = uvicorn.Config(
        app,
        log_level="warning",
        access_log=False,
        server_header=False,
        ws="none",
        proxy_headers=public,
        forwarded_allow_ips=list(proxies),
        h11_max_incomplete_event_size=_LONGEST_HEAD,
        timeout_graceful_shutdown=2,
    )
    return uvicorn.Server(configuration)


def _allow_open_files() -> None:
    """A corpus in use holds about fifteen, and macOS starts a program with room for 256."""
    if sys.platform != "win32":
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _OPEN_FILES if most == resource.RLIM_INFINITY else min(most, _OPEN_FILES)
        if 0 < allowed < wanted:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))


def _warm_up(site: Site) -> None:
    """So that the first caller does not wait for the index. The pages tell of any fault."""
    with suppress(*EXPECTED):
        site.profile(Audience.VISITOR if site.is_public else Audience.OWNER).prepare()
