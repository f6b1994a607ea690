"""Terms: the phrases that are commoner in one body of text than in a reference.

A phrase is a run of words in one sentence, without numbers or punctuation. In tagged text it must
look like a noun phrase in half of its occurrences, after Justeson and Katz (1995) but in any word
order: a noun somewhere, a noun or adjective at each end, and no verb or pronoun. Without tags, it
must not begin or end with a function word, which is one that is frequent on both sides. A phrase
that occurs almost only inside one longer phrase is left to that one. The score is simple maths.

Phrases are rows of codes, counted one length at a time; the counts take no notice of tags, so that
a reference needs none.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from corpusmith.core.errors import UsageError
from corpusmith.query.cqp.query_builder import equals
from corpusmith.query.limits import Budget
from corpusmith.query.positions import Ints, Mask, joined
from corpusmith.query.statistics import measures
from corpusmith.query.statistics.focus import Focus
from corpusmith.query.statistics.keywords import Keyword
from corpusmith.query.statistics.listing import Candidates, Listing
from corpusmith.query.statistics.ngrams import ngram_starts, sentence_or_text
from corpusmith.query.statistics.row_counts import Batch, RowCounter, RowFinder, count
from corpusmith.query.statistics.table import Table
from corpusmith.query.statistics.vocabulary import ABSENT, BATCH_TOKENS, Vocabulary, word_counts
from corpusmith.query.statistics.word_forms import (
    UPOS,
    WORD,
    have_letters,
    is_mostly_given,
    lemma_or_word,
)
from corpusmith.query.visible.search_context import SearchContext

LONGEST = 6
NOUNS = ("NOUN", "PROPN")
AT_THE_ENDS = (*NOUNS, "ADJ")
INSIDE = (*AT_THE_ENDS, "ADP", "DET", "PART")
_FUNCTION_WORDS, _FUNCTION_RATIO = 150, 3
"""A function word is among the reference's commonest, and at most so much commoner in the focus."""
_NESTED = 0.9


@dataclass(frozen=True, slots=True)
class Term(Keyword):
    """A key phrase. Its ``value`` is the form in which it is most often written."""


