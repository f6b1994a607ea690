"""Array operations on token positions, which all of the engine is made of."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Item = TypeVar("Item")
Ints = NDArray[Any]
Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]

POSITION = np.int32
"""The type of a position in a segment. Only corpus positions need 64 bits."""
NOWHERE = -1
_FEW_RUNS = 16


def no_positions() -> Ints:
    return np.empty(0, POSITION)


def joined(arrays: Sequence[Ints]) -> Ints:
    if len(arrays) == 1:
        return arrays[0]
    return np.concatenate(arrays) if arrays else no_positions()


def bounds_of(lengths: Ints | Sequence[int]) -> Ints:
    """Where each of some consecutive stretches starts, and where the last one ends."""
    bounds = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=bounds[1:])
    return bounds


def ranges(starts: Ints, ends: Ints) -> Ints:
    """Every number of every half-open range, one range after the other."""
    lengths = ends - starts
    bounds = bounds_of(lengths)
    numbers = np.repeat(starts - bounds[:-1], lengths)
    numbers += np.arange(len(numbers))
    return numbers


def rank(bounds: Ints, positions: Ints) -> Ints:
    """For each position, how many of the sorted bounds are at or before it."""
    if len(positions) > 1024 and (positions[1:] >= positions[:-1]).all():
        low, high = rank(bounds, positions[[0, -1]])
        bounds = bounds[low:high]
        if len(bounds) < len(positions):
            # It is quicker to look the few up among the many.
            cuts = positions.searchsorted(bounds.astype(positions.dtype))
            lengths = np.diff(cuts, prepend=0, append=len(positions))
            return np.repeat(np.arange(low, high + 1), lengths)
        return np.asarray(low + bounds.searchsorted(positions.astype(bounds.dtype), "right"))
    # With unequal types, NumPy would copy all the bounds to search them.
    return bounds.searchsorted(positions.astype(bounds.dtype, copy=False), "right")


def between(positions: Ints, low: int, high: int) -> Ints:
    """The sorted positions from ``low`` up to ``high``."""
    first, last = positions.searchsorted(np.array([low, high], positions.dtype))
    return positions[first:last]


def among(members: Ints, positions: Ints) -> Mask:
    """Whether each position is one of the sorted members."""
    if not len(members):
        return np.zeros(len(positions), bool)
    return np.asarray(members.take(rank(members, positions) - 1) == positions)


def run_starts(*columns: Ints) -> Ints:
    """The indices of the rows that differ from the row before."""
    new = np.zeros(len(columns[0]), bool)
    new[:1] = True
    for column in columns:
        new[1:] |= column[1:] != column[:-1]
    return np.flatnonzero(new)


def distinct(numbers: Ints) -> Ints:
    ordered = np.sort(numbers)
    return ordered[run_starts(ordered)]


def merged(numbers: Ints, runs: int) -> Ints:
    """Sorts so many sorted runs that lie end to end. NumPy's stable sort merges a few quickly."""
    return np.sort(numbers, kind="stable" if runs <= _FEW_RUNS else None)


def union(arrays: Sequence[Ints]) -> Ints:
    """Of arrays that are each sorted and free of repeats."""
    if len(arrays) == 1:
        return arrays[0]
    ordered = merged(joined(arrays), len(arrays))
    return ordered[run_starts(ordered)]


def packed_rows(columns: Sequence[Ints]) -> Ints:
    """One number a row, which sorts and compares as the row of non-negative numbers does."""
    keys, size = np.zeros(len(columns[0]), np.int64), 1
    for column in columns:
        width = int(column.max(initial=0)) + 1
        if size * width >= 1 << 63:
            values, keys = np.unique(keys, return_inverse=True)
            size = len(values)
        keys *= width
        keys += column
        size *= width
    return keys


def stable_order(columns: Sequence[Ints]) -> Ints:
    """What sorts rows of non-negative numbers, and keeps equal rows in their order.

    As many columns as fit share one number with the row's place, from the last column to the
    first: NumPy sorts numbers several times as fast as it finds their order.
    """
    size = len(columns[0])
    place_bits, widths = size.bit_length(), [int(c.max(initial=0)).bit_length() for c in columns]
    if place_bits + max(widths) > 63:
        return np.lexsort(columns[::-1])
    order = None
    for some in filled(reversed(range(len(columns))), widths.__getitem__, 63 - place_bits):
        keys = np.zeros(size, np.int64)
        for number in reversed(some):
            keys <<= widths[number]
            keys |= columns[number]
        keys = keys if order is None else keys.take(order)
        keys <<= place_bits
        keys |= np.arange(size)
        keys.sort()
        keys &= (1 << place_bits) - 1
        order = keys if order is None else order.take(keys)
    assert order is not None
    return order


def windows(size: int, width: int) -> Iterator[tuple[int, int]]:
    return ((low, min(low + width, size)) for low in range(0, size, width))


def filled(items: Iterable[Item], size: Callable[[Item], int], most: int) -> Iterator[list[Item]]:
    """Consecutive groups, each of at most this size unless it is a single item."""
    group: list[Item] = []
    held = 0
    for item in items:
        if group and held + size(item) > most:
            yield group
            group, held = [], 0
        group.append(item)
        held += size(item)
    if group:
        yield group
