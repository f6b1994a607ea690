"""Undoes the ``Content-Encoding`` of an HTTP body, as a WARC file keeps it."""

import io
import struct
import zlib
from collections.abc import Callable
from contextlib import suppress

import brotli

from corpusmith.core.compression import ZstdError, ZstdFile
from corpusmith.core.document import Drop
from corpusmith.core.reasons import UNREADABLE, UNSUPPORTED


def _inflate(data: bytes, most: int) -> bytes:
    """gzip, or deflate with or without its zlib header: servers call each by the other's name."""
    has_header = data[:2] == b"\x1f\x8b" or (
        data[0] & 15 == 8 and int.from_bytes(data[:2]) % 31 == 0
    )
    stream = zlib.decompressobj(zlib.MAX_WBITS + 32 if has_header else -zlib.MAX_WBITS)
    body = stream.decompress(data, most)
    if stream.eof or len(body) >= most:
        return body
    # A record that is a few bytes short lacks only part of gzip's checksum and length.
    trailer = struct.pack("<II", zlib.crc32(body), len(body))
    for start in range(len(trailer)):
        with suppress(zlib.error):
            if not (rest := stream.copy()).decompress(trailer[start:]) and rest.eof:
                return body
    raise EOFError


def _unbrotli(data: bytes, most: int) -> bytes:
    stream = brotli.Decompressor()
    body: bytes = stream.process(data, output_buffer_limit=most)
    if not stream.is_finished() and len(body) < most:
        raise EOFError
    return body


def _unzstd(data: bytes, most: int) -> bytes:
    with ZstdFile(io.BytesIO(data)) as stream:
        return stream.read(most)


_DECODERS: dict[str, Callable[[bytes, int], bytes]] = {
    "br": _unbrotli,
    "deflate": _inflate,
    "gzip": _inflate,
    "x-gzip": _inflate,
    "zstd": _unzstd,
}


def decoded_body(data: bytes, header: str, most: int) -> bytes | Drop:
    """The body, cut at about ``most`` bytes. ``header`` lists the codings in the order applied.

    Some archivers store the decoded body under the old header, and some servers name a character
    set there. So a body that is plainly not compressed is taken as it is.
    """
    for coding in reversed(header.lower().replace(",", " ").split()):
        if not data or coding == "identity":
            continue
        try:
            if coding in _DECODERS:
                data = _DECODERS[coding](data, most)
            elif not _is_plain(data):
                return Drop(UNSUPPORTED, f'Its content encoding "{coding}" is not known.')
        except (zlib.error, brotli.error, ZstdError, EOFError):
            if not _is_plain(data):
                return Drop(UNREADABLE, f'A body in the encoding "{coding}" is damaged or cut.')
    return data


def _is_plain(data: bytes) -> bool:
    controls = set(data[:1024]) & (set(range(32)) - set(b"\t\n\f\r\x1b"))
    return not controls or data.startswith((b"%PDF-", b"PK\x03\x04"))
