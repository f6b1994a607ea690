"""The syntax tree of a query. Its names have been checked against the corpus."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

import msgspec

from corpusmith.query.cqp.strategy import Strategy
from corpusmith.query.cqp.strings import StringPattern

HitRelation = Literal["within", "containing", "overlapping"]
"""How a hit lies to a match of another query."""
ValueRelation = Literal["=", "contains", "matches"]
"""What a pattern must fit: the whole value, one member of a set, or every member."""

THIS, MATCH, MATCHEND, TARGET = "_", "match", "matchend", "target"
KEYWORD = "keyword"
MARKS = (TARGET, KEYWORD)
"""The labels that are kept with each match, which ``@0`` and ``@1`` set."""
TEXT, DIVISION, TURN = "text", "div", "u"


class Node(msgspec.Struct, frozen=True):
    """Structs, because so many dataclasses would slow the start of every query."""


class Attribute(Node, frozen=True):
    """Of a token, or of the structure that holds it."""

    name: str
    structure: str | None = None

    def __str__(self) -> str:
        return f"{self.structure}_{self.name}" if self.structure else self.name


class Derived(Attribute, frozen=True):
    """``lc``, ``lemma_lc`` or ``lempos``, worked out from ``source`` where the corpus lacks it."""

    source: str = "word"


class Reference(Node, frozen=True):
    """A token, by its label. Alone as a condition, it asks whether there is such a token."""

    label: str = THIS
    offset: int = 0


class Value(Node, frozen=True):
    """An attribute of a token, such as ``a.lemma``."""

    token: Reference
    attribute: Attribute


class StringCall(Node, frozen=True):
    """``prefix``, ``minus``, ``unify`` or ``normalize``."""

    function: str
    arguments: tuple[String, ...]


String = str | Value | StringCall


class Measure(Node, frozen=True):
    """A number from strings: ``int``, ``strlen``, ``ambiguity``, ``f`` or ``is_prefix``."""

    function: str
    arguments: tuple[String, ...]


class Arithmetic(Node, frozen=True):
    """``add``, ``sub``, ``mul``, ``distance`` or ``distabs``."""

    function: str
    first: Number
    second: Number


class Boundary(Node, frozen=True):
    """The position of the first or last token of the span that holds another."""

    structure: str
    token: Reference
    is_left: bool


Number = int | Measure | Arithmetic | Boundary | Reference


class Known(Node, frozen=True):
    """There is something to compare: no label was skipped, and the token or span exists."""

    operand: String | Number


class Fits(Node, frozen=True):
    """A value tested against a string, as in ``lemma="go.*"``."""

    value: Value | StringCall
    pattern: StringPattern
    relation: ValueRelation = "="
    text: str = ""
    """The string that ``pattern`` was compiled from."""
    is_literal: bool = False


class Same(Node, frozen=True):
    """Two values are equal, as in ``a.lemma = b.lemma``."""

    first: Value | StringCall
    second: Value | StringCall
    flags: str


class Ordered(Node, frozen=True):
    """A value against a string: as numbers if the string is one, else by code point."""

    value: Value | StringCall
    operator: str
    bound: str


class Comparison(Node, frozen=True):
    """Two numbers compared."""

    first: Number
    operator: str
    second: Number


class Placed(Node, frozen=True):
    """A token is the first of a structure, its last, or anywhere in it."""

    token: Reference
    structure: str
    place: Literal["lbound", "rbound", "inside"]


class Not(Node, frozen=True):
    operand: Condition


class And(Node, frozen=True):
    operands: tuple[Condition, ...]


class Or(Node, frozen=True):
    operands: tuple[Condition, ...]


Condition = Fits | Same | Ordered | Comparison | Placed | Known | Reference | Not | And | Or
ALWAYS = And(())


class Region(Node, frozen=True):
    """The spans of a structure whose attributes meet a condition."""

    structure: str
    condition: Condition = ALWAYS


class Token(Node, frozen=True, eq=False):
    """One position that meets a condition: ``[...]``."""

    condition: Condition
    labels: tuple[str, ...] = ()
    source: tuple[int, int] = (0, 0)
    """Where it is written in the query, without its labels."""


class Lookahead(Node, frozen=True, eq=False):
    """A condition on the next token, which is not consumed."""

    condition: Condition


class Tag(Node, frozen=True, eq=False):
    """The start or end of a region, such as ``<s>`` or ``</s>``."""

    region: Region
    is_closing: bool


class Series(Node, frozen=True):
    """Patterns that follow one another."""

    parts: tuple[Pattern, ...]


class Choice(Node, frozen=True):
    """Alternative patterns, written with ``|``."""

    parts: tuple[Pattern, ...]


class Repeat(Node, frozen=True):
    """A pattern from ``least`` to ``most`` times; None sets no upper bound."""

    part: Pattern
    least: int
    most: int | None


Pattern = Token | Lookahead | Tag | Series | Choice | Repeat


class Extent(Node, frozen=True):
    """So many regions; without a region, so many tokens."""

    region: Region | None
    count: int = 1


class Search(Node, frozen=True):
    """A pattern of tokens, with its global constraint and the extents that it must keep within."""

    pattern: Pattern
    strategy: Strategy
    constraint: Condition = ALWAYS
    within: tuple[Extent, ...] = ()


class Tabular(Search, frozen=True):
    """A TAB query. Its pattern is a series of tokens, with a repeat of ``[]`` between each two."""


class Branch(Node, frozen=True, eq=False):
    """A word of a tree query, with all that hangs from it."""

    token: Token
    relation: Condition
    """What the arrow that leads to it asks of the word."""
    edges: tuple[Edge, ...] = ()


class Edge(Node, frozen=True):
    below: Branch
    is_any_depth: bool
    is_forbidden: bool


class TreeSearch(Node, frozen=True):
    """A query over dependency trees, from its topmost word down."""

    top: Branch
    constraint: Condition = ALWAYS


class Plain(Node, frozen=True):
    """Plain words, which match however they are divided into tokens."""

    text: str
    flags: str
    """Of c, d and l; with l there are no wildcards and no alternatives."""


class Window(Node, frozen=True):
    """Offsets before a hit's first token and after its last one; None stands for no bound."""

    offsets: tuple[int, int] | None
    structure: str | None = None


