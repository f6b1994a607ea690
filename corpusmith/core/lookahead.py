"""Has another core work a few items ahead of a loop, for work that seldom needs Python."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def map_ahead(
    work: Callable[[Item], Result], items: Iterable[Item], ahead: int
) -> Iterator[Result]:
    """As ``map``. If ``items`` fails, the results of all before the fault still come first."""
    started: deque[Future[Result]] = deque()
    with ThreadPoolExecutor(1) as thread:
        for future in _submitted(thread, work, items):
            started.append(future)
            if len(started) > ahead:
                yield started.popleft().result()
        yield from map(Future.result, started)


def _submitted(
    thread: ThreadPoolExecutor, work: Callable[[Item], Result], items: Iterable[Item]
) -> Iterator[Future[Result]]:
    try:
        for item in items:
            yield thread.submit(work, item)
    except Exception as error:
        failed: Future[Result] = Future()
        failed.set_exception(error)
        yield failed
