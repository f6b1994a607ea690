"""What n-grams, keywords and word sketches are made of: a selection, or hits in one."""

from dataclasses import dataclass
from functools import cached_property

from corpusmith.query.cqp.query_builder import subquery
from corpusmith.query.match_set import MatchSet
from corpusmith.query.regions import Regions
from corpusmith.query.visible.search_context import SearchContext


@dataclass(frozen=True, eq=False)
class Focus:
    """The tokens of some matches or, where ``found`` is None, all that the context searches."""

    context: SearchContext
    found: MatchSet | None

    @cached_property
    def regions(self) -> list[Regions]:
        """Its tokens, as disjoint regions of each scope."""
        if self.found is None:
            return [scope.searched for scope in self.context.scopes]
        regions = [part.regions.disjoint for part in self.found.parts]
        if not self.context.has_restricted:
            return regions
        pairs = zip(regions, self.context.scopes, strict=True)
        return [own.intersection(scope.searched) for own, scope in pairs]

    def narrow(self, query: str, is_negated: bool = False) -> str:
        """The query for those matches of another that touch the hits in focus, or that do not."""
        if self.found is None:
            return query
        return f"{query} {'!' if is_negated else ''}overlapping {subquery(self.found.query)}"
