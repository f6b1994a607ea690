"""What is asked of a server and what comes back, in terms that do not depend on Scrapy."""

import re
import time
from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass, field
from email.utils import mktime_tz, parsedate_tz

from corpusmith.core.proxies import Proxy

HTML_TYPES = ("text/html", "application/xhtml+xml")
PRIVATE = "private address"
FORBIDDEN = "forbidden by robots.txt"
NO_ROBOTS = "robots.txt is not to be had"
RENDERED = "Corpusmith-Rendered"
"""The header that marks a body as the browser's document, and not the server's bytes."""
PROXY_FAILED = "proxy failed"

_LONGEST_PAUSE = 7 * 24 * 3600
_WANTED = re.compile(
    r"text/(html|plain|xml|rtf)|(application|binary)/(.*xml|.*json|.*pdf|(x-)?g?zip|epub\+zip"
    r"|msword|(x-)?rtf|octet-stream|.*download|.*wordprocessingml\.document|.*opendocument\.text)|"
)


@dataclass(frozen=True)
class Request:
    """One GET request, with its limits of time and size."""

    url: str
    addresses: Sequence[str]
    """The only addresses that may be dialled for it: those of the proxy, if it has one."""
    seconds: float
    max_bytes: int
    headers: Mapping[str, str] = field(default_factory=dict, repr=False)
    proxy: Proxy | None = None
    any_type: bool = False
    """Whether a body is wanted even if its type is not one of text."""


@dataclass(frozen=True)
class Response:
    """A server's answer, of any status. Headers are looked up by their lower-case names."""

    status: int
    headers: Sequence[tuple[str, str]] = ()
    """Read as Latin-1, which keeps every byte."""
    body: bytes = b""
    """Decompressed."""

    def header(self, name: str) -> str:
        return next(iter(self.all_headers(name)), "")

    def all_headers(self, name: str) -> list[str]:
        return [value for key, value in self.headers if key.lower() == name]

    @property
    def summary(self) -> str:
        return f"status {self.status}, {len(self.body)} bytes"

    @property
    def media_type(self) -> str:
        return media_type_of(self.header("content-type"))

    @property
    def is_html(self) -> bool:
        if self.body.startswith(b"%PDF-"):
            return False
        if self.media_type in ("", "application/octet-stream"):
            return self.body[:1024].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<")
        return self.media_type in HTML_TYPES

    @property
    def charset(self) -> str | None:
        found = re.search(r"charset=[\"']?([\w.:-]+)", self.header("content-type"), re.IGNORECASE)
        return found[1] if found else None

    @property
    def location(self) -> str:
        """Where a redirect leads, with any raw bytes escaped; else empty."""
        if self.status not in (301, 302, 303, 307, 308):
            return ""
        return _escaped(self.header("location"))

    @property
    def refresh(self) -> str:
        """The Refresh header, with any raw bytes escaped."""
        return _escaped(self.header("refresh"))

    @property
    def is_temporary_fault(self) -> bool:
        return self.status >= 500 or self.status in (408, 429)

    @property
    def retry_after(self) -> float:
        """The seconds for which the server asks to be left alone."""
        value = self.header("retry-after").strip()
        if re.fullmatch(r"[0-9]+(\.[0-9]+)?", value):
            return min(float(value), _LONGEST_PAUSE)
        try:
            moment = parsedate_tz(value)
            return min(max(mktime_tz(moment) - time.time(), 0), _LONGEST_PAUSE) if moment else 0
        except (ValueError, OverflowError):
            return 0


@dataclass(frozen=True)
class Failure:
    """A request that brought no response worth reading."""

    reason: str
    detail: str = ""
    temporary: bool = False
    """It is worth another try in a later run."""
    skip_this_run: bool = False
    """It is not worth another try in this run."""

    @property
    def summary(self) -> str:
        return f"{self.reason} ({self.detail})" if self.detail else self.reason


Download = Callable[[Request], Awaitable[Response | Failure]]


def _escaped(header: str) -> str:
    return re.sub(r"[\x80-\xff]", lambda byte: f"%{ord(byte[0]):02X}", header)


def media_type_of(content_type: str) -> str:
    return content_type.partition(";")[0].strip().lower()


def is_wanted(media_type: str) -> bool:
    """Whether a body of this type may hold text or links."""
    return bool(_WANTED.fullmatch(media_type)) and "spreadsheet" not in media_type
