"""Sorts many numbers, and avoids NumPy's own sort where that is slow.

It is the quickest on most processors. On AMD's Zen 4 an instruction that it uses to divide an array
is so slow that it takes six times as long; short rows are sorted without that.
"""

import timeit
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from corpusmith.query.threads import in_threads, shares

_MANY = 1 << 15
_ROW = 512
"""The longest that NumPy sorts without dividing it."""
_SLOW = 3


def sorted_positions(positions: NDArray[Any]) -> NDArray[Any]:
    """For numbers that are spread fairly evenly. Each thread takes those of one range."""
    if len(positions) < _MANY or not _divides_slowly():
        return np.sort(positions)
    ranges = shares(len(positions))
    width = int(positions.max()) // len(ranges) + 1

    def part(number: int) -> NDArray[Any]:
        return by_buckets(positions.compress(positions // width == number))

    return np.concatenate(in_threads(part, range(len(ranges))))


def sorted_keys(keys: NDArray[Any]) -> NDArray[Any]:
    """For numbers that crowd. Each thread sorts a share in place, and the shares are merged."""
    in_threads(lambda share: keys[share].sort(), shares(len(keys)))
    keys.sort(kind="stable")
    return keys


def by_buckets(positions: NDArray[Any]) -> NDArray[Any]:
    """A radix sort by the top 16 bits leaves each near its place, and short sorts do the rest."""
    if not len(positions):
        return positions
    offsets = positions - positions.min()
    offsets >>= max(int(offsets.max()).bit_length() - 16, 0)
    ordered = positions.take(np.argsort(offsets.astype(np.uint16), kind="stable"), mode="wrap")
    for rest in (ordered, ordered[_ROW // 2 :]):
        rest[: len(rest) - len(rest) % _ROW].reshape(-1, _ROW).sort()
    # For the end and for crowded buckets. It takes one pass where all is in order.
    ordered.sort(kind="stable")
    return ordered


@cache
def _divides_slowly() -> bool:
    """Times the same numbers in short and in long rows, too briefly to be often interrupted."""
    sample = (np.arange(16 * _ROW) ** 2 * 2654435761 % 50_000_017).astype(np.int32)
    short, long = (
        min(timeit.repeat(partial(np.sort, sample.reshape(-1, row)), number=1, repeat=5))
        for row in (_ROW, 4 * _ROW)
    )
    return long > _SLOW * short
