"""Affix tables: which spellings lead from which states to which, whatever the context.

They are matched from the right, and so say where a stem could end before any lexicon is asked.
Sets of states are integers with one bit a state.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

import msgspec

from corpusmith.core.errors import InputError
from corpusmith.morphology.grammar.ast import Arc, Description
from corpusmith.morphology.grammar.phonology import Phonology
from corpusmith.morphology.grammar.validation import after_stem, reachable

MOST_SILENT_PATHS = 2_000
MOST_SPELLINGS = 500_000
_KEPT_LETTERS = 100_000


class Spellings(msgspec.Struct):
    """The compiled form: for each spelling, the numbers of the arcs that can have it."""

    arcs: dict[str, list[int]]


class SuffixMatch(msgspec.Struct, gc=False):
    """What the suffixes say of a word, for each position in it."""

    live: list[int]
    """The states from which the rest of the word might be spelled."""
    suffixes: list[tuple[str, ...]]
    """The suffixes that start here on such a way."""


_Unfinished = tuple[tuple[str, int], ...]
"""Ends of suffixes that may go on to the left, each with the live states that they can lead to."""


@dataclass(eq=False, slots=True)
class _Tail:
    """A state of the automaton that reads words from the right. It is built as words need it."""

    live: int
    suffixes: tuple[str, ...]
    unfinished: _Unfinished
    longer: dict[str, "_Tail"] = field(default_factory=dict)


def compile_spellings(grammar: Description, phonology: Phonology) -> Spellings:
    arcs: defaultdict[str, list[int]] = defaultdict(list)
    total = 0
    for number, arc in enumerate(grammar.arcs):
        for shape in sorted(phonology.shapes(arc)):
            arcs[shape].append(number)
            total += 1
        if total > MOST_SPELLINGS:
            cause = f"its affixes have more than {MOST_SPELLINGS:,} spellings in all."
            raise InputError(grammar.path, cause)
    return Spellings(dict(arcs))


class AffixTables:
    """The arcs by their spellings, and a deterministic automaton that reads suffixes from the
    right.

    ``bits`` gives each state its bit. ``arcs`` are by spelling, and ``silent`` are those that can
    spell nothing, by source state; a cycle of them is refused. The automaton is made by the subset
    construction as words need its states, and starts afresh when it has grown too large.
    """

    def __init__(self, grammar: Description, spellings: Spellings) -> None:
        arcs = grammar.arcs
        self.bits = {state: 1 << number for number, state in enumerate(grammar.states)}
        self.arcs = {text: [arcs[at] for at in found] for text, found in spellings.arcs.items()}
        self.silent: dict[str, list[Arc]] = {state: [] for state in grammar.states}
        for arc in self.arcs.pop("", []):
            self.silent[arc.source].append(arc)
        self.order = self._silent_order()
        """Each state after those that it leads to without a letter."""
        self.leading_to = self._silent_sources()
        self.finals = 0
        for state in grammar.finals:
            self.finals |= self.leading_to[state]
        self.sources: dict[str, int] = dict.fromkeys(self.arcs, 0)
        self.prefixes: set[str] = set()
        self.links: dict[str, dict[int, int]] = {}
        """For each suffix, from each state that it leads to, to those that it leads from."""
        self._targets: dict[str, int] = {}
        """For each end of a suffix, the states that the suffixes which end so lead to."""
        self._fill(reachable(grammar, [grammar.start]), after_stem(grammar))
        self.longest_prefix = max(map(len, self.prefixes), default=0)
        self._forget_tails()

    def match(self, word: str) -> SuffixMatch:
        at, tail = len(word), self._word_end
        live = [0] * at + [self.finals]
        suffixes: list[tuple[str, ...]] = [()] * (at + 1)
        while at and tail.unfinished:
            at -= 1
            tail = tail.longer.get(word[at]) or self._lengthen(tail, word[at])
            live[at] = tail.live
            suffixes[at] = tail.suffixes
        return SuffixMatch(live, suffixes)

    def _lengthen(self, tail: _Tail, letter: str) -> _Tail:
        self._capacity_left -= 1
        if self._capacity_left < 0:
            self._forget_tails()
        live, suffixes, unfinished = 0, [], []
        for end, targets in tail.unfinished:
            text = letter + end
            if reached := targets & self._targets.get(text, 0):
                unfinished.append((text, reached))
                before = 0
                for target, sources in self.links.get(text, {}).items():
                    if reached & target:
                        before |= sources
                if before:
                    live |= before
                    suffixes.append(text)
        if live:
            unfinished.append(("", live))
        key = tuple(unfinished)
        if (longer := self._tails.get(key)) is None:
            longer = self._tails[key] = _Tail(live, tuple(suffixes), key)
        tail.longer[letter] = longer
        return longer

    def _forget_tails(self) -> None:
        self._tails: dict[_Unfinished, _Tail] = {}
        self._word_end = _Tail(self.finals, (), (("", self.finals),))
        self._capacity_left = _KEPT_LETTERS

    def _fill(self, prefix_states: set[str], suffix_states: set[str]) -> None:
        for text, arcs in self.arcs.items():
            links: defaultdict[int, int] = defaultdict(int)
            for arc in arcs:
                self.sources[text] |= self.leading_to[arc.source]
                if arc.source in suffix_states:
                    links[self.bits[arc.target]] |= self.leading_to[arc.source]
                elif arc.source in prefix_states:
                    self.prefixes.add(text)
            if links:
                self.links[text], targets = links, sum(links)
                for end in (text[start:] for start in range(len(text))):
                    self._targets[end] = self._targets.get(end, 0) | targets

    def _silent_order(self) -> list[str]:
        targets = {state: [arc.target for arc in arcs] for state, arcs in self.silent.items()}
        try:
            order = list(TopologicalSorter(targets).static_order())
        except CycleError as error:
            target, source = error.args[1][:2]
            arc = next(arc for arc in self.silent[source] if arc.target == target)
            cause = f'this arc lets a word go round through "{source}" without spelling anything.'
            raise arc.place.error(cause) from None
        paths: dict[str, int] = {}
        for state in order:
            paths[state] = 1 + sum(paths[target] for target in targets[state])
            if paths[state] > MOST_SILENT_PATHS:
                cause = f'more than {MOST_SILENT_PATHS:,} ways from "{state}" spell nothing.'
                raise self.silent[state][0].place.error(cause)
        return order

    def _silent_sources(self) -> dict[str, int]:
        """For each state, those that lead to it without a letter, itself among them."""
        sources = dict(self.bits)
        for state in reversed(self.order):
            for arc in self.silent[state]:
                sources[arc.target] |= sources[state]
        return sources
