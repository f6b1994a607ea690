"""Reads a language's word classes from TOML, and works out their inheritance."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod
from pathlib import Path
from typing import Literal

from corpusmith.core.errors import InputError, UsageError, check_version, suggest
from corpusmith.core.language import canonical_code
from corpusmith.core.settings.toml import convert_toml, parse_toml
from corpusmith.parallel.translation.lexicon.entries import (
    SELF,
    Features,
    Field,
    WordClass,
    unify,
)
from corpusmith.text.decoding import read_text

VERSION = 1
MOST_USES = 200


@dataclass(frozen=True)
class WrittenClass:
    """A ``[classes.NAME]`` table."""

    inherits: str = ""
    either: str = ""
    incoming: str = ""
    outgoing: dict[str, Literal["!", "?", "*", "+"]] = field(default_factory=dict)
    features: str | list[str] = ""
    agree: dict[str, str] = field(default_factory=dict)
    govern: dict[str, str] = field(default_factory=dict)
    without: dict[str, str] = field(default_factory=dict)
    order: str = ""
    link: dict[str, str] = field(default_factory=dict)
    carries: str = ""
    empty: str = ""
    transfer: str = ""
    stems: str = ""
    cost: float = 0
    tolerated: bool = False


@dataclass(frozen=True)
class Sandhi:
    """A word's other spelling, before a word that starts or after one that ends in these ways."""

    word: str
    becomes: str
    before: str = ""
    after: str = ""


@dataclass(frozen=True)
class Script:
    """A syllabary: each consonant's letters, in the order of the vowels."""

    vowels: list[str] = field(default_factory=list)
    consonants: dict[str, str] = field(default_factory=dict)
    homophones: str = ""
    names: str = ""
    """The respelling rules that write a foreign name in these consonants and vowels."""


@dataclass(frozen=True)
class ClassFile:
    """The content of one file. A language's files add up, and a later class replaces its name."""

    language: str
    version: int = VERSION
    morphology: str = ""
    clitics: str = ""
    features: dict[str, str] = field(default_factory=dict)
    ends: dict[str, str] = field(default_factory=dict)
    forms: dict[str, dict[str, str]] = field(default_factory=dict)
    contractions: dict[str, str] = field(default_factory=dict)
    sandhi: list[Sandhi] = field(default_factory=list)
    script: Script | None = None
    classes: dict[str, WrittenClass] = field(default_factory=dict)


def read_class_file(path: Path) -> ClassFile:
    text = read_text(path)
    table = parse_toml(path, text)
    if isinstance(table.get("version"), int):
        check_version(path, table["version"], VERSION)
    file = convert_toml(path, text, table, ClassFile)
    try:
        return replace(file, language=canonical_code(file.language))
    except UsageError as error:
        raise InputError(path, str(error)) from None


def parse_features(text: str, declared: Features) -> Features:
    """``Case=Acc Png=3sm,3sf``. Raises ValueError, to which the caller adds the place."""
    features = {}
    for pair in text.split():
        name, _, values = pair.partition("=")
        features[_declared(name, declared)] = frozenset(values.split(","))
        for value in sorted(features[name] - declared[name]):
            raise ValueError(f'{name} cannot be "{value}". {suggest(value, declared[name])}')
    return features


def _declared(name: str, declared: Features) -> str:
    if name not in declared:
        raise ValueError(f'"{name}" is not under [features]. {suggest(name, declared)}')
    return name


