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
from corpusmith.morphology.grammar.network import Network, Node, PrefixPath, Steps
from corpusmith.morphology.grammar.stems import Stem
from corpusmith.morphology.grammar.unification import AnalysisBuilder, ClashError

MOST_STEPS = 400_000


class _PartialForm(NamedTuple):
    """A word under way. It has a prefix path and a shape once it is past the stem.

    A prefix that copies the stem settles the shape earlier.
    """

    node: Node
    steps: Steps
    features: tuple[Feature, ...]
    prefix_path: PrefixPath | None = None
    shape: Shape | None = None


class FormGenerator:
    """Lists a stem's forms by a best-first search of the network, the fewest affixes first.

    Derivations, clitics and tolerated arcs are left out, and no loop is gone round twice.
    """

    def __init__(
        self, grammar: Description, network: Network, alternator: Alternator, matcher: Matcher
    ) -> None:
        self._network = network
        self._alternator = alternator
        self._matcher = matcher
        self._builder = AnalysisBuilder(grammar)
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
        waiting = [(0, next(order), _PartialForm(self._network.start, (), ()))]
        longest = math.inf
        while waiting and waiting[0][0] <= longest:
            length, _, partial = heapq.heappop(waiting)
            if partial.prefix_path and self._network.can_end(partial.node):
                for word, analysis in self._finished(stem, partial):
                    if wanted.items() <= parse_feats(analysis.feats).items():
                        longest = min(longest, length + 1) if only_plain else longest
                        yield word, analysis
            for grown, longer in self._continuations(partial, stem, shapes):
                if (number := next(order)) > MOST_STEPS:
                    raise LimitError(f'"{stem.lemma}" has too many forms. Ask for some features.')
                if longer.features is partial.features or self._is_viable(longer.features, wanted):
                    heapq.heappush(waiting, (length + grown, number, longer))

    def _continuations(
        self, partial: _PartialForm, stem: Stem, shapes: list[Shape]
    ) -> Iterator[tuple[bool, _PartialForm]]:
        node, steps, features, prefix_path, shape = partial
        for arc in self._arcs[node.state]:
            more = features + arc.clauses.features if arc.clauses.features else features
            if arc.stem_class == stem.stem_class:
                path_to_stem = PrefixPath(steps, arc, node.context.gate, 0)
                for each in [shape] if shape else shapes:
                    if self._matcher.fits(path_to_stem, each.kind, each.text):
                        after = self._network.node(arc.target, each.kind.context)
                        yield (
                            False,
                            _PartialForm(after, (), more + each.kind.features, path_to_stem, each),
                        )
            elif not arc.stem_class and all(step.arc is not arc for step in steps):
                for step, after in self._network.follow(arc, node):
                    yield (
                        bool(step.text),
                        _PartialForm(after, (*steps, step), more, prefix_path, shape),
                    )
                if arc.reduplicants:
                    yield from self._copies(partial._replace(features=more), arc, stem, shapes)

    def _copies(
        self, partial: _PartialForm, arc: Arc, stem: Stem, shapes: list[Shape]
    ) -> Iterator[tuple[bool, _PartialForm]]:
        reduplicator = self._matcher.reduplicator
        for shape in [partial.shape] if partial.shape else shapes:
            base = reduplicator.base(shape.text, stem.lemma, stem.stem_class)
            base = base._replace(word=_spelled(partial))
            for step, after in reduplicator.follow(arc, partial.node, base):
                yield True, partial._replace(node=after, steps=(*partial.steps, step), shape=shape)

    def _is_viable(self, features: tuple[Feature, ...], wanted: Mapping[str, str]) -> bool:
        try:
            values = self._builder.values(features)
        except ClashError:
            return False
        return all(
            values.get(name, value) == value or (name, value) in self._outcomes
            for name, value in wanted.items()
        )

    def _finished(self, stem: Stem, partial: _PartialForm) -> Iterator[tuple[str, Analysis]]:
        assert partial.prefix_path and partial.shape
        try:
            template = self._builder.template(
                partial.prefix_path, partial.shape.kind.features, partial.steps
            )
        except ClashError:
            return
        word = _spelled(partial)
        yield word, template.fill(word, stem.lemma, partial.shape.text)


def _spelled(partial: _PartialForm) -> str:
    last = "".join(step.text for step in partial.steps)
    if not (partial.prefix_path and partial.shape):
        return last
    return "".join(step.text for step in partial.prefix_path.steps) + partial.shape.text + last


def _inflects(arc: Arc) -> bool:
    return not (arc.clauses.derive or arc.clauses.part or "tolerated" in arc.clauses.flags)
