"""A segment as one audience sees it: its texts, spans and fields joined with a view.

All of the engine reads the index through these classes, and they hold no result of any query.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from corpusmith.core.view import Audience, View, shared_length
from corpusmith.core.written_tokens import WRITTEN
from corpusmith.query.cqp.syntax import DIVISION, TEXT, TURN, Attribute, Derived
from corpusmith.query.index.column import Column
from corpusmith.query.index.segment import Segment
from corpusmith.query.index.snapshot import Snapshot
from corpusmith.query.positions import NOWHERE, Ints, Mask, bounds_of, packed_rows, rank
from corpusmith.query.regions import Regions
from corpusmith.query.visible.derived_attributes import LEMPOS, lempos_column, lowered_column
from corpusmith.query.visible.quotable import may_retell, quotable_regions
from corpusmith.query.visible.redaction import Redactor, replaced

Kept = TypeVar("Kept")

_BLOCKS = ("s", "p", TURN)
"""What stands in for sentences, in order, in a text that has none."""


@dataclass(frozen=True, eq=False)
class Spans:
    """The visible spans of one structure."""

    regions: Regions
    firsts: Ints
    """For each text of the segment the number of its first span; last, the number of spans."""
    stored: Ints | slice
    """Their numbers in the segment."""

    @cached_property
    def rows(self) -> Ints:
        """The row of each span's text in the segment."""
        return np.repeat(np.arange(len(self.firsts) - 1, dtype=np.int32), np.diff(self.firsts))


@dataclass(frozen=True, eq=False)
class Lookup:
    """An attribute of tokens, or of the spans that hold them."""

    column: Column
    regions: Regions | None = None

    def ids_at(self, positions: Ints) -> Ints:
        """NOWHERE for a token that no span holds."""
        if self.regions is None:
            return self.column.ids_at(positions)
        return np.asarray(self._span_ids.take(self.regions.holder(positions)))

    @cached_property
    def _span_ids(self) -> Ints:
        return np.append(self.column.ids.astype(np.int32), np.int32(NOWHERE))


