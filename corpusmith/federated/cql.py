"""Parses the Contextual Query Language (OASIS searchRetrieve 1.0, part 5), by recursive descent.

    query   = prefix* clause (boolean modifier* clause)* ["sortby" (index modifier*)+]
    clause  = "(" query ")" | [index relation modifier*] term

The booleans bind equally, from the left. All of the language is read, so that a fault of syntax is
told apart from a feature that is not offered: the first such feature is refused after the parse.
"""

from __future__ import annotations

from dataclasses import dataclass

import regex

from corpusmith.federated.diagnostics import Code, DiagnosticError
from corpusmith.federated.lexemes import Lexemes

MOST_BOOLEANS = 100

_LEXEME = regex.compile(
    r"""(?P<quoted>"(?:[^"\\]|\\.)*+") | (?P<comparison>==|<>|<=|>=|[=<>])
    | (?P<word>[^\s()=<>"/]++) | (?P<sign>\S)""",
    regex.VERBOSE | regex.DOTALL,
)
_BOOLEANS = ("and", "or", "not", "prox")
_INDEXES = ("cql.serverchoice", "serverchoice", "fcs.words", "words")
_RELATIONS = ("=", "==", "adj", "scr")
_CASE_MODIFIERS = {"ignorecase": True, "respectcase": False}


@dataclass(frozen=True)
class Term:
    """A word or a phrase, without its quotation marks and with its backslashes."""

    text: str
    ignores_case: bool = False


@dataclass(frozen=True)
class Boolean:
    operator: str
    """One of "and", "or" and "not", which means "and not"."""
    left: Clause
    right: Clause


Clause = Term | Boolean


def parse_cql(query: str) -> Clause:
    return _Parser(query).whole()


class _Parser:
    def __init__(self, query: str) -> None:
        self._lexemes = Lexemes(query, _LEXEME, Code.CQL_SYNTAX, Code.PARENTHESES)
        self._refusals: list[DiagnosticError] = []
        self._booleans = 0

    def whole(self) -> Clause:
        lexemes = self._lexemes
        clause = self._query()
        if lexemes.peek().text.lower() == "sortby":
            self._refuse(Code.SORTING, lexemes.take().text, "Hits come in corpus order.")
            while True:
                self._term("an index to sort by")
                self._modifiers()
                if lexemes.peek().kind == "end":
                    break
        lexemes.require('AND, OR or NOT (a phrase needs "quotation marks")', "end")
        if self._booleans > MOST_BOOLEANS:
            self._refuse(Code.TOO_MANY_BOOLEANS, str(MOST_BOOLEANS), "Use fewer booleans.")
        if self._refusals:
            raise self._refusals[0]
        return clause

    def _refuse(self, code: Code, details: str, message: str) -> None:
        self._refusals.append(DiagnosticError(code, details, message))

    def _query(self) -> Clause:
        lexemes = self._lexemes
        while lexemes.accept(">"):
            name = self._term("a prefix or an identifier")
            name = self._term("an identifier") if lexemes.accept("=") else name
            self._refuse(Code.CONTEXT_SET, name, "No context set can be assigned.")
        clause = self._clause()
        while (operator := lexemes.peek().text.lower()) in _BOOLEANS:
            lexemes.take()
            self._booleans += 1
            if operator == "prox":
                self._refuse(Code.PROXIMITY, "prox", "For distances, use advanced search.")
            for name in self._modifiers():
                self._refuse(Code.BOOLEAN_MODIFIER, name, "A boolean takes no modifier.")
            clause = Boolean(operator, clause, self._clause())
        return clause

    def _clause(self) -> Clause:
        lexemes = self._lexemes
        if lexemes.accept("("):
            with lexemes.nested():
                clause = self._query()
            lexemes.expect(")")
            return clause
        first = self._term("a word or a phrase")
        after = lexemes.peek()
        is_named = after.kind in ("word", "quoted") and after.text.lower() not in (
            *_BOOLEANS,
            "sortby",
        )
        if not (is_named or after.kind == "comparison"):
            return Term(first)
        if first.lower() not in _INDEXES:
            message = 'Only the text is searched here. A phrase needs "quotation marks".'
            self._refuse(Code.INDEX, first, message)
        if _plain_name(lexemes.take().text) not in _RELATIONS:
            self._refuse(Code.RELATION, after.text, "The relations are =, == and adj.")
        ignores_case = False
        for name in self._modifiers():
            if _plain_name(name) not in _CASE_MODIFIERS:
                message = "The modifiers are ignoreCase and respectCase."
                self._refuse(Code.RELATION_MODIFIER, name, message)
            ignores_case = _CASE_MODIFIERS.get(_plain_name(name), ignores_case)
        return Term(self._term('a term (a phrase needs "quotation marks")'), ignores_case)

    def _modifiers(self) -> list[str]:
        names = []
        while self._lexemes.accept("/"):
            names.append(self._term("a modifier"))
            if self._lexemes.peek().kind == "comparison":
                self._lexemes.take()
                self._term("the modifier's value")
        return names

    def _term(self, what: str) -> str:
        text = self._lexemes.require(what, "word", "quoted")
        return text[1:-1] if text.startswith('"') else text


def _plain_name(name: str) -> str:
    return name.lower().removeprefix("cql.")
