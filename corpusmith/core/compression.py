"""Zstandard frames, by the standard library's module or, before Python 3.14, its backport."""

import sys
import threading

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

ZstdError = zstd.ZstdError
ZstdFile = zstd.ZstdFile
"""Reads frame after frame as one stream, and raises ``EOFError`` if the last is cut."""

_PORTION = 32 << 10
"""The library gives this much without joining pieces."""


class _Compressors(threading.local):
    """Making one takes as long as using it on a short text, and threads would queue for one."""

    def __init__(self) -> None:
        self.by_level: dict[int, zstd.ZstdCompressor] = {}


_COMPRESSORS = _Compressors()


def compress(data: bytes, level: int) -> bytes:
    """One frame, which states its content's size. Other threads run meanwhile."""
    compressors = _COMPRESSORS.by_level
    if level not in compressors:
        compressors[level] = zstd.ZstdCompressor(level)
    return compressors[level].compress(data, zstd.ZstdCompressor.FLUSH_FRAME)


def compress_with_checksum(data: bytes | memoryview, level: int) -> bytes:
    """For content that has no digest of its own: ``decompress`` then notices damage."""
    parameter = zstd.CompressionParameter
    options: dict[int, int] = {parameter.compression_level: level, parameter.checksum_flag: 1}
    return zstd.compress(data, options=options)


def decompress(frame: bytes) -> bytes:
    """Raises ``ZstdError`` if the frame is damaged or cut."""
    decompressor = zstd.ZstdDecompressor()
    content = decompressor.decompress(frame)
    if not decompressor.eof:
        raise ZstdError("The frame is cut.")
    return content


def decompress_large(frame: bytes, most: int) -> memoryview:
    """Needs no room for a second copy, and refuses at once what holds more than ``most`` bytes."""
    size = zstd.get_frame_info(frame).decompressed_size
    if size is None or size > most:
        raise ZstdError("The frame is too large.")
    content, decompressor, filled = memoryview(bytearray(size)), zstd.ZstdDecompressor(), 0
    while not decompressor.eof:
        portion = decompressor.decompress(b"" if filled else frame, _PORTION)
        if not (portion or decompressor.eof) or filled + len(portion) > size:
            raise ZstdError("The frame has not the size that it states.")
        content[filled : filled + len(portion)] = portion
        filled += len(portion)
    return content.toreadonly()
