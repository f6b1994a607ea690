"""Learns tokens and sentence ends from a treebank, and where to leave them to the rules.

A kind of gap is open if the treebank departs from the rules there now and then. A classifier is
trained on the open gaps, and cross-validated. It is then given, kind by kind, only the gaps at
which its held-out decisions clearly raise F1 over whole tokens or sentences.
"""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from corpusmith.core.language import Language
from corpusmith.tagging.model.feature_keys import Array
from corpusmith.tagging.segmentation.batch import Batch
from corpusmith.tagging.segmentation.classifier import fit, log_odds
from corpusmith.tagging.segmentation.gold_text import GoldParagraph, gold_paragraphs, gold_words
from corpusmith.tagging.segmentation.model import (
    GapClassifier,
    Segmentation,
    Thresholds,
    TokenModel,
)
from corpusmith.tagging.segmentation.sentence_features import (
    sentence_edges,
    sentence_features,
    sentence_gap_kinds,
)
from corpusmith.tagging.segmentation.token_features import AreWords, token_features, token_gap_kinds
from corpusmith.tagging.segmentation.tokeniser import LearnedTokeniser
from corpusmith.tagging.segmentation.word_list import learn_words
from corpusmith.text.conllu import Sentence
from corpusmith.text.tokens.batch import TokenBatch, Tokens
from corpusmith.text.tokens.tokeniser import Tokeniser

logger = logging.getLogger(__name__)

_PARTS = 10
_FOLDS = 5
_LEAST_DEPARTURES = 2
_LEAST_DEPARTING_SHARE = 0.002
_THRESHOLDS = (0.0, -0.5, -1.0, -1.5, -2.0, -2.5)
_PRICE_OF_DOUBT = 0.025
"""The F1 that a threshold must gain for each unit that it is lower: a small gain is chance."""
_SENTENCE_MARGIN = 1.0
"""The log odds in the rules' favour. Where sentences end varies much from genre to genre."""


class _Gaps(NamedTuple):
    """All gaps of the training text. ``parts`` divides them into runs of whole paragraphs."""

    kinds: Array
    by_rules: Array
    gold: Array
    parts: Array

    def open_kinds(self) -> Array:
        kinds, numbers, counts = np.unique(self.kinds, return_inverse=True, return_counts=True)
        departures = np.bincount(numbers, self.by_rules != self.gold)
        is_open = departures >= np.maximum(_LEAST_DEPARTURES, _LEAST_DEPARTING_SHARE * counts)
        found: Array = kinds[is_open & (kinds != 0)]
        return found


def learn_segmentation(
    sentences: Sequence[Sentence], language: Language, are_words: AreWords | None = None
) -> Segmentation | None:
    """None if the sentences do not show how they were written, or the rules do as well."""
    rules = Tokeniser(language)
    divided = ((each, rules.tokenise(each.text)) for each in gold_paragraphs(sentences))
    whole = [pair for pair in divided if len("".join(pair[1].words)) == pair[0].token_ends[-1]]
    model = Segmentation(None, None, np.zeros(0, np.int64))
    if whole:
        gold, by_rules = zip(*whole, strict=True)
        batch = Batch(TokenBatch.of(by_rules))
        classes = np.unique(batch.characters.classes).astype(np.int64)
        model = Segmentation(_learn_tokens(gold, batch, are_words), None, classes)
        found = LearnedTokeniser(language, model, are_words).tokenise_all(
            [one.text for one in gold]
        )
        model = replace(model, sentences=_learn_sentences(gold, found, rules, classes))
    if words := gold_words(sentences, language.lower):
        batch = Batch(TokenBatch.of([Tokens([each.text]) for each in words]))
        model = replace(model, parts=_learn_tokens(words, batch, None))
    return model if model.tokens or model.sentences or model.parts else None


def _learn_tokens(
    gold: Sequence[GoldParagraph], batch: Batch, are_words: AreWords | None
) -> TokenModel | None:
    is_gold = _gold_edges(batch, [each.token_ends for each in gold])
    every = _Gaps(token_gap_kinds(batch), batch.is_edge, is_gold, _parts(batch))
    open_kinds = every.open_kinds()
    is_open = np.isin(every.kinds, open_kinds)
    gaps = np.flatnonzero(is_open)
    words, matches = learn_words(batch, is_open | batch.is_edge, is_gold, every.parts)
    slots = token_features(batch, gaps, every.kinds[gaps], matches, are_words)
    classifier = _classifier(every, gaps, slots, "Token", 0)
    return TokenModel(classifier, words, open_kinds, are_words is not None) if classifier else None


