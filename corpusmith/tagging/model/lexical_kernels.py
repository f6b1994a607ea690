"""Kernels that join what a word's readings say of it with what the training data says.

``read`` has each word's readings as tag numbers, and ``of_tags`` has a row for each such number.
"""

from typing import NamedTuple

import numpy as np

from corpusmith.core.kernels import borrowing, kernel
from corpusmith.tagging.model.feature_keys import Array, Ragged, append, find, mix, row, string_key
from corpusmith.tagging.model.lattice import HINT_KINDS, MOST_HINTS
from corpusmith.tagging.model.word_table import Words, trained_rows

SEEN, COMMONEST, OFTEN, READING, FIRST, GUESS = (1 << kind for kind in range(HINT_KINDS))
"""The reasons why a label is expected of a word."""
MOST_READINGS = 16
OFTEN_FROM, MANY = 3, 4
"""A label is often a word's from the first count on, and a word is frequent from the second."""


class Summary(NamedTuple):
    """What lexical features depend on, for each word."""

    read: Ragged
    facts: Array
    """A row: its type, its number in the vocabulary, a hash of its tags there, its shape, the tag
    number of its first reading or -1, and a hash of the classes of its readings."""
    lexical_keys: Array
    """Words with the same key have the same features, apart from those of single readings."""
    reading_keys: Array
    """Words with the same key have the same ``Trait.READINGS``."""


@kernel
def summarise(
    words: Words,
    types: Array,
    numbers: Array,
    seen: Ragged,
    counts: Array,
    label_tags: Array,
    of_tags: Array,
) -> Summary:
    """``numbers``, ``seen`` and ``counts`` are the vocabulary's. ``of_tags`` has two hashes: of a
    reading's class, and of its features."""
    starts, facts = np.zeros(len(types) + 1, np.int64), np.empty((len(types), 6), np.int64)
    read = np.empty(len(types) * MOST_READINGS, np.int64)
    lexical, reading = np.empty(len(types), np.int64), np.zeros(len(types), np.int64)
    for at, word in enumerate(types):
        first, end = trained_rows(words, word)
        own = words.tag_numbers[first : min(end, first + MOST_READINGS)]
        starts[at + 1], classes = append(read, starts[at], own), _classes(own, of_tags)
        number = max(find(numbers, string_key(0, row(words.lowers, word))), 0)
        times = counts[seen.starts[number] : seen.starts[number + 1]]
        trained, shape = _seen_key(row(seen, number), times, label_tags), words.shapes[word]
        lexical[at] = mix(trained, shape)
        if len(own):
            lexical[at] = mix(mix(lexical[at], classes), of_tags[own[0], 0])
            reading[at] = mix(mix(0, classes), of_tags[own[0], 1])
        facts[at, 0], facts[at, 1], facts[at, 2], facts[at, 3] = word, number, trained, shape
        facts[at, 4], facts[at, 5] = own[0] if len(own) else -1, classes
    return Summary(Ragged(starts, read[: starts[-1]]), facts, lexical, reading)


@borrowing
def _classes(read: Array, of_tags: Array) -> int:
    """A hash of the set of classes, in whatever order they come."""
    key = 0
    for at in range(len(read)):
        is_new = True
        for earlier in read[:at]:
            is_new &= of_tags[earlier, 0] != of_tags[read[at], 0]
        key ^= of_tags[read[at], 0] * is_new
    return key


@borrowing
def _seen_key(labels: Array, counts: Array, tags: Array) -> int:
    """A hash of a word's tags and counts. If it has one tag, high counts are all alike."""
    key, total, has_one_tag = 0, 0, len(labels) > 0
    for at in range(len(labels)):
        key, total = mix(mix(key, tags[labels[at]]), counts[at]), total + counts[at]
        has_one_tag &= tags[labels[at]] == tags[labels[0]]
    return mix(mix(0, tags[labels[0]]), min(total, MANY)) if has_one_tag else key


@kernel
def joined_keys(
    before: Ragged, read: Ragged, of_tags: Ragged, after: Ragged, last: Ragged
) -> Ragged:
    """Each word's keys ``before``, those of its readings once each, ``after`` and ``last``."""
    room = len(before.values) + len(after.values) + len(last.values)
    for tags in read.values:
        room += of_tags.starts[tags + 1] - of_tags.starts[tags]
    starts, keys = np.zeros(len(read.starts), np.int64), np.empty(room, np.int64)
    for word in range(len(starts) - 1):
        first = end = append(keys, starts[word], row(before, word))
        for tags in row(read, word):
            for key in row(of_tags, tags):
                is_new = True
                for earlier in keys[first:end]:
                    is_new &= earlier != key
                keys[end] = key
                end += is_new
        starts[word + 1] = append(keys, append(keys, end, row(after, word)), row(last, word))
    return Ragged(starts, keys[: starts[-1]])


@kernel
def joined_hints(summary: Summary, seen: Ragged, counts: Array, of_tags: Ragged) -> Ragged:
    """Each word's hints from training, then those of its readings, with each label once."""
    starts = np.zeros(len(summary.facts) + 1, np.int64)
    hints = np.empty(len(starts) * MOST_HINTS, np.int64)
    for word in range(len(starts) - 1):
        number, end, rank = summary.facts[word, 1], starts[word], FIRST
        first = seen.starts[number]
        for at in range(first, min(seen.starts[number + 1], first + MOST_HINTS // 2)):
            kinds = COMMONEST * (counts[at] == counts[first]) | OFTEN * (counts[at] >= OFTEN_FROM)
            hints[end] = seen.values[at] << HINT_KINDS | SEEN | kinds
            end += 1
        for tags in row(summary.read, word):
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
