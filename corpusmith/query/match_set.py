"""Runs a query in a search context, and holds its matches as arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from corpusmith.query.cqp.parser import parse
from corpusmith.query.cqp.query_builder import self_contained
from corpusmith.query.cqp.strategy import strategy_named
from corpusmith.query.cqp.syntax import (
    ALWAYS,
    Filter,
    Labelled,
    LabelledLines,
    Not,
    Query,
    Repeat,
    Sample,
    Search,
    Series,
    Token,
    kept_labels,
    walk,
    width,
)
from corpusmith.query.labels.places import no_labels
from corpusmith.query.limits import Budget
from corpusmith.query.matching.evaluation import Evaluator, corpus_order
from corpusmith.query.matching.matches import Matches
from corpusmith.query.matching.program import DEFAULT_WITHIN
from corpusmith.query.plain.reading import read_query
from corpusmith.query.positions import NOWHERE, Ints, bounds_of, joined
from corpusmith.query.visible.search_context import SearchContext


@dataclass(frozen=True)
class Sampling:
    """A sample that was drawn on the way to some matches: ``size`` out of ``total``."""

    size: int
    total: int


@dataclass(frozen=True, eq=False)
class MatchSet:
    """The matches of one query, from which concordances and statistics are made.

    ``parts[n]`` holds the matches in ``context.scopes[n]``, in that segment's own positions.
    Matches are numbered through the parts, end to end, and ``bounds[n]`` is the first number of
    part n. Sorting never moves a match: ``sorting`` is a permutation of those numbers.
    """

    context: SearchContext
    query: str
    """Finds these matches again when it is run with the standard strategy."""
    parts: Sequence[Matches]
    notes: tuple[str, ...] = ()
    sorting: Ints | None = None
    samples: tuple[Sampling, ...] = ()
    """In the order in which they were drawn."""
    earlier_sizes: tuple[int, ...] = ()
    """The number of matches before each call of ``filtered``."""

    @cached_property
    def bounds(self) -> Ints:
        return bounds_of([len(part) for part in self.parts])

    @cached_property
    def order(self) -> Ints | None:
        """Rearranges the matches of all scopes, end to end; None leaves them as they are."""
        if self.sorting is not None:
            return self.sorting
        return corpus_order(self.context.scopes, self.parts)

    @cached_property
    def quotable(self) -> MatchSet:
        """The matches of which every token may be shown, in the context of such tokens."""
        if not self.context.has_restricted:
            return self
        parts = []
        for scope, part in zip(self.context.scopes, self.parts, strict=True):
            regions = scope.visible.quotable
            is_inside = regions.reach(part.firsts) > part.lasts
            for marked in part.marks.values():
                is_inside &= (marked == NOWHERE) | regions.covers(marked)
            parts.append(part.only(np.flatnonzero(is_inside)))
        return MatchSet(self.context.quotable, self.query, parts, self.notes, samples=self.samples)

    @cached_property
    def labels(self) -> list[str]:
        """Those of a tree query, which are among the marks of its matches."""
        return kept_labels(parse(self.query, self.context.catalogue)) if "->" in self.query else []

    def labelled(self, name: str) -> tuple[str, str]:
        """The label and the attribute in ``b.lemma``; of any other name, no label and the name."""
        label, _, attribute = name.partition(".")
        return (label, attribute) if attribute and label in self.labels else ("", name)

    def texts(self) -> list[int]:
        """The numbers of the texts that have a match."""
        pairs = zip(self.context.scopes, self.parts, strict=True)
        return [text for scope, part in pairs for text in scope.visible.texts_at(part.firsts)]

    def in_order(self, arrays: Sequence[Ints]) -> Ints:
        values = joined(arrays)
        return values if self.order is None else values[self.order]

    @property
    def unsampled(self) -> float:
        """How many matches there would be with no sample; an estimate if a filter follows one."""
        count = float(self.bounds[-1])
        for sample in reversed(self.samples):
            count = sample.total * (count / sample.size if sample.size else 1)
        return count

    def longest(self) -> int:
        """The number of tokens in the longest match."""
        spread = (part.lasts - part.firsts for part in self.parts if not part.are_tokens)
        return 1 + max((int(lengths.max(initial=0)) for lengths in spread), default=0)

    def filtered(self, step: str, budget: Budget) -> MatchSet:
        """The matches that a filtering step of the query language keeps, in order."""
        query = f"{self.query} {step}"
        tree = parse(query, self.context.catalogue)
        assert isinstance(tree, Filter)
        evaluator = self.context.evaluator(budget)
        kept = evaluator.kept(tree, self.parts)
        order = self.sorting
        if order is not None:
            numbers = joined([own + start for own, start in zip(kept, self.bounds, strict=False)])
            places = np.full(len(order), NOWHERE)
            places[numbers] = np.arange(len(numbers))
            order = places[order].compress(places[order] != NOWHERE)
        parts = [part.only(own) for part, own in zip(self.parts, kept, strict=True)]
        samples = self.samples + _samples(tree, evaluator)
        sizes = (*self.earlier_sizes, int(self.bounds[-1]))
        notes = dict.fromkeys((*self.notes, *evaluator.notes, *_label_notes(self.context, tree)))
        return MatchSet(self.context, query, parts, tuple(notes), order, samples, sizes)


def search(context: SearchContext, query: str, strategy: str, budget: Budget) -> MatchSet:
    """The matches of a CQP query or of plain words. A strategy that the query names wins."""
    default = strategy_named(strategy)
    text, tree, notes = read_query(context, query, default, budget)
    evaluator = context.evaluator(budget)
    parts = evaluator.matches(tree)
    samples = _samples(tree, evaluator)
    notes += (
        *evaluator.notes,
        *_gap_notes(tree),
        *_repeat_notes(tree),
        *_label_notes(context, tree),
    )
    return MatchSet(context, self_contained(text, default), parts, notes, samples=samples)


def _samples(query: Query | None, evaluator: Evaluator) -> tuple[Sampling, ...]:
    """Those of the query's own hits, and not of a second query inside it."""
    if query is None:
        return ()
    earlier = _samples(getattr(query, "query", None), evaluator)
    if isinstance(query, Sample) and query in evaluator.sampled:
        return (*earlier, Sampling(query.count, evaluator.sampled[query]))
    return earlier


