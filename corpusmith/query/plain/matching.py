"""Finds plain words in the tokens, by following the paths of a phrase's lattice.

Every path crosses each character of the phrase on one edge. The search starts from the character
whose edges have the fewest tokens, lists those from the index, and grows each match outwards, an
edge at a time. A match that lies inside another is left out.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from corpusmith.query.cqp.syntax import Plain
from corpusmith.query.folding import Folding
from corpusmith.query.limits import Budget
from corpusmith.query.matching.matches import NO_MATCHES, Matches, by_strategy
from corpusmith.query.plain.lattice import Edge, Lattice
from corpusmith.query.plain.phrases import Phrase, opened, phrases_of
from corpusmith.query.positions import Ints, rank
from corpusmith.query.regions import Regions
from corpusmith.query.visible.segment import Scope, VisibleSegment

_LOOSE_NOTE = (
    "No tokens spell exactly these words. The hits have them inside longer tokens, "
    "or had them before their spelling was changed."
)
_INSIDE_NOTE = "These characters also stand inside longer tokens. To find those too, write *{}*."


def plain_matches(
    query: Plain, scopes: Sequence[Scope], folding: Folding, budget: Budget
) -> tuple[list[Matches], str]:
    """The matches in each scope, and a note if they are loose, or if a wider query finds more.

    The search is loose only if nothing visible matches exactly, inside the selection or outside
    it. So the hits in a part of the corpus are always among those in the whole.
    """
    flags = query.flags.replace("l", "")
    for is_loose in (False, True):
        phrases = phrases_of(query.text, "l" in query.flags, is_loose)
        searches = [
            _Search(scope.visible, Lattice(scope.visible, flags, is_loose, folding, budget), budget)
            for scope in scopes
        ]
        found = [search.matches(phrases) for search in searches]
        if any(map(len, found)):
            break
    else:
        return found, ""
    found = list(map(_selected, found, scopes))
    if is_loose:
        return found, _LOOSE_NOTE
    if run := opened(query.text):
        for search, scope, exact in zip(searches, scopes, found, strict=True):
            wider = _selected(search.matches([run]), scope)
            if not np.isin(wider.firsts, exact.firsts).all():
                return found, _INSIDE_NOTE.format(run.text)
    return found, ""


def _selected(matches: Matches, scope: Scope) -> Matches:
    return matches if scope.searched is scope.visible.texts else _inside(matches, scope.searched)


class _Search:
    def __init__(self, visible: VisibleSegment, lattice: Lattice, budget: Budget) -> None:
        self._visible, self._lattice, self._budget = visible, lattice, budget
        self._blanks = lattice.blanks()

    def matches(self, phrases: Sequence[Phrase]) -> Matches:
        parts = []
        for phrase in phrases:
            edges = self._lattice.edges(phrase)
            for anchor in _rarest(edges, len(phrase.text)):
                found = anchor.tokens
                if not isinstance(found, Matches):
                    found = Matches.of_tokens(found.positions)
                self._budget.check(4 * found.bytes)
                found = self._grown(found, anchor.start, edges, phrase, -1)
                found = self._grown(found, anchor.end, edges, phrase, 1)
                if not (found.are_tokens and self._visible.texts.size == self._blanks.size):
                    found = _inside(found, self._visible.texts)
                parts.append(found)
        parts = [part for part in parts if len(part)]
        return by_strategy(_united(parts), "longest") if len(parts) > 1 else _united(parts)

    def _grown(
        self, matches: Matches, place: int, edges: list[Edge], phrase: Phrase, way: int
    ) -> Matches:
        """The matches that reach a place, grown to the phrase's end (way 1) or its start (-1)."""
        goal = len(phrase.text) if way > 0 else 0
        leaving = defaultdict(list)
        for edge in edges if place != goal else ():
            leaving[edge.start if way > 0 else edge.end].append(edge)
        arrived = {place: [matches]}
        while arrived:
            self._budget.check()
            place = min(arrived) if way > 0 else max(arrived)
            matches = _united(arrived.pop(place))
            if place == goal:
                return matches
            if place in phrase.glued:
                before = matches.lasts if way > 0 else np.maximum(matches.firsts - 1, 0)
                matches = matches.only(np.flatnonzero(self._visible.segment.glued(before)))
            positions = self._next(matches.lasts if way > 0 else matches.firsts, way)
            for edge in leaving[place]:
                if len(longer := self._step(matches, positions, edge, way)):
                    arrived.setdefault(edge.end if way > 0 else edge.start, []).append(longer)
        return NO_MATCHES

    def _next(self, positions: Ints, way: int) -> Ints:
        positions = positions + way
        while self._blanks.count:
            is_blank = self._blanks.holds(positions) & self._exist(positions)
            if not is_blank.any():
                break
            positions[is_blank] += way
        return positions

    def _step(self, matches: Matches, positions: Ints, edge: Edge, way: int) -> Matches:
        tokens = edge.tokens
        if isinstance(tokens, Matches):
            near, far = (tokens.firsts, tokens.lasts)[::way]
            spans = rank(near, positions) - 1
            kept = np.flatnonzero(near[spans] == positions)
            reached = far[spans[kept]]
        else:
            kept = np.flatnonzero(tokens.holds(positions))
            kept = kept[self._exist(positions[kept])]
            reached = positions[kept]
        if way > 0:
            return Matches(matches.firsts[kept], reached)
        return Matches(reached, matches.lasts[kept])

    def _exist(self, positions: Ints) -> Ints:
        return (positions >= 0) & (positions < self._visible.segment.size)


def _rarest(edges: list[Edge], length: int) -> list[Edge]:
    """The edges over the character that the fewest tokens cover."""
    changes = np.zeros(length + 1, np.int64)
    for edge in edges:
        changes[edge.start] += edge.count
        changes[edge.end] -= edge.count
    place = int(changes.cumsum()[:-1].argmin())
    return [edge for edge in edges if edge.start <= place < edge.end]


def _united(parts: Sequence[Matches]) -> Matches:
    if len(parts) < 2:
        return parts[0] if parts else NO_MATCHES
    return Matches.joined(parts).tidied()


def _inside(matches: Matches, regions: Regions) -> Matches:
    return matches.only(np.flatnonzero(regions.reach(matches.firsts) > matches.lasts))