class VisibleSegment:
    """A segment less its masked and hidden texts, with names replaced and fields joined in.

    Positions and rows stay those of the segment. Of each text a prefix is visible: all of it,
    none, or the share that its rights allow. Spans are cut off where that prefix ends. Spans and
    lookups are made when first asked for, and then kept.
    """

    def __init__(
        self, snapshot: Snapshot, number: int, view: View, visible: Ints, redactor: Redactor | None
    ) -> None:
        self.segment: Segment = snapshot.segments[number]
        self.view = view
        self._snapshot, self._number = snapshot, number
        self._kept: dict[Hashable, Any] = {}
        self._restricted = view.concordance_only()
        self._is_shown: Mask = snapshot.live[number] & np.isin(self.segment.texts, visible)
        self._replacements: dict[str, dict[int, str]] = defaultdict(dict)
        if redactor is not None:
            self._redact(redactor)
        self.text_ends = self._text_ends()
        """For each row, where its visible tokens end; at its start if it has none."""
        self.rows = np.flatnonzero(self.text_ends > self.segment.bounds[:-1])
        self.texts = Regions(self.segment.bounds[self.rows], self.text_ends[self.rows])

    @cached_property
    def is_restricted(self) -> Mask:
        """For each row, whether its text may be shown only in short contexts."""
        return np.isin(self.segment.texts, list(self._restricted))

    @cached_property
    def quotable(self) -> Regions:
        """The visible tokens that may be shown. The others may only be counted."""
        if not self.is_restricted.any():
            return self.texts
        return self.texts.intersection(quotable_regions(self.segment.bounds, self.is_restricted))

    def in_corpus(self, positions: Ints) -> Ints:
        return self._snapshot.placements[self._number].in_corpus(positions)

    def texts_at(self, positions: Ints) -> list[int]:
        """The numbers of the texts that hold any of these sorted positions."""
        is_held = np.diff(rank(positions, self.segment.bounds - 1)) > 0
        return list(self.segment.texts[is_held].tolist())

    def rows_at(self, positions: Ints) -> Ints:
        return rank(self.segment.bounds, positions) - 1

    def spans(self, structure: str) -> Spans:
        return self._keep(("spans", structure), lambda: self._spans(structure))

    def lookup(self, attribute: Attribute) -> Lookup:
        return self._keep(attribute, lambda: self._lookup(attribute))

    def span_attributes(self, structure: str, span: int) -> dict[str, str]:
        """All that is known of one visible span, with its fields laid over its own attributes."""
        spans = self.spans(structure)
        stored = span if isinstance(spans.stored, slice) else int(spans.stored[span])
        own = {}
        for name in self.segment.structures.get(structure, ()):
            column = self.segment.span_column(structure, name)
            own[name] = column.lexicon.value(int(column.ids[stored]))
        row = int(spans.rows[span])
        number = stored - int(self.segment.structure(structure).firsts[row]) + 1
        key = str(number) if structure == DIVISION else own.get("who", "")
        shown = self._overlaid(structure, int(self.segment.texts[row]), key, own)
        return {name: value for name, value in shown.items() if value}

    def _keep(self, key: Hashable, make: Callable[[], Kept]) -> Kept:
        # Two threads may both make it; they make the same.
        if key not in self._kept:
            self._kept[key] = make()
        kept: Kept = self._kept[key]
        return kept

    def _redact(self, redactor: Redactor) -> None:
        segment = self.segment
        has_turns = np.diff(segment.structure(TURN).firsts) > 0
        for row in np.flatnonzero(self._is_shown).tolist():
            text, digest = int(segment.texts[row]), segment.digests[row].decode()
            replacements = redactor(text, digest, bool(has_turns[row]))
            self._is_shown[row] = replacements is not None
            for attribute, values in (replacements or {}).items():
                start = int(segment.bounds[row])
                self._replacements[attribute].update(
                    {start + at: new for at, new in values.items()}
                )

    def _text_ends(self) -> Ints:
        bounds = self.segment.bounds
        ends = np.where(self._is_shown, bounds[1:], bounds[:-1])
        shares = self.view.shares()
        for row in np.flatnonzero(
            self._is_shown & np.isin(self.segment.texts, list(shares))
        ).tolist():
            share = shares[int(self.segment.texts[row])]
            ends[row] = bounds[row] + shared_length(self._sentence_ends(row), share)
        return ends

    def _sentence_ends(self, row: int) -> list[int]:
        """As ``Document.sentences`` cuts the text, so that a search shows what a release holds."""
        start, end = self.segment.bounds[row : row + 2].tolist()
        edges = {end}
        for structure in map(self.segment.structure, _BLOCKS):
            own = slice(*structure.firsts[row : row + 2].tolist())
            if own.start < own.stop:
                edges.update(structure.starts[own].tolist(), structure.ends[own].tolist())
                break
        return sorted(edge - start for edge in edges - {start})

    def _spans(self, name: str) -> Spans:
        bounds = self.segment.bounds
        if name == TEXT:
            return Spans(self.texts, bounds_of(self.text_ends > bounds[:-1]), self.rows)
        stored = self.segment.structure(name)
        every = Spans(Regions(stored.starts, stored.ends), stored.firsts, slice(None))
        if self.texts.size == self.segment.size:
            return every
        limits = self.text_ends[every.rows]
        is_whole = (self.text_ends == bounds[1:]) & self._is_shown
        kept = np.flatnonzero((stored.starts < limits) | is_whole[every.rows])
        regions = Regions(stored.starts[kept], np.minimum(stored.ends, limits)[kept])
        return Spans(regions, kept.searchsorted(stored.firsts), kept)

    def _lookup(self, attribute: Attribute) -> Lookup:
        name, structure = attribute.name, attribute.structure
        if isinstance(attribute, Derived):
            source = self.lookup(Attribute(attribute.source)).column
            if name == LEMPOS:
                return Lookup(lempos_column(source, self.lookup(Attribute("upos")).column))
            return Lookup(lowered_column(source, self._snapshot.folding))
        if structure is None:
            column, replacements = self.segment.column(name), self._replacements.get(name)
            return Lookup(replaced(column, replacements) if replacements else column)
        spans = self.spans(structure)
        if structure == TEXT:
            field = self.view.text_field(name)
            values = [field.get(text, "") for text in self.segment.texts[self.rows].tolist()]
            return Lookup(Column.of(values), spans.regions)
        own = self.segment.span_column(structure, name)
        column = Column.of_ids(own.lexicon, own.ids[spans.stored])
        if structure in (DIVISION, TURN) or self.view.audience is not Audience.OWNER:
            column = self._joined_column(structure, name, column)
        if structure == WRITTEN and (redacted := self._replacements.get("word")):
            # A written token repeats its words, in a spelling in which no name was looked for.
            holders = spans.regions.holder(np.fromiter(redacted, np.int64))
            column = replaced(column, dict.fromkeys(holders[holders >= 0].tolist(), ""))
        return Lookup(column, spans.regions)

    def _joined_column(self, structure: str, name: str, own: Column) -> Column:
        """The view is asked once for each text, key and stored value."""
        spans = self.spans(structure)
        who = self.segment.span_column(structure, "who")
        key_ids = who.ids[spans.stored]
        if structure == DIVISION:
            firsts = self.segment.structure(structure).firsts
            key_ids = np.arange(firsts[-1])[spans.stored] - firsts[spans.rows] + 1
        alike = packed_rows([spans.rows, key_ids, own.ids])
        _, samples, kinds = np.unique(alike, return_index=True, return_inverse=True)
        texts = self.segment.texts[spans.rows[samples]].tolist()
        if structure == DIVISION:
            keys = [str(number) for number in key_ids[samples].tolist()]
        else:
            keys = who.lexicon.values(key_ids[samples])
        values = [
            self._overlaid(structure, text, key, {name: value}).get(name, "")
            for text, key, value in zip(
                texts, keys, own.lexicon.values(own.ids[samples]), strict=True
            )
        ]
        column = Column.of(values)
        return Column.of_ids(column.lexicon, column.ids[kinds])

    def _overlaid(
        self, structure: str, text: int, key: str, own: Mapping[str, str]
    ) -> Mapping[str, str]:
        if text in self._restricted:
            own = {n: v for n, v in own.items() if n == "who" or not may_retell(structure, n, v)}
        shown = self.view.span_attributes(structure, text, own)
        if structure not in (DIVISION, TURN):
            return shown
        return {**shown, **self.view.span_fields(structure, text, key)}


