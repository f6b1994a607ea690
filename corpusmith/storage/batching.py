"""Groups slow work's results, so that the store is locked only briefly and little is ever lost."""

import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from corpusmith.storage.store import Store

Item = TypeVar("Item")

_SECONDS = 1.0
_BYTES = 32 << 20


def batches(items: Iterable[Item], size: Callable[[Item], int]) -> Iterator[list[Item]]:
    """Gather items until a second has passed or they take 32 MiB."""
    batch: list[Item] = []
    held, due = 0, time.monotonic() + _SECONDS
    for item in items:
        batch.append(item)
        held += size(item)
        if held >= _BYTES or time.monotonic() >= due:
            yield batch
            batch, held, due = [], 0, time.monotonic() + _SECONDS
    if batch:
        yield batch


def write_behind(store: Store, write: Callable[[Item], None], each: Iterable[Item]) -> None:
    """Write each batch in a transaction, on another core, while the next one is being made.

    None is begun before the last has been committed, so a failure leaves no gap.
    """

    def commit(batch: Item) -> None:
        with store.transaction():
            write(batch)

    # Another thread has another connection, which would wait for this transaction.
    if store.connection.in_transaction:
        for batch in each:
            write(batch)
        return
    with ThreadPoolExecutor(1) as thread:
        writing = None
        try:
            for batch in each:
                if writing:
                    writing.result()
                writing = thread.submit(commit, batch)
            if writing:
                writing.result()
        finally:
            thread.submit(store.close)
