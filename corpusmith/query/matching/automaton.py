"""Compiles a token pattern into a nondeterministic finite automaton.

The method is Thompson's construction (1968), from the end of the pattern backwards: each part is
given the state that follows it. A choice is a branching state, an unbounded repeat is a loop, and
a counted repeat is unrolled into copies, which share their syntax nodes and so their predicates.

A state takes a token, checks a guard (a tag or a look-ahead, which takes none), or only branches.
Users of the automaton see the first kind alone: ``edges`` follows the other two up to the next
token state or the final one, and collects the guards on the way. So every edge takes exactly one
token or ends the match, and all unfinished matches can advance in step.

The automaton is not made deterministic, since a token may meet several conditions and a condition
may refer to labels. It knows nothing of the index, so one serves every segment.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from corpusmith.core.errors import LimitError
from corpusmith.query.cqp.syntax import (
    Choice,
    Lookahead,
    Pattern,
    Repeat,
    Series,
    Tag,
    Token,
    walk,
)

Guard = Tag | Lookahead

_MOST_PATHS = 5000
"""Paths from one token to the next ones; optional tags multiply them."""


@dataclass(eq=False)
class State:
    """Takes a token, checks a guard, or with no element leads on to any of the following."""

    element: Token | Guard | None
    following: list[State] = field(default_factory=list)


@dataclass(frozen=True)
class Edge:
    """A move to the next token, which is open only where all its guards hold."""

    guards: tuple[Guard, ...]
    state: State
    """A token's state, or the final one."""


class Automaton:
    """The states of one pattern. Edges are worked out when first asked for, and then kept."""

    def __init__(self, pattern: Pattern) -> None:
        self.final = State(None)
        self._edges: dict[State, list[Edge]] = {}
        entry = State(None, [_states(pattern, self.final)])
        self.beginnings: dict[object, list[Edge]] = {}
        """The first edges, by the part of the pattern that comes first on them."""
        for edge in self.edges(entry):
            if edge.state is not self.final:
                first = edge.guards[0] if edge.guards else edge.state.element
                self.beginnings.setdefault(first, []).append(edge)
        self.paired = set(_paired(pattern))
        """The tags that open a region which a later tag closes, and those later tags."""

    def edges(self, state: State) -> list[Edge]:
        """Where a match may go on once the state has taken its token."""
        if state not in self._edges:
            self._edges[state] = list(self._closure(state))
        return self._edges[state]

    def _closure(self, state: State) -> Iterator[Edge]:
        pending: list[tuple[tuple[Guard, ...], State]] = [((), other) for other in state.following]
        seen = set(pending)
        while pending:
            guards, state = pending.pop()
            if state is self.final or isinstance(state.element, Token):
                yield Edge(guards, state)
                continue
            if state.element is not None and state.element not in guards:
                guards = (*guards, state.element)
            new = [(guards, other) for other in state.following if (guards, other) not in seen]
            seen.update(new)
            pending += new
            if len(seen) > _MOST_PATHS:
                raise LimitError("The query has too many optional tags in a row. Remove some.")


def _states(pattern: Pattern, then: State) -> State:
    """The state at which the pattern starts, when ``then`` is to follow it."""
    match pattern:
        case Series(parts):
            for part in reversed(parts):
                then = _states(part, then)
            return then
        case Choice(parts):
            return State(None, [_states(part, then) for part in parts])
        case Repeat():
            return _repeat_states(pattern, then)
    return State(pattern, [then])


def _repeat_states(repeat: Repeat, then: State) -> State:
    first, required = then, repeat.least
    if repeat.most is None:
        loop = State(None, [then])
        loop.following.append(_states(repeat.part, loop))
        first = loop.following[-1] if required else loop
        required -= 1
    else:
        for _ in range(repeat.most - repeat.least):
            first = State(None, [then, _states(repeat.part, first)])
    for _ in range(required):
        first = _states(repeat.part, first)
    return first


def _paired(pattern: Pattern) -> Iterator[Tag]:
    tags = [part for part in walk(pattern) if isinstance(part, Tag)]
    for number, tag in enumerate(tags):
        others = tags[:number] if tag.is_closing else tags[number + 1 :]
        structure = tag.region.structure
        if any(o.region.structure == structure and o.is_closing != tag.is_closing for o in others):
            yield tag
