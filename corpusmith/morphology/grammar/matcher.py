"""Finding a word's readings: with a known stem, as a compound, or with a guessed stem."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from corpusmith.morphology.analysis import Analysis
from corpusmith.morphology.grammar.alternation import Alternator, Kind
from corpusmith.morphology.grammar.clauses import holds
from corpusmith.morphology.grammar.compiler import StemIndex
from corpusmith.morphology.grammar.description import Description, Rewrite, StemRule
from corpusmith.morphology.grammar.network import Budget, Network, Opening
from corpusmith.morphology.grammar.phonology import could_hold, rewritten
from corpusmith.morphology.grammar.readings import ClashError, Frame, Framer
from corpusmith.morphology.grammar.stems import Stem
from corpusmith.morphology.grammar.tables import Match

SHORTEST_MEMBER = 3
"""Of a compound: shorter stems are found by chance in any word."""
_COST_OF_GUESSED_LETTER = 1.0
_KEPT_ENDINGS = 100_000


class Reading(NamedTuple):
    cost: float
    analysis: Analysis
    stem: Stem


class _Word(NamedTuple):
    text: str
    match: Match
    openings: list[tuple[int, dict[str, list[Opening]]]]
    budget: Budget


class Matcher:
    def __init__(self, grammar: Description, network: Network, alternator: Alternator) -> None:
        self._grammar = grammar
        self._network = network
        self._alternator = alternator
        self._framer = Framer(grammar)
        self._frames: dict[tuple[Opening, Kind, str], list[Frame]] = {}
        self._undoable = {
            id(rule): self._rewrites_for(rule) for rule in (*grammar.guessed, *grammar.accepted)
        }

    def known(self, text: str, index: StemIndex) -> list[Reading]:
        word = self._word(text)
        live, found = word.match.live, []
        for start, openings in word.openings:
            for end in range(len(text), start - 1, -1):
                if not live[end]:
                    continue
                for entry in index.entries.get(stem := text[start:end], ()):
                    kind = index.kinds[entry.kind]
                    for frame in self._fitting(word, openings, kind, stem, end):
                        analysis = frame.fill(text, entry.lemma, stem)
                        root = Stem(entry.lemma, kind.stem_class)
                        found.append(Reading(entry.cost + frame.cost, analysis, root))
        return found

    def accepted(self, text: str) -> list[Reading]:
        """Readings whose stem is known by its pattern, as a number is."""
        rules = self._grammar.accepted
        return list(self._unlisted(text, rules, guessed=False)) if rules else []

    def guessed(self, text: str) -> list[Reading]:
        return list(self._unlisted(text, self._grammar.guessed, guessed=True))

    def compounds(self, text: str, index: StemIndex) -> Iterator[Reading]:
        """A bare stem followed by a word of its own."""
        allowed = {(first, second) for first, second, _ in self._grammar.compounds}
        firsts = {first for first, _ in allowed}
        for cut in range(SHORTEST_MEMBER, len(text) - SHORTEST_MEMBER + 1) if allowed else ():
            head = text[:cut]
            members = [
                (entry.cost, kind.stem_class)
                for entry in index.entries.get(head, ())
                if (kind := index.kinds[entry.kind]).stem_class in firsts
                and self._network.phonology.passes(kind.context.gate, "", "")
            ]
            for cost, analysis, stem in self.known(text[cut:], index) if members else ():
                fitting = [each for each in members if (each[1], stem.stem_class) in allowed]
                if fitting and len(stem.lemma) >= SHORTEST_MEMBER:
                    first_cost, first_class = min(fitting)
                    whole = _compound(head, first_class.partition(".")[0], analysis)
                    yield Reading(first_cost + cost, whole, stem._replace(lemma=head + stem.lemma))

    def fits(self, opening: Opening, kind: Kind, stem: str) -> bool:
        """Whether the stem can stand after these prefixes and on this arc."""
        passes = self._network.phonology.passes
        if opening.gate and not passes(opening.gate, kind.stem_class.partition(".")[0], stem):
            return False
        if kind.after and not passes(kind.after, *opening.last_prefix, ending=True):
            return False
        tests = opening.arc.clauses.tests
        return not tests or holds(tests, kind.context.marks.union(kind.context.properties))

    def _word(self, text: str) -> _Word:
        network = self._network
        return _Word(text, network.tables.match(text), list(network.openings(text)), Budget())

    def _fitting(
        self, word: _Word, openings: dict[str, list[Opening]], kind: Kind, stem: str, end: int
    ) -> list[Frame]:
        found: list[Frame] = []
        alive, budget = word.match.live[end], word.budget
        for opening in openings.get(kind.stem_class, ()):
            if alive & opening.bit and budget.steps > 0 and self.fits(opening, kind, stem):
                key = opening, kind, word.text[end:]
                if (frames := self._frames.get(key)) is None:
                    frames = self._new_frames(opening, kind, word.match, end)
                    if len(self._frames) > _KEPT_ENDINGS:
                        self._frames.clear()
                    self._frames[key] = frames
                # Charged alike whether or not they were at hand, so that answers never vary.
                budget.steps -= 20 + 20 * len(frames)
                found += frames
        return found

    def _new_frames(self, opening: Opening, kind: Kind, match: Match, end: int) -> list[Frame]:
        node = self._network.node(opening.arc.target, kind.context)
        frames = []
        for steps in self._network.endings(node, match, end, Budget(2_000)):
            try:
                frames.append(self._framer.frame(opening, kind.features, steps))
            except ClashError:
                continue
        return frames

    def _unlisted(self, text: str, rules: Sequence[StemRule], guessed: bool) -> Iterator[Reading]:
        word = self._word(text)
        for start, openings in word.openings:
            for rule in rules:
                targets = 0
                for opening in openings.get(rule.stem_class, ()):
                    targets |= opening.bit
                for end in range(len(text), start, -1):
                    if word.match.live[end] & targets and word.budget.steps > 0:
                        word.budget.steps -= 1
                        yield from self._with_stem(word, openings, rule, start, end, guessed)

    def _with_stem(
        self,
        word: _Word,
        openings: dict[str, list[Opening]],
        rule: StemRule,
        start: int,
        end: int,
        guessed: bool,
    ) -> Iterator[Reading]:
        spelled = word.text[start:end]
        ending = self._grammar.citation(rule.stem_class)
        penalty = _COST_OF_GUESSED_LETTER * len(spelled) if guessed else 0
        for base in self._bases(word, rule, spelled, end):
            if not rule.pattern.search(base):
                continue
            stem = Stem(base + ending, rule.stem_class, rule.words)
            for text, kind, cost in self._alternator.shapes(stem):
                if text == spelled:
                    for frame in self._fitting(word, openings, kind, spelled, end):
                        analysis = frame.fill(word.text, stem.lemma, spelled, guessed)
                        yield Reading(cost + frame.cost + penalty, analysis, stem)

    def _bases(self, word: _Word, rule: StemRule, spelled: str, end: int) -> list[str]:
        """The spelled stem, and what it would be with one rewrite undone."""
        network = self._network
        bases = [spelled]
        for rewrite in self._undoable[id(rule)]:
            undone = list(_undone(rewrite, spelled))
            if undone and rewrite.clauses.before:
                suffixes = word.match.suffixes[end]
                nexts = {
                    (arc.gloss, text) for text in suffixes for arc in network.tables.arcs[text]
                }
                gate = rewrite.clauses.before
                if not any(network.phonology.passes(gate, *each) for each in nexts or [("", "")]):
                    continue
            bases += [base for base in undone if rewritten(rewrite, base) == spelled]
        return list(dict.fromkeys(bases))

    def _rewrites_for(self, rule: StemRule) -> list[Rewrite]:
        """The rewrites that can touch a stem which has no marks but the rule's."""
        certain = self._alternator.clauses(Stem("", rule.stem_class, rule.words), rule.place).marks
        possible: set[str] = set()
        for classifier in self._grammar.classifiers:
            if could_hold(classifier.clauses, certain, possible):
                possible |= classifier.clauses.marks
        rewrites = self._grammar.rewrites
        return [each for each in rewrites if could_hold(each.clauses, certain, possible)]


def _undone(rewrite: Rewrite, text: str) -> Iterator[str]:
    for old, new in rewrite.changes.items():
        last = len(text) - len(new)
        for at in range(last + 1) if rewrite.endings is None else [last]:
            if at >= 0 and text.startswith(new, at):
                yield text[:at] + old + text[at + len(new) :]


def _compound(head: str, upos: str, analysis: Analysis) -> Analysis:
    parts = analysis.parts
    if parts:
        parts = ((head + parts[0][0], _compound(head, upos, parts[0][1])), *parts[1:])
    morphs = f"{head}/{upos}+{analysis.morphs}"
    return analysis._replace(lemma=head + analysis.lemma, morphs=morphs, parts=parts)
