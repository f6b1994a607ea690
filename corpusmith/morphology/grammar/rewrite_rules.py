"""Rewrite rules: the alternants that they give a morph, and the morphs that give an alternant."""

from collections.abc import Iterable, Iterator, Set

import msgspec
from msgspec.structs import replace

from corpusmith.morphology.grammar.ast import Rewrite
from corpusmith.morphology.grammar.clauses import Clauses, Gate

LONGEST_MORPH = 100
MOST_ALTERNANTS = 64


class Alternant(msgspec.Struct, frozen=True, gc=False):
    """A spelling of a morph, with the gates that the morphs before and after it must pass."""

    text: str
    after: Gate = ()
    before: Gate = ()
    marks: frozenset[str] = frozenset()


def rewritten(rule: Rewrite, text: str) -> str:
    if rule.endings is not None and not text.endswith(rule.endings):
        return text
    changed = rule.pattern.replace(text, rule.changes)
    return changed if len(changed) <= 2 * LONGEST_MORPH else text


def alternants(whole: Alternant, rules: Iterable[Rewrite]) -> list[Alternant]:
    """Apply the rules in order. One that depends on a neighbour leaves both shapes."""
    forms = [whole]
    for rule in rules:
        if len(forms) == 1 and rule.endings and not forms[0].text.endswith(rule.endings):
            continue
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
        yield replace(form, after=(*form.after, *after[:at], (trigger, not wanted)))
    for at, (trigger, wanted) in enumerate(before):
        gate = (*form.before, *before[:at], (trigger, not wanted))
        yield replace(form, after=form.after + after, before=gate)


def _consistent(form: Alternant) -> bool:
    return not any(
        (trigger, not wanted) in gate
        for gate in (form.after, form.before)
        for trigger, wanted in gate
    )


def undone(rule: Rewrite, text: str) -> list[str]:
    """The texts that the rule turns into this one by a single change."""
    bases = []
    for old, new in rule.changes.items():
        if new not in text:
            continue
        last = len(text) - len(new)
        for at in range(last + 1) if rule.endings is None else [last]:
            if text.startswith(new, at):
                base = text[:at] + old + text[at + len(new) :]
                if rewritten(rule, base) == text:
                    bases.append(base)
    return bases
