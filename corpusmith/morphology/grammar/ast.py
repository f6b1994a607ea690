"""What a grammar file says, before it is compiled."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from corpusmith.morphology.grammar.clauses import Clauses, Place
from corpusmith.morphology.grammar.letters import any_of
from corpusmith.morphology.grammar.patterns import Pattern
from corpusmith.morphology.grammar.stems import Stem

START = "Start"
BEFORE_STEM = "(start)"
"""The start that is supplied to a diagram without one."""


class Line(NamedTuple):
    """The words of a line, without its comment."""

    words: tuple[str, ...]
    place: Place


class Statement(NamedTuple):
    """A line at the margin, and the indented lines under it."""

    head: Line
    body: list[Line]


class Allomorph(NamedTuple):
    """Spellings in free variation, and when they are chosen."""

    spellings: tuple[str, ...]
    clauses: Clauses
    place: Place


class Morpheme(NamedTuple):
    """A named affix. The first allomorph whose conditions hold is used."""

    allomorphs: tuple[Allomorph, ...]
    clauses: Clauses


class Reduplicant(NamedTuple):
    """A name that stands, in a spelling, for what ``pattern`` first matches in ``source``."""

    pattern: Pattern
    source: str
    """``stem`` as the word spells it, ``lemma``, or the ``word`` up to the copy."""
    place: Place

    def copy(self, text: str) -> str:
        """Empty if there is nothing to copy."""
        found = self.pattern.search(text)
        return found[0] if found else ""


@dataclass(frozen=True, eq=False)
class Arc:
    """An affix, a stem of some class, or, with neither, a free passage to another state."""

    source: str
    target: str
    place: Place
    clauses: Clauses = field(default_factory=Clauses)
    gloss: str = ""
    allomorphs: tuple[Allomorph, ...] = ()
    stem_class: str = ""
    reduplicants: tuple[str, ...] = ()
    """The names of those in its spellings."""


class Rewrite(NamedTuple):
    """A ``rewrite`` line: what ``pattern`` matches in a morph is replaced by way of ``changes``."""

    changes: dict[str, str]
    pattern: Pattern
    endings: tuple[str, ...] | None
    """What a morph must end in, if the rule applies only there."""
    at_end: bool
    """Whether its context is tied to the morph's end."""
    clauses: Clauses
    place: Place
    reduplicants: tuple[tuple[str, Reduplicant], ...] = ()
    """Those in its replacements, by name. They copy from the morph itself."""


class StemRule(NamedTuple):
    """A ``classify``, ``guess``, ``accept`` or ``headword`` line, or a line under ``import``."""

    stem_class: str
    pattern: Pattern
    clauses: Clauses
    words: tuple[str, ...]
    """The clauses as they were written."""
    place: Place


class Import(NamedTuple):
    """A file of stems that an ``import`` statement names."""

    path: Path
    rules: tuple[StemRule, ...]
    """Empty for a stem list; for a bracketed dictionary, how its entries become stems."""


class GrammarExample(NamedTuple):
    """A line under ``examples``: a word and the reading that it must have."""

    word: str
    expected: tuple[str, ...]
    """Lemma, class, features or morphs, all of one reading; empty for an ill-formed word."""
    place: Place


@dataclass
class Description:
    """A grammar's statements, parsed and with their includes resolved.

    ``states`` maps a state's name to the arcs that leave it. An arc's number, which the cache
    stores, is its place in ``arcs``.
    """

    path: Path
    statements: list[Statement] = field(default_factory=list)
    language: str = ""
    folds: dict[str, str] = field(default_factory=dict)
    letters: dict[str, tuple[str, ...]] = field(default_factory=dict)
    properties: dict[str, dict[str, tuple[str, ...]]] = field(default_factory=dict)
    """Each property's values, the default first, with the letters that set them."""
    archiphonemes: dict[str, tuple[Allomorph, ...]] = field(default_factory=dict)
    reduplicants: dict[str, Reduplicant] = field(default_factory=dict)
    rewrites: list[Rewrite] = field(default_factory=list)
    morphemes: dict[str, Morpheme] = field(default_factory=dict)
    states: dict[str, list[Arc]] = field(default_factory=dict)
    finals: set[str] = field(default_factory=set)
    combinations: dict[tuple[str, str, str], str] = field(default_factory=dict)
    hidden: set[str] = field(default_factory=set)
    citations: dict[str, str] = field(default_factory=dict)
    classifiers: list[StemRule] = field(default_factory=list)
    guessed: list[StemRule] = field(default_factory=list)
    accepted: list[StemRule] = field(default_factory=list)
    headwords: list[StemRule] = field(default_factory=list)
    exceptions: list[str] = field(default_factory=list)
    compounds: list[tuple[str, str, Place]] = field(default_factory=list)
    stems: list[tuple[Stem, Place]] = field(default_factory=list)
    imports: list[Import] = field(default_factory=list)
    frequencies: Path | None = None
    examples: list[GrammarExample] = field(default_factory=list)
    clauses: list[tuple[Clauses, Place]] = field(default_factory=list)
    """Those of every line, to be checked once all names are known."""

    @property
    def arcs(self) -> list[Arc]:
        return [arc for arcs in self.states.values() for arc in arcs]

    @property
    def start(self) -> str:
        return next(name for name in (BEFORE_STEM, START, *self.states) if name in self.states)

    @cached_property
    def foldable(self) -> re.Pattern[str]:
        return re.compile("|".join(map(re.escape, self.folds)) or "(?!)")

    @cached_property
    def _unit(self) -> re.Pattern[str]:
        return re.compile(f"{any_of([*self.archiphonemes, *self.reduplicants] or ['.'])}|.")

    def units(self, spelling: str) -> list[str]:
        """The archiphonemes, reduplicants and characters of a spelling, once all are defined."""
        return self._unit.findall(spelling)

    def reduplicants_in(self, spellings: Iterable[str]) -> tuple[str, ...]:
        units = {unit for each in spellings if self.reduplicants for unit in self.units(each)}
        return tuple(name for name in self.reduplicants if name in units)

    def fold(self, text: str) -> str:
        if self.foldable.search(text):
            for variant, standard in self.folds.items():
                text = text.replace(variant, standard)
        return text

    def citation(self, stem_class: str) -> str:
        """What a lemma of this class has after its stem."""
        return self.citations.get(stem_class) or self.citations.get(stem_class.split(".")[0], "")
