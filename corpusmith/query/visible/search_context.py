"""The input of every search and statistic: the index joined with what one audience may see."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from corpusmith.core.language import Language
from corpusmith.core.settings.query import QuerySettings
from corpusmith.core.view import View
from corpusmith.query.cqp.catalogue import Catalogue
from corpusmith.query.cqp.syntax import (
    Attribute,
)
from corpusmith.query.index.snapshot import Snapshot
from corpusmith.query.labels.places import LabelSource, no_labels
from corpusmith.query.limits import Budget, Limits
from corpusmith.query.matching.evaluation import Evaluator
from corpusmith.query.positions import joined
from corpusmith.query.visible.names import catalogue_of
from corpusmith.query.visible.redaction import Redactor
from corpusmith.query.visible.segment import Scope, VisibleSegment

if TYPE_CHECKING:
    from corpusmith.query.translations.side import Side


@dataclass(frozen=True, eq=False)
class SearchContext:
    """The visible parts of one index snapshot, with the names, language and settings of a search.

    ``scopes`` has one entry for each segment with a visible text, and says which of its tokens are
    searched. A narrowed context keeps the same segments in the same order. A context never changes,
    so threads may share it; it is equal only to itself, so it can be the key of a cache.
    """

    scopes: Sequence[Scope]
    catalogue: Catalogue
    view: View
    language: Language
    settings: QuerySettings
    labels: LabelSource = no_labels
    translations: Mapping[str, Side] = field(default_factory=dict)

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
        catalogue = catalogue_of(segments, view, snapshot.folding)
        return cls(scopes, catalogue, view, language, settings)

    def translated(self, sides: Mapping[str, Side]) -> SearchContext:
        """With these translations, by language, whose names a query may then use."""
        catalogues = {code: side.context.catalogue for code, side in sides.items()}
        catalogue = replace(self.catalogue, translations=catalogues)
        return replace(self, catalogue=catalogue, translations=sides)

    def narrowed(
        self, texts: Sequence[int] | None, spans: Sequence[tuple[Attribute, Sequence[str]]]
    ) -> SearchContext:
        """Only these texts, and in them the spans in which each attribute has one of its values."""
        return replace(self, scopes=[_narrowed(scope, texts, spans) for scope in self.scopes])

    def rest(self) -> SearchContext:
        """All the visible tokens that this context does not search."""
        scopes = [
            Scope(scope.visible, scope.visible.texts.without(scope.searched))
            for scope in self.scopes
        ]
        return replace(self, scopes=scopes)

    @cached_property
    def tokens(self) -> int:
        return sum(scope.searched.size for scope in self.scopes)

    @property
    def has_restricted(self) -> bool:
        """Whether the audience may see some text only in concordances."""
        return any(scope.visible.is_restricted.any() for scope in self.scopes)

    @cached_property
    def quotable(self) -> SearchContext:
        """The searched tokens that may be shown. Every list of words is drawn from these."""
        if not self.has_restricted:
            return self
        scopes = [
            Scope(scope.visible, scope.searched.intersection(scope.visible.quotable))
            for scope in self.scopes
        ]
        return replace(self, scopes=scopes)

    def shows_words(self, by: str | Sequence[str]) -> bool:
        """Whether a count by these names shows what texts say, and not only their metadata."""
        attributes = map(self.catalogue.resolve, [by] if isinstance(by, str) else by)
        return not all(
            each.structure and each.name in ("who", "type", *self.view.field_names(each.structure))
            for each in attributes
        )

    def longest_passage(self, otherwise: int) -> int:
        """How many tokens in a row a statistic may show: a list must not give a text away."""
        return min(otherwise, self.settings.short_context) if self.has_restricted else otherwise

    def budget(self, limits: Limits | None) -> Budget:
        return Budget(limits or Limits(self.settings.seconds, self.settings.megabytes))

    def evaluator(self, budget: Budget) -> Evaluator:
        return Evaluator(
            self.scopes, self.catalogue.folding, budget, self.labels, self.translations
        )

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
        if any(".." in value for value in values):
            from corpusmith.text.value_ranges import values_within

            values = [*values, *values_within(set(lookup.column.lexicon.values()), values)]
        wanted = joined([lookup.column.lexicon.equal(value) for value in values])
        chosen = lookup.regions.only(np.flatnonzero(np.isin(lookup.column.ids, wanted)))
        searched = searched.intersection(chosen)
    return Scope(visible, searched)
