"""Generation: the target's dominance graph over the nodes of a parse.

A content node may be any form of any word that its cross-lingual links lead to. The source's
function words are deleted, and the target's come as empty nodes, which the content words trigger.
The constraints are those of parsing, and linking takes the place of word order.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from corpusmith.parallel.translation.grammar.dominance import TOP, Choices, Dominance, Solved
from corpusmith.parallel.translation.grammar.parsing import Parse, empty_nodes
from corpusmith.parallel.translation.grammar.solver import Budget, Domains, Problem
from corpusmith.parallel.translation.lexicon.entries import ABSENT, Features, Reading, unify
from corpusmith.parallel.translation.lexicon.lexicon import Lexicon

_MOST_SYNONYMS = 4
_SYNONYM_COST = 0.1


def generate(
    lexicon: Lexicon, parse: Parse, root: Features, budget: Budget
) -> Iterator[list[Solved]]:
    """Every sentence that means the same. The parse's nodes keep their numbers."""
    readings = [_readings(lexicon, parse, node) for node in range(len(parse.nodes))]
    empty = dict(enumerate(empty_nodes(readings, lexicon.function_words), len(readings)))
    # A group is a content word with the function words that may carry it, as "be" does "tired".
    groups = {TOP: [TOP]} | {node: [node] for node in parse.concepts}
    for at, (trigger, fillers) in empty.items():
        if trigger in groups and any(reading.word_class.carries for reading in fillers):
            groups[trigger].append(at)
    heads = {at: [node.trigger] for at, node in empty.items()}
    for node, concept in parse.concepts.items():
        heads |= dict.fromkeys(groups[node], groups[concept.arc.head])
        heads[node] = heads[node] + groups[node][1:]
    readings += [node.readings for node in empty.values()]
    nodes = [Choices(each, heads.get(at, [])) for at, each in enumerate(readings)]
    problem = Problem(budget)
    dominance = Dominance(problem, nodes, lexicon.features, root)
    for node, concept in parse.concepts.items():
        head, role = concept.arc
        for member in groups[node] if head != TOP else ():
            link = partial(_link, dominance, groups[head], role, member)
            problem.post(link, [dominance.word_class[head], dominance.arc[member]])
    return map(dominance.solved, problem.solutions())


def _readings(lexicon: Lexicon, parse: Parse, node: int) -> list[Reading]:
    """The target's forms that have the node's meaning and features, and a link for each role."""
    if node not in parse.concepts:
        return [ABSENT]
    concept = parse.concepts[node]
    roles = {other.arc.label for other in parse.concepts.values() if other.arc.head == node}
    found = []
    ranks: dict[str, int] = {}
    for reading in lexicon.expressing(concept.meanings):
        if roles <= reading.word_class.link.keys():
            shared = concept.features.keys() & reading.word_class.transfer
            features = unify(reading.features, {name: concept.features[name] for name in shared})
            if features is not None:
                rank = ranks.setdefault(reading.word.lemma, len(ranks)) if reading.text else 0
                if rank == _MOST_SYNONYMS:
                    break
                cost = reading.cost + rank * _SYNONYM_COST
                found.append(reading._replace(features=features, cost=cost))
    return sorted(found, key=lambda reading: reading.cost)


def _link(
    dominance: Dominance, group: Sequence[int], role: str, node: int, domains: Domains
) -> None:
    """An arc from the group of the semantic head has a label that the head links to the role."""
    variable = dominance.word_class[group[0]]
    labels = {label for word_class in domains[variable] for label in word_class.link[role]}
    arcs = domains[dominance.arc[node]]
    domains.remove(
        dominance.arc[node], (a for a in arcs if a.head in group and a.label not in labels)
    )
    arc = domains.only(dominance.arc[node])
    if arc and arc.head in group:
        domains.keep(variable, {each for each in domains[variable] if arc.label in each.link[role]})