class Meet(Node, frozen=True):
    first: Query
    second: Query
    window: Window
    is_negated: bool


class Union(Node, frozen=True):
    """The hits of either query."""

    first: Query
    second: Query


class Related(Node, frozen=True):
    query: Query
    relation: HitRelation
    other: Query
    is_negated: bool


class Near(Node, frozen=True):
    query: Query
    other: Query
    window: Window
    is_negated: bool


class Having(Node, frozen=True):
    query: Query
    condition: Condition


class Expand(Node, frozen=True):
    """Hits widened to an extent, on the left, the right or both."""

    query: Query
    extent: Extent
    left: bool
    right: bool


class Cut(Node, frozen=True):
    """The first ``count`` hits."""

    query: Query
    count: int


class Sample(Node, frozen=True):
    """``count`` hits, drawn at random."""

    query: Query
    count: int
    seed: int


class First(Node, frozen=True):
    """The first hit in each span of a structure."""

    query: Query
    structure: str


class Labelled(Node, frozen=True):
    """The hits that an editor has given this label, or any if it is None."""

    query: Query
    name: str | None
    is_negated: bool


class Aligned(Node, frozen=True):
    """The hits whose translation holds a match of ``other``; or if exact, is linked to just one."""

    query: Query
    language: str
    other: Query
    is_negated: bool
    is_exact: bool


class LabelledLines(Node, frozen=True):
    """Every line with this label, whichever query found it."""

    name: str


Filter = Meet | Related | Near | Having | Cut | Sample | First | Labelled | Aligned
"""The steps that keep some of the hits and change none."""
Query = Search | TreeSearch | Plain | Region | LabelledLines | Union | Expand | Filter


def walk(node: object) -> Iterator[object]:
    """A node and all that is under it, in the order in which it is written."""
    if isinstance(node, tuple):
        for item in node:
            yield from walk(item)
    elif isinstance(node, Node):
        yield node
        yield from walk(msgspec.structs.astuple(node))


def labels_in(node: object) -> set[str]:
    """The labels that are referred to, other than that of the token under test."""
    return {part.label for part in walk(node) if isinstance(part, Reference)} - {THIS}


def required_branches(top: Branch) -> list[Branch]:
    """The words of a tree query that a match has, in the order in which they are written."""
    below = (edge.below for edge in top.edges if not edge.is_forbidden)
    return [top, *(word for branch in below for word in required_branches(branch))]


def kept_labels(query: Query) -> list[str]:
    """The labels that stay with each hit, for filtering, sorting and counting."""
    while hasattr(query, "query"):
        query = query.query
    if not isinstance(query, TreeSearch):
        return []
    return [label for word in required_branches(query.top) for label in word.token.labels]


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
