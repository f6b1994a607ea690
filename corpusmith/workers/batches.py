"""Sends items to workers many at a time, and still blames a failure on one item alone."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence

from corpusmith.core.portions import filled
from corpusmith.workers.executor import Executor, Item, Result, WorkerFailure

BATCH_BYTES = 128 << 10
"""Of packed text: about 30,000 words."""
_MOST_ITEMS = 256
_MOST_GROWTH, _LEAST_BATCHES = 3, 16
"""Larger batches repeat less work on each distinct word, but must still go round the workers."""


def map_in_batches(
    executor: Executor,
    function: Callable[[Sequence[Item]], Sequence[Result]],
    items: Iterable[Item],
    size: Callable[[Item], int],
    seconds: float | None = None,
    count: int = 1,
) -> Iterator[Result | WorkerFailure]:
    """A result for each item, in order. No result may depend on the other items of its batch.

    A batch that kills or exhausts its worker is done again item by item. With a limit
    of ``seconds``, which is for one item, every batch has one. Given the ``count`` of the items,
    batches are larger if there are many.
    """
    under_way: deque[list[Item]] = deque()
    least = BATCH_BYTES if seconds else BATCH_BYTES // _MOST_ITEMS
    share = BATCH_BYTES * _LEAST_BATCHES // count

    def weight(item: Item) -> int:
        own = size(item)
        return max(least, own // _MOST_GROWTH, min(own, share))

    def batches() -> Iterator[list[Item]]:
        for batch in filled(items, weight, BATCH_BYTES):
            under_way.append(batch)
            yield batch

    for results in executor.map(function, batches(), seconds):
        batch = under_way.popleft()
        if not isinstance(results, WorkerFailure):
            yield from results
        elif len(batch) == 1:
            yield results
        else:
            for alone in executor.map(function, ([item] for item in batch)):
                yield alone if isinstance(alone, WorkerFailure) else alone[0]
