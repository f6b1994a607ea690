"""Learned rules, and the TOML file in which a linguist can read and change them."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Annotated, Any

import msgspec

from corpusmith.core.errors import InputError, check_version
from corpusmith.core.files import write_atomically
from corpusmith.core.settings.toml import Positive, convert_toml, parse_toml, toml_value
from corpusmith.morphology.learning.templates import ANY, VARIABLES
from corpusmith.text.decoding import read_text

VERSION = 1
HEADING = "# corpusmith rules"

_Letter = Annotated[str, msgspec.Meta(min_length=1, max_length=1)]
_Letters = Annotated[str, msgspec.Meta(min_length=1)]


@dataclass(frozen=True)
class AffixRule:
    """A word with this prefix and this suffix has these tags."""

    prefix: str
    suffix: str
    upos: str
    feats: str
    stems: str
    """The set of templates that the stem between the affixes belongs to."""
    seen: Positive = 1
    alternates: bool = False


@dataclass(frozen=True)
class Template:
    """In the set ``stems``, a stem of one pattern has a lemma of the other."""

    stems: str
    stem: str
    lemma: str
    seen: Positive = 1


@dataclass(frozen=True)
class Alternation:
    """How a stem ends before a suffix, and how it ends underneath."""

    surface: _Letters
    underlying: _Letters
    seen: Positive = 1


@dataclass(frozen=True)
class RootRule:
    """A lemma of one pattern has a root of the other."""

    lemma: str
    root: str
    seen: Positive = 1


@dataclass(frozen=True)
class Rules:
    """The content of a rules file. ``seen``, in each rule, is the count that weights it."""

    vowels: str
    affixes: list[AffixRule]
    templates: list[Template]
    alternations: list[Alternation] = field(default_factory=list)
    roots: list[RootRule] = field(default_factory=list)
    lemmas: list[str] = field(default_factory=list)
    letters: dict[_Letter, _Letters] = field(default_factory=dict)
    version: int = VERSION


_EXPLANATIONS = {
    "affixes": "A word with this prefix and suffix has these features. Longer affixes come first.",
    "alternations": "Before the suffix of a rule that alternates, a stem may end otherwise.",
    "templates": (
        "What is left is the stem, and gives the lemma. A digit is one consonant, and * is any\n"
        "# stretch from a consonant to a consonant. A stem may also use another set, at a cost."
    ),
    "roots": "The first pattern that fits the lemma gives its root; else its consonants do.",
}


def write_rules(rules: Rules, path: Path) -> None:
    lines = [f"{HEADING}, learned from examples", f"version = {VERSION}"]
    lines.append(f"vowels = {toml_value(rules.vowels)}")
    for name, explanation in _EXPLANATIONS.items():
        lines += ["", f"# {explanation}", f"{name} = [", *_rows(getattr(rules, name)), "]"]
    lines += ["", "# The examples' lemmas. Any other is marked as guessed.", "lemmas = ["]
    lines += [*(f"  {toml_value(lemma)}," for lemma in rules.lemmas), "]"]
    if rules.letters:
        lines += ["", "# How the rules above spell the letters of the script.", "[letters]"]
        lines += [f"{toml_value(key)} = {toml_value(text)}" for key, text in rules.letters.items()]
    write_atomically(path, "\n".join(lines) + "\n")


def read_rules(path: Path) -> Rules:
    text = read_text(path)
    table = parse_toml(path, text)
    if isinstance(version := table.get("version"), int):
        check_version(path, version, VERSION)
    rules = convert_toml(path, text, table, Rules)
    for template in rules.templates:
        ours, theirs = ({*each} & {*VARIABLES} for each in (template.stem, template.lemma))
        if ours != theirs or max(template.stem.count(ANY), template.lemma.count(ANY)) > 1:
            cause = f"its stem and its lemma must have the same digits, and {ANY} once at most."
            raise InputError(path, cause, f'template "{template.stem}"')
    return rules


def _rows(rules: Sequence[Any]) -> Iterator[str]:
    for rule in rules:
        cells = (
            f"{key} = {toml_value(value)}"
            for key, value in asdict(rule).items()
            if value is not False
        )
        yield f"  {{ {', '.join(cells)} }},"
