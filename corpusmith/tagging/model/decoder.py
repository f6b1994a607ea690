"""Labels sentences with a trained CRF."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from corpusmith.tagging.model.decoder_kernels import Types, add_up_common, decode, no_recent_edges
from corpusmith.tagging.model.feature_keys import Array, Ragged, find_all, make_table
from corpusmith.tagging.model.features import NEIGHBOUR_TEMPLATES, Trait, neighbour_keys
from corpusmith.tagging.model.growing import GrowingArray
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.lattice import LONGEST_SENTENCE, SHORTLIST, Weights
from corpusmith.tagging.model.lexical_features import LexicalFeatures
from corpusmith.tagging.model.shortlists import shortlist_all
from corpusmith.tagging.model.vocabulary import TrainingVocabulary
from corpusmith.tagging.model.weight_rows import lay_out
from corpusmith.tagging.model.word_table import WordTable

SHORTLIST_BEAM = 6.5
"""How far a label on a shortlist may lie below the best one. Context seldom makes up so much."""


def cut_long_sentences(ends: Sequence[int]) -> list[int]:
    """Sentence ends, with more of them inside any sentence that is too long for the lattice."""
    cuts = []
    for start, end in pairwise([0, *ends]):
        cuts += [*range(start + LONGEST_SENTENCE, end, LONGEST_SENTENCE), end]
    return cuts


class Decoder:
    """Tags with a trained CRF. Not safe to share among threads.

    What does not depend on context is computed once for each type of the word table, and kept in
    the arrays of ``Types``. Their first row is for what lies beyond the sentence.
    """

    def __init__(
        self,
        keys: Array,
        weights: Weights,
        labels: LabelSet,
        vocabulary: TrainingVocabulary,
        lexical: LexicalFeatures,
    ) -> None:
        self._weights, self._labels = weights, labels
        self._rows, places = lay_out(*weights[:3], labels.atom_count)
        self._table = make_table(keys, places)
        self._vocabulary, self._lexical = vocabulary, lexical
        self._recent = no_recent_edges()
        self.clear()

    def clear(self) -> None:
        self._profiles = GrowingArray(np.int64, len(Trait))
        self._as_neighbour = GrowingArray(np.int64, NEIGHBOUR_TEMPLATES)
        self._shortlists = GrowingArray(np.int32, SHORTLIST)
        self._scores = GrowingArray(np.float32, SHORTLIST)
        self._counts, self._free = GrowingArray(np.int8), self._rows.spare
        self._add_profiles(np.full((1, len(Trait)), -1))

    def decode(self, words: WordTable, types: Array, ends: Array) -> tuple[Array, Array]:
        """Each token's label, and its probability."""
        self._add_types(words)
        rows, parts = self._rows, self._labels.part_count
        self._free = add_up_common(
            rows, parts, self._as_neighbour.rows, self._counts.rows, types, self._free
        )
        if (ends[1:] - ends[:-1]).max(initial=ends[0]) > LONGEST_SENTENCE:
            ends = np.array(cut_long_sentences(ends.tolist()), np.int64)
        stores = (self._profiles, self._as_neighbour, self._shortlists, self._scores)
        known = Types(*(store.rows for store in stores))
        labels = self._labels.arrays()
        return decode(
            self._weights, rows, parts, self._table, labels, known, self._recent, types, ends
        )

    def shortlist(self, words: WordTable, word: int) -> tuple[Array, Array]:
        """A type's labels, the likeliest first, and their probabilities out of context."""
        self._add_types(words)
        labels = self._shortlists.rows[word]
        scores = self._scores.rows[word][labels >= 0]
        odds = np.exp(scores - scores.max())
        places = np.argsort(-odds, kind="stable")
        return labels[places].astype(np.int64), (odds / odds.sum())[places]

    def _add_types(self, words: WordTable) -> None:
        if not len(new := np.arange(len(self._scores), len(words))):
            return
        keys, hints, profiles = self._lexical.describe(words, new, self._vocabulary)
        own = Ragged(keys.starts, find_all(self._table, keys.values))
        labels, scores = shortlist_all(
            self._rows, self._weights.hints, self._labels.arrays(), own, hints, SHORTLIST_BEAM
        )
        self._add_profiles(profiles)
        self._shortlists.extend(labels)
        self._scores.extend(scores)
        self._counts.fill_to(len(words), 0)

    def _add_profiles(self, profiles: Array) -> None:
        keys = neighbour_keys(profiles)
        self._profiles.extend(profiles)
        self._as_neighbour.extend(find_all(self._table, keys.ravel()).reshape(keys.shape))
