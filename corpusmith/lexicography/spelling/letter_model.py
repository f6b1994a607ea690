"""How likely a string of letters is as a word: an n-gram model with Kneser-Ney smoothing."""

from collections import Counter
from collections.abc import Iterable
from math import log

EDGE = "\n"
"""Pads the start of a word, and marks its end."""

_DISCOUNT = 0.8


class LetterModel:
    """Costs are negative natural logarithms of probabilities."""

    def __init__(self, words: Iterable[str], order: int) -> None:
        self.order = order
        self.counts = Counter(gram for word in words for gram in self.grams(word))
        level = self.counts
        for _ in range(order - 1):
            level = Counter(gram[1:] for gram in level)
            self.counts.update(level)
        self._totals: Counter[str] = Counter()
        self._kinds: Counter[str] = Counter()
        for gram, count in self.counts.items():
            self._totals[gram[:-1]] += count
            self._kinds[gram[:-1]] += 1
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
        lower = self.probability(gram[1:]) if len(gram) > 1 else 1 / (self._kinds[""] + 1)
        total = self._totals.get(gram[:-1])
        if not total:
            return lower
        seen = max(self.counts.get(gram, 0) - _DISCOUNT, 0)
        return (seen + _DISCOUNT * self._kinds[gram[:-1]] * lower) / total


class _Costs(dict[str, float]):
    def __init__(self, model: LetterModel) -> None:
        self._model = model

    def __missing__(self, gram: str) -> float:
        cost = self[gram] = -log(self._model.probability(gram))
        return cost
