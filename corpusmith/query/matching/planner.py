"""Chooses the positions from which the automaton is run.

An anchor is a token or tag that a match must have, with the least and greatest distance from the
match's start. The planner looks for a set of anchors of which every match has one: in a series
that of the rarest part, in a choice those of all the branches, in an optional part none. Counts
come from the totals in the index. The cost of a set is the number of starts that it would yield.

If the cheapest set, of the whole pattern or of its first edges, yields at most one start in
``SPARSE`` tokens, its positions are listed and moved back by their distances. Otherwise the
segment is scanned in windows (see ``scan``). A rare anchor that is too far off to start from still
rules out the starts that cannot reach it.

The starts are always a superset of those of the matches, sorted and without repeats. So a plan
decides how long a search takes, and never what it finds.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from corpusmith.query.cqp.syntax import Choice, Pattern, Repeat, Series, Tag, Token, width
from corpusmith.query.matching.automaton import Edge
from corpusmith.query.matching.predicates import SPARSE, WINDOW
from corpusmith.query.matching.program import Program
from corpusmith.query.matching.scan import Scan
from corpusmith.query.positions import Ints, Mask, between, ranges, rank, union, windows
from corpusmith.query.regions import Regions

STARTS_AT_ONCE = 1 << 17
_WIDENING = 4
_USUAL_GAP = 50
"""What a gap with no bound is reckoned to cost, in starts."""


@dataclass(frozen=True)
class _Anchor:
    """Something that a match has, from ``near`` to ``far`` tokens after its start."""

    count: int
    positions: Callable[[], Ints]
    near: int = 0
    far: float = 0

    @property
    def cost(self) -> float:
        return self.count * min(self.far - self.near + 1, _USUAL_GAP)


Anchors = Sequence[_Anchor]
"""Every match has one of them."""


class Plan:
    """For the matches that begin with some of an automaton's first edges."""

    def __init__(self, program: Program, edges: Sequence[Edge]) -> None:
        self._program, self.edges = program, edges
        self._size = program.scope.size
        self._required = _required(program.search.pattern, program)
        own = [_edge_anchor(edge, program) for edge in edges]
        options = [self._required, None if None in own else list(filter(None, own))]
        self._source = min(options, key=_cost)
        if _cost(self._source) > self._size / SPARSE:
            self._source = None
        if _count(self._required) > self._size / SPARSE or self._required is self._source:
            self._required = None
        # Here, so that threads do not each look them up.
        for anchor in (*(self._source or ()), *(self._required or ())):
            anchor.positions()

    @property
    def is_scan(self) -> bool:
        return self._source is None

    def windows(self, is_simulated: bool) -> list[tuple[int, int]]:
        if self._source is None:
            # Steps of the automaton on few starts would keep the threads waiting for Python.
            return list(windows(self._size, WINDOW * (_WIDENING if is_simulated else 1)))
        if any(anchor.far - anchor.near > _USUAL_GAP for anchor in self._source):
            return list(windows(self._size, WINDOW))
        parts = math.ceil(_cost(self._source) / STARTS_AT_ONCE)
        return list(windows(self._size, math.ceil(self._size / parts))) if parts else []

    def starts(self, low: int, high: int) -> Ints:
        """Every position in a window at which a match may start, and some more."""
        if self._source is None:
            return Scan(self._program, low, high).starts(self.edges)
        found = union([self._starts_for(anchor, low, high) for anchor in self._source])
        found = found.astype(np.int64, copy=False)
        if self._required is None or self._program.longest > _USUAL_GAP:
            return found
        # Already here, since finding the sentence of each start takes longer.
        return found.compress(self.can_match(found, found + int(self._program.longest)))

    def can_match(self, starts: Ints, limits: Ints) -> Mask:
        """Whether a start has room for a match, with a rare required token in reach."""
        has_room: Mask = limits > starts
        if self._required is None:
            return has_room
        in_reach = np.zeros(len(starts), bool)
        for anchor in self._required:
            if len(positions := anchor.positions()):
                nearest = positions.take(rank(positions, starts + anchor.near - 1), mode="clip")
                distances = nearest - starts
                in_reach |= (
                    (distances >= anchor.near) & (distances <= anchor.far) & (nearest <= limits)
                )
        return has_room & in_reach

    def _starts_for(self, anchor: _Anchor, low: int, high: int) -> Ints:
        far = int(min(anchor.far, self._program.longest, self._size))
        last = min(high + far, self._size + 1)
        positions = between(anchor.positions(), min(low + anchor.near, last), last)
        if far <= anchor.near:
            return positions - anchor.near
        firsts = np.maximum(positions.astype(np.int64) - far, low)
        if far > _USUAL_GAP:
            firsts = np.maximum(firsts, self._program.earliest_starts(positions - anchor.near))
        stretches = Regions(firsts, np.minimum(positions - anchor.near + 1, high)).disjoint
        return ranges(stretches.starts, stretches.ends)


def _cost(anchors: Anchors | None) -> float:
    return math.inf if anchors is None else sum(anchor.cost for anchor in anchors)


def _count(anchors: Anchors | None) -> float:
    return math.inf if anchors is None else sum(anchor.count for anchor in anchors)


def _edge_anchor(edge: Edge, program: Program) -> _Anchor | None:
    elements = [*edge.guards, edge.state.element]
    options = [_required(element, program) for element in elements if element is not None]
    best = min(options, key=_cost)
    return best[0] if best else None


def _required(pattern: Pattern, program: Program) -> Anchors | None:
    """The rarest things of which every match of the pattern has one."""
    match pattern:
        case Token(condition):
            predicate = program.binder.bind(condition)
            if not predicate.needs_labels:
                # Counted high if it is cheap: listing it takes a scan, which could do much more.
                count = predicate.count * (SPARSE if predicate.is_cheap else 1)
                return [_Anchor(math.ceil(count), partial(getattr, predicate, "positions"))]
        case Tag():
            # Counted low: a scan cannot look for tags, so a list of them is worth more.
            places = program.tag_places(pattern)
            return [_Anchor(math.ceil(len(places) / 4), lambda: places)]
        case Repeat(part, least, _) if least:
            return _required(part, program)
        case Choice(parts):
            options = [_required(part, program) for part in parts]
            if None not in options:
                return [anchor for anchors in options for anchor in anchors or ()]
        case Series(parts):
            return _rarest_part(parts, program)
    return None


def _rarest_part(parts: Sequence[Pattern], program: Program) -> Anchors | None:
    options: list[Anchors] = []
    near, far = 0, 0.0
    for part in parts:
        if anchors := _required(part, program):
            options.append([replace(a, near=a.near + near, far=a.far + far) for a in anchors])
        fewest, most = width(part)
        near, far = near + fewest, far + most
    # By count, not cost: if it is too far off to start from, it still rules most starts out.
    return min(options, key=lambda anchors: (_count(anchors), _cost(anchors)), default=None)
