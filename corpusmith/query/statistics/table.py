"""What every statistic returns, and how its rows are chosen and ordered."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from corpusmith.core.errors import UsageError, suggest
from corpusmith.query.limits import Budget
from corpusmith.query.positions import Ints, packed_rows
from corpusmith.query.statistics.vocabulary import Vocabulary

Row = TypeVar("Row")

_ROW_BYTES = 500


@dataclass(frozen=True)
class Table(Generic[Row]):
    """Rows, best first. Each has a ``query`` whose hits in the same selection are its ``count``."""

    rows: tuple[Row, ...]
    total: int
    """The number of rows before ``limit`` cut them short."""

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __getitem__(self, number: int) -> Row:
        return self.rows[number]


@dataclass(frozen=True)
class Listing:
    """Which rows a statistic lists, and whether it measures their dispersion."""

    ignore_case: bool = False
    min_count: int = 1
    limit: int | None = None
    dispersion: bool = True

    def __post_init__(self) -> None:
        if self.min_count < 1 or (self.limit or 0) < 0:
            raise UsageError("The least count is 1 or more, and the limit 0 or more.")


def best(
    scores: Ints,
    columns: Sequence[Ints],
    vocabularies: Sequence[Vocabulary],
    limit: int | None,
    budget: Budget,
) -> Ints:
    """The rows with the highest scores. Ties go by their values, and so never by the segments."""
    rows = np.arange(0 if limit == 0 else len(scores))
    if limit and limit < len(scores):
        rows = np.flatnonzero(scores >= np.partition(scores, -limit)[-limit])
    pairs = zip(vocabularies, columns, strict=True)
    ties = packed_rows([vocabulary.ranks(column[rows]) for vocabulary, column in pairs])
    rows = rows[np.lexsort((ties, -scores[rows]))[:limit]]
    budget.check(_ROW_BYTES * len(rows))
    return rows


def check_measure(measure: str, known: Sequence[str]) -> None:
    if measure not in known:
        raise UsageError(f'There is no measure "{measure}" here. {suggest(measure, known)}')
