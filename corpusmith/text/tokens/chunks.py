"""Does work once for each distinct chunk, which is a stretch of text between white space.

Most of a text's chunks have been met before, so whatever depends on a chunk alone is looked up:
its words for the language filter, and its hashes for duplicates.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, chain, pairwise
from typing import Any, Generic, TypeVar

Value = TypeVar("Value", str, bytes)

_REMEMBERED = 1 << 18


class ChunkCache(Generic[Value]):
    """Remembers what ``work`` made of chunks, and gives it the new ones of a batch at once.

    When it is full it starts afresh. Threads may share one.
    """

    def __init__(self, work: Callable[[list[str]], Iterable[Value]]) -> None:
        self._work: Callable[[list[str]], Iterable[Value]] = work
        self._known: dict[str, Value] = {}

    def __call__(self, texts: Sequence[list[str]]) -> list[list[Value]]:
        """From the chunks of each text, their values."""
        if len(self._known) > _REMEMBERED:
            self._known = {}
        known, chunks = self._known, list(chain.from_iterable(texts))
        values: list[Any] = list(map(known.get, chunks))
        if missing := [at for at, value in enumerate(values) if value is None]:
            new = list({chunks[at] for at in missing})
            known.update(zip(new, self._work(new), strict=True))
            for at in missing:
                values[at] = known[chunks[at]]
        return [
            values[start:end] for start, end in pairwise(accumulate(map(len, texts), initial=0))
        ]
