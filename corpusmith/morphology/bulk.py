"""``BulkAnalyser``, which analyses thousands of distinct words at a time."""

from __future__ import annotations

import logging
import threading
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, islice
from typing import TYPE_CHECKING

import numpy as np

from corpusmith.core.compiling import is_compiled
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.gc import collector_paused
from corpusmith.core.interrupts import interrupt_delayed
from corpusmith.morphology.analyser import Analyser, Stage
from corpusmith.morphology.analysis import LONGEST_WORD, Analysis
from corpusmith.morphology.flat.cells import UnwalkableError
from corpusmith.morphology.flat.flat_grammar import is_at_hand
from corpusmith.morphology.grammar.engine import Grammar
from corpusmith.morphology.reading_table import (
    Numbers,
    ReadingTable,
    TagNumbers,
    merged,
    sizes,
    tabulate,
)

if TYPE_CHECKING:
    from corpusmith.morphology.flat.walker import Walker

logger = logging.getLogger(__name__)

WORDS_BEFORE_LOADING = 2_000
"""So many words go to the Python engine before the kernel is worth loading."""
WORDS_BEFORE_COMPILING = 30_000
"""And so many before it is worth compiling the kernel, or flattening a large grammar."""
_BATCH = 20_000
_KERNEL = "morphology.flat.word_kernel"

_composed = partial(unicodedata.normalize, "NFC")


class BulkAnalyser:
    """Gives what ``Analyser.analyse`` gives for each word, as a table. Threads may share one.

    Once enough words have come, grammars are walked by the kernel in ``flat``. ``left_to_python``
    counts the times since then that it gave up on a word.
    """

    def __init__(self, analyser: Analyser) -> None:
        self._stages = {
            guess: _by_source(each for each in analyser._stages if guess or not each.guesses)
            for guess in (False, True)
        }
        self._grammars = [each for each in analyser._sources if isinstance(each, Grammar)]
        is_ready = is_compiled(_KERNEL) and all(map(is_at_hand, self._grammars))
        self._words_to_wait = WORDS_BEFORE_LOADING if is_ready else WORDS_BEFORE_COMPILING
        self._walkers: dict[int, Walker] = {}
        self._numbers = TagNumbers()
        self._lock = threading.Lock()
        self.left_to_python = 0

    def prepare(self) -> None:
        """Use the kernel from the first word on. It is compiled now, if it is not in the cache."""
        with self._lock:
            self._open_walkers()

    def analyse(self, words: Sequence[str], *, guess: bool = True) -> ReadingTable:
        with self._lock, collector_paused(), interrupt_delayed():
            self._words_to_wait -= len(words)
            if self._words_to_wait < 0:
                self._open_walkers()
            words, places = _fit_and_composed(words), np.arange(len(words))
            pieces: list[tuple[Numbers, ReadingTable]] = []
            for stages in self._stages[guess]:
                if pieces:
                    places = _unread(pieces, len(words))
                if len(places):
                    pieces += self._run(stages, words, places)
            return merged(pieces, len(words)) if pieces else tabulate([], self._numbers)

    def each(
        self, words: Iterable[str], *, guess: bool = True
    ) -> Iterator[tuple[str, list[Analysis]]]:
        """Every word with its readings. It reads thousands of words ahead; if that fails, the
        words before the fault are still given."""
        rest = iter(words)
        while True:
            batch: list[str] = []
            try:
                batch.extend(islice(rest, _BATCH))
            except CorpusmithError:
                yield from self._paired(batch, guess)
                raise
            if not batch:
                return
            yield from self._paired(batch, guess)

    def _paired(self, words: list[str], guess: bool) -> Iterator[tuple[str, list[Analysis]]]:
        distinct = list(dict.fromkeys(words))
        found = dict(zip(distinct, self.analyse(distinct, guess=guess).by_word(), strict=True))
        return zip(words, map(found.__getitem__, words), strict=True)

    def _run(
        self, stages: list[Stage], words: list[str], places: Numbers
    ) -> list[tuple[Numbers, ReadingTable]]:
        pieces, source = [], id(stages[0].source)
        if walker := self._walkers.get(source):
            asked = words if len(places) == len(words) else [words[at] for at in places.tolist()]
            try:
                tables, left = walker.walk(asked, not stages[0].guesses, stages[-1].guesses)
            except UnwalkableError as error:
                logger.info("The kernel is no longer used for a grammar: %s", error)
                del self._walkers[source]
            else:
                pieces, places = [(places[own], table) for own, table in tables], places[left]
                self.left_to_python += len(left)
        if len(places):
            readings = [_first_answer(stages, words[at]) for at in places.tolist()]
            pieces.append((places, tabulate(readings, self._numbers)))
        return pieces

    def _open_walkers(self) -> None:
        while self._grammars:
            from corpusmith.morphology.flat.walker import Walker

            grammar = self._grammars.pop()
            try:
                self._walkers[id(grammar)] = Walker(grammar, self._numbers)
            except UnwalkableError as error:
                logger.info("The kernel is not used for %s: %s", grammar.description.path, error)


def _by_source(stages: Iterable[Stage]) -> list[list[Stage]]:
    """A grammar that guesses straight after its own lookup does both in one walk."""
    return [list(own) for _, own in groupby(stages, lambda stage: id(stage.source))]


def _fit_and_composed(words: Sequence[str]) -> list[str]:
    """In normal form C. A word that is too long becomes the empty one, which has no readings."""
    if max(map(len, words), default=0) > LONGEST_WORD:
        words = [word if len(word) <= LONGEST_WORD else "" for word in words]
    is_composed = unicodedata.is_normalized("NFC", "\n".join(words))
    return list(words if is_composed else map(_composed, words))


def _unread(pieces: list[tuple[Numbers, ReadingTable]], word_count: int) -> Numbers:
    is_unread = np.ones(word_count, bool)
    for places, table in pieces:
        is_unread[places[sizes(table.starts) > 0]] = False
    return np.flatnonzero(is_unread)


def _first_answer(stages: list[Stage], word: str) -> Sequence[Analysis]:
    for stage in stages if word else ():
        if found := stage.lookup(word):
            return found
    return ()