@dataclass(frozen=True)
class _Phrases:
    """Reads the runs of words of one side."""

    context: SearchContext
    vocabulary: Vocabulary
    budget: Budget

    def runs(self, size: int, may_start: Mask) -> Iterator[Batch]:
        starts = ngram_starts(Focus(self.context, None), size, sentence_or_text(self.context))
        for scope, regions in zip(self.context.scopes, starts, strict=True):
            for window in scope.windows(BATCH_TOKENS // size):
                self.budget.check()
                positions = regions.starting_in(*window).tokens()
                positions = positions[may_start.take(self.vocabulary.codes(scope, positions))]
                codes = [self.vocabulary.codes(scope, positions + at) for at in range(size)]
                yield Batch(scope, positions, codes)

    def occurrences(self, columns: Sequence[Ints]) -> Iterator[tuple[Batch, Ints]]:
        """Of these distinct phrases: the runs, and which phrase each is."""
        if not len(columns[0]):
            return
        finder, may_start = RowFinder(columns), np.zeros(len(self.vocabulary), bool)
        may_start[columns[0]] = True
        for batch in self.runs(len(columns), may_start):
            places, rows = finder.find(batch.columns)
            yield _only(batch, places), rows

    def counts(self, columns: Sequence[Ints]) -> Ints:
        totals = np.zeros(len(columns[0]), np.int64)
        for _, rows in self.occurrences(columns):
            totals += np.bincount(rows, minlength=len(totals))
        return totals


def terms(
    context: SearchContext,
    reference: SearchContext | None,
    name: str | None,
    shape: tuple[int, float],
    listing: Listing,
    budget: Budget,
) -> Table[Term]:
    """``shape`` is the most words in a phrase, and the smoothing of simple maths."""
    longest, smoothing = shape
    if not 2 <= longest <= LONGEST:
        raise UsageError(f"A term has from 2 to {LONGEST} words; for one word, list keywords.")
    if not smoothing > 0:
        raise UsageError("The smoothing of simple maths must be above 0.")
    ours, theirs = context.quotable, (reference or context.rest()).quotable
    if ours.tokens and not theirs.tokens:
        raise UsageError(
            "Terms need something to compare with, and the reference is empty. "
            "Choose a part of the corpus, or name another part or corpus as the reference."
        )
    if name is None:
        name = lemma_or_word(ours, budget)
        name = name if name == lemma_or_word(theirs, budget) else WORD.name
    attribute = ours.catalogue.token_attribute(name)
    if theirs.catalogue.token_attribute(name) != attribute:
        raise UsageError(f'"{name}" does not stand for the same attribute in the reference corpus.')
    vocabulary = Vocabulary([*ours.scopes, *theirs.scopes], attribute, ours.catalogue.folding)
    here, there = (_Phrases(side, vocabulary, budget) for side in (ours, theirs))
    found = _candidates(here, there, context.longest_passage(longest), listing.min_count)
    counts = joined([own.counts for own in found])
    other_counts = joined([there.counts(own.columns) for own in found])
    columns = [
        joined([own.columns[at] if at < len(own.columns) else own.counts * ABSENT for own in found])
        for at in range(longest)
    ]
    keen = np.flatnonzero(counts * float(theirs.tokens) > other_counts * float(ours.tokens))
    sizes = counts[keen], max(ours.tokens, 1), other_counts[keen], max(theirs.tokens, 1)
    rates, other_rates = 1e6 * sizes[0] / sizes[1], 1e6 * sizes[2] / sizes[3]
    figures = {
        "count": sizes[0],
        "per_million": rates,
        "reference_count": sizes[2],
        "reference_per_million": other_rates,
        "simple_maths": measures.simple_maths(rates, other_rates, smoothing),
        "log_likelihood": measures.keyness(*sizes),
        "log_ratio": measures.log_ratio(*sizes),
    }
    columns = [column[keen] for column in columns]
    chosen, total = Candidates(ours, [vocabulary] * longest, columns, figures).choose(
        "simple_maths", replace(listing, ignore_case=True), budget
    )
    columns = [column[chosen] for column in columns]
    numbers = zip(*(column[chosen].tolist() for column in figures.values()), strict=True)
    words = zip(*map(vocabulary.values, columns), strict=True)
    rows = []
    for form, own, phrase in zip(_written_forms(here, columns), numbers, words, strict=True):
        tokens = " ".join(f"[{equals(attribute, word, True)}]" for word in phrase if word)
        query, other = (f"{tokens} within {sentence_or_text(side)}" for side in (ours, theirs))
        rows.append(Term(form, *own, query=query, reference_query=other))  # type: ignore[misc]
    charted = listing.charted(list(figures), "simple_maths")
    return Table(tuple(rows), total, ("term",), tuple(figures), charted)


def _candidates(here: _Phrases, there: _Phrases, longest: int, least: int) -> list[RowCounter]:
    """For each length from 2, the phrases of the right shape, with their counts."""
    vocabulary, budget = here.vocabulary, here.budget
    totals, other_totals = (
        vocabulary.totals(side.scopes, [scope.searched for scope in side.scopes], budget)
        for side in (here.context, there.context)
    )
    totals = np.pad(totals, (0, len(other_totals) - len(totals)))
    is_word = may_end = have_letters(vocabulary, np.flatnonzero(totals >= least))
    is_tagged = is_mostly_given(here.context, UPOS, budget) and _has_nouns(here)
    if not is_tagged:
        floor = np.sort(other_totals)[-min(_FUNCTION_WORDS, len(other_totals))]
        rates = totals / max(here.context.tokens, 1), other_totals / max(there.context.tokens, 1)
        is_function = (other_totals >= max(floor, 2)) & (rates[0] <= _FUNCTION_RATIO * rates[1])
        may_end = is_word & ~is_function

    def shaped(size: int) -> Iterator[Batch]:
        for batch in here.runs(size, may_end):
            fits = may_end.take(batch.columns[-1])
            for column in batch.columns[1:-1]:
                fits &= is_word.take(column)
            batch = _only(batch, np.flatnonzero(fits))
            yield _noun_phrases(here, batch) if is_tagged else batch

    found = []
    for size in range(2, longest + 1):
        fitting = count(shaped(size), size, budget)
        if is_tagged:
            fitting = fitting.only(np.flatnonzero(2 * fitting.counts >= least))
            every = RowCounter(fitting.columns, here.counts(fitting.columns))
            fitting = every.only(np.flatnonzero(2 * fitting.counts >= every.counts))
        found.append(fitting.only(np.flatnonzero(fitting.counts >= least)))
    return [_not_nested(own, found[number + 1 :]) for number, own in enumerate(found)]


def _has_nouns(side: _Phrases) -> bool:
    tags = word_counts(side.context, UPOS, False, side.budget)
    return not set(NOUNS).isdisjoint(tags.vocabulary.values(np.flatnonzero(tags.totals)))


def _noun_phrases(side: _Phrases, batch: Batch) -> Batch:
    tags = word_counts(side.context, UPOS, False, side.budget).vocabulary
    names = tags.values(np.arange(len(tags)))
    is_noun, may_end, may_join = (np.isin(names, own) for own in (NOUNS, AT_THE_ENDS, INSIDE))
    codes = np.array(
        [tags.codes(batch.scope, batch.positions + at) for at in range(len(batch.columns))]
    )
    fits = may_end[codes[0]] & may_end[codes[-1]] & may_join[codes].all(0) & is_noun[codes].any(0)
    return _only(batch, np.flatnonzero(fits))


def _not_nested(phrases: RowCounter, longer: Sequence[RowCounter]) -> RowCounter:
    if not len(phrases.counts):
        return phrases
    size, finder = len(phrases.columns), RowFinder(phrases.columns)
    most = np.zeros(len(phrases.counts), np.int64)
    for holders in longer:
        for at in range(len(holders.columns) - size + 1):
            places, rows = finder.find(holders.columns[at : at + size])
            np.maximum.at(most, rows, holders.counts[places])
    return phrases.only(np.flatnonzero(most < _NESTED * phrases.counts))


def _written_forms(side: _Phrases, columns: Sequence[Ints]) -> list[str]:
    """The commonest spelling of each phrase, with a space only where the text has one."""
    words = word_counts(side.context, WORD, False, side.budget).vocabulary
    lengths = np.sum([column != ABSENT for column in columns], axis=0)
    best: dict[int, tuple[int, str]] = {}

    def spelt(size: int, own: Ints) -> Iterator[Batch]:
        for batch, rows in side.occurrences([column[own] for column in columns[:size]]):
            places = [batch.positions + at for at in range(size)]
            codes = [words.codes(batch.scope, each) for each in places]
            glued = [batch.scope.visible.segment.glued(each).astype(np.int32) for each in places]
            yield Batch(batch.scope, batch.positions, [own[rows], *codes, *glued[:-1]])

    for size in np.unique(lengths).tolist():
        forms = count(spelt(size, np.flatnonzero(lengths == size)), 2 * size, side.budget)
        pieces = [[""] * len(forms.counts)] * (2 * size - 1)
        pieces[::2] = map(words.values, forms.columns[1 : size + 1])
        pieces[1::2] = [np.where(own, "", " ").tolist() for own in forms.columns[size + 1 :]]
        written = map("".join, zip(*pieces, strict=True))
        for row, times, form in zip(forms.columns[0], forms.counts, written, strict=True):
            # Of equally common ones, that in small letters sorts last.
            best[int(row)] = max(best.get(int(row), (0, "")), (int(times), form))
    return [best[row][1] for row in range(len(lengths))]


def _only(batch: Batch, places: Ints) -> Batch:
    return Batch(batch.scope, batch.positions[places], [own[places] for own in batch.columns])
