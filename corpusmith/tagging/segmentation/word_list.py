"""Finds the treebank's tokens in a batch, and grades them by how often they are whole tokens.

The search walks all places at once, as through a trie: a stretch is lengthened only while its hash
is that of a token's beginning.
"""

from typing import NamedTuple

import numpy as np

from corpusmith.tagging.model.feature_keys import Array
from corpusmith.tagging.segmentation.batch import Batch
from corpusmith.tagging.segmentation.model import WordList

LONGEST_WORD = 31
_TOP_BITS = 18
_SHARES = (0.1, 0.3, 0.55, 0.8)
_COUNTS = (2, 5)


class Matches(NamedTuple):
    """Stretches that are listed tokens, by their first and last gap."""

    starts: Array
    ends: Array
    grades: Array


class WordFinder:
    """A table gives the first key for each value of a hash's top bits, and spares most searches."""

    def __init__(self, words: WordList) -> None:
        self._keys = np.append(words.keys, np.iinfo(np.int64).max)
        self._grades = np.append(words.grades, 0)
        tops = np.arange(1 << _TOP_BITS) << (64 - _TOP_BITS)
        self._firsts = np.searchsorted(self._keys, tops).astype(np.int32)

    def matches(self, batch: Batch, is_possible: Array) -> Matches:
        """The listed tokens that lie between two possible edges."""
        starts, ends, entries = self.entries(batch, is_possible)
        return Matches(starts, ends, self._grades[entries])

    def entries(self, batch: Batch, is_possible: Array) -> tuple[Array, Array, Array]:
        """The same, with each token's place in the list."""
        edges = np.flatnonzero(is_possible)
        starts, following = edges[:-1], np.arange(1, len(edges))
        found = []
        # No token has a margin in it, so every stretch is given up before the batch ends.
        while len(starts):
            ends = edges.take(following, mode="clip")
            hashes = batch.hashes(starts, ends)
            entries = self._firsts.take(hashes >> (64 - _TOP_BITS))
            further = np.flatnonzero(self._keys.take(entries) < hashes)
            entries[further] = np.searchsorted(self._keys, hashes[further])
            kept = np.flatnonzero((self._keys.take(entries) == hashes) & (following < len(edges)))
            words = kept[self._grades.take(entries[kept]) > 0]
            found.append((starts[words], ends[words], entries[words]))
            starts, following = starts[kept], following[kept] + 1
        starts, ends, entries = map(np.concatenate, zip(*found, strict=True))
        return starts, ends, entries


def learn_words(
    batch: Batch, is_possible: Array, is_gold: Array, parts: Array
) -> tuple[WordList, Matches]:
    """The list, and its matches in the training text. ``parts`` divides that text's gaps.

    Each part's matches are graded by the other parts alone, so that the classifier learns how far
    to trust the list on a text that it was not made from.
    """
    edges = np.flatnonzero(is_gold)
    is_listed = (np.diff(edges) <= LONGEST_WORD) & (batch.codes[edges[:-1]] != ord("\n"))
    firsts, lasts = edges[:-1][is_listed], edges[1:][is_listed]
    beginnings = (np.minimum(firsts + size + 1, lasts) for size in range(LONGEST_WORD))
    keys = np.unique(np.concatenate([np.unique(batch.hashes(firsts, end)) for end in beginnings]))
    is_token = np.isin(keys, batch.hashes(firsts, lasts))
    starts, ends, entries = WordFinder(WordList(keys, is_token)).entries(batch, is_possible)
    passed = np.cumsum(is_gold)
    is_right = is_gold[starts] & is_gold[ends] & (passed[ends] - passed[starts] == 1)
    seen, right = np.zeros((2, len(keys), parts.max() + 1), np.int32)
    own = (entries, parts[starts])
    np.add.at(seen, own, 1)
    np.add.at(right, own, is_right)
    all_seen, all_right = seen.sum(axis=1), right.sum(axis=1)
    grades = _grades(all_right[entries] - right[own], all_seen[entries] - seen[own])
    kept = grades > 0
    words = WordList(keys, _grades(all_right, all_seen).astype(np.int32))
    return words, Matches(starts[kept], ends[kept], grades[kept])


def _grades(right: Array, seen: Array) -> Array:
    share = np.digitize(right / np.maximum(seen, 1), _SHARES)
    return np.where(right > 0, 1 + share * (len(_COUNTS) + 1) + np.digitize(right, _COUNTS), 0)
