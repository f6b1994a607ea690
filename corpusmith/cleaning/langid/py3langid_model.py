"""py3langid's languages, to which a sample can add one more.

A sample of a few kilobytes is too thin to stand beside models trained on megabytes. It is blended
with the nearest known language, which fills its gaps.

py3langid finds its features with an Aho-Corasick automaton, a byte at a time. No feature is longer
than six bytes, so the state at a byte depends on the last six alone, and six passes over an array
give the state at every byte of a batch of texts. Once a process has met much text, a kernel takes
over. Weights are whole numbers, whose sums are exact in any order, so both give the same scores.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from corpusmith.cleaning.langid.py3langid_arrays import (
    LEAST_WEIGHT,
    SCALE,
    ModelArrays,
    model_arrays,
)

Scores = NDArray[np.float64]
Weights = NDArray[np.int16]

_SAMPLE_SHARE = 0.3
_LONGEST_FEATURE = 6
_FACTOR_SCALE = 1 << 16
_BYTES_BEFORE_COMPILING = 500_000
"""Fewer are scored with arrays sooner than Numba has loaded."""
_SEPARATOR = b"\xff"
"""It is not in UTF-8, and so leads back to the automaton's first state."""
_ALIASES = {"nb": "no", "fil": "tl", "ki": "kik", "gn": "gug", "kmr": "ku", "ff": "fuv"}
_ALIKE = (
    {"bs", "hr", "sr"},
    {"id", "ms"},
    {"no", "nn"},
    {"ar", "ary", "arz"},
    {"zh", "wuu", "yue"},
)


class KnownLanguages:
    """py3langid's matrix of log-probabilities: a row for each byte n-gram, a column a language."""

    def __init__(self, arrays: ModelArrays) -> None:
        self.codes: list[str] = arrays["codes"].tolist()
        self._weights, self._moves = arrays["weights"], arrays["moves"]
        self._rows, self._outputs = arrays["rows"], arrays["outputs"]
        self._bytes_met = 0

    def columns_of(self, code: str) -> list[int]:
        """A language has a column for each script that the model knows it in."""
        code = _ALIASES.get(code, code)
        return [column for column, known in enumerate(self.codes) if known == code]

    def alike(self, code: str) -> list[str]:
        """The languages that the model does not reliably tell from this one."""
        code = _ALIASES.get(code, code)
        return sorted(next((group - {code} for group in _ALIKE if code in group), ()))

    def _features(self, encoded: Sequence[bytes]) -> Iterator[tuple[NDArray[np.intp], Scores]]:
        """For each text, its distinct features and how much each of them counts."""
        data = np.frombuffer(_SEPARATOR.join([*encoded, b""]), np.uint8).astype(np.intp)
        states = self._moves.take(self._rows[0] + data)
        for _ in range(_LONGEST_FEATURE - 1):
            states[1:] = self._moves.take(self._rows.take(states[:-1]) + data[1:])
        # Keys of 32 bits, where they will do, are sorted twice as fast.
        bits = len(self._weights).bit_length()
        kind = np.int32 if len(encoded) << bits < 1 << 31 else np.int64
        found = self._outputs.take(states).astype(kind)
        firsts = (np.arange(len(encoded) + 1) << bits).astype(kind)
        keys = found + np.repeat(firsts[:-1], [len(text) + 1 for text in encoded])
        keys, counts = np.unique(keys[found >= 0], return_counts=True)
        features, factors = (keys & (1 << bits) - 1).astype(np.intp), _factors(counts)
        for start, end in pairwise(np.searchsorted(keys, firsts).tolist()):
            yield features[start:end], factors[start:end]

    def scores(self, texts: Sequence[str], learned: Weights | None = None) -> Scores:
        """A row for each text: its log-likelihood in each known language, then in ``learned``."""
        encoded = [text.encode() for text in texts]
        matrices = [self._weights] if learned is None else [self._weights, learned]
        self._bytes_met += sum(map(len, encoded))
        weigh = self._weigh if self._bytes_met < _BYTES_BEFORE_COMPILING else self._weigh_compiled
        return np.hstack(weigh(encoded, matrices)) / (SCALE * _FACTOR_SCALE)

    def _weigh(self, encoded: list[bytes], matrices: list[Weights]) -> list[Scores]:
        scores = [np.empty((len(encoded), weights.shape[1])) for weights in matrices]
        for row, (features, factors) in enumerate(self._features(encoded)):
            for own, weights in zip(scores, matrices, strict=True):
                own[row] = factors.dot(weights.take(features, axis=0))
        return scores

    def _weigh_compiled(self, encoded: list[bytes], matrices: list[Weights]) -> list[Scores]:
        from corpusmith.cleaning.langid.score_kernel import find_features, weigh_features

        data = np.frombuffer(_SEPARATOR.join([*encoded, b""]), np.uint8)
        found = find_features(data, self._moves, self._rows, self._outputs, _LONGEST_FEATURE)
        sizes = np.array([len(text) + 1 for text in encoded], np.int64)
        factors = _factors(np.arange(sizes.max(initial=0) + 1))
        return [weigh_features(found, sizes.cumsum(), factors, weights) for weights in matrices]

    def learn(self, lines: Sequence[str], code: str) -> Weights:
        """A column of feature weights for the language of these lines."""
        counts = np.zeros(len(self._weights))
        for features, factors in self._features([line.encode() for line in lines]):
            counts[features] += factors
        candidates = np.array(self.columns_of(code) or range(len(self.codes)))
        likeliest = candidates[self.scores(lines)[:, candidates].argmax(axis=1)]
        votes = np.bincount(likeliest, [len(line) for line in lines])
        nearest = sum(
            np.exp(self._weights[:, column] / np.float32(SCALE)) * (votes[column] / votes.sum())
            for column in np.flatnonzero(votes)
        )
        sample = counts / max(counts.sum(), 1)
        column = np.log(_SAMPLE_SHARE * sample + (1 - _SAMPLE_SHARE) * nearest)
        weights: Weights = np.rint(column.clip(min=LEAST_WEIGHT) * SCALE).astype(np.int16)
        return weights


def _factors(counts: NDArray[np.intp]) -> Scores:
    """How much a feature counts: the logarithm of 1 + its count, scaled to a whole number."""
    factors: Scores = np.rint(np.log1p(counts) * _FACTOR_SCALE)
    return factors


@cache
def known_languages() -> KnownLanguages:
    return KnownLanguages(model_arrays())
