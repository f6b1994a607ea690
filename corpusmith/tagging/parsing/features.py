"""What the parser knows of a word, and the vector that it makes of that.

A word is two bags of features: of its spelling and lemma, and of its tags. Each feature has an
embedding, each bag is the sum of its features' embeddings, and the word is the two sums side by
side. So an unknown word or a new combination of tags still has the vector of its known parts.
Models store the features by name, so a change to a name needs a new model version.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.core.kernels import kernel
from corpusmith.tagging.labellers import CACHED_WORDS
from corpusmith.tagging.model.feature_keys import Array, Ragged, ragged

Lower = Callable[[str], str]
_LEAST_COUNT = 2


class Word(NamedTuple):
    """A syntactic word with the tagger's analysis."""

    form: str
    lemma: str = MISSING
    upos: str = MISSING
    xpos: str = MISSING
    feats: str = MISSING


ROOT = Word("", upos="root")
"""Stands before each sentence, as the head of its highest word."""


def spelling_features(form: str, lemma: str, lower: Lower) -> list[str]:
    word = lower(form)
    features = [f"word {word}"]
    features += [f"suffix {word[-size:]}" for size in (1, 2, 3, 4) if size < len(word)]
    features += [f"prefix {word[:size]}" for size in (2, 4) if size < len(word)]
    if lemma != MISSING:
        features.append(f"lemma {lemma}")
    if word != form:
        features.append("capital")
    return features


def tag_features(upos: str, xpos: str, feats: str) -> list[str]:
    features = [f"upos {upos}"]
    if xpos != MISSING:
        features.append(f"xpos {xpos}")
    if feats != MISSING:
        features += [f"feat {feature}" for feature in feats.split("|")]
    return features


def common_features(sentences: Sequence[Sequence[Word]], lower: Lower) -> list[str]:
    """The features that occur often enough to be learned."""
    words = Counter(word for sentence in sentences for word in (ROOT, *sentence))
    counts: Counter[str] = Counter()
    for word, times in words.items():
        for feature in (*spelling_features(*word[:2], lower), *tag_features(*word[2:])):
            counts[feature] += times
    return [feature for feature, times in counts.items() if times >= _LEAST_COUNT]


class FeatureNumbers:
    """Turns words into the numbers of their known features."""

    def __init__(self, features: Sequence[str], lower: Lower) -> None:
        self._numbers = {feature: number for number, feature in enumerate(features)}
        self._spelling = lru_cache(CACHED_WORDS)(
            lambda form, lemma: self._known(spelling_features(form, lemma, lower))
        )
        self._tags = lru_cache(CACHED_WORDS)(lambda *tags: self._known(tag_features(*tags)))

    def bags(self, sentences: Iterable[Sequence[Word]]) -> Ragged:
        """Two rows for each word, and for the root before each sentence."""
        rows: list[list[int]] = []
        for sentence in sentences:
            for form, lemma, upos, xpos, feats in (ROOT, *sentence):
                rows += (self._spelling(form, lemma), self._tags(upos, xpos, feats))
        return ragged(rows)

    def _known(self, features: list[str]) -> list[int]:
        return [self._numbers[feature] for feature in features if feature in self._numbers]


@kernel
def sum_embeddings(embeddings: Array, bags: Ragged, shares: Array) -> Array:
    """A row for each bag. ``shares`` weighs each feature in each bag."""
    sums = np.zeros((len(bags.starts) - 1, embeddings.shape[1]), np.float32)
    for bag in range(len(sums)):
        for at in range(bags.starts[bag], bags.starts[bag + 1]):
            feature, share = bags.values[at], shares[at]
            for k in range(embeddings.shape[1]):
                sums[bag, k] += share * embeddings[feature, k]
    return sums


@kernel
def add_embedding_gradients(gradients: Array, bags: Ragged, shares: Array, of_sums: Array) -> None:
    for bag in range(len(of_sums)):
        for at in range(bags.starts[bag], bags.starts[bag + 1]):
            feature, share = bags.values[at], shares[at]
            for k in range(gradients.shape[1]):
                gradients[feature, k] += share * of_sums[bag, k]
