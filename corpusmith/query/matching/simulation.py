"""Runs an automaton from many starts at once, a token at a time.

This is Thompson's simulation with registers for each thread, as in Pike's virtual machine, done
on arrays. A thread is an unfinished match: the row of its start, and registers with the positions
of its labels, its marks and the ends of the regions that its tags have opened. The threads in one
state are stored as parallel arrays, so a step costs a few NumPy calls for each state.

A step follows the edges and checks their guards, records the threads that reach the final state,
merges those that meet in a state, and tests the next token. Nothing backtracks. Invariants:

- All threads of a row are at the same position: the row's origin plus the number of steps.
- Threads are merged only if they agree in every register that a later test reads, so no
  assignment of labels is lost. Of merged threads, the one with the latest target is kept, and of
  those the one with the latest keyword.
- No thread takes a token at or after its row's limit, so the run ends.

A row whose threads all wait in gaps, such as ``[]*``, skips to the next position at which a gap
could end, if the index can list those positions. That changes the time taken and no result.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from corpusmith.query.cqp.syntax import ALWAYS, MATCH, MATCHEND, Lookahead, Tag, Token
from corpusmith.query.matching.automaton import Edge, Guard, State
from corpusmith.query.matching.predicates import SPARSE
from corpusmith.query.matching.program import Program
from corpusmith.query.positions import (
    NOWHERE,
    Ints,
    Mask,
    among,
    distinct,
    packed_rows,
    rank,
    run_starts,
    union,
)

_WORKING_COPIES = 6
"""About how many arrays of a step's size are alive at once."""


@dataclass(frozen=True)
class _Threads:
    """Unfinished matches: the row of each one's start, and the positions that it remembers."""

    rows: Ints
    registers: dict[str, Ints]
    """By label; under ``<s>``, the end of the sentence that a tag has opened."""

    def only(self, wanted: Mask) -> _Threads:
        kept = np.flatnonzero(wanted)
        if len(kept) == len(self.rows):
            return self
        return _Threads(
            self.rows.take(kept), {name: own.take(kept) for name, own in self.registers.items()}
        )

    def with_register(self, name: str, positions: Ints) -> _Threads:
        return _Threads(self.rows, {**self.registers, name: positions})


Live = list[tuple[Sequence[Edge], _Threads]]