def _label_notes(context: SearchContext, query: Query) -> tuple[str, ...]:
    is_used = any(isinstance(part, Labelled | LabelledLines) for part in walk(query))
    if not is_used or context.labels is not no_labels:
        return ()
    return (
        'In this search no line is "labelled": the labels of editors are not public, and those of '
        "a visitor stay in the browser, where a click on a label's count shows its lines.",
    )


def _repeat_notes(query: Query) -> tuple[str, ...]:
    while not isinstance(query, Search) and hasattr(query, "query"):
        query = query.query
    if not isinstance(query, Search) or query.strategy == "longest" or query.constraint != ALWAYS:
        return ()
    last = query.pattern.parts[-1] if isinstance(query.pattern, Series) else query.pattern
    if not isinstance(last, Repeat) or last.least == last.most:
        return ()
    return (
        "A hit ends as soon as it can, so the repeat at the end of the query takes no more tokens "
        'than it must. To find whole runs, start the query with "(?longest)".',
    )


def _gap_notes(query: Query) -> tuple[str, ...]:
    unlimited = (part for part in walk(query) if isinstance(part, Search) and not part.within)
    if not any(_has_long_gap(search) for search in unlimited):
        return ()
    return (
        f'With no "within", a match ends at most {DEFAULT_WITHIN} tokens after its start. '
        'Add "within s", "within text" or a number.',
    )


def _has_long_gap(search: Search) -> bool:
    """Whether a repeat that can take almost any token may run into the default limit."""
    return any(
        width(part)[1] >= DEFAULT_WITHIN
        and any(
            isinstance(token, Token)
            and (token.condition == ALWAYS or isinstance(token.condition, Not))
            for token in walk(part)
        )
        for part in walk(search.pattern)
        if isinstance(part, Repeat)
    )
