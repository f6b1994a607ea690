"""Sorts many positions by the quicker of two methods, which are timed once to find out.

NumPy's own sort is the quicker on most processors. On AMD's Zen 4 an instruction that it uses to
divide an array is so slow that it takes six times as long; short rows are sorted without that.
"""

import timeit
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from corpusmith.query.threads import in_threads

_MANY = 1 << 15
_ROW = 512
_PARTS = 4


def sorted_positions(positions: NDArray[Any]) -> NDArray[Any]:
    if len(positions) < _MANY or _quicker() is np.sort:
        return np.sort(positions)
    width = int(positions.max()) // _PARTS + 1

    def part(low: int) -> NDArray[Any]:
        return by_buckets(positions.compress((positions >= low) & (positions < low + width)))

    return np.concatenate(in_threads(part, range(0, _PARTS * width, width)))


def by_buckets(positions: NDArray[Any]) -> NDArray[Any]:
    """A radix sort by the top 16 bits leaves each near its place, and short sorts do the rest."""
    if not len(positions):
        return positions
    offsets = positions - positions.min()
    offsets >>= max(int(offsets.max()).bit_length() - 16, 0)
    ordered = positions.take(np.argsort(offsets.astype(np.uint16), kind="stable"))
    for rest in (ordered, ordered[_ROW // 2 :]):
        rest[: len(rest) - len(rest) % _ROW].reshape(-1, _ROW).sort()
    # For the end and for crowded buckets. It takes one pass where all is in order.
    ordered.sort(kind="stable")
    return ordered


@cache
def _quicker() -> Callable[[NDArray[Any]], NDArray[Any]]:
    sample = (np.arange(_MANY) ** 2 * 2654435761 % 50_000_017).astype(np.int32)
    methods: list[Callable[[NDArray[Any]], NDArray[Any]]] = [np.sort, by_buckets]
    times = [min(timeit.repeat(partial(sort, sample), number=1, repeat=2)) for sort in methods]
    return methods[times.index(min(times))]
