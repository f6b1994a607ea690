"""One numbering of an attribute's values across segments, each of which has its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from corpusmith.core.language import Language
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.folding import Folding
from corpusmith.query.index.column import Column
from corpusmith.query.index.ordering import alphabetical_ranks
from corpusmith.query.limits import Budget
from corpusmith.query.positions import Ints, Mask, distinct, windows
from corpusmith.query.regions import Regions
from corpusmith.query.threads import in_threads, shares
from corpusmith.query.visible.search_context import SearchContext
from corpusmith.query.visible.segment import Scope
from corpusmith.query.visible.value_counts import counts_at, value_counts

Counted = TypeVar("Counted")

ABSENT = 0
"""The code where there is no token, or no span around it."""
BATCH_TOKENS = 1 << 21
_UNSEEN = -1


class Vocabulary:
    """Numbers values as they are met. With a ``folding``, those that differ in case are one."""

    def __init__(
        self, scopes: Sequence[Scope], attribute: Attribute, folding: Folding | None = None
    ) -> None:
        self.attribute = attribute
        self._folding = folding
        columns = {scope.visible.lookup(attribute).column for scope in scopes}
        self.sole = next(iter(columns)) if len(columns) == 1 and folding is None else None
        """If there is only one lexicon, a code is its id plus one."""
        self._tables: dict[Column, Ints] = {}
        self._codes: dict[str, int] = {}
        self._values = [""]

    def __len__(self) -> int:
        return len(self._values) if self.sole is None else len(self.sole.lexicon) + 1

    @property
    def ignores_case(self) -> bool:
        return self._folding is not None

    def codes(self, scope: Scope, positions: Ints, is_there: Mask | None = None) -> Ints:
        lookup = scope.visible.lookup(self.attribute)
        ids = np.empty(len(positions), np.int32)

        def look_up(share: slice) -> None:
            np.add(lookup.ids_at(positions[share]), 1, out=ids[share], dtype=np.int32)

        in_threads(look_up, shares(len(positions)))
        if is_there is not None:
            ids *= is_there
        return self._translated(lookup.column, ids)

    def values(self, codes: Ints) -> list[str]:
        if self.sole is None:
            return [self._values[code] for code in codes.tolist()]
        values = self.sole.lexicon.values(np.maximum(codes - 1, 0))
        for place in np.flatnonzero(codes == ABSENT).tolist():
            values[place] = ""
        return values

    def code_of(self, value: str) -> int:
        """Of a value that has been met."""
        return (
            self._codes[value] if self.sole is None else int(self.sole.lexicon.equal(value)[0]) + 1
        )

    def ranks(self, codes: Ints) -> Ints:
        """Numbers that put the codes in the order of their values' code points."""
        if self.sole is not None:
            return codes
        used, places = np.unique(codes, return_inverse=True)
        values = self.values(used)
        return np.argsort(sorted(range(len(values)), key=values.__getitem__))[places]

    def alphabet(self, columns: Sequence[Ints], language: Language) -> Ints:
        """For each code in the columns its place in the alphabet, after the absence of a token."""
        if self.sole is not None and self.sole.ranks is not None:
            return np.insert(self.sole.ranks + 1, ABSENT, 0)
        is_used = np.zeros(len(self), bool)
        for column in columns:
            is_used[column] = True
        is_used[ABSENT] = False
        values = self.values(np.flatnonzero(is_used))
        if self.attribute.structure:
            # So that a speaker of 9 comes before one of 10.
            values = [value.zfill(20) if value.isdecimal() else value for value in values]
        ranks = np.zeros(len(self), np.int32)
        ranks[is_used] = alphabetical_ranks([values], language) + 1
        return ranks

    def numbered(self, values: Sequence[str]) -> Ints:
        """The codes of values, in a vocabulary of no segment. The empty value is ``ABSENT``."""
        return np.array([self._number(value) if value else ABSENT for value in values], np.int32)

    def totals(self, scopes: Sequence[Scope], regions: Sequence[Regions], budget: Budget) -> Ints:
        """For each code, its number of tokens in some disjoint regions of each scope."""
        return self._totals(scopes, regions, value_counts, budget)

    def totals_at(self, scopes: Sequence[Scope], tokens: Sequence[Ints], budget: Budget) -> Ints:
        """The same among some tokens of each scope."""
        return self._totals(scopes, tokens, counts_at, budget)

    def _totals(
        self,
        scopes: Sequence[Scope],
        counted: Sequence[Counted],
        count: Callable[[Column, Counted, Budget], Ints],
        budget: Budget,
    ) -> Ints:
        found = []
        for scope, own in zip(scopes, counted, strict=True):
            column = scope.visible.lookup(self.attribute).column
            counts = count(column, own, budget)
            ids = np.flatnonzero(counts)
            for low, high in windows(len(ids), 1 << 18):
                budget.check(100 * len(self._values))
                found.append((self._translated(column, ids[low:high] + 1), counts[ids[low:high]]))
        totals = np.zeros(len(self), np.int64)
        for codes, counts in found:
            np.add.at(totals, codes, counts)
        return totals

    def _translated(self, column: Column, ids: Ints) -> Ints:
        """``ids`` count from 1 here."""
        if self.sole is not None:
            return ids
        if column not in self._tables:
            self._tables[column] = np.insert(
                np.full(len(column.lexicon), _UNSEEN, np.int32), 0, ABSENT
            )
        table = self._tables[column]
        codes: Ints = table.take(ids)
        if codes.min(initial=0) != _UNSEEN:
            return codes
        new = distinct(ids.compress(codes == _UNSEEN))
        table[new] = list(map(self._number, self._folded(column.lexicon.values(new - 1))))
        return np.asarray(table.take(ids))

    def _folded(self, values: list[str]) -> list[str]:
        if self._folding is None:
            return values
        return [self._folding.lowered(value) for value in values]

    def _number(self, value: str) -> int:
        code = self._codes.setdefault(value, len(self._values))
        if code == len(self._values):
            self._values.append(value)
        return code


@dataclass(frozen=True)
class WordCounts:
    """The vocabulary has met every searched token, so looking those up no longer changes it."""

    vocabulary: Vocabulary
    totals: Ints


_WORD_COUNTS: WeakKeyDictionary[SearchContext, dict[tuple[Attribute, bool], WordCounts]] = (
    WeakKeyDictionary()
)
"""By attribute and by whether case is ignored. An entry goes when its context does."""


def vocabulary_of(context: SearchContext, attribute: Attribute, ignore_case: bool) -> Vocabulary:
    """Case is ignored only in tokens, never in fields."""
    is_folded = ignore_case and attribute.structure is None
    return Vocabulary(context.scopes, attribute, context.catalogue.folding if is_folded else None)


def word_counts(
    context: SearchContext, attribute: Attribute, ignore_case: bool, budget: Budget
) -> WordCounts:
    """The frequency of every value among the searched tokens, counted once for each context."""
    known = _WORD_COUNTS.setdefault(context, {})
    if (attribute, ignore_case) not in known:
        vocabulary = vocabulary_of(context, attribute, ignore_case)
        searched = [scope.searched for scope in context.scopes]
        totals = vocabulary.totals(context.scopes, searched, budget)
        known[attribute, ignore_case] = WordCounts(vocabulary, totals)
    return known[attribute, ignore_case]
