"""Finds the matches of a tree query in one segment, as joins of tables of positions.

A table has a column for each word of the query, and a row for each way of giving them distinct
tokens. It is built from the leaves up, since a token's head is one look-up away (``index.heads``):
only the leaves are searched for, their heads are tested, and the tables of sister branches are
joined on the head. What needs labels is tested on the whole rows. A forbidden branch is joined
last, and removes the rows that it extends.

The work goes by windows of whole texts. If some word of the query is rare, only the sentences that
have it are read. Threads share the windows, but only one at a time may make a large table.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from functools import partial, reduce

import numpy as np

from corpusmith.query.cqp.syntax import (
    ALWAYS,
    MARKS,
    MATCH,
    MATCHEND,
    And,
    Branch,
    Condition,
    Edge,
    TreeSearch,
    labels_in,
    required_branches,
)
from corpusmith.query.index.heads import SENTENCE
from corpusmith.query.matching.binding import Binder
from corpusmith.query.matching.matches import NO_MATCHES, Matches
from corpusmith.query.matching.predicates import WINDOW, Labels, Predicate
from corpusmith.query.matching.program import conjuncts
from corpusmith.query.positions import (
    NOWHERE,
    POSITION,
    Ints,
    Mask,
    between,
    joined,
    packed_rows,
    ranges,
    run_starts,
)
from corpusmith.query.threads import in_threads
from corpusmith.query.visible.segment import Scope

Table = Mapping[Branch, Ints]

_RARE = 100
"""For a word that is less than one token in so many, reading its sentences beats a scan."""
_BYTES_A_CELL = 24
"""Of a table while it is joined and sorted."""
_SMALL_TABLES = 8
"""A table is large unless so many of its size, one for each thread, fit the memory allowed."""


def find_trees(search: TreeSearch, binder: Binder) -> Matches:
    """Sorted by their spans, which may repeat. The marks hold every word that is not forbidden."""
    plan = _Plan(search, binder)
    if not plan.rarest.count:
        return NO_MATCHES
    size = WINDOW * (1 if plan.seeds is None else 4)
    pieces = in_threads(partial(_in_window, plan), binder.scope.windows(size))
    binder.budget.check(sum(piece.bytes for piece in pieces))
    return Matches.joined([piece for piece in pieces if len(piece)])


def sentence_tokens(scope: Scope, positions: Ints) -> Ints:
    """Every token of the sentences that hold any of these sorted positions."""
    sentences = scope.visible.spans(SENTENCE).regions.disjoint
    numbers = sentences.holder(positions)
    numbers = numbers.take(run_starts(numbers))
    return sentences.only(numbers.compress(numbers != NOWHERE)).tokens()


class _Plan:
    """The conditions of one search, bound to one segment."""

    def __init__(self, search: TreeSearch, binder: Binder) -> None:
        self.top, self.scope, self.budget = search.top, binder.scope, binder.budget
        self.distances = self.scope.visible.segment.head_distances
        self.own: dict[Branch, Predicate] = {}
        self.by_labels: dict[Branch, Predicate] = {}
        for branch in _all_branches(search.top):
            parts: list[Condition] = conjuncts(And((branch.token.condition, branch.relation)))
            self.own[branch] = binder.bind(And(tuple(p for p in parts if not labels_in(p))))
            if later := tuple(filter(labels_in, parts)):
                self.by_labels[branch] = binder.bind(And(later))
        self.constraint = None if search.constraint == ALWAYS else binder.bind(search.constraint)
        self.words = required_branches(search.top)
        self.rarest = min((self.own[word] for word in self.words), key=lambda own: own.count)
        is_rare = self.rarest.count < self.scope.size // _RARE
        self.seeds = self.rarest.positions if is_rare else None
        self.large_table = threading.Lock()


def _in_window(plan: _Plan, window: tuple[int, int]) -> Matches:
    plan.budget.check()
    if plan.scope.searched.reach(np.array([window[1] - 1]))[0] <= window[0]:
        return NO_MATCHES
    with ExitStack() as held:
        return _matches(plan, _Joiner(plan, window, held), window[0])


def _matches(plan: _Plan, joiner: _Joiner, start: int) -> Matches:
    table = joiner.table(plan.top)
    words = [table[word] for word in plan.words]
    firsts, lasts = reduce(np.minimum, words), reduce(np.maximum, words)
    marks = {
        name: table[word]
        for number, word in enumerate(plan.words)
        for name in word.token.labels or [f"#{number}"]
    }
    labels = dict.fromkeys(MARKS, np.broadcast_to(NOWHERE, len(firsts)))
    labels |= {MATCH: firsts, MATCHEND: lasts, **marks}
    is_kept = joiner.is_complete(plan.top, table, labels)
    if plan.constraint is not None:
        is_kept &= plan.constraint.holds(firsts, labels)
    if not plan.scope.is_undivided:
        is_kept &= plan.scope.searched.reach(firsts) > lasts
    # Two words are settled by their span. More are put in order too, so that no plan shows.
    places = [word - firsts for word in words] if len(words) > 2 else []
    order = np.argsort(packed_rows([firsts - start, lasts - firsts, *places]), kind="stable")
    matches = Matches(firsts, lasts, marks).only(order if is_kept.all() else order[is_kept[order]])
    plan.budget.hold(matches.bytes)
    return matches


class _Joiner:
    """Makes the tables of one window."""

    def __init__(self, plan: _Plan, window: tuple[int, int], held: ExitStack) -> None:
        self._plan, self._window, self._held = plan, window, held
        self._is_large = False
        self._tokens = None
        if plan.seeds is not None:
            self._tokens = sentence_tokens(plan.scope, between(plan.seeds, *window))

    def table(self, branch: Branch) -> Table:
        """Of a branch's required words, by the conditions that need no label."""
        edges = [edge for edge in branch.edges if not edge.is_forbidden]
        if not edges:
            return {branch: self._candidates(self._plan.own[branch])}
        heads, table = self._attached(edges[0], self._plan.own[branch])
        table = {branch: heads, **table}
        for edge in edges[1:]:
            rows, added = self._extensions(table[branch], edge, len(table))
            earlier = _rows(table, rows)
            # A head differs from all that is below it; only sisters can share a token.
            sisters = (column for word, column in earlier.items() if word is not branch)
            differences = (one != other for one in sisters for other in added.values())
            table = _only({**earlier, **added}, reduce(np.logical_and, differences))
        return table

    def is_complete(self, top: Branch, table: Table, labels: Labels) -> Mask:
        """Whether each row meets the conditions with labels, and has no forbidden branch."""
        is_kept = np.ones(len(table[top]), bool)
        for word in required_branches(top):
            if word in self._plan.by_labels:
                is_kept &= self._plan.by_labels[word].holds(table[word], labels)
            for edge in word.edges:
                if edge.is_forbidden:
                    rows, added = self._extensions(table[word], edge, len(labels))
                    known = {name: column.take(rows) for name, column in labels.items()}
                    known |= {name: added[own] for own in added for name in own.token.labels}
                    is_kept[rows.compress(self.is_complete(edge.below, added, known))] = False
        return is_kept

    def _make_room(self, cells: int) -> None:
        """Refuse a table that is too large. For a large one, wait until no other window has one."""
        budget, size = self._plan.budget, _BYTES_A_CELL * cells
        budget.check(size)
        if not self._is_large and size * _SMALL_TABLES > budget.bytes:
            self._held.enter_context(self._plan.large_table)
            self._is_large = True
            budget.check(size)

    def _candidates(self, predicate: Predicate) -> Ints:
        if self._tokens is not None:
            return self._tokens.compress(predicate.holds(self._tokens)).astype(POSITION)
        places = np.flatnonzero(predicate.mask(*self._window))
        return np.asarray(np.add(places, self._window[0], dtype=POSITION, casting="unsafe"))

    def _attached(self, edge: Edge, head: Predicate | None = None) -> tuple[Ints, Table]:
        """The table of what is below an edge, and for each row a token that it may hang from."""
        table = self.table(edge.below)
        heads, rows, cells = list[Ints](), list[Ints](), 0
        # NumPy would convert narrower indices at every look-up.
        above, going = table[edge.below].astype(np.intp), None
        while True:
            distances = self._plan.distances.take(above)
            above += distances
            has_head = distances != 0
            found = np.flatnonzero(has_head if head is None else has_head & head.holds(above))
            heads.append(above.take(found).astype(POSITION))
            rows.append(found if going is None else going.take(found))
            cells += len(found) * (len(table) + 1)
            self._make_room(cells)
            if not (edge.is_any_depth and has_head.any()):
                return joined(heads), _rows(table, joined(rows))
            found = np.flatnonzero(has_head)
            above, going = above.take(found), found if going is None else going.take(found)

    def _extensions(self, heads: Ints, edge: Edge, width: int) -> tuple[Ints, Table]:
        """Each way of hanging an edge from one of these tokens: the token's place, and the rest."""
        theirs, table = self._attached(edge)
        order = np.argsort(theirs, kind="stable")
        theirs = theirs.take(order)
        starts, ends = theirs.searchsorted(heads), theirs.searchsorted(heads, "right")
        self._make_room(int((ends - starts).sum()) * (width + len(table)))
        rows = np.repeat(np.arange(len(heads)), ends - starts)
        return rows, _rows(table, order.take(ranges(starts, ends)))


def _all_branches(branch: Branch) -> Iterator[Branch]:
    yield branch
    for edge in branch.edges:
        yield from _all_branches(edge.below)


def _rows(table: Table, rows: Ints) -> Table:
    return {word: column.take(rows) for word, column in table.items()}


def _only(table: Table, is_kept: Mask) -> Table:
    return table if is_kept.all() else _rows(table, np.flatnonzero(is_kept))
