"""Applies a classifier to the gaps of a batch, between characters or between tokens."""

from collections.abc import Callable

import numpy as np

from corpusmith.tagging.model.feature_keys import Array
from corpusmith.tagging.segmentation.batch import Batch
from corpusmith.tagging.segmentation.classifier import log_odds
from corpusmith.tagging.segmentation.model import GapClassifier, TokenModel
from corpusmith.tagging.segmentation.token_features import AreWords, token_features, token_gap_kinds
from corpusmith.tagging.segmentation.word_list import WordFinder
from corpusmith.text.tokens.patterns import ADDRESS
from corpusmith.text.tokens.tokeniser import Tokens

_GAPS_AT_ONCE = 100_000


class TokenReviser:
    """``are_words`` gives the analyser's verdicts, for a model that was trained with one."""

    def __init__(self, model: TokenModel, are_words: AreWords | None = None) -> None:
        self._model, self._words = model, WordFinder(model.words)
        self._are_words = are_words if model.uses_analyser else None

    def concerned(self, batch: Batch) -> list[int]:
        """The paragraphs that have a gap of a kind that is decided: often only a few."""
        gaps = np.flatnonzero(np.isin(token_gap_kinds(batch), self._model.classifier.kinds))
        return list(np.flatnonzero(np.diff(np.searchsorted(gaps, batch.paragraph_starts()))))

    def edges(self, batch: Batch, is_fixed: Array) -> Array:
        """Whether a token ends at each gap. Where none changes, it is the batch's own array."""
        kinds, classifier = token_gap_kinds(batch), self._model.classifier
        is_decided = np.isin(kinds, classifier.kinds) & ~is_fixed
        if not is_decided.any():
            return batch.is_edge
        matches = self._words.matches(batch, batch.is_edge | np.isin(kinds, self._model.open_kinds))
        return revised(
            batch.is_edge,
            is_decided,
            classifier,
            lambda gaps: token_features(batch, gaps, kinds[gaps], matches, self._are_words),
        )

    def parts(self, words: list[str]) -> list[list[str]]:
        """The pieces of each word, by a model that was trained on single words."""
        batch = Batch([Tokens([word]) for word in words])
        divided = batch.divided_at(self.edges(batch, np.zeros_like(batch.is_edge)))
        pairs = zip(words, divided, strict=True)
        return [[word] if ADDRESS.fullmatch(word) else tokens.words for word, tokens in pairs]


def revised(
    by_rules: Array,
    is_decided: Array,
    classifier: GapClassifier,
    features: Callable[[Array], Array],
) -> Array:
    is_edge, decided = by_rules.copy(), np.flatnonzero(is_decided)
    for first in range(0, len(decided), _GAPS_AT_ONCE):
        gaps = decided[first : first + _GAPS_AT_ONCE]
        scores = log_odds(classifier.weights, features(gaps))
        is_edge[gaps] = classifier.thresholds.passed(scores, by_rules[gaps])
    return is_edge
