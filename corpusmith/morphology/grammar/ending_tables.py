"""Ending tables: for a kind of stem, each whole string of suffixes and what it means.

A grammar with loops has endlessly many, so they are worked out as words call for them. Those
that its frequent words call for are compiled with it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import msgspec

from corpusmith.morphology.grammar.affix_tables import SuffixMatch
from corpusmith.morphology.grammar.alternation import StemKind
from corpusmith.morphology.grammar.clauses import Feature
from corpusmith.morphology.grammar.network import Budget, Network, Node, PrefixPath, Steps
from corpusmith.morphology.grammar.phonology import Context
from corpusmith.morphology.grammar.unification import AnalysisBuilder, AnalysisTemplate, ClashError

_KEPT_ENDINGS = 100_000
STEPS_FOR_AN_ENDING = 2_000

Templates = tuple[AnalysisTemplate, ...]
_Table = dict[str, Templates]
_Key = tuple[PrefixPath, Node, tuple[Feature, ...]]


class PackedTable(NamedTuple):
    """One table in the cache, left encoded until a word needs it."""

    prefix_path: int
    """Its number among those that have no prefix."""
    context: Context
    features: tuple[Feature, ...]
    table: msgspec.Raw


class EndingTables:
    """Maps a prefix path, a kind of stem and an ending to the templates of their readings.

    Kinds that lead to the same node with the same features share a table. An ending with no reading
    is remembered too. All tables are dropped when too many endings have been added.
    """

    def __init__(
        self, network: Network, builder: AnalysisBuilder, packed: Sequence[PackedTable]
    ) -> None:
        self._network = network
        self._builder = builder
        self._bare = [
            each for group in network.prefix_paths_at(network.start).values() for each in group
        ]
        self._packed = {
            self._key(self._bare[number], context, features): table
            for number, context, features, table in packed
        }
        self._tables: dict[_Key, _Table] = {}
        self._by_kind: dict[tuple[PrefixPath, StemKind], _Table] = {}
        self._templates: dict[tuple[PrefixPath, tuple[Feature, ...], Steps], AnalysisTemplate] = {}
        self._capacity_left = _KEPT_ENDINGS

    def templates(
        self, prefix_path: PrefixPath, kind: StemKind, ending: str, match: SuffixMatch
    ) -> Templates:
        """The readings of what is left of a word after a stem of this kind."""
        if (table := self._by_kind.get((prefix_path, kind))) is None:
            table = self._by_kind[prefix_path, kind] = self._table(prefix_path, kind)
        if (templates := table.get(ending)) is None:
            templates = table[ending] = self._compute(prefix_path, kind, ending, match)
        return templates

    def packed(self) -> list[PackedTable]:
        numbers = {prefix_path: number for number, prefix_path in enumerate(self._bare)}
        return [
            PackedTable(
                numbers[prefix_path],
                node.context,
                features,
                msgspec.Raw(msgspec.msgpack.encode(table)),
            )
            for (prefix_path, node, features), table in self._tables.items()
            if prefix_path in numbers
        ]

    def _key(
        self, prefix_path: PrefixPath, context: Context, features: tuple[Feature, ...]
    ) -> _Key:
        return prefix_path, self._network.node(prefix_path.arc.target, context), features

    def _table(self, prefix_path: PrefixPath, kind: StemKind) -> _Table:
        key = self._key(prefix_path, kind.context, kind.features)
        if (table := self._tables.get(key)) is None:
            packed = self._packed.get(key)
            table = self._tables[key] = (
                msgspec.msgpack.decode(packed, type=_Table) if packed else {}
            )
        return table

    def _compute(
        self, prefix_path: PrefixPath, kind: StemKind, ending: str, match: SuffixMatch
    ) -> Templates:
        self._capacity_left -= 1
        if self._capacity_left < 0:
            self._tables, self._by_kind, self._templates, self._capacity_left = (
                {},
                {},
                {},
                _KEPT_ENDINGS,
            )
        node = self._network.node(prefix_path.arc.target, kind.context)
        start = len(match.live) - 1 - len(ending)
        templates = []
        for steps in self._network.endings(node, match, start, Budget(STEPS_FOR_AN_ENDING)):
            key = prefix_path, kind.features, steps
            try:
                templates.append(
                    self._templates.get(key)
                    or self._templates.setdefault(key, self._builder.template(*key))
                )
            except ClashError:
                continue
        return tuple(templates)
