"""Refusing the lines of a grammar that are well formed, but could never do what they say."""

import math
import re
from collections.abc import Iterable, Iterator

from corpusmith.morphology.grammar.ast import Allomorph, Description, Rewrite
from corpusmith.morphology.grammar.clauses import Clauses, Place
from corpusmith.morphology.grammar.rewrite_rules import MOST_ALTERNANTS, could_hold
from corpusmith.morphology.grammar.validation import after_stem
from corpusmith.text.conllu import UPOS

_PATTERN = re.compile(r"\\\w|<\w+>|\[.+\]|\(.+\)|\.[+*]|^\^.|.\$$|.\|.")
_NOT_LITERAL = re.compile(r"<\w+>|\\[pPN]\{[^}]*\}|\\.|\[[^\]]*\]")
_TO_COPY = 'To copy, define a "reduplicant".'
_NAMING_WORDS = {
    # keyword: how many of the line's words say what it defines
    **dict.fromkeys(("language", "frequencies"), 1),
    **dict.fromkeys(("letters", "archiphoneme", "reduplicant", "morpheme", "citation"), 2),
    "combine": 4,
}


def refuse_idle_rules(grammar: Description) -> None:
    """Raise an ``InputError`` for the first such line. All names are known to be defined."""
    of_spelling = _choices, _spellings, _copies, _rewrites, _properties
    for check in (_redefined, *of_spelling, _conditions, _triggers, _derivations):
        for place, cause in check(grammar):
            raise place.error(cause)


def check_literal(items: Iterable[str], place: Place) -> None:
    """The two sides of ``->`` are letters, so a pattern there would match nothing."""
    for item in items:
        if _PATTERN.search(item):
            raise place.error(
                f'"{item}" is a pattern, but only letters stand on either side of "->". '
                f'List the letters, or put the pattern after "/". {_TO_COPY}'
            )


def check_context(context: str, grammar: Description, place: Place) -> None:
    literal = _NOT_LITERAL.sub(" ", context)
    if literal.count("_") > 1:
        raise place.error('the context has more than one "_". Write a rule for each.')
    if "#" in literal:
        raise place.error('write "^" for the start of a morph and "$" for its end, not "#".')
    for name in re.findall("[A-Z][a-z]+|[A-Z]", literal):
        if name in grammar.letters and not _is_listed(name, grammar):
            raise place.error(f'write the set "{name}" as <{name}>.')


_Faults = Iterator[tuple[Place, str]]


def _redefined(grammar: Description) -> _Faults:
    """A file may replace what another defines, and a diagram's note is several files in one."""
    seen: dict[tuple[str, ...], tuple[tuple[tuple[str, ...], ...], Place]] = {}
    for (words, place), body in grammar.statements:
        lines = (words, *(line.words for line in body))
        for name in re.findall(r"<(\w+)>", " ".join(map(" ".join, lines))) if seen else ():
            seen.pop((place.file, "letters", name), None)
        if words[0] in _NAMING_WORDS and isinstance(place.where, int):
            named = words[: _NAMING_WORDS[words[0]]]
            earlier, first = seen.setdefault((place.file, *named), (lines, place))
            if earlier != lines:
                yield place, f'"{" ".join(named)}" is on line {first.where} too. Keep one of them.'


def _choices(grammar: Description) -> _Faults:
    morphemes = (morpheme.allomorphs for morpheme in grammar.morphemes.values())
    for lines in (*morphemes, *grammar.archiphonemes.values()):
        earlier: list[tuple[set[object], Allomorph]] = []
        for line in lines:
            tests, after, before = line.clauses.tests, line.clauses.after, line.clauses.before
            own: set[object] = {*tests, *(("after", each) for each in after), *before}
            for conditions, first in earlier:
                if conditions <= own:
                    shown = ["|".join(text or "0" for text in e.spellings) for e in (line, first)]
                    cause = f'"{shown[0]}" is never chosen: "{shown[1]}" comes first and fits too.'
                    yield line.place, cause
            earlier.append((own, line))
            # A line is passed over in as many ways as it has "before" conditions.
            if math.prod(len(each.clauses.before) or 1 for _, each in earlier) > MOST_ALTERNANTS:
                cause = f'the "before" conditions so far make more than {MOST_ALTERNANTS} cases.'
                yield line.place, cause
    for lines in grammar.archiphonemes.values():
        for spellings, _, place in lines:
            if len(spellings) > 1:
                yield place, 'an archiphoneme has one spelling a line. Put "|" in the affix.'
            if not grammar.reduplicants.keys().isdisjoint(grammar.units(spellings[0])):
                yield place, "a reduplicant cannot stand in an archiphoneme. Use a morpheme."


def _spellings(grammar: Description) -> _Faults:
    names = {*grammar.archiphonemes, *grammar.reduplicants}
    affixes = [each for arc in grammar.arcs for each in arc.allomorphs]
    sounds = [each for lines in grammar.archiphonemes.values() for each in lines]
    places = {text: place for spellings, _, place in affixes + sounds for text in spellings if text}
    for spelling, place in places.items():
        text = "".join(" " if unit in names else unit for unit in grammar.units(spelling))
        if re.search(r"\\\d", text) or any(f"<{name}>" in text for name in grammar.letters):
            yield place, f'"{spelling}" is a pattern, but an affix is letters. {_TO_COPY}'
        if grammar.fold(text) != text:
            yield place, f'no word has "{spelling}" after "fold". Write "{grammar.fold(spelling)}".'


