"""Groups slow work's results, so that the store is locked only briefly and little is ever lost."""

import time
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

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
