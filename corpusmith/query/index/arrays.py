"""One file of named arrays, written as a stream and read through a memory map.

The arrays come first, little-endian and each aligned to 64 bytes. Then follow a JSON table with
the key, type, offset and length of each; the table's size in 8 bytes; the mark ``CSMINDEX``; and
the 128-bit XXH3 checksum of all that is before it. Opening a file does not verify the checksum:
``manifest.is_sound`` does.

An array of bytes that is neither tiny nor large may be one Zstandard frame, whose size is then a
fifth entry in its row of the table. It is unpacked on first use, in a few milliseconds at most.
"""

import json
import mmap
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np
import xxhash

from corpusmith.core.compression import ZstdError, compress_with_checksum, decompress_large
from corpusmith.core.files import replacing
from corpusmith.query.index.manifest import CHECKSUM_BYTES, DamagedIndexError
from corpusmith.query.positions import Ints

Key = tuple[str, ...]

LARGE = 4 << 20
"""An array of more bytes is never compressed."""
_TINY = 16 << 10
_MAGIC = b"CSMINDEX"
_ALIGNMENT = 64
_TRAILER = struct.Struct(f"<Q8s{CHECKSUM_BYTES}x")


class ArrayWriter:
    """Appends arrays to an open file. ``finish`` writes the table and the checksum."""

    def __init__(self, file: BinaryIO, compresses: bool) -> None:
        self._file, self._compresses = file, compresses
        self._checksum = xxhash.xxh3_128()
        self._table: list[tuple[Key | str | int, ...]] = []

    def add(self, key: Key, array: Ints) -> None:
        if self._compresses and array.itemsize == 1 and _TINY <= len(array) <= LARGE:
            frame = compress_with_checksum(array.tobytes(), 3)
            self._table.append((key, array.dtype.str, self._file.tell(), len(array), len(frame)))
            self._write(frame)
            return
        self._write(bytes(-self._file.tell() % _ALIGNMENT))
        stored = array.dtype.newbyteorder("<")
        self._table.append((key, stored.str, self._file.tell(), len(array)))
        self._write(np.ascontiguousarray(array, stored).view(np.uint8).data)

    def finish(self) -> None:
        table = json.dumps(self._table).encode()
        self._write(table + _TRAILER.pack(len(table), _MAGIC)[:-CHECKSUM_BYTES])
        self._file.write(self._checksum.digest())

    def _write(self, data: bytes | memoryview) -> None:
        self._checksum.update(data)
        self._file.write(data)


@contextmanager
def writing_arrays(path: Path, compresses: bool = False) -> Iterator[ArrayWriter]:
    """The file appears whole or not at all."""
    with replacing(path) as scratch, scratch.open("wb") as file:
        writer = ArrayWriter(file, compresses)
        yield writer
        writer.finish()


class ArrayFile:
    """Stays readable for as long as it is held, even if a build deletes the file."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            with path.open("rb") as file:
                self._map = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            size, magic = _TRAILER.unpack(self._map[-_TRAILER.size :])
            if magic != _MAGIC:
                raise ValueError(magic)
            table = json.loads(self._map[-_TRAILER.size - size : -_TRAILER.size])
            self._rows = {tuple(key): row for key, *row in table}
            self._arrays: dict[Key, Ints] = {
                key: np.frombuffer(self._map, kind, count, offset)
                for key, (kind, offset, count, *frame) in self._rows.items()
                if not frame
            }
        except (ValueError, TypeError, struct.error):
            raise DamagedIndexError(path) from None

    def __contains__(self, key: Key) -> bool:
        return key in self._rows

    def __getitem__(self, key: Key) -> Ints:
        if key not in self._arrays:
            kind, offset, count, size = self._rows[key]
            try:
                content = decompress_large(self._map[offset : offset + size], LARGE)
                self._arrays[key] = np.frombuffer(content, kind, count)
            except (ValueError, ZstdError):
                raise DamagedIndexError(self._path) from None
        return self._arrays[key]

    def get(self, key: Key) -> Ints | None:
        return self[key] if key in self._rows else None

    def names(self, *prefix: str) -> list[str]:
        """The names that follow a prefix in the keys, in the order of the file."""
        depth = len(prefix)
        return list(dict.fromkeys(key[depth] for key in self._rows if key[:depth] == prefix))

    def release(self) -> None:
        """Give back the pages read so far, so that a pass over a large file takes little memory."""
        if sys.platform != "win32":
            self._map.madvise(mmap.MADV_DONTNEED)
