"""Which of an analyser's readings says the same of a word as the tagger does."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.morphology.analysis import Analysis
from corpusmith.tagging.labellers import CACHED_WORDS, Readings, disagreement
from corpusmith.tagging.model.lexical_features import read_part_key
from corpusmith.tagging.model.model_file import Model

_MOST_BARE = 0.05
_SAMPLE = 200
_LEAST_SHARED = 0.9


class ReadingMatcher:
    """Compares an analyser's readings with a model's analyses.

    A reading fits if none of its features has a contrary value, and it lacks none of the tagger's
    features that the training data shows to need an affix.
    """

    def __init__(self, model: Model, lower: Callable[[str], str]) -> None:
        self._model, self._lower = model, lower
        self._affixal = _affixal_features(model, lower) if model.analysers else frozenset()
        self._distance = lru_cache(CACHED_WORDS)(self._compare)

    def reading(
        self, readings: Sequence[Analysis], lemma: str, upos: str, feats: str
    ) -> Analysis | None:
        """Of the readings with that lemma, or else that tag, and fitting features, the nearest."""
        best, least = None, (True, 1000)
        for reading in readings:
            other_tag = reading.upos != upos
            if lemma == MISSING:
                agrees = not other_tag or upos == MISSING
            else:
                agrees = reading.lemma == lemma or self._lower(reading.lemma) == self._lower(lemma)
            differences = self._distance(reading.feats, feats) if agrees else None
            if differences is not None and (other_tag, differences) < least:
                best, least = reading, (other_tag, differences)
        return best

    def substitute(
        self, readings: Sequence[Analysis], lemma: str, upos: str, feats: str
    ) -> Analysis | None:
        """Where none agrees, the nearest that has a known stem of that class."""
        lower = self._lower(lemma)
        return min(
            (each for each in readings if each.upos == upos and not each.guessed),
            key=lambda each: (self._lower(each.lemma) != lower, disagreement(each.feats, feats)),
            default=None,
        )

    def shares_conventions(self, readings: Readings) -> bool:
        """Whether an analyser gives the training data's lemmas and features for its rare words."""
        rare = self._model.entries[len(self._model.entries) // 2 :]
        shared = []
        for form, number, lemma, _ in rare[:: len(rare) // _SAMPLE + 1]:
            label = self._model.labels[number][0]
            if known := [each for each in readings(form) if not each.guessed]:
                found = self.reading(known, lemma, label.upos, label.feats)
                shared.append(found is not None and label.feats in (found.feats, MISSING))
        return sum(shared) > _LEAST_SHARED * len(shared)

    def _compare(self, read: str, tagged: str) -> int | None:
        """How many features differ; None if one is contrary, or the reading lacks its morph."""
        conflicts, differences = disagreement(read, tagged)
        if conflicts or self._affixal.intersection(tagged.split("|")).difference(read.split("|")):
            return None
        return 0 if tagged == MISSING else differences


def _affixal_features(model: Model, lower: Callable[[str], str]) -> frozenset[str]:
    """Those that the analyser gave in training, and that a word spelled as its lemma seldom has."""
    words = Counter(entry.label for entry in model.entries if entry.lemma != MISSING)
    bare = Counter(label for form, label, lemma, _ in model.entries if lower(form) == lower(lemma))
    margins: dict[str, float] = {}
    for number, count in words.items():
        for feature in model.labels[number][0].feats.split("|"):
            margins[feature] = margins.get(feature, 0) + _MOST_BARE * count - bare[number]
    features = [name for name, margin in margins.items() if margin > 0 and name != MISSING]
    were_read = np.isin([read_part_key(name) for name in features], model.keys)
    return frozenset(name for name, was_read in zip(features, were_read, strict=True) if was_read)
