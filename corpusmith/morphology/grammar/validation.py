"""Checking that a grammar's names are defined, and that its states make sense."""

import re
from collections.abc import Collection, Iterable

from corpusmith.core.errors import InputError, suggest
from corpusmith.morphology.grammar.ast import Arc, Description
from corpusmith.morphology.grammar.clauses import Clauses, Place
from corpusmith.morphology.grammar.patterns import Pattern
from corpusmith.text.conllu import UPOS

MOST_STATES = 5_000
MOST_ARCS = 100_000
LISTED = ".form"
"""Ends the name of the class for forms that are listed whole, such as ``NOUN.form``."""
_UNINFLECTED = "(uninflected)"
_GLOSS = re.compile(r"[A-Z0-9.]*[A-Z]{2}[A-Z0-9.]*")


def complete(grammar: Description) -> None:
    """Check the grammar, and let the words of every class that it leaves out stand uninflected."""
    if not any(arc.stem_class for arc in grammar.arcs):
        cause = 'no arc takes a stem. Under "state Start", write one as in "<NOUN> -> Number".'
        raise InputError(grammar.path, cause)
    if not grammar.finals:
        cause = 'no word can end, since no state is final. Write one as in "state End final".'
        raise InputError(grammar.path, cause)
    if len(grammar.states) > MOST_STATES or len(grammar.arcs) > MOST_ARCS:
        cause = f"a grammar has at most {MOST_STATES:,} states and {MOST_ARCS:,} arcs."
        raise InputError(grammar.path, cause)
    _check_arcs(grammar)
    _add_uninflected(grammar)
    _check_classes(grammar)
    glosses = {arc.gloss for arc in grammar.arcs if arc.gloss} | set(UPOS)
    for clauses, place in grammar.clauses:
        check_clauses(grammar, clauses, place, glosses)


def _add_uninflected(grammar: Description) -> None:
    start = grammar.start
    named = {arc.stem_class for arc in grammar.arcs}
    grammar.states[start].extend(
        Arc(start, _UNINFLECTED, Place(str(grammar.path)), stem_class=name)
        for upos in sorted(UPOS)
        for name in (upos, upos + LISTED)
        if name not in named
    )
    grammar.states.setdefault(_UNINFLECTED, [])
    grammar.finals.add(_UNINFLECTED)


def reachable(grammar: Description, states: Iterable[str]) -> set[str]:
    """The states that affixes alone lead to."""
    found = set(states)
    waiting = list(found)
    while waiting:
        targets = {arc.target for arc in grammar.states[waiting.pop()] if not arc.stem_class}
        waiting += targets - found
        found |= targets
    return found


def after_stem(grammar: Description) -> set[str]:
    return reachable(grammar, (arc.target for arc in grammar.arcs if arc.stem_class))


def check_class(name: str, classes: Collection[str], place: Place) -> None:
    if name not in classes:
        raise place.error(f'no arc takes stems of the class "{name}". {suggest(name, classes)}')


def check_clauses(
    grammar: Description, clauses: Clauses, place: Place, glosses: Collection[str]
) -> None:
    tested = [fact for facts, _ in clauses.tests for fact in sorted(facts) if "=" in fact]
    for fact in (*clauses.properties, *tested):
        name, _, value = fact.partition("=")
        if name not in grammar.properties:
            hint = suggest(name, grammar.properties)
            if fact in tested:
                hint = f'Features and marks are set before "if". {hint}'
            raise place.error(f'"{name}" is not a property. {hint}')
        if value not in (values := grammar.properties[name]):
            raise place.error(f'"{value}" is not a value of {name}. {suggest(value, values)}')
    for trigger, _ in (*clauses.before, *clauses.after):
        Pattern(trigger, grammar.letters, place)
        for name in trigger.split("|"):
            if _GLOSS.fullmatch(name) and name not in glosses:
                raise place.error(f'no arc has the gloss "{name}". {suggest(name, glosses)}')


def _check_arcs(grammar: Description) -> None:
    for arc in grammar.arcs:
        if arc.target not in grammar.states:
            hint = suggest(arc.target, grammar.states)
            raise arc.place.error(f'there is no state "{arc.target}". {hint}')
    suffix_states = after_stem(grammar)
    prefix_states = reachable(grammar, [grammar.start])
    for arc in grammar.arcs:
        if arc.stem_class and arc.source in suffix_states:
            raise arc.place.error('a stem cannot follow a stem. Use a "compound" statement.')
        if arc.source not in suffix_states and (arc.clauses.derive or arc.clauses.part):
            cause = "on a prefix" if arc.source in prefix_states else "where no stem leads"
            raise arc.place.error(f'"derive" and "part" cannot stand {cause}.')
        if arc.clauses.derive and arc.clauses.part:
            raise arc.place.error('"part" gives the lemma here, so "derive" cannot.')


def _check_classes(grammar: Description) -> None:
    classes = {arc.stem_class for arc in grammar.arcs} - {""}
    for rule in (*grammar.guessed, *grammar.accepted, *grammar.headwords):
        check_class(rule.stem_class, classes, rule.place)
    for source in grammar.imports:
        for rule in source.rules:
            check_class(rule.stem_class, {*classes, "skip"}, rule.place)
    for stem, place in grammar.stems:
        check_class(stem.stem_class, classes, place)
    for words, place in (head for head, _ in grammar.statements):
        if words[0] == "citation":
            check_class(words[1], classes, place)
    for first, second, place in grammar.compounds:
        check_class(first, classes, place)
        check_class(second, classes, place)
