"""Which rows a statistic lists, and in which order.

Rows stay arrays until they are chosen. Ties go by the code points of the values, and so never by
the segments of the index; the pages of a list therefore follow one another with no gap or repeat.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from corpusmith.core.errors import UsageError, suggest
from corpusmith.query.cqp.strings import compile_string
from corpusmith.query.index.column import Column
from corpusmith.query.limits import Budget
from corpusmith.query.matching.values import fitting_ids
from corpusmith.query.positions import Floats, Ints, Mask, packed_rows
from corpusmith.query.statistics.vocabulary import ABSENT, Vocabulary
from corpusmith.query.visible.search_context import SearchContext

ALPHABET = "value"
"""The ``sort`` that puts rows in the language's alphabetical order."""

_ROW_BYTES = 500
_VALUE_BYTES = 200

Figure = Ints | Floats | Callable[[Ints], Ints | Floats]
"""A number for each row, or what works it out for some rows if they are to be sorted by it."""


@dataclass(frozen=True)
class Listing:
    """Which rows a statistic lists, in which order, and whether it measures their dispersion."""

    ignore_case: bool = False
    min_count: int = 1
    limit: int | None = None
    dispersion: bool = True
    pattern: str | None = None
    sort: str | None = None
    reverse: bool = False
    offset: int = 0
    ignore_diacritics: bool = False
    """In the pattern only."""

    def __post_init__(self) -> None:
        if self.min_count < 1 or (self.limit or 0) < 0 or self.offset < 0:
            raise UsageError("The least count is 1 or more, and limit and offset 0 or more.")

    @property
    def end(self) -> int | None:
        return None if self.limit is None else self.offset + self.limit

    def charted(self, figures: Sequence[str], usual: str) -> str:
        """The figure that is sorted by, or else the usual one."""
        sort = (self.sort or "").replace("-", "_")
        return sort if sort in figures else usual


@dataclass(frozen=True)
class Candidates:
    """The rows to choose from. Columns that share a vocabulary are the tokens of one value."""

    context: SearchContext
    vocabularies: Sequence[Vocabulary]
    columns: Sequence[Ints]
    figures: Mapping[str, Figure]

    def choose(self, usual: str | Ints, listing: Listing, budget: Budget) -> tuple[Ints, int]:
        """The rows to be listed, in order, and how many there were before the page was cut.

        Without a ``sort``, the highest of the ``usual`` figure or scores comes first.
        """
        rows = np.arange(len(self.columns[0]))
        if listing.pattern:
            rows = np.flatnonzero(self._fitting(listing, budget))
        key = listing.sort or usual
        scores = self._scores(key, rows, budget) if isinstance(key, str) else key[rows]
        columns = [column[rows] for column in self.columns]
        scores = -scores if listing.reverse else scores
        order = best(scores, columns, self.vocabularies, listing.end, budget, listing.offset)
        return rows[order], len(rows)

    def _scores(self, sort: str, rows: Ints, budget: Budget) -> Ints:
        if (figure := self.figures.get(sort.replace("-", "_"))) is not None:
            return np.asarray(figure(rows) if callable(figure) else figure[rows])
        values = self._values()
        if sort != ALPHABET:
            catalogue = self.context.catalogue
            named = catalogue.find(sort), catalogue.find_field(sort)
            known = [*self.figures, ALPHABET, *(str(own.attribute) for own in values)]
            values = {own: each for own, each in values.items() if own.attribute in named}
            if not values:
                raise UsageError(f'This list cannot be sorted by "{sort}". {suggest(sort, known)}')
        keys = []
        for vocabulary, own in values.items():
            budget.check(_VALUE_BYTES * min(len(vocabulary), len(rows) * len(own)))
            columns = [column[rows] for column in own]
            ranks = vocabulary.alphabet(columns, self.context.language)
            keys += [ranks.take(column) for column in columns]
        return -packed_rows(keys).astype(np.int64)

    def _values(self) -> dict[Vocabulary, list[Ints]]:
        values: dict[Vocabulary, list[Ints]] = {}
        for vocabulary, column in zip(self.vocabularies, self.columns, strict=True):
            values.setdefault(vocabulary, []).append(column)
        return values

    def _fitting(self, listing: Listing, budget: Budget) -> Mask:
        """Whether the pattern matches one of a row's values as a whole, as it would in a query."""
        folding = self.context.catalogue.folding
        flags = "c" * listing.ignore_case + "d" * listing.ignore_diacritics
        try:
            pattern = compile_string(listing.pattern or "", flags, False, folding)
        except ValueError as error:
            raise UsageError(
                f'The pattern "{listing.pattern}" is no regular expression: {error}. '
                'Write ".*" for any letters, as in ".*ing".'
            ) from None
        fits = np.zeros(len(self.columns[0]), bool)
        for vocabulary, columns in self._values().items():
            _, samples, kinds = np.unique(packed_rows(columns), True, True)
            budget.check(_VALUE_BYTES * len(samples) * len(columns))
            values = Column.of(_joined(vocabulary, [column[samples] for column in columns]))
            fits |= np.isin(values.ids, fitting_ids(values, pattern, folding, budget))[kinds]
        return fits


def _joined(vocabulary: Vocabulary, columns: Sequence[Ints]) -> list[str]:
    """The tokens of each row, with spaces between them. Only the last ones can be absent."""
    if len(columns) == 1:
        return vocabulary.values(columns[0])
    lengths = np.sum([column != ABSENT for column in columns], axis=0).tolist()
    rows = zip(*map(vocabulary.values, columns), strict=True)
    return [" ".join(tokens[:length]) for tokens, length in zip(rows, lengths, strict=True)]


def best(
    scores: Ints,
    columns: Sequence[Ints],
    vocabularies: Sequence[Vocabulary],
    limit: int | None,
    budget: Budget,
    skipped: int = 0,
) -> Ints:
    """The ``limit`` rows with the highest scores, without the first ``skipped`` of them."""
    rows = np.arange(0 if limit == 0 else len(scores))
    if limit and limit < len(scores):
        rows = np.flatnonzero(scores >= np.partition(scores, -limit)[-limit])
    pairs = zip(vocabularies, columns, strict=True)
    ties = packed_rows([vocabulary.ranks(column[rows]) for vocabulary, column in pairs])
    rows = rows[np.lexsort((ties, -scores[rows]))[skipped:limit]]
    budget.check(_ROW_BYTES * len(rows))
    return rows


def check_measure(measure: str, known: Sequence[str]) -> None:
    if measure not in known:
        raise UsageError(f'There is no measure "{measure}" here. {suggest(measure, known)}')
