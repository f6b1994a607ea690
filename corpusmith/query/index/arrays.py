"""One file of named arrays, written as a stream and read through a memory map.

The arrays come first, little-endian and each aligned to 64 bytes. Then follow a JSON table with
the key, type, offset and length of each; the table's size in 8 bytes; the mark ``CSMINDEX``; and
the 128-bit XXH3 checksum of all that is before it. Opening a file does not verify the checksum:
``manifest.is_sound`` does.
"""

import json
import mmap
import struct
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np
import xxhash

from corpusmith.core.files import replacing
from corpusmith.query.index.manifest import CHECKSUM_BYTES, DamagedIndexError
from corpusmith.query.positions import Ints

Key = tuple[str, ...]

_MAGIC = b"CSMINDEX"
_ALIGNMENT = 64
_TRAILER = struct.Struct(f"<Q8s{CHECKSUM_BYTES}x")


class ArrayWriter:
    """Appends arrays to an open file. ``finish`` writes the table and the checksum."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._checksum = xxhash.xxh3_128()
        self._table: list[tuple[Key, str, int, int]] = []

    def add(self, key: Key, array: Ints) -> None:
        self.add_pieces(key, array.dtype, [array])

    def add_pieces(self, key: Key, kind: np.dtype[np.generic], pieces: Iterable[Ints]) -> None:
        """Write one array of which only a piece at a time is in memory."""
        self._write(bytes(-self._file.tell() % _ALIGNMENT))
        offset, count, stored = self._file.tell(), 0, kind.newbyteorder("<")
        for piece in pieces:
            self._write(np.ascontiguousarray(piece, stored).view(np.uint8).data)
            count += len(piece)
        self._table.append((key, stored.str, offset, count))

    def finish(self) -> None:
        table = json.dumps(self._table).encode()
        self._write(table + _TRAILER.pack(len(table), _MAGIC)[:-CHECKSUM_BYTES])
        self._file.write(self._checksum.digest())

    def _write(self, data: bytes | memoryview) -> None:
        self._checksum.update(data)
        self._file.write(data)


@contextmanager
def writing_arrays(path: Path) -> Iterator[ArrayWriter]:
    """The file appears whole or not at all."""
    with replacing(path) as scratch, scratch.open("wb") as file:
        writer = ArrayWriter(file)
        yield writer
        writer.finish()


class ArrayFile:
    """Stays readable for as long as it is held, even if a build deletes the file."""

    def __init__(self, path: Path) -> None:
        try:
            with path.open("rb") as file:
                self._map = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            size, magic = _TRAILER.unpack(self._map[-_TRAILER.size :])
            if magic != _MAGIC:
                raise ValueError(magic)
            table = json.loads(self._map[-_TRAILER.size - size : -_TRAILER.size])
            self._arrays: dict[Key, Ints] = {
                tuple(key): np.frombuffer(self._map, kind, count, offset)
                for key, kind, offset, count in table
            }
        except (ValueError, TypeError, struct.error):
            raise DamagedIndexError(path) from None

    def __getitem__(self, key: Key) -> Ints:
        return self._arrays[key]

    def get(self, key: Key) -> Ints | None:
        return self._arrays.get(key)

    def names(self, *prefix: str) -> list[str]:
        """The names that follow a prefix in the keys, in the order of the file."""
        depth = len(prefix)
        return list(dict.fromkeys(key[depth] for key in self._arrays if key[:depth] == prefix))

    def release(self) -> None:
        """Give back the pages read so far, so that a pass over a large file takes little memory."""
        if hasattr(mmap, "MADV_DONTNEED"):
            self._map.madvise(mmap.MADV_DONTNEED)
