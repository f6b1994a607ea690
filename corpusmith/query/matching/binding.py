"""Turns the conditions of a query into predicates on one segment."""

import operator
from collections.abc import Callable
from functools import partial

import numpy as np

from corpusmith.query.cqp.syntax import (
    ALWAYS,
    And,
    Comparison,
    Condition,
    Derived,
    Fits,
    Known,
    Not,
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
from corpusmith.query.index.column import Among, Column
from corpusmith.query.limits import Budget
from corpusmith.query.matching.derived_values import derived_predicate
from corpusmith.query.matching.operands import NUMBER, Operands, leading_number
from corpusmith.query.matching.predicates import (
    Computed,
    Conjunction,
    Disjunction,
    HasValue,
    Labels,
    Negation,
    Predicate,
)
from corpusmith.query.matching.values import fitting_ids, fitting_sets
from corpusmith.query.positions import NOWHERE, Ints, Mask, among
from corpusmith.query.regions import Regions
from corpusmith.query.visible.segment import Scope
from corpusmith.query.visible.value_counts import Frequencies

Test = Callable[[Ints, Labels], Mask]

_OPERATORS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Binder:
    """Serves one query. With ``of_spans``, a position is the number of a span, not of a token."""

    def __init__(
        self,
        scope: Scope,
        folding: Folding,
        budget: Budget,
        frequencies: Frequencies,
        of_spans: bool = False,
    ) -> None:
        self.scope = scope
        self.budget = budget
        self._folding = folding
        self._frequencies = frequencies
        self._operands = Operands(scope, folding, budget, frequencies, of_spans)
        self._bound: dict[Condition, Predicate] = {}

    def bind(self, condition: Condition) -> Predicate:
        if condition not in self._bound:
            self.budget.check()
            self._bound[condition] = self._predicate(condition)
        return self._bound[condition]

    def span_numbers(self, region: Region) -> Ints:
        """Which of its structure's visible spans a region takes in."""
        numbers = np.arange(len(self.scope.visible.spans(region.structure).regions))
        binder = Binder(self.scope, self._folding, self.budget, self._frequencies, of_spans=True)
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
            case Fits(Value(token, Derived() as attribute), pattern, "=") if token == Reference():
                return derived_predicate(self.scope, attribute, pattern, self._folding, self.budget)
            case Fits(Value() as value) | Ordered(Value() as value):
                column = self._operands.lookup(value).column
                ids = self.wanted_ids(condition, column)
                if value.token == Reference() and value.attribute.structure is None:
                    return HasValue(column, ids)
                test = partial(self._operands.mapped, value, Among(ids, len(column.lexicon)).table)
                return Computed(size, bool(labels_in(condition)), test)
        return Computed(size, bool(labels_in(condition)), self._test(condition))

    def _test(
        self, condition: Fits | Ordered | Same | Comparison | Placed | Known | Reference
    ) -> Test:
        operands = self._operands
        match condition:
            case Fits() | Ordered():
                return partial(self._call_fits, condition)
            case Same(Value() as first, Value() as second, flags):
                return self._sameness(first, second, flags)
            case Same(first, second, flags):
                return partial(operands.are_same, first, second, flags)
            case Comparison(first, sign, second):
                left, right = operands.number(first), operands.number(second)
                compare = _OPERATORS.get(sign, operator.eq)
                return lambda at, labels: compare(left(at, labels), right(at, labels))
            case Placed():
                return self._placing(condition)
            case Known(operand):
                return operands.known(operand)
        return lambda at, labels: operands.position(condition, at, labels) >= 0

    def wanted_ids(self, condition: Fits | Ordered, column: Column) -> Ints:
        """The values of a column that meet a condition."""
        if isinstance(condition, Ordered):
            return _ordered_ids(column, condition)
        if condition.relation == "=":
            return fitting_ids(column, condition.pattern, self._folding, self.budget)
        every = condition.relation == "matches"
        name = condition.value.attribute.name if isinstance(condition.value, Value) else ""
        return fitting_sets(column, condition.pattern, every, name, self._folding, self.budget)

    def _call_fits(self, condition: Fits | Ordered, at: Ints, labels: Labels) -> Mask:
        values, places = self._operands.strings(condition.value, at, labels)
        column = Column.of(values)
        fits = np.isin(column.ids, self.wanted_ids(condition, column))
        return np.append(fits, False).take(places)

    def _sameness(self, first: Value, second: Value, flags: str) -> Test:
        operands = self._operands
        if first.attribute == second.attribute and not flags:

            def have_one_id(at: Ints, labels: Labels) -> Mask:
                ids = operands.ids(first, at, labels)
                return np.asarray((ids == operands.ids(second, at, labels)) & (ids != NOWHERE))

            return have_one_id
        numbers: dict[str, int] = {}
        tables = []
        for value, nowhere in ((first, -1), (second, -2)):
            values = operands.lookup(value).column.lexicon.values()
            folded = (self._folding.fold(text, flags) for text in values)
            shared = [numbers.setdefault(text, len(numbers)) for text in folded]
            tables.append(np.array([*shared, nowhere], np.int32))
            self.budget.check()
        left, right = tables
        return lambda at, labels: (
            operands.mapped(first, left, at, labels) == operands.mapped(second, right, at, labels)
        )

    def _placing(self, condition: Placed) -> Test:
        regions = self.scope.visible.spans(condition.structure).regions
        full = regions.only(np.flatnonzero(regions.ends > regions.starts))
        edges = full.starts if condition.place == "lbound" else np.sort(full.ends - 1)
        test = regions.covers if condition.place == "inside" else partial(among, edges)

        def is_placed(at: Ints, labels: Labels) -> Mask:
            positions = self._operands.position(condition.token, at, labels)
            return test(positions) & (positions >= 0)

        return is_placed


def _ordered_ids(column: Column, condition: Ordered) -> Ints:
    compare, bound, values = (
        _OPERATORS[condition.operator],
        condition.bound,
        column.lexicon.values(),
    )
    if NUMBER.fullmatch(bound):
        return np.flatnonzero([compare(leading_number(text), float(bound)) for text in values])
    return np.flatnonzero([bool(text) and compare(text, bound) for text in values])
