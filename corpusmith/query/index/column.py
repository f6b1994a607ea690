"""One attribute's value for each token or span, and what helps to search it.

An attribute with many values is mostly decided by the word: a word has one lemma, or a few. So such
attributes share one array. A *type* is a combination of their values that occurs; each token has
the number of its type, and each attribute the id of its value for each type. Positions are listed
by type, once for all of these attributes.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

import numpy as np

from corpusmith.query.index.lexicon import Lexicon
from corpusmith.query.positions import (
    POSITION,
    Ints,
    Mask,
    bounds_of,
    merged,
    ranges,
    rank,
    run_starts,
)
from corpusmith.query.threads import in_threads, shares

_FEW = 4
"""So many ids are compared one by one. More are looked up in a table."""
_FEW_SEARCHES = 100
_MANY_RUNS = 4096
_LONG_RUN = 200
"""Runs of postings that are this long on average are copied whole."""


@dataclass(frozen=True, eq=False)
class Occurrences:
    """A number for each token or span, which is below ``kinds``, and where each number occurs."""

    numbers: Ints
    kinds: int
    totals: Ints | None = None
    """For each number, how many tokens have a smaller one; last, the number of tokens."""
    postings: Ints | None = None
    """Every position, sorted by its number. Numbers of one byte are quicker to scan."""

    def count(self, wanted: Ints) -> int:
        """No fewer than the tokens that have one of these numbers."""
        if self.totals is None:
            return len(self.numbers)
        return int((self.totals[1:].take(wanted) - self.totals.take(wanted)).sum())

    def listed(self, wanted: Ints) -> Ints:
        """The positions of some sorted numbers, in order, from the postings."""
        totals, postings = self.totals, self.postings
        assert totals is not None and postings is not None
        if wanted[-1] - wanted[0] == len(wanted) - 1:
            listed = postings[totals[wanted[0]] : totals[wanted[-1] + 1]]
            return listed if len(wanted) == 1 else merged(listed, len(wanted))

        def runs(share: slice) -> list[Ints]:
            starts, ends = totals.take(wanted[share]), totals[1:].take(wanted[share])
            is_long = ends - starts >= _LONG_RUN
            long = map(slice, starts[is_long].tolist(), ends[is_long].tolist())
            short = postings.take(ranges(starts[~is_long], ends[~is_long]), mode="wrap")
            return [short, *map(postings.__getitem__, long)]

        found = in_threads(runs, shares(len(wanted), _MANY_RUNS))
        return merged(np.concatenate(list(chain.from_iterable(found))), len(wanted))


class Among:
    """Tests numbers below ``kinds`` for being one of those wanted. NOWHERE is none of them."""

    def __init__(self, wanted: Ints, kinds: int) -> None:
        self._wanted, self._kinds = wanted, kinds
        self.is_few = len(wanted) <= _FEW
        self._few: list[int] = wanted.tolist() if self.is_few else []

    def __call__(self, numbers: Ints) -> Mask:
        if not self._few:
            return self.table.take(numbers, mode="wrap")
        is_wanted: Mask = numbers == self._few[0]
        for other in self._few[1:]:
            is_wanted |= numbers == other
        return is_wanted

    @cached_property
    def table(self) -> Mask:
        table = np.zeros(self._kinds + 1, bool)
        table[self._wanted] = True
        return table


@dataclass(frozen=True, eq=False)
class Column:
    """A lexicon, and the id in it of each token's or span's value."""

    lexicon: Lexicon
    occurrences: Occurrences
    """Of ids, or of types if there are ``type_ids``."""
    type_ids: Ints | None = None
    """The id of each type's value."""
    is_sorted_by_id: bool = False
    """Whether ``type_ids`` never fall, as those of the first attribute of the types."""
    folded: Lexicon | None = None
    """Each value without case and diacritics, sorted again."""
    folded_ids: Ints | None = None
    ranks: Ints | None = None
    """Each value's place in the language's alphabetical order."""
    joined_ids: Ints | None = None
    """The only values that are ever glued to the next token, letter to letter."""
    variants: Mapping[str, Column] = field(default_factory=dict)
    """Those that are stored; ask ``variants.variants`` for them."""

    @classmethod
    def of_ids(cls, lexicon: Lexicon, ids: Ints, counts: Ints | None = None) -> Column:
        totals = None if counts is None else bounds_of(counts).astype(POSITION)
        return cls(lexicon, Occurrences(ids, len(lexicon), totals))

    @classmethod
    def constant(cls, value: str, size: int) -> Column:
        return cls.of_ids(Lexicon.of([value]), np.zeros(size, np.uint8), np.array([size]))

    @classmethod
    def of(cls, values: list[str]) -> Column:
        numbers = {value: number for number, value in enumerate(sorted(set(values)))}
        ids = np.fromiter(map(numbers.__getitem__, values), np.int32, len(values))
        return cls.of_ids(Lexicon.of(list(numbers)), ids)

    @property
    def size(self) -> int:
        """The number of tokens or spans."""
        return len(self.occurrences.numbers)

    @property
    def ids(self) -> Ints:
        """All of them. With types that is a new array each time, so prefer the next two."""
        numbers = self.occurrences.numbers
        return numbers if self.type_ids is None else self.type_ids[numbers]

    def ids_in(self, start: int, end: int) -> Ints:
        return self._ids_of(self.occurrences.numbers[start:end])

    def ids_at(self, positions: Ints) -> Ints:
        """A position outside the segment gives some id; the caller discards it."""
        return self._ids_of(self.occurrences.numbers.take(positions, mode="clip"))

    def numbers_of(self, ids: Ints) -> Ints:
        """What ``occurrences`` has for some sorted ids, in order."""
        if self.type_ids is None or not len(ids):
            return ids
        if not self.is_sorted_by_id:
            return np.flatnonzero(Among(ids, len(self.lexicon))(self.type_ids))
        is_range = ids[-1] - ids[0] == len(ids) - 1
        firsts, lasts = (ids[:1], ids[-1:]) if is_range else (ids, ids)
        if len(firsts) > _FEW_SEARCHES:
            return ranges(self._first_types.take(firsts), self._first_types[1:].take(lasts))
        # With unequal types, NumPy would copy the whole array to search it.
        starts = self.type_ids.searchsorted(firsts.astype(self.type_ids.dtype))
        return ranges(starts, rank(self.type_ids, lasts))

    def counts(self) -> Ints:
        """For each id its number of tokens. It needs the ``totals`` of the occurrences."""
        assert self.occurrences.totals is not None
        return self.counts_by_id(np.diff(self.occurrences.totals))

    def counts_by_id(self, counts: Ints) -> Ints:
        """From a count for each number of ``occurrences``."""
        if self.type_ids is not None:
            counts = np.bincount(self.type_ids, counts, len(self.lexicon))
        return counts.astype(np.int64, copy=False)

    def translated(self, lexicon: Lexicon, ids: Ints) -> Column:
        """With each value replaced by one of another lexicon, whose id ``ids`` gives."""
        return Column(
            lexicon, self.occurrences, ids if self.type_ids is None else ids[self.type_ids]
        )

    @cached_property
    def _first_types(self) -> Ints:
        """If they are sorted by id, each id's first type; last, the number of types."""
        assert self.type_ids is not None
        return np.append(run_starts(self.type_ids), len(self.type_ids)).astype(POSITION)

    def _ids_of(self, numbers: Ints) -> Ints:
        return numbers if self.type_ids is None else self.type_ids.take(numbers, mode="wrap")
