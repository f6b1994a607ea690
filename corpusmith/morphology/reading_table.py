"""The readings of many words as arrays, for callers that cannot afford an object for each."""

from bisect import bisect_right
from codecs import utf_32_le_decode, utf_32_le_encode
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, repeat
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from corpusmith.core.gc import collector_paused
from corpusmith.morphology.analysis import Analysis, new_analysis

Numbers = NDArray[np.int64]
Letters = NDArray[np.int32]


class Tags(NamedTuple):
    """What a reading shares with those of other words."""

    upos: str
    feats: str
    guessed: bool
    is_divided: bool
    """Whether the reading has ``parts``."""


class TagNumbers:
    """Numbers each ``Tags``, and each division of a word into parts, once and for all.

    Callers may cache by number. But the numbers depend on the order in which words came, so no
    result may.
    """

    def __init__(self) -> None:
        self.tags: list[Tags] = []
        self.divisions: list[tuple[int, ...]] = [()]
        self._numbers: dict[tuple[object, ...], int] = {(): 0}

    def number(self, tags: tuple[str, str, bool, bool]) -> int:
        if (number := self._numbers.get(tags)) is None:
            number = self._numbers[tags] = len(self.tags)
            self.tags.append(Tags(*tags))
        return number

    def division(self, lengths: tuple[int, ...]) -> int:
        if (number := self._numbers.get(lengths)) is None:
            number = self._numbers[lengths] = len(self.divisions)
            self.divisions.append(lengths)
        return number


@dataclass(frozen=True)
class ReadingTable:
    """A row for each reading. Word ``i`` has the rows from ``starts[i]`` up to ``starts[i + 1]``,
    the preferred one first."""

    starts: Numbers
    numbers: TagNumbers
    tag_numbers: Numbers
    """For each row, its place in ``tags``."""
    division_numbers: Numbers
    """For each row, its place in ``numbers.divisions``: zero if it has no parts."""
    lemma_starts: Numbers
    lemma_letters: Letters
    """The code points of the rows' lemmas, divided by ``lemma_starts``. Morphs are kept alike."""
    morph_starts: Numbers
    morph_letters: Letters
    with_parts: Callable[[int, Analysis], Analysis]
    """Completes the reading of a row that has parts."""

    @property
    def tags(self) -> Sequence[Tags]:
        return self.numbers.tags

    def lemmas(self) -> list[str]:
        return _cut(decoded(self.lemma_letters), self.lemma_starts)

    def morphs(self) -> list[str]:
        return _cut(decoded(self.morph_letters), self.morph_starts)

    @collector_paused()
    def by_word(self) -> list[list[Analysis]]:
        tags = list(map(self.numbers.tags.__getitem__, self.tag_numbers.tolist()))
        upos, feats, guessed = (map(itemgetter(field), tags) for field in range(3))
        fields = zip(self.lemmas(), upos, feats, self.morphs(), guessed, repeat(()))
        rows = list(map(new_analysis, fields))
        for row in np.flatnonzero(self.division_numbers).tolist():
            rows[row] = self.with_parts(row, rows[row])
        bounds = self.starts.tolist()
        return list(map(rows.__getitem__, map(slice, bounds, bounds[1:])))


def tabulate(readings: Sequence[Sequence[Analysis]], numbers: TagNumbers) -> ReadingTable:
    """The table of readings that are already spelled out, given word by word."""
    rows = [each for of_word in readings for each in of_word]
    tags = (numbers.number((row.upos, row.feats, row.guessed, bool(row.parts))) for row in rows)
    divisions = (
        numbers.division(tuple([len(form) for form, _ in row.parts])) if row.parts else 0
        for row in rows
    )
    return ReadingTable(
        row_starts(readings),
        numbers,
        np.fromiter(tags, np.int64),
        np.fromiter(divisions, np.int64),
        *spelled([row.lemma for row in rows]),
        *spelled([row.morphs for row in rows]),
        lambda row, _: rows[row],
    )


def merged(pieces: Sequence[tuple[Numbers, ReadingTable]], word_count: int) -> ReadingTable:
    """One table from several, each given with the ascending places of its words.

    No word has rows in two.
    """
    tables = [table for _, table in pieces]
    if len(tables) == 1 and len(pieces[0][0]) == word_count:
        return tables[0]
    words = _joined(places.repeat(sizes(table.starts)) for places, table in pieces)
    starts = _offsets(np.bincount(words, minlength=word_count))
    if len(tables) == 1:
        return replace(tables[0], starts=starts)
    order = words.argsort(kind="stable")
    first_rows = list(accumulate((len(table.tag_numbers) for table in tables), initial=0))
    completers = [table.with_parts for table in tables]

    def with_parts(row: int, whole: Analysis) -> Analysis:
        table = bisect_right(first_rows, order.item(row)) - 1
        return completers[table](order.item(row) - first_rows[table], whole)

    return ReadingTable(
        starts,
        tables[0].numbers,
        _joined(table.tag_numbers for table in tables)[order],
        _joined(table.division_numbers for table in tables)[order],
        *_reordered([(table.lemma_starts, table.lemma_letters) for table in tables], order),
        *_reordered([(table.morph_starts, table.morph_letters) for table in tables], order),
        with_parts,
    )


def _reordered(texts: list[tuple[Numbers, Letters]], order: Numbers) -> tuple[Numbers, Letters]:
    lengths = _joined(sizes(starts) for starts, _ in texts)
    old_starts, lengths = _offsets(lengths)[order], lengths[order]
    starts = _offsets(lengths)
    places = (old_starts - starts[:-1]).repeat(lengths) + np.arange(starts[-1])
    return starts, np.concatenate([letters for _, letters in texts]).take(places)


def spelled(texts: Sequence[str]) -> tuple[Numbers, Letters]:
    """Where each text starts, and the code points of them all."""
    return row_starts(texts), encoded("".join(texts))


def encoded(text: str) -> Letters:
    return np.frombuffer(utf_32_le_encode(text, "surrogatepass")[0], "<i4").astype(np.int32)


def decoded(letters: Letters) -> str:
    return utf_32_le_decode(letters.astype("<i4", copy=False).data, "surrogatepass", True)[0]


def row_starts(rows: Sequence[Sequence[object]]) -> Numbers:
    return np.fromiter(accumulate(map(len, rows), initial=0), np.int64, len(rows) + 1)


def sizes(starts: Numbers) -> Numbers:
    return starts[1:] - starts[:-1]


def _cut(text: str, starts: Numbers) -> list[str]:
    bounds = starts.tolist()
    return list(map(text.__getitem__, map(slice, bounds, bounds[1:])))


def _offsets(lengths: Numbers) -> Numbers:
    starts = np.zeros(len(lengths) + 1, np.int64)
    lengths.cumsum(out=starts[1:])
    return starts


def _joined(arrays: Iterable[Numbers]) -> Numbers:
    return np.concatenate(list(arrays))
