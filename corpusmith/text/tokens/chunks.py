"""A batch of texts as the ids of its chunks, so that work is done once for each distinct chunk.

A chunk is a stretch between white space. Most of a text's chunks have been met before, so whatever
depends on a chunk alone is looked up: its words for the language filter, its hashes for duplicates.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, chain, pairwise
from typing import Generic, TypeVar

from corpusmith.core.columns import CodedColumn

Value = TypeVar("Value")

_REMEMBERED = 1 << 17


class Chunks:
    """``distinct`` has each chunk once. ``bounds`` has each text's stretch of all the chunks."""

    def __init__(self, texts: Iterable[str]) -> None:
        divided = list(map(str.split, texts))
        self._column = CodedColumn.of(chain.from_iterable(divided))
        self.distinct = self._column.values
        self.bounds = list(pairwise(accumulate(map(len, divided), initial=0)))
        self._ids: list[int] = self._column.ids.tolist()

    def spread(self, values: Sequence[Value]) -> list[Value]:
        """From a value for each distinct chunk, one for every chunk."""
        return list(map(values.__getitem__, self._ids))


class ChunkCache(Generic[Value]):
    """Remembers what ``work`` made of chunks, and gives it the new ones of a batch at once.

    When it is full it starts afresh. Threads may share one.
    """

    def __init__(self, work: Callable[[list[str]], Iterable[Value]]) -> None:
        self._work = work
        self._known: dict[str, Value] = {}

    def __call__(self, distinct: Sequence[str]) -> list[Value]:
        if len(self._known) > _REMEMBERED:
            self._known = {}
        known = self._known
        if new := [chunk for chunk in distinct if chunk not in known]:
            known.update(zip(new, self._work(new), strict=True))
        return list(map(known.__getitem__, distinct))
