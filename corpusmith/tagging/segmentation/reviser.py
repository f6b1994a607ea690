"""Applies a classifier to the gaps of a batch, between characters or between tokens."""

from collections.abc import Callable

import numpy as np

from corpusmith.tagging.model.feature_keys import Array
from corpusmith.tagging.segmentation.batch import Batch
from corpusmith.tagging.segmentation.characters import code_points, describe
from corpusmith.tagging.segmentation.classifier import log_odds
from corpusmith.tagging.segmentation.model import GapClassifier, TokenModel
from corpusmith.tagging.segmentation.token_features import (
    AreWords,
    gap_kinds,
    token_features,
    token_gap_kinds,
)
from corpusmith.tagging.segmentation.word_list import WordFinder
from corpusmith.text.tokens.batch import TokenBatch, Tokens
from corpusmith.text.tokens.patterns import ADDRESS

_GAPS_AT_ONCE = 100_000


class TokenReviser:
    """``are_words`` gives the analyser's verdicts, for a model that was trained with one."""

    def __init__(self, model: TokenModel, are_words: AreWords | None = None) -> None:
        self._model, self._words = model, WordFinder(model.words)
        self._are_words = are_words if model.uses_analyser else None

    def concerned(self, tokens: TokenBatch) -> list[int]:
        """The paragraphs that may have a gap of a kind that is decided: often only a few."""
        before, after = tokens.answers(_last_classes)[:-1], tokens.answers(_first_classes)[1:]
        kinds = gap_kinds(before, after, True, ~tokens.is_glued[:-1])
        is_concerned = tokens.answers(self._have_decided_gaps)
        is_concerned[:-1] |= np.isin(kinds, self._model.classifier.kinds)
        return np.flatnonzero(tokens.has(is_concerned)).tolist()

    def _have_decided_gaps(self, words: list[str]) -> Array:
        classes = _classes("\n".join(words))
        kinds = gap_kinds(classes[:-1], classes[1:], False, False)
        gaps = np.flatnonzero(np.isin(kinds, self._model.classifier.kinds))
        starts = np.cumsum([0, *(len(word) + 1 for word in words)])
        return np.diff(np.searchsorted(gaps, starts))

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
        batch = Batch(TokenBatch.of([Tokens([word]) for word in words]))
        divided = batch.divided_at(self.edges(batch, np.zeros_like(batch.is_edge)))
        pairs = zip(words, divided, strict=True)
        return [[word] if ADDRESS.fullmatch(word) else tokens.words for word, tokens in pairs]


def _classes(text: str) -> Array:
    return describe(code_points(text)).classes


def _first_classes(words: list[str]) -> Array:
    return _classes("".join([word[0] for word in words]))


def _last_classes(words: list[str]) -> Array:
    return _classes("".join([word[-1] for word in words]))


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
