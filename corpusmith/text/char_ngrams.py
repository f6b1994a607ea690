"""A character language model: interpolated Kneser-Ney, as Chen and Goodman (1998) state it.

    P(c | h) = (max(count(hc) - D, 0) + D * distinct(h) * P(c | h without its first)) / total(h)

The longest n-grams count by their occurrences, and shorter ones by the number of different
characters seen before them. An unseen context leaves the probability to the next shorter one, and
below single characters lies a uniform distribution.

``KneserNey`` holds the counts, in sorted arrays of 64-bit hashes, so that it can be learned at each
start. ``CharacterModel`` sets it up for running text, which is scored in batches; ``LetterModel``
for single words, which a search scores one n-gram at a time.
"""

from collections.abc import Iterable, Sequence
from math import log
from typing import Any

import numpy as np
from numpy.typing import NDArray

EDGE = "\n"
"""Pads the start of a word, and marks its end."""

_TEXT_ORDER = 5
_TEXT_DISCOUNT = 0.85
_TEXT_ALPHABET = 400
"""A character that the sample lacks is taken for one of so many."""
_WORD_DISCOUNT = 0.8
_MIX = np.uint64(0x9E3779B97F4A7C15)

Floats = NDArray[np.float64]
Places = NDArray[np.intp]


class Grams:
    """Padded texts laid end to end, as the hashes of the n-grams that end at each character.

    ``hashes[k][i]`` is of the character at ``i`` with the ``k`` before it. It lies within one text,
    and leaves a character of padding before it, only where ``depth[i] > k``.
    """

    def __init__(
        self, texts: Iterable[str], order: int = _TEXT_ORDER, before: str = "\n ", after: str = " "
    ) -> None:
        padded = [f"{before}{text}{after}" for text in texts]
        self.text = "".join(padded)
        encoded = self.text.encode("utf-32-le", "surrogatepass")
        codes = np.frombuffer(encoded, np.uint32).astype(np.uint64)
        lengths = np.array([len(text) for text in padded], np.intp)
        self._padding = len(before)
        self.sizes = lengths - self._padding
        """How many characters of each text are predicted: its own, and the mark of its end."""
        self.starts = np.cumsum(lengths) - lengths
        self.depth = np.arange(len(codes)) - np.repeat(self.starts, lengths)
        self.hashes = [codes]
        for _ in range(1, order):
            self.hashes.append(_shifted(self.hashes[-1]) * _MIX + codes)

    def log_product(self, chances: Floats) -> Floats:
        """For each text, the logarithm of the product of its characters' probabilities."""
        logs = np.where(self.depth >= self._padding, np.log(chances), 0)
        return np.add.reduceat(logs, self.starts)


class KneserNey:
    """The counts of a sample's n-grams. The first ``skip`` characters of a text are context only.

    Without ``alphabet``, the uniform distribution is over the characters seen and one more.
    """

    def __init__(
        self, sample: Grams, discount: float, alphabet: int | None = None, skip: int = 1
    ) -> None:
        self.order = len(sample.hashes)
        self._discount = discount
        numbered = [_Numbering(sample, history, skip) for history in range(self.order)]
        self._levels = [_Level(*numbered[history:]) for history in range(self.order)]
        unigrams = self._levels[0].counts
        self._total, self._distinct = float(unigrams.sum()), int(np.count_nonzero(unigrams))
        self._uniform = 1 / (alphabet or self._distinct + 1)

    def chances(self, grams: Grams) -> list[Floats]:
        """The probability of each character, given none, one, two and more of those before it."""
        chances = [np.full(len(grams.depth), self._uniform)]
        total, distinct = np.array([self._total]), np.array([self._distinct])
        for history, level in enumerate(self._levels):
            place = level.find(grams.hashes[history])
            seen = np.maximum(level.counts[place] - self._discount, 0)
            mixed = (seen + self._discount * distinct * chances[-1]) / np.maximum(total, 1)
            chances.append(np.where((total > 0) & (grams.depth > history), mixed, chances[-1]))
            if history + 1 < self.order:
                context = _shifted(place)
                total, distinct = level.totals[context], level.distinct[context]
        return chances[1:]


class CharacterModel(KneserNey):
    """The model of a language's running text, learned from a few kilobytes."""

    def __init__(self, lines: Sequence[str]) -> None:
        super().__init__(Grams(lines), _TEXT_DISCOUNT, _TEXT_ALPHABET)

    def log_probabilities(self, grams: Grams) -> tuple[Floats, Floats]:
        """For each of the texts: by the whole model, and by its letter frequencies alone."""
        chances = self.chances(grams)
        return grams.log_product(chances[-1]), grams.log_product(chances[0])


