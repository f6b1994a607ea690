"""Numbers each distinct word, and keeps its spellings and its readings as arrays."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from corpusmith.core.kernels import borrowing
from corpusmith.core.numbering import Numbering
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.bulk import BulkAnalyser
from corpusmith.morphology.reading_table import ReadingTable, TagNumbers, Tags, tabulate
from corpusmith.tagging.labellers import Readings
from corpusmith.tagging.model.feature_keys import Array, Ragged, gather, ragged
from corpusmith.tagging.model.features import shape
from corpusmith.tagging.model.growing import GrowingArray, GrowingRagged
from corpusmith.tagging.model.spellings import (
    as_utf8,
    letters_of,
    lowered,
    spelling_keys,
    strings,
)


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


class Words(NamedTuple):
    """A ``WordTable`` as kernels take it. The readings of all types are the *rows* of one table."""

    forms: Ragged
    lowers: Ragged
    shapes: Array
    first_rows: Array
    """These four are by type. A type's rows end where the next one's start."""
    tag_numbers: Array
    lemmas: Ragged
    lemma_keys: Array
    """The hash of the lemma in lower case."""
    division_numbers: Array
    """These four are by row."""
    is_guess: Array
    """By tag number."""
    divisions: Ragged
    """By division number: the lengths of a word's parts."""
    is_trained: bool
    """Whether the model learned to use the readings."""


@borrowing
def trained_rows(words: Words, word: int) -> tuple[int, int]:
    """The first and the end of a type's rows, unless the model cannot use them."""
    return words.first_rows[word], words.first_rows[word + words.is_trained]


class WordTable:
    """The words that have been met, each analysed once. A word's number is its *type*.

    Words are told apart by a 64-bit hash, as the model's features are, and no string is kept.
    Numbers depend on the order in which words came, so no result may.
    """

    def __init__(
        self, lower: Callable[[str], str], readings: BulkReadings, is_trained: bool = True
    ) -> None:
        self.lower, self._readings, self._is_trained = lower, readings, is_trained
        self.tags: Sequence[Tags] = ()
        """What tag numbers stand for. It outlives the table."""
        self.morphs = GrowingRagged(np.uint8)
        """By row, in UTF-8."""
        self._numbering = Numbering()
        self._forms, self._lowers, self._lemmas = (GrowingRagged(np.int32) for _ in range(3))
        self._tag_numbers, self._division_numbers = GrowingArray(np.int32), GrowingArray(np.int32)
        self._shapes, self._first_rows, self._lemma_keys = (
            GrowingArray(np.int64) for _ in range(3)
        )
        self._is_guess, self._divisions = GrowingArray(bool), GrowingRagged()
        self._first_rows.extend([0])
        self.arrays = self._arrays()

    def __len__(self) -> int:
        return len(self._numbering)

    def types(self, words: Sequence[str]) -> Array:
        """The type of each word. Those that are new are added."""
        letters = letters_of(words)
        types, firsts = self._numbering.number(spelling_keys(letters))
        if len(firsts):
            new = list(map(words.__getitem__, firsts.tolist()))
            forms = gather(letters, firsts)
            self._forms.extend(forms)
            self._lowers.extend(lowered(self.lower, forms))
            self._shapes.extend(list(map(shape, new)))
            self._add_readings(self._readings.analyse(new))
            self.arrays = self._arrays()
        return types

    def forms(self, types: Array) -> list[str]:
        return strings(gather(self._forms.rows, types))

    def lowers(self, types: Array) -> list[str]:
        return strings(gather(self._lowers.rows, types))

    def tags_of(self, word: int) -> list[Tags]:
        first, end = self._first_rows.rows[word : word + 2]
        return list(map(self.tags.__getitem__, self._tag_numbers.rows[first:end].tolist()))

    def _add_readings(self, table: ReadingTable) -> None:
        lemmas = Ragged(table.lemma_starts, table.lemma_letters)
        self._first_rows.extend(table.starts[1:] + len(self._tag_numbers))
        self._tag_numbers.extend(table.tag_numbers)
        self._division_numbers.extend(table.division_numbers)
        self._lemmas.extend(lemmas)
        self._lemma_keys.extend(spelling_keys(lowered(self.lower, lemmas)))
        self.morphs.extend(as_utf8(Ragged(table.morph_starts, table.morph_letters)))
        self.tags = table.tags
        self._is_guess.extend([each.guessed for each in table.tags[len(self._is_guess) :]])
        if divisions := table.numbers.divisions[len(self._divisions) :]:
            self._divisions.extend(ragged(divisions))

    def _arrays(self) -> Words:
        of_types = self._forms, self._lowers, self._shapes, self._first_rows
        of_rows = self._tag_numbers, self._lemmas, self._lemma_keys, self._division_numbers
        stores = (*of_types, *of_rows, self._is_guess, self._divisions)
        return Words._make([*(store.rows for store in stores), self._is_trained])
