"""Applies a model to sentences: divides their words, labels the parts, and completes the labels."""

import threading
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, lru_cache
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from corpusmith.core.columns import CodedColumn
from corpusmith.core.gc import collector_paused
from corpusmith.core.language import Language
from corpusmith.core.written_tokens import main_part
from corpusmith.morphology.analyser import Analyser
from corpusmith.tagging.glossing.glosser import Glosser
from corpusmith.tagging.labellers import CACHED_WORDS, Columns, Readings
from corpusmith.tagging.model.analyses import Analyses, Tagged
from corpusmith.tagging.model.decoder import Decoder
from corpusmith.tagging.model.division import Divider
from corpusmith.tagging.model.feature_keys import Array, key_array, places_in
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.lexical_features import LexicalFeatures, TrainingVocabulary
from corpusmith.tagging.model.model_file import Model
from corpusmith.tagging.model.word_table import BulkReadings, WordTable, lower_all
from corpusmith.tagging.parsing.parser import Parser

MOST_TYPES = 100_000
"""Beyond so many distinct words, all that was worked out for them is forgotten."""
_BATCH = 50_000
_CONFIDENCES = np.array([f"{hundredths / 100:.2f}" for hundredths in range(101)], object)


class ModelLabeller:
    """Tags sentences with a trained model. Threads may share one.

    Written words are divided as the training data divides them, and the CRF labels the parts. With
    ``readings``, the analyser's matching reading supplies the morphs. ``layers`` names the
    attributes that are given.

    Tokens are integers throughout: each distinct word is described once, and each pair of a word
    and a label is lemmatised once. What is remembered changes no result. A call has a fixed cost
    of some milliseconds, so give it many sentences.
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
        return self._in_batches(words, ends, divide=self.model.splitter is not None)

    def label_parts(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        """Attributes for words that are already divided as in the training data."""
        return self._in_batches(words, ends, divide=False)

    def parts(self, words: Sequence[str]) -> dict[int, Sequence[str]]:
        """The syntactic words of the written words that are divided, by position."""
        if not self.model.splitter:
            return {}
        with self._working() as table:
            starts, parts = self._divider.parts(table, table.types(words))
            forms = table.forms.rows[parts]
        return {
            at: self._divider.as_written(words[at], forms[starts[at] : starts[at + 1]].tolist())
            for at in np.flatnonzero(np.diff(starts) > 1).tolist()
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
            return [(self._tagged(each), share) for each, share in self._ranked(table, word)]

    def written_alternatives(self, word: str) -> list[tuple[Tagged, float]]:
        """The same for a written word: if it is divided, those of its rarest part."""
        seen = self.vocabulary.seen
        with self._working() as table:
            whole = table.types([word])
            parts = self._divider.parts(table, whole).values if self.model.splitter else whole
            counts = [sum(n for _, n in seen.get(part, ())) for part in table.lowers.rows[parts]]
            head = parts[np.argmin(counts)]
            heads, shares = zip(*self._ranked(table, table.forms.rows[head]), strict=True)
            found = self._analyses.of_wholes(table, whole.repeat(len(heads)), np.array(heads))
            return list(zip(map(self._tagged, found), shares, strict=True))

    def _counts(self) -> Counter[tuple[str, int]]:
        entries, counts = self.model.entries, Counter[tuple[str, int]]()
        lowers = lower_all(self.language.lower, [entry.form for entry in entries])
        for lower, entry in zip(lowers, entries, strict=True):
            counts[lower, entry.label] += entry.times
        return counts

    def _forget(self) -> None:
        self._table = WordTable(self.language.lower, self.readings, self._is_trained)
        for remembering in (self._decoder, self._divider, self._analyses):
            remembering.clear()

    @contextmanager
    def _working(self) -> Iterator[WordTable]:
        with self._lock, collector_paused():
            if len(self._table) > MOST_TYPES:
                self._forget()
            try:
                yield self._table
            except BaseException:
                # The arrays may have been left at different lengths.
                self._forget()
                raise

    def _tagged(self, analysis: int) -> Tagged:
        return Tagged(*self._analyses.values.rows[analysis])

    def _ranked(self, table: WordTable, word: str) -> list[tuple[int, float]]:
        types = table.types([word])
        places, shares = self._decoder.shortlist(table, int(types[0]))
        types = types.repeat(len(places))
        found = self._analyses.of_words(table, types, places, self._decoder.shortlists).tolist()
        # Several labels may have given way to one reading.
        firsts: dict[Tagged, int] = {}
        totals: dict[int, float] = {}
        for analysis, share in zip(found, shares.tolist(), strict=True):
            first = firsts.setdefault(self._tagged(analysis), analysis)
            totals[first] = totals.get(first, 0) + share
        return sorted(totals.items(), key=itemgetter(1), reverse=True)

    def _in_batches(self, words: Sequence[str], ends: Sequence[int], divide: bool) -> Columns:
        columns: Columns = {name: [] for name in (*self.layers, "confidence")}
        coded = words if isinstance(words, CodedColumn) else CodedColumn.of(words)
        bounds, start = np.array(ends, np.int64), 0
        while len(bounds) and start < bounds[-1]:
            taken = np.searchsorted(bounds, start + _BATCH) + 1
            own, bounds = bounds[:taken], bounds[taken:]
            with self._working() as table:
                types = _types(table, coded.part(start, own[-1]))
                tag = self._tag_written if divide else self._tag
                found, confidence = tag(table, types, own - start)
                values = self._analyses.values.rows.take(found, axis=0)
            for name in self.layers:
                columns[name] += values[:, Tagged._fields.index(name)].tolist()
            columns["confidence"] += _CONFIDENCES[(confidence * 100).round().astype(int)].tolist()
            start = own[-1]
        return columns

    def _tag(self, table: WordTable, types: Array, ends: Array) -> tuple[Array, Array]:
        """Each token's analysis, and the probability of its label."""
        places, confidence = self._decoder.decode(table, types, ends)
        return self._analyses.of_words(table, types, places, self._decoder.shortlists), confidence

    def _tag_written(self, table: WordTable, types: Array, ends: Array) -> tuple[Array, Array]:
        starts, parts = self._divider.parts(table, types)
        of_parts, confidence = self._tag(table, parts, starts[ends])
        divided, heads = np.flatnonzero(starts[1:] - starts[:-1] > 1), starts[:-1].copy()
        bounds, positions = places_in(starts, divided, len(parts))
        tags, edges = self._analyses.tags(of_parts[positions]), bounds.tolist()
        heads[divided] += key_array(main_part(tags[start:end]) for start, end in pairwise(edges))
        found = of_parts[heads]
        found[divided] = self._analyses.of_wholes(table, types[divided], found[divided])
        return found, confidence[heads]


def _types(table: WordTable, words: CodedColumn) -> Array:
    """Only the values that the column uses are looked up."""
    types = np.zeros(len(words.values), np.int64)
    types[words.ids] = 1
    used = np.flatnonzero(types)
    types[used] = table.types(list(map(words.values.__getitem__, used.tolist())))
    found: Array = types[words.ids]
    return found


class PartsLabeller(NamedTuple):
    """A model as the labeller of syntactic words, which it must not divide again."""

    model: ModelLabeller

    def label(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        return self.model.label_parts(words, ends)
