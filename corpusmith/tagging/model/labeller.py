"""Applies a model to sentences: divides their words, labels the parts, and completes the labels."""

import threading
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from corpusmith.core.columns import CodedColumn
from corpusmith.core.gc import collector_paused
from corpusmith.core.interrupts import interrupt_delayed
from corpusmith.core.language import Language
from corpusmith.core.numbering import Numbering
from corpusmith.morphology.analyser import Analyser
from corpusmith.tagging.glossing.glosser import Glosser
from corpusmith.tagging.labellers import CACHED_WORDS, Columns, Readings
from corpusmith.tagging.model.analyses import Analyses, Tagged
from corpusmith.tagging.model.decoder import Decoder
from corpusmith.tagging.model.division import Divider
from corpusmith.tagging.model.feature_keys import Array, Ragged, gather
from corpusmith.tagging.model.growing import GrowingArray
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.lexical_features import LexicalFeatures
from corpusmith.tagging.model.model_file import Model
from corpusmith.tagging.model.spellings import lower_all
from corpusmith.tagging.model.vocabulary import TrainingVocabulary
from corpusmith.tagging.model.word_table import BulkReadings, WordTable
from corpusmith.tagging.parsing.parser import Parser

MOST_TYPES = 150_000
"""Beyond so many distinct words, all that was worked out for them, 1.5 kB each, is forgotten."""
_BATCH = 50_000
_CONFIDENCES = [f"{hundredths / 100:.2f}" for hundredths in range(101)]


