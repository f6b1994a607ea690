"""``Walker``, which runs the kernel on a batch of words and makes tables of what it writes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.core.errors import InputError
from corpusmith.core.numbering import Numbering
from corpusmith.morphology.analysis import Analysis
from corpusmith.morphology.flat import work
from corpusmith.morphology.flat.flat_grammar import FlatGrammar
from corpusmith.morphology.flat.flat_stem_rules import likely_stems
from corpusmith.morphology.flat.word_kernel import ROW, Output, analyse_words
from corpusmith.morphology.grammar import ending_tables, engine, guesser, matcher, network
from corpusmith.morphology.grammar.unification import AnalysisBuilder, Parts, divided
from corpusmith.morphology.reading_table import (
    Letters,
    Numbers,
    ReadingTable,
    TagNumbers,
    row_starts,
    spelled,
)

_MOST_WORDS = 20_000
"""Room is made for so many at a time."""
_ROWS_A_WORD = 8
_CELLS_A_ROW = 64
_KEPT_PARTS = 50_000
_VALUES, _STEPS, _LENGTHS = range(3)
_Row = tuple[int, ...]


class _Batch(NamedTuple):
    words: Sequence[str]
    spellings: list[str]
    """Of all the words. A list for each, if it were kept, would busy the garbage collector."""
    arrays: tuple[Numbers, Numbers, Letters]
    """As the kernel takes them."""


class _NumbersByHash:
    """The numbers that the hashes in one field of the rows stand for."""

    def __init__(self, field: str) -> None:
        self._field, self._hashes, self._numbers = field, Numbering(), np.empty(0, np.int64)

    def of(self, rows: work.Array, number_of: Callable[[_Row], int]) -> Numbers:
        """A number for each row. That of a new hash is found from a row that has it."""
        places, firsts = self._hashes.number(rows[self._field].copy())
        if len(firsts):
            self._numbers = np.append(self._numbers, list(map(number_of, rows[firsts].tolist())))
        found: Numbers = self._numbers[places]
        return found


class Walker:
    """Analyses with one grammar. Threads must take turns. It may raise UnwalkableError."""

    def __init__(self, grammar: engine.Grammar, numbers: TagNumbers) -> None:
        self._grammar, self._numbers = grammar, numbers
        self._flat = FlatGrammar(grammar)
        self._read_class = cache(self._flat.cells.read_text)
        self._builder = AnalysisBuilder(grammar.description)
        self._work = np.zeros(1, work.WORK)
        self._work["most_readings"] = engine.MOST_READINGS
        self._work["most_guesses"] = engine.MOST_GUESSES
        self._work["word_steps"] = network.MOST_STEPS
        self._work["ending_steps"] = ending_tables.STEPS_FOR_AN_ENDING
        self._work["reading_steps"] = matcher.STEPS_FOR_A_READING
        self._work["shortest_member"] = matcher.SHORTEST_MEMBER
        self._work["letter_cost"] = guesser.COST_OF_GUESSED_LETTER
        stems, candidates = (np.zeros(work.MOST_ITEMS, of) for of in (work.STEM, work.CANDIDATE))
        self._scratch = self._work, stems, candidates
        self._tags, self._divisions = _NumbersByHash("tags"), _NumbersByHash("division")
        self._later_parts: dict[int, tuple[Parts, int]] = {}
        tried = self._batch(likely_stems(grammar) if self._flat.is_worth_saving else [])
        # A fault in the grammar is reported when one of the user's words meets it.
        with suppress(InputError):
            for looks_up in (False, True):
                list(self._outputs(tried, looks_up, True, []))
        if self._flat.is_worth_saving:
            self._flat.save()
        # All the kernels are loaded or compiled now, and not when words are waiting.
        self.walk([""], True, True)

    def walk(
        self, words: Sequence[str], looks_up: bool, guesses: bool
    ) -> tuple[list[tuple[Numbers, ReadingTable]], list[int]]:
        """What ``lookup`` gives or, failing that, ``guess``: tables, each with the places of its
        words; and the places of the words that are left to the Python engine."""
        batch, left = self._batch(words), list[int]()
        outputs = self._outputs(batch, looks_up, guesses, left)
        return [self._table(batch, *each) for each in outputs], left

    def _batch(self, words: Sequence[str]) -> _Batch:
        spellings = self._grammar.spellings_of_all(words)
        texts = list(chain.from_iterable(spellings))
        return _Batch(words, texts, (row_starts(spellings), *spelled(texts)))

    def _outputs(
        self, batch: _Batch, looks_up: bool, guesses: bool, left: list[int]
    ) -> Iterator[tuple[Output, int, int]]:
        """Each with its first word and the end of its words. There are several if room runs out."""
        flat, size, first, at = self._flat, len(batch.words), 0, 0
        output = _room(size, size)
        while True:
            cells = flat.cells.room
            at = analyse_words(cells, self._scratch, batch.arrays, at, looks_up, guesses, output)
            if at == size:
                break
            own = batch.spellings[slice(*batch.arrays[0][at : at + 2])]
            if self._work["state"][0] == work.NO_ROOM and output.starts[at]:
                yield output, first, at
                first, output = at, _room(size, size - at)
            elif not (self._answer_questions() or flat.add_letters("".join(own))):
                left.append(at)
                output.starts[at + 1] = output.starts[at]
                at += 1
        yield output, first, size

    def _answer_questions(self) -> bool:
        questions = self._work["questions"][0, : self._work["asked"][0]].tolist()
        answered, at = set(), 0
        while at < len(questions):
            signature, rule, base_length, length = questions[at : at + 4]
            start, at = at + 4, at + 4 + base_length + length
            if signature not in answered:
                answered.add(signature)
                text = "".join(map(chr, questions[start:at]))
                self._flat.add_signature(signature, rule, text[:base_length], text[base_length:])
        return bool(answered)

    def _table(
        self, batch: _Batch, output: Output, first: int, end: int
    ) -> tuple[Numbers, ReadingTable]:
        bounds, details = output.rows[: output.starts[end] + 1], output.details.data
        rows, lemma_starts, morph_starts = bounds[:-1], bounds["lemma"], bounds["morphs"]
        features = self._flat.features

        def tag_number(fields: _Row) -> int:
            _, parts, _, _, guessed, _, _, at = fields
            feats = "|".join([features[value] for value in _list(details, at, _VALUES)]) or MISSING
            upos = self._read_class(details[at])
            return self._numbers.number((upos, feats, guessed > 0, parts > 0))

        def division_number(fields: _Row) -> int:
            return self._numbers.division(tuple(_list(details, fields[-1], _LENGTHS)))

        def with_parts(row: int, whole: Analysis) -> Analysis:
            _, key, _, spelling, _, _, _, at = rows.item(row)
            later, cut = self._later_parts.get(key) or self._parts(key, _list(details, at, _STEPS))
            word = batch.words[batch.arrays[0].searchsorted(spelling, "right") - 1]
            text = batch.spellings[spelling]
            analysis = divided(whole, text[:-cut], later)
            return analysis if text == word else engine.as_written(analysis, word)

        return np.arange(first, end), ReadingTable(
            output.starts[first : end + 1],
            self._numbers,
            self._tags.of(rows, tag_number),
            self._divisions.of(rows, division_number),
            lemma_starts.copy(),
            output.lemmas[: lemma_starts[-1]],
            morph_starts.copy(),
            output.morphs[: morph_starts[-1]],
            with_parts,
        )

    def _parts(self, key: int, steps: Iterable[int]) -> tuple[Parts, int]:
        if len(self._later_parts) > _KEPT_PARTS:
            self._later_parts.clear()
        found = self._builder.later_parts(tuple(map(self._flat.step, steps)))
        self._later_parts[key] = found
        return found


def _room(words: int, remaining: int) -> Output:
    rows = np.empty(min(remaining, _MOST_WORDS) * _ROWS_A_WORD + engine.MOST_READINGS + 2, ROW)
    rows[0] = 0
    size = len(rows) * _CELLS_A_ROW
    lemmas, morphs = np.empty(size, np.int32), np.empty(size, np.int32)
    return Output(np.zeros(words + 1, np.int64), rows, lemmas, morphs, np.empty(size, np.int64))


def _list(details: memoryview, at: int, which: int) -> memoryview:
    """One of the lists in a row's details."""
    at += 1
    for _ in range(which):
        at += 1 + details[at]
    return details[at + 1 : at + 1 + details[at]]
