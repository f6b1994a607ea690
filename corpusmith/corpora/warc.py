"""The pages in WARC and ARC files: the same whether a file is added or a crawl is built."""

import io
import logging
import re
import zlib
from collections.abc import Iterator
from email.message import Message
from typing import Any, BinaryIO

from warcio.archiveiterator import ArchiveIterator
from warcio.bufferedreaders import ChunkedDataReader
from warcio.exceptions import ArchiveLoadFailed
from warcio.statusandheaders import StatusAndHeadersParserException

from corpusmith.cleaning.extraction.robots_directives import robots_directives
from corpusmith.core.document import Drop, Incoming, Page, site_field
from corpusmith.core.errors import InputError
from corpusmith.core.reasons import HTTP_ERROR, NOT_TEXT, TOO_LARGE, WARC_HEADER
from corpusmith.corpora.content_codings import decoded_body
from corpusmith.corpora.extractors.dispatch import DOC, DOCX, EPUB, MEDIA_TYPES, ODT, PDF, RTF
from corpusmith.corpora.extractors.doc import is_word_file
from corpusmith.corpora.foreign_markup import declared_markup, prevailing_markup
from corpusmith.corpora.format_detection import FileFormat, package_format
from corpusmith.corpora.source import EMPTY, Source
from corpusmith.text.decoding import decode, open_binary

LARGEST_PAGE = 256 << 20

_HTML = "text/html"
_UNTYPED = (
    *("", "application/octet-stream", "binary/octet-stream", "application/download"),
    *("application/zip", "application/msword", "application/rtf", "text/rtf"),
)
_PACKAGES: dict[FileFormat | None, str] = {
    FileFormat.DOCX: DOCX,
    FileFormat.ODT: ODT,
    FileFormat.EPUB: EPUB,
}
_LICENCE_LINK = re.compile(r"""<([^<>]*)>[^<,]*\brel\s*=\s*["']?licen[sc]e\b""", re.IGNORECASE)
_DAMAGE = (ArchiveLoadFailed, StatusAndHeadersParserException, zlib.error, ValueError, EOFError)

# Otherwise Python prints warcio's remarks on the URLs that it mends.
logging.getLogger("warcio").addHandler(logging.NullHandler())


def read_warc(source: Source) -> Iterator[Incoming]:
    # Unpacked here, since warcio refuses a file that was compressed as one piece.
    with open_binary(source.path) as file:
        yield from (found for found, _ in read_records(file, source.name) if found)


def read_records(
    stream: BinaryIO, name: str, offset: int = 0
) -> Iterator[tuple[Incoming | None, int]]:
    """What each record holds, and where it ends. The stream stands at ``offset``."""
    records = ArchiveIterator(stream, arc2warc=True)
    # warcio would print this to standard error, for a length that is a few bytes short.
    records.INC_RECORD = ""
    try:
        for record in records:
            found = incoming(record)
            records.read_to_end()
            if getattr(record.raw_stream, "limit", 0) > 0:
                raise EOFError
            offset = records.offset
            yield found, offset
    except (*_DAMAGE, AttributeError, OverflowError):
        raise InputError(name, "a record is damaged or cut short.", f"byte {offset:,}") from None


def incoming(record: Any) -> Incoming | None:
    """A warcio record as a text. None if it is no page: a request, a redirect, robots.txt."""
    url = (record.rec_headers.get_header("WARC-Target-URI") or "").strip("<> ")
    if record.rec_type == "metadata" and (reason := record.rec_headers.get_header(WARC_HEADER)):
        detail = record.rec_headers.get_header(f"{WARC_HEADER}-Detail")
        return Incoming(url, Drop(reason, detail or ""))
    if record.rec_type not in ("response", "resource", "conversion") or not _may_be_page(url):
        return None
    status = record.http_headers.get_statuscode() if record.http_headers else "200"
    if status.startswith(("1", "3")):
        return None
    if not status.startswith("2"):
        return Incoming(url, Drop(HTTP_ERROR, status))
    return Incoming(url, _page(record, url))


def _may_be_page(url: str) -> bool:
    is_robots = re.fullmatch(r"[^/]*//[^/]*/robots\.txt", url)
    return url.lower().startswith(("http:", "https:", "ftp:", "file:")) and not is_robots


def _page(record: Any, url: str) -> Page | Drop:
    headers = record.http_headers or record.rec_headers
    declared = Message()
    declared["Content-Type"] = content_type = headers.get_header("Content-Type") or ""
    media_type = content_type.partition(";")[0].strip().lower().replace("xhtml+xml", "html")
    media_type = _HTML if media_type == "application/html" else media_type
    if media_type not in (_HTML, "text/plain", *MEDIA_TYPES, *_UNTYPED):
        return Drop(NOT_TEXT, media_type)
    if isinstance(data := _body(record), Drop):
        return data
    if len(data) > LARGEST_PAGE:
        return Drop(TOO_LARGE, f"over {LARGEST_PAGE >> 20} MiB")
    if not data.strip():
        return Drop(EMPTY)
    if not (found := _true_type(data, media_type)):
        return Drop(NOT_TEXT, media_type)
    if found == "text/plain":
        start = decode(data[: 1 << 16]).replace("\r\n", "\n").lstrip()
        if refusal := declared_markup(start) or prevailing_markup(start):
            return refusal
    return Page(data, found, declared.get_content_charset(), _fields(record, url))


def _body(record: Any) -> bytes | Drop:
    stream, codings = record.raw_stream, ""
    if headers := record.http_headers:
        codings = headers.get_header("Content-Encoding") or ""
        if "chunked" in (headers.get_header("Transfer-Encoding") or "").lower():
            stream = ChunkedDataReader(stream)
    data: bytes = stream.read(LARGEST_PAGE + 1)
    return data if len(data) > LARGEST_PAGE else decoded_body(data, codings, LARGEST_PAGE + 1)


def _true_type(data: bytes, declared: str) -> str | None:
    if data.startswith(b"%PDF-"):
        return PDF
    if data.startswith(b"{\\rtf"):
        return RTF
    if is_word_file(data):
        return DOC
    if declared not in _UNTYPED:
        return declared
    if data.startswith(b"PK\x03\x04"):
        return _PACKAGES.get(package_format(io.BytesIO(data)))
    return _HTML if data[:1024].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") else None


def _fields(record: Any, url: str) -> dict[str, str]:
    fields = {"url": url, "site": site_field(url)}
    for name, value in record.http_headers.headers if record.http_headers else ():
        words = value.lower().replace(",", " ").split()
        if name.lower() == "x-robots-tag" and "noindex" in robots_directives([value]):
            fields["noindex"] = "yes"
        elif name.lower() == "tdm-reservation" and words == ["1"]:
            fields["tdm_reserved"] = "yes"
        elif name.lower() == "link" and (link := _LICENCE_LINK.search(value)):
            fields["licence_url"] = link[1]
    return {name: value for name, value in fields.items() if value}
