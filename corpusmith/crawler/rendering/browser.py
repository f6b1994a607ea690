"""Chromium without a network of its own, driven by Playwright on a thread of its own.

No name and no address resolves in this browser, and it has no proxy. So whatever Playwright does
not hand over to be answered, such as a WebSocket or a prefetch, reaches nothing. WebRTC, whose UDP
needs no resolver, is turned off.

The thread has its own event loop because Scrapy's cannot start a process on Windows.
"""

import asyncio
import os
import sys
import threading
from collections.abc import Coroutine
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

from corpusmith.core.errors import CorpusmithError, missing_extra
from corpusmith.core.programs import find_program

T = TypeVar("T")

_NAMES = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "msedge",
)
_FLAGS = (
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-proxy-server",
    "--webrtc-ip-handling-policy=disable_non_proxied_udp",
    "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
    "--disable-quic",
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)
_NO_WEBRTC = "delete window.RTCPeerConnection; delete window.webkitRTCPeerConnection;"
_CLOSE_SECONDS = 5


def find_chromium(setting: str) -> str:
    """The browser's path. Raises an error that says what to install."""
    if find_spec("playwright") is None:
        raise missing_extra("Rendering", "render")
    names = (str(Path(setting).expanduser()),) if setting else _NAMES
    if found := find_program(*names):
        return found
    cause = f'"{setting}" is not a program' if setting else "none was found"
    raise CorpusmithError(
        f"Rendering needs Chromium, Chrome or Edge, and {cause}. Install one, or give its path as "
        '"chromium" under [crawl] in corpus.toml.'
    )


class Browser:
    """Starts when it is first needed, and again if it has crashed."""

    def __init__(self, path: str, user_agent: str) -> None:
        self._path = path
        self._user_agent = user_agent
        self._loop: asyncio.AbstractEventLoop
        if sys.platform == "win32":
            self._loop = asyncio.ProactorEventLoop()
        else:
            self._loop = asyncio.SelectorEventLoop()
        self._starting = asyncio.Lock()
        self._driver: Any = None
        self._chromium: Any = None
        threading.Thread(target=self._loop.run_forever, daemon=True).start()

    async def call(self, work: Coroutine[Any, Any, T]) -> T:
        """Run ``work`` on the browser's loop, from any other."""
        return await asyncio.wrap_future(asyncio.run_coroutine_threadsafe(work, self._loop))

    async def new_context(self) -> Any:
        """A Playwright context that shares nothing with others. Only for use within ``call``."""
        async with self._starting:
            if not (self._chromium and self._chromium.is_connected()):
                await self._start()
        context = await self._chromium.new_context(
            user_agent=self._user_agent, service_workers="block", accept_downloads=False
        )
        await context.add_init_script(_NO_WEBRTC)
        return context

    async def close(self) -> None:
        with suppress(TimeoutError):
            await asyncio.wait_for(self.call(self._stop()), _CLOSE_SECONDS)
        self._loop.call_soon_threadsafe(self._loop.stop)

    async def _start(self) -> None:
        from playwright.async_api import Error, async_playwright

        self._driver = self._driver or await async_playwright().start()
        # Chromium refuses to start its sandbox as root. Everyone else gets it.
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        try:
            self._chromium = await self._driver.chromium.launch(
                executable_path=self._path,
                args=_FLAGS,
                chromium_sandbox=not is_root,
                handle_sigint=False,
            )
        except Error as error:
            cause = " ".join(error.message.split())[:300]
            raise CorpusmithError(f"{self._path} did not start: {cause}") from None

    async def _stop(self) -> None:
        if self._chromium:
            await self._chromium.close()
        if self._driver:
            await self._driver.stop()
