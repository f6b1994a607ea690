"""A character language model, small enough to be learned from a few kilobytes at each start."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_ORDER = 5
_DISCOUNT = 0.85
_ALPHABET = 400
"""A character that the sample lacks is taken for one of so many."""
_MIX = np.uint64(0x9E3779B97F4A7C15)

Floats = NDArray[np.float64]


class Grams:
    """Some texts laid end to end, as the hashes of the n-grams that end at each character."""

    def __init__(self, texts: Sequence[str]) -> None:
        padded = [f"\n {text} " for text in texts]
        codes = np.frombuffer("".join(padded).encode("utf-32-le"), np.uint32).astype(np.uint64)
        self.sizes = np.array([len(text) - 2 for text in padded])
        self.starts = np.cumsum(self.sizes + 2) - self.sizes - 2
        self.orders = [codes]
        for _ in range(1, _ORDER):
            self.orders.append(_shifted(self.orders[-1]) * _MIX + codes)
        # Nothing before a text's start may count as its context.
        self.depth = np.arange(len(codes)) - np.repeat(self.starts, self.sizes + 2)

    def log_product(self, chances: Floats) -> Floats:
        return np.add.reduceat(np.where(self.depth > 1, np.log(chances), 0), self.starts)


class CharacterModel:
    """Interpolated Kneser-Ney over characters."""

    def __init__(self, lines: Sequence[str]) -> None:
        grams = Grams(lines)
        self._levels = [_Level(grams, order) for order in range(_ORDER)]

    def log_probabilities(self, grams: Grams) -> tuple[Floats, Floats]:
        """For each of the texts: by the whole model, and by its letter frequencies alone."""
        chances = self.chances(grams)
        return grams.log_product(chances[-1]), grams.log_product(chances[0])

    def chances(self, grams: Grams) -> list[Floats]:
        """Of each character, given none, one, two and more of those before it."""
        chances = [np.full(len(grams.depth), 1 / _ALPHABET)]
        context = np.zeros(len(grams.depth), np.intp)
        for order, level in enumerate(self._levels):
            place = level.find(grams.orders[order])
            lower = self._levels[order - 1] if order else None
            total = lower.followers[context] if lower else level.counts.sum()
            kinds = lower.kinds[context] if lower else len(level.keys)
            seen = np.maximum(level.counts[place] - _DISCOUNT, 0)
            mixed = (seen + _DISCOUNT * kinds * chances[-1]) / np.maximum(total, 1)
            chances.append(np.where((total > 0) & (grams.depth > order), mixed, chances[-1]))
            context = _shifted(place)
        return chances[1:]


class _Level:
    """The n-grams of one length. Each array has a last, zero entry for unseen ones."""

    def __init__(self, grams: Grams, order: int) -> None:
        usable = grams.depth > order
        self.keys = np.unique(grams.orders[order][usable])
        counted = self._witnesses(grams, order, np.flatnonzero(usable))
        self.counts = self._tally(grams.orders[order][counted])
        self.followers = self.kinds = np.zeros(0)
        if order + 1 < _ORDER:
            ends = np.flatnonzero(grams.depth > order + 1)
            longer = self._witnesses(grams, order + 1, ends)
            distinct = ends[np.unique(grams.orders[order + 1][ends], return_index=True)[1]]
            self.followers = self._tally(grams.orders[order][longer - 1])
            self.kinds = self._tally(grams.orders[order][distinct - 1])

    def find(self, hashes: NDArray[np.uint64]) -> NDArray[np.intp]:
        if not len(self.keys):
            return np.zeros(len(hashes), np.intp)
        places = np.minimum(np.searchsorted(self.keys, hashes), len(self.keys) - 1)
        return np.where(self.keys[places] == hashes, places, len(self.keys))

    def _tally(self, hashes: NDArray[np.uint64]) -> Floats:
        return np.bincount(self.find(hashes), minlength=len(self.keys) + 1).astype(np.float64)

    @staticmethod
    def _witnesses(grams: Grams, order: int, ends: NDArray[np.intp]) -> NDArray[np.intp]:
        """The places that count: below the top order, one for each different character before."""
        if order + 1 == _ORDER:
            return ends
        return ends[np.unique(grams.orders[order + 1][ends], return_index=True)[1]]


def _shifted(values: NDArray[Any]) -> NDArray[Any]:
    return np.concatenate((values[:1], values[:-1]))
