"""Which stems translate each other, from their spelling and from the beads found so far.

Stems that meet in beads more than chance allows are candidates. Within a bead, the strongest
candidates take each other (competitive linking: Melamed 2000). A pair's first link does not
count, so that a wrong bead cannot vouch for itself. Cognates count as a few links made in advance.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.special import xlogy

from corpusmith.parallel.word_alignment.cognates import candidate_pairs, likeness
from corpusmith.parallel.word_alignment.word_forms import Array, NumberedText

_STEM = 5
_LEAST_G2 = 11.0
_DISCOUNT = 1.0
_PRIOR_LINKS = 2.0
_SUREST = 0.9
_LEAST_LIKENESS = 0.65
_MOST_PAIRS = 4_000_000


class Stems:
    """One text as stems. ``counts`` has a row for each sentence and a column for each stem."""

    def __init__(self, text: NumberedText) -> None:
        self.of_word = text.stems(_STEM)
        self.tokens, self.starts = self.of_word[text.tokens], text.starts
        self.frequencies = np.bincount(self.tokens)
        entries = np.ones(len(self.tokens), np.float32), self.tokens.copy(), self.starts.copy()
        self.counts = csr_array(entries, shape=(len(text.starts) - 1, len(self.frequencies)))
        self.counts.sum_duplicates()

    def in_runs(self, ends: Array, sizes: Array) -> csr_array:
        """A row for each run of sentences, with 1 for each stem in it."""
        runs = np.repeat(np.arange(len(ends)), sizes)
        entries = np.ones(len(runs), np.float32), (runs, joined_ranges(ends - sizes, sizes))
        members = csr_array(entries, shape=(len(ends), self.counts.shape[0]))
        return (members @ self.counts).sign()


@dataclass(frozen=True)
class Lexicon:
    """Matrices with a row for each stem of one text, and a column for each of the other.

    An entry is the probability that the column's stem has the row's stem in its translation.
    """

    of_target: csr_array
    of_source: csr_array


def cognate_lexicon(
    source: NumberedText, target: NumberedText, own: Stems, other: Stems
) -> Lexicon:
    left, right = candidate_pairs(source, target)
    alike = likeness(source, target, left, right)
    kept = alike > _LEAST_LIKENESS
    left, right = left[kept], right[kept]
    trust = np.sqrt((alike[kept] - _LEAST_LIKENESS) / (1 - _LEAST_LIKENESS))
    links = trust * np.minimum(source.frequencies[left], target.frequencies[right])
    shape = len(own.frequencies), len(other.frequencies)
    pairs = csr_array((links, (own.of_word[left], other.of_word[right])), shape=shape)
    # A rare word that looks like a common one is seldom its translation.
    rows, columns = pairs.nonzero()
    counts = np.array([own.frequencies[rows], other.frequencies[columns]])
    pairs.data = np.minimum(pairs.data, counts.min(axis=0))
    pairs.data *= 0.8 * np.sqrt(counts.min(axis=0) / counts.max(axis=0))
    return Lexicon(_shares(pairs, other.frequencies), _shares(pairs.T, own.frequencies))


def learned_lexicon(
    own: Stems, other: Stems, ends: Array, shapes: Array, prior: Lexicon
) -> Lexicon:
    """From the beads that end at these cells; from an even sample of them, if they are many."""
    left, right = own.in_runs(ends[:, 0], shapes[:, 0]), other.in_runs(ends[:, 1], shapes[:, 1])
    sizes = np.diff(left.indptr).astype(np.int64) * np.diff(right.indptr)
    usable = np.flatnonzero(sizes <= _MOST_PAIRS // 100)
    sample = usable[:: 1 + sizes[usable].sum() // _MOST_PAIRS]
    left, right = left[sample], right[sample]
    links = _links(left, right)
    links.data = np.maximum(links.data - _DISCOUNT, 0)

    def shares(links: csr_array, seen: Array, expected: csr_array) -> csr_array:
        return _shares(
            links + _PRIOR_LINKS * expected, np.maximum(seen - _DISCOUNT, 0) + _PRIOR_LINKS
        )

    return Lexicon(
        shares(links, right.sum(axis=0), prior.of_target),
        shares(links.T, left.sum(axis=0), prior.of_source),
    )


def _shares(links: csr_array, totals: Array) -> csr_array:
    return csr_array(links / np.maximum(totals, links.sum(axis=0) / _SUREST), dtype=np.float32)


def _links(left: csr_array, right: csr_array) -> csr_array:
    """How often each two stems take each other."""
    strength = _associations(left, right)
    if not strength.nnz:
        return strength
    beads = np.repeat(np.arange(left.shape[0]), np.diff(left.indptr))
    partners = np.diff(right.indptr)[beads]
    own = np.repeat(np.arange(left.nnz), partners)
    other = joined_ranges(right.indptr[beads], partners)
    scores = strength[left.indices[own], right.indices[other]]
    free = scores > 0
    linked = []
    for _ in range(3):
        own, other, scores = own[free], other[free], scores[free]
        own_best, other_best = np.zeros(left.nnz), np.zeros(right.nnz)
        np.maximum.at(own_best, own, scores)
        np.maximum.at(other_best, other, scores)
        won = (scores == own_best[own]) & (scores == other_best[other])
        linked.append([left.indices[own[won]], right.indices[other[won]]])
        own_best[own[won]] = other_best[other[won]] = -1
        free = (own_best[own] > 0) & (other_best[other] > 0)
    rows, columns = np.hstack(linked)
    return csr_array((np.ones(len(rows)), (rows, columns)), shape=strength.shape)


def _associations(left: csr_array, right: csr_array) -> csr_array:
    """Dunning's G² for the stems that meet twice or more, and more than by chance."""
    together = (left.T @ right).tocoo()
    often = together.data > 1
    rows, columns, both = together.row[often], together.col[often], together.data[often]
    total = float(left.shape[0])
    own, other = left.sum(axis=0, dtype=float)[rows], right.sum(axis=0, dtype=float)[columns]
    cells = np.array([both, own - both, other - both, total - own - other + both])
    margins = np.array([own, other, total - own, total - other])
    g2 = 2 * (xlogy(cells, cells).sum(0) - xlogy(margins, margins).sum(0) + xlogy(total, total))
    kept = (g2 > _LEAST_G2) & (both * total > own * other)
    return csr_array((g2[kept], (rows[kept], columns[kept])), shape=together.shape)


def joined_ranges(starts: Array, sizes: Array) -> Array:
    """The numbers of several ranges, end to end."""
    numbers: Array = np.arange(sizes.sum()) + np.repeat(starts - np.cumsum(sizes) + sizes, sizes)
    return numbers
