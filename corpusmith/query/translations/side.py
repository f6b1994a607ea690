"""The translations into one language, as one audience may search them.

A bead counts only if the index has the very versions that were aligned, and the audience may see
all its tokens on both sides. So a hit whose translation is hidden is like one that has none.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from corpusmith.query.matching.matches import Matches
from corpusmith.query.positions import NOWHERE, Ints
from corpusmith.query.regions import Regions
from corpusmith.query.visible.segment import VisibleSegment

if TYPE_CHECKING:
    from corpusmith.query.visible.search_context import SearchContext
    from corpusmith.storage.alignments import Alignment, Rows

LONGEST_EQUIVALENT = 12
_MORE_TOKENS = 3
"""An equivalent may be so much longer than its hit. Links that lie further apart name none."""


class AlignmentSource(Protocol):
    def __iter__(self) -> Iterator[Alignment]: ...

    def links(self, alignment: Alignment) -> Rows: ...


class Stretches(NamedTuple):
    """For each hit, some tokens of a translation. The ``owner`` of none is NOWHERE."""

    owners: Ints
    """The numbers of their scopes in the side's context."""
    starts: Ints
    ends: Ints


class _Text(NamedTuple):
    """An aligned text, and where its translation starts in which scope."""

    alignment: Alignment
    owner: int
    other_start: int


@dataclass(frozen=True, eq=False)
class _Beads:
    """The visible beads of a segment, in its positions and in those of their translations."""

    regions: Regions
    others: Stretches
    texts: dict[int, _Text]
    """By row."""


class Side:
    """``context`` has the translations that the audience may see. Threads may share one."""

    def __init__(self, context: SearchContext, source: AlignmentSource) -> None:
        self.context, self._source = context, source
        self._beads: dict[VisibleSegment, _Beads] = {}

    def translates(self, visible: VisibleSegment) -> bool:
        return len(self._beads_of(visible).regions) > 0

    def aligned(self, visible: VisibleSegment, matches: Matches) -> Stretches:
        """From the bead of each hit's first token to that of its last, if both are in one."""
        beads = self._beads_of(visible)
        first, last = beads.regions.holder(matches.firsts), beads.regions.holder(matches.lasts)
        owners, starts, ends = beads.others
        return Stretches(
            np.where(last == NOWHERE, NOWHERE, owners[first]),
            np.minimum(starts[first], starts[last]),
            np.maximum(ends[first], ends[last]),
        )

    def linked(self, visible: VisibleSegment, matches: Matches) -> tuple[Ints, Ints, Ints]:
        """Tokens of translations; and for each hit, the bounds of those that are linked to it."""
        texts = self._beads_of(visible).texts
        pieces = [np.empty((0, 2), np.int64)]
        for row in np.unique(visible.rows_at(matches.firsts)).tolist():
            if text := texts.get(row):
                shift = int(visible.segment.bounds[row]), text.other_start
                pieces.append(self._source.links(text.alignment) + np.array(shift))
        ours, theirs = np.concatenate(pieces).T
        return theirs, ours.searchsorted(matches.firsts), ours.searchsorted(matches.lasts, "right")

    def equivalents(self, visible: VisibleSegment, matches: Matches) -> Stretches:
        """From the first to the last word that is linked to each hit, if those lie close."""
        owners = self.aligned(visible, matches).owners
        tokens, lows, highs = self.linked(visible, matches)
        padded, cuts = np.append(tokens, 0), np.column_stack([lows, highs]).ravel()
        starts = np.minimum.reduceat(padded, cuts)[::2]
        ends = np.maximum.reduceat(padded, cuts)[::2] + 1
        most = np.minimum(matches.lasts + 1 - matches.firsts + _MORE_TOKENS, LONGEST_EQUIVALENT)
        is_clear = (lows < highs) & (ends - starts <= most)
        return Stretches(np.where(is_clear, owners, NOWHERE), starts, ends)

    @cached_property
    def _alignments(self) -> dict[int, Alignment]:
        return {alignment.original: alignment for alignment in self._source}

    @cached_property
    def _places(self) -> dict[tuple[int, str], tuple[int, int, int]]:
        """For each visible translation with its digest: its scope, start and visible length."""
        return {
            version: (owner, start, length)
            for owner, scope in enumerate(self.context.scopes)
            for _, version, start, length in _visible_texts(scope.visible)
        }

    def _beads_of(self, visible: VisibleSegment) -> _Beads:
        # Two threads may both make them; they make the same.
        if visible not in self._beads:
            self._beads[visible] = self._read_beads(visible)
        return self._beads[visible]

    def _read_beads(self, visible: VisibleSegment) -> _Beads:
        texts, pieces = {}, []
        for row, (text, digest), start, length in _visible_texts(visible):
            alignment = self._alignments.get(text)
            if alignment is None or alignment.original_digest != digest:
                continue
            if place := self._places.get((alignment.text, alignment.digest)):
                owner, other_start, other_length = place
                texts[row] = _Text(alignment, owner, other_start)
                _, ends, _, other_ends, _ = alignment.beads.T
                beads = alignment.beads[(ends <= length) & (other_ends <= other_length)]
                beads[:, :4] += (start, start, other_start, other_start)
                beads[:, 4] = owner
                pieces.append(beads)
        # The last row is what NOWHERE finds.
        columns = np.concatenate([*pieces, np.full((1, 5), NOWHERE, np.int32)]).T.copy()
        regions = Regions(columns[0][:-1], columns[1][:-1])
        return _Beads(regions, Stretches(columns[4], columns[2], columns[3]), texts)


def _visible_texts(visible: VisibleSegment) -> Iterator[tuple[int, tuple[int, str], int, int]]:
    """The row, id and digest, start and visible length of each text."""
    segment, rows, texts = visible.segment, visible.rows, visible.texts
    digests = (digest.decode() for digest in segment.digests[rows].tolist())
    versions = zip(segment.texts[rows].tolist(), digests, strict=True)
    lengths = (texts.ends - texts.starts).tolist()
    return zip(rows.tolist(), versions, texts.starts.tolist(), lengths, strict=True)
