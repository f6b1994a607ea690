"""Spelling a morph in its context: allomorphs, archiphonemes and rewrite rules.

Context flows from left to right. A morph that changes before certain neighbours is given in
both shapes, each with a gate that the next morph must pass.
"""

import re
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import NamedTuple

from corpusmith.morphology.grammar.clauses import Clauses, Gate, Place, holds
from corpusmith.morphology.grammar.description import Allomorph, Arc, Description, Rewrite
from corpusmith.morphology.grammar.patterns import Pattern, any_of, reach

LONGEST_MORPH = 100
MOST_SHAPES = 4_096
MOST_ALTERNANTS = 64
_KEPT_TAILS = 100_000


class Context(NamedTuple):
    """All that the next morph needs to know of the word so far."""

    properties: tuple[str, ...]
    marks: frozenset[str] = frozenset()
    """Those of the last morph, and the ``after`` triggers that it fires."""
    gate: Gate = ()


class Alternant(NamedTuple):
    text: str
    after: Gate = ()
    before: Gate = ()
    marks: frozenset[str] = frozenset()


class Phonology:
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
        self._units = re.compile(f"{any_of(list(grammar.archiphonemes) or ['.'])}|.")
        self._triggers: dict[tuple[str, bool], Pattern] = {}
        on_affixes = list(_affix_clauses(grammar))
        self.tested = frozenset(
            fact for clauses in on_affixes for facts, _ in clauses.tests for fact in facts
        )
        on_affixes += [rule.clauses for rule in grammar.rewrites]
        self._after = {trigger for clauses in on_affixes for trigger, _ in clauses.after}
        self._reach = max((reach(each, grammar.letters) for each in self._after), default=1)
        self._fired: dict[tuple[str, str], frozenset[str]] = {}
        self._unit_shapes: dict[str, set[str]] = {}
        self._spelled: dict[tuple[str, tuple[str, ...], frozenset[str]], str | None] = {}
        for name, choices in grammar.archiphonemes.items():
            self._unit_shapes[name] = self._expansions(choices)

    def passes(self, gate: Gate, gloss: str, text: str, *, ending: bool = False) -> bool:
        """Whether a morph, by its gloss or by how it starts or ends, satisfies a gate."""
        for trigger, wanted in gate:
            if (trigger, ending) not in self._triggers:
                source = f"(?:{trigger})$" if ending else f"^(?:{trigger})"
                place = Place(str(self._grammar.path))
                self._triggers[trigger, ending] = Pattern(source, self._grammar.letters, place)
            fired = gloss in trigger.split("|") or self._triggers[trigger, ending].search(text)
            if bool(fired) != wanted:
                return False
        return True

    def handed_on(
        self, properties: tuple[str, ...], text: str, settings: Iterable[str] = ()
    ) -> tuple[str, ...]:
        """The properties after a text: the last letter that bears on each one decides it."""
        values = list(properties)
        for slot, setters in enumerate(self._setters):
            for letter in reversed(text):
                if letter in setters:
                    values[slot] = setters[letter]
                    break
        for fact in settings:
            values[self._slots[fact.partition("=")[0]]] = fact
        return tuple(values)

    def marks_after(self, gloss: str, text: str, marks: Set[str]) -> frozenset[str]:
        tail = text[-self._reach :]
        if (fired := self._fired.get((gloss, tail))) is None:
            fired = frozenset(
                f"after {trigger}"
                for trigger in self._after
                if self.passes(((trigger, True),), gloss, tail, ending=True)
            )
            if len(self._fired) < _KEPT_TAILS:
                self._fired[gloss, tail] = fired
        return fired | (self.tested & marks)

    def realise(self, arc: Arc, context: Context) -> Iterator[tuple[str, str, Context]]:
        """Each spelling of the arc's morph here, its form before rewriting, and the new context."""
        if not self.admits(arc.clauses, context):
            return
        chosen = next((each for each in arc.allomorphs if self.admits(each.clauses, context)), None)
        for spelling in chosen.spellings if chosen else ():
            assert chosen
            plain = self._spell(spelling, context.properties, context.marks)
            if plain is None:
                continue
            marks = arc.clauses.marks | chosen.clauses.marks | {arc.gloss}
            settings = chosen.clauses.properties + arc.clauses.properties
            rules = self.rules_for({"affix", *marks, *context.properties}) if plain else ()
            whole = Alternant(plain, (), arc.clauses.before + chosen.clauses.before)
            for text, after, before, earned in alternants(whole, rules):
                if not _follows(after, context):
                    continue
                properties = self.handed_on(context.properties, text, settings)
                if text:
                    kept = self.marks_after(arc.gloss, text, marks | earned)
                    yield text, plain, Context(properties, kept, before)
                else:
                    # A silent morph lets its neighbours see each other.
                    kept = context.marks | (marks & self.tested)
                    yield text, plain, Context(properties, kept, context.gate + before)

    def admits(self, clauses: Clauses, context: Context) -> bool:
        if clauses.tests and not holds(clauses.tests, context.marks.union(context.properties)):
            return False
        return _follows(clauses.after, context)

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
                for unit in self._units.findall(spelling):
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
            text: str | None = ""
            for unit in self._units.findall(spelling):
                assert text is not None
                now = self.handed_on(properties, text)
                letters = self._resolve(unit, now, frozenset() if text else marks)
                text = None if letters is None else text + letters
                if text is None:
                    break
            self._spelled[key] = text
        return self._spelled[key]

    def _resolve(self, unit: str, properties: tuple[str, ...], marks: frozenset[str]) -> str | None:
        if unit not in self._grammar.archiphonemes:
            return unit
        facts = marks.union(properties)
        for spellings, clauses, _ in self._grammar.archiphonemes[unit]:
            if holds(clauses.tests, facts):
                return self._spell(spellings[0], properties, marks)
        return None


