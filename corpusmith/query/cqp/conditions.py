"""Parses conditions: what stands in square brackets, in a tag, and after ``::``."""

from collections.abc import Callable

from corpusmith.query.cqp.catalogue import Catalogue, listing
from corpusmith.query.cqp.scanner import Lexeme, Scanner
from corpusmith.query.cqp.strings import compile_string
from corpusmith.query.cqp.syntax import (
    MATCH,
    MATCHEND,
    TARGET,
    THIS,
    And,
    Attribute,
    Comparison,
    Condition,
    Distance,
    Fits,
    Measure,
    Not,
    Number,
    Or,
    Ordered,
    Placed,
    Reference,
    Same,
    Value,
    ValueRelation,
)

_EQUALITIES = ("=", "!=", "==", "!==")
_ORDERS = ("<", "<=", ">", ">=")
_FUNCTIONS = ("int", "strlen", "dist", "distance", "distabs", "lbound", "rbound")
_EXAMPLE = 'A condition is written like lemma="go", and joined to another by & or |.'


class ConditionParser:
    """Reads conditions on tokens, spans and whole matches, and checks the names in them."""

    def __init__(self, scanner: Scanner, catalogue: Catalogue) -> None:
        self._scanner = scanner
        self._catalogue = catalogue
        self._labels: set[str] = set()
        self._has_token = True

    def of_token(self, labels: set[str]) -> Condition:
        """Inside square brackets, where ``labels`` have been set so far."""
        self._labels, self._has_token = {*labels, THIS, MATCH}, True
        return self._implication()

    def of_match(self, labels: set[str]) -> Condition:
        self._labels, self._has_token = {*labels, MATCH, MATCHEND, TARGET}, False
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

    def string(self, value: Value, relation: ValueRelation = "=", literal: bool = False) -> Fits:
        """A string and its flags, as a test of a value."""
        lexeme = self._scanner.require("string", "a string in quotes", _EXAMPLE)
        flags = self.flags()
        literal = literal or "l" in flags
        try:
            pattern = compile_string(
                lexeme.content(literal), flags.strip("l"), literal, self._catalogue.folding
            )
        except ValueError as error:
            cause = f"This is not a valid regular expression: {error}."
            hint = "To find these very characters, write %l after the string."
            raise self._scanner.error(cause, hint, lexeme) from None
        return Fits(value, pattern, relation)

    def structure(self) -> str:
        known = list(self._catalogue.structures)
        hint = listing(self._scanner.peek().name, known, "structures")
        lexeme = self._scanner.require("name", "the name of a structure", hint)
        if lexeme.name not in known:
            raise self._scanner.error(f'There is no structure "{lexeme.name}".', hint, lexeme)
        return lexeme.name

    def relation(self, first: Value | Number) -> Condition:
        """What follows the left side of a comparison."""
        scanner = self._scanner
        if isinstance(first, Value) and scanner.peek().text in ("not", "contains", "matches"):
            is_negated = scanner.accept("not")
            if not (relation := scanner.accept("contains", "matches")):
                raise scanner.unexpected('"contains" or "matches"', _EXAMPLE)
            fits = self.string(first, "contains" if relation == "contains" else "matches")
            return Not(fits) if is_negated else fits
        if operator := scanner.accept(*_EQUALITIES, *_ORDERS):
            comparison = self._comparison(
                first, operator.lstrip("!") if "!" in operator else operator
            )
            return Not(comparison) if "!" in operator else comparison
        if isinstance(first, Reference):
            return first
        raise scanner.unexpected("=, != or contains", _EXAMPLE)

    def _comparison(self, first: Value | Number, operator: str) -> Condition:
        scanner = self._scanner
        if isinstance(first, Value) and scanner.peek().kind == "string":
            if operator in _ORDERS:
                return Ordered(first, operator, scanner.take().content(literal=True))
            return self.string(first, literal=operator == "==")
        second = self._operand()
        if isinstance(first, Value) and isinstance(second, Value) and operator not in _ORDERS:
            return Same(first, second, self.flags().strip("l"))
        return Comparison(_numeric(first), operator, _numeric(second))

    def _span_test(self, structure: str) -> Condition:
        scanner = self._scanner
        if scanner.accept("!"):
            with scanner.nested():
                return Not(self._span_test(structure))
        if scanner.accept("("):
            with scanner.nested():
                inner = self.of_span(structure)
            scanner.expect(")", _EXAMPLE)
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
        with self._scanner.nested():
            first = self._joined("|", Or, lambda: self._joined("&", And, self._primary))
            return Or((Not(first), self._implication())) if self._scanner.accept("->") else first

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
            scanner.expect(")", _EXAMPLE)
            return inner
        name, following = scanner.peek().name, scanner.peek(1).text
        if name in ("lbound", "rbound") and following == "(":
            return self._boundary()
        is_alone = following in ("]", ":]", "&", "|", ")") and name not in self._labels
        if name in self._catalogue.structures and is_alone and self._has_token:
            return Placed(Reference(), self.structure(), "inside")
        return self.relation(self._operand())

    def _boundary(self) -> Placed:
        scanner, hint = self._scanner, "Write lbound(s), or with a label lbound(a.s)."
        is_left = scanner.take().text == "lbound"
        scanner.expect("(", hint)
        token = Reference()
        if scanner.peek(1).text in (".", "[") or not self._has_token:
            token = self._reference()
            scanner.expect(".", hint)
        placed = Placed(token, self.structure(), "lbound" if is_left else "rbound")
        scanner.expect(")", hint)
        return placed

    def _operand(self) -> Value | Number:
        scanner = self._scanner
        lexeme, following = scanner.peek(), scanner.peek(1).text
        if lexeme.kind == "number" and following != ".":
            return scanner.number(_EXAMPLE)
        if lexeme.kind not in ("name", "number"):
            raise scanner.unexpected("an attribute or a value", _EXAMPLE)
        if following == "(":
            return self._call()
        attribute = self._catalogue.find(lexeme.name)
        is_label = lexeme.name in self._labels and not (attribute and self._has_token)
        if is_label or following in (".", "[") or not (self._has_token or attribute):
            token = self._reference()
            return Value(token, self._attribute()) if scanner.accept(".") else token
        if not self._has_token:
            hint = f"Say whose it is, as in match.{lexeme.text}."
            raise scanner.error("Outside square brackets, an attribute needs a label.", hint)
        return Value(Reference(), self._attribute())

    def _reference(self) -> Reference:
        scanner = self._scanner
        if scanner.peek().name not in self._labels:
            known = listing(scanner.peek().name, sorted(self._labels), "labels")
            hint = f'{known} Label a token like this: a:[upos="NOUN"].'
            raise scanner.error(
                f'No token before this has the label "{scanner.peek().name}".', hint
            )
        label, offset, hint = scanner.take().name, 0, "An offset is written match[-1]."
        if scanner.accept("["):
            offset = scanner.number(hint)
            scanner.expect("]", hint)
        return Reference(label, offset)

    def _attribute(self) -> Attribute:
        lexeme = self._scanner.require("name", "an attribute", _EXAMPLE)
        if attribute := self._catalogue.find(lexeme.name):
            return attribute
        hint = self._catalogue.attribute_hint(lexeme.name)
        if self._scanner.peek(-2).text in ("=", "!="):
            hint = f'If it is a value, put it in quotes: "{lexeme.text}". {hint}'
        raise self._scanner.error(f'There is no attribute "{lexeme.name}".', hint, lexeme)

    def _call(self) -> Number:
        scanner = self._scanner
        function, hint = scanner.take(), "Write int(a.text_year), strlen(word) or distabs(a, b)."
        scanner.expect("(", hint)
        number: Number
        if function.text in ("int", "strlen"):
            number = Measure("int" if function.text == "int" else "strlen", self._value(hint))
        elif function.text in ("dist", "distance", "distabs"):
            first = self._reference()
            scanner.expect(",", hint)
            number = Distance(first, self._reference(), function.text == "distabs")
        else:
            hint = listing(function.text, _FUNCTIONS, "functions")
            raise scanner.error(f'There is no function "{function.text}" here.', hint, function)
        scanner.expect(")", hint)
        return number

    def _value(self, hint: str) -> Value:
        start = self._scanner.peek()
        with self._scanner.nested():
            operand = self._operand()
        if not isinstance(operand, Value):
            raise self._scanner.error("This function takes an attribute.", hint, start)
        return operand

    def flags(self) -> str:
        """In the order c, d, l."""
        given: set[str] = set()
        while self._scanner.peek().kind == "flags":
            lexeme: Lexeme = self._scanner.take()
            given.update(lexeme.text[1:] or "?")
            if given - set("cdl"):
                hint = "%c ignores case, %d ignores diacritics, %l takes the string literally."
                raise self._scanner.error(f"There is no flag {lexeme.text}.", hint, lexeme)
        return "".join(sorted(given))


def _numeric(operand: Value | Number) -> Number:
    return Measure("int", operand) if isinstance(operand, Value) else operand
