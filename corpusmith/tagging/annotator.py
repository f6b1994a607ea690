"""Tokenises a document, and gives its tokens lemmas, tags, features and dependencies."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import accumulate, chain, pairwise
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from corpusmith.core.columns import CodedColumn
from corpusmith.core.document import MISSING, Document
from corpusmith.core.gc import collector_paused
from corpusmith.core.language import Language
from corpusmith.core.written_tokens import Unit
from corpusmith.tagging.constraints.disambiguation import ConstrainedLabeller
from corpusmith.tagging.labellers import (
    CACHED_WORDS,
    DictionaryLemmas,
    Labeller,
    PreferredReadings,
    reading_values,
)
from corpusmith.tagging.syntactic_words import divided, is_divided
from corpusmith.text.morphemes import glossing
from corpusmith.text.tokens.columns import FRAGMENT, tokenise_document, tokenise_documents
from corpusmith.text.tokens.tokeniser import Tokeniser

if TYPE_CHECKING:
    from corpusmith.morphology.analyser import Analyser
    from corpusmith.tagging.glossing.glosser import Glosser
    from corpusmith.tagging.model.labeller import ModelLabeller

_ORDER = ("word", "lemma", "upos", "xpos", "feats", "head", "deprel", "morphs", "orig")
_LEAST_PROBABILITY = 0.02
_Label = Callable[[Sequence[str], Sequence[int]], Mapping[str, Sequence[str]]]


class Annotator:
    """Annotates documents with the best means at hand.

    A model is preferred, then the analyser's first reading; a Constraint ``grammar`` may overrule
    either, given an analyser. ``dictionary`` is the language in which to look up lemmas if nothing
    else gives them. Word fragments are hidden from the labellers, and get ``_``. With the ``unit``
    "words", tokens are divided as the model divides them, and each part is labelled. A ``glosser``
    proposes morphs and glosses for the words that have none.
    """

    def __init__(
        self,
        tokeniser: Tokeniser,
        *,
        model: ModelLabeller | None = None,
        glosser: Glosser | None = None,
        analyser: Analyser | None = None,
        grammar: Path | None = None,
        dictionary: Language | None = None,
        confidence: bool = True,
        unit: Unit = "written",
    ) -> None:
        self.tokeniser, self._model, self._confidence = tokeniser, model, confidence
        self._readings = lru_cache(CACHED_WORDS)(analyser.analyse) if analyser else None
        self.glosser, self._is_constrained = glosser, grammar is not None
        self.parses = bool(model and model.parser)
        self._divides = unit == "words"
        self._labellers: list[_Label] = []
        if analyser and self._readings and grammar:
            main = _of_parts(model) if model and self._divides else model
            constrained = ConstrainedLabeller(
                main or PreferredReadings(analyser), self._readings, grammar
            )
            self._labellers.append(constrained.label)
        elif model:
            self._labellers.append(partial(model.label_coded, divide=not self._divides))
        elif analyser:
            self._labellers.append(PreferredReadings(analyser).label)
        if dictionary and not analyser and not (model and "lemma" in model.layers):
            self._labellers.append(DictionaryLemmas(dictionary).label)

    def __call__(self, document: Document) -> Document:
        """Tokens that a document has are kept, as are attributes that are not made afresh."""
        return self.annotate_all([document])[0]

    def annotate_all(self, documents: Sequence[Document]) -> list[Document]:
        """The same for each, and much faster than one at a time."""
        with collector_paused():
            raw = [document for document in documents if not document.columns]
            tokenised = iter(tokenise_documents(raw, self.tokeniser))
            documents = [self.tokenised(d if d.columns else next(tokenised)) for d in documents]
            # A Constraint Grammar may look beyond a sentence, but must not beyond a text.
            batches = [[each] for each in documents] if self._is_constrained else [documents]
            labelled = chain.from_iterable(map(self._label, batches))
            done = [
                _with_columns(each, {**each.columns, **found, **glossing(each.columns)})
                for each, found in zip(documents, labelled, strict=True)
            ]
        return list(map(self.glosser.with_proposals, done)) if self.glosser else done

    def prepare_for_much(self) -> None:
        """Load or compile the kernel of the model's analyser, which few words do not repay."""
        if self._model:
            self._model.readings.prepare()

    def parsed(self, document: Document) -> Document:
        """The tagged document with dependencies, if the model has a parser.

        A word in a tree needs a tag, so fragments get the one for what cannot be classed.
        """
        if not (self._model and self.parses):
            return document
        from corpusmith.tagging.parsing.tokens import dependencies

        fragments, columns = _in_fragments(document), dict(document.columns)
        ends = [end for _, end in document.sentences()]
        columns |= dependencies(
            self._model, columns, ends, divide=not self._divides, fragments=fragments
        )
        if fragments and "upos" in self._model.layers:
            tags = enumerate(columns.get("upos") or [MISSING] * len(document.words))
            columns["upos"] = [
                "X" if tag == MISSING and at in fragments else tag for at, tag in tags
            ]
        return _with_columns(document, columns)

    def tokenised(self, document: Document) -> Document:
        """The document with its positions, in the annotator's unit."""
        if not document.columns:
            document = tokenise_document(document, self.tokeniser)
        if not self._divides or is_divided(document):
            return document
        parts = self.parts(document.words)
        return divided(document, {at: parts[at] for at in parts.keys() - _in_fragments(document)})

    def parts(self, words: Sequence[str]) -> dict[int, Sequence[str]]:
        """The syntactic words of the written words that the model divides, by position."""
        return self._model.parts(words) if self._model else {}

    def choices(self, word: str) -> list[dict[str, str]]:
        """The analyses that an editor is offered: the model's likely ones, then the analyser's."""
        ranked = []
        if model := self._model:
            ranked = model.alternatives(word) if self._divides else model.written_alternatives(word)
        likely = [
            tagged._asdict() for tagged, probability in ranked if probability >= _LEAST_PROBABILITY
        ]
        readings = self._readings(word) if self._readings else ()
        return likely + [reading_values(reading) for reading in readings]

    def _label(self, documents: Sequence[Document]) -> Iterator[Mapping[str, Sequence[str]]]:
        skipped = list(map(_in_fragments, documents))
        texts = list(map(_whole_words, documents, skipped))
        starts = list(accumulate((len(words) for words, _ in texts), initial=0))
        ends = [start + end for start, (_, own) in zip(starts, texts, strict=False) for end in own]
        words, found = _joined([words for words, _ in texts]), dict[str, Sequence[str]]()
        for label in self._labellers if words else ():
            found |= label(words, ends)
        if not self._confidence:
            found.pop("confidence", None)
        for hidden, (start, end) in zip(skipped, pairwise(starts), strict=True):
            own = {name: _part(values, start, end) for name, values in found.items() if end > start}
            yield {name: _spread(each, hidden) for name, each in own.items()} if hidden else own


