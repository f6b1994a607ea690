"""Which of an analyser's readings says the same of a word as the tagger does.

Many words are compared at once. Each reading is set beside the analysis of its word, gets a cost,
and the first of a word's cheapest readings is chosen.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.core.kernels import kernel
from corpusmith.morphology.analysis import parse_feats
from corpusmith.tagging.model.feature_keys import Array, Ragged, key_array, ragged
from corpusmith.tagging.model.growing import GrowingArray, GrowingRagged
from corpusmith.tagging.model.labels import Label
from corpusmith.tagging.model.lexical_features import read_part_key
from corpusmith.tagging.model.model_file import Model
from corpusmith.tagging.model.word_table import WordTable, lower_all

_MOST_BARE = 0.05
_UNFIT = 1 << 62
_RANK = 1 << 20
"""A cost is several counts, the weightiest first, as the digits of a number in this base."""
_NAME_SHIFT = 32


class Comparison(NamedTuple):
    """``rows`` has each word's readings. The other arrays have an item for each of these."""

    rows: Ragged
    same_tag: Array
    guessed: Array
    conflicts: Array
    """The number of features with contrary values."""
    differences: Array
    """The number of features that are not the same in both."""
    lacks_affix: Array


class ReadingMatcher:
    """Compares readings with analyses, whose tags and features it numbers.

    A reading fits if none of its features has a contrary value, and it lacks none of the tagger's
    features that are ``affixal``.
    """

    def __init__(self, affixal: Collection[str] = ()) -> None:
        self._affixal = affixal
        self._names: dict[str, int] = defaultdict(count(1).__next__, {MISSING: 0})
        self._sets: dict[str, int] = {}
        self._features = GrowingRagged()
        """A row for each set. A feature is its name's number, its own, and a bit if affixal."""
        self._of_readings = GrowingArray(np.int64, 3)
        self.numbered([Label()])

    def numbered(self, labels: Sequence[Label]) -> Array:
        """A row for each label: the numbers of its UPOS and its features, 0 if it has none."""
        new = list(dict.fromkeys(each.feats for each in labels if each.feats not in self._sets))
        self._sets.update(zip(new, count(len(self._sets))))
        self._features.extend(ragged(list(map(self._coded, new))))
        rows = [(self._names[each.upos], self._sets[each.feats]) for each in labels]
        return np.array(rows, np.int64).reshape(-1, 2)

    def of_rows(self, words: WordTable, rows: Array) -> Array:
        """The same for readings, with a third column for whether each is guessed."""
        if new := words.tags[len(self._of_readings) :]:
            numbers = self.numbered([Label(each.upos, MISSING, each.feats) for each in new])
            self._of_readings.extend(np.column_stack([numbers, [each.guessed for each in new]]))
        return self._of_readings.rows.take(words.tag_numbers.rows[rows], axis=0)

    def compare(self, words: WordTable, rows: Ragged, tagged: Array) -> Comparison:
        """``tagged`` has each word's label, as ``numbered`` gives it."""
        read, own = self.of_rows(words, rows.values), tagged.take(rows.owners(), axis=0)
        found = _disagreements(self._features.rows, read[:, 1].copy(), own[:, 1].copy())
        return Comparison(rows, read[:, 0] == own[:, 0], read[:, 2] > 0, *found)

    def _coded(self, feats: str) -> list[int]:
        pairs = [(name, f"{name}={value}") for name, value in parse_feats(feats).items()]
        return [
            self._names[name] << _NAME_SHIFT | self._names[pair] << 1 | (pair in self._affixal)
            for name, pair in pairs
        ]


def choose_readings(
    words: WordTable, compared: Comparison, tagged: Array, lemmas: list[str]
) -> tuple[Array, Array]:
    """For each word the row that agrees, and the row that could stand in; -1 where there is none.

    The first is the nearest with fitting features, of those with that lemma, or else that tag. The
    second is the nearest that has a known stem of that class.
    """
    rows, same_tag, guessed, conflicts, differences, lacks_affix = compared
    owners = rows.owners()
    same_lemma = words.lemma_keys.rows[rows.values] == words.lower_keys(lemmas)[owners]
    lacks_lemma = np.array([lemma == MISSING for lemma in lemmas], bool)[owners]
    lacks_tag, lacks_features = (tagged.take(owners, axis=0) == 0).T
    agrees = np.where(lacks_lemma, same_tag | lacks_tag, same_lemma)
    fits = agrees & (conflicts == 0) & (lacks_affix == 0)
    distances = ~same_tag * _RANK + differences * ~lacks_features
    costs = (~same_lemma * _RANK + conflicts) * _RANK + differences
    return (
        _cheapest(rows, np.where(fits, distances, _UNFIT)),
        _cheapest(rows, np.where(same_tag & ~guessed, costs, _UNFIT)),
    )


@kernel
def _cheapest(rows: Ragged, costs: Array) -> Array:
    starts, values = rows
    chosen = np.empty(len(starts) - 1, np.int64)
    for word in range(len(chosen)):
        least, chosen[word] = _UNFIT, -1
        for at in range(starts[word], starts[word + 1]):
            if costs[at] < least:
                least, chosen[word] = costs[at], values[at]
    return chosen


@kernel
def _disagreements(features: Ragged, read: Array, tagged: Array) -> Array:
    """Three rows: ``conflicts``, ``differences`` and ``lacks_affix``."""
    starts, values = features
    found = np.empty((3, len(read)), np.int64)
    for pair in range(len(read)):
        first, last = starts[read[pair]], starts[read[pair] + 1]
        conflicts, differences, lacking = 0, last - first, 0
        for own in range(starts[tagged[pair]], starts[tagged[pair] + 1]):
            is_named = is_shared = 0
            for other in range(first, last):
                is_named += values[own] >> _NAME_SHIFT == values[other] >> _NAME_SHIFT
                is_shared += values[own] == values[other]
            conflicts += is_named - is_shared
            differences += 1 - 2 * is_shared
            lacking |= values[own] & 1 & ~is_shared
        found[0, pair], found[1, pair], found[2, pair] = conflicts, differences, lacking
    return found


def affixal_features(model: Model, lower: Callable[[str], str]) -> frozenset[str]:
    """Those that the analyser gave in training, and that a word spelled as its lemma seldom has."""
    if not (model.analysers and model.entries):
        return frozenset()
    forms, labels, lemmas, _ = zip(*model.entries, strict=True)
    words = Counter(label for label, lemma in zip(labels, lemmas, strict=True) if lemma != MISSING)
    spelled = zip(labels, lower_all(lower, forms), lower_all(lower, lemmas), strict=True)
    bare = Counter(label for label, form, lemma in spelled if form == lemma)
    margins: dict[str, float] = {}
    for number, times in words.items():
        for feature in model.labels[number][0].feats.split("|"):
            margins[feature] = margins.get(feature, 0) + _MOST_BARE * times - bare[number]
    features = [name for name, margin in margins.items() if margin > 0 and name != MISSING]
    keys = key_array(map(read_part_key, features))
    were_read = np.searchsorted(model.keys, keys, "right") > np.searchsorted(model.keys, keys)
    return frozenset(name for name, was_read in zip(features, were_read, strict=True) if was_read)
