"""Stretches of a segment's tokens: texts, sentences, turns, or the hits of a query."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from corpusmith.query.positions import NOWHERE, POSITION, Ints, Mask, bounds_of, ranges, rank


@dataclass(frozen=True, eq=False)
class Regions:
    """Half-open and sorted by start. They may nest, overlap or be empty."""

    starts: Ints
    ends: Ints

    def __len__(self) -> int:
        return len(self.starts)

    def only(self, chosen: Ints | slice) -> Regions:
        return Regions(self.starts[chosen], self.ends[chosen])

    @cached_property
    def size(self) -> int:
        """The number of tokens, if the regions are disjoint."""
        return int((self.ends - self.starts).sum(dtype=np.int64))

    def reach(self, positions: Ints) -> Ints:
        """The furthest end of a region that holds each position; else no more than the position."""
        return np.asarray(self._reaches.take(rank(self.starts, positions)))

    def covers(self, positions: Ints) -> Mask:
        return np.asarray(self.reach(positions) > positions)

    def holder(self, positions: Ints) -> Ints:
        """The number of the innermost region that holds each position, or NOWHERE."""
        if not len(self):
            return np.full(len(positions), NOWHERE)
        numbers = rank(self.starts, positions) - 1
        outside = np.flatnonzero((self.ends.take(numbers) <= positions) & (numbers >= 0))
        while len(outside):
            numbers[outside] = NOWHERE if self._is_flat else self._outer[numbers[outside]]
            tried = numbers[outside]
            outside = outside[(self.ends.take(tried) <= positions[outside]) & (tried >= 0)]
        return numbers

    def around(self, positions: Ints, count: int = 1) -> tuple[Ints, Ints]:
        """The start and end of each position's region and of ``count - 1`` more on each side.

        Of nested regions the outermost counts. A position in none gets an empty stretch.
        """
        flat = self.disjoint
        if not len(flat):
            return positions, positions
        numbers = flat.holder(positions)
        starts = flat.starts.take(numbers - (count - 1), mode="clip")
        ends = flat.ends.take(numbers + (count - 1), mode="clip")
        return np.where(numbers < 0, positions, starts), np.where(numbers < 0, positions, ends)

    def lie_in(self, starts: Ints, ends: Ints) -> Mask:
        """Whether some region lies wholly inside each of these stretches."""
        return np.asarray(self._soonest_ends.take(rank(self.starts, starts - 1)) <= ends)

    @cached_property
    def disjoint(self) -> Regions:
        """Without empty regions, and with those that share a token made one."""
        is_full = self.ends > self.starts
        full = self if is_full.all() else self.only(np.flatnonzero(is_full))
        if full._is_flat:
            return full
        firsts = np.flatnonzero(full.starts >= full._reaches[:-1])
        return Regions(full.starts[firsts], full._reaches[np.append(firsts[1:], len(full))])

    def intersection(self, other: Regions) -> Regions:
        """Disjoint regions, cut at the edges of both sets."""
        ours, theirs = self.disjoint, other.disjoint
        first, end = rank(theirs.ends, ours.starts), rank(theirs.starts, ours.ends - 1)
        own, met = np.repeat(np.arange(len(ours)), end - first), ranges(first, end)
        starts = np.maximum(ours.starts[own], theirs.starts[met])
        return Regions(starts, np.minimum(ours.ends[own], theirs.ends[met]))

    def without(self, other: Regions) -> Regions:
        theirs, last = other.disjoint, np.iinfo(POSITION).max
        gaps = Regions(np.insert(theirs.ends, 0, 0), np.append(theirs.starts, POSITION(last)))
        return self.intersection(gaps)

    def starting_in(self, low: int, high: int) -> Regions:
        return self.only(slice(*rank(self.starts, np.array([low, high]) - 1).tolist()))

    def tokens(self) -> Ints:
        return ranges(self.starts, self.ends)

    def batches(self, tokens: int) -> Iterator[Regions]:
        """Consecutive regions that together have about so many tokens."""
        totals = bounds_of(self.ends - self.starts)
        cuts = totals.searchsorted(np.arange(0, totals[-1], tokens)).tolist()
        for first, end in pairwise(sorted({*cuts, len(self)})):
            yield self.only(slice(first, end))

    @cached_property
    def _is_flat(self) -> bool:
        return bool((self.starts[1:] >= self.ends[:-1]).all())

    @cached_property
    def _reaches(self) -> Ints:
        """For each count of regions, the furthest end among that many first ones."""
        ends = np.insert(self.ends, 0, 0)
        return ends if self._is_flat else np.maximum.accumulate(ends)

    @cached_property
    def _soonest_ends(self) -> Ints:
        ends = np.append(self.ends.astype(np.int64), np.iinfo(np.int64).max)
        return np.minimum.accumulate(ends[::-1])[::-1].copy()

    @cached_property
    def _outer(self) -> Ints:
        """For each region, the nearest earlier one that ends later."""
        ends, outer = self.ends.tolist(), [NOWHERE] * len(self)
        for number, end in enumerate(ends):
            other = number - 1
            while other >= 0 and ends[other] <= end:
                other = outer[other]
            outer[number] = other
        return np.array(outer)
