"""``Numbering``, a hash table that gives numbers to whole arrays of 64-bit keys."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from corpusmith.core.kernels import borrowing, kernel
from corpusmith.core.vectors import prefetch

_Array = NDArray[Any]
_AHEAD = 16
_SPREAD = np.uint64(0x9E3779B97F4A7C15)


class Numbering:
    """Numbers keys from zero, in the order in which they first come.

    A slot has a key and its number, or -1. Probing is linear, and at most half the slots are used.
    """

    def __init__(self) -> None:
        self._slots, self._count = np.empty((0, 2), np.int64), 0

    def __len__(self) -> int:
        return self._count

    def number(self, keys: _Array) -> tuple[_Array, _Array]:
        """Each key's number, and for each new number the first place that has it."""
        if (needed := 2 * (self._count + len(keys))) >= len(self._slots):
            self._slots = _enlarged(self._slots, 1 << needed.bit_length())
        numbers, firsts = _number(self._slots, self._count, keys)
        self._count += len(firsts)
        return numbers, firsts


@kernel
def _number(slots: _Array, count: int, keys: _Array) -> tuple[_Array, _Array]:
    numbers, firsts, new = np.empty(len(keys), np.int64), np.empty(len(keys), np.int64), 0
    for at in range(len(keys)):
        prefetch(slots, 2 * _home(slots, keys[min(at + _AHEAD, len(keys) - 1)]))
        slot = _slot(slots, keys[at])
        if slots[slot, 1] < 0:
            slots[slot, 0], slots[slot, 1], firsts[new] = keys[at], count + new, at
            new += 1
        numbers[at] = slots[slot, 1]
    return numbers, firsts[:new]


@kernel
def _enlarged(old: _Array, size: int) -> _Array:
    slots = np.full((size, 2), -1, np.int64)
    for at in range(len(old)):
        if old[at, 1] >= 0:
            slot = _slot(slots, old[at, 0])
            slots[slot, 0], slots[slot, 1] = old[at, 0], old[at, 1]
    return slots


@borrowing
def _home(slots: _Array, key: int) -> int:
    """Fibonacci hashing (Knuth 1973, section 6.4), so that keys need not be well mixed."""
    spread = np.uint64(key) * _SPREAD >> np.uint64(32)
    return int(np.int64(spread * np.uint64(len(slots)) >> np.uint64(32)))


@borrowing
def _slot(slots: _Array, key: int) -> int:
    slot = _home(slots, key)
    while slots[slot, 1] >= 0 and slots[slot, 0] != key:
        slot = slot + 1 & len(slots) - 1
    return slot
