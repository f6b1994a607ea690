import pytest

from corpusmith.workers.batches import BATCH_BYTES, map_in_batches
from corpusmith.workers.executor import InProcess, WorkerFailure

DIED = WorkerFailure("it died")


class Recording(InProcess):
    """A batch that has a 13 kills its worker."""

    def __init__(self):
        self.batches = []

    def map(self, function, items, seconds=None):
        for batch in items:
            self.batches.append(batch)
            yield DIED if 13 in batch else function(batch)


def doubled(batch):
    return [2 * number for number in batch]


def test_only_the_item_that_kills_a_worker_is_lost():
    executor = Recording()
    results = map_in_batches(executor, doubled, range(10, 16), lambda _: BATCH_BYTES // 2)
    assert list(results) == [20, 22, 24, DIED, 28, 30]
    assert executor.batches == [[10, 11], [12, 13], [12], [13], [14, 15]]


def test_an_item_with_a_time_limit_has_it_to_itself():
    executor = Recording()
    assert list(map_in_batches(executor, doubled, [1, 2], lambda _: 1, seconds=5)) == [2, 4]
    assert executor.batches == [[1], [2]]


@pytest.mark.parametrize(("count", "largest"), [(40, 8), (256, 16), (5000, 24)])
def test_batches_grow_only_while_there_are_enough_to_go_round(count, largest):
    def sizes(batch):
        return [len(batch)] * len(batch)

    found = map_in_batches(
        InProcess(), sizes, range(count), lambda _: BATCH_BYTES // 8, None, count
    )
    assert max(found) == largest