def _copies(grammar: Description) -> _Faults:
    suffix_states = after_stem(grammar)
    for name, reduplicant in grammar.reduplicants.items():
        if name in grammar.archiphonemes:
            yield reduplicant.place, f'"{name}" is an archiphoneme too. Give it another name.'
    for arc in grammar.arcs:
        for name in arc.reduplicants if arc.source not in suffix_states else ():
            if grammar.reduplicants[name].source == "word":
                yield arc.place, f'"{name}" copies the word so far, so it must follow the stem.'
    for rule in grammar.rewrites:
        for name, reduplicant in rule.reduplicants:
            if reduplicant.source != "stem":
                cause = f'a rule sees one morph, so "{name}" cannot be "of {reduplicant.source}".'
                yield rule.place, cause


def _rewrites(grammar: Description) -> _Faults:
    for rule in grammar.rewrites:
        if all(old == new for old, new in rule.changes.items()):
            yield rule.place, 'this rule changes nothing. To give stems a mark, use "classify".'
        for old, new in rule.changes.items():
            for unit in (
                grammar.units(old) + grammar.units(new) if old.lower() != new.lower() else ()
            ):
                if unit in grammar.archiphonemes and not _is_listed(unit, grammar):
                    yield rule.place, f'rules see letters, not the archiphoneme "{unit}".'
            if grammar.fold(new) != new:
                yield rule.place, f'no word has "{new}" after "fold". Write "{grammar.fold(new)}".'
        if any("=" in fact for fact in _tested(rule.clauses)) and not _fits_an_affix(rule, grammar):
            cause = 'a stem has its properties only after the rules. Test a mark from "classify".'
            yield rule.place, cause


def _conditions(grammar: Description) -> _Faults:
    """Tests of a mark or a property that exists, but not where the line looks for it."""
    glosses = {arc.gloss for arc in grammar.arcs}
    of_affixes = {"affix", *glosses}
    for arc in grammar.arcs:
        of_affixes.update(arc.clauses.marks, *(each.clauses.marks for each in arc.allomorphs))
    of_rules = {mark for rule in grammar.rewrites for mark in rule.clauses.marks}
    of_stems = {"stem", *UPOS, *grammar.exceptions, *(arc.stem_class for arc in grammar.arcs)}
    of_stems |= {word[1:] for stem, _ in grammar.stems for word in stem.marks if word[0] == "+"}
    imported = (rule for source in grammar.imports for rule in source.rules)
    for line in (*grammar.classifiers, *grammar.guessed, *grammar.accepted, *grammar.headwords):
        of_stems |= line.clauses.marks
    of_stems.update(*(line.clauses.marks for line in imported))
    for rule in grammar.rewrites:
        for mark in sorted(_tested(rule.clauses) & of_rules - of_stems - of_affixes):
            yield rule.place, f'"{mark}" is given by a rule, and only arcs can test such a mark.'
    for line in grammar.classifiers:
        for fact in sorted(_tested(line.clauses) - of_stems):
            if "=" in fact or fact in of_rules:
                yield line.place, f'"classify" comes before "{fact}" is known. Use its pattern.'
    for arc in (arc for arc in grammar.arcs if arc.stem_class):
        for mark in sorted(_tested(arc.clauses) & glosses - of_stems - of_rules):
            cause = f'"if" tests the stem here, not the affix "{mark}". Give that its own state.'
            yield arc.place, cause


def _derivations(grammar: Description) -> _Faults:
    waiting = [arc.target for arc in grammar.arcs if arc.stem_class]
    before_parts = set(waiting)
    while waiting:
        targets = {arc.target for arc in grammar.states[waiting.pop()] if not arc.clauses.part}
        waiting += targets - before_parts
        before_parts |= targets
    for arc in grammar.arcs:
        if arc.clauses.derive and arc.source not in before_parts:
            yield arc.place, '"derive" cannot follow "part", which has given the lemma.'


def _triggers(grammar: Description) -> _Faults:
    glosses = {*UPOS, *(arc.gloss for arc in grammar.arcs)}
    for clauses, place in grammar.clauses:
        for trigger, _ in (*clauses.before, *clauses.after):
            for name in trigger.split("|"):
                if (
                    name in grammar.letters
                    and name not in glosses
                    and not _is_listed(name, grammar)
                ):
                    yield place, f'write the set "{name}" as <{name}>.'


def _properties(grammar: Description) -> _Faults:
    for (keyword, *names), body in ((head.words, body) for head, body in grammar.statements):
        for (value, *items), place in body if keyword == "property" else ():
            values = grammar.properties[names[0]]
            for item in items:
                owners = [each for each, letters in values.items() if item in letters]
                if value in owners[1:]:
                    yield place, f'"{item}" sets {names[0]}={owners[0]} already.'
                is_capital = any(item.lower() in letters for letters in values.values())
                if len(item) == 1 and item in grammar.letters and not is_capital:
                    yield place, f'write the set "{item}" as <{item}>.'


def _tested(clauses: Clauses) -> set[str]:
    return {fact for facts, _ in clauses.tests for fact in facts}


def _is_listed(letter: str, grammar: Description) -> bool:
    """Whether a capital that names something is also given as a letter in its own right."""
    return any(letter in letters for letters in grammar.letters.values())


def _fits_an_affix(rule: Rewrite, grammar: Description) -> bool:
    return any(
        could_hold(rule.clauses, {"affix", arc.gloss, *arc.clauses.marks}, each.clauses.marks)
        for arc in grammar.arcs
        for each in arc.allomorphs
    )
