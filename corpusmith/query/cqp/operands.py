"""Parses what a condition compares: attributes, labels, numbers and CQP's built-in functions."""

from corpusmith.query.cqp.catalogue import Catalogue, listing
from corpusmith.query.cqp.scanner import Scanner
from corpusmith.query.cqp.syntax import (
    Arithmetic,
    Attribute,
    Boundary,
    Measure,
    Number,
    Reference,
    String,
    StringCall,
    Value,
)

CONDITION_HINT = 'A condition is written like lemma="go", and joined to another by & or |.'

_EXAMPLES = {
    "f": "f(word)",
    "int": "int(a.text_year)",
    "strlen": "strlen(word)",
    "ambiguity": "ambiguity(feats)",
    "is_prefix": "is_prefix(lemma, word)",
    "prefix": "prefix(word, lemma)",
    "minus": "minus(word, lemma)",
    "unify": "unify(a.feats, b.feats)",
    "normalize": 'normalize(word, "cd")',
    "add": "add(a, 1)",
    "sub": "sub(a, 1)",
    "mul": "mul(strlen(word), 2)",
    "dist": "dist(a, b)",
    "distance": "distance(a, b)",
    "distabs": "distabs(a, b)",
    "lbound_of": "lbound_of(s, a)",
    "rbound_of": "rbound_of(s, a)",
}
_CONDITIONS = ("lbound", "rbound", "ignore")
"""Functions that are whole conditions."""


class OperandParser:
    """Knows the labels that may be named, and whether there is a token under test."""

    def __init__(self, scanner: Scanner, catalogue: Catalogue) -> None:
        self._scanner = scanner
        self._catalogue = catalogue
        self._labels: set[str] = set()
        self._has_token = True

    def structure(self) -> str:
        hint = listing(self._scanner.peek().name, list(self._catalogue.structures), "structures")
        lexeme = self._scanner.require("name", "the name of a structure", hint)
        if structure := self._catalogue.find_structure(lexeme.name):
            return structure
        raise self._scanner.error(f'There is no structure "{lexeme.name}".', hint, lexeme)

    def _operand(self) -> Value | StringCall | Number:
        scanner = self._scanner
        lexeme, following = scanner.peek(), scanner.peek(1).text
        if lexeme.kind == "number" and following != ".":
            return scanner.number(CONDITION_HINT)
        if lexeme.kind not in ("name", "number"):
            raise scanner.unexpected("an attribute or a value", CONDITION_HINT)
        if following == "(":
            with scanner.nested():
                return self._call()
        if following == "." and self._has_token and lexeme.name not in self._labels:
            field = self._catalogue.find(f"{lexeme.name}.{scanner.peek(2).name}")
            if field and field.structure:
                for _ in range(3):
                    scanner.take()
                return Value(Reference(), field)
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
        if scanner.peek().text == "~":
            raise scanner.unexpected("a label", CONDITION_HINT)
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
        lexeme = self._scanner.require("name", "an attribute", CONDITION_HINT)
        if attribute := self._catalogue.find(lexeme.name):
            return attribute
        hint = self._catalogue.attribute_hint(lexeme.name)
        if self._scanner.peek(-2).text in ("=", "!="):
            hint = f'If it is a value, put it in quotes: "{lexeme.text}". {hint}'
        raise self._scanner.error(f'There is no attribute "{lexeme.name}".', hint, lexeme)

    def _call(self) -> StringCall | Number:
        scanner = self._scanner
        name = scanner.take()
        if name.text not in _EXAMPLES:
            hint = listing(name.text, [*_EXAMPLES, *_CONDITIONS], "functions")
            raise scanner.error(f'There is no function "{name.text}" here.', hint, name)
        hint = f"It is written like {_EXAMPLES[name.text]}."
        scanner.expect("(", hint)
        call = self._with_arguments(name.text, hint)
        scanner.expect(")", hint)
        return call

    def _with_arguments(self, function: str, hint: str) -> StringCall | Number:
        scanner, start = self._scanner, self._scanner.peek()
        if function in ("lbound_of", "rbound_of"):
            structure = self.structure()
            scanner.expect(",", hint)
            return Boundary(structure, self._reference(), function == "lbound_of")
        if function in ("add", "sub", "mul", "dist", "distance", "distabs"):
            number = as_number(self._operand())
            scanner.expect(",", hint)
            return Arithmetic(function, number, as_number(self._operand()))
        first = self._string(hint)
        if function == "f" and (not isinstance(first, Value) or first.attribute.structure):
            raise scanner.error("This function takes an attribute of tokens.", hint, start)
        if function in ("f", "int", "strlen", "ambiguity"):
            return Measure(function, (first,))
        scanner.expect(",", hint)
        start, second = scanner.peek(), self._string(hint)
        if function == "normalize":
            if not isinstance(second, str) or set(second.lower()) - set("%cd"):
                raise scanner.error('The flags are "c", "d" or "cd".', hint, start)
            second = "".join(flag for flag in "cd" if flag in second.lower())
        return (Measure if function == "is_prefix" else StringCall)(function, (first, second))

    def _string(self, hint: str) -> String:
        start = self._scanner.peek()
        if start.kind == "string":
            return self._scanner.take().content(literal=True)
        if isinstance(operand := self._operand(), Value | StringCall):
            return operand
        raise self._scanner.error("This function takes an attribute or a string.", hint, start)


def as_number(operand: Value | StringCall | Number) -> Number:
    return Measure("int", (operand,)) if isinstance(operand, Value | StringCall) else operand
