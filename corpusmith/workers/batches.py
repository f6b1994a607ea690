"""Sends items to workers many at a time, and still blames a failure on one item alone."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence

from corpusmith.core.portions import filled
from corpusmith.workers.executor import Executor, Item, Result, WorkerFailure

BATCH_BYTES = 128 << 10
"""Of packed text: about 30,000 words."""
_MOST_ITEMS = 256


def map_in_batches(
    executor: Executor,
    function: Callable[[Sequence[Item]], Sequence[Result]],
    items: Iterable[Item],
    size: Callable[[Item], int],
    seconds: float | None = None,
) -> Iterator[Result | WorkerFailure]:
    """A result for each item, in order. No result may depend on the other items of its batch.

    A batch that kills or exhausts its worker is done again item by item. With a limit
    of ``seconds``, which is for one item, every batch has one.
    """
    under_way: deque[list[Item]] = deque()
    least = BATCH_BYTES if seconds else BATCH_BYTES // _MOST_ITEMS

    def batches() -> Iterator[list[Item]]:
        for batch in filled(items, lambda item: max(size(item), least), BATCH_BYTES):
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
