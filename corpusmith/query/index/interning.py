"""Numbers the distinct ones among millions of strings, five times as fast as a dictionary.

It is a hash table with linear probing, in which strings are hashed and compared eight bytes at a
time. Only a build imports this module.
"""

import secrets

import numpy as np

from corpusmith.core.kernels import inlined, kernel
from corpusmith.query.positions import Ints

_ONES = np.uint64((1 << 64) - 1)
_MULTIPLIER = secrets.randbits(64) | 1
"""Random, so that no text can be written to collide. No result depends on it."""
_FIRST_BITS = 13
_HEAD = 16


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
        slots, heads = np.zeros(1 << bits, np.uint32), np.empty((1 << bits - 1, 2), np.uint64)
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
) -> tuple[int, int]:
    """Enter the ``known`` strings again, and go on from row ``done`` until ``heads`` is full.

    A slot has an id plus one, and ``heads`` the first 16 bytes of each id's string. Every string
    has an end mark, so none is the start of another, and its head decides for a short one.
    """
    count, last = 0, np.uint64(len(slots) - 1)
    for step in range(known + len(ids) - done):
        row = firsts[step] if step < known else done + step - known
        if count == len(heads):
            return row, count
        start, end = starts[row], ends[row]
        one = _first(words[np.uint64(start)], end - start)
        two = _first(words[np.uint64(start + 8)], end - start - 8)
        key = _mixed(one * multiplier, two, multiplier)
        for at in range(start + _HEAD, end, 8):
            key = _mixed(key, _first(words[at], end - at), multiplier)
        slot = _mixed(key, np.uint64(0), multiplier) >> shift
        while slots[slot]:
            other = np.uint64(slots[slot] - 1)
            if (heads[other, 0] == one) & (heads[other, 1] == two):
                at = start + _HEAD
                while at < end and not _first(
                    words[at] ^ words[starts[firsts[other]] + at - start], end - at
                ):
                    at += 8
                if at >= end:
                    break
            slot = (slot + np.uint64(1)) & last
        else:
            heads[count, 0], heads[count, 1], firsts[count] = one, two, row
            count += 1
            slots[slot] = count
        ids[row] = slots[slot] - 1
    return len(ids), count
