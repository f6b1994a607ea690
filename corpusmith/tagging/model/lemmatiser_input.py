"""How words and their analyser's readings are put to the lemmatiser and to the word splitter.

Each reading proposes a result. Its support is one more than a number with a bit for each of its
merits, the lowest for being the word's first reading.
"""

from functools import lru_cache

import numpy as np

from corpusmith.core.kernels import borrowing, inner, kernel
from corpusmith.tagging.model.feature_keys import (
    Array,
    Ragged,
    append,
    gather,
    key_array,
    row,
    string_key,
    text_key,
)
from corpusmith.tagging.model.features import shape
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.lemmatiser_kernels import CONTEXT, DIVIDER, GROUP, SHAPE, Requests
from corpusmith.tagging.model.reading_match import Matching, ReadingMatcher, compare
from corpusmith.tagging.model.word_table import Words, WordTable, trained_rows

_DIVIDER = ord(DIVIDER)
_Proposed = tuple[Array, Array, Ragged, Array]
"""The last four fields of ``Requests``."""


def lemma_requests(
    words: WordTable, types: Array, labels: LabelSet, numbers: Array, matcher: ReadingMatcher
) -> Requests:
    """For words of these ``types``, with the labels of these ``numbers``."""
    arrays, table = words.arrays, labels.arrays()
    tagged = matcher.of_labels(labels, numbers)
    proposed = _propose_lemmas(arrays, matcher.arrays(words), types, tagged)
    properties = np.zeros((len(types), 4), np.int64)
    properties[:, GROUP], properties[:, CONTEXT] = table.tags[numbers], table.keys[numbers]
    properties[:, SHAPE] = arrays.shapes[types]
    lowers, forms = gather(arrays.lowers, types), gather(arrays.forms, types)
    return Requests(lowers, forms, properties, *proposed)


def split_requests(words: WordTable, types: Array) -> Requests:
    """For words of these ``types``. They are divided in lower case."""
    arrays, tags = words.arrays, words.tags
    proposed, firsts, is_lower = _propose_divisions(arrays, types)
    properties = np.zeros((len(types), 4), np.int64)
    first_tags = [tags[first].upos if first >= 0 else "" for first in firsts.tolist()]
    properties[:, CONTEXT] = key_array(map(_split_context, first_tags, is_lower.tolist()))
    properties[:, SHAPE] = arrays.shapes[types]
    properties[~is_lower, SHAPE] = key_array(map(shape, words.lowers(types[~is_lower])))
    letters = gather(arrays.lowers, types)
    return Requests(letters, letters, properties, *proposed)


@lru_cache(1 << 10)
def _split_context(first_tag: str, is_lower: bool) -> int:
    return text_key(first_tag, str(is_lower))


@kernel
def _propose_lemmas(words: Words, matching: Matching, types: Array, tagged: Array) -> _Proposed:
    starts, keys, supports, bounds = _room_for(words, types)
    size = 0
    for word in types:
        first, end = trained_rows(words, word)
        size += words.lemmas.starts[end] - words.lemmas.starts[first]
    letters = np.empty(size, np.int32)
    for at in range(len(types)):
        first, end = trained_rows(words, types[at])
        for reading in range(first, end):
            own, lemma = starts[at] + reading - first, row(words.lemmas, reading)
            tags = words.tag_numbers[reading]
            same_tag, conflicts, differences, _ = compare(matching, tags, tagged[at])
            fit = 2 * (differences == 0) + 4 * (conflicts == 0) + 8 * same_tag
            supports[own] = 1 + (reading == first) + fit + 16 * (not words.is_guess[tags])
            keys[own], bounds[own + 1] = string_key(0, lemma), append(letters, bounds[own], lemma)
    return starts, keys, Ragged(bounds, letters), supports


@kernel
def _propose_divisions(words: Words, types: Array) -> tuple[_Proposed, Array, Array]:
    """With the tag number of each word's first reading, or -1; and whether it is in lower case."""
    starts, keys, supports, bounds = _room_for(words, types)
    size, firsts = 0, np.full(len(types), -1, np.int64)
    for word in types:
        first, end = trained_rows(words, word)
        for division in words.division_numbers[first:end]:
            size += len(row(words.lowers, word)) + len(row(words.divisions, division))
    letters, is_lower = np.empty(size, np.int32), np.empty(len(types), np.bool_)
    for at in range(len(types)):
        lower = row(words.lowers, types[at])
        is_lower[at] = string_key(0, row(words.forms, types[at])) == string_key(0, lower)
        first, end = trained_rows(words, types[at])
        for reading in range(first, end):
            own, tags = starts[at] + reading - first, words.tag_numbers[reading]
            lengths = row(words.divisions, words.division_numbers[reading])
            bounds[own + 1] = _cut(letters, bounds[own], lower, lengths)
            keys[own] = string_key(0, letters[bounds[own] : bounds[own + 1]])
            supports[own] = 1 + (reading == first) + 2 * (not words.is_guess[tags])
            firsts[at] = words.tag_numbers[first]
    return (starts, keys, Ragged(bounds, letters[: bounds[-1]]), supports), firsts, is_lower


@inner
def _room_for(words: Words, types: Array) -> tuple[Array, Array, Array, Array]:
    """Each word's first proposal, and room for their keys, supports and first letters."""
    starts = np.zeros(len(types) + 1, np.int64)
    for at in range(len(types)):
        first, end = trained_rows(words, types[at])
        starts[at + 1] = starts[at] + end - first
    size = starts[-1]
    return starts, np.empty(size, np.int64), np.empty(size, np.int64), np.zeros(size + 1, np.int64)


@borrowing
def _cut(letters: Array, end: int, word: Array, lengths: Array) -> int:
    """Append the word with a divider between its parts. The last part takes the rest."""
    at = 0
    for length in lengths[:-1]:
        end = append(letters, end, word[at : at + length]) + 1
        letters[end - 1], at = _DIVIDER, at + length
    return append(letters, end, word[at:])
