"""Parsing: the source's dominance and order graphs, and the semantic graph that they are linked to.

A node is made for each word, and an empty node for each class that a reading names under ``empty``
and that has silent words. The constraints decide whether an empty node is needed: it is the dropped
subject of a verb that has no other, and else stays deleted.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from corpusmith.parallel.translation.grammar.dominance import TOP, Arc, Choices, Dominance, Solved
from corpusmith.parallel.translation.grammar.precedence import post_word_order
from corpusmith.parallel.translation.grammar.solver import Budget, Problem
from corpusmith.parallel.translation.lexicon.entries import ABSENT, ROOT, Features, Reading
from corpusmith.parallel.translation.lexicon.lexicon import Lexicon

_DEEPEST_EMPTY_NODE = 2


class Concept(NamedTuple):
    """A node of the semantic graph."""

    meanings: Sequence[str]
    arc: Arc
    features: Features


@dataclass(frozen=True)
class Parse:
    """One analysis of the source. Its words are the first nodes, and the empty nodes follow."""

    nodes: Sequence[Solved]
    concepts: dict[int, Concept]
    """Function words and unused empty nodes are deleted, and so have none."""

    @property
    def cost(self) -> float:
        return sum(node.reading.cost for node in self.nodes)


class EmptyNode(NamedTuple):
    trigger: int
    readings: list[Reading]


def empty_nodes(
    readings: Sequence[Sequence[Reading]], fillers: Callable[[str], list[Reading]]
) -> list[EmptyNode]:
    """The nodes that follow these, given each class's fillers. An empty node may trigger more."""
    found: list[EmptyNode] = []
    triggers = list(enumerate(readings))
    for _ in range(_DEEPEST_EMPTY_NODE):
        start = len(found)
        for trigger, its_readings in triggers:
            names = (name for reading in its_readings for name in reading.word_class.empty)
            for name in dict.fromkeys(names):
                if candidates := fillers(name):
                    found.append(EmptyNode(trigger, [ABSENT, *candidates]))
        triggers = [(len(readings) + at, found[at].readings) for at in range(start, len(found))]
    return found


def parse(
    lexicon: Lexicon, words: Sequence[Sequence[Reading]], root: Features, budget: Budget
) -> Iterator[Parse]:
    """Every analysis of words with these readings, whose head has the ``root`` features."""
    everyone = {TOP, *range(len(words))}
    nodes = [Choices(readings, everyone - {at}) for at, readings in enumerate(words)]
    for trigger, readings in empty_nodes(words, lexicon.silent_words):
        nodes.append(Choices(readings, [trigger]))
    problem = Problem(budget)
    dominance = Dominance(problem, nodes, lexicon.features, root)
    post_word_order(problem, dominance, len(words))
    for solution in problem.solutions():
        solved = dominance.solved(solution)
        if concepts := _concepts(solved):
            yield Parse(solved, concepts)


def _concepts(nodes: Sequence[Solved]) -> dict[int, Concept] | None:
    """The semantic graph, or None if a content word's arc is linked to no role.

    This is the paper's "linking end", kept local: the daughter on a role's arc has the linked label
    in the dominance graph, under the word itself or under the function word that carries it.
    """
    carried = {
        node.arc.head: at
        for at, node in enumerate(nodes)
        if node.arc.head != TOP
        and nodes[node.arc.head].reading.word_class.carries == node.arc.label
    }
    concepts = {}
    for at, node in enumerate(nodes):
        if not node.reading.word.meanings:
            continue
        arc = nodes[node.arc.head].arc if at in carried.values() else node.arc
        if arc.label != ROOT:
            head = carried.get(arc.head, arc.head)
            links = nodes[head].reading.word_class.link
            role = next((role for role, labels in links.items() if arc.label in labels), None)
            if role is None or not nodes[head].reading.word.meanings:
                return None
            arc = Arc(head, role)
        features = {name: node.features[name] for name in node.reading.word_class.transfer}
        concepts[at] = Concept(node.reading.word.meanings, arc, features)
    return concepts
