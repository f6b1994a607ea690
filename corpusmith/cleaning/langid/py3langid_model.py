"""py3langid's languages, to which a sample can add one more.

A sample of a few kilobytes is too thin to stand beside models trained on megabytes. It is blended
with the nearest known language, which fills its gaps.

py3langid finds its features with an Aho-Corasick automaton, a byte at a time. No feature is longer
than six bytes, so the state at a byte depends on the last six alone, and six passes over an array
give the state at every byte of a batch of texts.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from corpusmith.cleaning.langid.py3langid_arrays import SCALE, ModelArrays, model_arrays

Scores = NDArray[np.float32]

_SAMPLE_SHARE = 0.3
_LONGEST_FEATURE = 6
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

    def columns_of(self, code: str) -> list[int]:
        """A language has a column for each script that the model knows it in."""
        code = _ALIASES.get(code, code)
        return [column for column, known in enumerate(self.codes) if known == code]

    def alike(self, code: str) -> list[str]:
        """The languages that the model does not reliably tell from this one."""
        code = _ALIASES.get(code, code)
        return sorted(next((group - {code} for group in _ALIKE if code in group), ()))

    def features(self, texts: Sequence[str]) -> Iterator[tuple[NDArray[np.intp], Scores]]:
        """For each text, its distinct features and their weights: the logarithms of 1 + count."""
        encoded = [text.encode() for text in texts]
        data = np.frombuffer(_SEPARATOR.join([*encoded, b""]), np.uint8).astype(np.intp)
        states = self._moves.take(self._rows[0] + data)
        for _ in range(_LONGEST_FEATURE - 1):
            states[1:] = self._moves.take(self._rows.take(states[:-1]) + data[1:])
        # Keys of 32 bits, where they will do, are sorted twice as fast.
        bits = len(self._weights).bit_length()
        kind = np.int32 if len(texts) << bits < 1 << 31 else np.int64
        found = self._outputs.take(states).astype(kind)
        firsts = (np.arange(len(texts) + 1) << bits).astype(kind)
        keys = found + np.repeat(firsts[:-1], [len(text) + 1 for text in encoded])
        keys, counts = np.unique(keys[found >= 0], return_counts=True)
        features, weights = (
            (keys & (1 << bits) - 1).astype(np.intp),
            np.log1p(counts, dtype=np.float32),
        )
        for start, end in pairwise(np.searchsorted(keys, firsts).tolist()):
            yield features[start:end], weights[start:end]

    def scores(self, texts: Sequence[str], learned: Scores | None = None) -> Scores:
        """A row for each text: its log-likelihood in each known language, then in ``learned``."""
        known = len(self.codes)
        scores = np.empty((len(texts), known + (0 if learned is None else learned.shape[1])), "f")
        for row, (features, weights) in zip(scores, self.features(texts), strict=True):
            row[:known] = weights.dot(self._weights.take(features, axis=0).astype(np.float32))
            if learned is not None:
                row[known:] = weights.dot(learned.take(features, axis=0))
        scores[:, :known] /= SCALE
        return scores

    def learn(self, lines: Sequence[str], code: str) -> Scores:
        """A column of feature weights for the language of these lines."""
        counts = np.zeros(len(self._weights), np.float32)
        for features, weights in self.features(lines):
            counts[features] += weights
        candidates = np.array(self.columns_of(code) or range(len(self.codes)))
        likeliest = candidates[self.scores(lines)[:, candidates].argmax(axis=1)]
        votes = np.bincount(likeliest, [len(line) for line in lines])
        nearest = sum(
            np.exp(self._weights[:, column] / np.float32(SCALE)) * (votes[column] / votes.sum())
            for column in np.flatnonzero(votes)
        )
        sample = counts / max(counts.sum(), 1)
        column: Scores = np.log(_SAMPLE_SHARE * sample + (1 - _SAMPLE_SHARE) * nearest)
        return column.astype(np.float32)


@cache
def known_languages() -> KnownLanguages:
    return KnownLanguages(model_arrays())
