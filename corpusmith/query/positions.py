"""Array operations on token positions, which all of the engine is made of.

Where indices are sure to be in range, ``take`` is given ``mode="wrap"``, which saves up to a third.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from corpusmith.query.position_sort import sorted_keys, sorted_positions
from corpusmith.query.threads import in_threads, shares

Ints = NDArray[Any]
Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]

POSITION = np.int32
"""The type of a position in a segment. Only corpus positions need 64 bits."""
NOWHERE = -1
_FEW_RUNS = 16
_LONG_MASK = 1 << 14
_LONG_JOIN = 1 << 21


def no_positions() -> Ints:
    return np.empty(0, POSITION)


def joined(arrays: Sequence[Ints]) -> Ints:
    if len(arrays) == 1:
        return arrays[0]
    if not arrays:
        return no_positions()
    if sum(map(len, arrays)) < _LONG_JOIN:
        return np.concatenate(arrays)
    bounds = bounds_of(list(map(len, arrays))).tolist()
    whole = np.empty(bounds[-1], np.result_type(*{array.dtype for array in arrays}))

    def copy(own: slice) -> None:
        np.concatenate(arrays[own], out=whole[bounds[own.start] : bounds[own.stop]])

    in_threads(copy, shares(len(arrays), 1))
    return whole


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


def places(mask: Mask, first: int = 0) -> Ints:
    """The positions at which a mask is true, counted from ``first``."""
    # Its start tells well enough which way is the quicker.
    if len(mask) < _LONG_MASK or np.count_nonzero(mask[:_LONG_MASK]) * 9 > _LONG_MASK:
        found = mask.nonzero()[0].astype(POSITION)
        found += first
        return found
    return set_bits(np.packbits(mask, bitorder="little"), first)


def set_bits(packed: Ints, first: int) -> Ints:
    """The same of a mask packed into bytes. NumPy is slow on a sparse one, so zeros go first."""
    used = (packed != 0).nonzero()[0]
    bits = np.unpackbits(packed.take(used, mode="wrap"), bitorder="little").view(bool).nonzero()[0]
    found: Ints = used.astype(POSITION).take(bits >> 3, mode="wrap")
    found <<= 3
    found += bits.astype(POSITION) & 7
    found += first
    return found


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
    return np.sort(numbers, kind="stable") if runs <= _FEW_RUNS else sorted_positions(numbers)


def union(arrays: Sequence[Ints]) -> Ints:
    """Of arrays that are each sorted and free of repeats."""
    if len(arrays) == 1:
        return arrays[0]
    ordered = merged(joined(arrays), len(arrays))
    return ordered.take(run_starts(ordered))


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

    As many columns as fit share one number with the row's place, since NumPy sorts numbers sooner
    than it finds their order. Only the rows that are then still tied go on to the next columns.
    """
    order = np.arange(len(columns[0]))
    tied, groups = order.copy(), np.zeros(len(order), np.int64)
    left = [(column, int(column.max(initial=0)).bit_length()) for column in columns]
    while left and len(tied):
        rows, keys, place_bits = order.take(tied), groups, len(tied).bit_length()
        room = 63 - place_bits - int(groups[-1]).bit_length()
        if left[0][1] > room:
            order[tied] = rows[np.lexsort([*(column[rows] for column, _ in left[::-1]), groups])]
            break
        while left and left[0][1] <= room:
            column, bits = left.pop(0)
            keys, room = keys << bits | column.take(rows), room - bits
        keys = sorted_keys(keys << place_bits | np.arange(len(tied)))
        order[tied] = rows.take(keys & (1 << place_bits) - 1)
        if left:
            lengths = np.diff(run_starts(keys >> place_bits), append=len(keys))
            tied, lengths = tied.compress((lengths > 1).repeat(lengths)), lengths[lengths > 1]
            groups = np.arange(len(lengths)).repeat(lengths)
    return order


def windows(size: int, width: int) -> Iterator[tuple[int, int]]:
    return ((low, min(low + width, size)) for low in range(0, size, width))
