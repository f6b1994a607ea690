"""The graphs of one translation over their common nodes, and a drawing of them in text."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from corpusmith.parallel.translation.grammar.dominance import TOP, Arc, Solved
from corpusmith.parallel.translation.grammar.parsing import Parse
from corpusmith.parallel.translation.grammar.precedence import linearise, precedence_arcs
from corpusmith.parallel.translation.lexicon.entries import DELETED, Features


@dataclass(frozen=True)
class GraphNode:
    """A node in one graph, with its incoming arc. The root's head is 0."""

    number: int
    word: str
    head: int
    label: str
    features: str = ""


@dataclass(frozen=True)
class Graph:
    """One dimension. A node has the same number in every graph, and is left out where deleted."""

    name: str
    nodes: tuple[GraphNode, ...]

    def draw(self) -> str:
        """The graph as a tree, a node a line."""
        return "\n".join([self.name, *self._branches(0, "")])

    def _branches(self, head: int, indent: str) -> Iterator[str]:
        daughters = [node for node in self.nodes if node.head == head]
        for node in daughters:
            fork, below = ("└─", "   ") if node is daughters[-1] else ("├─", "│  ")
            line = f"{indent}{fork} {node.label}: {node.number} {node.word}  {node.features}"
            yield line.rstrip()
            yield from self._branches(node.number, indent + below)


def multigraph(
    parse: Parse, generated: Sequence[Solved], source: str, target: str, declared: Features
) -> tuple[Graph, ...]:
    """The five graphs. ``declared`` is the source's features: one that is free is not shown."""
    used = sorted({*_dominance_arcs(parse.nodes), *_dominance_arcs(generated)})
    numbers = {TOP: 0} | {node: number for number, node in enumerate(used, 1)}

    def graph(name: str, arcs: Mapping[int, Arc], nodes: Sequence[Solved]) -> Graph:
        words = {at: nodes[at].reading.text or nodes[at].reading.word.lemma for at in arcs}
        return Graph(
            name,
            tuple(
                GraphNode(numbers[at], words[at], numbers[arc.head], arc.label)
                for at, arc in arcs.items()
            ),
        )

    concepts = tuple(
        GraphNode(
            numbers[at],
            next(each for each in concept.meanings if each in generated[at].reading.word.meanings),
            numbers[concept.arc.head],
            concept.arc.label,
            " ".join(
                f"{name}={','.join(sorted(values))}"
                for name, values in concept.features.items()
                if values != declared[name]
            ),
        )
        for at, concept in parse.concepts.items()
    )
    words = [at for at, node in enumerate(parse.nodes) if node.reading.text]
    return (
        graph(f"{source} dominance (ID)", _dominance_arcs(parse.nodes), parse.nodes),
        graph(f"{source} order (LP)", precedence_arcs(parse.nodes, words), parse.nodes),
        Graph("Semantics (SEM)", concepts),
        graph(f"{target} dominance (ID)", _dominance_arcs(generated), generated),
        graph(f"{target} order (LP)", precedence_arcs(generated, linearise(generated)), generated),
    )


def _dominance_arcs(nodes: Sequence[Solved]) -> dict[int, Arc]:
    return {at: node.arc for at, node in enumerate(nodes) if node.arc.label != DELETED}
