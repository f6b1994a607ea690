"""Has workers compare pairs of stored texts."""

import logging
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cache, partial

from corpusmith.cleaning.dedup.comparison import Comparison, Result, compare_all
from corpusmith.cleaning.dedup.signatures import HashedWords
from corpusmith.storage.store import Store
from corpusmith.storage.texts import Stage
from corpusmith.workers.batches import BATCH_BYTES, map_in_batches
from corpusmith.workers.executor import Executor, WorkerFailure

logger = logging.getLogger(__name__)

_CLEANED = f"""FROM signatures JOIN results USING (text) JOIN contents USING (text, digest)
    WHERE id = ? AND stage = {Stage.CLEAN:d}"""

_Pair = tuple[int, int]


@dataclass(frozen=True)
class TextPairs:
    """Texts are named by the ids of their signatures."""

    store: Store
    executor: Executor
    signs: tuple[str, ...]

    def compare(
        self, measure: Callable[[HashedWords, HashedWords], Result], pairs: Collection[_Pair]
    ) -> dict[_Pair, Result]:
        """``measure`` must be symmetric. A pair that is too heavy for a worker has no result."""
        groups = list(self._groups(pairs))
        jobs = (
            (self._packed(larger), [self._packed(sum(pair) - larger) for pair in own])
            for larger, own in groups
        )
        work = partial(compare_all, measure, self.signs)
        found: dict[_Pair, Result] = {}
        results = map_in_batches(self.executor, work, jobs, _size)
        for (_, own), result in zip(groups, results, strict=True):
            if isinstance(result, WorkerFailure):
                logger.info("%d pairs of texts are left uncompared: %s", len(own), result.cause)
            else:
                found.update(zip(own, result, strict=True))
        return found

    def _groups(self, pairs: Collection[_Pair]) -> Iterator[tuple[int, list[_Pair]]]:
        """Pairs go by their larger text, so that a book that many quote is not sent with each."""

        @cache
        def size(signature: int) -> int:
            return self.store.scalar(f"SELECT length(data) {_CLEANED}", (signature,)) or 0

        by_larger = defaultdict(list)
        for pair in pairs:
            by_larger[max(pair, key=size)].append(pair)
        for larger, own in by_larger.items():
            start = held = 0
            for end, pair in enumerate(own, 1):
                held += min(map(size, pair))
                if held >= max(BATCH_BYTES, size(larger)) or end == len(own):
                    yield larger, own[start:end]
                    start, held = end, 0

    def _packed(self, signature: int) -> bytes:
        data: bytes = self.store.scalar(f"SELECT data {_CLEANED}", (signature,))
        return data


def _size(comparison: Comparison) -> int:
    return len(comparison[0]) + sum(map(len, comparison[1]))
