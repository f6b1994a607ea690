"""Works out what conditions compare, for arrays of tokens: attributes, positions and functions.

A function of strings is called once for each distinct value, or pair of values, among the tokens.
What is not known is NOWHERE among ids and NaN among numbers, and no comparison holds of either.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import takewhile
from typing import TypeVar

import numpy as np
import regex

from corpusmith.query.cqp.syntax import (
    THIS,
    Arithmetic,
    Boundary,
    Measure,
    Number,
    Reference,
    String,
    StringCall,
    Value,
)
from corpusmith.query.folding import Folding
from corpusmith.query.limits import Budget
from corpusmith.query.matching.predicates import Labels
from corpusmith.query.matching.values import set_members
from corpusmith.query.positions import NOWHERE, Floats, Ints, Mask, distinct, packed_rows, windows
from corpusmith.query.visible.segment import Lookup, Scope
from corpusmith.query.visible.value_counts import Frequencies

Result = TypeVar("Result")
Strings = tuple[list[str], Ints]
"""Some strings, and for each token the place of its own among them, or NOWHERE."""

NUMBER = regex.compile(r"\s*[-+]?[0-9]{1,18}(\.[0-9]+)?")

_ARITHMETIC: dict[str, Callable[[Floats, Floats], Floats]] = {
    "add": np.add,
    "sub": np.subtract,
    "mul": np.multiply,
    "dist": lambda first, second: second - first,
    "distance": lambda first, second: second - first,
    "distabs": lambda first, second: np.abs(second - first),
}
_COUNTS = ("f", "ambiguity")
"""As in CQP, these are 0 for a label that was skipped."""
_CALLS_AT_ONCE = 1 << 14


class Operands:
    """For one segment. With ``of_spans``, a position is the number of a span, not of a token."""

    def __init__(
        self,
        scope: Scope,
        folding: Folding,
        budget: Budget,
        frequencies: Frequencies,
        of_spans: bool,
    ) -> None:
        self._scope, self._folding, self._budget = scope, folding, budget
        self._frequencies = frequencies
        self._of_spans = of_spans

    def lookup(self, value: Value) -> Lookup:
        lookup = self._scope.visible.lookup(value.attribute)
        return Lookup(lookup.column) if self._of_spans else lookup

    def position(self, token: Reference, at: Ints, labels: Labels) -> Ints:
        positions = at if token.label == THIS else labels[token.label]
        return self._scope.shifted(positions, token.offset) if token.offset else positions

    def ids(self, value: Value, at: Ints, labels: Labels) -> Ints:
        positions = self.position(value.token, at, labels)
        ids = self.lookup(value).ids_at(positions)
        if value.token == Reference() or positions.min(initial=0) >= 0:
            return ids
        return np.where(positions < 0, np.int32(NOWHERE), ids)

    def mapped(self, value: Value, table: Ints, at: Ints, labels: Labels) -> Ints:
        """``table`` has an entry for each id, and a last one for NOWHERE."""
        return np.asarray(table.take(self.ids(value, at, labels)))

    def known(self, operand: String | Number) -> Callable[[Ints, Labels], Mask]:
        if isinstance(operand, Value):
            return lambda at, labels: self.ids(operand, at, labels) >= 0
        if isinstance(operand, str | StringCall):
            return lambda at, labels: self.strings(operand, at, labels)[1] >= 0
        number = self.number(operand)
        return lambda at, labels: ~np.isnan(number(at, labels))

    def are_same(self, first: String, second: String, flags: str, at: Ints, labels: Labels) -> Mask:
        fold = partial(self._folding.fold, flags=flags)
        sides = [self.strings(side, at, labels) for side in (first, second)]
        results, places = self._applied(lambda one, other: fold(one) == fold(other), sides)
        return np.array([*results, False]).take(places)

    def strings(self, operand: String, at: Ints, labels: Labels) -> Strings:
        if isinstance(operand, str):
            return [operand], np.zeros(len(at), np.int64)
        if isinstance(operand, Value):
            ids = self.ids(operand, at, labels).astype(np.int64)
            lexicon = self.lookup(operand).column.lexicon
            used = distinct(ids[ids >= 0])
            table = np.full(len(lexicon) + 1, NOWHERE)
            table[used] = np.arange(len(used))
            return lexicon.values(used), table.take(ids)
        first, second = (self.strings(each, at, labels) for each in operand.arguments)
        if operand.function == "unify":
            # As in CQP, a first argument that was skipped leaves the second as it is.
            stand_ins = np.where(second[1] < 0, NOWHERE, second[1] + len(first[0]))
            first = first[0] + second[0], np.where(first[1] < 0, stand_ins, first[1])
        function = _OF_STRINGS.get(operand.function, self._folding.fold)
        return self._applied(function, [first, second])

    def number(self, number: Number) -> Callable[[Ints, Labels], Floats]:
        match number:
            case Measure():
                return self._measure(number)
            case Arithmetic(function, first, second):
                left, right = self.number(first), self.number(second)
                return lambda at, labels: _ARITHMETIC[function](left(at, labels), right(at, labels))
            case Boundary():
                return partial(self._boundary, number)
            case Reference():
                return lambda at, labels: self._in_corpus(self.position(number, at, labels))
        return lambda at, _: np.full(len(at), float(number))

    def _measure(self, measure: Measure) -> Callable[[Ints, Labels], Floats]:
        first, function = measure.arguments[0], self._function(measure)
        unknown = 0 if measure.function in _COUNTS else np.nan
        if isinstance(first, Value) and len(measure.arguments) == 1:
            values = self.lookup(first).column.lexicon.values()
            return partial(self.mapped, first, np.trunc([*map(function, values), unknown]))

        def measured(at: Ints, labels: Labels) -> Floats:
            arguments = [self.strings(each, at, labels) for each in measure.arguments]
            results, places = self._applied(function, arguments)
            return np.asarray(np.trunc([*results, unknown]).take(places))

        return measured

    def _function(self, measure: Measure) -> Callable[..., float]:
        first = measure.arguments[0]
        if isinstance(first, Value) and measure.function == "f":
            return self._frequencies(first.attribute).__getitem__
        if isinstance(first, Value) and measure.function == "ambiguity":
            return partial(_ambiguity, attribute=first.attribute.name)
        return _MEASURES[measure.function]

    def _applied(
        self, function: Callable[..., Result], arguments: Sequence[Strings]
    ) -> tuple[list[Result], Ints]:
        """The results for the distinct rows of arguments, and each token's place among them."""
        known = np.flatnonzero(np.all([places >= 0 for _, places in arguments], axis=0))
        rows = packed_rows([places[known] for _, places in arguments])
        found, kinds = np.unique(rows, return_inverse=True)
        samples = np.empty(len(found), np.int64)
        samples[kinds] = np.arange(len(kinds))
        results: list[Result] = []
        for low, high in windows(len(samples), _CALLS_AT_ONCE):
            self._budget.check()
            chosen = known[samples[low:high]]
            columns = ([own[n] for n in places[chosen].tolist()] for own, places in arguments)
            results += map(function, *columns)
        places = np.full(len(arguments[0][1]), NOWHERE)
        places[known] = kinds
        return results, places

    def _boundary(self, boundary: Boundary, at: Ints, labels: Labels) -> Floats:
        positions = self.position(boundary.token, at, labels)
        regions = self._scope.visible.spans(boundary.structure).regions
        edges = regions.starts if boundary.is_left else regions.ends - 1
        return self._in_corpus(np.append(edges, NOWHERE).take(regions.holder(positions)))

    def _in_corpus(self, positions: Ints) -> Floats:
        return np.where(positions < 0, np.nan, self._scope.visible.in_corpus(positions))


def leading_number(text: str) -> float:
    found = NUMBER.match(text)
    return float(found[0]) if found else np.nan


def _ambiguity(value: str, attribute: str = "") -> float:
    return len(list(set_members(value, attribute)))


def _prefix(first: str, second: str) -> str:
    shared = takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))
    return first[: len(list(shared))]


def _unify(first: str, second: str) -> str:
    """The members that two sets share, written as CQP writes a set."""
    shared = set(set_members(first, "")) & set(set_members(second, ""))
    return "|" + "".join(f"{member}|" for (member,) in sorted(shared))


_OF_STRINGS: dict[str, Callable[..., str]] = {
    "prefix": _prefix,
    "minus": lambda first, second: first.removeprefix(_prefix(first, second)),
    "unify": _unify,
}
_MEASURES: dict[str, Callable[..., float]] = {
    "int": leading_number,
    "strlen": len,
    "ambiguity": _ambiguity,
    "is_prefix": lambda first, second: float(second.startswith(first)),
}
