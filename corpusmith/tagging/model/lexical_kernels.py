"""Kernels that join what a word's readings say of it with what the training data says.

``read`` has each word's readings as tag numbers, and ``of_tags`` has a row for each such number.
"""

import numpy as np

from corpusmith.core.kernels import borrowing, kernel
from corpusmith.tagging.model.feature_keys import Array, Ragged, row
from corpusmith.tagging.model.lattice import HINT_KINDS, MOST_HINTS

SEEN, COMMONEST, OFTEN, READING, FIRST, GUESS = (1 << kind for kind in range(HINT_KINDS))
"""The reasons why a label is expected of a word."""


@kernel
def joined_keys(before: Ragged, read: Ragged, of_tags: Ragged, after: Ragged) -> Ragged:
    """Each word's keys ``before``, those of its readings once each, and those ``after``."""
    room = len(before.values) + len(after.values)
    for tags in read.values:
        room += of_tags.starts[tags + 1] - of_tags.starts[tags]
    starts, keys = np.zeros(len(read.starts), np.int64), np.empty(room, np.int64)
    for word in range(len(starts) - 1):
        first = end = _append(keys, starts[word], row(before, word))
        for tags in row(read, word):
            for key in row(of_tags, tags):
                is_new = True
                for earlier in range(first, end):
                    is_new &= keys[earlier] != key
                keys[end] = key
                end += is_new
        starts[word + 1] = _append(keys, end, row(after, word))
    return Ragged(starts, keys[: starts[-1]])


@kernel
def joined_hints(seen: Ragged, read: Ragged, of_tags: Ragged) -> Ragged:
    """Each word's hints from training, then those of its readings, with each label once."""
    starts = np.zeros(len(read.starts), np.int64)
    hints = np.empty(len(starts) * MOST_HINTS, np.int64)
    for word in range(len(starts) - 1):
        end, rank = _append(hints, starts[word], row(seen, word)), FIRST
        for tags in row(read, word):
            for hint in row(of_tags, tags):
                at = starts[word]
                while at < end and hints[at] >> HINT_KINDS != hint >> HINT_KINDS:
                    at += 1
                if at < end:
                    hints[at] |= hint | rank
                elif end - starts[word] < MOST_HINTS:
                    hints[end] = hint | rank
                    end += 1
            rank = 0
        starts[word + 1] = end
    return Ragged(starts, hints[: starts[-1]])


@borrowing
def _append(values: Array, end: int, added: Array) -> int:
    for place in range(len(added)):
        values[end + place] = added[place]
    return end + len(added)
