"""The distinct values of an attribute. A value's id is its place in the list."""

from __future__ import annotations

import sys
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count, pairwise

import numpy as np

from corpusmith.query.index.arrays import LARGE, ArrayFile, ArrayWriter, Key
from corpusmith.query.positions import Ints, distinct, joined, ranges, rank, windows
from corpusmith.query.threads import in_threads, shares

_END = b"\xff"
"""Ends each value. It is no part of UTF-8, so a value may hold any character."""
_TAIL = 4
_PIECE = 1 << 13
_VALUES_BEFORE_COMPILING = 500_000
"""Fewer are numbered by a dictionary sooner than Numba has loaded."""
_INTERNING = "corpusmith.query.index.interning"


def narrowest(values: int) -> np.dtype[np.generic]:
    """The type for the ids of so many values."""
    return np.dtype(np.uint8 if values <= 1 << 8 else np.uint16 if values <= 1 << 16 else np.int32)


class Lexicon:
    """Values in UTF-8, end to end. ``equal`` and ``starting`` need them in code point order."""

    tails: Ints | None = None
    """Of a large stored one, the four bytes before each end mark, as one little-endian number."""

    def __init__(self, data: Ints) -> None:
        self.data = data

    @classmethod
    def of(cls, values: Sequence[str]) -> Lexicon:
        return cls(np.frombuffer(_END.join([*map(str.encode, values), b""]), np.uint8))

    @classmethod
    def of_lines(cls, texts: Sequence[bytes]) -> Lexicon:
        """Each line of each text in UTF-8 is a value."""
        data = np.frombuffer(b"\n".join([*texts, b""]), np.uint8)
        return cls(data | (data == ord("\n")).view(np.uint8) * _END[0])

    @classmethod
    def joined(cls, lexicons: Sequence[Lexicon]) -> Lexicon:
        return cls(joined([lexicon.data for lexicon in lexicons])) if lexicons else cls.of([])

    @cached_property
    def bounds(self) -> Ints:
        """Where each value starts, and last the size of the data."""
        is_start = np.ones(len(self.data) + 1, bool)
        np.equal(self.data, _END[0], out=is_start[1:])
        return np.flatnonzero(is_start)

    def write(self, writer: ArrayWriter, key: Key) -> None:
        for own, array in self.arrays(key).items():
            writer.add(own, array)

    def arrays(self, key: Key) -> dict[Key, Ints]:
        """What is stored. The bounds of a small one are found again when it is read."""
        arrays = {(*key, "values"): self.data}
        if len(self.data) > LARGE:
            kind = np.int32 if len(self.data) < 1 << 31 else np.int64
            arrays[*key, "bounds"] = self.bounds.astype(kind)
            padded = np.concatenate([np.full(_TAIL, _END[0], np.uint8), self.data])
            before = np.ndarray(len(self.data), "<u4", padded, strides=(1,))
            arrays[*key, "tails"] = before[self.bounds[1:] - 1]
        return arrays

    def __len__(self) -> int:
        return self._length

    @cached_property
    def _length(self) -> int:
        # Without the bounds, which a merge would otherwise hold for each of its drafts.
        return int(np.count_nonzero(self.data == _END[0]))

    def only(self, ids: Ints) -> Lexicon:
        starts, ends = self.bounds.take(ids), self.bounds[1:].take(ids)
        pieces = (slice(*window) for window in windows(len(ids), _PIECE))
        data = [self.data.take(ranges(starts[piece], ends[piece])) for piece in pieces]
        return Lexicon(joined(data) if data else self.data[:0])

    def without_repeats(self, rows: Ints | None = None) -> tuple[Lexicon, Ints]:
        """Each value where it first comes, and the id that each old one has there.

        ``rows`` are the old ids to take, if not all.
        """
        if len(self) >= _VALUES_BEFORE_COMPILING or _INTERNING in sys.modules:
            from corpusmith.query.index.interning import interned

            starts, ends = self.bounds[:-1], self.bounds[1:]
            if rows is not None:
                starts, ends = starts.take(rows), ends.take(rows)
            firsts, ids = interned(self._padded, starts, ends)
            return self.only(firsts if rows is None else rows.take(firsts)), ids
        values = (self if rows is None else self.only(rows)).data.tobytes().split(_END)[:-1]
        numbers: dict[bytes, int] = defaultdict(count().__next__)
        ids = np.fromiter(map(numbers.__getitem__, values), np.int32)
        return Lexicon(np.frombuffer(_END.join([*numbers, b""]), np.uint8)), ids

    @cached_property
    def _padded(self) -> Ints:
        from corpusmith.query.index.interning import padded

        return padded(self.data)

    def value(self, number: int) -> str:
        return self._bytes(number).decode()

    def values(self, ids: Ints | None = None) -> list[str]:
        data = self.data if ids is None else self.only(ids).data
        if len(data) and not (data == 0).any():
            # Far quicker than having the decoder stumble over each end mark.
            return data.tobytes().replace(_END, b"\0").decode(errors="replace").split("\0")[:-1]
        ends = [-1, *np.flatnonzero(data == _END[0]).tolist()]
        return [data[end + 1 : following].tobytes().decode() for end, following in pairwise(ends)]

    def batches(self) -> Iterator[list[str]]:
        """All values, a few at a time: as strings they take eight times the memory."""
        for low, high in windows(len(self), _PIECE):
            yield Lexicon(self.data[self.bounds[low] : self.bounds[high]]).values()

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
        wanted, tails = text.encode(), self.tails
        if ids is not None or tails is None or not wanted:
            return self._ending(wanted, ids, 0)
        known = min(len(wanted), _TAIL)

        def in_share(share: slice) -> Ints:
            own = tails[share] >> 8 * (_TAIL - known) if known < _TAIL else tails[share]
            fitting = np.flatnonzero(own == int.from_bytes(wanted[-known:], "little"))
            return self._ending(wanted, fitting + share.start, known)

        return joined(in_threads(in_share, shares(len(tails))))

    def _ending(self, wanted: bytes, ids: Ints | None, known: int) -> Ints:
        """Among ``ids``, whose last ``known`` bytes are right."""
        ends = self.bounds[1:] if ids is None else self.bounds[1:].take(ids)
        for back, byte in enumerate(wanted[::-1][known:], 2 + known):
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


class StoredLexicon(Lexicon):
    """One in a file, which is not read before it is needed."""

    def __init__(self, file: ArrayFile, key: Key) -> None:
        self._file, self._key = file, key
        self.tails = file.get((*key, "tails"))
        if (bounds := file.get((*key, "bounds"))) is not None:
            self.bounds, self._length = bounds, len(bounds) - 1

    @cached_property
    def data(self) -> Ints:  # type: ignore[override]
        return self._file[*self._key, "values"]
