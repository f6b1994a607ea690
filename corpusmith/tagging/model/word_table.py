"""Numbers each distinct word, and keeps its spellings and its readings as arrays."""

from collections.abc import Callable, Sequence
from itertools import filterfalse

import numpy as np

from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.bulk import BulkAnalyser
from corpusmith.morphology.reading_table import ReadingTable, TagNumbers, Tags, tabulate
from corpusmith.tagging.labellers import Readings
from corpusmith.tagging.model.feature_keys import Array, Ragged, code_points, key_array, runs
from corpusmith.tagging.model.features import shape, spelling_keys
from corpusmith.tagging.model.growing import GrowingArray, GrowingRagged

_ALL = 1 << 30


class BulkReadings:
    """Any source of readings, or none, as one that analyses many words at a time."""

    def __init__(self, source: Analyser | Readings | None) -> None:
        self._source = BulkAnalyser(source) if isinstance(source, Analyser) else source
        self._numbers = TagNumbers()

    def analyse(self, words: Sequence[str], *, guess: bool = True) -> ReadingTable:
        if isinstance(self._source, BulkAnalyser):
            return self._source.analyse(words, guess=guess)
        found = list(map(self._source, words)) if self._source else [()] * len(words)
        return tabulate(found, self._numbers)

    def prepare(self) -> None:
        """Load or compile the analyser's kernel now, and not once many words have come."""
        if isinstance(self._source, BulkAnalyser):
            self._source.prepare()

    def know(self, words: Sequence[str]) -> Array:
        """Whether each word has a reading that is no guess."""
        table = self.analyse(words, guess=False)
        is_known = [not table.tags[number].guessed for number in table.tag_numbers.tolist()]
        known: Array = np.diff(np.cumsum([0, *is_known])[table.starts]) > 0
        return known


class WordTable:
    """The words that have been met, each analysed once. A word's number is its *type*.

    The readings of all types are the rows of one table. Numbers depend on the order in which words
    came, so no result may. ``is_trained`` says whether the model learned to use the readings.
    """

    def __init__(
        self, lower: Callable[[str], str], readings: BulkReadings, is_trained: bool = True
    ) -> None:
        self._lower, self._readings, self._is_trained = lower, readings, is_trained
        self._numbers: dict[str, int] = {}
        self.forms, self.lowers = GrowingArray(object), GrowingArray(object)
        self.shapes = GrowingArray(np.int64)
        self.tags: Sequence[Tags] = ()
        """What the ``tag_numbers`` of rows stand for. It outlives the table."""
        self.tag_numbers, self.lemmas = GrowingArray(np.int64), GrowingArray(object)
        self.lemma_keys = GrowingArray(np.int64)
        """The hash of each row's lemma in lower case."""
        self.lemma_letters = GrowingRagged()
        self._first_rows = GrowingArray(np.int64)
        self._first_rows.extend([0])
        self._morph_texts: list[str] = []
        self._morphs = GrowingArray(np.int64, 3)
        """For each row: which of those texts has its morphs, and where they start and end."""
        self._divisions: Sequence[tuple[int, ...]] = ()
        self._division_numbers = GrowingArray(np.int64)

    def __len__(self) -> int:
        return len(self._numbers)

    def types(self, words: Sequence[str]) -> Array:
        """The type of each word. Those that are new are added."""
        if new := list(dict.fromkeys(filterfalse(self._numbers.__contains__, words))):
            self._add(new)
        return np.fromiter(map(self._numbers.__getitem__, words), np.int64, len(words))

    def rows(self, types: Array, most: int = _ALL) -> Ragged:
        """The rows of each type's first readings."""
        firsts = self._first_rows.rows[types]
        return runs(firsts, np.minimum(self._first_rows.rows[types + 1] - firsts, most))

    def trained_rows(self, types: Array, most: int = _ALL) -> Ragged:
        return self.rows(types, most if self._is_trained else 0)

    def morphs(self, rows: Array) -> list[str]:
        spans = self._morphs.rows.take(rows, axis=0).tolist()
        return [self._morph_texts[text][start:end] for text, start, end in spans]

    def part_lengths(self, rows: Array) -> list[tuple[int, ...]]:
        return list(map(self._divisions.__getitem__, self._division_numbers.rows[rows].tolist()))

    def lower_keys(self, texts: list[str]) -> Array:
        """The hash of each text in lower case."""
        letters = code_points([self._lower("\n".join(texts))]).values
        breaks = np.flatnonzero(letters == ord("\n"))
        if len(breaks) != len(texts) - 1:
            return spelling_keys(code_points(list(map(self._lower, texts))))
        starts = np.concatenate(
            [[0], breaks - np.arange(len(breaks)), [len(letters) - len(breaks)]]
        )
        return spelling_keys(Ragged(starts, np.delete(letters, breaks)))

    def _add(self, words: list[str]) -> None:
        table, first_row = self._readings.analyse(words), len(self.tag_numbers)
        lemmas = table.lemmas()
        self.forms.extend(words)
        self.lowers.extend(lower_all(self._lower, words))
        self.shapes.extend(key_array(map(shape, words)))
        self.tags = table.tags
        self.tag_numbers.extend(table.tag_numbers)
        self.lemmas.extend(lemmas)
        self.lemma_keys.extend(self.lower_keys(lemmas))
        self.lemma_letters.extend(Ragged(table.lemma_starts, table.lemma_letters))
        self._first_rows.extend(table.starts[1:] + first_row)
        self._morphs.extend(np.insert(table.morph_spans, 0, len(self._morph_texts), axis=1))
        self._morph_texts.append(table.morph_text)
        self._divisions = table.numbers.divisions
        self._division_numbers.extend(table.division_numbers)
        self._numbers.update(zip(words, range(len(self), len(self.forms)), strict=True))


def lower_all(lower: Callable[[str], str], texts: Sequence[str]) -> list[str]:
    """In one call, unless a text has a line break."""
    found = lower("\n".join(texts)).split("\n")
    return found if len(found) == len(texts) else list(map(lower, texts))


def distinct(numbers: Array) -> Array:
    """As ``np.unique``, whose hashing is several times slower than this sort."""
    ordered, is_first = np.sort(numbers), np.ones(len(numbers), bool)
    is_first[1:] = ordered[1:] != ordered[:-1]
    return ordered[is_first]
