"""Completes labels: the lemma, then the analyser's reading that agrees with both."""

from collections.abc import Callable, Collection
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.core.kernels import kernel
from corpusmith.core.numbering import Numbering
from corpusmith.core.written_tokens import main_part
from corpusmith.tagging.labellers import GUESSED
from corpusmith.tagging.model.feature_keys import (
    Array,
    Ragged,
    code_points,
    gather,
    key_array,
    mix,
    picked,
    row,
)
from corpusmith.tagging.model.growing import GrowingArray, GrowingRagged
from corpusmith.tagging.model.known_lemmas import KnownLemmas
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.lemmatiser_input import lemma_requests
from corpusmith.tagging.model.model_file import Model
from corpusmith.tagging.model.reading_match import Choice, ReadingMatcher, affixal_features
from corpusmith.tagging.model.spellings import strings
from corpusmith.tagging.model.vocabulary import TrainingVocabulary
from corpusmith.tagging.model.word_table import WordTable

_SAMPLE = 200
_LEAST_SHARED = 0.9
_NO_LEMMA = code_points([MISSING])
_NO_MORPHS = Ragged(_NO_LEMMA.starts, _NO_LEMMA.values.astype(np.uint8))
_GUESSED = np.array([MISSING, GUESSED], object)


class Tagged(NamedTuple):
    """One word's analysis. What is not known is ``_``."""

    lemma: str
    upos: str
    xpos: str
    feats: str
    morphs: str = MISSING
    guessed: str = MISSING


