"""Counts rows of codes a batch at a time."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from corpusmith.query.limits import Budget
from corpusmith.query.positions import (
    NOWHERE,
    Ints,
    joined,
    no_positions,
    packed_rows,
    run_starts,
)
from corpusmith.query.statistics.vocabulary import ABSENT
from corpusmith.query.visible.segment import Scope

_PENDING_ROWS = 1 << 23
_SORT_BYTES = 40
"""What sorting takes for a row, besides its codes."""


@dataclass(frozen=True)
class Batch:
    """Occurrences in corpus order. All that a text has are in one batch."""

    scope: Scope
    positions: Ints
    columns: Sequence[Ints]
    weights: Ints | None = None
    """How many tokens each stands for, if not one."""

    def where_present(self, columns: Iterable[int]) -> Batch:
        """Without the occurrences that have no value in one of these columns."""
        is_present = np.ones(len(self.positions), bool)
        for number in columns:
            is_present &= self.columns[number] != ABSENT
        if is_present.all():
            return self
        weights = None if self.weights is None else self.weights[is_present]
        kept = [column[is_present] for column in self.columns]
        return Batch(self.scope, self.positions[is_present], kept, weights)


@dataclass(frozen=True)
class RowCounter:
    """Rows of codes, each with a count."""

    columns: Sequence[Ints]
    counts: Ints

    def only(self, rows: Ints) -> RowCounter:
        return RowCounter([column[rows] for column in self.columns], self.counts[rows])

    @classmethod
    def joined(cls, counters: Sequence[RowCounter], width: int) -> RowCounter:
        columns = [joined([counter.columns[n] for counter in counters]) for n in range(width)]
        return cls(columns, joined([counter.counts for counter in counters]))


def count(batches: Iterable[Batch], width: int, budget: Budget) -> RowCounter:
    """The distinct rows of ``width`` codes."""
    pending: list[RowCounter] = []
    rows, due = 0, _PENDING_ROWS
    for batch in batches:
        pending.append(_condensed(batch))
        rows += len(pending[-1].counts)
        budget.check(rows * (8 * width + _SORT_BYTES))
        if rows > due:
            pending = [_summed(RowCounter.joined(pending, width))]
            rows = len(pending[0].counts)
            due = max(due, 2 * rows)
    return _summed(RowCounter.joined(pending, width))


def _condensed(batch: Batch) -> RowCounter:
    """With equal rows made one, where there is a quick way to do so."""
    if len(batch.columns) == 1:
        counts = np.bincount(batch.columns[0], batch.weights).astype(np.int64, copy=False)
        codes = np.flatnonzero(counts)
        return RowCounter([codes], counts[codes])
    if batch.weights is not None:
        return RowCounter(batch.columns, batch.weights)
    shape = [int(column.max(initial=0)) + 1 for column in batch.columns]
    if math.prod(shape) >= 1 << 63:
        return RowCounter(batch.columns, np.ones(len(batch.positions), np.int32))
    keys, counts = np.unique(packed_rows(batch.columns), return_counts=True)
    return RowCounter([column.astype(np.int32) for column in np.unravel_index(keys, shape)], counts)


def _summed(counter: RowCounter) -> RowCounter:
    keys = packed_rows(counter.columns)
    order = np.argsort(keys)
    firsts = run_starts(keys[order])
    counts = np.add.reduceat(counter.counts[order], firsts, dtype=np.int64)
    return RowCounter([column[order[firsts]] for column in counter.columns], counts)


class RowFinder:
    """Tells which of some distinct rows of codes other rows are equal to."""

    def __init__(self, columns: Sequence[Ints]) -> None:
        self._levels: list[Ints] = []
        used, prefixes = np.unique(columns[0], return_inverse=True)
        self._firsts = np.full(int(used.max(initial=0)) + 2, NOWHERE, np.int32)
        self._firsts[used] = np.arange(len(used))
        for column in columns[1:]:
            keys, prefixes = np.unique(
                (prefixes.astype(np.int64) << 32) | column, return_inverse=True
            )
            self._levels.append(keys)
        self._rows = np.argsort(prefixes)

    def find(self, columns: Sequence[Ints]) -> tuple[Ints, Ints]:
        """The places of the rows that are known, and the number of the row that each equals."""
        prefixes = self._firsts.take(columns[0], mode="clip")
        places = np.flatnonzero(prefixes != NOWHERE)
        prefixes = prefixes.take(places)
        for keys, column in zip(self._levels, columns[1:], strict=True):
            wanted = (prefixes.astype(np.int64) << 32) | column.take(places)
            prefixes = keys.searchsorted(wanted)
            is_known = keys.take(prefixes, mode="clip") == wanted
            places, prefixes = places[is_known], prefixes[is_known]
        return places, self._rows.take(prefixes) if len(places) else no_positions()
