"""``FlatGrammar``: the cells of a grammar, flattened or read from the cache.

Most cells are written once. Two kinds are added as words call for them: what a new letter passes
of the patterns' tests, and the alternants of a guessed stem with a new signature (see
``stem_kernels``). The cache has those that made-up words call for, and is written before any of a
user's words has come.
"""

import logging
from collections.abc import Iterable
from itertools import chain

import msgspec
import regex

from corpusmith.core.gc import collector_paused
from corpusmith.morphology.flat import layout
from corpusmith.morphology.flat.cells import Cells, UnwalkableError, cost_cell, state_set, text_key
from corpusmith.morphology.flat.flat_network import FlatNetwork, Places, feature_values
from corpusmith.morphology.flat.flat_stem_rules import (
    likely_kinds,
    property_letters,
    rewrite_bits,
    stem_rules,
    write_rewrites,
    write_rules,
)
from corpusmith.morphology.flat.layout import HEADER
from corpusmith.morphology.flat.pattern_programs import PatternCompiler
from corpusmith.morphology.grammar.compiler import cache_file, read_cache, write_cache
from corpusmith.morphology.grammar.engine import Grammar
from corpusmith.morphology.grammar.network import Step
from corpusmith.morphology.grammar.stems import Stem

logger = logging.getLogger(__name__)

REVISION = 4
"""Of the layout, and of what is written to it. It is part of every cached file's name."""
_SUFFIX = ".flat-cache"
_FEW_SPELLINGS = 2_000
_FEW_CELLS = layout.LETTERS + 50_000
"""So few are written faster than they are worth caching."""
_COMPOSABLE = r"[^\p{NFC_QC=Y}]|\P{ccc=0}"


class _Saved(msgspec.Struct):
    cells: memoryview
    places: Places
    letter_tests: list[str]


def is_at_hand(grammar: Grammar) -> bool:
    """Whether its cells can be had in a moment."""
    if grammar.cache_key and cache_file(_key(grammar), _SUFFIX).is_file():
        return True
    return len(grammar.index.entries) + len(grammar.network.tables.arcs) < _FEW_SPELLINGS


