"""Numbers the distinct ones among millions of strings, five times as fast as a dictionary.

It is a hash table with linear probing, in which strings are hashed and compared eight bytes at a
time. Only a build imports this module.
"""

import secrets
from typing import Any

import numpy as np

from corpusmith.core.kernels import borrowing, inlined, kernel
from corpusmith.query.positions import Ints

_ONE = np.uint64(1)
_ONES = np.uint64((1 << 64) - 1)
_MULTIPLIER = secrets.randbits(64) | 1
"""Random, so that no text can be written to collide. No result depends on it."""
_FIRST_BITS = 13
_HEAD = 16
_BATCH = 256


def padded(data: Ints) -> Ints:
    """The eight bytes from each byte on, as one number."""
    longer = np.concatenate([data, np.zeros(_HEAD, np.uint8)])
    return np.ndarray(len(longer) - 7, "<u8", longer, strides=(1,))


def interned(words: Ints, starts: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """The strings that are the first of their kind, and for each string its place among those.

    ``words`` is their ``padded`` data.
    """
    extents = starts.astype(np.int64, copy=False), ends.astype(np.int64, copy=False)
    size = len(starts)
    ids, firsts = np.empty(size, np.int32), np.empty(size, np.int32)
    done, count, bits = 0, 0, _FIRST_BITS
    while done < size:
        slots, heads = np.zeros(1 << bits, np.uint32), np.zeros((1 << bits - 1, 2), np.uint64)
        hashing = np.uint64(_MULTIPLIER), np.uint64(64 - bits)
        done, count = _fill(words, *extents, slots, heads, *hashing, ids, firsts, done, count)
        bits += 3 if bits < 19 else 1
    return firsts[:count], ids


@inlined
def _first(word: np.uint64, size: int) -> np.uint64:
    """The first so many of a word's bytes. Two shifts, since one of 64 bits would do nothing."""
    half = np.uint64(4 * (8 - max(min(size, 8), 0)))
    return word & (_ONES >> half >> half)


@inlined
def _mixed(key: np.uint64, word: np.uint64, multiplier: np.uint64) -> np.uint64:
    return (key ^ (key >> np.uint64(32)) ^ word) * multiplier


@borrowing
def _hash(words: Ints, start: int, end: int, multiplier: np.uint64) -> tuple[Any, Any, Any]:
    """A string's head, as two words, and its hash."""
    one = _first(words[np.uint64(start)], end - start)
    two = _first(words[np.uint64(start + 8)], end - start - 8)
    key = _mixed(one * multiplier, two, multiplier)
    for at in range(start + _HEAD, end, 8):
        key = _mixed(key, _first(words[at], end - at), multiplier)
    return one, two, _mixed(key, np.uint64(0), multiplier)


@borrowing
def _has_same_rest(words: Ints, start: int, end: int, other: int) -> bool:
    """Whether the string that starts at ``other`` is the same after its head."""
    for at in range(start + _HEAD, end, 8):
        if _first(words[at] ^ words[other + at - start], end - at):
            return False
    return True


@kernel
def _fill(
    words: Ints,
    starts: Ints,
    ends: Ints,
    slots: Ints,
    heads: Ints,
    multiplier: np.uint64,
    shift: np.uint64,
    ids: Ints,
    firsts: Ints,
    done: int,
    known: int,
) -> tuple[Any, int]:
    """Enter the ``known`` strings again, and go on from row ``done`` until ``heads`` is full.

    A slot has an id plus one, and that row of ``heads`` the first 16 bytes of the id's string.
    Every string has an end mark, so none is the start of another, and its head decides for a short
    one. Row 0, of the empty slots, is all zeros, which no short string is.
    """
    count, last, steps = 0, np.uint64(len(slots) - 1), known + len(ids) - done
    rows, homes = np.empty(_BATCH, np.uint64), np.empty(_BATCH, np.uint64)
    ones, twos = np.empty_like(rows), np.empty_like(rows)
    guesses, differences = np.empty_like(rows), np.empty_like(rows)
    for low in range(0, steps, _BATCH):
        size = min(_BATCH, steps - low)
        for n in range(size):
            step = low + n
            row = np.uint64(firsts[step] if step < known else done + step - known)
            rows[n] = row
            ones[n], twos[n], key = _hash(words, starts[row], ends[row], multiplier)
            homes[n] = key >> shift
        # With no branch in these two loops, the processor waits for many cache misses at once.
        for n in range(size):
            guesses[n] = slots[homes[n]]
        for n in range(size):
            other = guesses[n]
            differences[n] = (heads[other, 0] ^ ones[n]) | (heads[other, 1] ^ twos[n])
        for n in range(size):
            row, slot = rows[n], homes[n]
            start, end = starts[row], ends[row]
            if not differences[n] and end - start <= _HEAD:
                ids[row] = guesses[n] - _ONE
                continue
            while slots[slot]:
                other = slots[slot]
                if (heads[other, 0] == ones[n]) & (heads[other, 1] == twos[n]) and (
                    end - start <= _HEAD
                    or _has_same_rest(words, start, end, starts[firsts[other - 1]])
                ):
                    break
                slot = (slot + _ONE) & last
            else:
                if count + 1 == len(heads):
                    return np.int64(row), count
                firsts[count] = row
                count += 1
                slots[slot], heads[count, 0], heads[count, 1] = count, ones[n], twos[n]
            ids[row] = slots[slot] - 1
    return len(ids), count
