"""The syntax tree of a query. Its names have been checked against the corpus."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass
from typing import Literal

from corpusmith.query.cqp.strings import StringPattern

STRATEGIES = ("standard", "shortest", "longest", "traditional")
THIS, MATCH, MATCHEND, TARGET = "_", "match", "matchend", "target"
TEXT, DIVISION, TURN = "text", "div", "u"


@dataclass(frozen=True)
class Attribute:
    """Of a token, or of the structure that holds it."""

    name: str
    structure: str | None = None

    def __str__(self) -> str:
        return f"{self.structure}_{self.name}" if self.structure else self.name


@dataclass(frozen=True)
class Reference:
    """A token, by its label. Alone as a condition, it asks whether there is such a token."""

    label: str = THIS
    offset: int = 0


@dataclass(frozen=True)
class Value:
    token: Reference
    attribute: Attribute


@dataclass(frozen=True)
class Measure:
    """``int(value)`` or ``strlen(value)``."""

    function: Literal["int", "strlen"]
    value: Value


@dataclass(frozen=True)
class Distance:
    first: Reference
    second: Reference
    is_absolute: bool


Number = int | Measure | Distance | Reference


@dataclass(frozen=True)
class Fits:
    value: Value
    pattern: StringPattern
    relation: str = "="
    """``=``, ``contains`` or ``matches``."""


@dataclass(frozen=True)
class Same:
    first: Value
    second: Value
    flags: str


@dataclass(frozen=True)
class Ordered:
    """A value against a string: as numbers if the string is one, else by code point."""

    value: Value
    operator: str
    bound: str


@dataclass(frozen=True)
class Comparison:
    first: Number
    operator: str
    second: Number


@dataclass(frozen=True)
class Placed:
    """A token is the first of a structure, its last, or anywhere in it."""

    token: Reference
    structure: str
    place: Literal["lbound", "rbound", "inside"]


@dataclass(frozen=True)
class Not:
    operand: Condition


@dataclass(frozen=True)
class And:
    operands: tuple[Condition, ...]


@dataclass(frozen=True)
class Or:
    operands: tuple[Condition, ...]


Condition = Fits | Same | Ordered | Comparison | Placed | Reference | Not | And | Or
ALWAYS = And(())


@dataclass(frozen=True)
class Region:
    """The spans of a structure whose attributes meet a condition."""

    structure: str
    condition: Condition = ALWAYS


@dataclass(frozen=True, eq=False)
class Token:
    condition: Condition
    labels: tuple[str, ...] = ()
    source: tuple[int, int] = (0, 0)
    """Where it is written in the query, without its labels."""


@dataclass(frozen=True, eq=False)
class Lookahead:
    condition: Condition


@dataclass(frozen=True, eq=False)
class Tag:
    region: Region
    is_closing: bool


@dataclass(frozen=True)
class Series:
    parts: tuple[Pattern, ...]


@dataclass(frozen=True)
class Choice:
    parts: tuple[Pattern, ...]


@dataclass(frozen=True)
class Repeat:
    part: Pattern
    least: int
    most: int | None


Pattern = Token | Lookahead | Tag | Series | Choice | Repeat


@dataclass(frozen=True)
class Extent:
    """So many regions; without a region, so many tokens."""

    region: Region | None
    count: int = 1


@dataclass(frozen=True)
class Search:
    pattern: Pattern
    strategy: str
    constraint: Condition = ALWAYS
    within: tuple[Extent, ...] = ()


@dataclass(frozen=True)
class Window:
    """Offsets before a hit's first token and after its last one; None stands for no bound."""

    offsets: tuple[int, int] | None
    structure: str | None = None


@dataclass(frozen=True)
class Meet:
    first: Query
    second: Query
    window: Window
    is_negated: bool


@dataclass(frozen=True)
class Union:
    first: Query
    second: Query


@dataclass(frozen=True)
class Related:
    query: Query
    relation: str
    """``within``, ``containing`` or ``overlapping``."""
    other: Query
    is_negated: bool


@dataclass(frozen=True)
class Near:
    query: Query
    other: Query
    window: Window
    is_negated: bool


@dataclass(frozen=True)
class Having:
    query: Query
    condition: Condition


@dataclass(frozen=True)
class Expand:
    query: Query
    extent: Extent
    left: bool
    right: bool


@dataclass(frozen=True)
class Cut:
    query: Query
    count: int


@dataclass(frozen=True)
class Sample:
    query: Query
    count: int
    seed: int


Query = Search | Region | Meet | Union | Related | Near | Having | Expand | Cut | Sample


def walk(node: object) -> Iterator[object]:
    """A node and all that is under it, in the order in which it is written."""
    if isinstance(node, tuple):
        for item in node:
            yield from walk(item)
    elif is_dataclass(node) and not isinstance(node, StringPattern):
        yield node
        for field in fields(node):
            yield from walk(getattr(node, field.name))


def labels_in(node: object) -> set[str]:
    """The labels that are referred to, other than that of the token under test."""
    return {part.label for part in walk(node) if isinstance(part, Reference)} - {THIS}


def width(pattern: Pattern) -> tuple[int, float]:
    """The fewest and the most tokens that a pattern can match."""
    match pattern:
        case Series(parts):
            widths = [width(part) for part in parts]
            return sum(least for least, _ in widths), sum(most for _, most in widths)
        case Choice(parts):
            widths = [width(part) for part in parts]
            return min(least for least, _ in widths), max(most for _, most in widths)
        case Repeat(part, least, most):
            fewest, widest = width(part)
            return least * fewest, widest and widest * (float("inf") if most is None else most)
    return (1, 1) if isinstance(pattern, Token) else (0, 0)
