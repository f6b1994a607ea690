"""Finding a word's readings: with a known stem, or as a compound of known stems."""

from collections.abc import Iterator

import msgspec
from msgspec.structs import replace

from corpusmith.morphology.grammar.affix_tables import Match
from corpusmith.morphology.grammar.alternation import StemKind
from corpusmith.morphology.grammar.ast import Description
from corpusmith.morphology.grammar.clauses import holds
from corpusmith.morphology.grammar.compiler import StemIndex
from corpusmith.morphology.grammar.ending_tables import Endings, Frames
from corpusmith.morphology.grammar.network import Budget, Network, Opening
from corpusmith.morphology.grammar.stems import Stem
from corpusmith.morphology.grammar.unification import AnalysisTemplate

SHORTEST_MEMBER = 3
"""Of a compound: shorter stems, or two so short, are found by chance in many words."""


class Reading(msgspec.Struct, frozen=True, gc=False):
    """An analysis that is not yet spelled out, since most guesses never need to be."""

    cost: float
    frame: AnalysisTemplate
    word: str
    spelled: str
    """The stem as it stands in the word."""
    lemma: str
    stem_class: str
    marks: tuple[str, ...] = ()

    @property
    def stem(self) -> Stem:
        return Stem(self.lemma, self.stem_class, self.marks)


class Word(msgspec.Struct, gc=False):
    """A word with its affixes looked up."""

    text: str
    match: Match
    openings: list[tuple[int, dict[str, list[Opening]]]]
    budget: Budget


class Matcher:
    def __init__(self, grammar: Description, network: Network, endings: Endings) -> None:
        self._compounds = {(first, second) for first, second, _ in grammar.compounds}
        self._first_members = {first for first, _ in self._compounds}
        self._network = network
        self._endings = endings

    def known(self, text: str, index: StemIndex) -> list[Reading]:
        word = self.word(text)
        live, entries, found = word.match.live, index.entries, []
        for start, openings in word.openings:
            for end in range(len(text), start - 1, -1):
                if not live[end]:
                    continue
                for entry in entries.get(stem := text[start:end], ()):
                    kind = index.kinds[entry.kind]
                    for frame in self.fitting(word, openings, kind, stem, end):
                        cost = entry.cost + frame.cost
                        found.append(Reading(cost, frame, text, stem, entry.lemma, kind.stem_class))
        return found

    def compounds(self, text: str, index: StemIndex) -> Iterator[Reading]:
        """A bare stem followed by a word of its own."""
        allowed, firsts = self._compounds, self._first_members
        for cut in range(SHORTEST_MEMBER, len(text) - SHORTEST_MEMBER + 1) if allowed else ():
            if (head := text[:cut]) not in index.entries:
                continue
            members = [
                (entry.cost, kind.stem_class)
                for entry in index.entries[head]
                if (kind := index.kinds[entry.kind]).stem_class in firsts
                and self._network.phonology.lets_in(kind.context.gate, "", "")
            ]
            for last in self.known(text[cut:], index) if members else ():
                fitting = [each for each in members if (each[1], last.stem_class) in allowed]
                is_long = len(last.spelled) >= SHORTEST_MEMBER + (cut == SHORTEST_MEMBER)
                if fitting and is_long and not last.frame.before:
                    cost, first_class = min(fitting)
                    frame = replace(last.frame, member=(head, first_class.partition(".")[0]))
                    yield replace(last, cost=cost + last.cost, frame=frame, word=text)

    def fits(self, opening: Opening, kind: StemKind, stem: str) -> bool:
        """Whether the stem can stand after these prefixes and on this arc."""
        passes = self._network.phonology.passes
        if opening.gate and not passes(opening.gate, kind.stem_class.partition(".")[0], stem):
            return False
        if kind.after and not passes(kind.after, *opening.last_prefix, ending=True):
            return False
        tests = opening.arc.clauses.tests
        return not tests or holds(tests, kind.context.marks.union(kind.context.properties))

    def word(self, text: str) -> Word:
        network = self._network
        return Word(text, network.tables.match(text), network.openings(text), Budget())

    def fitting(
        self, word: Word, openings: dict[str, list[Opening]], kind: StemKind, stem: str, end: int
    ) -> Frames:
        found: Frames = ()
        alive, budget = word.match.live[end], word.budget
        for opening in openings.get(kind.stem_class, ()):
            if not alive & opening.bit or budget.steps <= 0:
                continue
            is_free = not (opening.gate or kind.after or opening.arc.clauses.tests)
            if is_free or self.fits(opening, kind, stem):
                frames = self._endings.frames(opening, kind, word.text[end:], word.match)
                # Charged alike whether or not they were at hand, so that answers never vary.
                budget.steps -= 20 + 20 * len(frames)
                found += frames
        return found
