"""Rewrite rules: the alternants that they give a morph, and the morphs that give an alternant."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Set
from itertools import combinations

import msgspec
from msgspec.structs import replace

from corpusmith.morphology.grammar.ast import Rewrite
from corpusmith.morphology.grammar.clauses import Clauses, Gate, failing, is_passable
from corpusmith.morphology.grammar.letters import any_of

LONGEST_MORPH = 100
MOST_ALTERNANTS = 64
_LONGEST_UNCOPIED = 24


class Alternant(msgspec.Struct, frozen=True, gc=False):
    """A spelling of a morph, with the gates that the morphs before and after it must pass."""

    text: str
    after: Gate = ()
    before: Gate = ()
    marks: frozenset[str] = frozenset()


def rewritten(rule: Rewrite, text: str) -> str:
    if rule.endings is not None and not text.endswith(rule.endings):
        return text
    changes = _with_copies(rule, text) if rule.reduplicants else rule.changes
    if (changed := rule.pattern.replace(text, changes)) == text:
        return text
    # Words are looked up composed, and a rule may have put a mark on another letter.
    changed = unicodedata.normalize("NFC", changed)
    return changed if len(changed) <= 2 * LONGEST_MORPH else text


def _with_copies(rule: Rewrite, text: str) -> dict[str, str]:
    """The rule's changes for this morph: none if it has nothing to copy."""
    copies = {name: reduplicant.copy(text) for name, reduplicant in rule.reduplicants}
    if not all(copies.values()):
        return {}
    names = re.compile(any_of(list(copies)))
    return {old: names.sub(lambda name: copies[name[0]], new) for old, new in rule.changes.items()}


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
    for gate in failing(after):
        yield replace(form, after=form.after + gate)
    for gate in failing(before):
        yield replace(form, after=form.after + after, before=form.before + gate)


def _consistent(form: Alternant) -> bool:
    return is_passable(form.after) and is_passable(form.before)


def undone(rule: Rewrite, text: str) -> list[str]:
    """The texts that the rule turns into this one by a single change."""
    if rule.reduplicants:
        return _without_copy(rule, text)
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


def _without_copy(rule: Rewrite, text: str) -> list[str]:
    """What a copy was is not known without its base, so every stretch is tried."""
    bases = (
        text[:start] + old + text[end:]
        for start, end in combinations(range(len(text) + 1), 2)
        if len(text) <= _LONGEST_UNCOPIED
        for old in rule.changes
    )
    return [base for base in dict.fromkeys(bases) if base != text == rewritten(rule, base)]
