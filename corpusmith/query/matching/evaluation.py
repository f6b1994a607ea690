"""Evaluates a whole query: its source in each segment, and then each of its steps."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from corpusmith.query.cqp import syntax
from corpusmith.query.cqp.syntax import MARKS, MATCH, MATCHEND
from corpusmith.query.folding import Folding
from corpusmith.query.labels.places import LabelSource, no_labels
from corpusmith.query.limits import Budget
from corpusmith.query.matching.automaton import Automaton
from corpusmith.query.matching.binding import Binder
from corpusmith.query.matching.matches import Matches
from corpusmith.query.matching.neighbourhood import outer_bounds, sides
from corpusmith.query.matching.pattern_search import find
from corpusmith.query.matching.tabular import find_tabular
from corpusmith.query.matching.tree_search import find_trees
from corpusmith.query.positions import POSITION, Ints, Mask, bounds_of, joined, run_starts, union
from corpusmith.query.regions import Regions
from corpusmith.query.visible.segment import Scope
from corpusmith.query.visible.value_counts import corpus_frequencies

if TYPE_CHECKING:
    from corpusmith.query.translations.side import Side

_MAPPED_TOKENS = 128_000_000
_WORKING_COPIES = 8
"""About how many times the size of its matches a step takes while it works."""


class Evaluator:
    """Serves one query. Its results have one entry a scope."""

    def __init__(
        self,
        scopes: Sequence[Scope],
        folding: Folding,
        budget: Budget,
        labels: LabelSource = no_labels,
        translations: Mapping[str, Side] | None = None,
    ) -> None:
        self._translations = translations or {}
        self.sampled: dict[syntax.Sample, int] = {}
        """For each sample that has been drawn, the number of hits that it was drawn from."""
        self.notes: list[str] = []
        """What the user should know of how plain words were matched."""
        self._labels, self._folding = labels, folding
        self._scopes = scopes
        self._budget = budget
        frequencies = corpus_frequencies(scopes, budget)
        self._binders = [Binder(scope, folding, budget, frequencies) for scope in scopes]

    def matches(self, query: syntax.Query) -> list[Matches]:
        self._budget.check()
        match query:
            case syntax.Tabular():
                return self._in_each(partial(find_tabular, query))
            case syntax.Search():
                return self._in_each(partial(find, query, Automaton(query.pattern)))
            case syntax.TreeSearch():
                return self._in_each(partial(find_trees, query))
            case syntax.Plain():
                return self._plain(query)
            case syntax.Region():
                return [_whole_regions(query, binder) for binder in self._binders]
            case syntax.LabelledLines(name):
                return [self._labels(scope.visible).lines(scope, name) for scope in self._scopes]
            case syntax.Union(first, second):
                pairs = zip(self.matches(first), self.matches(second), strict=True)
                return [
                    Matches.of_tokens(union([one.firsts, other.firsts])) for one, other in pairs
                ]
            case syntax.Expand():
                found = zip(self._binders, self.matches(query.query), strict=True)
                return [_expanded(matches, query, binder) for binder, matches in found]
        parts = self.matches(query.first if isinstance(query, syntax.Meet) else query.query)
        return [part.only(kept) for part, kept in zip(parts, self.kept(query, parts), strict=True)]

    def has_span(self, region: syntax.Region) -> bool:
        """Whether any visible span meets a tag's conditions, be it one without tokens."""
        return any(len(binder.regions(region)) for binder in self._binders)

    def kept(self, step: syntax.Filter, parts: Sequence[Matches]) -> list[Ints]:
        """Which of the matches a filtering step keeps."""
        self._budget.check(_WORKING_COPIES * max((part.bytes for part in parts), default=0))
        if isinstance(step, syntax.Cut | syntax.Sample):
            return self._chosen(step, parts)
        if isinstance(step, syntax.First | syntax.Labelled):
            return [self._marked(step, *pair) for pair in zip(self._scopes, parts, strict=True)]
        if isinstance(step, syntax.Having):
            pairs = zip(self._binders, parts, strict=True)
            return [np.flatnonzero(_have(part, step.condition, binder)) for binder, part in pairs]
        if isinstance(step, syntax.Aligned):
            return self._translated(step, parts)
        others = self.matches(step.second if isinstance(step, syntax.Meet) else step.other)
        return [
            np.flatnonzero(_are_related(scope, part, step, other) != step.is_negated)
            for scope, part, other in zip(self._scopes, parts, others, strict=True)
        ]

    def _in_each(self, search: Callable[[Binder], Matches]) -> list[Matches]:
        """In a large corpus, only one segment's pages are mapped at a time."""
        is_large = sum(scope.size for scope in self._scopes) > _MAPPED_TOKENS
        parts = []
        for binder in self._binders:
            parts.append(search(binder))
            if is_large:
                binder.scope.visible.segment.file.release()
        return parts

    def _marked(self, step: syntax.First | syntax.Labelled, scope: Scope, part: Matches) -> Ints:
        if isinstance(step, syntax.First):
            # A hit outside every span is the first of a span of its own.
            starts, _ = scope.visible.spans(step.structure).regions.around(part.firsts)
            return run_starts(starts)
        labelled = self._labels(scope.visible).having(part, step.name)
        return np.delete(np.arange(len(part)), labelled) if step.is_negated else labelled

    def _translated(self, step: syntax.Aligned, parts: Sequence[Matches]) -> list[Ints]:
        from corpusmith.query.translations.steps import kept_by_translation

        side = self._translations[step.language]
        others = side.context.evaluator(self._budget).matches(step.other)
        pairs = zip(self._scopes, parts, strict=True)
        return [kept_by_translation(step, side, others, *pair) for pair in pairs]

    def _plain(self, query: syntax.Plain) -> list[Matches]:
        from corpusmith.query.plain.matching import plain_matches

        parts, note = plain_matches(query, self._scopes, self._folding, self._budget)
        if note and note not in self.notes:
            self.notes.append(note)
        return parts

    def _chosen(self, step: syntax.Cut | syntax.Sample, parts: Sequence[Matches]) -> list[Ints]:
        bounds = bounds_of([len(part) for part in parts])
        total = int(bounds[-1])
        if isinstance(step, syntax.Cut) or step.count >= total:
            chosen = np.arange(min(step.count, total))
        else:
            self.sampled[step] = total
            chosen = _sample(total, step.count, step.seed)
        if (order := corpus_order(self._scopes, parts)) is not None:
            chosen = np.sort(order[chosen])
        pieces = np.split(chosen, chosen.searchsorted(bounds[1:-1]))
        return [piece - start for piece, start in zip(pieces, bounds[:-1], strict=False)]


