"""The labels that people have given to concordance lines, as positions in a segment.

A hit has a label if it has the same tokens as the line that was labelled. Where a later build has
cut that line into other tokens, every hit that starts among them has it. Of a very long hit only
the first ``LONGEST_LINE`` tokens count, since a page shows no more.
"""

import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from corpusmith.core.errors import UsageError
from corpusmith.query.matching.matches import Matches
from corpusmith.query.positions import POSITION, Ints, Mask, distinct, ranges, rank
from corpusmith.query.visible.segment import Scope, VisibleSegment

LONGEST_LINE = 200
LONGEST_NAME = 100


class Place(NamedTuple):
    """The first and last token of a labelled line."""

    first: int
    last: int
    is_recut: bool = False


@dataclass(frozen=True, eq=False)
class SegmentLabels:
    """Parallel arrays, with an entry for each label on a visible text of one segment."""

    ids: Ints
    names: np.ndarray[tuple[int], np.dtype[np.object_]]
    firsts: Ints
    lasts: Ints
    is_recut: Mask

    @classmethod
    def of(cls, labels: Sequence[tuple[int, str, Place]]) -> "SegmentLabels":
        """From each label's id, name and place in the segment."""
        places = np.array([place for _, _, place in labels], POSITION).reshape(-1, 3)
        return cls(
            np.array([number for number, _, _ in labels], np.int64),
            np.array([name for _, name, _ in labels], object).reshape(-1),
            places[:, 0],
            places[:, 1],
            places[:, 2].astype(bool),
        )

    def pairs(self, matches: Matches) -> tuple[Ints, Ints]:
        """The numbers of a label and of a match that has it. The cost follows the labels."""
        starts = rank(matches.firsts, self.firsts - 1)
        ends = rank(matches.firsts, np.where(self.is_recut, self.lasts, self.firsts))
        labels, hits = np.repeat(np.arange(len(starts)), ends - starts), ranges(starts, ends)
        lasts = np.minimum(matches.lasts[hits], matches.firsts[hits] + LONGEST_LINE - 1)
        is_same = self.is_recut[labels] | (lasts == self.lasts[labels])
        return labels[is_same], hits[is_same]

    def having(self, matches: Matches, name: str | None) -> Ints:
        """The sorted numbers of the matches with this label; for None, with any."""
        labels, hits = self.pairs(matches)
        return distinct(hits if name is None else hits[self.names[labels] == name])

    def names_of(self, matches: Matches) -> list[tuple[str, ...]]:
        """Each match's labels. The matches may be in any order."""
        if not len(self.ids):
            return [()] * len(matches)
        order = np.argsort(matches.firsts, kind="stable")
        labels, hits = self.pairs(matches.only(order))
        found: list[set[str]] = [set() for _ in range(len(matches))]
        for name, hit in zip(self.names[labels], order[hits].tolist(), strict=True):
            found[hit].add(name)
        return [tuple(sorted(names)) for names in found]

    def lines(self, scope: Scope, name: str | None) -> Matches:
        """The labelled lines themselves, as far as the scope searches them."""
        is_wanted = scope.searched.reach(self.firsts) > self.lasts
        if name is not None:
            is_wanted &= self.names == name
        return Matches(self.firsts[is_wanted], self.lasts[is_wanted]).tidied()


LabelSource = Callable[[VisibleSegment], SegmentLabels]

_NONE = SegmentLabels.of([])


def label_name(name: str) -> str:
    """As it is stored: composed, and with single spaces between its words."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def checked_name(name: str, what: str = "A label") -> str:
    """A name as it is stored, if it can be shown. Joiners, which some scripts need, are allowed."""
    name = label_name(name)
    if not 0 < len(name) <= LONGEST_NAME or {"Cc", "Cs"} & set(map(unicodedata.category, name)):
        raise UsageError(f"{what} has 1 to {LONGEST_NAME} printable characters.")
    return name


def quoted_label(name: str) -> str:
    """A label's name as a string of the query language."""
    return '"' + label_name(name).replace("\\", "\\\\").replace('"', '\\"') + '"'


def no_labels(_visible: VisibleSegment) -> SegmentLabels:
    """The source for every audience but the owner."""
    return _NONE


def label_counts(parts: Iterable[tuple[SegmentLabels, Matches]]) -> dict[str, int]:
    """How many matches have each label, by name."""
    counts: dict[str, int] = {}
    for labels, matches in parts:
        numbers, hits = labels.pairs(matches)
        for name, _ in set(zip(labels.names[numbers], hits.tolist(), strict=True)):
            counts[name] = counts.get(name, 0) + 1
    return dict(sorted(counts.items()))
