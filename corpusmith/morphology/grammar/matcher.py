"""Finding a word's readings: with a known stem, or as a compound of known stems."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile

import msgspec
from msgspec.structs import replace

from corpusmith.morphology.grammar.affix_tables import SuffixMatch
from corpusmith.morphology.grammar.alternation import StemKind
from corpusmith.morphology.grammar.ast import Description
from corpusmith.morphology.grammar.clauses import holds
from corpusmith.morphology.grammar.compiler import StemIndex
from corpusmith.morphology.grammar.ending_tables import EndingTables, Templates
from corpusmith.morphology.grammar.network import Budget, Network, PrefixPath
from corpusmith.morphology.grammar.reduplication import MOST_STEPS, Reduplicator
from corpusmith.morphology.grammar.stems import Stem
from corpusmith.morphology.grammar.unification import AnalysisBuilder, AnalysisTemplate, ClashError

STEPS_FOR_A_READING = 20
SHORTEST_MEMBER = 3
"""Of a compound: shorter stems, or two so short, are found by chance in many words."""


class PendingAnalysis(msgspec.Struct, frozen=True, gc=False):
    """An analysis that is not yet spelled out, since most guesses never need to be."""

    cost: float
    template: AnalysisTemplate
    word: str
    spelled: str
    """The stem as it stands in the word."""
    lemma: str
    stem_class: str
    marks: tuple[str, ...] = ()

    @property
    def stem(self) -> Stem:
        return Stem(self.lemma, self.stem_class, self.marks)


class MatchedWord(msgspec.Struct, gc=False):
    """A word with its affixes looked up."""

    text: str
    match: SuffixMatch
    prefix_paths: list[tuple[int, dict[str, list[PrefixPath]]]]
    budget: Budget


class Matcher:
    """Joins the stems of an index to the prefix paths before them and the endings after them."""

    def __init__(self, grammar: Description, network: Network, endings: EndingTables) -> None:
        self._compounds = {(first, second) for first, second, _ in grammar.compounds}
        self._first_members = {first for first, _ in self._compounds}
        self._network = network
        self._endings = endings
        self._builder = AnalysisBuilder(grammar)
        self.reduplicator = Reduplicator(grammar, network)

    def known(self, text: str, index: StemIndex) -> list[PendingAnalysis]:
        word = self.word(text)
        live, entries, found = word.match.live, index.entries, []
        for start, prefix_paths in word.prefix_paths:
            for end in range(len(text), start - 1, -1):
                if not live[end]:
                    continue
                for entry in entries.get(stem := text[start:end], ()):
                    kind = index.kinds[entry.kind]
                    for template in self.fitting(word, prefix_paths, kind, stem, end):
                        cost = entry.cost + template.cost
                        found.append(
                            PendingAnalysis(
                                cost, template, text, stem, entry.lemma, kind.stem_class
                            )
                        )
        if self.reduplicator.arcs:
            found += self._known_with_copies(word, index)
        return found

    def _known_with_copies(self, word: MatchedWord, index: StemIndex) -> Iterator[PendingAnalysis]:
        text = word.text
        for start, end in self.spans_beside_copies(word):
            for entry in index.entries.get(stem := text[start:end], ()):
                kind = index.kinds[entry.kind]
                for template in self.with_copies(word, start, end, kind, entry.lemma):
                    cost = entry.cost + template.cost
                    yield PendingAnalysis(cost, template, text, stem, entry.lemma, kind.stem_class)

    def spans_beside_copies(self, word: MatchedWord) -> Iterator[tuple[int, int]]:
        """Where the stem of a reduplicated word could be. The search has a budget of its own."""
        word.budget = Budget(MOST_STEPS)
        starts = [start for start, _ in word.prefix_paths]
        spans = self.reduplicator.spans(word.text, starts, word.match.live)
        return takewhile(lambda _: word.budget.steps > 0, spans)

    def with_copies(
        self, word: MatchedWord, start: int, end: int, kind: StemKind, lemma: str
    ) -> Iterator[AnalysisTemplate]:
        """The readings with this stem in this place in which some affix is a copy."""
        text, network, reduplicator = word.text, self._network, self.reduplicator
        base = reduplicator.base(text[start:end], lemma, kind.stem_class)
        for path in reduplicator.prefix_paths(text[:start], kind.stem_class, base, word.budget):
            if not self.fits(path, kind, base.stem):
                continue
            after_stem = network.node(path.arc.target, kind.context)
            for steps, node, at in reduplicator.walk(after_stem, text, end, base, word.budget):
                if at == len(text) and any(step.is_copy for step in path.steps + steps):
                    for last in network.exits(node):
                        word.budget.steps -= STEPS_FOR_A_READING
                        with suppress(ClashError):
                            yield self._builder.template(path, kind.features, steps + last)

    def compounds(self, text: str, index: StemIndex) -> Iterator[PendingAnalysis]:
        """A bare stem followed by a word of its own."""
        allowed, firsts = self._compounds, self._first_members
        for cut in range(SHORTEST_MEMBER, len(text) - SHORTEST_MEMBER + 1) if allowed else ():
            if (head := text[:cut]) not in index.entries:
                continue
            members = [
                (entry.cost, kind.stem_class)
                for entry in index.entries[head]
                if (kind := index.kinds[entry.kind]).stem_class in firsts
                and self._network.phonology.affix_passes(kind.context.gate, "", "")
            ]
            for last in self.known(text[cut:], index) if members else ():
                fitting = [each for each in members if (each[1], last.stem_class) in allowed]
                is_long = len(last.spelled) >= SHORTEST_MEMBER + (cut == SHORTEST_MEMBER)
                if fitting and is_long and not last.template.before:
                    cost, first_class = min(fitting)
                    template = replace(last.template, member=(head, first_class.partition(".")[0]))
                    yield replace(last, cost=cost + last.cost, template=template, word=text)

    def fits(self, prefix_path: PrefixPath, kind: StemKind, stem: str) -> bool:
        """Whether the stem can stand after these prefixes and on this arc."""
        passes = self._network.phonology.passes
        if prefix_path.gate and not passes(
            prefix_path.gate, kind.stem_class.partition(".")[0], stem
        ):
            return False
        if kind.after and not passes(kind.after, *prefix_path.last_prefix, ending=True):
            return False
        tests = prefix_path.arc.clauses.tests
        return not tests or holds(tests, kind.context.marks.union(kind.context.properties))

    def word(self, text: str) -> MatchedWord:
        network = self._network
        return MatchedWord(text, network.tables.match(text), network.prefix_paths(text), Budget())

    def fitting(
        self,
        word: MatchedWord,
        prefix_paths: dict[str, list[PrefixPath]],
        kind: StemKind,
        stem: str,
        end: int,
    ) -> Templates:
        found: Templates = ()
        alive, budget = word.match.live[end], word.budget
        for prefix_path in prefix_paths.get(kind.stem_class, ()):
            if not alive & prefix_path.bit or budget.steps <= 0:
                continue
            is_free = not (prefix_path.gate or kind.after or prefix_path.arc.clauses.tests)
            if is_free or self.fits(prefix_path, kind, stem):
                templates = self._endings.templates(prefix_path, kind, word.text[end:], word.match)
                # Charged alike whether or not they were at hand, so that answers never vary.
                budget.steps -= STEPS_FOR_A_READING * (1 + len(templates))
                found += templates
        return found
