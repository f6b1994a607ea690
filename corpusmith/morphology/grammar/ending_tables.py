"""Ending tables: for a kind of stem, each whole string of suffixes and what it means.

A grammar with loops has endlessly many, so they are worked out as words call for them. Those
that its frequent words call for are compiled with it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import msgspec

from corpusmith.morphology.grammar.affix_tables import Match
from corpusmith.morphology.grammar.alternation import StemKind
from corpusmith.morphology.grammar.clauses import Feature
from corpusmith.morphology.grammar.network import Budget, Network, Node, Opening, Steps
from corpusmith.morphology.grammar.phonology import Context
from corpusmith.morphology.grammar.unification import AnalysisBuilder, AnalysisTemplate, ClashError

_KEPT_ENDINGS = 100_000
_STEPS_FOR_AN_ENDING = 2_000

Frames = tuple[AnalysisTemplate, ...]
_Table = dict[str, Frames]
_Key = tuple[Opening, Node, tuple[Feature, ...]]


class PackedTable(NamedTuple):
    opening: int
    """Its number among those that have no prefix."""
    context: Context
    features: tuple[Feature, ...]
    table: msgspec.Raw


class Endings:
    def __init__(
        self, network: Network, framer: AnalysisBuilder, packed: Sequence[PackedTable]
    ) -> None:
        self._network = network
        self._framer = framer
        self._bare = [
            each for group in network.openings_at(network.start).values() for each in group
        ]
        self._packed = {
            self._key(self._bare[number], context, features): table
            for number, context, features, table in packed
        }
        self._tables: dict[_Key, _Table] = {}
        self._by_kind: dict[tuple[Opening, StemKind], _Table] = {}
        self._frames: dict[tuple[Opening, tuple[Feature, ...], Steps], AnalysisTemplate] = {}
        self._room = _KEPT_ENDINGS

    def frames(self, opening: Opening, kind: StemKind, ending: str, match: Match) -> Frames:
        """The readings of what is left of a word after a stem of this kind."""
        if (table := self._by_kind.get((opening, kind))) is None:
            table = self._by_kind[opening, kind] = self._table(opening, kind)
        if (frames := table.get(ending)) is None:
            frames = table[ending] = self._work_out(opening, kind, ending, match)
        return frames

    def packed(self) -> list[PackedTable]:
        numbers = {opening: number for number, opening in enumerate(self._bare)}
        return [
            PackedTable(
                numbers[opening], node.context, features, msgspec.Raw(msgspec.msgpack.encode(table))
            )
            for (opening, node, features), table in self._tables.items()
            if opening in numbers
        ]

    def _key(self, opening: Opening, context: Context, features: tuple[Feature, ...]) -> _Key:
        return opening, self._network.node(opening.arc.target, context), features

    def _table(self, opening: Opening, kind: StemKind) -> _Table:
        key = self._key(opening, kind.context, kind.features)
        if (table := self._tables.get(key)) is None:
            packed = self._packed.get(key)
            table = self._tables[key] = (
                msgspec.msgpack.decode(packed, type=_Table) if packed else {}
            )
        return table

    def _work_out(self, opening: Opening, kind: StemKind, ending: str, match: Match) -> Frames:
        self._room -= 1
        if self._room < 0:
            self._tables, self._by_kind, self._frames, self._room = {}, {}, {}, _KEPT_ENDINGS
        node = self._network.node(opening.arc.target, kind.context)
        start = len(match.live) - 1 - len(ending)
        frames = []
        for steps in self._network.endings(node, match, start, Budget(_STEPS_FOR_AN_ENDING)):
            key = opening, kind.features, steps
            try:
                frames.append(
                    self._frames.get(key) or self._frames.setdefault(key, self._framer.frame(*key))
                )
            except ClashError:
                continue
        return tuple(frames)
