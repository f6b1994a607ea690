"""``Walker``, which runs the kernel on a batch of words and makes tables of what it writes."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.morphology.analysis import Analysis
from corpusmith.morphology.flat import work
from corpusmith.morphology.flat.flat_grammar import FlatGrammar
from corpusmith.morphology.flat.word_kernel import ROW, Output, analyse_words
from corpusmith.morphology.grammar import ending_tables, engine, guesser, matcher, network
from corpusmith.morphology.grammar.unification import AnalysisBuilder, Parts, divided
from corpusmith.morphology.reading_table import (
    Numbers,
    ReadingTable,
    TagNumbers,
    decoded,
    row_starts,
    sizes,
    spans,
    spelled,
)

_FIRST_WORDS, _MOST_WORDS = 512, 2_048
"""For one call of the kernel. The first calls are short, since they find the new signatures."""
_ROWS_A_WORD = 8
_CELLS_A_ROW = 64
_KEPT_PARTS = 50_000
_VALUES, _STEPS, _LENGTHS = range(3)


class _Batch(NamedTuple):
    words: Sequence[str]
    first_spellings: Numbers
    spellings: list[str]
    """Of all the words. A list for each, if it were kept, would busy the garbage collector."""
    guessed: bool


class Walker:
    """Analyses with one grammar. Threads must take turns. It may raise UnwalkableError."""

    def __init__(self, grammar: engine.Grammar, numbers: TagNumbers) -> None:
        self._grammar, self._numbers = grammar, numbers
        self._flat = FlatGrammar(grammar)
        self._read_class = cache(self._flat.cells.read_text)
        self._builder = AnalysisBuilder(grammar.description)
        self._work = np.zeros(1, work.WORK)
        self._work["word_steps"] = network.MOST_STEPS
        self._work["ending_steps"] = ending_tables.STEPS_FOR_AN_ENDING
        self._work["reading_steps"] = matcher.STEPS_FOR_A_READING
        self._work["shortest_member"] = matcher.SHORTEST_MEMBER
        self._work["letter_cost"] = guesser.COST_OF_GUESSED_LETTER
        stems, candidates = (np.zeros(work.MOST_ITEMS, of) for of in (work.STEM, work.CANDIDATE))
        self._scratch = self._work, stems, candidates
        self._room, self._rows = np.empty(0, np.int64), np.zeros(0, ROW)
        self._tags: dict[bool, dict[int, int]] = {False: {}, True: {}}
        self._divisions: dict[int, int] = {}
        self._later_parts: dict[int, tuple[Parts, int]] = {}
        # Compiling may keep hold of the arguments, so the first call is not given the real cells.
        nothing = np.empty(0, np.int64)
        self._run(nothing, (nothing, nothing, nothing), nothing, guessed=False)

    def walk(
        self, words: Sequence[str], guessed: bool
    ) -> tuple[list[tuple[Numbers, ReadingTable]], Numbers]:
        """What ``lookup`` or ``guess`` gives: tables, each with the places of its words; and the
        places of the words that are left to the Python engine."""
        spellings = self._grammar.spellings_of_all(words)
        texts = list(chain.from_iterable(spellings))
        arrays = row_starts(spellings), *spelled(texts)
        self._flat.add_letters(map(chr, np.flatnonzero(np.bincount(arrays[2])).tolist()))
        batch, cells = _Batch(words, arrays[0], texts, guessed), self._flat.cells
        pieces, left, waiting = [], [np.empty(0, np.int64)], np.arange(len(words))
        at_once = _FIRST_WORDS if guessed else _MOST_WORDS
        while len(waiting):
            places, waiting = waiting[:at_once], waiting[at_once:]
            # The cells cannot grow while an array refers to them, so none is kept.
            output = self._run(np.frombuffer(cells.array, np.int64), arrays, places, guessed)
            if output.starts[-1]:
                pieces.append((places, self._table(output, batch, places)))
            is_asked = output.states == work.ASKED
            if not self._answer_questions() and is_asked.all():
                # Not even the first word had room.
                is_asked[0], output.states[0] = False, work.GIVEN_UP
            left.append(places[output.states == work.GIVEN_UP])
            waiting = np.concatenate((places[is_asked], waiting))
            at_once = min(2 * at_once, _MOST_WORDS)
        return pieces, np.concatenate(left)

    def _run(
        self,
        cells: Numbers,
        words: tuple[Numbers, Numbers, Numbers],
        places: Numbers,
        guessed: bool,
    ) -> Output:
        rows = len(places) * _ROWS_A_WORD + engine.MOST_READINGS + 2
        if len(self._rows) < rows:
            self._room = np.empty((3, rows * _CELLS_A_ROW), np.int64)
            self._rows = np.zeros(rows, ROW)
        states, starts = np.empty(len(places), np.int64), np.zeros(len(places) + 1, np.int64)
        output = Output(states, starts, self._rows, *self._room)
        self._work["asked"] = 0
        self._work["most_readings"] = engine.MOST_GUESSES if guessed else engine.MOST_READINGS
        analyse_words(cells, self._scratch, words, places, guessed, output)
        return output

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

    def _table(self, output: Output, batch: _Batch, places: Numbers) -> ReadingTable:
        bounds = output.rows[: output.starts[-1] + 1].copy()
        rows, end = bounds[:-1], bounds[-1]
        details = output.details[: end["details"]].copy().data
        owners = places.repeat(sizes(output.starts))

        def tag_number(row: int) -> int:
            _, parts, _, _, _, _, at = rows.item(row)
            upos = self._read_class(details[at])
            feats = "|".join(map(self._flat.features.__getitem__, _list(details, at, _VALUES)))
            return self._numbers.number((upos, feats or MISSING, batch.guessed, bool(parts)))

        def division_number(row: int) -> int:
            return self._numbers.division(tuple(_list(details, rows.item(row)[-1], _LENGTHS)))

        def with_parts(row: int, whole: Analysis) -> Analysis:
            _, key, _, spelling, _, _, at = rows.item(row)
            later, cut = self._later_parts.get(key) or self._parts(key, _list(details, at, _STEPS))
            owner = owners.item(row)
            word, text = (
                batch.words[owner],
                batch.spellings[batch.first_spellings.item(owner) + spelling],
            )
            analysis = divided(whole, text[:-cut], later)
            return analysis if text == word else engine.as_written(analysis, word)

        return ReadingTable(
            output.starts,
            self._numbers,
            _numbered(rows["tags"], self._tags[batch.guessed], tag_number),
            _numbered(rows["division"], self._divisions, division_number),
            bounds["lemma"].copy(),
            output.lemmas[: end["lemma"]].copy(),
            decoded(output.morphs[: end["morphs"]]),
            spans(bounds["morphs"]),
            with_parts,
        )

    def _parts(self, key: int, steps: Iterable[int]) -> tuple[Parts, int]:
        if len(self._later_parts) > _KEPT_PARTS:
            self._later_parts.clear()
        found = self._builder.later_parts(tuple(map(self._flat.step, steps)))
        self._later_parts[key] = found
        return found


def _numbered(keys: Numbers, known: dict[int, int], number_of: Callable[[int], int]) -> Numbers:
    """A number for each row's key. That of a new key is found from a row that has it."""
    numbers = np.fromiter(map(known.get, keys.tolist(), repeat(-1)), np.int64, len(keys))
    for row in (numbers < 0).nonzero()[0].tolist():
        if (key := keys.item(row)) not in known:
            known[key] = number_of(row)
        numbers[row] = known[key]
    return numbers


def _list(details: memoryview, at: int, which: int) -> memoryview:
    """One of the lists in a row's details."""
    at += 1
    for _ in range(which):
        at += 1 + details[at]
    return details[at + 1 : at + 1 + details[at]]
