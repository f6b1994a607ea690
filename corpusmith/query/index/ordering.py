"""Puts millions of strings in order, by their bytes or by a language's alphabet.

It is a radix sort from the first byte on. A string's rank so far and its next few bytes make one
number; these are sorted, and only the strings that are still tied go on to the next round.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from corpusmith.core.language import Language
from corpusmith.query.index.lexicon import Lexicon
from corpusmith.query.positions import (
    Ints,
    bounds_of,
    joined,
    no_positions,
    run_starts,
    stable_order,
)

_FEW = 256
"""Python sorts what is left when no more strings are tied, or so many bytes have been compared."""
_LENGTH_BITS = 4


def code_point_order(lexicon: Lexicon) -> Ints:
    """The ids in the order of their values. Equal values stay in their order."""
    return stable_order([byte_ranks(lexicon.data, lexicon.bounds[:-1], lexicon.bounds[1:] - 1)])


def alphabetical_ranks(batches: Iterable[Sequence[str]], language: Language) -> Ints:
    """Each value's place in the language's alphabet. Values that differ only in case share one."""
    sort_key, pieces, lengths = language.sort_key(), [], [no_positions()]
    for values in filter(None, batches):
        lowered = language.lower("\n".join(values)).split("\n")
        if len(lowered) != len(values):
            lowered = list(map(language.lower, values))
        keys = list(map(sort_key, lowered))
        pieces.append(b"".join(keys))
        lengths.append(np.fromiter(map(len, keys), np.int32, len(keys)))
    data, bounds = np.frombuffer(b"".join(pieces), np.uint8), bounds_of(joined(lengths))
    return byte_ranks(data, bounds[:-1], bounds[1:]).astype(np.int32)


def byte_ranks(data: Ints, starts: Ints, ends: Ints) -> Ints:
    """For each string in ``data``, how many are smaller."""
    padded = np.concatenate([data, np.zeros(8, np.uint8)])
    words = np.ndarray(len(data) + 1, ">u8", padded, strides=(1,))
    ranks, tied, done = np.zeros(len(starts), np.int64), np.arange(len(starts)), 0
    while len(tied) > _FEW and done < _FEW:
        earlier, at = ranks.take(tied), starts.take(tied) + done
        size = (63 - _LENGTH_BITS - int(earlier.max()).bit_length()) // 8
        left = np.minimum(ends.take(tied) - at, size + 1)
        beyond = 8 * np.maximum(size - left, 0)
        piece = (words[at].astype(np.uint64) >> 64 - 8 * size).view(np.int64) >> beyond << beyond
        keys = (earlier << 8 * size | piece) << _LENGTH_BITS | left
        order = np.argsort(keys)
        tied, earlier = tied.take(order), earlier.take(order)
        firsts, lengths = _runs(keys.take(order))
        ranks[tied] = earlier + firsts - _runs(earlier)[0]
        tied = tied.compress((lengths > 1) & (left.take(order) > size))
        done += size
    rest = ((int(ranks[row]), data[starts[row] : ends[row]].tobytes(), row) for row in tied)
    for rank, group in groupby(sorted(rest), key=lambda entry: entry[0]):
        places: dict[bytes, int] = {}
        for place, (_, string, row) in enumerate(group, rank):
            ranks[row] = places.setdefault(string, place)
    return ranks


def _runs(numbers: Ints) -> tuple[Ints, Ints]:
    """For each number, where its run of equal ones starts and how long it is."""
    firsts = run_starts(numbers)
    lengths = np.diff(firsts, append=len(numbers))
    return firsts.repeat(lengths), lengths.repeat(lengths)