class Simulation:
    """Finds each start's earliest end, or under the strategy ``longest`` its latest."""

    def __init__(self, program: Program, starts: Ints, limits: Ints) -> None:
        self._program = program
        self._starts = starts
        self._limits = limits.copy()
        """A start whose end is settled gets a limit that stops its other threads."""
        self._origins = starts.copy()
        """A row's position is its origin plus the step. Skipping over a gap moves the origin."""
        self._step = 0
        self._open = {_register(tag) for tag in program.automaton.paired}
        self.ends = np.full(len(starts), NOWHERE)
        self.marks = {name: np.full(len(starts), NOWHERE) for name in program.marks}

    def run(self, edges: Sequence[Edge]) -> None:
        program, unset = self._program, np.full(len(self._starts), NOWHERE)
        names = [*program.tested_labels, *self._open, *program.marks]
        registers = {name: self._starts if name == MATCH else unset for name in names}
        live: Live = [(edges, _Threads(np.arange(len(self._starts)), registers))]
        while live:
            held = sum(len(threads.rows) * len(edges) for edges, threads in live)
            program.binder.budget.check(held * (len(registers) + 1) * 8 * _WORKING_COPIES)
            arriving = self._follow(live)
            for threads in arriving.pop(program.automaton.final, ()):
                self._finish(threads)
            taken = {state: self._take(state, self._merged(all)) for state, all in arriving.items()}
            taken = {state: threads for state, threads in taken.items() if len(threads.rows)}
            self._step += 1
            self._skip_gaps(taken)
            live = [(program.automaton.edges(state), threads) for state, threads in taken.items()]

    def _at(self, threads: _Threads) -> Ints:
        at: Ints = self._origins.take(threads.rows)
        at += self._step
        return at

    def _follow(self, live: Live) -> dict[State, list[_Threads]]:
        arriving = defaultdict(list)
        for edges, threads in live:
            for edge in edges:
                passed = threads
                for guard in edge.guards:
                    passed = self._pass(guard, passed)
                if len(passed.rows):
                    arriving[edge.state].append(passed)
        return arriving

    def _pass(self, guard: Guard, threads: _Threads) -> _Threads:
        at = self._at(threads)
        if isinstance(guard, Lookahead):
            if guard.condition == ALWAYS:
                return threads
            ends = self._program.scope.searched.reach(self._starts.take(threads.rows))
            return threads.only(
                (at < ends) & self._program.predicate(guard).holds(at, threads.registers)
            )
        edges = self._program.tags[guard]
        threads = threads.only(among(edges.inner if self._step else edges.leading, at))
        if guard not in self._program.automaton.paired:
            return threads
        at, name = self._at(threads), _register(guard)
        if not guard.is_closing:
            return threads.with_register(name, edges.ends.take(rank(edges.starts, at) - 1))
        threads = threads.only(
            (threads.registers[name] == at) | (threads.registers[name] == NOWHERE)
        )
        return threads.with_register(name, np.full(len(threads.rows), NOWHERE))

    def _take(self, state: State, threads: _Threads) -> _Threads:
        program, at = self._program, self._at(threads)
        fits = at < self._limits.take(threads.rows)
        for name in self._open:
            fits &= (at < threads.registers[name]) | (threads.registers[name] == NOWHERE)
        if not program.takes_anything(state):
            fits &= program.predicate(state).holds(at, threads.registers)
        assert isinstance(state.element, Token)
        for label in threads.registers.keys() & state.element.labels:
            threads = threads.with_register(label, at)
        return threads.only(fits)

    def _finish(self, threads: _Threads) -> None:
        program = self._program
        if program.end_constraint is not None:
            last = self._at(threads) - 1
            threads = threads.only(
                program.end_constraint.holds(last, {**threads.registers, MATCHEND: last})
            )
        ends = self._at(threads) - 1
        if self.marks:
            self._mark(threads, self.ends[threads.rows] == ends)
        self.ends[threads.rows] = ends
        if program.search.strategy != "longest":
            self._limits[threads.rows] = NOWHERE

    def _mark(self, threads: _Threads, is_same_end: Mask) -> None:
        """Of several threads to one end, the one with the latest marks counts."""
        rivals = threads.rows[is_same_end]
        rows = np.concatenate([threads.rows, rivals])
        marks = {
            name: np.concatenate([threads.registers[name], own[rivals]])
            for name, own in self.marks.items()
        }
        kept = self._latest(rows, marks)
        for name, own in self.marks.items():
            own[rows[kept]] = marks[name][kept]

    def _latest(self, keys: Ints, registers: dict[str, Ints]) -> Ints:
        """Of the threads with each key, the number of the one with the latest marks."""
        order = np.lexsort((*(-registers[name] for name in reversed(self.marks)), keys))
        return order[run_starts(keys[order])]

    def _merged(self, groups: Sequence[_Threads]) -> _Threads:
        """Ways that have reached one state, less those that can only end as another does."""
        if len(groups) == 1:
            return groups[0]
        if not groups[0].registers:
            return _Threads(union([group.rows for group in groups]), {})
        rows = np.concatenate([group.rows for group in groups])
        registers = {
            name: np.concatenate([group.registers[name] for group in groups])
            for name in groups[0].registers
        }
        tested = (self._program.tested_labels | self._open) - {MATCH}
        origins = self._starts.take(rows) - 1
        keys = packed_rows([rows, *(np.maximum(registers[name] - origins, 0) for name in tested)])
        kept = self._latest(keys, registers)
        return _Threads(rows[kept], {name: own[kept] for name, own in registers.items()})

    def _skip_gaps(self, taken: dict[State, _Threads]) -> None:
        """Move the rows that only wait in gaps on to the next token that could end one."""
        exits = {state: self._exits(state, threads) for state, threads in taken.items()}
        if all(places is None for places in exits.values()):
            return
        rows = distinct(np.concatenate([threads.rows for threads in taken.values()]))
        at = self._origins.take(rows) + self._step
        goals = np.maximum(self._limits.take(rows), at)
        for state, threads in taken.items():
            own = rows.searchsorted(threads.rows)
            if (lists := exits[state]) is None:
                goals[own] = at[own]
            for places in lists or ():
                following = rank(places, at[own] - 1)
                is_ahead = following < len(places)
                ahead = own[is_ahead]
                goals[ahead] = np.minimum(goals[ahead], places[following[is_ahead]])
            for name in self._open:
                # A gap inside a region stops where the region ends.
                inside = threads.registers[name] != NOWHERE
                np.minimum.at(goals, own[inside], threads.registers[name][inside])
        self._origins[rows] = goals - self._step

    def _exits(self, state: State, threads: _Threads) -> list[Ints] | None:
        """For a gap, the positions at which anything but the gap itself can happen."""
        program, edges = self._program, self._program.automaton.edges(state)
        assert isinstance(state.element, Token)
        is_gap = program.takes_anything(state) and Edge((), state) in edges
        if not is_gap or threads.registers.keys() & state.element.labels:
            return None
        exits = []
        for edge in edges:
            if edge.guards and isinstance(edge.guards[0], Tag):
                exits.append(program.tags[edge.guards[0]].inner)
            elif edge.state is program.automaton.final:
                return None
            elif edge != Edge((), state):
                predicate = program.predicate(edge.state)
                if predicate.needs_labels or predicate.count > max(predicate.size // SPARSE, 1000):
                    return None
                exits.append(predicate.positions)
        return exits


def _register(tag: Tag) -> str:
    return f"<{tag.region.structure}>"
