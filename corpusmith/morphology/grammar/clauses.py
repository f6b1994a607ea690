"""The conditions and effects that end a line of a grammar: ``Case=Loc +soft if long before DAT``.

A condition tests *facts*: the marks of a morph, and property values written ``vowel=a``.
"""

import math
import re
from collections.abc import Collection, Iterator, Sequence, Set
from dataclasses import dataclass, replace
from typing import NamedTuple

from corpusmith.core.errors import InputError, suggest
from corpusmith.text.conllu import UPOS

EMPTY = "0"
_FLAGS = ("tolerated", "optional", "also")
KEYWORDS = ("if", "after", "before", "cost", "derive", "part", *_FLAGS)
_SETTING = re.compile(r"([^\W\d][\w\[\].-]*)([:?!]?=)(\S+)")

Feature = tuple[str, str, str]
"""Name, operator and value."""
Gate = tuple[tuple[str, bool], ...]
"""Triggers, each with whether the neighbouring morph must or must not fire it."""
Tests = tuple[tuple[frozenset[str], bool], ...]
"""Sets of facts, each with whether one of them must hold or none."""


class Place(NamedTuple):
    """A file, and a line or a part of a diagram, for error messages."""

    file: str
    where: int | str = ""

    def error(self, cause: str) -> InputError:
        return InputError(self.file, cause, self.where)

    def __str__(self) -> str:
        return str(self.error("")).removesuffix(": ")


@dataclass(frozen=True)
class Clauses:
    """A line's conditions (``tests``, ``after`` and ``before``) and its effects (the rest)."""

    features: tuple[Feature, ...] = ()
    properties: tuple[str, ...] = ()
    marks: frozenset[str] = frozenset()
    tests: Tests = ()
    after: Gate = ()
    before: Gate = ()
    cost: float = 0
    derive: str = ""
    """The word class of a new lemma that ends with this morph."""
    part: tuple[str, str] | None = None
    """The lemma and class of a syntactic word that starts with this morph."""
    stem: str | None = None
    sounds: str = ""
    flags: frozenset[str] = frozenset()

    def joined(self, other: "Clauses") -> "Clauses":
        """These clauses with another's effects."""
        return replace(
            self,
            features=self.features + other.features,
            properties=self.properties + other.properties,
            marks=self.marks | other.marks,
            cost=self.cost + other.cost,
        )


def holds(tests: Tests, facts: Set[str]) -> bool:
    return all(options.isdisjoint(facts) != wanted for options, wanted in tests)


def is_setting(word: str) -> bool:
    return bool(_SETTING.fullmatch(word))


def failing(gate: Gate) -> Iterator[Gate]:
    """The ways in which a gate can fail. No morph passes two of them."""
    for at, (trigger, wanted) in enumerate(gate):
        yield (*gate[:at], (trigger, not wanted))


def is_passable(gate: Gate) -> bool:
    return len(gate) < 2 or not any((trigger, not wanted) in gate for trigger, wanted in gate)


def split_clauses(words: Sequence[str]) -> tuple[Sequence[str], Sequence[str]]:
    """Divide a line where its clauses start. The first word is never one."""
    for at, word in enumerate(words):
        if at and (word in KEYWORDS or word.startswith("+") or "=" in word):
            return words[:at], words[at:]
    return words, ()


def parse_clauses(words: Sequence[str], place: Place, allowed: Collection[str]) -> Clauses:
    """``allowed`` names the keywords, and the kinds of effect, that make sense on this line."""
    clauses = Clauses()
    rest = iter(words)
    testing = False
    for word in rest:
        kind = word if word in KEYWORDS else "if" if testing else _kind_of(word, place)
        if kind not in allowed:
            raise place.error(f'"{word}" has no meaning on this kind of line.')
        if kind in ("derive", "part") and getattr(clauses, kind):
            raise place.error(f'"{kind}" can stand only once on a line.')
        if kind == "if" and word.startswith("+"):
            raise place.error(f'give the mark "{word}" before "if", or test it without its "+".')
        if word in KEYWORDS:
            testing = word == "if"
            clauses = _with_keyword(clauses, word, rest, place)
        elif testing:
            clauses = replace(clauses, tests=(*clauses.tests, _test(word)))
        else:
            clauses = _with_effect(clauses, kind, word)
    return clauses


def word_class(name: str, place: Place) -> str:
    """The part of speech of a stem class: ``NOUN.foreign`` gives ``NOUN``."""
    upos = name.partition(".")[0]
    if upos not in UPOS:
        raise place.error(f'"{upos}" is not a universal part of speech. {suggest(upos, UPOS)}')
    return upos


def _kind_of(word: str, place: Place) -> str:
    if word.startswith("+") and len(word) > 1:
        return "mark"
    setting = _SETTING.fullmatch(word)
    if setting and word[0].isupper():
        return "feature"
    if setting and setting[2] == "=":
        return setting[1] if setting[1] in ("stem", "sounds") else "property"
    raise place.error(
        f'"{word}" is not Feature=Value, property=value, +mark or a keyword. '
        + suggest(word, KEYWORDS)
    )


def _with_effect(clauses: Clauses, kind: str, word: str) -> Clauses:
    if kind == "mark":
        return replace(clauses, marks=clauses.marks | {word[1:]})
    if kind == "property":
        return replace(clauses, properties=(*clauses.properties, word))
    setting = _SETTING.fullmatch(word)
    assert setting
    name, operator, value = setting.groups()
    if kind == "stem":
        return replace(clauses, stem="" if value == EMPTY else value)
    if kind == "sounds":
        return replace(clauses, sounds=value)
    return replace(clauses, features=(*clauses.features, (name, operator, value)))


def _with_keyword(clauses: Clauses, keyword: str, rest: Iterator[str], place: Place) -> Clauses:
    def argument() -> str:
        if (word := next(rest, None)) is None:
            raise place.error(f'the line ends too soon after "{keyword}".')
        return word

    if keyword in _FLAGS:
        return replace(clauses, flags=clauses.flags | {keyword})
    word = argument()
    trigger = (word.removeprefix("!"), not word.startswith("!"))
    match keyword:
        case "if" if word.lstrip("!").startswith("+"):
            raise place.error(f'test the mark "{word}" without its "+".')
        case "if":
            return replace(clauses, tests=(*clauses.tests, _test(word)))
        case "after":
            return replace(clauses, after=(*clauses.after, trigger))
        case "before":
            return replace(clauses, before=(*clauses.before, trigger))
        case "derive":
            return replace(clauses, derive=word_class(word, place))
        case "part":
            return replace(clauses, part=(word, word_class(argument(), place)))
    return replace(clauses, cost=clauses.cost + _number(word, place))


def _test(word: str) -> tuple[frozenset[str], bool]:
    name, equals, values = word.removeprefix("!").rpartition("=")
    wanted = word.startswith("!") == name.endswith("!")
    return frozenset(name.rstrip("!") + equals + value for value in values.split(",")), wanted


def _number(word: str, place: Place) -> float:
    try:
        number = float(word)
    except ValueError:
        number = math.nan
    if not -100 <= number <= 100:
        raise place.error(f'a cost is a number from -100 to 100, such as 1.5; got "{word}".')
    return number
