"""Scores the arcs of a batch of sentences: to choose their trees, or to learn from the right ones.

Each word has a row in ``dependents`` and one in ``heads``. A row is a vector, followed by a score
for each class of distance. An arc scores the product of the two vectors, plus what each of the two
words gives to their distance. Sentence ``i`` has the rows from ``starts[i]``, of which the first is
its root. A word's head is a row of the batch; a root's is itself.
"""

import numpy as np

from corpusmith.core.kernels import inlined, kernel, vectorised
from corpusmith.tagging.model.feature_keys import Array
from corpusmith.tagging.parsing.model import DISTANCES
from corpusmith.tagging.parsing.spanning_tree import best_tree

_LENGTH_CLASSES = np.searchsorted([1, 2, 3, 4, 6, 9, 14, 22], np.arange(24))
_NEGLIGIBLE = 1e-4


@inlined
def _distance(dependent: int, head: int) -> int:
    if head == 0:
        return 0
    length = _LENGTH_CLASSES[min(abs(dependent - head), len(_LENGTH_CLASSES) - 1)]
    return int(1 + 2 * length + (head > dependent))


@vectorised
def _scores(dependents: Array, heads: Array) -> Array:
    """One sentence's, by dependent and head."""
    count, size = len(heads), heads.shape[1] - DISTANCES
    scores = np.empty((count, count))
    for word in range(count):
        for head in range(count):
            at = size + _distance(word, head)
            total = dependents[word, at] + heads[head, at]
            for k in range(size):
                total += dependents[word, k] * heads[head, k]
            scores[word, head] = total
    return scores


@kernel
def best_heads(dependents: Array, heads: Array, starts: Array) -> Array:
    found = np.empty(len(heads), np.int64)
    for sentence in range(len(starts) - 1):
        start, end = starts[sentence], starts[sentence + 1]
        tree = best_tree(_scores(dependents[start:end], heads[start:end]))
        for word in range(end - start):
            found[start + word] = start + tree[word]
    return found


@vectorised
def arc_gradients(
    dependents: Array, heads: Array, starts: Array, right: Array
) -> tuple[Array, Array]:
    """Of the cross-entropy of each word's choice among the other words of its sentence."""
    of_dependents, of_heads = np.zeros_like(dependents), np.zeros_like(heads)
    size = heads.shape[1] - DISTANCES
    for sentence in range(len(starts) - 1):
        start, end = starts[sentence], starts[sentence + 1]
        scores = _scores(dependents[start:end], heads[start:end])
        for word in range(start + 1, end):
            odds = scores[word - start]
            odds[word - start] = -1e9
            highest, total = odds.max(), 0.0
            for at in range(len(odds)):
                odds[at] = np.exp(max(odds[at] - highest, -30.0))
                total += odds[at]
            for head in range(start, end):
                error = np.float32(odds[head - start] / total - (head == right[word]))
                if abs(error) < _NEGLIGIBLE:
                    continue
                at = size + _distance(word - start, head - start)
                of_dependents[word, at] += error
                of_heads[head, at] += error
                for k in range(size):
                    of_dependents[word, k] += error * heads[head, k]
                for k in range(size):
                    of_heads[head, k] += error * dependents[word, k]
    return of_dependents, of_heads
