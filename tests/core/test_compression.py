"""Whole frames give their content, and all others are refused."""

import random
from functools import partial

import pytest

from corpusmith.core.compression import (
    ZstdError,
    compress,
    compress_with_checksum,
    decompress,
    decompress_large,
    zstd,
)

CONTENT = random.Random(1).randbytes(1 << 17) * 3
READERS = [decompress, partial(decompress_large, most=len(CONTENT))]


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("write", [compress, compress_with_checksum])
@pytest.mark.parametrize("size", [0, 1, 1 << 15, len(CONTENT)])
def test_content_comes_back(read, write, size):
    assert read(write(CONTENT[:size], 1)) == CONTENT[:size]


@pytest.mark.parametrize("read", READERS)
def test_a_cut_or_changed_frame_is_refused(read):
    frame = compress_with_checksum(CONTENT, 1)
    changed = frame[:500] + bytes([frame[500] ^ 1]) + frame[501:]
    for damaged in (b"", frame[:3], frame[:20], frame[:-1], changed):
        with pytest.raises(ZstdError):
            read(damaged)


def test_a_frame_that_may_be_too_large_is_refused():
    stream = zstd.ZstdCompressor()
    of_unstated_size = stream.compress(CONTENT) + stream.flush()
    for frame in (compress(CONTENT, 1), of_unstated_size):
        with pytest.raises(ZstdError):
            decompress_large(frame, len(CONTENT) - 1)
