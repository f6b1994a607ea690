"""``BulkAnalyser``, which analyses thousands of distinct words at a time."""

import threading
from collections.abc import Sequence

from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.reading_table import ReadingTable, TagNumbers, tabulate


class BulkAnalyser:
    """Gives what ``Analyser.analyse`` gives for each word, as a table. Threads may share one."""

    def __init__(self, analyser: Analyser) -> None:
        self._analyser = analyser
        self._numbers = TagNumbers()
        self._lock = threading.Lock()

    def analyse(self, words: Sequence[str], *, guess: bool = True) -> ReadingTable:
        with self._lock:
            readings = [self._analyser.analyse(word, guess=guess) for word in words]
            return tabulate(readings, self._numbers)
