"""Word classes from raw text, by the words' left and right neighbours.

Each word's counts of neighbours are reduced by principal component analysis, and the vectors are
halved again and again by two-means. A class is a path in that binary tree, with the first division
in the highest bit, so similar words share their leading bits.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from corpusmith.tagging.model.feature_keys import Array

MOST_RAW_TOKENS = 10_000_000
_MOST_WORDS = 60_000
_CONTEXT_WORDS, _CONTEXT_ENDINGS = 150, 100
_DIMENSIONS = 48
_DEPTH = 7


def learn_clusters(sentences: Iterable[Sequence[str]]) -> dict[str, int]:
    """A class for each word that occurs twice. The sentences are in lower case."""
    numbers: dict[str, int] = {"": 0}
    stream = [0]
    for sentence in sentences:
        stream += [numbers.setdefault(word, len(numbers)) for word in (*sentence, "")]
        if len(stream) > MOST_RAW_TOKENS:
            break
    words, tokens = list(numbers), np.array(stream)
    counts = np.bincount(tokens)
    ranked = np.argsort(-counts, kind="stable")
    kept = ranked[counts[ranked] > 1][:_MOST_WORDS]
    if len(kept) < 4:
        return {}
    vectors = _vectors(tokens, kept, _context_classes(words, ranked, counts))
    paths = _divide(vectors, np.log(counts[kept]), _DEPTH)
    return {words[word]: path for word, path in zip(kept, paths.tolist(), strict=True) if word}


def _context_classes(words: list[str], ranked: Array, counts: Array) -> Array:
    """As a neighbour, a common word counts as itself, and any other as its ending."""
    endings: Counter[str] = Counter()
    for word in ranked[_CONTEXT_WORDS:].tolist():
        endings[words[word][-2:]] += int(counts[word])
    common = {
        ending: at for at, (ending, _) in enumerate(endings.most_common(_CONTEXT_ENDINGS - 1))
    }
    classes: Array = _CONTEXT_WORDS + np.array(
        [common.get(word[-2:], len(common)) for word in words]
    )
    classes[ranked[:_CONTEXT_WORDS]] = np.arange(min(_CONTEXT_WORDS, len(words)))
    return classes


def _vectors(tokens: Array, kept: Array, classes: Array) -> Array:
    """Unit vectors: the main components of the square roots of the neighbours' counts."""
    width = _CONTEXT_WORDS + _CONTEXT_ENDINGS
    rows = np.full(len(classes), len(kept))
    rows[kept] = np.arange(len(kept))
    sides = []
    for own, neighbour in ((tokens[1:], tokens[:-1]), (tokens[:-1], tokens[1:])):
        cells = np.bincount(
            rows[own] * width + classes[neighbour], minlength=(len(kept) + 1) * width
        )
        sides.append(_unit(np.sqrt(cells.reshape(-1, width)[:-1], dtype=np.float32)))
    matrix = np.hstack(sides)
    matrix -= matrix.mean(axis=0)
    _, axes = np.linalg.eigh(matrix.T @ matrix)
    return _unit(matrix @ axes[:, -_DIMENSIONS:])


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-9))


def _divide(vectors: Array, weights: Array, depth: int) -> Array:
    """Halve the words again and again by two-means, starting from their main axis."""
    paths = np.zeros(len(vectors), np.int64)
    if depth == 0 or len(vectors) < 4:
        return paths
    centred = vectors - np.average(vectors, axis=0, weights=weights)
    right = centred @ np.linalg.eigh((centred.T * weights) @ centred)[1][:, -1] > 0
    for _ in range(8):
        if right.all() or not right.any():
            return paths
        means = [
            np.average(vectors[side], axis=0, weights=weights[side]) for side in (~right, right)
        ]
        right = (vectors - (means[0] + means[1]) / 2) @ (means[1] - means[0]) > 0
    for bit, side in enumerate((~right, right)):
        paths[side] = bit << (depth - 1) | _divide(vectors[side], weights[side], depth - 1)
    return paths
