"""The distinct values of an attribute. A value's id is its place in the list."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from corpusmith.query.index.arrays import ArrayFile, ArrayWriter, Key
from corpusmith.query.index.interning import first_equals
from corpusmith.query.positions import Ints, Mask, distinct, ranges, rank

_END = b"\xff"
"""Ends each value. It is no part of UTF-8, so a value may hold any character."""


def narrowest(count: int) -> np.dtype[np.generic]:
    """The type for the ids of so many values."""
    return np.dtype(np.uint8 if count <= 1 << 8 else np.uint16 if count <= 1 << 16 else np.int32)


@dataclass(frozen=True, eq=False)
class Lexicon:
    """Values in UTF-8, end to end. ``equal`` and ``starting`` need them in code point order."""

    data: Ints
    bounds: Ints

    @classmethod
    def of(cls, values: Sequence[str]) -> Lexicon:
        return cls._of_data(np.frombuffer(_END.join([*map(str.encode, values), b""]), np.uint8))

    @classmethod
    def of_lines(cls, texts: Sequence[str]) -> Lexicon:
        """Each line of each text is a value."""
        data = _END.join([*(text.encode().replace(b"\n", _END) for text in texts), b""])
        return cls._of_data(np.frombuffer(data, np.uint8))

    @classmethod
    def joined(cls, lexicons: Sequence[Lexicon]) -> Lexicon:
        return cls._of_data(np.concatenate([lexicon.data for lexicon in lexicons]))

    @classmethod
    def _of_data(cls, data: Ints) -> Lexicon:
        bounds = np.insert(np.flatnonzero(data == _END[0]) + 1, 0, 0)
        return cls(data, bounds.astype(np.int32) if len(data) < 1 << 31 else bounds)

    @classmethod
    def read(cls, file: ArrayFile, key: Key) -> Lexicon:
        return cls(file[*key, "values"], file[*key, "bounds"])

    def write(self, writer: ArrayWriter, key: Key) -> None:
        writer.add((*key, "values"), self.data)
        writer.add((*key, "bounds"), self.bounds)

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def only(self, is_kept: Mask) -> Lexicon:
        return self._of_data(self.data[np.repeat(is_kept, np.diff(self.bounds))])

    def without_repeats(self) -> tuple[Lexicon, Ints]:
        """Each value where it first comes, and the id that each old one has there."""
        bounds = self.bounds.astype(np.int64)
        firsts = first_equals(self.data, bounds[:-1], np.diff(bounds) - 1)
        is_first = firsts == np.arange(len(firsts))
        ids = np.cumsum(is_first, dtype=np.int32).take(firsts) - 1
        return self.only(is_first), ids

    def value(self, number: int) -> str:
        return self._bytes(number).decode()

    def values(self, ids: Ints | None = None) -> list[str]:
        data = self.data
        if ids is not None:
            ids = ids.astype(np.int64, copy=False)
            data = data[ranges(self.bounds[ids], self.bounds[ids + 1])]
        if len(data) and not (data == 0).any():
            # Far quicker than having the decoder stumble over each end mark.
            return data.tobytes().replace(_END, b"\0").decode(errors="replace").split("\0")[:-1]
        ends = [-1, *np.flatnonzero(data == _END[0]).tolist()]
        return [data[end + 1 : following].tobytes().decode() for end, following in pairwise(ends)]

    def equal(self, text: str) -> Ints:
        wanted = text.encode()
        first = end = self._place(wanted)
        while end < len(self) and self._bytes(end) == wanted:
            end += 1
        return np.arange(first, end)

    def starting(self, text: str) -> Ints:
        wanted = text.encode()
        return np.arange(self._place(wanted), self._place(wanted + _END))

    def has_prefix(self, text: str) -> bool:
        wanted = text.encode()
        place = self._place(wanted)
        return place < len(self) and self._bytes(place).startswith(wanted)

    def ending(self, text: str, ids: Ints | None = None) -> Ints:
        ends = self.bounds[1:] if ids is None else self.bounds[ids + 1]
        for back, byte in enumerate(reversed(text.encode()), 2):
            # In a value that is too short, the end mark of the one before fails the test.
            kept = np.flatnonzero(self.data.take(ends - back, mode="wrap") == byte)
            ends, ids = ends[kept], kept if ids is None else ids[kept]
        return np.arange(len(self)) if ids is None else ids

    def holding(self, text: str) -> Ints:
        wanted = text.encode()
        # The last byte of a character tells more than its first.
        places = np.flatnonzero(self.data == wanted[-1])
        for back, byte in enumerate(reversed(wanted[:-1]), 1):
            places = places[self.data.take(places - back, mode="wrap") == byte]
        return distinct(rank(self.bounds, places) - 1)

    def _place(self, wanted: bytes) -> int:
        return bisect_left(range(len(self)), wanted, key=self._bytes)

    def _bytes(self, number: int) -> bytes:
        return bytes(self.data.data[self.bounds.item(number) : self.bounds.item(number + 1) - 1])