def _learn_sentences(
    gold: Sequence[GoldParagraph], tokens: TokenBatch, rules: Tokeniser, classes: Array
) -> GapClassifier | None:
    batch = Batch(tokens)
    by_rules = sentence_edges(batch, rules.all_sentence_ends(tokens))
    is_gold = _gold_edges(batch, [each.sentence_ends for each in gold])[batch.edges]
    kinds = sentence_gap_kinds(batch, by_rules, classes)
    every = _Gaps(kinds, by_rules, is_gold, _parts(batch)[batch.edges])
    gaps = np.flatnonzero(np.isin(kinds, every.open_kinds()))
    slots = sentence_features(batch, gaps, kinds[gaps], by_rules)
    return _classifier(every, gaps, slots, "Sentence", _SENTENCE_MARGIN)


def _gold_edges(batch: Batch, ends: Sequence[Sequence[int]]) -> Array:
    """Whether each gap is one of its paragraph's ``ends``, or the edge of a margin."""
    is_gold: Array = batch.is_edge & ~batch.is_inner
    counted = np.flatnonzero(batch.codes != ord(" "))
    for start, own in zip(np.searchsorted(counted, batch.paragraph_starts()), ends, strict=False):
        is_gold[counted[start + np.array(own)]] = True
    return is_gold


def _parts(batch: Batch) -> Array:
    starts = batch.paragraph_starts()[:-1]
    paragraphs = np.searchsorted(starts[1:], np.arange(len(batch.is_edge)), "right")
    return paragraphs * min(_PARTS, len(starts)) // len(starts)


def _classifier(
    every: _Gaps, gaps: Array, slots: Array, name: str, margin: float
) -> GapClassifier | None:
    answers, folds = every.gold[gaps], every.parts[gaps] % _FOLDS
    if len(np.unique(folds)) < 2:
        return None
    scores = np.zeros(len(gaps))
    for fold in np.unique(folds):
        held_out = folds == fold
        weights = fit(slots[:, ~held_out], answers[~held_out])
        scores[held_out] = log_odds(weights, slots[:, held_out])
    tried = [Thresholds(each - margin, each + margin) for each in _THRESHOLDS]
    trials = {
        each: _better_kinds(every, gaps, each.passed(scores, every.by_rules[gaps]))
        for each in tried
    }
    threshold = max(trials, key=lambda each: trials[each][0] + _PRICE_OF_DOUBT * each.to_add)
    f1, kinds = trials[threshold]
    by_rules = _f1(every.by_rules, every)
    logger.info("%s F1, held out: %.2f by rules, %.2f learned", name, 100 * by_rules, 100 * f1)
    return GapClassifier(np.array(kinds), fit(slots, answers), threshold) if kinds else None


def _better_kinds(every: _Gaps, gaps: Array, decisions: Array) -> tuple[float, list[int]]:
    """The kinds at which the decisions beat the rules by more than chance, and the F1 reached."""
    changed = gaps[decisions != every.by_rules[gaps]]
    kinds, counts = np.unique(every.kinds[changed], return_counts=True)
    is_edge, best, chosen = every.by_rules, _f1(every.by_rules, every), []
    for place in np.argsort(-counts, kind="stable"):
        trial = is_edge.copy()
        trial[changed[every.kinds[changed] == kinds[place]]] ^= True
        f1 = _f1(trial, every)
        if (f1 - best) * np.count_nonzero(every.gold) > np.sqrt(counts[place]):
            is_edge, best = trial, f1
            chosen.append(int(kinds[place]))
    return best, chosen


def _f1(is_edge: Array, every: _Gaps) -> float:
    """Over the stretches between edges. Each margin counts as one, which is always right."""
    is_shared = (is_edge & every.gold)[is_edge | every.gold]
    right = np.count_nonzero(is_shared[:-1] & is_shared[1:])
    return float(2 * right / (np.count_nonzero(is_edge) + np.count_nonzero(every.gold) - 2))
