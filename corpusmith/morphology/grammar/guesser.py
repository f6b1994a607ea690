"""Readings whose stem is in no list: it is what the affixes leave, if it fits a pattern."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from corpusmith.morphology.grammar.alternation import Alternator, Shape
from corpusmith.morphology.grammar.ast import Description, StemRule
from corpusmith.morphology.grammar.matcher import MatchedWord, Matcher, PendingAnalysis
from corpusmith.morphology.grammar.network import Network, PrefixPath
from corpusmith.morphology.grammar.rewrite_rules import could_hold, undone
from corpusmith.morphology.grammar.stems import Stem

COST_OF_GUESSED_LETTER = 1.0
_KEPT = 10_000

_Rule = tuple[StemRule, set[int]]
"""A line of the grammar, and the numbers of the rewrites that can touch its stems."""


class Guesser:
    """Finds stems by a grammar's ``guess`` or ``accept`` lines.

    Each stretch that the affixes could leave is tried as it stands, and with one rewrite undone. A
    stem counts only if the rules, run forwards, spell it as the word does.
    """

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
        self._rules = [(rule, self.bearing_on(rule)[1]) for rule in rules]
        is_prefixed = network.tables.prefixes or grammar.reduplicants
        self._keeps_start = not is_prefixed and all(rule.at_end for rule in grammar.rewrites)
        """Whether a stem always starts as its word does."""
        self._starting_with = lru_cache(_KEPT)(self._rules_for)
        self._triggered = lru_cache(_KEPT)(self.triggered_by)
        # A name comes with several endings, and each leaves the same stems to be tried.
        self._shapes = lru_cache(_KEPT)(alternator.shapes)

    def readings(self, text: str, guessed: bool) -> Iterator[PendingAnalysis]:
        """Guessed stems cost more the longer they are, so that affixes are not taken for stem."""
        if not (rules := self._starting_with(text[:1])):
            return
        word = self._matcher.word(text)
        for start, prefix_paths in word.prefix_paths:
            # Each rule with the bits of the states that its stems lead to.
            targets = [(rule, _targets(prefix_paths.get(rule[0].stem_class, ()))) for rule in rules]
            for end in range(len(text), start, -1):
                if not (alive := word.match.live[end]) or word.budget.steps <= 0:
                    continue
                if not (open_rules := [rule for rule, bits in targets if alive & bits]):
                    continue
                word.budget.steps -= len(open_rules)
                spelled = text[start:end]
                penalty = COST_OF_GUESSED_LETTER * len(spelled) if guessed else 0
                triggered = self._triggered(word.match.suffixes[end])
                for stem, shape in self._stems(open_rules, spelled, triggered):
                    for template in self._matcher.fitting(
                        word, prefix_paths, shape.kind, spelled, end
                    ):
                        cost = shape.cost + template.cost + penalty
                        yield PendingAnalysis(cost, template, text, spelled, *stem)
        if self._matcher.reduplicator.arcs:
            yield from self._with_copies(word, guessed)

    def _with_copies(self, word: MatchedWord, guessed: bool) -> Iterator[PendingAnalysis]:
        """What follows the stem may be a copy, so any rewrite may have been triggered."""
        rewrites = range(len(self._grammar.rewrites))
        for start, end in self._matcher.spans_beside_copies(word):
            word.budget.steps -= len(self._rules) + len(rewrites)
            spelled = word.text[start:end]
            penalty = COST_OF_GUESSED_LETTER * len(spelled) if guessed else 0
            for stem, shape in self._stems(self._rules, spelled, rewrites):
                for template in self._matcher.with_copies(word, start, end, shape.kind, stem.lemma):
                    cost = shape.cost + template.cost + penalty
                    yield PendingAnalysis(cost, template, word.text, spelled, *stem)

    def may_start(self, rule: StemRule, letter: str) -> bool:
        """Whether a word that starts with this letter could have a stem by the rule."""
        return not self._keeps_start or rule.pattern.may_start(letter)

    def _rules_for(self, letter: str) -> list[_Rule]:
        return [rule for rule in self._rules if self.may_start(rule[0], letter)]

    def _stems(
        self, rules: list[_Rule], spelled: str, triggered: Sequence[int]
    ) -> Iterator[tuple[Stem, Shape]]:
        """The stems that are spelled so, as they are or by one rewrite."""
        sources: dict[int, list[str]] = {}
        for rule, rewrites in rules:
            bases = [spelled]
            for number in triggered:
                if number in rewrites:
                    if number not in sources:
                        sources[number] = undone(self._grammar.rewrites[number], spelled)
                    bases += sources[number]
            for base in dict.fromkeys(bases) if len(bases) > 1 else bases:
                if rule.pattern.search(base):
                    lemma = base + self._grammar.citation(rule.stem_class)
                    stem = Stem(lemma, rule.stem_class, rule.words)
                    for shape in self._shapes(stem):
                        if shape.text == spelled:
                            yield stem, shape

    def triggered_by(self, suffixes: tuple[str, ...]) -> list[int]:
        """The numbers of the rewrites that can apply before a suffix, or at the word's end."""
        if len(suffixes) > 1:
            return sorted({number for suffix in suffixes for number in self._triggered((suffix,))})
        suffix = suffixes[0] if suffixes else ""
        glosses = {arc.gloss for arc in self._network.tables.arcs.get(suffix, ())} or {""}
        affix_passes = self._network.phonology.affix_passes
        return [
            number
            for number, rewrite in enumerate(self._grammar.rewrites)
            if any(affix_passes(rewrite.clauses.before, gloss, suffix) for gloss in glosses)
        ]

    def bearing_on(self, rule: StemRule) -> tuple[list[StemRule], set[int]]:
        """The ``classify`` lines, and the numbers of the rewrites, that can touch its stems."""
        certain = self._alternator.clauses(Stem("", rule.stem_class, rule.words), rule.place).marks
        possible: set[str] = set()
        classifiers = []
        for classifier in self._grammar.classifiers:
            if could_hold(classifier.clauses, certain, possible):
                possible |= classifier.clauses.marks
                classifiers.append(classifier)
        rewrites = enumerate(self._grammar.rewrites)
        numbers = {at for at, each in rewrites if could_hold(each.clauses, certain, possible)}
        return classifiers, numbers


def _targets(prefix_paths: Sequence[PrefixPath]) -> int:
    bits = 0
    for prefix_path in prefix_paths:
        bits |= prefix_path.bit
    return bits
