"""How alike two words of different languages look: names, numbers, loans and cognates.

Likeness is the share of letters in the longest common subsequence of two rough spellings (Melamed
1999), with some allowance for an ending on the longer word. Between scripts, where vowels are
written differently or not at all, consonants alone may also be compared.
"""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from rapidfuzz.distance import LCSseq
from rapidfuzz.process import cpdist

from corpusmith.parallel.word_alignment.word_forms import Array, NumberedText

_VOWELS = re.compile("[aeiouh]")
_VOICED = str.maketrans("bdgv", "ptkf")
_SHORTEST = 4
_LARGEST_GROUP = 2500
_OTHER_SCRIPTS = "\u0370"


def likeness(source: NumberedText, target: NumberedText, left: Array, right: Array) -> Array:
    """From 0 to 1, for each pair of a source word in ``left`` and a target word in ``right``."""
    own, other = source.spellings, target.spellings
    found = _shared_letters(own, other, left, right, _SHORTEST)
    if _is_latin(source) + _is_latin(target) < 2:
        bare = [list(map(_consonants, side)) for side in (own, other)]
        found = np.maximum(found, 0.85 * _shared_letters(bare[0], bare[1], left, right, 3))
    return found


def candidate_pairs(source: NumberedText, target: NumberedText) -> tuple[Array, Array]:
    """The words that begin with the same consonants, which are few enough to compare."""
    groups: dict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, text in enumerate((source, target)):
        for word, spelling in enumerate(text.spellings):
            consonants = _consonants(spelling)
            is_word = spelling.isalpha() and len(consonants) > 1
            groups[consonants[:3] if is_word else spelling][side].append(word)
    pairs = [
        (left, right)
        for own, other in groups.values()
        for left in own
        for right in other
        if len(own) * len(other) <= _LARGEST_GROUP
        or source.spellings[left] == target.spellings[right]
    ]
    left, right = np.array(pairs, np.int64).reshape(-1, 2).T
    return left, right


def _shared_letters(
    own: Sequence[str], other: Sequence[str], left: Array, right: Array, shortest: int
) -> Array:
    """Words under ``shortest`` letters, and numbers, must be equal."""
    found = np.zeros(len(left), np.float32)
    own_letters, other_letters = _letter_sets(own)[left], _letter_sets(other)[right]
    fewest = np.minimum(np.bitwise_count(own_letters), np.bitwise_count(other_letters))
    near = np.flatnonzero(np.bitwise_count(own_letters & other_letters) >= 0.7 * fewest)
    if not len(near):
        return found
    left, right = left[near], right[near]
    common = cpdist(
        np.array(own, object)[left], np.array(other, object)[right], scorer=LCSseq.similarity
    )
    lengths = np.array([_lengths(own)[left], _lengths(other)[right]])
    shorter, longer = lengths.min(axis=0), lengths.max(axis=0)
    share = common / np.maximum(0.6 * shorter + 0.4 * longer, 1)
    is_loose = (shorter >= shortest) & ~(_are_numbers(own)[left] & _are_numbers(other)[right])
    is_equal = (common == longer) & (longer >= (shortest if shortest < _SHORTEST else 1))
    found[near] = np.where(is_equal, 1, share * is_loose)
    return found


def _consonants(spelling: str) -> str:
    return _VOWELS.sub("", spelling).translate(_VOICED)


def _letter_sets(words: Sequence[str]) -> Array:
    return np.array([sum({1 << ord(char) % 32 for char in word}) for word in words], np.uint32)


def _lengths(words: Sequence[str]) -> Array:
    return np.array([len(word) for word in words])


def _are_numbers(words: Sequence[str]) -> Array:
    return np.array([word.isdigit() for word in words])


def _is_latin(text: NumberedText) -> bool:
    return 2 * sum(word < _OTHER_SCRIPTS for word in text.words) >= len(text.words)
