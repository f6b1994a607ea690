"""Numbers each distinct word, and keeps its spellings and its readings as arrays."""

from collections.abc import Callable, Sequence
from itertools import compress, repeat
from operator import getitem

import numpy as np

from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.bulk import BulkAnalyser
from corpusmith.morphology.reading_table import ReadingTable, TagNumbers, Tags, decoded, tabulate
from corpusmith.tagging.labellers import Readings
from corpusmith.tagging.model.feature_keys import (
    Array,
    Ragged,
    code_points,
    gather,
    key_array,
    places_in,
    ragged,
)
from corpusmith.tagging.model.features import shape, spelling_keys
from corpusmith.tagging.model.growing import GrowingArray, GrowingRagged
from corpusmith.tagging.model.spelling_kernels import as_lines, line_keys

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
        self.is_guess = GrowingArray(bool)
        """For each of the ``tags``."""
        self.tag_numbers = GrowingArray(np.int64)
        self.lemma_keys = GrowingArray(np.int64)
        """The hash of each row's lemma in lower case."""
        self.lemma_letters = GrowingRagged()
        self._first_rows = GrowingArray(np.int64)
        self._first_rows.extend([0])
        self._morph_texts, self._morph_spans = GrowingArray(object), GrowingArray(np.int64, 2)
        """For each row: a text that has its morphs, and where they start and end."""
        self.divisions, self.division_numbers = GrowingRagged(), GrowingArray(np.int64)
        """The lengths of a word's parts, and for each row its place among those."""

    def __len__(self) -> int:
        return len(self._numbers)

    def types(self, words: Sequence[str]) -> Array:
        """The type of each word. Those that are new are added."""
        types = np.fromiter(map(self._numbers.get, words, repeat(-1)), np.int64, len(words))
        if new := list(compress(words, (types < 0).tolist())):
            self._add(list(dict.fromkeys(new)))
            types[types < 0] = key_array(map(self._numbers.__getitem__, new))
        return types

    def rows(self, types: Array, most: int = _ALL) -> Ragged:
        """The rows of each type's first readings."""
        return places_in(self._first_rows.rows, types, most)

    def trained_rows(self, types: Array, most: int = _ALL) -> Ragged:
        return self.rows(types, most if self._is_trained else 0)

    def morphs(self, rows: Array) -> list[str]:
        spans = map(slice, *self._morph_spans.rows.take(rows, axis=0).T.tolist())
        return list(map(getitem, self._morph_texts.rows.take(rows).tolist(), spans))

    def lemmas(self, rows: Array) -> list[str]:
        return spelled_out(gather(self.lemma_letters.rows, rows))

    def lower_keys(self, texts: list[str]) -> Array:
        """The hash of each text in lower case."""
        keys = self._line_keys("\n".join([*texts, ""]))
        if len(keys) == len(texts):
            return keys
        return spelling_keys(code_points(list(map(self._lower, texts))))

    def _line_keys(self, lines: str) -> Array:
        encoded = self._lower(lines).encode("utf-32-le", "surrogatepass")
        return line_keys(np.frombuffer(encoded, "<u4"))

    def _add(self, words: list[str]) -> None:
        table, first_row = self._readings.analyse(words), len(self.tag_numbers)
        self.forms.extend(words)
        self.lowers.extend(lower_all(self._lower, words))
        self.shapes.extend(key_array(map(shape, words)))
        self.tags = table.tags
        self.is_guess.extend([each.guessed for each in table.tags[len(self.is_guess) :]])
        self.tag_numbers.extend(table.tag_numbers)
        self._add_lemmas(Ragged(table.lemma_starts, table.lemma_letters))
        self._first_rows.extend(table.starts[1:] + first_row)
        self._morph_texts.fill_to(len(self.tag_numbers), np.array(table.morph_text, object))
        self._morph_spans.extend(table.morph_spans)
        if divisions := table.numbers.divisions[len(self.divisions) :]:
            self.divisions.extend(ragged(divisions))
        self.division_numbers.extend(table.division_numbers)
        self._numbers.update(zip(words, range(len(self), len(self.forms)), strict=True))

    def _add_lemmas(self, letters: Ragged) -> None:
        keys = self._line_keys(decoded(as_lines(letters)))
        has_line_feed = len(keys) != len(letters.starts) - 1
        self.lemma_keys.extend(self.lower_keys(spelled_out(letters)) if has_line_feed else keys)
        self.lemma_letters.extend(letters)


def spelled_out(letters: Ragged) -> list[str]:
    text, bounds = decoded(letters.values), letters.starts.tolist()
    return list(map(text.__getitem__, map(slice, bounds, bounds[1:])))


def lower_all(lower: Callable[[str], str], texts: Sequence[str]) -> list[str]:
    """In one call, unless a text has a line break."""
    found = lower("\n".join(texts)).split("\n")
    return found if len(found) == len(texts) else list(map(lower, texts))


def distinct(numbers: Array) -> Array:
    """As ``np.unique``, whose hashing is several times slower than this sort."""
    ordered, is_first = np.sort(numbers), np.ones(len(numbers), bool)
    is_first[1:] = ordered[1:] != ordered[:-1]
    return ordered[is_first]
