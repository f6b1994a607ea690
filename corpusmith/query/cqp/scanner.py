"""Cuts a query into lexemes, and hands them to the parser one by one."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import regex

from corpusmith.core.errors import QueryError

LONGEST_QUERY = 50_000
DEEPEST_NESTING = 40
LARGEST_NUMBER = 2_000_000_000

NAME = r"[^\W\d](?:\w|-(?=[^\W\d]))*"
ARROW = r"""-(?![\d>])[^\s"'>]{0,200}?->>?"""
"""Of a tree query. The ``->`` of an implication, even after a negative number, is none."""
FALSE_ARROWS = ("->", "<-", "–", "—", "–>", "—>", "→", "←")
"""How an arrow begins that points back, or whose hyphens a word processor has changed."""
# As word processors and phones write them. A ’ before a letter is an apostrophe.
_CURLY_STRING = r"""[“”„"](?:[^“”"\\]|\\.)*+[“”"] | [«»](?:[^«»\\]|\\.)*+[«»]
    | [‘’‚](?:[^‘’\\]|\\.|’(?=\w))*+[‘’]"""
_LEXEME = regex.compile(
    rf"""\s*(?: (?P<string>"(?:[^"\\]|\\.|"")*+"|'(?:[^'\\]|\\.|'')*+'|{_CURLY_STRING})
    | (?P<flags>%\w*) | (?P<strategy>\(\?\s*\w+\s*\)) | (?P<number>-?[0-9]+)
    | (?P<arrow>{ARROW}) | (?P<name>_(?={ARROW})|{NAME}|`(?:[^`]|``)++`)
    | (?P<sign>\[:|:\]|::|</|/>|!==|==|!=|<=|>=|->|<-(?![0-9])|[–—]>|\S) )""",
    regex.VERBOSE | regex.DOTALL,
)
_CURLY_QUOTES = "“”„‘’‚«»"
_ARROW_HINT = "An arrow goes from a head to its dependent, and has no spaces: A -obj-> B, A --> B."
_NOT_SUPPORTED = {
    **dict.fromkeys(("-", *FALSE_ARROWS), _ARROW_HINT),
    "$": 'Word lists such as $days are not supported. Write the choice out: "Monday|Friday".',
    "#": 'Numbers with # are not supported. Write [_ = 100] for a position, or <text id="a"/>.',
    "~": "A label cannot be unset with ~. Use another label.",
    "/": "Of CQP's macros, only /region[s] is supported.",
    "show": '"show" is not supported. Mark a token with @, or use "expand".',
    "sort": '"sort" is not part of a query. The concordance has options for sorting.',
}


@dataclass(frozen=True)
class Lexeme:
    """One token of a query, as written, with the offset at which it starts."""

    kind: str
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def name(self) -> str:
        return self.text[1:-1].replace("``", "`") if self.text.startswith("`") else self.text

    def content(self, literal: bool) -> str:
        """What a string says. In a regex, backslashes are left for the regex to read."""
        quote, inner = self.text[0], self.text[1:-1]
        if quote not in inner and "\\" not in inner:
            return inner

        def read(found: regex.Match[str]) -> str:
            is_escape = found[0][0] == quote or (literal and found[0][1] in "\\\"'")
            return found[0][1] if is_escape else found[0]

        return regex.sub(rf"\\.|{quote}{quote}", read, inner, flags=regex.DOTALL)


class Scanner:
    """The lexemes of a query, with look-ahead, and errors that point at a place in its text."""

    def __init__(self, query: str) -> None:
        if len(query) > LONGEST_QUERY:
            raise QueryError(f"The query is longer than {LONGEST_QUERY:,} characters.")
        self.query = query
        self._lexemes = [
            Lexeme(kind, found[kind], found.start(kind))
            for found in _LEXEME.finditer(query.rstrip())
            if (kind := found.lastgroup)
        ]
        self._end = Lexeme("end", "", len(query.rstrip()))
        self._next = self._depth = 0

    def peek(self, ahead: int = 0) -> Lexeme:
        place = self._next + ahead
        return self._lexemes[place] if place < len(self._lexemes) else self._end

    @property
    def previous(self) -> Lexeme:
        return self._lexemes[self._next - 1]

    def take(self) -> Lexeme:
        self._next += 1
        return self.peek(-1)

    def accept(self, *texts: str) -> str:
        """Take the next lexeme if it is one of these, and return its text; else ""."""
        return self.take().text if self.peek().text in texts else ""

    def lies_ahead(self, *texts: str) -> bool:
        """Whether these lexemes come, one after another, anywhere in the rest of the query."""
        rest = [lexeme.text for lexeme in self._lexemes[self._next :]]
        return texts in zip(*(rest[offset:] for offset in range(len(texts))), strict=False)

    def expect(self, text: str, hint: str) -> None:
        if not self.accept(text):
            raise self.unexpected(f'"{text}"', hint)

    def require(self, kind: str, wanted: str, hint: str) -> Lexeme:
        if self.peek().kind != kind:
            raise self.unexpected(wanted, hint)
        return self.take()

    def number(self, hint: str, least: int = -LARGEST_NUMBER) -> int:
        lexeme = self.require("number", "a number", hint)
        if len(lexeme.text) > 12 or not least <= int(lexeme.text) <= LARGEST_NUMBER:
            cause = f"This number must lie between {least:,} and {LARGEST_NUMBER:,}."
            raise self.error(cause, hint, lexeme)
        return int(lexeme.text)

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > DEEPEST_NESTING:
            cause = f"The query is nested more than {DEEPEST_NESTING} deep."
            raise self.error(cause, "Use fewer brackets or steps.")
        yield
        self._depth -= 1

    def error(self, cause: str, hint: str, at: Lexeme | None = None) -> QueryError:
        return QueryError(cause, self.query, (at or self.peek()).start, hint)

    def unexpected(self, wanted: str, hint: str) -> QueryError:
        found = self.peek()
        if found.text in ("'", '"'):
            hint = f"End it with {found.text}. Inside a string, write \\{found.text}."
            return self.error("This string is never closed.", hint)
        if found.text and found.text in _CURLY_QUOTES:
            return self.error("This string is never closed.", 'Write it like this: "word".')
        hint = _NOT_SUPPORTED.get(found.text, hint)
        if found.kind == "end":
            return self.error(f"The query ends where {wanted} should come.", hint)
        return self.error(f"Expected {wanted}, found {found.text[:30]}", hint)
