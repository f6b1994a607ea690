"""The Linear Precedence graph: each word stands in a field of its head's word order.

The graph is projective, and has the heads of the dominance graph. For the source the positions are
given and constrain the arcs; for the target the arcs are found first and give the positions.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from corpusmith.parallel.translation.grammar.dominance import TOP, Arc, Dominance, Solved
from corpusmith.parallel.translation.grammar.solver import Domains, Problem
from corpusmith.parallel.translation.lexicon.entries import ROOT, SELF


def post_word_order(problem: Problem, dominance: Dominance, length: int) -> None:
    """The first ``length`` nodes are words, and stand in the order of their numbers."""
    arcs = dominance.arc[:length]
    for node in range(length):
        problem.post(partial(_projective, arcs, node), [arcs[node]])
        daughters = [each for each in dominance.daughters[node] if each < length]
        watched = [dominance.word_class[node], *(arcs[each] for each in daughters)]
        problem.post(partial(_ordered, dominance, node, daughters), watched)


def _projective(arcs: Sequence[int], node: int, domains: Domains) -> None:
    if arc := domains.only(arcs[node]):
        left, right = sorted((node, arc.head))
        for other, variable in enumerate(arcs):
            if left < other < right:
                crossing = [each for each in domains[variable] if not left <= each.head <= right]
            elif other not in (left, right):
                crossing = [each for each in domains[variable] if left < each.head < right]
            else:
                continue
            domains.remove(variable, crossing)


def _ordered(dominance: Dominance, head: int, daughters: Sequence[int], domains: Domains) -> None:
    placed = [(head, SELF)]
    for daughter in daughters:
        arc = domains.only(dominance.arc[daughter])
        if arc and arc.head == head:
            placed.append((daughter, arc.label))
    labels = [label for _, label in sorted(placed)]
    classes = {each for each in domains[dominance.word_class[head]] if each.fields(labels)}
    domains.keep(dominance.word_class[head], classes)
    for daughter in daughters:
        arcs = domains[dominance.arc[daughter]]
        for arc in arcs if len(arcs) > 1 else ():
            if arc.head == head:
                labels = [label for _, label in sorted([*placed, (daughter, arc.label)])]
                if not any(each.fields(labels) for each in classes):
                    domains.remove(dominance.arc[daughter], [arc])


def linearise(nodes: Sequence[Solved]) -> list[int]:
    """The nodes that are pronounced, in order. Those in one field keep the source's order."""

    def phrase(head: int) -> Iterator[int]:
        word_class = nodes[head].reading.word_class
        members = [(at, node.arc.label) for at, node in enumerate(nodes) if node.arc.head == head]
        members.append((head, SELF))
        for at, _ in sorted(members, key=lambda member: word_class.usual_field(member[1])):
            yield from [head] if at == head else phrase(at)

    root = next(at for at, node in enumerate(nodes) if node.arc.label == ROOT)
    return [at for at in phrase(root) if nodes[at].reading.text]


def precedence_arcs(nodes: Sequence[Solved], order: Sequence[int]) -> dict[int, Arc]:
    """Each pronounced node's head, and the field in which it stands."""
    arcs = {at: Arc(TOP, ROOT) for at in order if nodes[at].arc.head == TOP}
    for head in order:
        members = [at for at in order if head in (at, nodes[at].arc.head)]
        labels = [SELF if at == head else nodes[at].arc.label for at in members]
        fields = nodes[head].reading.word_class.fields(labels) or labels
        arcs |= {
            at: Arc(head, name) for at, name in zip(members, fields, strict=True) if at != head
        }
    return {at: arcs[at] for at in order if at in arcs}
