"""Spelling a morph in its context: allomorphs, archiphonemes and rewrite rules.

Context flows from left to right. A morph that changes before certain neighbours is given in
both shapes, each with a gate that the next morph must pass.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import NamedTuple

from msgspec.structs import astuple

from corpusmith.morphology.grammar.ast import Allomorph, Arc, Description, Rewrite
from corpusmith.morphology.grammar.clauses import Clauses, Gate, Place, failing, holds, is_passable
from corpusmith.morphology.grammar.letters import any_of
from corpusmith.morphology.grammar.patterns import Pattern, reach
from corpusmith.morphology.grammar.rewrite_rules import (
    LONGEST_MORPH,
    Alternant,
    alternants,
    could_hold,
    rewritten,
)

MOST_SHAPES = 4_096
_KEPT_TAILS = 100_000

Copies = tuple[tuple[str, str], ...]
"""Reduplicants by name, each with the letters that it stands for in one word."""


class Context(NamedTuple):
    """All that the next morph needs to know of the word so far."""

    properties: tuple[str, ...]
    marks: frozenset[str] = frozenset()
    """Those of the last morph, and the ``after`` triggers that it fires."""
    gate: Gate = ()


class Phonology:
    """Spells an arc's morph in a context, and gives the context after it.

    ``realise`` is exact. ``shapes`` knows no context, and includes all that ``realise`` can give.
    """

    def __init__(self, grammar: Description) -> None:
        self._grammar = grammar
        self._slots = {name: slot for slot, name in enumerate(grammar.properties)}
        self.defaults = tuple(
            f"{name}={next(iter(values))}" for name, values in grammar.properties.items()
        )
        self._setters = [
            {letter: f"{name}={value}" for value in reversed(values) for letter in values[value]}
            for name, values in grammar.properties.items()
        ]
        self._letters = [
            re.compile(any_of(list(setters))) if any(each[1:] for each in setters) else None
            for setters in self._setters
        ]
        """For each property with a letter of several characters, what finds its letters."""
        self._triggers: dict[tuple[str, bool], Pattern] = {}
        in_sounds = [each.clauses for unit in grammar.archiphonemes.values() for each in unit]
        in_rules = [rule.clauses for rule in grammar.rewrites]
        on_arcs = [arc.clauses for arc in grammar.arcs]
        on_arcs += [each.clauses for arc in grammar.arcs for each in arc.allomorphs]
        self.tested = _conditions(on_arcs + in_sounds)
        self._rewrite_facts = _conditions(in_rules)
        self.after_triggers = {
            trigger for clauses in on_arcs + in_rules for trigger, _ in clauses.after
        }
        self._always_relevant = _conditions(in_sounds) | {
            f"after {trigger}" for clauses in in_rules for trigger, _ in clauses.after
        }
        self._relevant_marks: dict[Arc, frozenset[str]] = {}
        self._rules: dict[frozenset[str], list[Rewrite]] = {}
        self._realised: dict[tuple[object, ...], list[tuple[str, str, Context]]] = {}
        self._passed: dict[tuple[Gate, str, str], bool] = {}
        self.reach = max((reach(each, grammar.letters) for each in self.after_triggers), default=1)
        self._fired: dict[tuple[str, str], frozenset[str]] = {}
        self._unit_shapes: dict[str, set[str]] = {name: set() for name in grammar.reduplicants}
        self._spelled: dict[tuple[str, tuple[str, ...], frozenset[str]], str | None] = {}
        for name, choices in grammar.archiphonemes.items():
            self._unit_shapes[name] = self._expansions(choices)

    def passes(self, gate: Gate, gloss: str, text: str, *, ending: bool = False) -> bool:
        """Whether a morph, by its gloss or by how it starts or ends, satisfies a gate."""
        return all(self._fires(trigger, gloss, text, ending) == wanted for trigger, wanted in gate)

    def _fires(self, trigger: str, gloss: str, text: str, ending: bool) -> bool:
        return gloss in trigger.split("|") or self.trigger(trigger, ending).search(text) is not None

    def trigger(self, trigger: str, ending: bool) -> Pattern:
        """The pattern for a morph that ends, or else starts, with a trigger."""
        if (pattern := self._triggers.get((trigger, ending))) is None:
            source = f"(?:{trigger})$" if ending else f"^(?:{trigger})"
            place = Place(str(self._grammar.path))
            pattern = Pattern(source, self._grammar.letters, place)
            self._triggers[trigger, ending] = pattern
        return pattern

    def affix_passes(self, gate: Gate, gloss: str, text: str) -> bool:
        """``passes`` for an affix or the word's end: there are few enough to keep the answers."""
        if (answer := self._passed.get((gate, gloss, text))) is None:
            answer = self._passed[gate, gloss, text] = self.passes(gate, gloss, text)
        return answer

    def properties_after(
        self, properties: tuple[str, ...], text: str, settings: Iterable[str] = ()
    ) -> tuple[str, ...]:
        """The properties after a text: the last letter that bears on each one decides it."""
        values = list(properties)
        for slot, setters in enumerate(self._setters):
            letters = self._letters[slot]
            for letter in reversed(letters.findall(text) if letters else text):
                if letter in setters:
                    values[slot] = setters[letter]
                    break
        for fact in settings:
            values[self._slots[fact.partition("=")[0]]] = fact
        return tuple(values)

    def marks_after(self, gloss: str, text: str, marks: Set[str]) -> frozenset[str]:
        return self.fired_by(gloss, text) | (self.tested & marks)

    def fired_by(self, gloss: str, text: str) -> frozenset[str]:
        """The ``after`` triggers that a morph fires, by its gloss or by how it ends."""
        tail = text[-self.reach :]
        if (fired := self._fired.get((gloss, tail))) is None:
            fired = frozenset(
                [
                    f"after {trigger}"
                    for trigger in self.after_triggers
                    if self._fires(trigger, gloss, tail, True)
                ]
            )
            if len(self._fired) < _KEPT_TAILS:
                self._fired[gloss, tail] = fired
        return fired

    def realise(self, arc: Arc, context: Context) -> Iterator[tuple[str, str, Context]]:
        """Each spelling of the arc's morph here, its form before rewriting, and the new context."""
        key = arc, context.properties, context.marks & self.relevant_marks(arc)
        if (found := self._realised.get(key)) is None:
            found = self._realised[key] = list(self.spellings(arc, Context(*key[1:])))
        for text, plain, after in found:
            if not text:
                # A silent morph lets its neighbours see each other.
                marks = context.marks | after.marks if after.marks else context.marks
                after = Context(after.properties, marks, context.gate + after.gate)
            yield text, plain, after

    def relevant_marks(self, arc: Arc) -> frozenset[str]:
        """The marks of the morph before it that can make a difference to an arc."""
        if (marks := self._relevant_marks.get(arc)) is None:
            own = [arc.clauses, *(allomorph.clauses for allomorph in arc.allomorphs)]
            marks = self._relevant_marks[arc] = _conditions(own) | self._always_relevant
        return marks

    def spellings(
        self, arc: Arc, context: Context, copies: Copies = ()
    ) -> Iterator[tuple[str, str, Context]]:
        """With ``copies``, the spellings that have a reduplicant; without, those that have none."""
        if _admits(arc.clauses, context):
            for chosen, gate in _chosen(arc.allomorphs, context):
                yield from self._allomorph(arc, chosen, gate, context, copies)

    def _allomorph(
        self, arc: Arc, chosen: Allomorph, gate: Gate, context: Context, copies: Copies
    ) -> Iterator[tuple[str, str, Context]]:
        marks = arc.clauses.marks | chosen.clauses.marks | {arc.gloss}
        settings = chosen.clauses.properties + arc.clauses.properties
        seen = context.marks & self._always_relevant
        for spelling in chosen.spellings:
            if not copies:
                plain = self._spell(spelling, context.properties, seen)
            elif self._grammar.reduplicants_in([spelling]):
                plain = self._joined(spelling, context.properties, seen, dict(copies))
            else:
                continue
            if plain is None:
                continue
            rules = self._affix_rules(marks.union(context.properties)) if plain else ()
            whole = Alternant(plain, (), arc.clauses.before + gate)
            for text, after, before, earned in map(astuple, alternants(whole, rules)):
                if not after or _follows(after, context):
                    properties = self.properties_after(context.properties, text, settings)
                    own = marks | earned | {"affix"} if text else marks | earned
                    kept = self.marks_after(arc.gloss, text, own) if text else own & self.tested
                    yield text, plain, Context(properties, kept, before)

    def _affix_rules(self, facts: frozenset[str]) -> list[Rewrite]:
        facts &= self._rewrite_facts
        if facts not in self._rules:
            self._rules[facts] = self.rules_for(facts | {"affix"})
        return self._rules[facts]

    def rules_for(self, facts: Set[str]) -> list[Rewrite]:
        return [rule for rule in self._grammar.rewrites if holds(rule.clauses.tests, facts)]

    def shapes(self, arc: Arc) -> set[str]:
        """Every spelling that the arc's morph could have in any context, and perhaps more."""
        shapes = self._expansions(arc.allomorphs)
        marks = {mark for each in arc.allomorphs for mark in each.clauses.marks}
        certain = {"affix", arc.gloss, *arc.clauses.marks}
        for rule in self._grammar.rewrites:
            if could_hold(rule.clauses, certain, marks):
                shapes |= {rewritten(rule, shape) for shape in shapes if shape}
                _check_size(shapes, arc.place)
        return shapes

    def _expansions(self, allomorphs: Sequence[Allomorph]) -> set[str]:
        found: set[str] = set()
        for spellings, _, place in allomorphs:
            for spelling in spellings:
                shapes = {""}
                for unit in self._grammar.units(spelling):
                    if unit in self._grammar.archiphonemes and unit not in self._unit_shapes:
                        raise place.error(f'the archiphoneme "{unit}" must be defined above this.')
                    options = self._unit_shapes.get(unit, {unit})
                    if len(shapes) * len(options) > MOST_SHAPES:
                        raise place.error(f"a morph has at most {MOST_SHAPES:,} spellings.")
                    shapes = {shape + option for shape in shapes for option in options}
                    _check_size(shapes, place)
                found |= shapes
                _check_size(found, place)
        return found

    def _spell(
        self, spelling: str, properties: tuple[str, ...], marks: frozenset[str]
    ) -> str | None:
        """The spelling without archiphonemes, or None if one of them has no value here."""
        key = spelling, properties, marks
        if key not in self._spelled:
            self._spelled[key] = self._joined(spelling, properties, marks, {})
        return self._spelled[key]

    def _joined(
        self,
        spelling: str,
        properties: tuple[str, ...],
        marks: frozenset[str],
        copies: Mapping[str, str],
    ) -> str | None:
        text = ""
        for unit in self._grammar.units(spelling):
            if unit in self._grammar.reduplicants:
                letters = copies.get(unit) or None
            elif unit not in self._grammar.archiphonemes:
                letters = unit
            else:
                now = self.properties_after(properties, text)
                letters = self._resolve(unit, now, frozenset() if text else marks)
            if letters is None:
                return None
            text += letters
        return unicodedata.normalize("NFC", text)

    def _resolve(self, unit: str, properties: tuple[str, ...], marks: frozenset[str]) -> str | None:
        facts = marks.union(properties)
        for spellings, clauses, _ in self._grammar.archiphonemes[unit]:
            if holds(clauses.tests, facts):
                return self._spell(spellings[0], properties, marks)
        return None


