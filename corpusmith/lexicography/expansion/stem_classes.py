"""A model in which a stem takes the affixes of its class, the classes being found without labels.

Stems that take like affixes and end in like letters fall together. That gives roughly the parts of
speech, divided by vowel harmony and by the last sound.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import log

import numpy as np
from numpy.typing import NDArray

from corpusmith.lexicography.expansion.graphs import BOUNDARY, END, START, Arc, Graph
from corpusmith.lexicography.expansion.segmentation import Segmented

CLASSES = 12
_STARTS = 4
"""Clusterings from different starts are mixed, since each has its own accidents."""
_ROUNDS = 25
_SMOOTHING = 0.1
_LEAST_SHARE = 0.1


def stem_class_model(words: Sequence[Segmented], counts: Mapping[str, int]) -> Graph:
    stems = {stem: number for number, stem in enumerate(dict.fromkeys(w.stem for w in words))}
    features = _stem_features(words, stems)
    weights = [1 + log(counts["".join((*w.prefixes, w.stem, *w.suffixes))]) for w in words]
    graph: Graph = {START: []}
    for seed in range(_STARTS):
        shares = _cluster(features, len(stems), seed)
        for number in range(CLASSES):
            share = shares[:, number].tolist()
            members = [
                (word, share[stems[word.stem]] * weight)
                for word, weight in zip(words, weights, strict=True)
                if share[stems[word.stem]] > _LEAST_SHARE
            ]
            if members:
                _add_class(graph, (seed, number), members, _STARTS * sum(weights))
    return graph


def _stem_features(words: Sequence[Segmented], stems: Mapping[str, int]) -> NDArray[np.int64]:
    """Pairs of a stem's number and the number of something that was seen of it."""
    seen = [(stem, f"ends {stem[-length:]}") for stem in stems for length in (1, 2)]
    seen += [(stem, f"has {stem[-2:-1]}") for stem in stems]
    seen += [(stem, f"begins {stem[0]}") for stem in stems]
    for word in words:
        prefix, suffix = "".join(word.prefixes), "".join(word.suffixes)
        seen += [(word.stem, f"prefix {prefix[-2:]}"), (word.stem, f"suffix {suffix[:2]}")]
    numbers: dict[str, int] = {}
    return np.array(
        [(stems[stem], numbers.setdefault(feature, len(numbers))) for stem, feature in seen]
    )


def _cluster(features: NDArray[np.int64], stems: int, seed: int) -> NDArray[np.float64]:
    """Each stem's share in each class: a mixture of multinomials, by expectation maximisation."""
    stem_of, feature_of = features.T
    shares = np.random.default_rng(seed).dirichlet(np.ones(CLASSES), stems)
    for _ in range(_ROUNDS):
        scores = np.empty_like(shares)
        for number, share in enumerate(shares.T):
            seen = np.bincount(feature_of, share[stem_of]) + _SMOOTHING
            fit = np.bincount(stem_of, np.log(seen / seen.sum())[feature_of])
            scores[:, number] = fit + np.log(share.sum() + _SMOOTHING)
        shares = np.exp(scores - scores.max(axis=1, keepdims=True))
        shares /= shares.sum(axis=1, keepdims=True)
    return shares


def _add_class(
    graph: Graph, name: tuple[int, int], members: list[tuple[Segmented, float]], whole: float
) -> None:
    prefixes: dict[str, float] = defaultdict(float)
    stems: dict[str, float] = defaultdict(float)
    suffixes: dict[str, float] = defaultdict(float)
    for word, weight in members:
        prefixes["".join(word.prefixes) + BOUNDARY] += weight
        stems[word.stem + BOUNDARY] += weight
        suffixes["".join(word.suffixes)] += weight
    size = sum(stems.values())

    def arcs(weights: dict[str, float], total: float, target: object) -> list[Arc]:
        return [(log(total / weight), text, target) for text, weight in weights.items()]

    graph[START] += arcs(prefixes, whole, (name, "stem"))
    graph[name, "stem"] = arcs(stems, size, (name, "after stem"))
    graph[name, "after stem"] = arcs(suffixes, size, END)
