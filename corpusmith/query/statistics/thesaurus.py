"""A distributional thesaurus: the words that are used as a given word is.

``word_contexts`` counts dependencies or neighbours, and ``word_vectors`` compares them. Nothing
is trained or stored. The vectors are made from the tokens that one audience may be shown, and are
kept in memory under that search context alone. A build, an erasure or a change of rights makes a
new context.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.core.errors import UsageError, suggest
from corpusmith.core.plural import counted
from corpusmith.query.cqp.query_builder import equals
from corpusmith.query.cqp.syntax import MATCH, Attribute
from corpusmith.query.cqp.trees import has_trees
from corpusmith.query.diagnosis.no_hits import reasons
from corpusmith.query.index.heads import DEPREL
from corpusmith.query.limits import Budget
from corpusmith.query.match_set import search
from corpusmith.query.statistics.frequencies import hit_frequencies
from corpusmith.query.statistics.listing import Listing, best
from corpusmith.query.statistics.vocabulary import ABSENT, WordCounts, word_counts
from corpusmith.query.statistics.word_contexts import Neighbours, Relations, count_contexts
from corpusmith.query.statistics.word_forms import (
    LEMMA,
    WORD,
    have_letters,
    is_mostly_given,
    lemma_or_word,
)
from corpusmith.query.statistics.word_vectors import WordVectors
from corpusmith.query.visible.search_context import SearchContext

DEPENDENCIES, NEIGHBOURS = CONTEXTS = "dependencies", "neighbours"
LEAST_COUNT = 2
SHOWN_CONTEXTS = 5
SHRINKAGE = 10
"""A word that occurs n times keeps n / (n + this) of its cosine: rare words agree by chance."""
_KEPT_MODELS = 3


@dataclass(frozen=True, slots=True)
class SharedContext:
    """A context that is typical of both words."""

    name: str
    """Such as ``object of: read``, or ``old ~`` where ``~`` is the word and ``…`` any token."""
    query: str
    """Finds the similar word in it."""
    headword_query: str


@dataclass(frozen=True, slots=True)
class SimilarWord:
    value: str
    score: float
    """From 0 to 1."""
    count: int
    query: str
    contexts: tuple[SharedContext, ...]
    """Those that add most to the score."""


@dataclass(frozen=True)
class Thesaurus:
    """The words used as one headword is, the most alike first."""

    word: str
    """The headword as the corpus has it: the lemma, if a form was asked for."""
    count: int
    query: str
    attribute: str
    contexts: str
    """``dependencies`` or ``neighbours``."""
    rows: tuple[SimilarWord, ...] = ()
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[SimilarWord]:
        return iter(self.rows)

    def __getitem__(self, number: int) -> SimilarWord:
        return self.rows[number]


@dataclass(frozen=True)
class _Model:
    """It holds no search context, so that it goes when its context does."""

    words: WordCounts
    slots: Neighbours | Relations
    vectors: WordVectors
    is_sampled: bool


_MODELS: WeakKeyDictionary[SearchContext, dict[tuple[Attribute, bool, str], _Model]] = (
    WeakKeyDictionary()
)
_LOCK = threading.Lock()


def thesaurus(
    context: SearchContext,
    word: str,
    name: str | None,
    contexts: str | None,
    listing: Listing,
    budget: Budget,
) -> Thesaurus:
    """``context`` has only tokens that may be shown."""
    if not (word := word.encode(errors="replace").decode().strip()):
        raise UsageError("The thesaurus needs a word.")
    name = name or lemma_or_word(context, budget)
    attribute, is_folded = context.catalogue.token_attribute(name), listing.ignore_case
    kind, notes = _kind_of_contexts(context, contexts, budget)
    headword = _headword(context, word, attribute, is_folded, budget)
    query = f"[{equals(attribute, headword or word, is_folded)}]"
    if headword is None:
        notes += (f'"{word}" does not occur in these texts.', *reasons(context, query))
        return Thesaurus(word, 0, query, name, kind, (), notes)
    model = _model(context, attribute, is_folded, kind, budget)
    vocabulary, totals = model.words.vocabulary, model.words.totals
    code = vocabulary.code_of(headword)
    if kind == DEPENDENCIES and contexts is None and not model.vectors.occurrences[code]:
        return thesaurus(context, word, name, NEIGHBOURS, listing, budget)
    # Rounded, so that the order of adding decides no tie.
    scores = np.round(model.vectors.similarities(code) * totals / (totals + SHRINKAGE), 6)
    codes = np.flatnonzero((scores > 0) & (totals >= listing.min_count))
    codes = codes[best(scores[codes], [codes], [vocabulary], listing.limit, budget)]
    rows = []
    for other, value in zip(codes.tolist(), vocabulary.values(codes), strict=True):
        budget.check()
        own = f"[{equals(attribute, value, is_folded)}]"
        shared = _shared_contexts(context, model, code, other)
        rows.append(SimilarWord(value, float(scores[other]), int(totals[other]), own, shared))
    if not rows and listing.limit != 0:
        times = counted(int(totals[code]), "occurrence")
        notes += (f'"{headword}" has {times}, and shares no typical context with a listed word.',)
    if model.is_sampled:
        notes += ("The contexts of the commonest words were counted in a sample.",)
    return Thesaurus(headword, int(totals[code]), query, name, kind, tuple(rows), notes)


def _kind_of_contexts(
    context: SearchContext, wanted: str | None, budget: Budget
) -> tuple[str, tuple[str, ...]]:
    if wanted not in (None, *CONTEXTS):
        raise UsageError(f'There are no contexts called "{wanted}". {suggest(wanted, CONTEXTS)}')
    if wanted == DEPENDENCIES and not has_trees(context.catalogue):
        raise UsageError(
            'This corpus has no dependencies. Train with "corpusmith tagger train --parse" and '
            "build again, or compare words by their neighbours."
        )
    if wanted == NEIGHBOURS or not has_trees(context.catalogue):
        return NEIGHBOURS, ()
    if is_mostly_given(context, Attribute(DEPREL), budget):
        return DEPENDENCIES, ()
    return DEPENDENCIES, (
        "Most of these texts have no dependencies. Neighbours would use them all.",
    )


def _headword(
    context: SearchContext, word: str, attribute: Attribute, is_folded: bool, budget: Budget
) -> str | None:
    """The value that was typed; failing that, its commonest lemma, or one in another case."""
    words = word_counts(context, attribute, is_folded, budget)
    typed = context.catalogue.folding.lowered(word) if is_folded else word
    # The vocabulary may know the words of hidden texts, so only the counts can say what is there.
    with suppress(KeyError, IndexError):
        if words.totals[words.vocabulary.code_of(typed)]:
            return typed
    sources = [attribute, WORD] if attribute == LEMMA else [attribute]
    for flags in ("", "%c", "%cd"):
        either = " | ".join(equals(source, word) + flags for source in sources)
        found = search(context, f"[{either}]", "standard", budget)
        listing = Listing(is_folded, dispersion=False)
        for row in hit_frequencies(found, attribute.name, MATCH, listing, budget):
            if row.values[0] not in (MISSING, ""):
                return row.values[0]
    return None


def _model(
    context: SearchContext, attribute: Attribute, is_folded: bool, kind: str, budget: Budget
) -> _Model:
    key = attribute, is_folded, kind
    if (model := _MODELS.get(context, {}).get(key)) is not None:
        return model
    words = word_counts(context, attribute, is_folded, budget)
    is_context = words.totals >= LEAST_COUNT
    is_context[ABSENT] = False
    with suppress(KeyError, IndexError):
        is_context[words.vocabulary.code_of(MISSING)] = False
    is_word = have_letters(words.vocabulary, np.flatnonzero(is_context))
    slots = Relations() if kind == DEPENDENCIES else Neighbours()
    pairs = slots.pairs(context, words, budget)
    counts = count_contexts(pairs, words.totals, is_word, is_context, budget)
    vectors = WordVectors(counts, slots.weights, budget)
    model = _Model(words, slots, vectors, bool((counts.rates < 1).any()))
    with _LOCK:
        kept = [(models, own) for models in _MODELS.values() for own in models]
        for models, own in kept[: max(len(kept) + 1 - _KEPT_MODELS, 0)]:
            del models[own]
        _MODELS[context] = {**_MODELS.pop(context, {}), key: model}
    return model


def _shared_contexts(
    context: SearchContext, model: _Model, headword: int, other: int
) -> tuple[SharedContext, ...]:
    vocabulary = model.words.vocabulary
    numbers, weights = model.vectors.shared(headword, other)
    numbers = numbers[np.argsort(-weights, kind="stable")[:SHOWN_CONTEXTS]]
    slots, codes = np.divmod(numbers, len(vocabulary))
    values = vocabulary.values(np.array([other, headword, *codes]))
    tests = [equals(vocabulary.attribute, value, vocabulary.ignores_case) for value in values]
    return tuple(
        SharedContext(
            model.slots.name(slot, value),
            model.slots.query(context, slot, tests[0], test),
            model.slots.query(context, slot, tests[1], test),
        )
        for slot, value, test in zip(slots.tolist(), values[2:], tests[2:], strict=True)
    )
