"""Compressed bodies in WARC files are unpacked, or dropped with their encoding named."""

import gzip
import zlib

import brotli
import pytest

from corpusmith.core.compression import zstd
from corpusmith.corpora.content_codings import decoded_body

BODY = b"<p>" + b" ".join(b"word%d" % number for number in range(300))
PACKED = {
    "br": brotli.compress(BODY),
    "ZSTD": zstd.compress(BODY),
    "deflate": zlib.compress(BODY)[2:-4],
    "gzip": gzip.compress(BODY, mtime=0),
    "gzip, br": brotli.compress(gzip.compress(BODY, mtime=0)),
}


def warc(coding, body):
    head = f"HTTP/1.1 200 OK\r\nContent-Encoding: {coding}\r\nTransfer-Encoding: chunked\r\n\r\n"
    block = head.encode() + b"%x\r\n%s\r\n0\r\n\r\n" % (len(body), body)
    start = b"WARC/1.0\r\nWARC-Type: response\r\nWARC-Target-URI: http://a.example/\r\n"
    return start + b"Content-Length: %d\r\n\r\n%s\r\n\r\n" % (len(block), block)


@pytest.mark.parametrize("coding", PACKED)
def test_a_body_is_unpacked_unless_the_archiver_did_that(read_one, coding):
    assert read_one(warc(coding, PACKED[coding])).data == BODY
    assert read_one(warc(coding, BODY)).data == BODY


@pytest.mark.parametrize("coding", ["br", "ZSTD", "gzip", "compress"])
def test_a_cut_or_unknown_body_is_dropped_by_name(read_one, coding):
    body = PACKED.get(coding, PACKED["br"])[:-20]
    assert f'"{coding.lower()}"' in read_one(warc(coding, body)).detail


@pytest.mark.parametrize(("coding", "pack"), [("br", brotli.compress), ("zstd", zstd.compress)])
def test_unpacking_stops_near_the_limit(coding, pack):
    assert 1000 <= len(decoded_body(pack(bytes(4 << 20)), coding, 1000)) < 1 << 20
