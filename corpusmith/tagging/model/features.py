"""The features of a word by itself, computed once a word type, and those of its context.

A word's own features are its lower-case form, length, prefixes, suffixes and inner substrings, with
those from ``similar_words`` and ``lexical_features``. Its profile is a row of hashed traits. A
context feature hashes a template's number with two traits of nearby words' profiles.
"""

from enum import IntEnum

import numpy as np

from corpusmith.core.kernels import borrowing, kernel
from corpusmith.tagging.model.feature_keys import (
    FLAGS,
    WHOLE_LABELS,
    Array,
    Ragged,
    mix,
    row,
    string_key,
)
from corpusmith.tagging.model.similar_words import (
    MOST_SIMILAR_WORD_KEYS,
    fetch_similar,
    similar_word_keys,
)

_LONGEST = 40
_PREFIX, _SUFFIX, _INFIX = 6, 7, 4
_CAPITALISED = 2
_FIXED_KEYS = 8 + MOST_SIMILAR_WORD_KEYS + _PREFIX + _SUFFIX


class Trait(IntEnum):
    """The columns of a word's profile, from which the features of contexts are put together."""

    WORD = 0
    SUFFIX1 = 1
    SUFFIX2 = 2
    SUFFIX3 = 3
    PREFIX1 = 4
    PREFIX2 = 5
    PREFIX3 = 6
    SHAPE = 7
    TAGS = 8
    """The tags that the word had in training."""
    LIKELIEST = 9
    READINGS = 10
    CLUSTER = 11


_SHAPE = int(Trait.SHAPE)
_NEIGHBOUR_TRAITS = (
    Trait.WORD,
    Trait.SUFFIX2,
    Trait.SUFFIX3,
    Trait.PREFIX2,
    Trait.PREFIX3,
    Trait.SHAPE,
    Trait.TAGS,
    Trait.READINGS,
    Trait.CLUSTER,
)
_TEMPLATES = [
    *([(side, trait)] for side in (-1, 1) for trait in _NEIGHBOUR_TRAITS),
    *([(side, trait)] for side in (-2, 2) for trait in (Trait.WORD, Trait.LIKELIEST)),
    *([(side, Trait.WORD), (0, Trait.WORD)] for side in (-1, 1)),
    *([(side, Trait.LIKELIEST), (0, Trait.WORD)] for side in (-1, 1)),
    *([(side, Trait.LIKELIEST), (0, Trait.TAGS)] for side in (-1, 1)),
    *([(side, Trait.SHAPE), (0, Trait.SHAPE)] for side in (-1, 1)),
    [(-1, Trait.LIKELIEST), (1, Trait.LIKELIEST)],
    [(1, Trait.LIKELIEST), (2, Trait.LIKELIEST)],
    [(-2, Trait.LIKELIEST), (-1, Trait.LIKELIEST)],
]
TEMPLATES = np.array([[template[0], template[-1]] for template in _TEMPLATES], np.int64)
"""Each is two pairs of an offset and a trait."""
NEIGHBOUR_TEMPLATES = sum(len(template) == 1 for template in _TEMPLATES)
"""So many, the first, concern a single word."""


def shape(word: str) -> int:
    """A small number for the word's capitals, digits and inner punctuation."""
    case = (
        0 if word.islower() else 1 if word.isupper() else _CAPITALISED if word[:1].isupper() else 3
    )
    if word.isalpha():
        return case
    has_digit, has_letter = any(map(str.isdigit, word)), any(map(str.isalpha, word))
    apostrophe = "'" in word or "’" in word
    flags = (True, has_digit, has_letter, "-" in word, apostrophe, word.endswith("."))
    return case + sum(4 << place for place, flag in enumerate(flags) if flag)


@kernel
def word_keys(spellings: Ragged, lexical: Ragged, known: Array, profiles: Array) -> Ragged:
    """The keys of each word's substrings, similar words and ``lexical`` features.

    ``known`` is the table of similar words. The traits of spelling in ``profiles`` are filled in.
    """
    count = len(profiles)
    starts = np.zeros(count + 1, np.int64)
    room = count * _FIXED_KEYS + _INFIX * len(spellings.values) + len(lexical.values)
    keys = np.empty(room, np.int64)
    for word in range(count):
        points = row(spellings, word)[-_LONGEST:]
        fetch_similar(points, known)
        profiles[word, 0] = string_key(0, points)
        for length in range(1, 4):
            profiles[word, length] = string_key(1, points[-length:])
            profiles[word, 3 + length] = string_key(2, points[:length])
        end = similar_word_keys(points, known, keys, _substrings(points, keys, starts[word]))
        if profiles[word, _SHAPE] & 3 == _CAPITALISED:
            for length in range(1, 4):
                keys[end] = string_key(13, points[-length:]) & ~FLAGS
                end += 1
        for key in row(lexical, word):
            keys[end] = key
            end += 1
        starts[word + 1] = end
    return Ragged(starts, keys[: starts[count]])


@borrowing
def _substrings(points: Array, keys: Array, end: int) -> int:
    size = len(points)
    keys[end] = string_key(0, points) & ~FLAGS | WHOLE_LABELS
    keys[end + 1] = mix(5, min(size, 10)) & ~FLAGS
    end += 2
    for length in range(1, min(size, _SUFFIX) + 1):
        keys[end] = string_key(1, points[size - length :]) & ~FLAGS | WHOLE_LABELS * (length > 1)
        end += 1
    for length in range(1, min(size, _PREFIX) + 1):
        keys[end] = string_key(2, points[:length]) & ~FLAGS
        end += 1
        if length <= 3:
            keys[end] = mix(keys[end - 1], points[-1]) & ~FLAGS
            end += 1
    for start in range(1, size - 2):
        key = mix(3, points[start])
        for last in range(start + 1, min(start + _INFIX, size - 1)):
            key = mix(key, points[last])
            keys[end] = key & ~FLAGS
            end += 1
    return end


@borrowing
def context_key(template: int, first: int, second: int) -> int:
    return mix(mix(mix(4, template), first), second) & ~FLAGS


@kernel
def neighbour_keys(profiles: Array) -> Array:
    """For each word, the keys that it gives to the tokens near it."""
    keys = np.empty((len(profiles), NEIGHBOUR_TEMPLATES), np.int64)
    for word in range(len(profiles)):
        for number in range(NEIGHBOUR_TEMPLATES):
            trait = profiles[word, TEMPLATES[number, 0, 1]]
            keys[word, number] = context_key(number, trait, trait)
    return keys


@kernel
def context_keys(profiles: Array, types: Array, ends: Array) -> Array:
    """A row of keys for each token. ``types`` gives each token's row of ``profiles``."""
    keys, traits = np.empty((len(types), len(TEMPLATES)), np.int64), np.empty(2, np.int64)
    start = 0
    for end in ends:
        for token in range(start, end):
            for number in range(len(TEMPLATES)):
                for part in range(2):
                    other, trait = token + TEMPLATES[number, part, 0], TEMPLATES[number, part, 1]
                    traits[part] = profiles[types[other], trait] if start <= other < end else -1
                keys[token, number] = context_key(number, traits[0], traits[1])
        start = end
    return keys
