"""Reduplication: the ways through the network that take an affix which copies.

A copy has no spelling until the stem is known, so it is in no affix table. Words with one are
found by generating and testing: each stretch that could be the stem is taken in turn, and the
network is walked forwards along the word, with the copies that this stem gives. A copy is then an
affix like any other: conditions, archiphonemes and rewrite rules apply to it, and its neighbours
see its letters.

Generation spells copies by the same ``follow``, so the two directions agree.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from corpusmith.morphology.grammar.ast import Arc, Description
from corpusmith.morphology.grammar.letters import is_mark
from corpusmith.morphology.grammar.network import Budget, Network, Node, PrefixPath, Step, Steps
from corpusmith.morphology.grammar.phonology import Copies
from corpusmith.morphology.grammar.validation import after_stem

MOST_STEPS = 100_000
_KEPT = 10_000


class Base(NamedTuple):
    """What a reduplicant may copy. The fields are named as after ``of`` in a grammar."""

    stem: str
    lemma: str
    word: str = ""


class Reduplicator:
    """Spells the affixes that copy, and finds the paths that have them in a word."""

    def __init__(self, grammar: Description, network: Network) -> None:
        self._grammar = grammar
        self._network = network
        self.arcs = [arc for arc in grammar.arcs if arc.reduplicants]
        suffix_states = after_stem(grammar)
        self._needs = {(arc.source in suffix_states, self._fixed(arc)) for arc in self.arcs}
        """For each such affix, whether it follows the stem, and the letters that it must have."""
        self._longest = max(map(len, network.tables.arcs), default=0)
        self._spelled = lru_cache(_KEPT)(self._spell)
        self._sites: dict[Node, list[tuple[Steps, Node, Arc]]] = {}

    def base(self, spelled: str, lemma: str, stem_class: str) -> Base:
        bare = lemma.removesuffix(self._grammar.citation(stem_class)) or lemma
        return Base(spelled, self._grammar.fold(bare))

    def follow(self, arc: Arc, node: Node, base: Base) -> list[tuple[Step, Node]]:
        """The spellings of an arc that have a copy in them, and where each leads."""
        copies = []
        for name in arc.reduplicants:
            reduplicant = self._grammar.reduplicants[name]
            copies.append((name, reduplicant.copy(getattr(base, reduplicant.source))))
        return self._spelled(arc, node, tuple(copies))

    def spans(self, text: str, starts: list[int], live: list[int]) -> Iterator[tuple[int, int]]:
        """Where the stem could be if the word has a copy.

        ``starts`` and ``live`` say where it could start and end if it has none on that side.
        """
        letters = set(text)
        sides = {is_suffix for is_suffix, fixed in self._needs if fixed <= letters}
        if not sides:
            return
        for start in range(len(text)) if False in sides else starts:
            for end in range(len(text), start, -1):
                copy_before = False in sides and start > 0
                copy_after = True in sides and end < len(text)
                if copy_after or (copy_before and live[end]):
                    yield start, end

    def prefix_paths(
        self, prefixes: str, stem_class: str, base: Base, budget: Budget
    ) -> Iterator[PrefixPath]:
        """The ways to spell all that stands before a stem, with a copy or without."""
        for steps, node, at in self.walk(self._network.start, prefixes, 0, base, budget):
            if at == len(prefixes):
                for last in self._network.prefix_paths_at(node).get(stem_class, ()):
                    yield PrefixPath(steps + last.steps, last.arc, last.gate, last.bit)

    def walk(
        self, node: Node, text: str, start: int, base: Base, budget: Budget
    ) -> Iterator[tuple[Steps, Node, int]]:
        """Each run of affixes that the text has from ``start``, with the place where it stops."""
        network = self._network
        waiting: list[tuple[Steps, Node, int]] = [((), node, start)]
        while waiting and budget.steps > 0:
            yield (reached := waiting.pop())
            steps, node, at = reached
            before = len(waiting)
            for end in range(at + 1, min(len(text), at + self._longest) + 1):
                if (affix := text[at:end]) in network.tables.arcs:
                    waiting += [(steps + more, to, end) for more, to in network.moves(node, affix)]
            if at < len(text):
                waiting += [
                    (steps + more, to, at + len(more[-1].text))
                    for more, to in self.moves(node, Base(base.stem, base.lemma, text[:at]))
                    if text.startswith(more[-1].text, at)
                ]
            budget.steps -= 1 + len(waiting) - before

    def moves(self, node: Node, base: Base) -> Iterator[tuple[Steps, Node]]:
        """The copies that can come next, each after the silent steps that lead to it."""
        if (sites := self._sites.get(node)) is None:
            sites = self._sites[node] = [
                (steps, here, arc)
                for steps, here in self._network.closure(node)
                for arc in self._grammar.states[here.state]
                if arc.reduplicants
            ]
        for steps, here, arc in sites:
            for step, target in self.follow(arc, here, base):
                yield (*steps, step), target

    def _spell(self, arc: Arc, node: Node, copies: Copies) -> list[tuple[Step, Node]]:
        phonology = self._network.phonology
        return [
            (Step(arc, text, plain, is_copy=True), self._network.node(arc.target, after))
            for text, plain, after in phonology.spellings(arc, node.context, copies)
            if text and phonology.passes(node.context.gate, arc.gloss, text)
        ]

    def _fixed(self, arc: Arc) -> frozenset[str]:
        """What is no letter, such as a hyphen, in all of an arc's spellings and in no rule."""
        grammar = self._grammar
        spellings = (each for allomorph in arc.allomorphs for each in allomorph.spellings)
        shared = set.intersection(*(set(grammar.units(spelling)) for spelling in spellings))
        changed = "".join(old for rule in grammar.rewrites for old in rule.changes)
        shared -= {*grammar.archiphonemes, *grammar.reduplicants, *changed}
        return frozenset(unit for unit in shared if not (unit.isalpha() or is_mark(unit)))
