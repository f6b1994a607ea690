"""A search bound to one segment: its automaton, its predicates and the limits of its matches."""

import numpy as np

from corpusmith.query.cqp.syntax import (
    ALWAYS,
    MARKS,
    MATCH,
    MATCHEND,
    And,
    Condition,
    Extent,
    Lookahead,
    Search,
    Tag,
    Token,
    labels_in,
    walk,
    width,
)
from corpusmith.query.matching.automaton import Automaton, State
from corpusmith.query.matching.binding import Binder
from corpusmith.query.matching.edges import tag_edges
from corpusmith.query.matching.predicates import Predicate
from corpusmith.query.positions import Ints, union

DEFAULT_WITHIN = 500
"""With no ``within``, a match ends at most so many tokens after its start."""


class MatchBounds:
    """How far the matches of a search may reach in one segment."""

    def __init__(self, search: Search, binder: Binder) -> None:
        self.scope = binder.scope
        extents = search.within or (Extent(None, DEFAULT_WITHIN),)
        self._extents = [(binder.regions(e.region), e.count) for e in extents if e.region]
        counts = [extent.count + 1 for extent in extents if extent.region is None]
        self.longest = min(width(search.pattern)[1], *counts, self.scope.size)

    def limits(self, starts: Ints) -> Ints:
        """For each start, the position after the last token that its match may have."""
        limits: Ints = np.add(starts, int(self.longest), dtype=np.int64)
        np.minimum(limits, self.scope.searched.reach(starts), out=limits)
        for regions, count in self._extents:
            ends = regions.reach(starts) if count == 1 else regions.around(starts, count)[1]
            np.minimum(limits, ends, out=limits)
        return limits

    def earliest_starts(self, positions: Ints) -> Ints:
        """No match that starts before these can reach the positions or end just before them."""
        before = np.maximum(positions - 1, 0)
        starts = self.scope.searched.around(before)[0]
        for regions, count in self._extents:
            if count == 1:
                starts = np.maximum(starts, regions.around(before)[0])
        return starts


class Program(MatchBounds):
    """All that the planner and the simulation need for one search in one segment.

    The global constraint is split: the conjuncts that refer only to ``match`` are tested on the
    starts, and the others when a thread reaches the final state.
    """

    def __init__(self, search: Search, automaton: Automaton, binder: Binder) -> None:
        self.search, self.automaton, self.binder = search, automaton, binder
        super().__init__(search, binder)
        parts = list(walk(search.pattern))
        self._predicates = {
            part: binder.bind(part.condition)
            for part in parts
            if isinstance(part, Token | Lookahead)
        }
        self.tags = {part: tag_edges(part, binder) for part in parts if isinstance(part, Tag)}
        required = conjuncts(search.constraint)
        early = tuple(part for part in required if labels_in(part) <= {MATCH})
        late = tuple(part for part in required if part not in early)
        self.start_constraint = binder.bind(And(early)) if early else None
        self.end_constraint = binder.bind(And(late)) if late else None
        self.tested_labels = labels_in((search.pattern, late)) - {MATCHEND}
        """The labels in which two threads must agree if they are to be merged."""
        labels = {label for part in parts if isinstance(part, Token) for label in part.labels}
        self.marks = [name for name in MARKS if name in labels]

    def predicate(self, of: State | Lookahead) -> Predicate:
        element = of if isinstance(of, Lookahead) else of.element
        assert isinstance(element, Token | Lookahead)
        return self._predicates[element]

    def takes_anything(self, state: State) -> bool:
        return isinstance(state.element, Token) and state.element.condition == ALWAYS

    def tag_places(self, tag: Tag) -> Ints:
        return union([self.tags[tag].leading, self.tags[tag].inner])


def conjuncts(condition: Condition) -> list[Condition]:
    if isinstance(condition, And):
        return [part for operand in condition.operands for part in conjuncts(operand)]
    return [condition]
