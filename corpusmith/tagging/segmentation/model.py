"""What is learned about tokens and sentences, as a tagger's file keeps it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from corpusmith.tagging.model.feature_keys import Array
from corpusmith.tagging.segmentation.classifier import SLOTS


class Thresholds(NamedTuple):
    """The log odds above which an edge of the rules' is kept, and above which one is added."""

    to_keep: float
    to_add: float

    def passed(self, scores: Array, by_rules: Array) -> Array:
        return scores > np.where(by_rules, self.to_keep, self.to_add)


@dataclass(frozen=True)
class GapClassifier:
    """Decides at the gaps of some ``kinds``."""

    kinds: Array
    weights: Array
    thresholds: Thresholds

    def is_sound(self) -> bool:
        return len(self.weights) == SLOTS and self.weights.dtype == np.int16


@dataclass(frozen=True)
class WordList:
    """The sorted hashes of the treebank's tokens and of their beginnings, each with a grade.

    The grade says how surely these characters are a token. It is 0 for a mere beginning.
    """

    keys: Array
    grades: Array


@dataclass(frozen=True)
class TokenModel:
    """Decides at gaps between characters."""

    classifier: GapClassifier
    words: WordList
    open_kinds: Array
    """The kinds of gap at which the treebank departs from the rules; a word may end there."""
    uses_analyser: bool

    def is_sound(self) -> bool:
        return self.classifier.is_sound() and len(self.words.keys) == len(self.words.grades)


@dataclass(frozen=True)
class Segmentation:
    """``tokens`` and ``sentences`` are None where the rules did as well on held-out text."""

    tokens: TokenModel | None
    sentences: GapClassifier | None
    classes: Array
    """The classes of character that the treebank has. Before any other, the rules hold."""
    parts: TokenModel | None = None
    """Cuts a written token into syntactic words, if the treebank cuts many."""

    def is_sound(self) -> bool:
        return all(each.is_sound() for each in (self.tokens, self.sentences, self.parts) if each)
