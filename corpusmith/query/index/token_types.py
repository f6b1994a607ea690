"""Finds the types of a segment's tokens (see ``column``), an attribute at a time.

The types start as the values of the first attribute. Each further one splits them: a type keeps
the value that one of its tokens has, and the tokens with other values get new types. These are
few, so nothing as long as the segment is sorted.
"""

from functools import partial

import numpy as np

from corpusmith.core.portions import filled
from corpusmith.query.index.lexicon import narrowest
from corpusmith.query.positions import POSITION, Ints, distinct, joined, union, windows
from corpusmith.query.threads import in_threads

_PIECE = 1 << 18
_PIECES_AT_ONCE = 16
_GROWTH = 2
"""The most types for each value of the first attribute: a search may go through them all."""


class TokenTypes:
    """``numbers`` has each token's type, and ``ids`` for each attribute the id of each type."""

    def __init__(self, attribute: str, ids: Ints, values: int) -> None:
        """It takes over ``ids``, in which each of so many values occurs."""
        self.numbers = ids
        self.ids: dict[str, Ints] = {attribute: np.arange(values, dtype=ids.dtype)}
        self.count = values
        self._most = _GROWTH * values

    def take_in(self, attribute: str, ids: Ints) -> bool:
        """Add an attribute, unless that would make too many types."""
        usual = np.zeros(self.count, ids.dtype)
        for low, high in windows(len(ids), _PIECE):
            usual[self.numbers[low:high]] = ids[low:high]
        new, exceptions = np.empty(0, np.int64), []
        find = partial(self._exceptions, usual, ids)
        for some in filled(windows(len(ids), _PIECE), lambda _: 1, _PIECES_AT_ONCE):
            exceptions.append(joined(in_threads(find, some)))
            new = union([new, distinct(self._keys(exceptions[-1], ids))])
            if self.count + len(new) > self._most:
                return False
        self.count += len(new)
        self.numbers = self.numbers.astype(narrowest(self.count), copy=False)
        for places in exceptions:
            self.numbers[places] = len(usual) + new.searchsorted(self._keys(places, ids))
        self.ids = {name: np.append(own, own[new >> 32]) for name, own in self.ids.items()}
        self.ids[attribute] = np.append(usual, (new & 0xFFFFFFFF).astype(ids.dtype))
        return True

    def sort(self) -> None:
        """By the first attribute, so that the types of one word, or of one prefix, are a range."""
        order = np.argsort(next(iter(self.ids.values())), kind="stable")
        self.ids = {name: own[order] for name, own in self.ids.items()}
        places = np.empty(self.count, self.numbers.dtype)
        places[order] = np.arange(self.count)

        def renumber(window: tuple[int, int]) -> None:
            self.numbers[slice(*window)] = places.take(self.numbers[slice(*window)])

        in_threads(renumber, list(windows(len(self.numbers), _PIECE)))

    def _exceptions(self, usual: Ints, ids: Ints, window: tuple[int, int]) -> Ints:
        """The tokens whose value is not their type's."""
        is_other = usual.take(self.numbers[slice(*window)]) != ids[slice(*window)]
        return (np.flatnonzero(is_other) + window[0]).astype(POSITION)

    def _keys(self, tokens: Ints, ids: Ints) -> Ints:
        """Each one's type and id as one number."""
        return np.asarray(self.numbers.take(tokens).astype(np.int64) << 32 | ids.take(tokens))
