"""A selection: the corpus, or a part of it, as one audience sees it at one moment."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from corpusmith.core.language import Language
from corpusmith.core.settings.query import QuerySettings
from corpusmith.core.view import View
from corpusmith.query.cqp.catalogue import Catalogue
from corpusmith.query.cqp.parser import parse
from corpusmith.query.cqp.query_builder import as_cqp, self_contained
from corpusmith.query.cqp.syntax import (
    ALWAYS,
    DIVISION,
    TEXT,
    TURN,
    Attribute,
    Not,
    Query,
    Repeat,
    Search,
    Token,
    walk,
    width,
)
from corpusmith.query.hits import Hits, MatchSet
from corpusmith.query.index.snapshot import Snapshot
from corpusmith.query.limits import Budget, Limits
from corpusmith.query.matching.evaluation import Evaluator
from corpusmith.query.matching.program import DEFAULT_WITHIN
from corpusmith.query.positions import joined, run_starts
from corpusmith.query.redaction import Redactor
from corpusmith.query.statistics.methods import Countable
from corpusmith.query.visible_segment import Scope, VisibleSegment

if TYPE_CHECKING:
    from corpusmith.query.statistics.frequencies import Frequency
    from corpusmith.query.statistics.table import Table
    from corpusmith.query.statistics.vocabulary import WordCounts


@dataclass(frozen=True, eq=False)
class SearchContext:
    """What the engine has to work with. It never changes, so threads may share it."""

    scopes: Sequence[Scope]
    catalogue: Catalogue
    view: View
    language: Language
    settings: QuerySettings

    @classmethod
    def of(
        cls,
        snapshot: Snapshot,
        view: View,
        language: Language,
        settings: QuerySettings,
        redactor: Redactor | None = None,
    ) -> SearchContext:
        texts = np.array(view.texts(), np.int64)
        numbers = range(len(snapshot.segments))
        segments = [VisibleSegment(snapshot, number, view, texts, redactor) for number in numbers]
        scopes = [Scope(segment, segment.texts) for segment in segments if len(segment.texts)]
        return cls(scopes, _catalogue(snapshot, view), view, language, settings)

    def narrowed(
        self, texts: Sequence[int] | None, spans: Sequence[tuple[Attribute, Sequence[str]]]
    ) -> SearchContext:
        """Only these texts, and in them the spans in which each attribute has one of its values."""
        return replace(self, scopes=[_narrowed(scope, texts, spans) for scope in self.scopes])

    @cached_property
    def tokens(self) -> int:
        return sum(scope.searched.size for scope in self.scopes)

    @cached_property
    def word_counts(self) -> dict[tuple[Attribute, bool], WordCounts]:
        """Kept by the statistics, for each attribute with and without case."""
        return {}

    def longest_passage(self, otherwise: int) -> int:
        """How many tokens in a row a statistic may show: a list must not give a text away."""
        is_restricted = any(scope.visible.is_restricted.any() for scope in self.scopes)
        return min(otherwise, self.settings.short_context) if is_restricted else otherwise

    def budget(self, limits: Limits | None) -> Budget:
        return Budget(limits or Limits(self.settings.seconds, self.settings.megabytes))

    def evaluator(self, budget: Budget) -> Evaluator:
        return Evaluator(self.scopes, self.catalogue.folding, budget)

    def search(self, query: str, strategy: str, budget: Budget) -> MatchSet:
        text = as_cqp(query, self.catalogue.attributes)
        tree = parse(text, self.catalogue, strategy)
        parts = self.evaluator(budget).matches(tree)
        return MatchSet(self, self_contained(text, strategy), parts, _notes(tree))

    def coverage(self) -> Mapping[int, list[tuple[int, int]]]:
        """For each text, the ranges of its own tokens that are searched."""
        covered: dict[int, list[tuple[int, int]]] = {}
        for scope in self.scopes:
            segment, rows = scope.visible.segment, scope.visible.rows_at(scope.searched.starts)
            starts = (scope.searched.starts - segment.bounds[rows]).tolist()
            ends = (scope.searched.ends - segment.bounds[rows]).tolist()
            for text, start, end in zip(segment.texts[rows].tolist(), starts, ends, strict=True):
                covered.setdefault(text, []).append((start, end))
        return dict(sorted(covered.items()))


class Selection(Countable):
    """The corpus or a part of it, to be queried and counted. Threads may share one.

    It keeps the index and the metadata that it was made with; select again to see later changes.
    """

    def __init__(self, ground: SearchContext) -> None:
        self._ground = ground

    def __repr__(self) -> str:
        return f"<Selection of {self.tokens:,} tokens in {self.texts:,} texts>"

    @property
    def tokens(self) -> int:
        return self._ground.tokens

    @property
    def texts(self) -> int:
        rows = (scope.visible.rows_at(scope.searched.starts) for scope in self._ground.scopes)
        return sum(len(run_starts(own)) for own in rows)

    @property
    def attributes(self) -> Sequence[str]:
        """The attributes of tokens."""
        return self._ground.catalogue.attributes

    @property
    def structures(self) -> Mapping[str, Sequence[str]]:
        """Each structure, with its attributes and fields."""
        return self._ground.catalogue.structures

    def query(
        self, query: str, *, strategy: str = "standard", limits: Limits | None = None
    ) -> Hits:
        """The hits of a CQP query, or of plain words."""
        return Hits(self._ground.search(query, strategy, self._ground.budget(limits)))

    def rest(self) -> Selection:
        """What the audience may see of the corpus outside this selection."""
        scopes = [
            Scope(scope.visible, scope.visible.texts.without(scope.searched))
            for scope in self._ground.scopes
        ]
        return Selection(replace(self._ground, scopes=scopes))

    def frequencies(
        self,
        by: str | Sequence[str] = "word",
        *,
        ignore_case: bool = False,
        min_count: int = 1,
        limit: int | None = None,
        dispersion: bool = True,
        limits: Limits | None = None,
    ) -> Table[Frequency]:
        """The tokens, counted by attributes or fields. Without ``dispersion`` it is quicker."""
        from corpusmith.query.statistics.frequencies import token_frequencies
        from corpusmith.query.statistics.table import Listing

        listing = Listing(ignore_case, min_count, limit, dispersion)
        return token_frequencies(self._ground, by, listing, self._ground.budget(limits))


def _notes(query: Query) -> tuple[str, ...]:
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


def _catalogue(snapshot: Snapshot, view: View) -> Catalogue:
    usual = ["word", "lemma", "upos", "xpos", "feats", "morphs", "orig"]
    found = {"word", *(name for segment in snapshot.segments for name in segment.attributes)}
    structures: dict[str, set[str]] = {}
    for segment in snapshot.segments:
        for structure, names in segment.structures.items():
            structures.setdefault(structure, set()).update(names)
    for structure in structures.keys() & {DIVISION, TURN}:
        structures[structure].update(view.field_names(structure))
    return Catalogue(
        [name for name in usual if name in found] + sorted(found - set(usual)),
        {TEXT: list(view.field_names(TEXT))}
        | {s: sorted(structures[s]) for s in sorted(structures)},
        snapshot.folding,
    )


def _narrowed(
    scope: Scope, texts: Sequence[int] | None, spans: Sequence[tuple[Attribute, Sequence[str]]]
) -> Scope:
    visible, searched = scope.visible, scope.searched
    if texts is not None:
        own = visible.segment.texts[visible.rows_at(searched.starts)]
        searched = searched.only(np.flatnonzero(np.isin(own, texts)))
    for attribute, values in spans:
        lookup = visible.lookup(attribute)
        assert lookup.regions is not None
        wanted = joined([lookup.column.lexicon.equal(value) for value in values])
        chosen = lookup.regions.only(np.flatnonzero(np.isin(lookup.column.ids, wanted)))
        searched = searched.intersection(chosen)
    return Scope(visible, searched)
