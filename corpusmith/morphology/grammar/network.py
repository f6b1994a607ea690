"""The morphotactics with the phonology applied: the exact ways on from a state in a context.

The tables say which affixes might be there. The network says which really are, and keeps its
answers, so that it grows only as far as words lead it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import msgspec

from corpusmith.morphology.grammar.affix_tables import MOST_SILENT_PATHS, AffixTables, SuffixMatch
from corpusmith.morphology.grammar.ast import Arc, Description
from corpusmith.morphology.grammar.clauses import Gate
from corpusmith.morphology.grammar.phonology import Context, Phonology

MOST_STEPS = 20_000
_ALL_STATES = -1


class Step(NamedTuple):
    """An arc, with the spelling that it has in one word."""

    arc: Arc
    text: str
    plain: str
    """The text as it would be if no rule had rewritten it."""
    is_copy: bool = False


Steps = tuple[Step, ...]


@dataclass(eq=False, slots=True)
class Node:
    """A state in a phonological context. The fields with defaults cache the ways on from it."""

    state: str
    context: Context
    bit: int
    moves: dict[str, list[tuple[Steps, "Node"]]] = field(default_factory=dict)
    followed: dict[Arc, list[tuple[Step, "Node"]]] = field(default_factory=dict)
    exits: list[Steps] | None = None
    prefix_paths: dict[str, list["PrefixPath"]] | None = None


@dataclass(frozen=True, eq=False, slots=True)
class PrefixPath:
    """A way through the prefixes, if any, to an arc that takes a stem."""

    steps: Steps
    arc: Arc
    gate: Gate
    bit: int

    @property
    def last_prefix(self) -> tuple[str, str]:
        spelled_steps = (step for step in reversed(self.steps) if step.text)
        return next(((step.arc.gloss, step.text) for step in spelled_steps), ("", ""))


class Budget(msgspec.Struct, gc=False):
    """The steps left for one word: a grammar may have exponentially many ways to spell it."""

    steps: int = MOST_STEPS


class PackedNetwork(NamedTuple):
    """The moves that are known so far, with arcs, steps and nodes by number."""

    nodes: list[tuple[str, Context]]
    steps: list[tuple[int, str, str]]
    moves: list[tuple[int, str, tuple[tuple[tuple[int, ...], int], ...]]]


class Network:
    """The product of the states and the phonological contexts, built on demand.

    There is one ``Node`` for a state and a context, so nodes compare by identity.
    """

    def __init__(self, grammar: Description, phonology: Phonology, tables: AffixTables) -> None:
        self._grammar = grammar
        self.phonology = phonology
        self.tables = tables
        self._nodes: dict[tuple[str, Context], Node] = {}
        self._prefixed: dict[str, dict[str, list[PrefixPath]]] = {}
        self._relevant_marks: dict[str, frozenset[str]] = {}
        for state in tables.order:
            own = (phonology.relevant_marks(arc) for arc in grammar.states[state])
            further = (self._relevant_marks[arc.target] for arc in tables.silent[state])
            self._relevant_marks[state] = frozenset().union(*own, *further)
        start = Context(phonology.defaults, phonology.marks_after("", "", set()))
        self.start = self.node(grammar.start, start)

    def packed(self) -> PackedNetwork:
        arcs = {arc: number for number, arc in enumerate(self._grammar.arcs)}
        nodes = {node: number for number, node in enumerate(dict.fromkeys(self._nodes.values()))}
        steps: dict[Step, int] = {}

        def numbered(way: Steps) -> tuple[int, ...]:
            return tuple(steps.setdefault(step, len(steps)) for step in way)

        moves = [
            (number, text, tuple((numbered(way), nodes[target]) for way, target in ways))
            for node, number in nodes.items()
            for text, ways in node.moves.items()
        ]
        places = [(node.state, node.context) for node in nodes]
        return PackedNetwork(
            places, [(arcs[each.arc], each.text, each.plain) for each in steps], moves
        )

    def unpack(self, packed: PackedNetwork) -> None:
        arcs = self._grammar.arcs
        nodes = [self.node(*place) for place in packed.nodes]
        steps = [Step(arcs[arc], text, plain) for arc, text, plain in packed.steps]
        for node, text, ways in packed.moves:
            nodes[node].moves[text] = [
                (tuple(map(steps.__getitem__, way)), nodes[target]) for way, target in ways
            ]

    def node(self, state: str, context: Context) -> Node:
        """Contexts that differ only in marks which the state ignores share a node."""
        if (found := self._nodes.get((state, context))) is None:
            plain = Context(
                context.properties, context.marks & self._relevant_marks[state], context.gate
            )
            found = self._nodes.setdefault(
                (state, plain), Node(state, plain, self.tables.bits[state])
            )
            self._nodes[state, context] = found
        return found

    def follow(self, arc: Arc, node: Node) -> list[tuple[Step, Node]]:
        """The spellings of one arc that the morph before it allows, and where each leads."""
        if (found := node.followed.get(arc)) is None:
            context = node.context
            found = node.followed[arc] = [
                (Step(arc, text, plain), self.node(arc.target, after))
                for text, plain, after in self.phonology.realise(arc, context)
                if not text or self.phonology.affix_passes(context.gate, arc.gloss, text)
            ]
        return found

    def closure(self, node: Node, within: int = _ALL_STATES) -> list[tuple[Steps, Node]]:
        """The node, and those that it reaches without a letter and without leaving the states."""
        found: list[tuple[Steps, Node]] = [((), node)] if node.bit & within else []
        for steps, here in found:
            for arc in self.tables.silent[here.state]:
                if self.tables.bits[arc.target] & within and len(found) < MOST_SILENT_PATHS:
                    ways = self.follow(arc, here)
                    found += [((*steps, step), to) for step, to in ways if not step.text]
        return found

    def moves(self, node: Node, text: str) -> list[tuple[Steps, Node]]:
        """The ways to spell one affix from here."""
        if (found := node.moves.get(text)) is None:
            found = node.moves[text] = [
                ((*steps, step), target)
                for steps, here in self.closure(node, self.tables.sources[text])
                for arc in self.tables.arcs[text]
                if arc.source == here.state
                for step, target in self.follow(arc, here)
                if step.text == text
            ]
        return found

    def can_end(self, node: Node) -> bool:
        is_final = node.state in self._grammar.finals
        return is_final and self.phonology.affix_passes(node.context.gate, "", "")

    def exits(self, node: Node) -> list[Steps]:
        if node.exits is None:
            ways = self.closure(node, self.tables.finals)
            node.exits = [steps for steps, here in ways if self.can_end(here)]
        return node.exits

    def endings(self, node: Node, match: SuffixMatch, start: int, budget: Budget) -> list[Steps]:
        """Every way from the node that spells the word from ``start`` to its end."""
        live, suffixes = match.live, match.suffixes
        last = len(live) - 1
        found: list[Steps] = []
        waiting: list[tuple[Steps, Node, int]] = [((), node, start)]
        while waiting and budget.steps > 0:
            steps, node, at = waiting.pop()
            if at == last:
                exits = self.exits(node)
                budget.steps -= len(exits)
                found += map(steps.__add__, exits)
            for text in suffixes[at]:
                end, moves = at + len(text), self.moves(node, text)
                budget.steps -= 1 + len(moves)
                for more, target in moves:
                    if live[end] & target.bit:
                        waiting.append((steps + more, target, end))
        return found

    def prefix_paths(self, word: str) -> list[tuple[int, dict[str, list[PrefixPath]]]]:
        """Where a stem might start, and for each stem class the prefixes that lead there."""
        bare = 0, self.prefix_paths_at(self.start)
        return [bare, *self._paths_with_prefixes(word)] if self.tables.prefixes else [bare]

    def _paths_with_prefixes(self, word: str) -> Iterator[tuple[int, dict[str, list[PrefixPath]]]]:
        ways: list[list[tuple[Steps, Node]]] = [[((), self.start)], *([] for _ in word)]
        left = MOST_STEPS
        for at, arrived in enumerate(ways):
            if not arrived:
                continue
            if at:
                yield at, self._after_prefixes(word[:at], arrived)
            for end in range(at + 1, min(len(word), at + self.tables.longest_prefix) + 1):
                for steps, node in arrived if word[at:end] in self.tables.prefixes else ():
                    moves = self.moves(node, word[at:end])
                    if (left := left - 1 - len(moves)) < 0:
                        return
                    ways[end] += [(steps + more, target) for more, target in moves]

    def prefix_paths_at(self, node: Node) -> dict[str, list[PrefixPath]]:
        if node.prefix_paths is None:
            found: dict[str, list[PrefixPath]] = {}
            for steps, here in self.closure(node):
                for arc in self._grammar.states[here.state]:
                    if arc.stem_class:
                        bit = self.tables.bits[arc.target]
                        prefix_path = PrefixPath(steps, arc, here.context.gate, bit)
                        found.setdefault(arc.stem_class, []).append(prefix_path)
            node.prefix_paths = found
        return node.prefix_paths

    def _after_prefixes(
        self, text: str, arrived: list[tuple[Steps, Node]]
    ) -> dict[str, list[PrefixPath]]:
        if (found := self._prefixed.get(text)) is None:
            found = {}
            for steps, node in arrived[:MOST_SILENT_PATHS]:
                for stem_class, prefix_paths in self.prefix_paths_at(node).items():
                    kept = found.setdefault(stem_class, [])
                    if len(kept) < MOST_SILENT_PATHS:
                        kept += [
                            PrefixPath(steps + o.steps, o.arc, o.gate, o.bit) for o in prefix_paths
                        ]
            if len(self._prefixed) > MOST_STEPS:
                self._prefixed.clear()
            self._prefixed[text] = found
        return found
