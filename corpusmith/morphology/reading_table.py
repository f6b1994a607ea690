"""The readings of many words as arrays, for callers that cannot afford an object for each."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from corpusmith.morphology.analysis import Analysis

Numbers = NDArray[np.int64]


class Tags(NamedTuple):
    """What a reading shares with those of other words."""

    upos: str
    feats: str
    guessed: bool
    is_divided: bool
    """Whether the reading has ``parts``."""


class TagNumbers:
    """Numbers each ``Tags`` once and for all, so that callers may cache by number."""

    def __init__(self) -> None:
        self.tags: list[Tags] = []
        self._numbers: dict[tuple[str, str, bool, bool], int] = {}

    def number(self, tags: tuple[str, str, bool, bool]) -> int:
        if (number := self._numbers.get(tags)) is None:
            number = self._numbers[tags] = len(self.tags)
            self.tags.append(Tags(*tags))
        return number


class ReadingTable(NamedTuple):
    """A row for each reading. Word ``i`` has the rows from ``starts[i]`` up to ``starts[i + 1]``,
    the preferred one first."""

    starts: Numbers
    tag_numbers: Numbers
    """For each row, its place in ``tags``."""
    tags: Sequence[Tags]
    """It only grows, and is shared by all the tables of one analyser. The numbers depend on the
    order in which words came, so no result may."""
    lemma_starts: Numbers
    lemma_letters: Numbers
    """The code points of the rows' lemmas, divided by ``lemma_starts``."""
    analysis: Callable[[int], Analysis]
    """Spells out a row, with its morphs and parts."""

    def of_word(self, place: int) -> list[Analysis]:
        return list(map(self.analysis, range(self.starts[place], self.starts[place + 1])))

    def lemmas(self) -> list[str]:
        text = self.lemma_letters.astype("<u4").tobytes().decode("utf-32-le", "surrogatepass")
        bounds = self.lemma_starts.tolist()
        return list(map(text.__getitem__, map(slice, bounds, bounds[1:])))


def tabulate(readings: Sequence[Sequence[Analysis]], numbers: TagNumbers) -> ReadingTable:
    """The table of readings that are already spelled out, given word by word."""
    rows = [each for of_word in readings for each in of_word]
    tags = [
        numbers.number((each.upos, each.feats, each.guessed, bool(each.parts))) for each in rows
    ]
    lemmas = spelled([each.lemma for each in rows])
    return ReadingTable(
        row_starts(readings), np.array(tags, np.int64), numbers.tags, *lemmas, rows.__getitem__
    )


def spelled(texts: Sequence[str]) -> tuple[Numbers, Numbers]:
    """Where each text starts, and the code points of them all."""
    encoded = "".join(texts).encode("utf-32-le", "surrogatepass")
    return row_starts(texts), np.frombuffer(encoded, "<u4").astype(np.int64)


def row_starts(rows: Sequence[Sequence[object]]) -> Numbers:
    return np.fromiter(accumulate(map(len, rows), initial=0), np.int64, len(rows) + 1)
