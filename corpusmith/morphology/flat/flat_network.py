"""Flattens the ``Network``: every node that a kind of stem leads to, and the prefix paths."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain

import msgspec

from corpusmith.core.document import MISSING
from corpusmith.morphology.flat import layout
from corpusmith.morphology.flat.cells import Cells, UnwalkableError, cost_cell, text_key
from corpusmith.morphology.flat.pattern_programs import PatternCompiler
from corpusmith.morphology.grammar.affix_tables import MOST_SILENT_PATHS
from corpusmith.morphology.grammar.alternation import StemKind
from corpusmith.morphology.grammar.clauses import Feature, holds
from corpusmith.morphology.grammar.engine import Grammar
from corpusmith.morphology.grammar.network import Node, PrefixPath, Step, Steps
from corpusmith.morphology.grammar.phonology import Context
from corpusmith.morphology.grammar.unification import features_of, glossed

_MOST_MOVES = 1_000_000
_MOST_PREFIX_PATHS = 10_000
_MOST_ARRIVALS = 100
"""Ways to spell one string of prefixes. With more, ``Network`` might run out of steps."""


class Places(msgspec.Struct):
    """What has been flattened so far, and where. It is cached, since guessing adds to it."""

    values: list[tuple[str, str]]
    """Each feature's values, numbered from one."""
    suffixes: dict[str, int] = {}
    entrances: dict[str, list[tuple[int, str, str]]] = {}
    """For each class: the number of a stem arc, and the gloss and text of the last prefix."""
    kinds: list[tuple[StemKind, int]] = []
    nodes: list[tuple[str, Context, int]] = []
    moves: int = 0


def feature_values(grammar: Grammar) -> list[tuple[str, str]]:
    description = grammar.description
    features = chain(
        *(clauses.features for clauses, _ in description.clauses),
        *(arc.clauses.features for arc in description.arcs),
        *(kind.features for kind in grammar.index.kinds),
    )
    values = {(name, value) for name, _, value in features}
    for (name, old, new), combined in description.combinations.items():
        values |= {(name, old), (name, new), (name, combined)}
    names = {name for name, _ in values}
    if len(names) > layout.MOST_FEATURES or len(set(map(str.lower, names))) < len(names):
        raise UnwalkableError("it has too many features, or some that differ only in case")
    return sorted(values, key=lambda pair: (pair[0].lower(), pair[1]))


