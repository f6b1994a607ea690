"""What n-grams, keywords and word sketches are made of: a selection, or hits in one."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from corpusmith.query.cqp.query_builder import subquery
from corpusmith.query.regions import Regions

if TYPE_CHECKING:
    from corpusmith.query.hits import MatchSet
    from corpusmith.query.selection import SearchContext


@dataclass(frozen=True, eq=False)
class Focus:
    ground: SearchContext
    found: MatchSet | None

    @cached_property
    def regions(self) -> list[Regions]:
        """Its tokens, as disjoint regions of each scope."""
        if self.found is None:
            return [scope.searched for scope in self.ground.scopes]
        return [part.regions.disjoint for part in self.found.parts]

    def narrow(self, query: str, is_negated: bool = False) -> str:
        """The query for those matches of another that touch the hits in focus, or that do not."""
        if self.found is None:
            return query
        return f"{query} {'!' if is_negated else ''}overlapping {subquery(self.found.query)}"
