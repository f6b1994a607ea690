"""What is learned about tokens and sentences, as a tagger's file keeps it."""

from dataclasses import dataclass

import numpy as np

from corpusmith.tagging.model.feature_keys import Array
from corpusmith.tagging.segmentation.classifier import SLOTS


@dataclass(frozen=True)
class GapClassifier:
    """Decides at the gaps of some ``kinds``: an edge, if the log odds pass the ``threshold``."""

    kinds: Array
    weights: Array
    threshold: float


@dataclass(frozen=True)
class WordList:
    """The sorted hashes of the treebank's tokens and of their beginnings, each with a grade.

    The grade says how surely these characters are a token. It is 0 for a mere beginning.
    """

    keys: Array
    grades: Array


@dataclass(frozen=True)
class Segmentation:
    """A classifier is None where the rules did as well on held-out sentences."""

    tokens: GapClassifier | None
    sentences: GapClassifier | None
    words: WordList
    open_kinds: Array
    """The kinds of gap at which the treebank departs from the rules; a word may end there."""
    classes: Array
    """The classes of character that the treebank has. Beside any other, the rules hold."""
    uses_analyser: bool

    def is_sound(self) -> bool:
        classifiers = [each for each in (self.tokens, self.sentences) if each]
        return len(self.words.keys) == len(self.words.grades) and all(
            len(each.weights) == SLOTS and each.weights.dtype == np.int16 for each in classifiers
        )