class FlatGrammar:
    """Raises UnwalkableError, here or in ``add_signature``, if the kernel cannot walk it."""

    def __init__(self, grammar: Grammar) -> None:
        if grammar.matcher.reduplicator.arcs:
            raise UnwalkableError("it has affixes that copy")
        if len(grammar.description.states) > 64 * layout.WIDEST_STATES:
            raise UnwalkableError("it has too many states")
        if max(map(ord, _written_letters(grammar)), default=0) >= layout.LETTERS:
            raise UnwalkableError("a rewrite or a fold has a letter beyond the kernel's table")
        self._grammar = grammar
        self._rules = stem_rules(grammar)
        self._arcs = grammar.description.arcs
        with collector_paused():
            saved = read_cache(_key(grammar), _SUFFIX, _Saved) if grammar.cache_key else None
            self.cells = Cells(saved.cells if saved else b"")
            places = saved.places if saved else Places(feature_values(grammar))
            self._network = FlatNetwork(grammar, self.cells, places)
            tests = saved.letter_tests if saved else self._flatten(places)
        self._places, self._tests = places, tests
        self._steps: dict[int, Step] = {}
        self.features = ["", *map("=".join, places.values)]
        """``Name=Value``, by the value's number."""
        self._letter_tests = [regex.compile(test).fullmatch for test in tests]
        if not saved:
            spelled = (*grammar.index.entries, *places.suffixes, _written_letters(grammar))
            self.add_letters("".join(spelled))
        self.is_worth_saving = (
            bool(grammar.cache_key) and not saved and self.cells.size > _FEW_CELLS
        )

    def save(self) -> None:
        cells = self.cells.array[: self.cells.size]
        write_cache(_key(self._grammar), _SUFFIX, _Saved(cells, self._places, self._tests))

    def add_letters(self, letters: Iterable[str]) -> bool:
        """Whether any was new. The kernel gives up on a word with one that has not been added."""
        cells, is_new = self.cells, False
        for letter in set(letters):
            place = cells.array[HEADER.letters] + ord(letter)
            # A pattern's "$" matches before a line break too.
            if ord(letter) < layout.LETTERS and letter != "\n" and not cells.array[place]:
                starts = [guesser.may_start(rule, letter) for rule, guesser in self._rules]
                passed = [bool(test(letter)) for test in self._letter_tests]
                cells.array[place] = cells.record((*starts, *passed))
                is_new = True
        return is_new

    def add_signature(self, signature: int, rule_number: int, base: str, spelled: str) -> None:
        """Work out the alternants for one stem, which hold for all with its signature."""
        cells, (rule, _) = self.cells, self._rules[rule_number]
        citation = self._grammar.description.citation(rule.stem_class)
        shapes = self._grammar.alternator.shapes(Stem(base + citation, rule.stem_class, rule.words))
        entries = cells.listed(
            self._entry(citation, self._network.kind(shape.kind), shape.cost)
            for shape in shapes
            if shape.text == spelled
        )
        table = cells.inserted(cells.array[HEADER.signatures], signature, entries)
        cells.array[HEADER.signatures] = table

    def step(self, place: int) -> Step:
        if place not in self._steps:
            step = layout.Step(*self.cells.array[place : place + len(layout.STEP)])
            text, plain = map(self.cells.read_text, (step.text, step.plain))
            self._steps[place] = Step(self._arcs[step.arc], text, plain)
        return self._steps[place]

    def _flatten(self, places: Places) -> list[str]:
        """Write all the cells, and give the letter tests that their programs use."""
        grammar, cells, network = self._grammar, self.cells, self._network
        description, phonology = grammar.description, grammar.network.phonology
        logger.info("Flattening %s", description.path)
        patterns = PatternCompiler(cells, len(self._rules))
        width = (len(description.states) + 63) // 64
        places.suffixes = self._suffixes(width)
        prefixes = network.prefixes(patterns)
        bare_paths = prefixes.pop("")
        backwards = {text[::-1]: place for text, place in places.suffixes.items()}
        affixes = {
            **_with_beginnings(layout.SUFFIX_KEY, backwards),
            **_with_beginnings(layout.PREFIX_KEY, prefixes),
            **property_letters(grammar),
        }
        stems = self._stems()
        for kind in likely_kinds(grammar):
            network.kind(kind)
        rules = write_rules(grammar, cells, patterns, network.classes)
        after = (phonology.trigger(each, True).source for each in sorted(phonology.after_triggers))
        rewrites, folds = write_rewrites(description, cells, patterns)
        header = layout.Header(
            stems=cells.table(stems),
            affixes=cells.table(affixes),
            width=width,
            finals=cells.record(state_set(grammar.network.tables.finals, width)),
            bare_paths=bare_paths,
            feature_count=len(network.names),
            shown=network.shown(),
            combinations=network.combinations(),
            has_compounds=bool(description.compounds),
            accepted=cells.listed(rules[: len(description.accepted)]),
            guessed=cells.listed(rules[len(description.accepted) :]),
            rewrites=rewrites,
            final_triggers=rewrite_bits(grammar.guesser.triggered_by(())),
            property_count=len(description.properties),
            after_triggers=cells.listed(map(patterns.program, after)),
            reach=min(phonology.reach, layout.LETTERS),
            foldable=patterns.program(description.foldable.pattern),
            folds=folds,
            composable=patterns.program(_COMPOSABLE),
            letters=cells.blank(layout.LETTERS),
            signatures=cells.table({}),
        )
        cells.fill(0, header)
        cells.forget_records()
        return list(patterns.tests)

    def _suffixes(self, width: int) -> dict[str, int]:
        cells, places = self.cells, {}
        for text, links in self._grammar.network.tables.links.items():
            listed = cells.listed(
                cells.record((target.bit_length() - 1, *state_set(sources, width)))
                for target, sources in links.items()
            )
            triggers = rewrite_bits(self._grammar.guesser.triggered_by((text,)))
            # A suffix is known by its place, so equal records must not be shared.
            places[text] = cells.blank(len(layout.SUFFIX))
            cells.fill(places[text], layout.Suffix(len(text), listed, triggers))
        return places

    def _stems(self) -> dict[int, int]:
        index = self._grammar.index
        kinds = list(map(self._network.kind, index.kinds))
        return {
            text_key(layout.STEM_KEY, text): self.cells.listed(
                [self._entry(entry.lemma, kinds[entry.kind], entry.cost) for entry in entries]
            )
            for text, entries in index.entries.items()
        }

    def _entry(self, lemma: str, kind: int, cost: float) -> int:
        return self.cells.record(layout.Entry(self.cells.text(lemma), kind, cost_cell(cost)))


def _written_letters(grammar: Grammar) -> str:
    """Those that the kernel may put into a stem, where patterns then test them."""
    changes = chain.from_iterable(each.changes.items() for each in grammar.description.rewrites)
    return "".join((*chain.from_iterable(changes), *grammar.description.folds.values()))


def _with_beginnings(start: int, places: dict[str, int]) -> dict[int, int]:
    """Keys for the texts and for all their beginnings, so that a search knows when to stop."""
    beginnings = {text[:cut] for text in places for cut in range(1, len(text))}
    found = {**dict.fromkeys(sorted(beginnings), layout.UNFINISHED), **places}
    return {text_key(start, text): place for text, place in found.items()}


def _key(grammar: Grammar) -> str:
    return f"{REVISION}-{grammar.cache_key}"
