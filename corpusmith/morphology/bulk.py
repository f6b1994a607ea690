"""``BulkAnalyser``, which analyses thousands of distinct words at a time."""

from __future__ import annotations

import logging
import threading
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from corpusmith.core.compiling import is_compiled
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.gc import collector_paused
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
        self._stages = analyser._stages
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
        with self._lock, collector_paused():
            self._words_to_wait -= len(words)
            if self._words_to_wait < 0:
                self._open_walkers()
            lengths = np.fromiter(map(len, words), np.int64, len(words))
            is_open = (lengths > 0) & (lengths <= LONGEST_WORD)
            words = list(map(_composed, words))
            pieces = []
            for stage in self._stages:
                if is_open.any() and (guess or not stage.guesses):
                    for places, table in self._run(stage, words, np.flatnonzero(is_open)):
                        is_open[places[sizes(table.starts) > 0]] = False
                        pieces.append((places, table))
            return (
                merged(pieces, len(words)) if pieces else tabulate([()] * len(words), self._numbers)
            )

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
        self, stage: Stage, words: list[str], places: Numbers
    ) -> list[tuple[Numbers, ReadingTable]]:
        pieces = []
        if walker := self._walkers.get(id(stage.source)):
            try:
                tables, left = walker.walk([words[at] for at in places.tolist()], stage.guesses)
            except UnwalkableError as error:
                logger.info("The kernel is no longer used for a grammar: %s", error)
                del self._walkers[id(stage.source)]
            else:
                pieces, places = [(places[own], table) for own, table in tables], places[left]
                self.left_to_python += len(left)
        if len(places):
            readings = [stage.lookup(words[at]) for at in places.tolist()]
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
