"""The cursor that the parsers of both query languages move over a query."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import regex

from corpusmith.federated.diagnostics import Code, DiagnosticError

DEEPEST = 30


class Lexeme(NamedTuple):
    kind: str
    """The name of the pattern's group that matched, or "end"."""
    text: str
    start: int


class Lexemes:
    """``pattern`` must match every character but white space. Faults get the codes given."""

    def __init__(
        self, query: str, pattern: regex.Pattern[str], of_syntax: Code, of_depth: Code
    ) -> None:
        found = [Lexeme(str(one.lastgroup), one[0], one.start()) for one in pattern.finditer(query)]
        self._lexemes = [*found, Lexeme("end", "", len(query))]
        self._at = self._depth = 0
        self._of_syntax, self._of_depth = of_syntax, of_depth

    def peek(self, ahead: int = 0) -> Lexeme:
        return self._lexemes[min(self._at + ahead, len(self._lexemes) - 1)]

    def take(self) -> Lexeme:
        lexeme = self.peek()
        self._at += 1
        return lexeme

    def accept(self, text: str) -> bool:
        is_next = self.peek().text == text
        self._at += is_next
        return is_next

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.error(f'"{text}"')

    def require(self, what: str, *kinds: str) -> str:
        if self.peek().kind not in kinds:
            raise self.error(what)
        return self.take().text

    def error(self, expected: str) -> DiagnosticError:
        lexeme = self.peek()
        found = lexeme.text[:40] or "the end of the query"
        cause = f"At character {lexeme.start + 1}: expected {expected}, and found {found}"
        return DiagnosticError(self._of_syntax, cause, "The query has a syntax error.")

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > DEEPEST:
            cause = f"A query may have at most {DEEPEST} levels of nesting."
            raise DiagnosticError(self._of_depth, str(self.peek().start + 1), cause)
        yield
        self._depth -= 1
