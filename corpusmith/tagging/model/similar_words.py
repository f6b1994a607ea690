"""Features from the training words that a word resembles.

These are the tags of the longest known words with which it begins and ends and, for an unknown
word, the usual tag or label of the known words that share most of its beginning or ending. One hash
table holds whole words, beginnings and endings, each kind under a seed of its own.
"""

import numpy as np

from corpusmith.core.kernels import borrowing, kernel
from corpusmith.core.numbering import Numbering
from corpusmith.tagging.model.feature_keys import (
    FLAGS,
    FROM_VOCABULARY,
    WHOLE_LABELS,
    Array,
    Ragged,
    fetch,
    find,
    make_table,
    mix,
    mix_all,
    row,
    string_key,
)

MOST_SIMILAR_WORD_KEYS = 16
_SHORTEST, _LONGEST = 3, 10
_START_TAG, _END_TAG, _END_LABEL = 8, 9, 10
_VALUE_BITS = 24
_VALUE_MASK = (1 << _VALUE_BITS) - 1
_USUAL_SEED = 0xE32BE59B3A9F0582 - (1 << 64)
"""Stored models have this one seed for what is usual with a beginning and with an ending."""


def similar_word_table(spellings: Ragged, labels: Array, tags: Array) -> Array:
    """From each word to its tag, and from each beginning and ending to what is usual with it."""
    keys, values = _pairs(spellings, labels, tags)
    pairs, firsts = Numbering().number(mix_all(keys, values))
    keys, values, counts = keys[firsts], values[firsts], np.bincount(pairs)
    numbers, firsts = Numbering().number(keys)
    # The commonest value wins, and of those the lowest.
    best = np.zeros(len(firsts), np.int64)
    np.maximum.at(best, numbers, counts << _VALUE_BITS | ~values & _VALUE_MASK)
    return make_table(keys[firsts], ~best & _VALUE_MASK)


@kernel
def _pairs(spellings: Ragged, labels: Array, tags: Array) -> tuple[Array, Array]:
    keys = np.empty(len(labels) * (1 + 3 * _LONGEST), np.int64)
    values, size = np.empty_like(keys), 0
    for word, label in enumerate(labels):
        points = row(spellings, word)
        keys[size], values[size] = string_key(0, points), tags[label]
        size += 1
        for kind in (_START_TAG, _END_TAG, _END_LABEL):
            key = mix(kind, 0)
            for length in range(1, min(len(points), _LONGEST) + 1):
                key = mix(key, points[length - 1 if kind == _START_TAG else -length])
                keys[size], values[size] = key, label if kind == _END_LABEL else tags[label]
                size += length >= _SHORTEST
    return keys[:size], values[:size]


@borrowing
def similar_word_keys(points: Array, table: Array, keys: Array, end: int) -> int:
    """Write the keys from ``end`` on, and return the new end."""
    first, tag = end, find(table, string_key(0, points))
    for length in range(1, 4):
        keys[end] = string_key(mix(11, 0) + tag, points[-length:]) & ~FLAGS
        keys[end + 1] = string_key(mix(12, 0) + tag, points[:length]) & ~FLAGS
        end += 2
    end = _inner_words(points, table, keys, end, tag >= 0)
    if tag < 0:
        end = _longest_shared(points, table, keys, end)
    for at in range(first, end):
        keys[at] |= FROM_VOCABULARY
    return end


@borrowing
def fetch_similar(points: Array, table: Array) -> None:
    """Start to fetch most of what ``similar_word_keys`` will look for."""
    key = mix(0, 0)
    for at in range(len(points)):
        key = mix(key, points[at])
        if at + 1 >= _SHORTEST:
            fetch(table, key)
            fetch(table, string_key(0, points[len(points) - at - 1 :]))
    for kind in (_START_TAG, _END_TAG, _END_LABEL):
        key = mix(kind, 0)
        for length in range(1, min(len(points), 2 * _SHORTEST) + 1):
            key = mix(key, points[length - 1 if kind == _START_TAG else -length])
            if length >= _SHORTEST:
                fetch(table, key)


@borrowing
def _inner_words(points: Array, table: Array, keys: Array, end: int, is_known: bool) -> int:
    """The tag of the longest known word with which this one begins, and with which it ends."""
    for at_end in range(2):
        for length in range(len(points) - 1, 2 + at_end, -1):
            cut = len(points) - length if at_end else length
            inner, rest = (points[cut:], points[:cut]) if at_end else (points[:cut], points[cut:])
            tag = find(table, string_key(0, inner))
            if tag >= 0:
                key = mix(mix(6 + at_end, 0), tag)
                keys[end] = mix(key, -1 - 2 * min(length, 6) - is_known) & ~FLAGS
                keys[end + 1] = string_key(key, rest) & ~FLAGS
                end += 2
                break
    return end


@borrowing
def _longest_shared(points: Array, table: Array, keys: Array, end: int) -> int:
    """What is usual among the known words that share most of its beginning, or of its ending."""
    for kind in (_START_TAG, _END_TAG, _END_LABEL):
        key, usual, shared = mix(kind, 0), -1, 0
        for length in range(1, min(len(points), _LONGEST) + 1):
            key = mix(key, points[length - 1 if kind == _START_TAG else -length])
            if length >= _SHORTEST:
                found = find(table, key)
                if found < 0:
                    break
                usual, shared = found, length
        key = mix(_USUAL_SEED, usual)
        if shared and kind == _END_LABEL:
            keys[end] = mix(key, shared > 4) & ~FLAGS | WHOLE_LABELS
            end += 1
        elif shared:
            keys[end] = mix(key, min(shared, 7)) & ~FLAGS
            keys[end + 1] = mix(key, -1 - min(len(points) - shared, 5)) & ~FLAGS
            end += 2
    return end
