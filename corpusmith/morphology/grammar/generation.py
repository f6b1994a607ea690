"""Running a grammar forwards: the inflected forms of a stem, the plainest first."""

import heapq
import math
from collections.abc import Iterator, Mapping
from itertools import count
from typing import NamedTuple

from corpusmith.core.errors import LimitError
from corpusmith.morphology.analysis import Analysis, parse_feats
from corpusmith.morphology.grammar.alternation import Alternator, Shape
from corpusmith.morphology.grammar.ast import Arc, Description
from corpusmith.morphology.grammar.clauses import Feature
from corpusmith.morphology.grammar.matcher import Matcher
from corpusmith.morphology.grammar.network import Network, Node, Opening, Steps
from corpusmith.morphology.grammar.stems import Stem
from corpusmith.morphology.grammar.unification import AnalysisBuilder, ClashError

MOST_STEPS = 400_000


class _Draft(NamedTuple):
    """A word under way. It has an opening and a shape once it is past the stem."""

    node: Node
    steps: Steps
    features: tuple[Feature, ...]
    opening: Opening | None = None
    shape: Shape | None = None


class Generator:
    """Derivations, clitics and tolerated arcs are left out, and no loop is gone round twice."""

    def __init__(
        self, grammar: Description, network: Network, alternator: Alternator, matcher: Matcher
    ) -> None:
        self._network = network
        self._alternator = alternator
        self._matcher = matcher
        self._framer = AnalysisBuilder(grammar)
        self._arcs = {
            state: [arc for arc in arcs if _inflects(arc)] for state, arcs in grammar.states.items()
        }
        self._outcomes = {(name, value) for (name, *_), value in grammar.combinations.items()}
        self._outcomes |= {
            (name, value)
            for clauses, _ in grammar.clauses
            for name, operator, value in clauses.features
            if operator == ":="
        }

    def inflect(
        self, stem: Stem, wanted: Mapping[str, str], only_plain: bool = False
    ) -> Iterator[tuple[str, Analysis]]:
        """The forms that have the wanted features.

        ``only_plain`` stops at those with one morph more than the shortest of them.
        """
        if "tolerated" in self._alternator.clauses(stem).flags:
            return
        shapes = self._alternator.shapes(stem)
        order = count()
        waiting = [(0, next(order), _Draft(self._network.start, (), ()))]
        longest = math.inf
        while waiting and waiting[0][0] <= longest:
            length, _, draft = heapq.heappop(waiting)
            if draft.opening and self._network.can_end(draft.node):
                for word, analysis in self._finished(stem, draft):
                    if wanted.items() <= parse_feats(analysis.feats).items():
                        longest = min(longest, length + 1) if only_plain else longest
                        yield word, analysis
            for grown, longer in self._continuations(draft, stem, shapes):
                if (number := next(order)) > MOST_STEPS:
                    raise LimitError(f'"{stem.lemma}" has too many forms. Ask for some features.')
                if longer.features is draft.features or self._is_viable(longer.features, wanted):
                    heapq.heappush(waiting, (length + grown, number, longer))

    def _continuations(
        self, draft: _Draft, stem: Stem, shapes: list[Shape]
    ) -> Iterator[tuple[bool, _Draft]]:
        node, steps, features, opening, shape = draft
        for arc in self._arcs[node.state]:
            more = features + arc.clauses.features if arc.clauses.features else features
            if arc.stem_class == stem.stem_class:
                entrance = Opening(steps, arc, node.context.gate, 0)
                for each in shapes:
                    if self._matcher.fits(entrance, each.kind, each.text):
                        after = self._network.node(arc.target, each.kind.context)
                        yield False, _Draft(after, (), more + each.kind.features, entrance, each)
            elif not arc.stem_class and all(step.arc is not arc for step in steps):
                for step, after in self._network.follow(arc, node):
                    yield bool(step.text), _Draft(after, (*steps, step), more, opening, shape)

    def _is_viable(self, features: tuple[Feature, ...], wanted: Mapping[str, str]) -> bool:
        try:
            values = self._framer.values(features)
        except ClashError:
            return False
        return all(
            values.get(name, value) == value or (name, value) in self._outcomes
            for name, value in wanted.items()
        )

    def _finished(self, stem: Stem, draft: _Draft) -> Iterator[tuple[str, Analysis]]:
        assert draft.opening and draft.shape
        try:
            frame = self._framer.frame(draft.opening, draft.shape.kind.features, draft.steps)
        except ClashError:
            return
        prefixes = "".join(step.text for step in draft.opening.steps)
        word = prefixes + draft.shape.text + "".join(step.text for step in draft.steps)
        yield word, frame.fill(word, stem.lemma, draft.shape.text)


def _inflects(arc: Arc) -> bool:
    return not (arc.clauses.derive or arc.clauses.part or "tolerated" in arc.clauses.flags)
