"""How evenly rows spread over a selection: their texts, Gries's DP, and ARF.

Gries's (2008) deviation of proportions is half the sum, over the texts, of the gap between a text's
share of the row and its share of the tokens; which equals one minus the sum of the smaller of the
two.

The average reduced frequency (Savický and Hlaváčová 2002) of a row that occurs f times in N tokens
is the sum of min(d, N / f) over the distances d between neighbouring occurrences, divided by N / f.
The selection's tokens are taken in corpus order as a ring, so hidden texts add no distance.
"""

from collections.abc import Iterable

import numpy as np

from corpusmith.query.limits import Budget
from corpusmith.query.positions import Floats, Ints, bounds_of, joined, rank, run_starts
from corpusmith.query.statistics.row_counts import Batch, RowCounter, RowFinder
from corpusmith.query.visible.search_context import SearchContext
from corpusmith.query.visible.segment import Scope

MEASURES = ("documents", "dispersion", "arf")
_RUN_BYTES = 64


class _Ring:
    """Numbers the searched tokens from 0 in corpus order, in which segments may alternate."""

    def __init__(self, context: SearchContext) -> None:
        scopes = context.scopes
        lengths = [scope.searched.ends - scope.searched.starts for scope in scopes]
        order = np.argsort(joined([s.visible.in_corpus(s.searched.starts) for s in scopes]))
        starts = np.empty(len(order), np.int64)
        starts[order] = bounds_of(joined(lengths)[order])[:-1]
        shares = np.split(starts, bounds_of([len(own) for own in lengths])[1:-1])
        self._shifts, self._stretches = {}, {}
        for scope, own, length in zip(scopes, shares, lengths, strict=True):
            self._shifts[scope.visible] = own - scope.searched.starts
            self._stretches[scope.visible] = np.cumsum(own != np.roll(own + length, 1))

    def place(self, scope: Scope, positions: Ints) -> tuple[Ints, Ints]:
        """Each token's number, and which of its segment's unbroken stretches of numbers has it."""
        regions = np.maximum(rank(scope.searched.starts, positions) - 1, 0)
        shifts, stretches = self._shifts[scope.visible], self._stretches[scope.visible]
        return positions + shifts.take(regions), stretches.take(regions)


def spread(
    batches: Iterable[Batch], counter: RowCounter, context: SearchContext, budget: Budget
) -> dict[str, Ints | Floats]:
    """Each of ``MEASURES``, for each row."""
    size = len(counter.counts)
    if not size:
        return dict.fromkeys(MEASURES, counter.counts)
    finder, ring, tokens = RowFinder(counter.columns), _Ring(context), context.tokens
    documents, overlap, covered = np.zeros(size, np.int64), np.zeros(size), np.zeros(size)
    reach = tokens / counter.counts
    runs: list[tuple[Ints, Ints, Ints]] = []
    for batch in batches:
        budget.check(_RUN_BYTES * sum(len(rows) for rows, _, _ in runs))
        places, rows = finder.find(batch.columns)
        if not len(rows):
            continue
        positions = batch.positions.take(places)
        order = np.argsort(rows.astype(np.min_scalar_type(size)), kind="stable")
        rows, texts = rows.take(order), batch.scope.visible.rows_at(positions).take(order)
        weights = np.ones_like(rows) if batch.weights is None else batch.weights[places][order]

        pairs = run_starts(rows, texts)
        own, counts = rows[pairs], np.add.reduceat(weights, pairs)
        shares = batch.scope.text_sizes[texts[pairs]] / tokens
        documents += np.bincount(own, minlength=size)
        overlap += np.bincount(own, np.minimum(counts / counter.counts[own], shares), size)

        firsts, stretches = (each.take(order) for each in ring.place(batch.scope, positions))
        lasts, starts = firsts + weights - 1, run_starts(rows, stretches)
        gaps = np.minimum(firsts - np.roll(lasts, 1), reach.take(rows))
        gaps[starts] = 0
        covered += np.bincount(rows, gaps + (weights - 1), size)
        runs.append((rows[starts], firsts[starts], lasts[np.roll(starts, -1) - 1]))
    covered += _between_runs(runs, reach, tokens)
    figures = documents, np.maximum(1 - overlap, 0).round(9), (covered / reach).round(6)
    return dict(zip(MEASURES, figures, strict=True))


def _between_runs(runs: list[tuple[Ints, Ints, Ints]], reach: Floats, tokens: int) -> Floats:
    """A run is a row's first and last occurrence in one stretch of one batch."""
    rows, firsts, lasts = map(np.concatenate, zip(*runs, strict=True))
    order = np.lexsort((firsts, rows))
    rows, firsts, lasts = rows[order], firsts[order], lasts[order]
    starts, earlier = run_starts(rows), np.roll(lasts, 1)
    earlier[starts] = lasts[np.roll(starts, -1) - 1] - tokens
    gaps = np.minimum(firsts - earlier, reach[rows])
    return np.asarray(np.bincount(rows, gaps, len(reach)), float)