def _whole_words(document: Document, skipped: set[int]) -> tuple[Sequence[str], list[int]]:
    """The words that are no fragments, and the position after each sentence that has any."""
    ends = [end for _, end in document.sentences()]
    if not skipped:
        return document.words, ends
    kept = [at for at in range(len(document.words)) if at not in skipped]
    return [document.words[at] for at in kept], sorted({bisect_left(kept, e) for e in ends} - {0})


def _joined(texts: list[Sequence[str]]) -> Sequence[str]:
    """Texts that were tokenised together keep their ids."""
    coded = [words for words in texts if isinstance(words, CodedColumn)]
    if coded and len(coded) == len(texts) and all(each.values is coded[0].values for each in coded):
        return CodedColumn(coded[0].values, np.concatenate([each.ids for each in coded]))
    return list(chain.from_iterable(texts))


def _part(values: Sequence[str], start: int, end: int) -> Sequence[str]:
    return values.part(start, end) if isinstance(values, CodedColumn) else values[start:end]


def _with_columns(document: Document, columns: dict[str, Sequence[str]]) -> Document:
    ordered = {name: columns[name] for name in _ORDER if name in columns}
    return replace(document, columns=ordered | columns)


def _of_parts(model: ModelLabeller) -> Labeller:
    from corpusmith.tagging.model.labeller import PartsLabeller

    return PartsLabeller(model)


def _in_fragments(document: Document) -> set[int]:
    fragments = document.spans.get(FRAGMENT, ())
    return {position for span in fragments for position in range(span.start, span.end)}


def _spread(values: Sequence[str], skipped: set[int]) -> list[str]:
    remaining, size = iter(values), len(values) + len(skipped)
    return [MISSING if position in skipped else next(remaining) for position in range(size)]
