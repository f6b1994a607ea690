"""Finds the equal ones among millions of strings, several times quicker than a dictionary.

Strings are hashed eight bytes at a time and sorted by hash. Each is then compared with the first
that has its hash, so a collision costs time and never gives a wrong answer.
"""

from collections.abc import Iterator

import numpy as np

from corpusmith.query.positions import Ints, run_starts

_LONG = 256
"""Strings of more bytes are few, and are left to a dictionary."""
_MASKS = np.array([(1 << 8 * size) - 1 for size in range(9)], np.uint64)
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_EVERY = slice(None)


def first_equals(data: Ints, starts: Ints, lengths: Ints) -> Ints:
    """For each string in ``data``, the number of the first one that is equal to it."""
    padded = np.concatenate([data, np.zeros(8, np.uint8)])
    words = np.ndarray(len(data) + 1, "<u8", padded, strides=(1,))
    is_long = lengths > _LONG
    hashed = np.where(is_long, 0, lengths) if is_long.any() else lengths
    pieces = list(_pieces(words, starts, hashed))
    firsts = _first_alike(pieces, lengths)
    is_doubtful = is_long | (lengths != lengths.take(firsts))
    whole = np.zeros(len(starts), np.uint64)
    for rows, piece in pieces:
        whole[rows] = piece
        is_doubtful[rows] |= piece != whole.take(firsts[rows])
    seen: dict[bytes, int] = {}
    for row in np.flatnonzero(is_doubtful).tolist():
        firsts[row] = seen.setdefault(data[starts[row] : starts[row] + lengths[row]].tobytes(), row)
    return firsts


def _pieces(words: Ints, starts: Ints, lengths: Ints) -> Iterator[tuple[Ints | slice, Ints]]:
    """The first eight bytes of every string, the next eight of those that have more, and so on."""
    rows: Ints | slice = _EVERY
    while len(starts):
        yield rows, words[starts] & _MASKS.take(lengths, mode="clip")
        longer = np.flatnonzero(lengths > 8)
        rows = longer if isinstance(rows, slice) else rows.take(longer)
        starts, lengths = starts.take(longer) + 8, lengths.take(longer) - 8


def _first_alike(pieces: list[tuple[Ints | slice, Ints]], lengths: Ints) -> Ints:
    keys = lengths.astype(np.uint64) << np.uint64(56)
    for rows, piece in pieces:
        mixed = (keys[rows] ^ piece) * _MULTIPLIER
        keys[rows] = (mixed ^ (mixed >> np.uint64(32))) * _MULTIPLIER
    # The row's number takes the place of the hash's low bits: sorting beats argsort by far.
    bits = np.uint64(len(keys).bit_length())
    keys = (keys >> bits << bits) | np.arange(len(keys), dtype=np.uint64)
    keys.sort()
    groups = run_starts(keys >> bits)
    order = (keys & ((np.uint64(1) << bits) - np.uint64(1))).view(np.int64)
    firsts = np.empty(len(keys), np.int64)
    firsts[order] = np.repeat(order.take(groups), np.diff(groups, append=len(keys)))
    return firsts
