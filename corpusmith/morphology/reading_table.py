"""The readings of many words as arrays, for callers that cannot afford an object for each."""

from bisect import bisect_right
from codecs import utf_32_le_decode
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, repeat
from operator import add, itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from corpusmith.core.gc import collector_paused
from corpusmith.morphology.analysis import Analysis, new_analysis

Numbers = NDArray[np.int64]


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
    lemma_letters: Numbers
    """The code points of the rows' lemmas, divided by ``lemma_starts``."""
    morph_text: str
    morph_spans: Numbers
    """For each row, where its morphs start and end in ``morph_text``."""
    with_parts: Callable[[int, Analysis], Analysis]
    """Completes the reading of a row that has parts."""

    @property
    def tags(self) -> Sequence[Tags]:
        return self.numbers.tags

    def lemmas(self) -> list[str]:
        bounds = self.lemma_starts.tolist()
        return list(map(self._lemma_text.__getitem__, map(slice, bounds, bounds[1:])))

    def morphs(self, rows: Sequence[int] | Numbers) -> list[str]:
        starts, ends = self.morph_spans[np.asarray(rows, np.int64)].T.tolist()
        return list(map(self.morph_text.__getitem__, map(slice, starts, ends)))

    def part_lengths(self, row: int) -> tuple[int, ...]:
        return self.numbers.divisions[self.division_numbers.item(row)]

    def analysis(self, row: int) -> Analysis:
        upos, feats, guessed, is_divided = self.numbers.tags[self.tag_numbers.item(row)]
        lemma = self._lemma_text[self.lemma_starts.item(row) : self.lemma_starts.item(row + 1)]
        morphs = self.morph_text[self.morph_spans.item(row, 0) : self.morph_spans.item(row, 1)]
        whole = new_analysis((lemma, upos, feats, morphs, guessed, ()))
        return self.with_parts(row, whole) if is_divided else whole

    def of_word(self, place: int) -> list[Analysis]:
        return list(map(self.analysis, range(self.starts[place], self.starts[place + 1])))

    @collector_paused()
    def by_word(self) -> list[list[Analysis]]:
        """``of_word`` for every word, in half the time."""
        tags = list(map(self.numbers.tags.__getitem__, self.tag_numbers.tolist()))
        upos, feats, guessed = (map(itemgetter(field), tags) for field in range(3))
        morphs = self.morphs(np.arange(len(tags)))
        rows = list(map(new_analysis, zip(self.lemmas(), upos, feats, morphs, guessed, repeat(()))))
        for row in np.flatnonzero(self.division_numbers).tolist():
            rows[row] = self.with_parts(row, rows[row])
        bounds = self.starts.tolist()
        return list(map(rows.__getitem__, map(slice, bounds, bounds[1:])))

    @cached_property
    def _lemma_text(self) -> str:
        return decoded(self.lemma_letters)


def tabulate(readings: Sequence[Sequence[Analysis]], numbers: TagNumbers) -> ReadingTable:
    """The table of readings that are already spelled out, given word by word."""
    rows = [each for of_word in readings for each in of_word]
    tags = (numbers.number((row.upos, row.feats, row.guessed, bool(row.parts))) for row in rows)
    divisions = (
        numbers.division(tuple([len(form) for form, _ in row.parts])) if row.parts else 0
        for row in rows
    )
    morphs = [row.morphs for row in rows]
    return ReadingTable(
        row_starts(readings),
        numbers,
        np.fromiter(tags, np.int64),
        np.fromiter(divisions, np.int64),
        *spelled([row.lemma for row in rows]),
        "".join(morphs),
        spans(row_starts(morphs)),
        lambda row, _: rows[row],
    )


def merged(pieces: Sequence[tuple[Numbers, ReadingTable]], word_count: int) -> ReadingTable:
    """One table from several, each given with the places of its words. No word has rows in two."""
    tables = [table for _, table in pieces]
    words = _joined(places.repeat(sizes(table.starts)) for places, table in pieces)
    starts = _offsets(np.bincount(words, minlength=word_count))
    if len(tables) == 1 and (words[1:] >= words[:-1]).all():
        return replace(tables[0], starts=starts)
    order = words.argsort(kind="stable")
    first_rows = list(accumulate((len(table.tag_numbers) for table in tables), initial=0))
    completers = [table.with_parts for table in tables]

    def with_parts(row: int, whole: Analysis) -> Analysis:
        table = bisect_right(first_rows, order.item(row)) - 1
        return completers[table](order.item(row) - first_rows[table], whole)

    lengths = _joined(sizes(table.lemma_starts) for table in tables)
    old_starts, lengths = _offsets(lengths)[order], lengths[order]
    lemma_starts = _offsets(lengths)
    places = (old_starts - lemma_starts[:-1]).repeat(lengths) + np.arange(lemma_starts[-1])

    texts = [table.morph_text for table in tables]
    shifted = map(add, (table.morph_spans for table in tables), row_starts(texts))
    return ReadingTable(
        starts,
        tables[0].numbers,
        _joined(table.tag_numbers for table in tables)[order],
        _joined(table.division_numbers for table in tables)[order],
        lemma_starts,
        _joined(table.lemma_letters for table in tables).take(places),
        "".join(texts),
        _joined(shifted).take(order, axis=0),
        with_parts,
    )


def spelled(texts: Sequence[str]) -> tuple[Numbers, Numbers]:
    """Where each text starts, and the code points of them all."""
    encoded = "".join(texts).encode("utf-32-le", "surrogatepass")
    return row_starts(texts), np.frombuffer(encoded, "<u4").astype(np.int64)


def decoded(letters: NDArray[Any]) -> str:
    return utf_32_le_decode(letters.astype("<u4", copy=False).data, "surrogatepass", True)[0]


def row_starts(rows: Sequence[Sequence[object]]) -> Numbers:
    return np.fromiter(accumulate(map(len, rows), initial=0), np.int64, len(rows) + 1)


def sizes(starts: Numbers) -> Numbers:
    return starts[1:] - starts[:-1]


def spans(starts: Numbers) -> Numbers:
    found = np.empty((len(starts) - 1, 2), np.int64)
    found[:, 0], found[:, 1] = starts[:-1], starts[1:]
    return found


def _offsets(lengths: Numbers) -> Numbers:
    starts = np.zeros(len(lengths) + 1, np.int64)
    lengths.cumsum(out=starts[1:])
    return starts


def _joined(arrays: Iterable[Numbers]) -> Numbers:
    return np.concatenate(list(arrays))
