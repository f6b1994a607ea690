"""The matches in one segment, and the strategies that choose among overlapping ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from corpusmith.query.cqp.strategy import Strategy
from corpusmith.query.positions import NOWHERE, Ints, joined, no_positions, rank, run_starts
from corpusmith.query.regions import Regions


@dataclass(frozen=True, eq=False)
class Matches:
    """First and last tokens, in the segment's own positions, sorted by first and then by last."""

    firsts: Ints
    lasts: Ints
    targets: Ints | None = None

    @classmethod
    def of_tokens(cls, positions: Ints) -> Matches:
        return cls(positions, positions)

    @classmethod
    def joined(cls, parts: Sequence[Matches]) -> Matches:
        if all(part.are_tokens and part.targets is None for part in parts):
            return cls.of_tokens(joined([part.firsts for part in parts]))
        targets = [part.targets for part in parts if part.targets is not None]
        firsts, lasts = joined([p.firsts for p in parts]), joined([p.lasts for p in parts])
        return cls(firsts, lasts, joined(targets) if targets else None)

    def __len__(self) -> int:
        return len(self.firsts)

    @property
    def are_tokens(self) -> bool:
        return self.firsts is self.lasts

    @property
    def bytes(self) -> int:
        return self.firsts.nbytes * (1 + (not self.are_tokens) + (self.targets is not None))

    @property
    def regions(self) -> Regions:
        return Regions(self.firsts, self.lasts + 1)

    def target_positions(self) -> Ints:
        return np.full(len(self), NOWHERE) if self.targets is None else self.targets

    def only(self, chosen: Ints | slice) -> Matches:
        firsts = self.firsts[chosen]
        lasts = firsts if self.are_tokens else self.lasts[chosen]
        return Matches(firsts, lasts, None if self.targets is None else self.targets[chosen])

    def starting_in(self, low: int, high: int) -> Matches:
        return self.only(slice(*rank(self.firsts, np.array([low, high]) - 1).tolist()))

    def tidied(self) -> Matches:
        """Sorted, and with the first of any that have the same tokens."""
        keys = (self.firsts.astype(np.int64) << 32) | self.lasts
        order = np.argsort(keys, kind="stable")
        return self.only(order[run_starts(keys[order])])


NO_MATCHES = Matches.of_tokens(no_positions())


def by_strategy(candidates: Matches, strategy: Strategy) -> Matches:
    if strategy == "traditional" or candidates.are_tokens or not len(candidates):
        return candidates
    firsts = run_starts(candidates.firsts)
    if strategy == "longest":
        matches = candidates.only(np.append(firsts[1:], len(candidates)) - 1)
        furthest_before = np.maximum.accumulate(np.insert(matches.lasts[:-1], 0, NOWHERE))
        return matches.only(np.flatnonzero(matches.lasts > furthest_before))
    matches = candidates if len(firsts) == len(candidates) else candidates.only(firsts)
    lasts = matches.lasts
    if strategy == "shortest":
        soonest_after = np.minimum.accumulate(np.append(lasts[1:], lasts[-1] + 1)[::-1])[::-1]
        return matches.only(np.flatnonzero(lasts < soonest_after))
    if (lasts[1:] >= lasts[:-1]).all():
        return matches.only(run_starts(lasts))
    return matches.only(np.sort(np.unique(lasts, return_index=True)[1]))
