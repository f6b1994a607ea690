"""Which of an analyser's readings says the same of a word as the tagger does.

Each reading is set beside the analysis of its word and gets a cost, and the first of a word's
cheapest readings is chosen. Tags and features are numbers here: a word is *tagged* with the numbers
of its UPOS and of its set of features, each 0 if it has none.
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
from corpusmith.tagging.model.feature_keys import Array, Ragged, key_array, picked, ragged
from corpusmith.tagging.model.growing import GrowingArray, GrowingRagged
from corpusmith.tagging.model.labels import Label, LabelSet
from corpusmith.tagging.model.lexical_features import read_part_key
from corpusmith.tagging.model.model_file import Model
from corpusmith.tagging.model.spellings import lower_all, lowered, spelling_keys, text_keys
from corpusmith.tagging.model.word_table import Words, WordTable

_MOST_BARE = 0.05
_UNFIT = 1 << 62
_RANK = 1 << 20
"""A cost is several counts, the weightiest first, as the digits of a number in this base."""
_NAME_SHIFT = 32


class Matching(NamedTuple):
    """A ``ReadingMatcher`` as kernels take it."""

    of_tags: Array
    """How the readings with each tag number are tagged."""
    features: Ragged
    """A row for each set. A feature is its name's number, its own, and a bit if affixal."""
    no_lemma: int
    """The key of ``_``."""
    has_features: bool


class Choice(NamedTuple):
    """For each word: the row of its reading or -1, and its analysis with what that supplies."""

    rows: Array
    guessed: Array
    tagged: Array
    lemmas: Ragged


class ReadingMatcher:
    """Compares readings with analyses, whose tags and features it numbers.

    A reading fits if none of its features has a contrary value, and it lacks none of the tagger's
    features that are ``affixal``. It supplies the features unless the model ``has_features``.
    """

    def __init__(self, affixal: Collection[str] = (), has_features: bool = True) -> None:
        self._affixal, self._has_features = affixal, has_features
        self._no_lemma = int(text_keys([MISSING])[0])
        self._names: dict[str, int] = defaultdict(count(1).__next__, {MISSING: 0})
        self._sets: dict[str, int] = {}
        self.feats = GrowingArray(object)
        """Each set as it is written."""
        self._features = GrowingRagged()
        self._of_readings = GrowingArray(np.int64, 2)
        self._of_labels = GrowingArray(np.int64, 2)
        self._pair_codes = cache(self._code_pair)
        self._numbered([Label()])

    def of_labels(self, labels: LabelSet, numbers: Array) -> Array:
        """How words with these labels are tagged. A matcher serves one set of labels."""
        if new := labels.labels[len(self._of_labels) :]:
            self._of_labels.extend(self._numbered(new))
        return self._of_labels.rows.take(numbers, axis=0)

    def of_rows(self, words: WordTable, rows: Array) -> Array:
        """The same for readings."""
        return self.arrays(words).of_tags.take(words.arrays.tag_numbers[rows], axis=0)

    def arrays(self, words: WordTable) -> Matching:
        if new := words.tags[len(self._of_readings) :]:
            self._of_readings.extend(self._numbered(new))
        of_tags, features = self._of_readings.rows, self._features.rows
        return Matching(of_tags, features, self._no_lemma, self._has_features)

    def choose(
        self, words: WordTable, types: Array, tagged: Array, lemmas: Ragged, yields: Array
    ) -> Choice:
        """Each word gets the nearest reading that fits and has its lemma or, if it has none, its
        tag. Failing that, an analysis that ``yields`` is replaced by the nearest reading that has
        a known stem of its class."""
        keys, tagged = spelling_keys(lowered(words.lower, lemmas)), tagged.copy()
        rows, guessed, picks = _choose(
            words.arrays, self.arrays(words), types, tagged, keys, yields
        )
        return Choice(rows, guessed, tagged, picked(words.arrays.lemmas, lemmas, picks))

    def _numbered(self, labels: Sequence[Label | Tags]) -> Array:
        new = list(dict.fromkeys(each.feats for each in labels if each.feats not in self._sets))
        self._sets.update(zip(new, count(len(self._sets))))
        self.feats.extend(new)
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


@kernel
def _choose(
    words: Words, matching: Matching, types: Array, tagged: Array, lemmas: Array, yields: Array
) -> tuple[Array, Array, Array]:
    """Rows, whether they are guessed, and picks for the lemmas. It changes ``tagged``."""
    rows, picks = np.empty(len(types), np.int64), np.empty(len(types), np.int64)
    guessed = np.zeros(len(types), np.bool_)
    for at in range(len(types)):
        agreeing, standing_in = _nearest(words, matching, types[at], tagged[at], lemmas[at])
        is_overruled = agreeing < 0 and yields[at]
        rows[at], picks[at] = standing_in if is_overruled else agreeing, ~at
        if rows[at] >= 0:
            tags = words.tag_numbers[rows[at]]
            guessed[at] = words.is_guess[tags]
            if is_overruled or lemmas[at] == matching.no_lemma:
                picks[at] = rows[at]
            if is_overruled or not matching.has_features:
                tagged[at, 1] = matching.of_tags[tags, 1]
    return rows, guessed, picks


@borrowing
def _nearest(
    words: Words, matching: Matching, word: int, tagged: Array, lemma: int
) -> tuple[int, int]:
    """The row that agrees, and the row that could stand in; -1 where there is none."""
    has_tag, has_features = tagged[0] != 0, tagged[1] != 0
    nearest = cheapest = _UNFIT
    agreeing = standing_in = -1
    for reading in range(words.first_rows[word], words.first_rows[word + 1]):
        tags, same_lemma = words.tag_numbers[reading], words.lemma_keys[reading] == lemma
        same_tag, conflicts, differences, lacks_affix = compare(matching, tags, tagged)
        agrees = same_tag or not has_tag if lemma == matching.no_lemma else same_lemma
        distance = (not same_tag) * _RANK + differences * has_features
        if agrees and not (conflicts or lacks_affix) and distance < nearest:
            nearest, agreeing = distance, reading
        cost = ((not same_lemma) * _RANK + conflicts) * _RANK + differences
        if same_tag and not words.is_guess[tags] and cost < cheapest:
            cheapest, standing_in = cost, reading
    return agreeing, standing_in


@borrowing
def compare(matching: Matching, tags: int, tagged: Array) -> tuple[bool, int, int, int]:
    """Whether a reading has a word's tag; the numbers of features that have contrary values, and
    that are not the same in both; and whether the reading lacks an affixal one."""
    starts, values = matching.features
    read = matching.of_tags[tags, 1]
    first, last = starts[read], starts[read + 1]
    conflicts, differences, lacking = 0, last - first, 0
    for own in values[starts[tagged[1]] : starts[tagged[1] + 1]]:
        is_named = is_shared = 0
        for other in values[first:last]:
            is_named += own >> _NAME_SHIFT == other >> _NAME_SHIFT
            is_shared += own == other
        conflicts += is_named - is_shared
        differences += 1 - 2 * is_shared
        lacking |= own & 1 & ~is_shared
    return matching.of_tags[tags, 0] == tagged[0], conflicts, differences, lacking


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
