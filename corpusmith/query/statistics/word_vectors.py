"""Words as sparse vectors of their contexts, compared by the cosine.

A context weighs its positive pointwise mutual information with the word, with the contexts'
counts smoothed as by Levy, Goldberg and Dagan (2015). Vectors have unit length. The matrix is held
twice, by word and by context, so that one word is compared with all others by reading only the
columns of its own contexts.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from corpusmith.query.limits import Budget
from corpusmith.query.positions import Floats, Ints, bounds_of
from corpusmith.query.statistics.word_contexts import ContextCounts

Weights = NDArray[np.float32]

SMOOTHING = 0.75


@dataclass(frozen=True)
class _Sparse:
    """Line n has the ``places`` and ``weights`` from ``bounds[n]`` up to ``bounds[n + 1]``."""

    bounds: Ints
    places: Ints
    weights: Weights

    def line(self, number: int) -> tuple[Ints, Weights]:
        own = slice(self.bounds[number], self.bounds[number + 1])
        return self.places[own], self.weights[own]


class WordVectors:
    """Words are the codes of the counts. It never changes, so threads may share it."""

    def __init__(self, counted: ContextCounts, slot_weights: Floats, budget: Budget) -> None:
        size = len(counted.rates)
        self.occurrences = np.bincount(counted.words, counted.counts, size)
        """For each word, how many contexts were counted."""
        self._contexts, columns = np.unique(counted.contexts, return_inverse=True)
        budget.check()
        weights = _weights(counted, columns, self.occurrences)
        weights *= slot_weights.astype(np.float32).take(self._contexts // size).take(columns)
        kept = np.flatnonzero(weights > 0)
        words, columns, weights = counted.words[kept], columns[kept].astype(np.int32), weights[kept]
        weights /= np.sqrt(np.bincount(words, weights**2, size)).astype(np.float32).take(words)
        self._by_word = _Sparse(bounds_of(np.bincount(words, minlength=size)), columns, weights)
        budget.check()
        order = np.argsort(columns, kind="stable")
        bounds = bounds_of(np.bincount(columns, minlength=len(self._contexts)))
        self._by_context = _Sparse(bounds, words[order], weights[order])

    def similarities(self, word: int) -> Floats:
        """Of each word to this one; 0 for itself."""
        scores = np.zeros(len(self.occurrences))
        columns, weights = self._by_word.line(word)
        if len(columns):
            others, theirs = zip(*map(self._by_context.line, columns.tolist()), strict=True)
            products = np.concatenate(theirs) * weights.repeat(list(map(len, others)))
            scores += np.bincount(np.concatenate(others), products, len(scores))
        scores[word] = 0
        return scores

    def shared(self, word: int, other: int) -> tuple[Ints, Weights]:
        """The contexts that both words have, and what each adds to their similarity."""
        (ours, weights), (theirs, other_weights) = map(self._by_word.line, (word, other))
        both, here, there = np.intersect1d(ours, theirs, assume_unique=True, return_indices=True)
        return self._contexts[both], weights[here] * other_weights[there]


def _weights(counted: ContextCounts, columns: Ints, occurrences: Ints) -> Weights:
    counts = counted.counts.astype(np.float32)
    # A sampled word stands for all its occurrences in the counts of the contexts.
    chances = np.bincount(columns, counts / counted.rates.take(counted.words)) ** SMOOTHING
    chances = (chances / max(chances.sum(), 1)).astype(np.float32)
    weights: Weights = np.log(
        counts / occurrences.astype(np.float32).take(counted.words) / chances.take(columns)
    )
    return weights
