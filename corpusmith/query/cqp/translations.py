"""Reads the steps that test a hit's translation.

    "ci" within en: "dog"       "ci" within! en: "dog"         as in Sketch Engine
    "ci" :en "dog"              "ci" :en ! "dog"               as in CQP
    "ci" translated en: "dog"   "ci" !translated en: "dog"     the hit's own linked words

After a plain ``within``, a name and a colon may also be a token's label. In a corpus with no
translations they always are; in others, unless they name one or look like a language's code.
"""

from typing import NamedTuple

import regex

from corpusmith.query.cqp.catalogue import Catalogue, translation_hint, translation_named
from corpusmith.query.cqp.scanner import Scanner

_NEGATIONS = ("!", "not")
_CODE = regex.compile(r"[a-z]{2,3}(?:[-_][A-Za-z0-9]+)*")
_SPACED_LABEL = regex.compile(rf"\bwithin\s+({_CODE.pattern}):\s")
_HINT = 'Write: translated en: "dog".'


class Opening(NamedTuple):
    """What stands before the query for the translation."""

    language: str
    is_negated: bool
    is_exact: bool
    is_cqp: bool
    """In CQP's form, a ``within s`` after the query belongs to that."""


def is_cqp_form_ahead(scanner: Scanner, ahead: int = 0) -> bool:
    """A label's colon is followed by a token, and never by a name."""
    return scanner.peek(ahead).text == ":" and scanner.peek(ahead + 1).kind == "name"


def take_opening(scanner: Scanner, catalogue: Catalogue) -> Opening | None:
    """Takes nothing unless such a step lies ahead."""
    if is_cqp_form_ahead(scanner):
        scanner.take()
        language = _take_language(scanner, catalogue)
        return Opening(language, bool(scanner.accept(*_NEGATIONS)), is_exact=False, is_cqp=True)
    before = scanner.peek().text in _NEGATIONS
    step = scanner.peek(before).text
    after = step == "within" and scanner.peek(before + 1).text == "!"
    name_at = before + 1 + after
    if step != "translated" and not (
        step == "within" and _is_language(scanner, name_at, catalogue, after)
    ):
        return None
    for _ in range(name_at):
        scanner.take()
    language = _take_language(scanner, catalogue)
    scanner.expect(":", _HINT)
    return Opening(language, before != after, is_exact=step == "translated", is_cqp=False)


def mistaken_label(query: str, catalogue: Catalogue) -> str | None:
    """Says so, if a query seems to ask for a translation in a corpus that has none."""
    if catalogue.translations or not (found := _SPACED_LABEL.search(query)):
        return None
    return f'This corpus has no translations, so "{found[1]}:" is read as a label.'


def _is_language(scanner: Scanner, ahead: int, catalogue: Catalogue, is_likely: bool) -> bool:
    name, colon = scanner.peek(ahead), scanner.peek(ahead + 1)
    if name.kind != "name" or colon.text != ":":
        return False
    is_structure = catalogue.find_structure(name.name) and is_cqp_form_ahead(scanner, ahead + 1)
    if is_structure or scanner.lies_ahead(name.text, "."):
        return False
    if translation_named(name.name, catalogue.translations):
        return True
    return bool((is_likely or catalogue.translations) and _CODE.fullmatch(name.name))


def _take_language(scanner: Scanner, catalogue: Catalogue) -> str:
    name = scanner.require("name", "a language's code", _HINT)
    if code := translation_named(name.name, catalogue.translations):
        return code
    hint = translation_hint(catalogue.translations)
    raise scanner.error(f'There is no translation "{name.name}".', hint, name)
