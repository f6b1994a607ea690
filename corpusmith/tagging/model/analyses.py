"""Completes labels: the lemma, then the analyser's reading that agrees with both."""

from collections.abc import Callable, Collection
from itertools import count
from typing import NamedTuple

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.tagging.labellers import GUESSED
from corpusmith.tagging.model.feature_keys import Array, key_array
from corpusmith.tagging.model.growing import GrowingArray
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.lattice import SHORTLIST
from corpusmith.tagging.model.lemmatiser_input import lemma_requests
from corpusmith.tagging.model.lexical_features import TrainingVocabulary
from corpusmith.tagging.model.model_file import Model
from corpusmith.tagging.model.reading_match import ReadingMatcher, affixal_features, choose_readings
from corpusmith.tagging.model.word_table import WordTable, distinct

_SAMPLE = 200
_LEAST_SHARED = 0.9


class Tagged(NamedTuple):
    """One word's analysis. What is not known is ``_``."""

    lemma: str
    upos: str
    xpos: str
    feats: str
    morphs: str = MISSING
    guessed: str = MISSING


_LEMMA, _UPOS, _XPOS, _FEATS, _MORPHS, _GUESSED = range(len(Tagged._fields))


class Analyses:
    """Numbers the analyses that tokens have had. Each is worked out once, many at a time.

    ``values`` has a row of ``Tagged``'s strings for each number. A word that training had with that
    label or tag keeps its lemma; the lemmatiser gives the others.
    """

    def __init__(
        self,
        model: Model,
        labels: LabelSet,
        vocabulary: TrainingVocabulary,
        lower: Callable[[str], str],
        own_layers: Collection[str],
    ) -> None:
        self._model, self._labels, self._seen = model, labels, vocabulary.seen
        self._has_features = "feats" in own_layers
        self._matcher = ReadingMatcher(affixal_features(model, lower))
        self._label_values = GrowingArray(object, 3)
        self._trusts_analyser: bool | None = None
        self._lemmas: dict[tuple[str, int | str], str] = {}
        tags = [label.tag for label in labels.labels]
        for form, label, lemma, _ in reversed(model.entries):
            if lemma != MISSING:
                self._lemmas[form, label] = self._lemmas[form, tags[label]] = lemma
        self.clear()

    def clear(self) -> None:
        self.values = GrowingArray(object, len(Tagged._fields))
        self._tagged = GrowingArray(np.int64, 2)
        """Each analysis's tag and features, as the matcher numbers them."""
        self._of_places = GrowingArray(np.int32, SHORTLIST)
        self._of_wholes: dict[tuple[int, int], int] = {}

    def of_words(self, words: WordTable, types: Array, places: Array, shortlists: Array) -> Array:
        """The analysis of each word that has the label at that place of its type's shortlist."""
        self._of_places.fill_to(len(words), -1)
        known, cells = self._of_places.rows.ravel(), types * SHORTLIST + places
        if len(new := distinct(cells[known[cells] < 0])):
            first = len(self.values)
            self._add_labelled(words, new // SHORTLIST, shortlists.ravel()[new])
            known[new] = np.arange(first, len(self.values))
        found: Array = known[cells].astype(np.int64)
        return found

    def tags(self, analyses: Array) -> list[str]:
        return list(self.values.rows[analyses, _UPOS])

    def of_wholes(self, words: WordTable, types: Array, heads: Array) -> Array:
        """The analysis of each divided word, given that of its head: only the reading differs."""
        pairs = list(zip(types.tolist(), heads.tolist(), strict=True))
        if new := list(dict.fromkeys(pair for pair in pairs if pair not in self._of_wholes)):
            first, (types, heads) = len(self.values), np.array(new).T.copy()
            values, tagged = self.values.rows[heads], self._tagged.rows[heads]
            agreeing, _ = self._readings(words, types, values[:, _LEMMA].tolist(), tagged)
            self._add(words, values, tagged, agreeing)
            self._of_wholes.update(zip(new, count(first)))
        return key_array(map(self._of_wholes.__getitem__, pairs))

    def _add_labelled(self, words: WordTable, types: Array, labels: Array) -> None:
        if new := self._labels.labels[len(self._label_values) :]:
            self._label_values.extend(np.array(new, object))
        lowers = words.lowers.rows[types].tolist()
        is_seen = np.fromiter(map(self._seen.__contains__, lowers), bool, len(lowers))
        values = np.empty((len(types), len(Tagged._fields)), object)
        tagged = self._matcher.of_labels(self._labels, labels)
        values[:, _LEMMA] = self._lemmatise(words, types, labels, is_seen)
        values[:, _UPOS : _FEATS + 1] = self._label_values.rows[labels]
        chosen, others = self._readings(words, types, values[:, _LEMMA].tolist(), tagged)
        # On a word that training did not have, a known stem is more often right than the model.
        overruled = np.flatnonzero((chosen < 0) & (others >= 0) & ~is_seen)
        if len(overruled) and self._trusts(words):
            chosen[overruled] = others[overruled]
            values[overruled, _LEMMA] = words.lemmas(others[overruled])
            self._take_features(words, values, tagged, overruled, others[overruled])
        self._add(words, values, tagged, chosen)

    def _readings(
        self, words: WordTable, types: Array, lemmas: list[str], tagged: Array
    ) -> tuple[Array, Array]:
        compared = self._matcher.compare(words, words.rows(types), tagged)
        return choose_readings(words, compared, tagged, lemmas)

    def _add(self, words: WordTable, values: Array, tagged: Array, chosen: Array) -> None:
        """Take the morphs, and any layer that the model lacks, from the ``chosen`` readings."""
        read = np.flatnonzero(chosen >= 0)
        rows = chosen[read]
        values[:, _MORPHS:] = MISSING
        values[read, _MORPHS] = words.morphs(rows)
        values[read[words.is_guess.rows[words.tag_numbers.rows[rows]]], _GUESSED] = GUESSED
        if (lacks_lemma := values[read, _LEMMA] == MISSING).any():
            values[read[lacks_lemma], _LEMMA] = words.lemmas(rows[lacks_lemma])
        if not self._has_features:
            self._take_features(words, values, tagged, read, rows)
        self.values.extend(values)
        self._tagged.extend(tagged)

    def _take_features(
        self, words: WordTable, values: Array, tagged: Array, places: Array, rows: Array
    ) -> None:
        numbers = words.tag_numbers.rows[rows].tolist()
        values[places, _FEATS] = [words.tags[number].feats for number in numbers]
        tagged[places, 1] = self._matcher.of_rows(words, rows)[:, 1]

    def _lemmatise(self, words: WordTable, types: Array, labels: Array, is_seen: Array) -> Array:
        lemmas, seen = np.full(len(types), "", object), types[is_seen]
        spellings = (words.forms.rows[seen], words.lowers.rows[seen])
        lemmas[is_seen] = list(map(self._known_lemma, *spellings, labels[is_seen].tolist()))
        lacks = lemmas == ""
        if not self._model.lemmatiser:
            lemmas[lacks] = MISSING
        elif lacks.any():
            asked = lemma_requests(words, types[lacks], self._labels, labels[lacks], self._matcher)
            lemmas[lacks] = self._model.lemmatiser.rewrite(asked)
        return lemmas

    def _known_lemma(self, form: str, lower: str, label: int) -> str:
        for spelling in (form, lower):
            for key in (label, self._labels.labels[label].tag):
                if lemma := self._lemmas.get((spelling, key)):
                    return lemma
        return ""

    def _trusts(self, words: WordTable) -> bool:
        """Whether the analyser gives the training data's lemmas and features for its rare words."""
        if self._trusts_analyser is None:
            rare = self._model.entries[len(self._model.entries) // 2 :]
            sample = rare[:: len(rare) // _SAMPLE + 1]
            rows = words.trained_rows(words.types([entry.form for entry in sample]))
            known = rows.keeping(~words.is_guess.rows[words.tag_numbers.rows[rows.values]])
            tagged = self._matcher.of_labels(self._labels, key_array(each.label for each in sample))
            compared = self._matcher.compare(words, known, tagged)
            chosen, _ = choose_readings(words, compared, tagged, [each.lemma for each in sample])
            wanted, read = tagged[chosen >= 0, 1], self._matcher.of_rows(words, chosen[chosen >= 0])
            shared = np.count_nonzero((wanted == read[:, 1]) | (wanted == 0))
            self._trusts_analyser = bool(shared > _LEAST_SHARED * np.count_nonzero(known.sizes()))
        return self._trusts_analyser