class Analyses:
    """Numbers the analyses that tokens have had. Each is worked out once, many at a time.

    An analysis is a label, a lemma and a ``Choice`` of reading. A word that training had with that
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
        self._model, self._labels = model, labels
        self._known = KnownLemmas(model.entries, labels, vocabulary)
        self._matcher = ReadingMatcher(affixal_features(model, lower), "feats" in own_layers)
        self._tags = GrowingArray(object, 2)
        """Each label's UPOS and XPOS."""
        self._trusts_analyser: bool | None = None
        self.clear()

    def clear(self) -> None:
        self._numbering = Numbering()
        """Of a type with a label; or, as a negative key, of a divided type with its head."""
        self._label_numbers, self._lemmas = GrowingArray(np.int64), GrowingRagged(np.int32)
        self._tagged, self._rows = GrowingArray(np.int64, 2), GrowingArray(np.int64)
        self._guessed = GrowingArray(np.int8)
        self._divisions = Numbering()
        """Of a divided type with the analyses of all its parts."""
        self._main_parts, self._wholes = GrowingArray(np.int64), GrowingArray(np.int64)

    def of_words(self, words: WordTable, types: Array, labels: Array) -> Array:
        """The analysis of each word with that label."""
        found, firsts = self._numbering.number(types << 32 | labels)
        if len(firsts):
            types, labels = types[firsts], labels[firsts]
            lemmas, is_new = self._lemmatise(words, types, labels)
            tagged = self._matcher.of_labels(self._labels, labels)
            # On a word that training did not have, a known stem is more often right than the model.
            yields = is_new & self._trusts(words)
            self._add(labels, self._matcher.choose(words, types, tagged, lemmas, yields))
        return found

    def of_wholes(self, words: WordTable, types: Array, heads: Array) -> Array:
        """The analysis of each divided word, given that of its head: only the reading differs."""
        found, firsts = self._numbering.number(~(types << 32 | heads))
        if len(firsts):
            types, heads = types[firsts], heads[firsts]
            tagged, lemmas = self._tagged.rows[heads], gather(self._lemmas.rows, heads)
            chosen = self._matcher.choose(words, types, tagged, lemmas, np.zeros(len(types), bool))
            self._add(self._label_numbers.rows[heads], chosen)
        return found

    def of_written(self, words: WordTable, types: Array, parts: Ragged) -> tuple[Array, Array]:
        """Given the analyses of each word's parts: its own, and the place of its main part."""
        divided, keys = _division_keys(types, parts)
        numbers, firsts = self._divisions.number(keys)
        if len(firsts):
            starts, own = gather(parts, divided[firsts])
            tags = self._tags.rows[self._label_numbers.rows[own], 0].tolist()
            places = key_array(main_part(tags[at:end]) for at, end in pairwise(starts.tolist()))
            self._main_parts.extend(places)
            heads = own[starts[:-1] + places]
            self._wholes.extend(self.of_wholes(words, types[divided[firsts]], heads))
        main_parts = parts.starts[:-1].copy()
        main_parts[divided] += self._main_parts.rows[numbers]
        found = parts.values[main_parts]
        found[divided] = self._wholes.rows[numbers]
        return found, main_parts

    def values(self, words: WordTable, analyses: Array) -> dict[str, list[str]]:
        """The analyses as strings, by the fields of ``Tagged``."""
        upos, xpos = self._tags.rows.take(self._label_numbers.rows[analyses], axis=0).T.tolist()
        return {
            "lemma": strings(gather(self._lemmas.rows, analyses)),
            "upos": upos,
            "xpos": xpos,
            "feats": self._matcher.feats.rows[self._tagged.rows[analyses, 1]].tolist(),
            "morphs": strings(picked(words.morphs.rows, _NO_MORPHS, self._rows.rows[analyses])),
            "guessed": _GUESSED[self._guessed.rows[analyses]].tolist(),
        }

    def _add(self, labels: Array, chosen: Choice) -> None:
        if new := self._labels.labels[len(self._tags) :]:
            self._tags.extend([label[:2] for label in new])
        self._label_numbers.extend(labels)
        self._lemmas.extend(chosen.lemmas)
        self._tagged.extend(chosen.tagged)
        self._rows.extend(chosen.rows)
        self._guessed.extend(chosen.guessed)

    def _lemmatise(self, words: WordTable, types: Array, labels: Array) -> tuple[Ragged, Array]:
        """The lemmas, and whether each word is new: whether training lacked it."""
        entries, is_new = self._known.find(words, types, labels)
        others, lacking = _NO_LEMMA, (entries < 0).nonzero()[0]
        if self._model.lemmatiser:
            types, labels = types[lacking], labels[lacking]
            asked = lemma_requests(words, types, self._labels, labels, self._matcher)
            others = self._model.lemmatiser.rewrite(asked)
            entries[lacking] = ~np.arange(len(lacking))
        return picked(self._known.lemmas, others, entries), is_new

    def _trusts(self, words: WordTable) -> bool:
        """Whether the analyser gives the training data's lemmas and features for its rare words."""
        if self._trusts_analyser is None:
            rare = self._model.entries[len(self._model.entries) // 2 :]
            sample = rare[:: len(rare) // _SAMPLE + 1] if self._model.analysers else []
            types = words.types([entry.form for entry in sample])
            tagged = self._matcher.of_labels(self._labels, key_array(each.label for each in sample))
            lemmas, never = code_points([each.lemma for each in sample]), np.zeros(len(types), bool)
            chosen = self._matcher.choose(words, types, tagged, lemmas, never)
            is_read = (chosen.rows >= 0) & ~chosen.guessed
            wanted, read = tagged[is_read, 1], self._matcher.of_rows(words, chosen.rows[is_read])
            shared = np.count_nonzero((wanted == read[:, 1]) | (wanted == 0))
            known = sum(not all(each.guessed for each in words.tags_of(word)) for word in types)
            self._trusts_analyser = bool(shared > _LEAST_SHARED * known)
        return self._trusts_analyser


@kernel
def _division_keys(types: Array, parts: Ragged) -> tuple[Array, Array]:
    """The places of the words that have several parts, and a hash of each with its parts."""
    divided, keys, count = np.empty(len(types), np.int64), np.empty(len(types), np.int64), 0
    for at in range(len(types)):
        if parts.starts[at + 1] - parts.starts[at] > 1:
            divided[count], keys[count] = at, mix(0, types[at])
            for analysis in row(parts, at):
                keys[count] = mix(keys[count], analysis)
            count += 1
    return divided[:count], keys[:count]
