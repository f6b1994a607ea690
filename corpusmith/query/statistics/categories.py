"""The searched tokens, divided by the values of a field or by groups of those values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.limits import Budget
from corpusmith.query.positions import Ints, distinct, joined
from corpusmith.query.regions import Regions
from corpusmith.query.statistics.vocabulary import ABSENT, Vocabulary
from corpusmith.query.visible.search_context import SearchContext
from corpusmith.query.visible.segment import Scope


@dataclass(frozen=True)
class Categories:
    """``vocabulary`` numbers the categories. An empty value and no span are both ``ABSENT``."""

    vocabulary: Vocabulary
    stretches: Sequence[tuple[Regions, Ints]]
    """For each scope, all its searched tokens as regions, and the category of each region."""
    field: Vocabulary
    table: Ints
    """The category of each of the field's codes."""

    def codes(self, scope: Scope, positions: Ints) -> Ints:
        return np.append(self.table, ABSENT).take(self.field.codes(scope, positions), mode="clip")

    def sizes(self) -> Ints:
        """The tokens of each category."""
        sizes = np.zeros(len(self.vocabulary), np.int64)
        for regions, codes in self.stretches:
            np.add.at(sizes, codes, regions.ends - regions.starts)
        return sizes

    def values(self) -> list[str]:
        return self.vocabulary.values(np.arange(len(self.vocabulary)))

    def grouped(self, groups: Mapping[str, str]) -> Categories:
        """With each value in its group. Groups are numbered in the order of their names."""
        vocabulary = Vocabulary([], self.field.attribute)
        vocabulary.numbered(sorted(set(groups.values())))
        table = vocabulary.numbered([groups.get(value, "") for value in self.values()])
        stretches = [(regions, table[codes]) for regions, codes in self.stretches]
        return Categories(vocabulary, stretches, self.field, table[self.table])


def categories_of(context: SearchContext, attribute: Attribute, budget: Budget) -> Categories:
    """Only the values that searched tokens have are categories."""
    field, vocabulary = Vocabulary(context.scopes, attribute), Vocabulary([], attribute)
    every = [stretches(scope, [attribute]) for scope in context.scopes]
    codes = [field.codes(s, own.starts) for s, own in zip(context.scopes, every, strict=True)]
    used = distinct(joined(codes))
    budget.check(200 * len(used))
    table = np.zeros(len(field), np.int32)
    table[used] = vocabulary.numbered(field.values(used))
    pairs = [(regions, table[own]) for regions, own in zip(every, codes, strict=True)]
    return Categories(vocabulary, pairs, field, table)


def stretches(scope: Scope, fields: Sequence[Attribute]) -> Regions:
    """The searched tokens, in regions over which none of the fields changes."""
    structures = {str(field.structure) for field in fields}
    every = [scope.searched, *(scope.visible.spans(name).regions for name in structures)]
    edges = distinct(joined([side for own in every for side in (own.starts, own.ends)]))
    return Regions(edges[:-1], edges[1:]).only(np.flatnonzero(scope.searched.covers(edges[:-1])))
