"""The web page in an MHTML archive (RFC 2557), as browsers and Word save it."""

import email
import re
from email.message import Message

from corpusmith.core.document import Page, site_field
from corpusmith.core.errors import InputError

_BINARY = re.compile(rb"^content-transfer-encoding:\s*binary", re.IGNORECASE | re.MULTILINE)


def archived_pages(data: bytes, name: str) -> list[Page]:
    """The archive's HTML parts: the page itself first, and then its frames."""
    if not _BINARY.search(data):
        # RFC 2045 has a reader ignore spaces at the ends of lines.
        data = b"\n".join(line.rstrip() for line in data.splitlines())
    message = email.message_from_bytes(data.removeprefix(b"\xef\xbb\xbf").lstrip())
    parts = [part for part in message.walk() if "html" in part.get_content_subtype()]
    if not parts:
        raise InputError(name, "is an MHTML archive that is damaged, or holds no web page.")
    if start := message.get_param("start"):
        parts.sort(key=lambda part: part["Content-ID"] != start)
    return [_page(part) for part in parts]


def _page(part: Message) -> Page:
    data = part.get_payload(decode=True)
    assert isinstance(data, bytes)
    url = "".join(str(part.get("Content-Location", "")).split())
    fields = {"url": url, "site": site_field(url)} if url.startswith(("http:", "https:")) else {}
    charset = part.get_content_charset()
    # Word says us-ascii of any page; its "unicode" is UTF-16, with a byte-order mark.
    return Page(data, "text/html", None if charset in ("us-ascii", "unicode") else charset, fields)
