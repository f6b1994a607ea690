"""Readings whose stem is in no list: it is what the affixes leave, if it fits a pattern."""

from collections.abc import Iterator, Sequence

from corpusmith.morphology.grammar.alternation import Alternator, Shape
from corpusmith.morphology.grammar.description import Description, StemRule
from corpusmith.morphology.grammar.matcher import Matcher, Reading
from corpusmith.morphology.grammar.network import Network
from corpusmith.morphology.grammar.rewriting import could_hold, undone
from corpusmith.morphology.grammar.stems import Stem

_COST_OF_GUESSED_LETTER = 1.0


class Guesser:
    def __init__(
        self,
        grammar: Description,
        rules: Sequence[StemRule],
        network: Network,
        alternator: Alternator,
        matcher: Matcher,
    ) -> None:
        self._grammar = grammar
        self._network = network
        self._alternator = alternator
        self._matcher = matcher
        self._rules = [(rule, self._rewrites_for(rule)) for rule in rules]
        self._keeps_start = not network.tables.prefixes and all(r.at_end for r in grammar.rewrites)
        """Whether a stem always starts as its word does."""
        self._triggered: dict[str, set[int]] = {}

    def readings(self, text: str, guessed: bool) -> Iterator[Reading]:
        """Guessed stems cost more the longer they are, so that affixes are not taken for stem."""
        rules = [
            each
            for each in self._rules
            if not self._keeps_start or each[0].pattern.may_start(text[:1])
        ]
        if not rules:
            return
        word = self._matcher.word(text)
        for start, openings in word.openings:
            # The bits of the states that each rule's stems lead to.
            targets = [sum({o.bit for o in openings.get(rule.stem_class, ())}) for rule, _ in rules]
            for end in range(len(text), start, -1):
                alive = word.match.live[end]
                open_rules = [
                    each for each, bits in zip(rules, targets, strict=True) if alive & bits
                ]
                if not open_rules or word.budget.steps <= 0:
                    continue
                word.budget.steps -= len(open_rules)
                spelled = text[start:end]
                penalty = _COST_OF_GUESSED_LETTER * len(spelled) if guessed else 0
                for stem, (_, kind, cost) in self._stems(
                    open_rules, spelled, word.match.suffixes[end]
                ):
                    for frame in self._matcher.fitting(word, openings, kind, spelled, end):
                        yield Reading(cost + frame.cost + penalty, frame, text, spelled, *stem)

    def _stems(
        self, rules: list[tuple[StemRule, set[int]]], spelled: str, suffixes: list[str]
    ) -> Iterator[tuple[Stem, Shape]]:
        """The stems that are spelled so, as they are or by one rewrite."""
        triggered = set().union(*map(self._triggered_by, suffixes or [""]))
        sources: dict[int, list[str]] = {}
        for rule, rewrites in rules:
            bases = [spelled]
            for number in sorted(rewrites & triggered):
                if number not in sources:
                    sources[number] = list(undone(self._grammar.rewrites[number], spelled))
                bases += sources[number]
            for base in filter(rule.pattern.search, dict.fromkeys(bases)):
                lemma = base + self._grammar.citation(rule.stem_class)
                stem = Stem(lemma, rule.stem_class, rule.words)
                for shape in self._alternator.shapes(stem):
                    if shape.text == spelled:
                        yield stem, shape

    def _triggered_by(self, suffix: str) -> set[int]:
        """The numbers of the rewrites that can apply before a suffix, or at the word's end."""
        if suffix not in self._triggered:
            glosses = {arc.gloss for arc in self._network.tables.arcs.get(suffix, ())} or {""}
            lets_in = self._network.phonology.lets_in
            self._triggered[suffix] = {
                number
                for number, rewrite in enumerate(self._grammar.rewrites)
                if any(lets_in(rewrite.clauses.before, gloss, suffix) for gloss in glosses)
            }
        return self._triggered[suffix]

    def _rewrites_for(self, rule: StemRule) -> set[int]:
        """The numbers of the rewrites that can touch a stem which has only the rule's marks."""
        certain = self._alternator.clauses(Stem("", rule.stem_class, rule.words), rule.place).marks
        possible: set[str] = set()
        for classifier in self._grammar.classifiers:
            if could_hold(classifier.clauses, certain, possible):
                possible |= classifier.clauses.marks
        rewrites = enumerate(self._grammar.rewrites)
        return {number for number, each in rewrites if could_hold(each.clauses, certain, possible)}
