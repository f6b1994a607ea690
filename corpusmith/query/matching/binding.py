"""Turns the conditions of a query into predicates on one segment."""

import operator
from collections.abc import Callable
from functools import partial

import numpy as np
import regex

from corpusmith.query.cqp.syntax import (
    ALWAYS,
    THIS,
    And,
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
    Region,
    Same,
    Value,
    labels_in,
)
from corpusmith.query.folding import Folding
from corpusmith.query.index.segment import Column
from corpusmith.query.limits import Budget
from corpusmith.query.matching.predicates import (
    Computed,
    Conjunction,
    Disjunction,
    HasValue,
    Labels,
    Negation,
    Predicate,
    id_table,
)
from corpusmith.query.matching.values import fitting_ids, fitting_sets
from corpusmith.query.positions import NOWHERE, Floats, Ints, Mask, among
from corpusmith.query.regions import Regions
from corpusmith.query.visible_segment import Lookup, Scope

Test = Callable[[Ints, Labels], Mask]

_OPERATORS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_NUMBER = regex.compile(r"\s*[-+]?[0-9]{1,18}(\.[0-9]+)?")


class Binder:
    """Serves one query. With ``of_spans``, a position is the number of a span, not of a token."""

    def __init__(
        self, scope: Scope, folding: Folding, budget: Budget, of_spans: bool = False
    ) -> None:
        self.scope = scope
        self.budget = budget
        self._folding = folding
        self._of_spans = of_spans
        self._bound: dict[Condition, Predicate] = {}

    def bind(self, condition: Condition) -> Predicate:
        if condition not in self._bound:
            self.budget.check()
            self._bound[condition] = self._predicate(condition)
        return self._bound[condition]

    def span_numbers(self, region: Region) -> Ints:
        """Which of its structure's visible spans a region takes in."""
        numbers = np.arange(len(self.scope.visible.spans(region.structure).regions))
        binder = Binder(self.scope, self._folding, self.budget, of_spans=True)
        return numbers.compress(binder.bind(region.condition).holds(numbers))

    def regions(self, region: Region) -> Regions:
        every = self.scope.visible.spans(region.structure).regions
        return every if region.condition == ALWAYS else every.only(self.span_numbers(region))

    def _predicate(self, condition: Condition) -> Predicate:
        size = self.scope.size
        match condition:
            case And(operands):
                return Conjunction(size, [self.bind(operand) for operand in operands])
            case Or(operands):
                return Disjunction(size, [self.bind(operand) for operand in operands])
            case Not(operand):
                return Negation(self.bind(operand))
            case Fits(value) | Ordered(value):
                column, ids = self._lookup(value).column, self._wanted_ids(condition)
                if value.token == Reference() and value.attribute.structure is None:
                    return HasValue(column, ids)
                test = partial(self._mapped, value, id_table(column, ids))
                return Computed(size, bool(labels_in(condition)), test)
        return Computed(size, bool(labels_in(condition)), self._test(condition))

    def _test(self, condition: Same | Comparison | Placed | Reference) -> Test:
        match condition:
            case Same():
                return self._sameness(condition)
            case Comparison(first, sign, second):
                left, right = self._number(first), self._number(second)
                compare = _OPERATORS.get(sign, operator.eq)
                return lambda at, labels: compare(left(at, labels), right(at, labels))
            case Placed():
                return self._placing(condition)
        return lambda at, labels: self._position(condition, at, labels) >= 0

    def _wanted_ids(self, condition: Fits | Ordered) -> Ints:
        column = self._lookup(condition.value).column
        if isinstance(condition, Ordered):
            return _ordered_ids(column, condition)
        if condition.relation == "=":
            return fitting_ids(column, condition.pattern, self._folding, self.budget)
        every, name = condition.relation == "matches", condition.value.attribute.name
        return fitting_sets(column, condition.pattern, every, name, self._folding, self.budget)

    def _sameness(self, condition: Same) -> Test:
        first, second = condition.first, condition.second
        if first.attribute == second.attribute and not condition.flags:

            def have_one_id(at: Ints, labels: Labels) -> Mask:
                ids = self._ids(first, at, labels)
                return np.asarray((ids == self._ids(second, at, labels)) & (ids != NOWHERE))

            return have_one_id
        numbers: dict[str, int] = {}
        tables = []
        for value, nowhere in ((first, -1), (second, -2)):
            values = self._lookup(value).column.lexicon.values()
            folded = (self._folding.fold(text, condition.flags) for text in values)
            shared = [numbers.setdefault(text, len(numbers)) for text in folded]
            tables.append(np.array([*shared, nowhere], np.int32))
            self.budget.check()
        left, right = tables
        return lambda at, labels: (
            self._mapped(first, left, at, labels) == self._mapped(second, right, at, labels)
        )

    def _placing(self, condition: Placed) -> Test:
        regions = self.scope.visible.spans(condition.structure).regions
        full = regions.only(np.flatnonzero(regions.ends > regions.starts))
        edges = full.starts if condition.place == "lbound" else np.sort(full.ends - 1)
        test = regions.covers if condition.place == "inside" else partial(among, edges)

        def is_placed(at: Ints, labels: Labels) -> Mask:
            positions = self._position(condition.token, at, labels)
            return test(positions) & (positions >= 0)

        return is_placed

    def _number(self, number: Number) -> Callable[[Ints, Labels], Floats]:
        """What is not known is NaN, with which every comparison is false."""
        match number:
            case Measure(function, value):
                values = self._lookup(value).column.lexicon.values()
                measures = (
                    map(len, values) if function == "strlen" else map(_leading_number, values)
                )
                return partial(self._mapped, value, np.trunc([*measures, np.nan]))
            case Distance(first, second, is_absolute):
                left, right = self._number(first), self._number(second)
                sign = np.abs if is_absolute else np.positive
                return lambda at, labels: sign(left(at, labels) - right(at, labels))
            case Reference():
                return partial(self._corpus_position, number)
        return lambda at, _: np.full(len(at), float(number))

    def _corpus_position(self, token: Reference, at: Ints, labels: Labels) -> Floats:
        positions = self._position(token, at, labels)
        return np.where(positions < 0, np.nan, self.scope.visible.in_corpus(positions))

    def _mapped(self, value: Value, table: Ints, at: Ints, labels: Labels) -> Ints:
        return np.asarray(table.take(self._ids(value, at, labels)))

    def _ids(self, value: Value, at: Ints, labels: Labels) -> Ints:
        positions = self._position(value.token, at, labels)
        ids = self._lookup(value).ids_at(positions)
        if value.token == Reference() or positions.min(initial=0) >= 0:
            return ids
        return np.where(positions < 0, np.int32(NOWHERE), ids)

    def _position(self, token: Reference, at: Ints, labels: Labels) -> Ints:
        positions = at if token.label == THIS else labels[token.label]
        return self.scope.shifted(positions, token.offset) if token.offset else positions

    def _lookup(self, value: Value) -> Lookup:
        lookup = self.scope.visible.lookup(value.attribute)
        return Lookup(lookup.column) if self._of_spans else lookup


def _leading_number(text: str) -> float:
    found = _NUMBER.match(text)
    return float(found[0]) if found else np.nan


def _ordered_ids(column: Column, condition: Ordered) -> Ints:
    compare, bound, values = (
        _OPERATORS[condition.operator],
        condition.bound,
        column.lexicon.values(),
    )
    if _NUMBER.fullmatch(bound):
        return np.flatnonzero([compare(_leading_number(text), float(bound)) for text in values])
    return np.flatnonzero([bool(text) and compare(text, bound) for text in values])