def _chosen(allomorphs: Sequence[Allomorph], context: Context) -> Iterator[tuple[Allomorph, Gate]]:
    """The first allomorph whose conditions hold, for each morph that may come next.

    That morph is not yet known, so each comes with a gate: its own ``before`` must hold, and that
    of every earlier allomorph which fits the context must fail.
    """
    left: list[Gate] = [()]
    for allomorph in allomorphs:
        if left and _admits(allomorph.clauses, context):
            if not (own := allomorph.clauses.before):
                for gate in left:
                    yield allomorph, gate
                return
            yield from ((allomorph, gate + own) for gate in left if is_passable(gate + own))
            left = list(filter(is_passable, (gate + way for gate in left for way in failing(own))))


def _admits(clauses: Clauses, context: Context) -> bool:
    if clauses.tests and not holds(clauses.tests, context.marks.union(context.properties)):
        return False
    return not clauses.after or _follows(clauses.after, context)


def _follows(after: Gate, context: Context) -> bool:
    return all((f"after {trigger}" in context.marks) == wanted for trigger, wanted in after)


def _check_size(shapes: Set[str], place: Place) -> None:
    if len(shapes) > MOST_SHAPES or max(map(len, shapes), default=0) > LONGEST_MORPH:
        raise place.error(
            f"a morph has at most {MOST_SHAPES:,} spellings, of at most {LONGEST_MORPH} letters."
        )


def _conditions(lines: Sequence[Clauses]) -> frozenset[str]:
    tested = (fact for clauses in lines for facts, _ in clauses.tests for fact in facts)
    fired = (f"after {trigger}" for clauses in lines for trigger, _ in clauses.after)
    return frozenset((*tested, *fired))
