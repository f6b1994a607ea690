"""Parses conditions: what stands in square brackets, in a tag, and after ``::``."""

from collections.abc import Callable
from contextlib import ExitStack

from corpusmith.query.cqp.catalogue import listing
from corpusmith.query.cqp.operands import CONDITION_HINT, OperandParser, as_number
from corpusmith.query.cqp.scanner import Lexeme
from corpusmith.query.cqp.strings import compile_string
from corpusmith.query.cqp.syntax import (
    ALWAYS,
    MARKS,
    MATCH,
    MATCHEND,
    THIS,
    And,
    Arithmetic,
    Attribute,
    Boundary,
    Comparison,
    Condition,
    Fits,
    Known,
    Measure,
    Not,
    Number,
    Or,
    Ordered,
    Placed,
    Reference,
    Same,
    String,
    StringCall,
    Value,
    ValueRelation,
)

_EQUALITIES = ("=", "!=", "==", "!==")
_ORDERS = ("<", "<=", ">", ">=")
_Compared = Fits | Same | Ordered | Comparison


class ConditionParser(OperandParser):
    """Reads conditions on tokens, spans and whole matches, and checks the names in them."""

    def of_token(self, labels: set[str]) -> Condition:
        """Inside square brackets, where ``labels`` have been set so far."""
        self._labels, self._has_token = {*labels, THIS, MATCH}, True
        return self._implication()

    def of_match(self, labels: set[str]) -> Condition:
        self._labels, self._has_token = {*labels, MATCH, MATCHEND, *MARKS}, False
        return self._implication()

    def of_span(self, structure: str) -> Condition:
        """The attributes in a tag, with or without & between them."""
        scanner = self._scanner

        def conjunction() -> Condition:
            operands = [self._span_test(structure)]
            while scanner.accept("&") or scanner.peek().kind == "name":
                operands.append(self._span_test(structure))
            return And(tuple(operands))

        return self._joined("|", Or, conjunction)

    def string(
        self, value: Value | StringCall, relation: ValueRelation = "=", literal: bool = False
    ) -> Fits:
        """A string and its flags, as a test of a value."""
        lexeme = self._scanner.require("string", "a string in quotes", CONDITION_HINT)
        flags = self.flags()
        literal = literal or "l" in flags
        text = lexeme.content(literal)
        try:
            pattern = compile_string(text, flags.strip("l"), literal, self._catalogue.folding)
        except ValueError as error:
            cause = f"This is not a valid regular expression: {error}."
            hint = "To find these very characters, write %l after the string."
            if text.startswith("*"):
                hint = f"For any characters, write .* in place of *. {hint}"
            raise self._scanner.error(cause, hint, lexeme) from None
        return Fits(value, pattern, relation, text, literal)

    def relation(self, first: Value | StringCall | Number) -> Condition:
        """What follows the left side of a comparison."""
        scanner = self._scanner
        is_string = isinstance(first, Value | StringCall)
        if is_string and scanner.peek().text in ("not", "contains", "matches"):
            assert isinstance(first, Value | StringCall)
            is_negated = scanner.accept("not")
            if not (relation := scanner.accept("contains", "matches")):
                raise scanner.unexpected('"contains" or "matches"', CONDITION_HINT)
            fits = self.string(first, "contains" if relation == "contains" else "matches")
            return _opposite(fits) if is_negated else fits
        if operator := scanner.accept(*_EQUALITIES, *_ORDERS):
            comparison = self._comparison(first, operator.replace("!==", "==").lstrip("!"))
            return _opposite(comparison) if "!" in operator else comparison
        if isinstance(first, Reference):
            return first
        if isinstance(first, Value | int):
            raise scanner.unexpected("=, != or contains", CONDITION_HINT)
        if isinstance(first, StringCall | Boundary):
            return Known(first)
        return Comparison(Arithmetic("distabs", first, 0), ">", 0)

    def _comparison(self, first: Value | StringCall | Number, operator: str) -> _Compared:
        scanner = self._scanner
        if isinstance(first, Value | StringCall) and scanner.peek().kind == "string":
            if operator in _ORDERS:
                return Ordered(first, operator, scanner.take().content(literal=True))
            return self.string(first, literal=operator == "==")
        second = self._operand()
        if (
            isinstance(first, Value | StringCall)
            and isinstance(second, Value | StringCall)
            and operator not in _ORDERS
        ):
            return Same(first, second, self.flags().strip("l"))
        return Comparison(as_number(first), operator, as_number(second))

    def _span_test(self, structure: str) -> Condition:
        scanner = self._scanner
        if scanner.accept("!"):
            with scanner.nested():
                return Not(self._span_test(structure))
        if scanner.accept("("):
            with scanner.nested():
                inner = self.of_span(structure)
            scanner.expect(")", CONDITION_HINT)
            return inner
        known = self._catalogue.structures[structure]
        lexeme = scanner.require("name", "an attribute", 'A tag is written <text genre="news">.')
        if lexeme.name not in known:
            hint = listing(lexeme.name, known, f"attributes of <{structure}>")
            raise scanner.error(f'<{structure}> has no attribute "{lexeme.name}".', hint, lexeme)
        return self.of_span_attribute(Attribute(lexeme.name, structure))

    def of_span_attribute(self, attribute: Attribute) -> Condition:
        value = Value(Reference(), attribute)
        if self._scanner.peek().kind == "string":
            return self.string(value)
        if self._scanner.peek(1).kind not in ("string", "number", "end") and (
            self._scanner.peek().text in (*_EQUALITIES, *_ORDERS)
        ):
            self._scanner.take()
            raise self._scanner.unexpected("a string in quotes", 'Write <text genre="news">.')
        return self.relation(value)

    def _implication(self) -> Condition:
        """Groups to the left, as in CQP."""
        condition: Condition | None = None
        with ExitStack() as depth:
            while condition is None or self._scanner.accept("->"):
                depth.enter_context(self._scanner.nested())
                then = self._joined("|", Or, lambda: self._joined("&", And, self._primary))
                condition = then if condition is None else Or((Not(condition), then))
        return condition

    def _joined(
        self, sign: str, kind: type[And] | type[Or], operand: Callable[[], Condition]
    ) -> Condition:
        operands = [operand()]
        while self._scanner.accept(sign):
            operands.append(operand())
        return operands[0] if len(operands) == 1 else kind(tuple(operands))

    def _primary(self) -> Condition:
        scanner = self._scanner
        if scanner.accept("!"):
            with scanner.nested():
                return Not(self._primary())
        if scanner.accept("("):
            inner = self._implication()
            scanner.expect(")", CONDITION_HINT)
            return inner
        name, following = scanner.peek().name, scanner.peek(1).text
        if name in ("lbound", "rbound") and following == "(":
            return self._boundary()
        if name == "ignore" and following == "(":
            return self._ignored()
        is_alone = following in ("]", ":]", "&", "|", ")") and name not in self._labels
        if self._catalogue.find_structure(name) and is_alone and self._has_token:
            return Placed(Reference(), self.structure(), "inside")
        return self.relation(self._operand())

    def _boundary(self) -> Condition:
        scanner, hint = self._scanner, "Write lbound(s), or with a label lbound(a.s)."
        is_left = scanner.take().text == "lbound"
        scanner.expect("(", hint)
        token = Reference()
        if scanner.peek(1).text in (".", "[") or not self._has_token:
            token = self._reference()
            scanner.expect(".", hint)
        placed = Placed(token, self.structure(), "lbound" if is_left else "rbound")
        scanner.expect(")", hint)
        if sign := scanner.accept("=", "!="):
            return placed if bool(scanner.number(hint, 0)) == (sign == "=") else Not(placed)
        return placed

    def _ignored(self) -> Condition:
        scanner, hint = self._scanner, "Write ignore(a), where a is a label."
        scanner.take()
        scanner.expect("(", hint)
        self._reference()
        scanner.expect(")", hint)
        return ALWAYS

    def flags(self, allowed: str = "cdl") -> str:
        """In alphabetical order."""
        given: set[str] = set()
        while self._scanner.peek().kind == "flags":
            lexeme: Lexeme = self._scanner.take()
            given.update(lexeme.text[1:] or "?")
            if given - set(allowed):
                hint = "%c ignores case, %d ignores diacritics, %l takes the string literally."
                raise self._scanner.error(f"There is no flag {lexeme.text}.", hint, lexeme)
        return "".join(sorted(given))


def _opposite(comparison: _Compared) -> Condition:
    """``!=`` and its like, which are false too where there is nothing to compare."""
    operands: list[String | Number] = (
        [comparison.value]
        if isinstance(comparison, Fits | Ordered)
        else [comparison.first, comparison.second]
    )
    known = [Known(part) for each in operands for part in _possibly_unknown(each)]
    return And((Not(comparison), *known)) if known else Not(comparison)


def _possibly_unknown(operand: String | Number) -> list[String | Number]:
    """As in CQP, a bare label and a word that is no number differ from every number."""
    match operand:
        case Value(token, attribute) if token == Reference() and not attribute.structure:
            return []
        case Measure("int", (argument,)):
            return _possibly_unknown(argument)
        case Arithmetic(_, first, second):
            return _possibly_unknown(first) + _possibly_unknown(second)
    return [] if isinstance(operand, int | str | Reference) else [operand]
