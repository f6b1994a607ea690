"""Tokenised paragraphs as arrays, in which any stretch of characters is hashed in constant time.

The tokens' characters stand in a row, without the spaces between tokens. Gap ``i`` lies before
character ``i``. A margin stands before and after each paragraph, as a token of its own. No feature
reaches across a margin, so a paragraph's result does not depend on the others in its batch.
"""

from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from corpusmith.core.columns import CodedColumn
from corpusmith.tagging.model.feature_keys import Array
from corpusmith.tagging.segmentation.characters import describe, text_of
from corpusmith.text.tokens.batch import TokenBatch, Tokens

MARGIN = "\n" * 4
_BASE = 0x2545F4914F6CDD1D
_INVERSE = (pow(_BASE, -1, 1 << 64) + (1 << 63)) % (1 << 64) - (1 << 63)


@lru_cache(4)
def _powers(bits: int) -> tuple[Array, Array]:
    return np.full(1 << bits, _BASE).cumprod(), np.full(1 << bits, _INVERSE).cumprod()


class StretchHashes:
    """Polynomial hashes modulo 2**64, from prefix sums. Equal stretches have equal hashes."""

    def __init__(self, values: Array) -> None:
        powers, self._shifts = _powers(len(values).bit_length())
        self._sums = np.zeros(len(values) + 1, np.int64)
        np.cumsum((values + 1) * powers[: len(values)], out=self._sums[1:])

    def __call__(self, starts: Array, ends: Array) -> Array:
        hashes: Array = (self._sums.take(ends) - self._sums.take(starts)) * self._shifts.take(
            starts
        )
        return hashes


class Batch:
    """``edges`` has the gap before each token and after the last, margins included.

    ``firsts`` has the number of each paragraph's first token. ``is_edge``, ``is_spaced`` and
    ``is_inner`` have an item for each gap; an inner gap has a paragraph's characters on both sides.
    """

    def __init__(self, paragraphs: TokenBatch) -> None:
        vocabulary, bounds = paragraphs.vocabulary, paragraphs.bounds
        ids = np.insert(paragraphs.ids, bounds, vocabulary.ids([MARGIN]))
        self.words = CodedColumn(vocabulary.words, ids)
        self.firsts: list[int] = (bounds + np.arange(1, len(bounds) + 1)).tolist()
        glued = np.flatnonzero(np.insert(paragraphs.is_glued, bounds, False)) + 1
        self.codes, lengths = vocabulary.spelling(ids)
        self.characters = describe(self.codes)
        self.edges = np.zeros(len(ids) + 1, np.int64)
        np.cumsum(lengths, out=self.edges[1:])
        self.is_edge = np.zeros(len(self.codes) + 1, bool)
        self.is_edge[self.edges] = True
        self.is_spaced = self.is_edge.copy()
        self.is_spaced[self.edges[glued]] = False
        in_paragraph = self.codes != ord("\n")
        self.is_inner = np.zeros_like(self.is_edge)
        self.is_inner[1:-1] = in_paragraph[:-1] & in_paragraph[1:]

    @cached_property
    def text(self) -> str:
        return text_of(self.codes)

    @cached_property
    def hashes(self) -> StretchHashes:
        return StretchHashes(self.characters.folded)

    def paragraph_starts(self) -> Array:
        """The gap before each paragraph, and the last gap."""
        starts: Array = self.edges[self.firsts]
        return starts

    def changed_by(self, is_edge: Array) -> Array:
        """Whether each paragraph has other token edges there."""
        changes = np.flatnonzero(is_edge != self.is_edge)
        is_changed: Array = np.diff(np.searchsorted(changes, self.paragraph_starts())) > 0
        return is_changed

    def divided_at(self, is_edge: Array) -> list[Tokens]:
        """The paragraphs with other token edges. A space that is no edge stays inside its token."""
        cuts = np.flatnonzero(is_edge | self.is_spaced)[1:-1]
        separators = np.where(is_edge[cuts], ord("\t"), ord(" "))
        words = text_of(np.insert(self.codes, cuts, separators)).split("\t")
        edges = np.flatnonzero(is_edge)
        firsts = np.searchsorted(edges, self.paragraph_starts())
        glued = np.flatnonzero(~self.is_spaced[edges]) - 1
        bounds = np.searchsorted(glued, firsts)
        positions = (glued - np.repeat(firsts[:-1], np.diff(bounds))).tolist()
        extents = zip(pairwise(firsts.tolist()), pairwise(bounds.tolist()), strict=True)
        return [
            Tokens(words[first : after - 1], positions[low:high])
            for (first, after), (low, high) in extents
        ]
