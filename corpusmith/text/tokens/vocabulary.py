"""Numbers the tokens that a tokeniser meets, so that a question about one is answered once.

A string that has not been used lately costs more to reach than most work on it. So the letters are
also kept end to end, and what is known of the words is kept in arrays.

Ids mean nothing beyond their vocabulary: they are never stored, and no result may depend on them.
"""

import threading
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import accumulate, chain, count, filterfalse, pairwise

import numpy as np
from numpy.typing import NDArray

from corpusmith.core.interrupts import interrupt_delayed
from corpusmith.text.chunk_cache import ChunkCache, gathered

Ids = NDArray[np.int32]
Question = Callable[[list[str]], Iterable[int] | NDArray[np.integer]]
"""Gives a number for each word. Answers are kept by function, so use the same one each time."""


class Vocabulary:
    """Token ``n`` is ``words[n]``. Words are only ever added. Threads may share one."""

    def __init__(self) -> None:
        self.words: list[str] = []
        self._ids: dict[str, int] = {}
        self._letters, self._bounds = bytearray(), array("q", [0])
        self._answers: dict[Question, array[int]] = defaultdict(partial(array, "i"))
        self._lock = threading.Lock()

    def ids(self, words: Sequence[str]) -> Ids:
        with self._lock:
            if new := list(dict.fromkeys(filterfalse(self._ids.__contains__, words))):
                self._add(new)
            return np.fromiter(map(self._ids.__getitem__, words), np.int32, len(words))

    def answers(self, question: Question, ids: Ids) -> Ids:
        with self._lock:
            known = self._answers[question]
            if new := self.words[len(known) :]:
                known.frombytes(np.fromiter(question(new), np.int32).tobytes())
            return np.frombuffer(known, np.int32).take(ids)

    def spelling(self, ids: Ids) -> tuple[NDArray[np.uint32], NDArray[np.int64]]:
        """The code points of these words in a row, and the length of each word."""
        with self._lock:
            starts, ends = np.frombuffer(self._bounds, np.int64).take([ids, ids + 1])
            lengths = ends - starts
            return gathered(np.frombuffer(self._letters, "<u4"), starts, lengths), lengths

    @interrupt_delayed()
    def _add(self, words: list[str]) -> None:
        self._letters += "".join(words).encode("utf-32-le", "surrogatepass")
        self._bounds.extend(accumulate(map(len, words), initial=self._bounds.pop()))
        self._ids.update(zip(words, count(len(self.words))))
        self.words += words


class ChunkVocabulary(Vocabulary):
    """Also remembers the tokens into which ``divide`` cuts each chunk between white space."""

    def __init__(self, divide: Callable[[str], Sequence[str]]) -> None:
        super().__init__()
        self._divide, self._chunks = divide, ChunkCache(self._coded)

    def tokens(self, texts: Sequence[str]) -> tuple[Ids, NDArray[np.bool_], list[int]]:
        """The ids of all their tokens, whether each is glued, and how many each text has."""
        found = self._chunks(texts)
        codes = np.frombuffer(b"".join(found), np.int32)
        return codes >> 1, (codes & 1).astype(bool), [len(own) // codes.itemsize for own in found]

    def _coded(self, chunks: list[str]) -> Iterable[bytes]:
        """Each token's id, doubled, plus one unless it is the last of its chunk."""
        divided = list(map(self._divide, chunks))
        codes = self.ids(list(chain.from_iterable(divided))) * 2 + 1
        ends = np.cumsum([0, *map(len, divided)])
        codes[ends[ends > 0] - 1] &= ~1
        data = codes.tobytes()
        return (data[start:end] for start, end in pairwise((ends * codes.itemsize).tolist()))