class Classes:
    """Each class's uses: one for every choice among the ``either`` classes that it inherits."""

    def __init__(self, files: Sequence[tuple[Path, ClassFile]], declared: Features) -> None:
        self._declared = declared
        self._written = {
            name: (path, written) for path, file in files for name, written in file.classes.items()
        }
        self._uses: dict[str, list[WordClass]] = {}
        self._checked: dict[str, list[WordClass]] = {}
        for name in self._written:
            self._resolve(name, ())

    def __iter__(self) -> Iterator[str]:
        return iter(self._written)

    def __contains__(self, name: str) -> bool:
        return name in self._written

    def uses(self, name: str) -> list[WordClass]:
        """Only a class that has words need be complete, so it is checked here."""
        if name not in self._checked:
            self._checked[name] = [self._complete(use) for use in self._uses[name]]
        return self._checked[name]

    def _error(self, name: str, cause: str) -> InputError:
        return InputError(self._written[name][0], cause, f"[classes.{name}]")

    def _resolve(self, name: str, heirs: tuple[str, ...]) -> list[WordClass]:
        if name in heirs:
            raise self._error(name, f"it inherits from itself, through {heirs[-1]}.")
        if name in self._uses:
            return self._uses[name]
        written = self._written[name][1]
        for other in f"{written.inherits} {written.either} {written.empty}".split():
            if other not in self._written:
                raise self._error(name, f'there is no class "{other}". {suggest(other, self)}')
        heirs = (*heirs, name)
        choices = [self._resolve(parent, heirs) for parent in written.inherits.split()]
        try:
            choices.append([_own_constraints(name, written, self._declared)])
        except ValueError as error:
            raise self._error(name, str(error)) from None
        if others := written.either.split():
            choices.append([use for other in others for use in self._resolve(other, heirs)])
        if prod(map(len, choices)) > MOST_USES:
            raise self._error(name, f'its "either" choices give more than {MOST_USES} uses.')
        uses = [_joined(name, parts) for parts in product(*choices)]
        self._uses[name] = [use for use in uses if use.features]
        if not self._uses[name]:
            raise self._error(name, "its features contradict those that it inherits.")
        return self._uses[name]

    def _complete(self, use: WordClass) -> WordClass:
        if not use.incoming:
            raise self._error(use.name, 'it has words, so it needs "incoming" labels.')
        order = use.order or (Field(SELF, frozenset([SELF])),)
        placed = {label for place in order for label in place.labels}
        for label in sorted({*use.outgoing, SELF} - placed):
            raise self._error(use.name, f'its "order" has no place for "{label}".')
        if use.carries and use.outgoing.get(use.carries) != "!":
            raise self._error(use.name, f'it carries "{use.carries}", which must be outgoing "!".')
        return replace(use, order=order)


def _own_constraints(name: str, written: WrittenClass, declared: Features) -> WordClass:
    def by_label(table: Mapping[str, str]) -> dict[str, Features]:
        return {label: parse_features(text, declared) for label, text in table.items()}

    def pair(text: str) -> tuple[str, str]:
        own, _, other = text.partition("=")
        return _declared(own, declared), _declared(other or own, declared)

    bundles = [written.features] if isinstance(written.features, str) else written.features
    return WordClass(
        name,
        incoming=frozenset(written.incoming.split()),
        outgoing=written.outgoing,
        features=tuple(parse_features(bundle, declared) for bundle in bundles),
        agree={label: tuple(map(pair, text.split())) for label, text in written.agree.items()},
        govern=by_label(written.govern),
        without=by_label(written.without),
        order=tuple(map(_field, written.order.split())),
        link={role: frozenset(labels.split()) for role, labels in written.link.items()},
        carries=written.carries,
        empty=tuple(written.empty.split()),
        transfer=tuple(_declared(each, declared) for each in written.transfer.split()),
        stems=tuple(written.stems.split()),
        cost=written.cost,
        tolerated=written.tolerated,
    )


def _field(text: str) -> Field:
    """``sbj``, ``front:obj,adv``, or in brackets if it is never generated."""
    name, _, labels = text.strip("()").partition(":")
    return Field(name, frozenset((labels or name).split(",")), text.startswith("("))


def _joined(name: str, parts: Sequence[WordClass]) -> WordClass:
    """Features are unified, and lists and costs add up; otherwise a later part overrides."""
    whole = WordClass(name)
    for part in parts:
        bundles = (unify(*both) for both in product(whole.features, part.features))
        whole = WordClass(
            name,
            incoming=part.incoming or whole.incoming,
            outgoing={**whole.outgoing, **part.outgoing},
            features=tuple(bundle for bundle in bundles if bundle is not None),
            agree={
                label: whole.agree.get(label, ()) + part.agree.get(label, ())
                for label in (*whole.agree, *part.agree)
            },
            govern={
                label: {**whole.govern.get(label, {}), **part.govern.get(label, {})}
                for label in (*whole.govern, *part.govern)
            },
            without={**whole.without, **part.without},
            order=part.order or whole.order,
            link={**whole.link, **part.link},
            carries=part.carries or whole.carries,
            empty=tuple(dict.fromkeys(whole.empty + part.empty)),
            transfer=tuple(dict.fromkeys(whole.transfer + part.transfer)),
            stems=part.stems or whole.stems,
            cost=whole.cost + part.cost,
            tolerated=whole.tolerated or part.tolerated,
        )
    return whole
