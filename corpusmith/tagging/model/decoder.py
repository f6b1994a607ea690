"""Labels sentences with a trained CRF."""

from collections.abc import Sequence
from itertools import filterfalse, pairwise

import numpy as np

from corpusmith.tagging.model.feature_keys import Array, Ragged, find_all, make_table
from corpusmith.tagging.model.features import TEMPLATES, context_keys
from corpusmith.tagging.model.labels import LabelArrays, LabelSet
from corpusmith.tagging.model.lattice import LONGEST_SENTENCE, Weights, decode, shortlist_all
from corpusmith.tagging.model.lexical_features import LexicalFeatures, TrainingVocabulary
from corpusmith.tagging.model.weight_rows import WeightRows, lay_out


def cut_long_sentences(ends: Sequence[int]) -> list[int]:
    """Sentence ends, with more of them inside any sentence that is too long for the lattice."""
    cuts = []
    for start, end in pairwise([0, *ends]):
        cuts += [*range(start + LONGEST_SENTENCE, end, LONGEST_SENTENCE), end]
    return cuts


class Decoder:
    """Tags with a trained CRF. Not safe to share among threads.

    The profile and the shortlist of a word type do not depend on context, so they are computed
    once. ``_numbers`` gives each type's row in the three ``_stores``: profiles, shortlisted labels,
    and their scores.
    """

    def __init__(
        self,
        keys: Array,
        weights: Weights,
        labels: LabelSet,
        vocabulary: TrainingVocabulary,
        lexical: LexicalFeatures,
    ) -> None:
        self._table = make_table(keys, np.arange(len(keys)))
        self._weights, self._labels = weights, labels
        self._rows = lay_out(weights.starts, weights.atoms, weights.values, labels.atom_count)
        self._vocabulary, self._lexical = vocabulary, lexical
        self._numbers: dict[str, int] = {}
        self._stores: list[Array] = []

    def clear_cache(self) -> None:
        self._numbers.clear()

    def decode(self, words: Sequence[str], ends: Sequence[int]) -> tuple[Array, Array]:
        """The number of each word's label, and its probability."""
        if new := list(dict.fromkeys(filterfalse(self._numbers.__contains__, words))):
            self._add_types(new)
        types = np.fromiter(map(self._numbers.__getitem__, words), np.int64, len(words))
        profiles, labels, scores = self._stores
        cuts = np.array(cut_long_sentences(ends), np.int64)
        keys = context_keys(profiles, types, cuts, TEMPLATES)
        contexts = find_all(self._table, keys.ravel()).reshape(keys.shape)
        return decode(*self._model(), (labels, scores), types, contexts, cuts)

    def shortlist(self, word: str) -> list[tuple[int, float]]:
        """The word's likely labels and their probabilities out of context, the likeliest first."""
        if word not in self._numbers:
            self._add_types([word])
        labels, scores = (store[self._numbers[word]] for store in self._stores[1:])
        labels, scores = labels[labels >= 0], scores[labels >= 0]
        odds = np.exp(scores - scores.max())
        ranked = zip(labels.tolist(), (odds / odds.sum()).tolist(), strict=True)
        return sorted(ranked, key=lambda pair: -pair[1])

    def _model(self) -> tuple[Weights, WeightRows, LabelArrays, int]:
        return self._weights, self._rows, self._labels.arrays(), self._labels.atom_count

    def _add_types(self, words: list[str]) -> None:
        keys, hints, profiles = self._lexical.describe(words, self._vocabulary)
        own = Ragged(keys.starts, find_all(self._table, keys.values))
        rows = [profiles, *shortlist_all(*self._model(), own, hints)]
        start, end = len(self._numbers), len(self._numbers) + len(words)
        if not self._stores or end > len(self._stores[0]):
            stores = self._stores or rows
            self._stores = [np.resize(store, (2 * end, store.shape[1])) for store in stores]
        for store, added in zip(self._stores, rows, strict=True):
            store[start:end] = added
        self._numbers.update(zip(words, range(start, end), strict=True))
