"""The matches in one segment, and the strategies that choose among overlapping ones."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from corpusmith.query.cqp.strategy import Strategy
from corpusmith.query.positions import NOWHERE, Ints, joined, no_positions, rank, run_starts
from corpusmith.query.regions import Regions


@dataclass(frozen=True, eq=False)
class Matches:
    """First and last tokens, in the segment's own positions, sorted by first and then by last."""

    firsts: Ints
    lasts: Ints
    marks: Mapping[str, Ints] = field(default_factory=dict)
    """Each match's ``target`` and ``keyword`` token, or -1, as far as the query marks them.

    Of a tree query they are all its words: by label, or else as ``#0``, ``#1`` and so on.
    """

    @classmethod
    def of_tokens(cls, positions: Ints) -> Matches:
        return cls(positions, positions)

    @classmethod
    def joined(cls, parts: Sequence[Matches]) -> Matches:
        if all(part.are_tokens and not part.marks for part in parts):
            return cls.of_tokens(joined([part.firsts for part in parts]))
        names = {name for part in parts for name in part.marks}
        firsts, lasts = joined([p.firsts for p in parts]), joined([p.lasts for p in parts])
        return cls(firsts, lasts, {name: joined([p.marked(name) for p in parts]) for name in names})

    def __len__(self) -> int:
        return len(self.firsts)

    @property
    def are_tokens(self) -> bool:
        return self.firsts is self.lasts

    @property
    def bytes(self) -> int:
        return self.firsts.nbytes * (1 + (not self.are_tokens) + len(self.marks))

    @property
    def regions(self) -> Regions:
        return Regions(self.firsts, self.lasts + 1)

    def marked(self, name: str) -> Ints:
        return self.marks[name] if name in self.marks else np.full(len(self), NOWHERE)

    def only(self, chosen: Ints | slice) -> Matches:
        firsts = self.firsts[chosen]
        lasts = firsts if self.are_tokens else self.lasts[chosen]
        return Matches(firsts, lasts, {name: own[chosen] for name, own in self.marks.items()})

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