class ModelLabeller:
    """Tags sentences with a trained model. Threads may share one.

    Written words are divided as the training data divides them, and the CRF labels the parts. With
    ``readings``, the analyser's matching reading supplies the morphs. ``layers`` names the
    attributes that are given.

    Tokens are integers throughout: each distinct word is described once, and each pair of a word
    and a label is lemmatised once. What is remembered changes no result. A call has a fixed cost
    of a few milliseconds, so give it many sentences.
    """

    def __init__(self, model: Model, readings: Analyser | Readings | None = None) -> None:
        self.model = model
        self.language = Language(model.language)
        self._lower = lru_cache(CACHED_WORDS)(self.language.lower)
        labels = LabelSet(dict(model.labels))
        self.readings = BulkReadings(readings)
        # An analyser that the model was not trained with can only supply what the model lacks.
        self._is_trained = bool(model.analysers)
        self.vocabulary = TrainingVocabulary(self._counts(), labels)
        lexical = LexicalFeatures(labels, model.clusters)
        self._decoder = Decoder(model.keys, model.weights, labels, self.vocabulary, lexical)
        self._divider = Divider(model, self.vocabulary, self.language)
        self.parser = Parser(model.parser, self._lower) if model.parser else None
        own = {name for name in ("upos", "xpos", "feats") if labels.has(name)}
        own |= {"lemma"} if model.lemmatiser else set()
        analysed = {"lemma", "feats", "morphs", "guessed"} if readings else set()
        self.layers = [name for name in Tagged._fields if name in own | analysed]
        self._analyses = Analyses(model, labels, self.vocabulary, self.language.lower, own)
        self._lock = threading.Lock()
        self._forget()

    @cached_property
    def glosser(self) -> Glosser | None:
        return Glosser(self.model.glosser, self._lower) if self.model.glosser else None

    def label(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        """Attributes for written words. A word that treebanks divide gets its main part's."""
        return _listed(self.label_coded(words, ends))

    def label_parts(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        """Attributes for words that are already divided as in the training data."""
        return _listed(self.label_coded(words, ends, divide=False))

    def label_coded(
        self, words: Sequence[str], ends: Sequence[int], *, divide: bool = True
    ) -> dict[str, CodedColumn]:
        """Either of those, with strings only for each distinct analysis. Layers share their ids."""
        values: Columns = {name: [] for name in Tagged._fields}
        size = ends[-1] if len(ends) else 0
        ids, percents = np.empty(size, np.int32), np.empty(size, np.int32)
        tag = self._tag_written if divide and self.model.splitter else self._tag
        for start, own in _batches(ends):
            with self._working() as table:
                found, confidence = tag(
                    table, self._types(table, words, start, own[-1]), own - start
                )
                numbers, firsts = Numbering().number(found)
                ids[start : own[-1]] = numbers + len(values["lemma"])
                for name, strings in self._analyses.values(table, found[firsts]).items():
                    values[name] += strings
            percents[start : own[-1]] = np.rint(confidence * 100)
        columns = {name: CodedColumn(values[name], ids) for name in self.layers}
        return columns | {"confidence": CodedColumn(_CONFIDENCES, percents)}

    def parts(self, words: Sequence[str]) -> dict[int, Sequence[str]]:
        """The syntactic words of the written words that are divided, by position."""
        if not self.model.splitter:
            return {}
        with self._working() as table:
            parts = self._divider.parts(table, self._types(table, words, 0, len(words)))
            divided = np.flatnonzero(parts.sizes() > 1)
            starts, types = gather(parts, divided)
            forms = table.forms(types)
        return {
            at: self._divider.as_written(words[at], forms[start:end])
            for at, (start, end) in zip(divided.tolist(), pairwise(starts.tolist()), strict=True)
        }

    def know(self, words: Sequence[str]) -> Array:
        """Whether the analyser that the model was trained with has each word."""
        if not self._is_trained:
            return np.zeros(len(words), bool)
        with self._lock:
            return self.readings.know(words)

    def alternatives(self, word: str) -> list[tuple[Tagged, float]]:
        """The word's likely analyses and their probabilities out of context."""
        with self._working() as table:
            analyses, shares = self._ranked(table, word)
            return list(zip(self._tagged(table, analyses), shares, strict=True))

    def written_alternatives(self, word: str) -> list[tuple[Tagged, float]]:
        """The same for a written word: if it is divided, those of its rarest part."""
        with self._working() as table:
            whole = table.types([word])
            parts = self._divider.parts(table, whole).values if self.model.splitter else whole
            counts = [sum(n for _, n in self.vocabulary.seen(part)) for part in table.lowers(parts)]
            heads, shares = self._ranked(table, table.forms(parts)[np.argmin(counts)])
            found = self._analyses.of_wholes(table, whole.repeat(len(heads)), heads)
            return list(zip(self._tagged(table, found), shares, strict=True))

    def _counts(self) -> Counter[tuple[str, int]]:
        entries, counts = self.model.entries, Counter[tuple[str, int]]()
        lowers = lower_all(self.language.lower, [entry.form for entry in entries])
        for lower, entry in zip(lowers, entries, strict=True):
            counts[lower, entry.label] += entry.times
        return counts

    def _forget(self) -> None:
        self._table = WordTable(self.language.lower, self.readings, self._is_trained)
        self._coded_values: Sequence[str] = ()
        self._coded_types = GrowingArray(np.int64)
        """The type of each of those values, or -1."""
        for remembering in (self._decoder, self._divider, self._analyses):
            remembering.clear()

    @contextmanager
    def _working(self) -> Iterator[WordTable]:
        with self._lock, collector_paused(), interrupt_delayed():
            if len(self._table) > MOST_TYPES:
                self._forget()
            try:
                yield self._table
            except BaseException:
                # The arrays may have been left at different lengths.
                self._forget()
                raise

    def _types(self, table: WordTable, words: Sequence[str], start: int, end: int) -> Array:
        """A tokeniser only adds to the values of its columns, so each is looked up once."""
        if not isinstance(words, CodedColumn):
            return table.types(words[start:end])
        if words.values is not self._coded_values:
            self._coded_values, self._coded_types = words.values, GrowingArray(np.int64)
        self._coded_types.fill_to(len(words.values), -1)
        known, ids = self._coded_types.rows, words.ids[start:end]
        if new := list(dict.fromkeys(ids[known[ids] < 0].tolist())):
            known[new] = table.types(list(map(words.values.__getitem__, new)))
        types: Array = known[ids]
        return types

    def _tagged(self, table: WordTable, analyses: Array) -> list[Tagged]:
        return list(map(Tagged, *self._analyses.values(table, analyses).values()))

    def _ranked(self, table: WordTable, word: str) -> tuple[Array, Sequence[float]]:
        """A word's analyses, the likeliest first, and their probabilities."""
        types = table.types([word])
        labels, shares = self._decoder.shortlist(table, int(types[0]))
        types = types.repeat(len(labels))
        found = self._analyses.of_words(table, types, labels)
        # Several labels may have given way to one reading.
        firsts: dict[Tagged, int] = {}
        totals: dict[int, float] = {}
        described = zip(found.tolist(), self._tagged(table, found), shares.tolist(), strict=True)
        for analysis, tagged, share in described:
            first = firsts.setdefault(tagged, analysis)
            totals[first] = totals.get(first, 0) + share
        ranked = sorted(totals, key=totals.__getitem__, reverse=True)
        return np.array(ranked), [totals[analysis] for analysis in ranked]

    def _tag(self, table: WordTable, types: Array, ends: Array) -> tuple[Array, Array]:
        """Each token's analysis, and the probability of its label."""
        labels, confidence = self._decoder.decode(table, types, ends)
        return self._analyses.of_words(table, types, labels), confidence

    def _tag_written(self, table: WordTable, types: Array, ends: Array) -> tuple[Array, Array]:
        starts, parts = self._divider.parts(table, types)
        of_parts, confidence = self._tag(table, parts, starts[ends])
        found, main_parts = self._analyses.of_written(table, types, Ragged(starts, of_parts))
        return found, confidence[main_parts]


def _batches(ends: Sequence[int]) -> Iterator[tuple[int, Array]]:
    """The start of each batch of whole sentences, and the ends of its sentences."""
    bounds, start = np.array(ends, np.int64), 0
    while len(bounds) and start < bounds[-1]:
        taken = bounds.searchsorted(start + _BATCH) + 1
        own, bounds = bounds[:taken], bounds[taken:]
        yield start, own
        start = int(own[-1])


def _listed(columns: dict[str, CodedColumn]) -> Columns:
    return {
        name: np.fromiter(column.values, object, len(column.values)).take(column.ids).tolist()
        for name, column in columns.items()
    }


class PartsLabeller(NamedTuple):
    """A model as the labeller of syntactic words, which it must not divide again."""

    model: ModelLabeller

    def label(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        return self.model.label_parts(words, ends)
