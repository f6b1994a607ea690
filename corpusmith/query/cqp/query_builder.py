"""Writes queries: for plain words, and for the rows of statistics."""

from collections.abc import Callable
from functools import lru_cache

import regex

from corpusmith.core.errors import QueryError, UsageError
from corpusmith.query.cqp.catalogue import Catalogue
from corpusmith.query.cqp.scanner import ARROW, NAME
from corpusmith.query.cqp.strategy import Strategy
from corpusmith.query.cqp.syntax import MATCH, MATCHEND, Attribute

WIDEST_WINDOW = 1000

_IS_NAME = regex.compile(NAME)
_IS_CQP = regex.compile(
    r"""["\[\]] | </?[^\W\d][\w-]*+(?:\s*+/?|\s[^<>]*/)>
    | (?:^|[\s(:@|])'(?:[^']*|(?:[^'\\]|\\.)*+)'(?![^\W\d])""",
    regex.VERBOSE,
)
_STARTS_AS_CQP = (
    r"""\s*(?:["'\[\]<(){}@*+?|&]|MU\b|TAB\s*["'\[]|/\w+\s*\[|labelled\s+"|\w+\s*:\s*["'\[@])"""
)
_TREE_WORD = r"(?<![^\s(:@>])_(?![^\s)!;:-])|^[\s(]*\^"
_FALSE_ARROW = regex.compile(r"<-\S{0,200}-|[–—]\S{0,200}>|[→←]")
"""The parser explains these, which as plain words would only find nothing."""
_STRAIGHT = str.maketrans("“”„‘’", '"""\'\'')
_HAS_CONDITION = r"""=\s*["']|\[\s*\w*\s*!?=|\[\]"""


def as_cqp(query: str, flags: str = "c") -> str:
    """A query as it is; plain words as a ``plain`` search with these flags."""
    # Bytes that are not UTF-8 arrive from a command line as halves of surrogate pairs.
    query = query.encode(errors="replace").decode()
    if not query.strip():
        raise QueryError("The query is empty.", hint='Give a word, or a pattern: [lemma="go"].')
    # A quoted phrase is otherwise tried as CQP first, and its flags would be lost on the way.
    straight = straightened(query)
    is_phrase = flags != "c" and regex.fullmatch(r'\s*"[\w ]+ [\w ]+"\s*', straight)
    return query if _looks_like_cqp(straight) and not is_phrase else plain_query(query, flags)


def straightened(query: str) -> str:
    """With straight quotes for curly ones, which do not decide how a query is read."""
    return query.translate(_STRAIGHT)


def plain_query(words: str, flags: str) -> str:
    return f"plain({_quoted(' '.join(words.split()))}{'%' if flags else ''}{flags})"


def _looks_like_cqp(query: str) -> bool:
    has_arrow = ("->" in query and regex.search(ARROW, query)) or _FALSE_ARROW.search(query)
    if has_arrow and regex.search(_TREE_WORD, query):
        return True
    if not _IS_CQP.search(query):
        return False
    if query.lstrip().startswith(('plain("', "[")):
        return True
    return bool(regex.match(_STARTS_AS_CQP, query) or regex.search(_HAS_CONDITION, query))


def _quoted(value: str) -> str:
    return f'"{escaped(value)}"'


def escaped(value: str) -> str:
    """As it stands between quotes."""
    return value.replace("\\", "\\\\").replace('"', '\\"')


def self_contained(query: str, strategy: Strategy) -> str:
    """A query that names its own strategy, and to which further steps can be added."""
    query = query.strip().removesuffix(";").rstrip()
    is_said = strategy == "standard" or query.startswith("(?")
    return query if is_said else f"(?{strategy}) {query}"


def subquery(query: str) -> str:
    """A self-contained query as the operand of a step, which has another default strategy."""
    return f"({query})" if query.startswith("(?") else f"((?standard) {query})"


def window_text(left: int, right: int, within: str | None, catalogue: Catalogue) -> str:
    """A window on both sides of a hit, as a ``near`` step has it."""
    if not (0 <= left <= WIDEST_WINDOW and 0 <= right <= WIDEST_WINDOW and left + right):
        raise UsageError(
            f"A window has from 0 to {WIDEST_WINDOW:,} tokens on each side, and is not empty."
        )
    return range_text(-left, right, within, catalogue)


def range_text(low: int, high: int, within: str | None, catalogue: Catalogue) -> str:
    """The window of a ``near`` step, from one offset to another."""
    if not -WIDEST_WINDOW <= low <= high <= WIDEST_WINDOW:
        raise UsageError(
            f"A window runs from left to right, at most {WIDEST_WINDOW:,} tokens from the hit."
        )
    if low == high == 0:
        raise UsageError(
            "This window is empty, since a hit's own tokens are no part of it. To test those, "
            'end the query with a step such as: containing [lemma="go"].'
        )
    structure = f" {written_name(catalogue.structure(within))}" if within else ""
    return f"{low} {high}{structure}"


@lru_cache
def written_name(name: str) -> str:
    return name if _IS_NAME.fullmatch(name) else "`" + name.replace("`", "``") + "`"


def equals(attribute: Attribute, value: str, ignore_case: bool = False, token: str = "") -> str:
    """The condition that an attribute, of a named token or of the one at hand, has a value."""
    return equality(attribute, ignore_case, token)(value)


def equality(attribute: Attribute, ignore_case: bool, token: str) -> Callable[[str], str]:
    """``equals`` for many values."""
    name = written_name(str(attribute))
    owner = f"{token}." if token else "_." if attribute.structure else ""
    return lambda value: f"{owner}{name}=={_quoted(value)}{'%c' if ignore_case else ''}"


def token_at(offset: int) -> str:
    """The name of a token before a hit (negative) or after it."""
    return f"{MATCH if offset < 0 else MATCHEND}[{offset}]"
