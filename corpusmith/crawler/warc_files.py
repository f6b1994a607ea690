"""The crawl's WARC files: writing, repairing and erasing.

Each record is a gzip member of its own. A run writes new files and no byte of a record ever
moves, so an offset into a file stays good for the frontier and for ingestion.
"""

import gzip
import logging
import os
import secrets
import shutil
import zlib
from collections.abc import Collection, Iterator
from datetime import UTC, datetime
from http.client import responses
from io import BytesIO
from pathlib import Path
from typing import Any, BinaryIO

from warcio.recordbuilder import RecordBuilder
from warcio.statusandheaders import StatusAndHeaders
from warcio.warcwriter import WARCWriter

from corpusmith.core.files import replacing
from corpusmith.core.reasons import WARC_HEADER
from corpusmith.crawler.frontier import Frontier, FrontierEntry
from corpusmith.crawler.http import Response

logger = logging.getLogger(__name__)

VERSION = 1
WARC_FILES = "[!.]*.warc.gz"
"""On a disk that is not its own kind, macOS puts a hidden namesake beside each file."""
_FILE_BYTES = 256 << 20
_BLOCK = 1 << 16
_HEAD_BYTES = 1 << 14
# The body is stored decoded, and a cookie is nobody's business.
_LEFT_OUT = ("content-length", "transfer-encoding", "content-encoding", "set-cookie")
_RECORDS = RecordBuilder(warc_version="1.1")


class CrawlArchive:
    """Appends records. Call it inside the frontier's transaction that settles the URL."""

    def __init__(self, folder: Path, frontier: Frontier, software: str) -> None:
        self._folder = folder
        self._frontier = frontier
        self._software = software
        self._file: BinaryIO | None = None
        self._id = 0

    def write_response(self, entry: FrontierEntry, response: Response) -> None:
        headers = [
            (_ascii(name), _ascii(value))
            for name, value in response.headers
            if name.lower() not in _LEFT_OUT
        ]
        headers.append(("Content-Length", str(len(response.body))))
        status = f"{response.status} {responses.get(response.status, 'Unknown')}"
        record = _RECORDS.create_warc_record(
            entry.url,
            "response",
            payload=BytesIO(response.body),
            length=len(response.body),
            http_headers=StatusAndHeaders(status, headers, protocol="HTTP/1.1"),
        )
        self._append(entry, record)

    def write_drop(self, entry: FrontierEntry, reason: str, detail: str) -> None:
        """Record why a URL gave no page, so that the reason travels with the file."""
        headers = {WARC_HEADER: reason, f"{WARC_HEADER}-Detail": _ascii(detail)}
        self._append(
            entry, _RECORDS.create_warc_record(entry.url, "metadata", warc_headers_dict=headers)
        )

    def close(self) -> None:
        if self._file:
            os.fsync(self._file.fileno())
            self._file.close()
            self._file = None

    def _append(self, entry: FrontierEntry, record: Any) -> None:
        file = self._file or self._open()
        file.write(_member(record))
        file.flush()
        end = file.tell()
        self._frontier.execute("UPDATE warcs SET length = ? WHERE id = ?", (end, self._id))
        self._frontier.execute(
            "UPDATE urls SET warc = ?, warc_end = ? WHERE id = ?", (self._id, end, entry.id)
        )
        if end >= _FILE_BYTES:
            self.close()

    def _open(self) -> BinaryIO:
        # Names sort by age, and files from several machines can share a folder.
        name = f"{datetime.now(UTC):%Y%m%d-%H%M%S-%f}-{secrets.token_hex(3)}.warc.gz"
        self._id = self._frontier.scalar(
            "INSERT INTO warcs VALUES (NULL, ?, 0) RETURNING id", (name,)
        )
        self._file = (self._folder / name).open("xb")
        logger.info("Writing %s", name)
        about = {"software": self._software, "robots": "obey", "corpusmith-format": str(VERSION)}
        self._file.write(_member(_RECORDS.create_warcinfo_record(name, about)))
        return self._file


def repair_files(folder: Path, frontier: Frontier) -> None:
    """Cut torn tails off, and queue again whatever a file has lost."""
    known = {name: row for name, *row in frontier.execute("SELECT name, id, length FROM warcs")}
    for path in folder.glob(WARC_FILES):
        warc, length = known.get(path.name, (None, None))
        if path.stat().st_size == length:
            continue
        if length is None or path.stat().st_size < length:
            length = max((end for _, end, _ in _members(path)), default=0)
        if warc is not None:
            with frontier.transaction():
                frontier.execute(
                    """UPDATE urls SET state = 'waiting', etag = '', modified = '', digest = '',
                    warc = NULL WHERE warc = ? AND warc_end > ?""",
                    (warc, length),
                )
                frontier.execute("UPDATE warcs SET length = ? WHERE id = ?", (length, warc))
        elif not _is_ours(path):
            continue
        else:
            frontier.execute("INSERT INTO warcs VALUES (NULL, ?, ?)", (path.name, length))
        logger.info("%s is whole up to byte %d, and ends there", path.name, length)
        os.truncate(path, length)
        if not length:
            path.unlink()


def erase(folder: Path, urls: Collection[str]) -> int:
    """Put a blank record of the same length in the place of each record of these URLs."""
    lines = {f"WARC-Target-URI: {url}".encode() for url in urls}
    erased = 0
    for path in sorted(folder.glob(WARC_FILES)):
        places = [(start, end) for start, end, head in _members(path) if lines.intersection(head)]
        if not places:
            continue
        with replacing(path) as scratch:
            shutil.copyfile(path, scratch)
            with scratch.open("rb+") as file:
                for start, end in places:
                    file.seek(start)
                    file.write(_blank(end - start))
        erased += len(places)
    return erased


def _is_ours(path: Path) -> bool:
    """A file that somebody put into the folder is never cut."""
    return path.match("????????-??????-??????-??????.warc.gz")


def _member(record: Any) -> bytes:
    plain = BytesIO()
    WARCWriter(plain, gzip=False).write_record(record)
    return gzip.compress(plain.getvalue(), compresslevel=4, mtime=0)


def _blank(length: int) -> bytes:
    """An empty record, padded to the length by a comment in its gzip header."""
    head = (
        f"WARC/1.1\r\nWARC-Type: metadata\r\nWARC-Record-ID: <urn:erased:{secrets.token_hex(8)}>"
        f"\r\nWARC-Date: {datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}\r\n"
        "Content-Length: 0\r\n\r\n\r\n\r\n"
    )
    member = gzip.compress(head.encode(), mtime=0)
    has_comment = b"\x10"
    comment = b" " * (length - len(member) - 1) + b"\0"
    return member[:3] + has_comment + member[4:10] + comment + member[10:]


def _members(path: Path) -> Iterator[tuple[int, int, list[bytes]]]:
    """The start, the end and the header lines of each record, up to the first that is torn."""
    with path.open("rb") as file:
        while True:
            start, head = file.tell(), b""
            unzip = zlib.decompressobj(wbits=31)
            while not unzip.eof:
                block = file.read(_BLOCK)
                try:
                    head = (head + unzip.decompress(block))[:_HEAD_BYTES]
                except zlib.error:
                    return
                if not block:
                    return
            end = file.seek(-len(unzip.unused_data), os.SEEK_CUR)
            yield start, end, head.partition(b"\r\n\r\n")[0].split(b"\r\n")


def _ascii(value: str) -> str:
    return "".join(char if " " <= char <= "~" else f"%{ord(char):02X}" for char in value)
