"""Parses FCS-QL (FCS Core 2, appendix A), by recursive descent, and writes it as CQP.

The two languages have the same shape, and differ in names, flags and escapes. So the parser writes
CQP as it goes, and leaves gaps for the layers and the scope, which each corpus fills in. No
character of the query is copied unchecked: strings are decoded, and written anew.

The published grammar gives no precedence. As in CQP, a sequence binds more tightly than ``|``; and
in a token, ``!`` more tightly than ``&``, and that more tightly than ``|``.
"""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass

import regex

from corpusmith.federated.diagnostics import Code, DiagnosticError
from corpusmith.federated.lexemes import Lexemes
from corpusmith.query.cqp.query_builder import written_name

_LEXEME = regex.compile(
    r"""(?P<string>"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+') | (?P<name>[a-zA-Z][a-zA-Z0-9-]*+)
    | (?P<number>[0-9]++) | (?P<sign>!=|\S)""",
    regex.VERBOSE | regex.DOTALL,
)
_PIECE = regex.compile(
    r"\\(?P<code>x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}) | \\(?P<escaped>.) | .",
    regex.VERBOSE | regex.DOTALL,
)
_CONTROLS = {"n": "\n", "t": "\t"}
_SCOPES = {
    **dict.fromkeys(("sentence", "s"), "s"),
    **dict.fromkeys(("utterance", "u", "turn", "t"), "u"),
    **dict.fromkeys(("paragraph", "p"), "p"),
    **dict.fromkeys(("text", "session"), "text"),
}
_OF_THE_TEXT = ("word", "token")
"""The specification's examples and the aggregator use these for the layer "text"."""


@dataclass(frozen=True)
class _Layer:
    name: str


@dataclass(frozen=True)
class AdvancedQuery:
    """Pieces of CQP with layers between them, and the scope as the query names it."""

    pieces: Sequence[str | _Layer]
    scope: str

    def as_cqp(self, layers: Mapping[str, str], structures: Container[str]) -> str:
        written = []
        for piece in self.pieces:
            if isinstance(piece, _Layer) and piece.name not in layers:
                message = f'There is no layer "{piece.name}". The layers are: {", ".join(layers)}.'
                raise DiagnosticError(Code.TOO_COMPLEX, piece.name, message)
            written.append(piece if isinstance(piece, str) else written_name(layers[piece.name]))
        if self.scope:
            if _SCOPES[self.scope] not in structures:
                message = f'The texts are not divided so that "within {self.scope}" could work.'
                raise DiagnosticError(Code.TOO_COMPLEX, self.scope, message)
            written.append(f" within {_SCOPES[self.scope]}")
        return "".join(written)


def parse_fcsql(query: str) -> AdvancedQuery:
    return _Parser(query).whole()


class _Parser:
    def __init__(self, query: str) -> None:
        self._lexemes = Lexemes(query, _LEXEME, Code.FCSQL_SYNTAX, Code.TOO_COMPLEX)
        self._pieces: list[str | _Layer] = []

    def whole(self) -> AdvancedQuery:
        lexemes, scope = self._lexemes, ""
        self._choice()
        if lexemes.accept("within"):
            if lexemes.peek().text not in _SCOPES:
                raise lexemes.error(f"one of {', '.join(_SCOPES)}")
            scope = lexemes.take().text
        lexemes.require("the end of the query", "end")
        return AdvancedQuery(self._pieces, scope)

    def _copy(self, sign: str, written: str = "") -> bool:
        if is_next := self._lexemes.accept(sign):
            self._pieces.append(written or sign)
        return is_next

    def _close(self, sign: str) -> None:
        self._lexemes.expect(sign)
        self._pieces.append(sign)

    def _choice(self) -> None:
        lexemes = self._lexemes
        self._repeated()
        while lexemes.peek().kind == "string" or lexemes.peek().text in ("(", "[", "|"):
            if not self._copy("|", " | "):
                self._pieces.append(" ")
            self._repeated()

    def _repeated(self) -> None:
        lexemes = self._lexemes
        if self._copy("("):
            with lexemes.nested():
                self._choice()
            self._close(")")
        elif self._copy("["):
            if lexemes.peek().text != "]":
                self._expression()
            self._close("]")
        elif lexemes.peek().kind == "string":
            self._pieces += ["[", _Layer("text"), "=", self._string(), "]"]
        else:
            raise lexemes.error('a "string", [ or (')
        if lexemes.peek().text in ("+", "*", "?"):
            self._pieces.append(lexemes.take().text)
        elif lexemes.accept("{"):
            self._pieces.append(self._counts())

    def _counts(self) -> str:
        lexemes = self._lexemes
        least = lexemes.take().text if lexemes.peek().kind == "number" else ""
        comma = "," * lexemes.accept(",")
        most = lexemes.take().text if lexemes.peek().kind == "number" and comma else ""
        if not (least or most):
            raise lexemes.error("a number")
        lexemes.expect("}")
        return f"{{{least or 0}{comma}{most}}}"

    def _expression(self) -> None:
        self._condition()
        while self._copy("&", " & ") or self._copy("|", " | "):
            self._condition()

    def _condition(self) -> None:
        lexemes = self._lexemes
        if self._copy("!", "!("):
            with lexemes.nested():
                self._condition()
            self._pieces.append(")")
        elif self._copy("("):
            with lexemes.nested():
                self._expression()
            self._close(")")
        else:
            name = lexemes.require("a layer", "name")
            if lexemes.accept(":"):
                name += f":{lexemes.require('a layer', 'name')}"
            self._pieces.append(_Layer("text" if name in _OF_THE_TEXT else name))
            if not (self._copy("=") or self._copy("!=")):
                raise lexemes.error("= or !=")
            self._pieces.append(self._string())

    def _string(self) -> str:
        lexemes = self._lexemes
        content, flags = lexemes.require('a "string"', "string")[1:-1], ""
        if lexemes.accept("/"):
            if not regex.fullmatch("[iIcCld]+", lexemes.peek().text):
                raise lexemes.error("flags from i, I, c, C, l and d")
            flags = lexemes.take().text
        # Of flags that contradict each other, the last holds.
        case = flags.replace("l", "").replace("d", "")[-1:]
        kept = "c" * case.islower() + "d" * ("d" in flags) + "l" * ("l" in flags)
        written = "".join(_written(piece, "l" in flags) for piece in _PIECE.finditer(content))
        return f'"{written}"' + (f"%{kept}" if kept else "")


def _written(piece: regex.Match[str], is_literal: bool) -> str:
    """One character or escape, as it must stand between CQP's double quotes."""
    code, escaped = piece["code"], piece["escaped"]
    if code:
        number = int(code[1:], 16)
        if number > 0x10FFFF or 0xD800 <= number <= 0xDFFF:
            raise DiagnosticError(Code.FCSQL_SYNTAX, piece[0], "This is no Unicode character.")
        char = chr(number)
    elif escaped and escaped.isalnum() and escaped not in _CONTROLS:
        # FCS-QL has no classes such as \w, but nothing else can be meant.
        return "\\" * is_literal + piece[0]
    else:
        char = _CONTROLS.get(escaped, escaped) or piece[0]
    is_special = char.isascii() and char.isprintable() and not char.isalnum()
    is_itself = bool(code or escaped) and not is_literal
    return f"\\{char}" if char in '"\\' or (is_special and is_itself) else char