def rewritten(rule: Rewrite, text: str) -> str:
    if rule.endings is not None and not text.endswith(rule.endings):
        return text
    changed = rule.pattern.replace(text, rule.changes)
    return changed if len(changed) <= 2 * LONGEST_MORPH else text


def alternants(whole: Alternant, rules: Iterable[Rewrite]) -> list[Alternant]:
    """Apply the rules in order. One that depends on a neighbour leaves both shapes."""
    forms = [whole]
    for rule in rules:
        after, before = rule.clauses.after, rule.clauses.before
        marks = rule.clauses.marks
        # Of the rules that make a marked alternant, the first that fits is the only one.
        if marks and any(marks <= form.marks for form in forms):
            continue
        previous, forms = forms, []
        for form in previous:
            text = rewritten(rule, form.text)
            if text == form.text:
                forms.append(form)
                continue
            options = [
                Alternant(text, form.after + after, form.before + before, form.marks | marks)
            ]
            if marks or "optional" in rule.clauses.flags:
                options.insert(0, form)
            else:
                options += _elsewhere(form, after, before)
            forms += (option for option in options if _consistent(option))
        if len(forms) > MOST_ALTERNANTS:
            cause = f'the rules give "{whole.text}" more than {MOST_ALTERNANTS} shapes.'
            raise rule.place.error(cause)
    return forms


def could_hold(clauses: Clauses, certain: Set[str], possible: Set[str]) -> bool:
    """Whether the tests can succeed, given some marks, perhaps others, and any properties."""
    for facts, wanted in clauses.tests:
        if facts.isdisjoint(certain):
            if wanted and facts.isdisjoint(possible) and not any("=" in fact for fact in facts):
                return False
        elif not wanted:
            return False
    return True


def _elsewhere(form: Alternant, after: Gate, before: Gate) -> Iterator[Alternant]:
    """The unchanged form, once for each way in which the rule's context can fail."""
    for at, (trigger, wanted) in enumerate(after):
        yield form._replace(after=(*form.after, *after[:at], (trigger, not wanted)))
    for at, (trigger, wanted) in enumerate(before):
        gate = (*form.before, *before[:at], (trigger, not wanted))
        yield form._replace(after=form.after + after, before=gate)


def _consistent(form: Alternant) -> bool:
    return not any(
        (trigger, not wanted) in gate
        for gate in (form.after, form.before)
        for trigger, wanted in gate
    )


def _follows(after: Gate, context: Context) -> bool:
    return all((f"after {trigger}" in context.marks) == wanted for trigger, wanted in after)


def _check_size(shapes: Set[str], place: Place) -> None:
    if len(shapes) > MOST_SHAPES or max(map(len, shapes), default=0) > LONGEST_MORPH:
        raise place.error(
            f"a morph has at most {MOST_SHAPES:,} spellings, of at most {LONGEST_MORPH} letters."
        )


def _affix_clauses(grammar: Description) -> Iterator[Clauses]:
    for arc in grammar.arcs:
        yield arc.clauses
        yield from (allomorph.clauses for allomorph in arc.allomorphs)
    for choices in grammar.archiphonemes.values():
        yield from (choice.clauses for choice in choices)
