"""Searches ``lc``, ``lemma_lc`` and ``lempos`` through the attributes that they are made of.

So the index answers, and most queries need no derived column.
"""

import numpy as np

from corpusmith.query.cqp.strings import Branch, StringPattern
from corpusmith.query.cqp.syntax import Attribute, Derived
from corpusmith.query.folding import Folding
from corpusmith.query.index.column import Column
from corpusmith.query.limits import Budget
from corpusmith.query.matching.predicates import Conjunction, Disjunction, HasValue, Predicate
from corpusmith.query.matching.values import fitting_ids, ids_with_parts
from corpusmith.query.visible.derived_attributes import LEMPOS, SUFFIXES, suffix_numbers
from corpusmith.query.visible.segment import Scope

_MOST_LEMMAS = 2000
"""With more, making the column once is quicker than trying every suffix on each lemma."""


def derived_predicate(
    scope: Scope, attribute: Derived, pattern: StringPattern, folding: Folding, budget: Budget
) -> Predicate:
    source = scope.visible.lookup(Attribute(attribute.source)).column
    branches = pattern.branches
    if attribute.name == LEMPOS:
        branches = tuple(map(_lemma_part, branches))
    candidates = ids_with_parts(source, branches, folding)
    if attribute.name == LEMPOS and len(candidates) > _MOST_LEMMAS:
        column = scope.visible.lookup(attribute).column
        return HasValue(column, fitting_ids(column, pattern, folding, budget))
    values = source.lexicon.values(candidates)

    def fitting(derived: list[str]) -> Predicate:
        column = Column.of(derived)
        fits = np.isin(column.ids, fitting_ids(column, pattern, folding, budget))
        return HasValue(source, candidates[fits])

    if attribute.name != LEMPOS:
        return fitting([folding.lowered(value) for value in values])
    upos = scope.visible.lookup(Attribute("upos")).column
    numbers, options = suffix_numbers(upos), []
    for number in np.unique(numbers).tolist():
        lemmas = fitting([value + SUFFIXES[number] for value in values])
        if lemmas.count:
            tags = HasValue(upos, np.flatnonzero(numbers == number))
            options.append(Conjunction(scope.size, [lemmas, tags]))
    return Disjunction(scope.size, options) if options else HasValue(source, candidates[:0])


def _lemma_part(branch: Branch) -> Branch:
    """What every lemma starts with whose lempos has the branch's beginning."""
    return Branch(prefix=(branch.whole or branch.prefix).rsplit("-", 1)[0])
