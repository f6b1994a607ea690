"""Which of an analyser's readings says the same of a word as the tagger does.

Many words are compared at once. Each reading is set beside the analysis of its word, gets a cost,
and the first of a word's cheapest readings is chosen.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from functools import cache
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.core.kernels import borrowing, kernel
from corpusmith.morphology.analysis import parse_feats
from corpusmith.morphology.reading_table import Tags
from corpusmith.tagging.model.feature_keys import Array, Ragged, key_array, ragged
from corpusmith.tagging.model.growing import GrowingArray, GrowingRagged
from corpusmith.tagging.model.labels import Label, LabelSet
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
        self._of_labels = GrowingArray(np.int64, 2)
        self._pair_codes = cache(self._code_pair)
        self._numbered([Label()])

    def of_labels(self, labels: LabelSet, numbers: Array) -> Array:
        """A row for each label: the numbers of its UPOS and its features, 0 if it has none.

        A matcher serves one set of labels.
        """
        if new := labels.labels[len(self._of_labels) :]:
            self._of_labels.extend(self._numbered(new))
        return self._of_labels.rows.take(numbers, axis=0)

    def of_rows(self, words: WordTable, rows: Array) -> Array:
        """The same for readings, with a third column for whether each is guessed."""
        return self._of_tags(words).take(words.tag_numbers.rows[rows], axis=0)

    def compare(self, words: WordTable, rows: Ragged, tagged: Array) -> Comparison:
        """``tagged`` has each word's label, as ``of_labels`` gives it."""
        of_tags = self._of_tags(words)
        return _compare(rows, words.tag_numbers.rows, of_tags, tagged, self._features.rows)

    def _of_tags(self, words: WordTable) -> Array:
        if new := words.tags[len(self._of_readings) :]:
            numbers = self._numbered(new)
            self._of_readings.extend(np.column_stack([numbers, [each.guessed for each in new]]))
        return self._of_readings.rows

    def _numbered(self, labels: Sequence[Label | Tags]) -> Array:
        new = list(dict.fromkeys(each.feats for each in labels if each.feats not in self._sets))
        self._sets.update(zip(new, count(len(self._sets))))
        self._features.extend(ragged(list(map(self._coded, new))))
        rows = [(self._names[each.upos], self._sets[each.feats]) for each in labels]
        return np.array(rows, np.int64).reshape(-1, 2)

    def _coded(self, feats: str) -> list[int]:
        """As in ``parse_feats``, the last value of a name counts."""
        return list(dict(chain.from_iterable(map(self._pair_codes, feats.split("|")))).values())

    def _code_pair(self, written: str) -> list[tuple[str, int]]:
        pairs = [(name, f"{name}={value}") for name, value in parse_feats(written).items()]
        names, affixal = self._names, self._affixal
        return [
            (name, names[name] << _NAME_SHIFT | names[pair] << 1 | (pair in affixal))
            for name, pair in pairs
        ]


def choose_readings(
    words: WordTable, compared: Comparison, tagged: Array, lemmas: list[str]
) -> tuple[Array, Array]:
    """For each word the row that agrees, and the row that could stand in; -1 where there is none.

    The first is the nearest with fitting features, of those with that lemma, or else that tag. The
    second is the nearest that has a known stem of that class.
    """
    keys = words.lower_keys([*lemmas, MISSING])
    return _choose(compared, tagged, words.lemma_keys.rows, keys[:-1], keys[-1])


@kernel
def _choose(
    compared: Comparison, tagged: Array, of_rows: Array, lemmas: Array, missing: int
) -> tuple[Array, Array]:
    """Lemmas are given as keys: those of all rows, those of the words, and that of ``_``."""
    (starts, rows), same_tag, guessed, conflicts, differences, lacks_affix = compared
    agreeing, standing_in = np.empty(len(lemmas), np.int64), np.empty(len(lemmas), np.int64)
    for word in range(len(lemmas)):
        has_tag, has_features = tagged[word, 0] != 0, tagged[word, 1] != 0
        nearest = cheapest = _UNFIT
        agreeing[word] = standing_in[word] = -1
        for at in range(starts[word], starts[word + 1]):
            same_lemma = of_rows[rows[at]] == lemmas[word]
            agrees = same_tag[at] or not has_tag if lemmas[word] == missing else same_lemma
            distance = (not same_tag[at]) * _RANK + differences[at] * has_features
            if agrees and not (conflicts[at] or lacks_affix[at]) and distance < nearest:
                nearest, agreeing[word] = distance, rows[at]
            cost = ((not same_lemma) * _RANK + conflicts[at]) * _RANK + differences[at]
            if same_tag[at] and not guessed[at] and cost < cheapest:
                cheapest, standing_in[word] = cost, rows[at]
    return agreeing, standing_in


@kernel
def _compare(
    rows: Ragged, tag_numbers: Array, of_tags: Array, tagged: Array, features: Ragged
) -> Comparison:
    size = len(rows.values)
    same_tag, guessed = np.empty(size, np.bool_), np.empty(size, np.bool_)
    conflicts, differences = np.empty(size, np.int64), np.empty(size, np.int64)
    lacks_affix = np.empty(size, np.int64)
    for word in range(len(tagged)):
        for at in range(rows.starts[word], rows.starts[word + 1]):
            tags = tag_numbers[rows.values[at]]
            same_tag[at], guessed[at] = of_tags[tags, 0] == tagged[word, 0], of_tags[tags, 2] > 0
            found = _disagreements(features, of_tags[tags, 1], tagged[word, 1])
            conflicts[at], differences[at], lacks_affix[at] = found
    return Comparison(rows, same_tag, guessed, conflicts, differences, lacks_affix)


@borrowing
def _disagreements(features: Ragged, read: int, tagged: int) -> tuple[int, int, int]:
    """``conflicts``, ``differences`` and ``lacks_affix`` for two sets of features."""
    starts, values = features
    first, last = starts[read], starts[read + 1]
    conflicts, differences, lacking = 0, last - first, 0
    for own in range(starts[tagged], starts[tagged + 1]):
        is_named = is_shared = 0
        for other in range(first, last):
            is_named += values[own] >> _NAME_SHIFT == values[other] >> _NAME_SHIFT
            is_shared += values[own] == values[other]
        conflicts += is_named - is_shared
        differences += 1 - 2 * is_shared
        lacking |= values[own] & 1 & ~is_shared
    return conflicts, differences, lacking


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