@dataclass(frozen=True, eq=False)
class Scope:
    """What a selection searches of one segment. No match leaves one of the ``searched`` regions."""

    visible: VisibleSegment
    searched: Regions

    @property
    def size(self) -> int:
        """Of the whole segment."""
        return self.visible.segment.size

    @property
    def is_whole(self) -> bool:
        return self.searched.size == self.size

    @property
    def is_undivided(self) -> bool:
        """Whether all that lies in one text lies in one searched region."""
        return self.is_whole and len(self.searched) == len(self.visible.texts)

    @cached_property
    def text_sizes(self) -> Ints:
        """For each row, how many of its tokens are searched."""
        rows, lengths = (
            self.visible.rows_at(self.searched.starts),
            self.searched.ends - self.searched.starts,
        )
        return np.bincount(rows, lengths, len(self.visible.segment.texts))

    def windows(self, tokens: int) -> list[tuple[int, int]]:
        """Stretches of whole texts, each of about so many tokens."""
        batches = self.visible.texts.batches(tokens)
        return [(int(texts.starts[0]), int(texts.ends[-1])) for texts in batches]

    def shifted(self, positions: Ints, offset: int) -> Ints:
        """The tokens so far from these; NOWHERE if that leaves their region."""
        starts, ends = self.searched.around(positions)
        moved = positions.astype(np.int64) + offset
        return np.where((moved >= starts) & (moved < ends), moved, NOWHERE)