def corpus_order(scopes: Sequence[Scope], parts: Sequence[Matches]) -> Ints | None:
    """What puts the matches of all scopes, end to end, in corpus order; None if they are in it."""
    filled = [(scope.visible, part) for scope, part in zip(scopes, parts, strict=True) if len(part)]
    if len(filled) < 2:
        return None
    extremes = joined([visible.in_corpus(part.firsts[[0, -1]]) for visible, part in filled])
    if (extremes[1:] >= extremes[:-1]).all():
        return None
    firsts = joined([visible.in_corpus(part.firsts) for visible, part in filled])
    return np.argsort(firsts, kind="stable")


def _sample(total: int, count: int, seed: int) -> Ints:
    """Sorted numbers. NumPy promises the same stream in every version only for its raw bits."""
    keys = np.random.PCG64(seed).random_raw(total)
    return np.sort(np.argpartition(keys, count)[:count])


def _whole_regions(region: syntax.Region, binder: Binder) -> Matches:
    regions = binder.regions(region)
    is_searched = binder.scope.searched.reach(regions.starts) >= regions.ends
    regions = regions.only(np.flatnonzero(is_searched & (regions.ends > regions.starts)))
    return Matches(regions.starts, regions.ends - 1).tidied()


def _have(matches: Matches, condition: syntax.Condition, binder: Binder) -> Mask:
    marks = {name: matches.marked(name) for name in {*MARKS, *syntax.labels_in(condition)}}
    labels = {**marks, MATCH: matches.firsts, MATCHEND: matches.lasts}
    return binder.bind(condition).holds(matches.firsts, labels)


def _are_related(
    scope: Scope, matches: Matches, step: syntax.Meet | syntax.Related | syntax.Near, other: Matches
) -> Mask:
    theirs, firsts, lasts = other.regions, matches.firsts, matches.lasts
    if isinstance(step, syntax.Near):
        before, after = sides(scope, matches, step.window)
        return theirs.lie_in(*before) | theirs.lie_in(*after)
    if isinstance(step, syntax.Meet):
        return _meet(scope, matches, step.window, theirs)
    if step.relation == "containing":
        return theirs.lie_in(firsts, lasts + 1)
    if step.relation == "within":
        return np.asarray(theirs.reach(firsts) > lasts)
    return np.asarray(theirs.reach(lasts) > firsts)


def _meet(scope: Scope, matches: Matches, window: syntax.Window, others: Regions) -> Mask:
    starts, ends = outer_bounds(scope, matches, window.structure)
    if window.offsets is None:
        return others.lie_in(starts, ends)
    low, high = (matches.firsts.astype(np.int64) + offset for offset in window.offsets)
    return others.lie_in(np.clip(low, starts, ends), np.minimum(ends, high + 1))


def _expanded(matches: Matches, step: syntax.Expand, binder: Binder) -> Matches:
    firsts, lasts, extent = matches.firsts, matches.lasts, step.extent
    if extent.region is None:
        starts, ends = firsts.astype(np.int64) - extent.count, lasts + np.int64(extent.count + 1)
    else:
        regions = binder.regions(extent.region)
        starts, ends = (
            regions.around(firsts, extent.count)[0],
            regions.around(lasts, extent.count)[1],
        )
    low, high = binder.scope.searched.around(firsts)
    if step.left:
        firsts = np.maximum(starts, low).astype(POSITION)
    if step.right:
        lasts = np.clip(ends - 1, lasts, high - 1).astype(POSITION)
    return Matches(firsts, lasts, matches.marks).tidied()
