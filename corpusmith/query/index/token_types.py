"""Finds the types of a segment's tokens (see ``column``), an attribute at a time.

The types start as the values of the first attribute. Each further one splits them: a type keeps
the value that one of its tokens has, and the tokens with other values get new types. These are
few, so nothing as long as the segment is sorted.
"""

import numpy as np

from corpusmith.query.index.lexicon import narrowest
from corpusmith.query.positions import Ints, distinct, union, windows

_PIECE = 1 << 18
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
        new = np.empty(0, np.int64)
        for low, high in windows(len(ids), 16 * _PIECE):
            new = union([new, distinct(self._exceptions(usual, ids, low, high)[1])])
            if self.count + len(new) > self._most:
                return False
        self.count += len(new)
        self.numbers = self.numbers.astype(narrowest(self.count), copy=False)
        for low, high in windows(len(ids) if len(new) else 0, _PIECE):
            places, keys = self._exceptions(usual, ids, low, high)
            self.numbers[places] = len(usual) + new.searchsorted(keys)
        self.ids = {name: np.append(own, own[new >> 32]) for name, own in self.ids.items()}
        self.ids[attribute] = np.append(usual, (new & 0xFFFFFFFF).astype(ids.dtype))
        return True

    def sort(self) -> None:
        """By the first attribute, so that the types of one word, or of one prefix, are a range."""
        order = np.argsort(next(iter(self.ids.values())), kind="stable")
        self.ids = {name: own[order] for name, own in self.ids.items()}
        places = np.empty(self.count, self.numbers.dtype)
        places[order] = np.arange(self.count)
        for low, high in windows(len(self.numbers), _PIECE):
            self.numbers[low:high] = places.take(self.numbers[low:high])

    def _exceptions(self, usual: Ints, ids: Ints, low: int, high: int) -> tuple[Ints, Ints]:
        """The tokens whose value is not their type's, and each one's type and id as one number."""
        places = np.flatnonzero(usual.take(self.numbers[low:high]) != ids[low:high]) + low
        return places, self.numbers[places].astype(np.int64) << 32 | ids[places]
