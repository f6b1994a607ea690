"""The constraints of one language's Immediate Dominance graph. They serve source and target alike.

Each node has these variables:

- ``reading``, an index into its readings, and ``word_class``, that reading's class;
- ``arc``, its one incoming arc as (head, label). The root node, which stands for the sentence's
  final mark, is ``TOP``; a node that the language lacks hangs from it by a ``del`` arc;
- one for each of the language's features.

Only readings and arcs are searched. Once they are fixed, the constraints on features are equalities
and sets of values, which propagation decides completely.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from corpusmith.parallel.translation.grammar.solver import ContradictionError, Domains, Problem
from corpusmith.parallel.translation.lexicon.entries import (
    DELETED,
    ROOT,
    SELF,
    Features,
    Reading,
    WordClass,
)

TOP = -1
_REQUIRED = ("!", "+")
_SINGLE = ("!", "?")


class Arc(NamedTuple):
    head: int
    label: str


@dataclass(frozen=True)
class Choices:
    """What a node may be before any constraint is applied."""

    readings: Sequence[Reading]
    heads: Collection[int]
    """The nodes from which it may hang."""


class Solved(NamedTuple):
    """A node in one solution."""

    reading: Reading
    arc: Arc
    features: Features


class Dominance:
    """Posts the tree, valency, agreement and government constraints on a list of nodes."""

    def __init__(
        self, problem: Problem, nodes: Sequence[Choices], declared: Features, root: Features
    ) -> None:
        self._nodes = nodes
        self._root = root
        classes = [{reading.word_class for reading in node.readings} for node in nodes]
        arcs = [set(_possible_arcs(node, at, classes)) for at, node in enumerate(nodes)]
        self.arc = [problem.variable(each, decision=True) for each in arcs]
        self.reading = [problem.variable(range(len(n.readings)), decision=True) for n in nodes]
        self.word_class = [problem.variable(each) for each in classes]
        self._features = [
            {name: problem.variable(values) for name, values in declared.items()} for _ in nodes
        ]
        self.daughters: dict[int, list[int]] = defaultdict(list)
        heads = [sorted({arc.head for arc in each} - {TOP}) for each in arcs]
        for node, its_heads in enumerate(heads):
            for head in its_heads:
                self.daughters[head].append(node)
        for node, its_heads in enumerate(heads):
            own = self._variables(node)
            below = [self.arc[daughter] for daughter in self.daughters[node]]
            above = [variable for head in its_heads for variable in self._variables(head)]
            problem.post(partial(self._select, node), [self.reading[node], self.arc[node], *own])
            problem.post(partial(self._valency, node), [*own, *below])
            problem.post(partial(self._agree, node), [self.arc[node], *own, *above])
            if any(reading.word.is_silent for reading in nodes[node].readings):
                watched = [self.reading[node], self.arc[node], *above]
                problem.post(partial(self._license, node), watched)
        problem.post(self._tree, self.arc)

    def solved(self, domains: Domains) -> list[Solved]:
        return [
            Solved(
                node.readings[domains.only(self.reading[at])],
                domains.only(self.arc[at]),
                {name: domains[variable] for name, variable in self._features[at].items()},
            )
            for at, node in enumerate(self._nodes)
        ]

    def _variables(self, node: int) -> list[int]:
        return [self.word_class[node], *self._features[node].values()]

    def _allows(self, domains: Domains, node: int, features: Features) -> bool:
        own = self._features[node]
        return all(not domains[own[name]].isdisjoint(values) for name, values in features.items())

    def _impose(self, domains: Domains, node: int, features: Features) -> None:
        for name, values in features.items():
            domains.keep(self._features[node][name], values)

    def _select(self, node: int, domains: Domains) -> None:
        """Lexical selection: a node's class, features and incoming label are its reading's."""
        readings = self._nodes[node].readings
        labels = {arc.label for arc in domains[self.arc[node]]}
        classes = {c for c in domains[self.word_class[node]] if not c.incoming.isdisjoint(labels)}
        fitting = {
            at: readings[at]
            for at in domains[self.reading[node]]
            if readings[at].word_class in classes
            and self._allows(domains, node, readings[at].features)
        }
        domains.keep(self.reading[node], fitting.keys())
        classes = {reading.word_class for reading in fitting.values()}
        domains.keep(self.word_class[node], classes)
        labels = {label for word_class in classes for label in word_class.incoming}
        domains.keep(self.arc[node], {a for a in domains[self.arc[node]] if a.label in labels})
        for name, variable in self._features[node].items():
            if all(name in reading.features for reading in fitting.values()):
                values = {v for reading in fitting.values() for v in reading.features[name]}
                domains.keep(variable, values)
        if len(classes) == 1:
            self._equate(domains, node, node, classes.pop().agree.get(SELF, ()))

    def _valency(self, head: int, domains: Domains) -> None:
        """A head has as many daughters with each label as its class asks for."""
        possible: dict[str, list[int]] = defaultdict(list)
        certain: Counter[str] = Counter()
        for daughter in self.daughters[head]:
            for arc in domains[self.arc[daughter]]:
                if arc.head == head:
                    possible[arc.label].append(daughter)
                    certain[arc.label] += len(domains[self.arc[daughter]]) == 1
        needs = {
            word_class: needed
            for word_class in domains[self.word_class[head]]
            if (needed := self._needed(domains, head, word_class)) <= possible.keys()
            and all(_has_room(word_class, label, count) for label, count in certain.items())
        }
        domains.keep(self.word_class[head], needs.keys())
        for label, daughters in possible.items():
            arc = Arc(head, label)
            if len(daughters) == 1 and all(label in needed for needed in needs.values()):
                domains.keep(self.arc[daughters[0]], {arc})
            elif not any(_has_room(each, label, certain[label] + 1) for each in needs):
                for daughter in daughters:
                    if len(domains[self.arc[daughter]]) > 1:
                        domains.remove(self.arc[daughter], [arc])
        if word_class := domains.only(self.word_class[head]):
            for label in word_class.without.keys() - possible.keys():
                self._impose(domains, head, word_class.without[label])

    def _needed(self, domains: Domains, head: int, word_class: WordClass) -> set[str]:
        needed = {label for label, count in word_class.outgoing.items() if count in _REQUIRED}
        for label, features in word_class.without.items():
            if not self._allows(domains, head, features):
                needed.add(label)
        return needed

    def _agree(self, node: int, domains: Domains) -> None:
        """A daughter has the features that its head governs, and shares those that agree."""
        support = {arc: self._support(domains, node, arc) for arc in domains[self.arc[node]]}
        domains.keep(self.arc[node], {arc for arc in support if support[arc] is not None})
        arc = domains.only(self.arc[node])
        if arc and arc.label == ROOT:
            self._impose(domains, node, self._root)
        if arc and (classes := support[arc]):
            domains.keep(self.word_class[arc.head], classes)
            if word_class := domains.only(self.word_class[arc.head]):
                self._impose(domains, node, word_class.govern.get(arc.label, {}))
                self._equate(domains, arc.head, node, word_class.agree.get(arc.label, ()))

    def _support(self, domains: Domains, node: int, arc: Arc) -> set[WordClass] | None:
        """The head's classes under which the arc is possible, or None if it is not."""
        if arc.head == TOP:
            is_possible = arc.label == DELETED or self._allows(domains, node, self._root)
            return set() if is_possible else None
        above, below = self._features[arc.head], self._features[node]
        return {
            word_class
            for word_class in domains[self.word_class[arc.head]]
            if arc.label in word_class.outgoing
            and self._allows(domains, node, word_class.govern.get(arc.label, {}))
            and all(
                not domains[above[own]].isdisjoint(domains[below[other]])
                for own, other in word_class.agree.get(arc.label, ())
            )
        } or None

    def _equate(
        self, domains: Domains, head: int, node: int, pairs: Sequence[tuple[str, str]]
    ) -> None:
        for own, other in pairs:
            above, below = self._features[head][own], self._features[node][other]
            domains.keep(above, domains[below])
            domains.keep(below, domains[above])

    def _license(self, node: int, domains: Domains) -> None:
        """A silent word hangs only from a word that names its class under ``empty``."""
        at, arc = domains.only(self.reading[node]), domains.only(self.arc[node])
        if at is not None and arc and (word := self._nodes[node].readings[at].word).is_silent:
            if arc.head == TOP:
                raise ContradictionError
            variable = self.word_class[arc.head]
            domains.keep(variable, {c for c in domains[variable] if word.class_name in c.empty})

    def _tree(self, domains: Domains) -> None:
        """There is one root, and no cycle."""
        root = Arc(TOP, ROOT)
        fixed = {at: arc for at, variable in enumerate(self.arc) if (arc := domains.only(variable))}
        for start in fixed:
            node, seen = start, set()
            while node in fixed:
                if node in seen:
                    raise ContradictionError
                seen.add(node)
                node = fixed[node].head
        candidates = [variable for variable in self.arc if root in domains[variable]]
        if not candidates:
            raise ContradictionError
        chosen = next((each for each in candidates if domains.only(each)), None)
        if chosen is None and len(candidates) == 1:
            domains.keep(candidates[0], {root})
        for variable in candidates:
            if chosen not in (None, variable):
                domains.remove(variable, [root])


def _has_room(word_class: WordClass, label: str, daughters: int) -> bool:
    count = word_class.outgoing.get(label)
    return daughters == 0 or (count is not None and (daughters == 1 or count not in _SINGLE))


def _possible_arcs(node: Choices, at: int, classes: Sequence[set[WordClass]]) -> Iterator[Arc]:
    labels = {label for word_class in classes[at] for label in word_class.incoming}
    if DELETED in labels:
        yield Arc(TOP, DELETED)
    for head in node.heads:
        offered = {ROOT} if head == TOP else {out for c in classes[head] for out in c.outgoing}
        yield from (Arc(head, label) for label in labels & offered)
