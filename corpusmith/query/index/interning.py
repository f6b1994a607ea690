"""Numbers the distinct ones among millions of strings, five times as fast as a dictionary.

It is a hash table with linear probing, in which strings are hashed and compared eight bytes at a
time. Only a build imports this module.
"""

import secrets

import numpy as np

from corpusmith.core.kernels import inlined, kernel
from corpusmith.query.positions import Ints

_MASKS = np.array([(1 << 8 * size) - 1 for size in range(9)], np.uint64)
_MULTIPLIER = secrets.randbits(64) | 1
"""Random, so that no text can be written to collide. No result depends on it."""
_FIRST_BITS = 12


def interned(data: Ints, bounds: Ints) -> tuple[Ints, Ints]:
    """The strings that are the first of their kind, and for each string its place among those."""
    padded = np.concatenate([data, np.zeros(8, np.uint8)])
    words = np.ndarray(len(data) + 1, "<u8", padded, strides=(1,))
    bounds = bounds.astype(np.int64, copy=False)
    ids, firsts = np.empty((2, len(bounds) - 1), np.int32)
    done, count, bits = 0, 0, _FIRST_BITS
    while done < len(ids):
        table = np.zeros((1 << bits, 2), np.uint64)
        hashing = np.uint64(_MULTIPLIER), np.uint64(64 - bits)
        done, count = _fill(words, bounds, table, *hashing, ids, firsts, done, count)
        bits += 2
    return firsts[:count], ids


@inlined
def _word(words: Ints, at: int, end: int) -> np.uint64:
    word: np.uint64 = words[np.uint64(at)] & _MASKS[np.uint64(min(end - at, 8))]
    return word


@kernel
def _fill(
    words: Ints,
    bounds: Ints,
    table: Ints,
    multiplier: np.uint64,
    shift: np.uint64,
    ids: Ints,
    firsts: Ints,
    done: int,
    count: int,
) -> tuple[int, int]:
    """Enter the ``count`` known strings, and go on from row ``done`` until the table is half full.

    A slot has a string's first eight bytes, and its id plus one. Each string has an end mark, so
    no string is the start of another, and the first eight bytes decide for a short one.
    """
    known, last = count, np.uint64(len(table) - 1)
    for step in range(known + len(ids) - done):
        row = firsts[step] if step < known else done + step - known
        if 2 * count >= len(table):
            return row, count
        start, end = bounds[row], bounds[row + 1]
        head = _word(words, start, end)
        key = head * multiplier
        for at in range(start + 8, end, 8):
            key = (key ^ (key >> np.uint64(32)) ^ _word(words, at, end)) * multiplier
        slot = ((key ^ (key >> np.uint64(32))) * multiplier) >> shift
        while table[slot, 1]:
            if table[slot, 0] == head:
                at = start + 8
                if at < end:
                    offset = bounds[firsts[np.int64(table[slot, 1]) - 1]] - start
                    while at < end and _word(words, at, end) == _word(
                        words, at + offset, end + offset
                    ):
                        at += 8
                if at >= end:
                    break
            slot = (slot + np.uint64(1)) & last
        else:
            table[slot, 0], table[slot, 1] = head, (step if step < known else count) + 1
            if step >= known:
                firsts[count] = row
                count += 1
        ids[row] = np.int64(table[slot, 1]) - 1
    return len(ids), count