class LetterModel(KneserNey):
    """The model of a list of words. Costs are negative natural logarithms of probabilities.

    The counts are also indexed by their text, since arrays are slow for one n-gram at a time.
    """

    def __init__(self, words: Iterable[str], order: int) -> None:
        sample = Grams(words, order, EDGE * order, EDGE)
        super().__init__(sample, _WORD_DISCOUNT, skip=order)
        self._counts: dict[str, float] = {}
        self._contexts: dict[str, tuple[float, float]] = {"": (self._total, self._distinct)}
        for history, level in enumerate(self._levels):
            texts = [sample.text[end - history : end + 1] for end in level.examples.tolist()]
            self._counts.update(zip(texts, level.counts.tolist(), strict=False))
            followers = zip(level.totals.tolist(), level.distinct.tolist(), strict=True)
            self._contexts.update(zip(texts, followers, strict=False))
        self._costs = _Costs(self)

    def grams(self, word: str) -> list[str]:
        padded = EDGE * (self.order - 1) + word + EDGE
        return [padded[start : start + self.order] for start in range(len(word) + 1)]

    def cost(self, word: str) -> float:
        return self.cost_of(self.grams(word))

    def cost_of(self, grams: Iterable[str]) -> float:
        """The cost of each gram's last letter after its others."""
        return sum(map(self._costs.__getitem__, grams))

    def probability(self, gram: str) -> float:
        """What ``chances`` gives the gram's last letter."""
        lower = self.probability(gram[1:]) if len(gram) > 1 else self._uniform
        total, distinct = self._contexts.get(gram[:-1], (0, 0))
        if not total:
            return lower
        seen = max(self._counts.get(gram, 0) - self._discount, 0)
        return (seen + self._discount * distinct * lower) / total


class _Costs(dict[str, float]):
    def __init__(self, model: LetterModel) -> None:
        self._model = model

    def __missing__(self, gram: str) -> float:
        cost = self[gram] = -log(self._model.probability(gram))
        return cost


class _Numbering:
    """The different n-grams of one length in a sample, numbered in the order of their hashes."""

    def __init__(self, sample: Grams, history: int, skip: int) -> None:
        inside = np.flatnonzero(sample.depth >= history)
        self.keys, numbers = np.unique(sample.hashes[history][inside], return_inverse=True)
        self._numbers = np.zeros(len(sample.depth), np.intp)
        self._numbers[inside] = numbers
        self.examples = self._one_of_each(inside)
        """Where an occurrence of each ends."""
        self.occurrences = np.flatnonzero(sample.depth >= max(history + 1, skip))
        """Where those end that are more than context."""
        self.distinct = self._one_of_each(self.occurrences)
        self.extensions = self._one_of_each(inside[sample.depth[inside] >= skip])
        """As ``distinct``, with those that add a text's first padding to a shorter n-gram."""

    def count(self, ends: Places) -> Floats:
        """How often each n-gram ends at one of these places, and a last zero."""
        return np.bincount(self._numbers[ends], minlength=len(self.keys) + 1).astype(np.float64)

    def _one_of_each(self, ends: Places) -> Places:
        chosen = np.full(len(self.keys), -1, np.intp)
        chosen[self._numbers[ends]] = ends
        return chosen[chosen >= 0]


class _Level:
    """The counts of the n-grams of one length, by sorted hash.

    ``counts`` are their own. ``totals`` and ``distinct`` are the sum of the counts and the number
    of the n-grams that continue each by a character, and are empty at the top level. Each has a
    last, zero entry for unseen n-grams.
    """

    def __init__(self, own: _Numbering, *longer: _Numbering) -> None:
        self.keys, self.examples = own.keys, own.examples
        self.counts = own.count(_counted(own, *longer))
        self.totals = own.count(_counted(*longer) - 1) if longer else np.zeros(0)
        self.distinct = own.count(longer[0].distinct - 1) if longer else np.zeros(0)

    def find(self, hashes: NDArray[np.uint64]) -> Places:
        if not len(self.keys):
            return np.zeros(len(hashes), np.intp)
        places = np.minimum(np.searchsorted(self.keys, hashes), len(self.keys) - 1)
        return np.where(self.keys[places] == hashes, places, len(self.keys))


def _counted(own: _Numbering, *longer: _Numbering) -> Places:
    """The occurrences that count: below the top level, one for each different character before."""
    return longer[0].extensions if longer else own.occurrences


def _shifted(values: NDArray[Any]) -> NDArray[Any]:
    return np.concatenate((values[:1], values[:-1]))
