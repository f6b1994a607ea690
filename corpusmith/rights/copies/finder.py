"""Finds the sketches of which a text is a copy.

Texts are joined into batches, and hashed at every position. A bit table passes over nearly all
positions; the rest are looked up among the sorted pieces. A text is a copy if it has the grain's
share of a sketch's pieces, or if those that it has make up that share of itself.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from corpusmith.rights.copies.letters import Hashes, Letters, digest_of, rolling_hashes
from corpusmith.rights.copies.sketch import Sketch, Window, ends_for, ends_of

Name = TypeVar("Name")
Numbers = NDArray[np.int64]

_BATCH_LETTERS = 1 << 15
_MOST_SKETCHES = 32
"""For one digest. One original is enough to bar a copy, and all pairs of many would be too many."""


class Finder:
    """An index of sketches, which it names by their places in the sequence given."""

    def __init__(self, sketches: Sequence[Sketch]) -> None:
        self._sketches = sketches
        self._digests: dict[bytes, list[int]] = defaultdict(list)
        pieces: dict[Window, dict[int, Hashes]] = defaultdict(dict)
        openings: dict[Window, dict[int, Hashes]] = defaultdict(dict)
        for number, sketch in enumerate(sketches):
            for digest in (sketch.whole, *sketch.ends):
                if len(self._digests[digest]) < _MOST_SKETCHES:
                    self._digests[digest].append(number)
            if sketch.pieces:
                pieces[sketch.grain.piece][number] = np.frombuffer(sketch.pieces, "<u8")
            if sketch.opening is not None:
                openings[sketch.grain.opening][number] = np.array([sketch.opening], np.uint64)
        self._ends = {ends_for(sketch.length) for sketch in sketches if sketch.ends}
        self._pieces = [_Table(window, held, _MOST_SKETCHES) for window, held in pieces.items()]
        # Texts that only begin alike do not stand for each other, so every opening is kept.
        self._openings = [_Table(window, held, len(held)) for window, held in openings.items()]

    def search(
        self, texts: Iterable[tuple[Name, Letters | bytes]]
    ) -> Iterator[tuple[Name, set[int]]]:
        """The name of each text that is a copy, with the sketches that it is a copy of."""
        batch: list[tuple[Name, Letters]] = []
        size = 0
        for name, content in texts:
            if isinstance(content, bytes):
                if same := self._digests.get(digest_of(content)):
                    yield name, set(same)
            elif len(content):
                batch.append((name, content))
                size += len(content)
            if size >= _BATCH_LETTERS:
                yield from self._search_batch(batch)
                batch, size = [], 0
        if batch:
            yield from self._search_batch(batch)

    def _search_batch(self, batch: list[tuple[Name, Letters]]) -> Iterator[tuple[Name, set[int]]]:
        texts = [letters for _, letters in batch]
        found = [self._by_digests(letters) for letters in texts]
        joined, ends = np.concatenate(texts), np.cumsum([len(letters) for letters in texts])
        hashes = cache(rolling_hashes(joined))
        for table in self._pieces:
            for text, number, count in table.counts(hashes, ends):
                if self._is_enough(self._sketches[number], count, len(texts[text])):
                    found[text].add(number)
        for table in self._openings:
            positions, owners, entries = table.hits(hashes, ends)
            numbers = table.sketches[entries].tolist()
            for start, text, number in zip(positions, owners, numbers, strict=True):
                sketch = self._sketches[number]
                end = min(start + sketch.length, ends[text])
                if number not in found[text] and digest_of(joined[start:end]) == sketch.whole:
                    found[text].add(number)
        return ((name, numbers) for (name, _), numbers in zip(batch, found, strict=True) if numbers)

    def _by_digests(self, letters: Letters) -> set[int]:
        digests = [digest_of(letters)]
        for ends in self._ends:
            if ends.kept <= len(letters) <= ends.longest:
                digests += ends_of(letters, ends)
        return {number for digest in digests for number in self._digests.get(digest, ())}

    @staticmethod
    def _is_enough(sketch: Sketch, count: int, length: int) -> bool:
        grain = sketch.grain
        possible = min(len(sketch.pieces) // 8, length // grain.stride)
        return count >= max(grain.fewest, grain.share * possible)


class _Table:
    """Sorted hashes of one window, each with the number of its sketch."""

    def __init__(self, window: Window, held: dict[int, Hashes], most: int) -> None:
        self._window = window
        hashes = np.concatenate(list(held.values()))
        sketches = np.repeat(list(held), [len(each) for each in held.values()])
        order = np.argsort(hashes, kind="stable")
        hashes = hashes[order]
        is_kept = np.ones(len(hashes), np.bool_)
        is_kept[most:] = hashes[most:] != hashes[:-most]
        self._hashes, self.sketches = hashes[is_kept], sketches[order][is_kept]
        self._bits = min(window.bits, max(16, len(hashes).bit_length() + 6), 27)
        self._present = np.zeros(1 << self._bits, np.bool_)
        self._present[self._hashes >> np.uint64(window.bits - self._bits)] = True

    def hits(
        self, hashes_of: Callable[[int], Hashes], ends: Numbers
    ) -> tuple[Numbers, Numbers, Numbers]:
        """The position, the text and the table's entry of each match within one text."""
        hashes = hashes_of(self._window.width)
        slots = (hashes >> np.uint64(64 - self._bits)).view(np.int64)
        positions = np.flatnonzero(self._present.take(slots))
        texts = np.searchsorted(ends, positions, "right")
        wanted = self._window.cut(hashes[positions])
        first = np.searchsorted(self._hashes, wanted)
        counts = np.searchsorted(self._hashes, wanted, "right") - first
        counts[positions + self._window.width > ends[texts]] = 0
        entries = np.repeat(first - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())
        return np.repeat(positions, counts), np.repeat(texts, counts), entries

    def counts(
        self, hashes_of: Callable[[int], Hashes], ends: Numbers
    ) -> Iterator[tuple[int, int, int]]:
        """A text, a sketch and how many different pieces they share, if more than one."""
        _, texts, entries = self.hits(hashes_of, ends)
        texts, entries = np.divmod(np.unique(texts << 32 | entries), 1 << 32)
        pairs, counts = np.unique(texts << 32 | self.sketches[entries], return_counts=True)
        for pair, count in zip(
            pairs[counts > 1].tolist(), counts[counts > 1].tolist(), strict=True
        ):
            yield *divmod(pair, 1 << 32), count