class FlatNetwork:
    """Writes kinds, nodes and paths. Lists keep the order in which ``Network`` finds things,
    since that decides among readings of equal cost."""

    def __init__(self, grammar: Grammar, cells: Cells, places: Places) -> None:
        self._description, self._network = grammar.description, grammar.network
        self._cells, self._places = cells, places
        self._arcs = self._description.arcs
        self._arc_numbers = {arc: number for number, arc in enumerate(self._arcs)}
        self._states = {name: number for number, name in enumerate(self._description.states)}
        self.classes = {name: at for at, name in enumerate(sorted(grammar.alternator.classes))}
        self.names = {name: at for at, name in enumerate(dict(places.values))}
        self._values = {pair: number for number, pair in enumerate(places.values, 1)}
        self._steps: dict[Step, int] = {}
        self._spelled: dict[Node, list[tuple[int, int, int, int]]] = {}
        self._unwritten: list[Node] = []

    def shown(self) -> int:
        hidden = self._description.hidden
        flags = [value != MISSING and name not in hidden for name, value in self._values]
        return self._cells.record((False, *flags))

    def combinations(self) -> int:
        return self._cells.listed(
            self._cells.record(layout.Combination(*(self._values[name, v] for v in (*pair, both))))
            for (name, *pair), both in self._description.combinations.items()
        )

    def kind(self, kind: StemKind) -> int:
        """The place of a kind. The first time, all the nodes that it leads to are written too."""
        if (place := self._kinds.get(kind)) is None:
            cells, upos = self._cells, kind.stem_class.partition(".")[0]
            record = layout.Kind(
                stem_class=self.classes[kind.stem_class],
                upos=cells.text(upos),
                gloss=cells.text(f"/{upos}+"),
                features=self._features(kind.features),
                nodes=cells.listed(self._nodes_after(kind)),
                followers=self._followers(kind),
            )
            while self._unwritten:
                self._write_node(self._unwritten.pop())
            place = self._kinds[kind] = cells.record(record)
            self._places.kinds.append((kind, place))
        return place

    def prefixes(self, patterns: PatternCompiler) -> dict[str, int]:
        """The paths after each string of prefixes, the shortest strings first while there is room.

        Call it before ``kind``, which needs all the entrances.
        """
        network, found, room = self._network, {}, _MOST_PREFIX_PATHS
        arrivals = {"": Counter([network.start])}
        waiting = [deque([""])]
        for length, texts in enumerate(waiting):
            for text in texts:
                arrived = arrivals.pop(text)
                if text and (room < 0 or arrived.total() > _MOST_ARRIVALS):
                    found[text] = layout.UNLISTED
                    continue
                paths = dict(network.prefix_paths(text)).get(length, {})
                found[text] = self._paths(paths, patterns)
                room -= 1 + sum(map(len, paths.values()))
                for prefix, target, ways in self._prefixes_after(arrived):
                    if (longer := text + prefix) not in arrivals:
                        waiting += [deque() for _ in range(len(longer) + 1 - len(waiting))]
                        waiting[len(longer)].append(longer)
                        room -= 1
                    arrivals.setdefault(longer, Counter())[target] += ways
                if length > layout.LONGEST_SPELLING:
                    room = -1
        return found

    def _prefixes_after(self, arrived: Counter[Node]) -> Iterator[tuple[str, Node, int]]:
        for prefix in sorted(self._network.tables.prefixes):
            for node, ways in arrived.items():
                yield from ((prefix, to, ways) for _, to in self._network.moves(node, prefix))

    def _paths(self, paths: dict[str, list[PrefixPath]], patterns: PatternCompiler) -> int:
        cells = self._cells
        by_class = [
            cells.listed(self._path(path, patterns) for path in paths.get(name, ()))
            for name in self.classes
        ]
        return cells.record(tuple(by_class))

    def _path(self, path: PrefixPath, patterns: PatternCompiler) -> int:
        cells, arc = self._cells, path.arc
        entrances = self._places.entrances.setdefault(arc.stem_class, [])
        if (entrance := (self._arc_numbers[arc], *path.last_prefix)) not in entrances:
            entrances.append(entrance)
        gate = []
        for trigger, wanted in path.gate:
            names_class = arc.stem_class.partition(".")[0] in trigger.split("|")
            source = "" if names_class else self._network.phonology.trigger(trigger, False).source
            gate.append(cells.record(layout.Trigger(patterns.program(source), wanted)))
        before = glossed(path.steps)
        record = layout.Path(
            target=self._states[arc.target],
            entrance=entrances.index(entrance),
            gate=cells.listed(gate),
            features=self._features(features_of(path.steps) + arc.clauses.features),
            cost=cost_cell(arc.clauses.cost + sum(step.arc.clauses.cost for step in path.steps)),
            glossed=cells.text(before and f"{before}+"),
        )
        return cells.record(record)

    @cached_property
    def _kinds(self) -> dict[StemKind, int]:
        return dict(self._places.kinds)

    @cached_property
    def _nodes(self) -> dict[tuple[str, Context], int]:
        return {(state, context): place for state, context, place in self._places.nodes}

    def _nodes_after(self, kind: StemKind) -> Iterator[int]:
        facts = kind.context.marks.union(kind.context.properties)
        for number, gloss, text in self._places.entrances.get(kind.stem_class, ()):
            arc = self._arcs[number]
            follows = self._network.phonology.passes(kind.after, gloss, text, ending=True)
            fits = follows and holds(arc.clauses.tests, facts)
            yield self._node(self._network.node(arc.target, kind.context)) if fits else 0

    def _followers(self, kind: StemKind) -> int:
        lasts = {last for first, last, _ in self._description.compounds if first == kind.stem_class}
        if not (lasts and self._network.phonology.affix_passes(kind.context.gate, "", "")):
            return 0
        return self._cells.record(tuple(name in lasts for name in self.classes))

    def _node(self, node: Node) -> int:
        """Nodes refer to each other in circles, so each is given its place before it is written."""
        if (place := self._nodes.get((node.state, node.context))) is None:
            place = self._cells.blank(len(layout.NODE))
            self._nodes[node.state, node.context] = place
            self._places.nodes.append((node.state, node.context, place))
            self._unwritten.append(node)
        return place

    def _write_node(self, node: Node) -> None:
        cells, closure = self._cells, self._network.closure(node)
        moves: defaultdict[int, list[int]] = defaultdict(list)
        for silent, here in closure:
            steps = tuple(map(self._step, silent))
            for suffix, step, state, target in self._suffixes_at(here):
                way = cells.listed((*steps, step))
                moves[suffix].append(cells.record(layout.Move(way, state, target)))
        self._places.moves += len(closure) + sum(map(len, moves.values()))
        if self._places.moves > _MOST_MOVES or len(closure) >= MOST_SILENT_PATHS:
            raise UnwalkableError("its suffixes can be combined in too many ways")
        suffixes = sorted(moves)
        record = layout.Node(
            exits=cells.listed(map(self._way, self._network.exits(node))),
            suffixes=cells.listed(suffixes),
            moves=cells.listed(cells.listed(moves[suffix]) for suffix in suffixes),
        )
        cells.fill(self._node(node), record)

    def _suffixes_at(self, node: Node) -> list[tuple[int, int, int, int]]:
        """The suffix, step, state and node of each way on that spells something."""
        if (found := self._spelled.get(node)) is None:
            found = self._spelled[node] = [
                (suffix, self._step(step), self._states[to.state], self._node(to))
                for arc in self._description.states[node.state]
                for step, to in self._network.follow(arc, node)
                if (suffix := self._places.suffixes.get(step.text))
            ]
        return found

    def _way(self, steps: Steps) -> int:
        return self._cells.listed(map(self._step, steps))

    def _step(self, step: Step) -> int:
        if (place := self._steps.get(step)) is None:
            cells, clauses = self._cells, step.arc.clauses
            gloss = f"/{step.arc.gloss}+" if step.arc.gloss and step.text else ""
            record = layout.Step(
                arc=self._arc_numbers[step.arc],
                text=cells.text(step.text),
                plain=cells.text(step.plain),
                glossed=cells.text(step.text + gloss),
                cost=cost_cell(clauses.cost),
                features=self._features(clauses.features),
                part=text_key(1, "\t".join(clauses.part)) | 1 if clauses.part else 0,
                derive=cells.text(clauses.derive) if clauses.derive else 0,
                derived=cells.text(step.plain + self._description.citation(clauses.derive)),
            )
            place = self._steps[step] = cells.record(record)
        return place

    def _features(self, features: Iterable[Feature]) -> int:
        return self._cells.listed(
            self._cells.record(
                layout.Feature(self.names[name], layout.OPERATORS[sign], self._values[name, value])
            )
            for name, sign, value in features
        )
