"""py3langid's languages, to which a sample can add one more.

A sample of a few kilobytes is too thin to stand beside models trained on megabytes. It is blended
with the nearest known language, which fills its gaps.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Scores = NDArray[np.float32]

_SAMPLE_SHARE = 0.3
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

    def __init__(self, model: Any) -> None:
        self._model = model
        self.codes: list[str] = list(model.nb_classes)
        self._weights = model.nb_ptc
        self._rows = [row << 8 for row in model.tk_row]

    def columns_of(self, code: str) -> list[int]:
        """A language has a column for each script that the model knows it in."""
        code = _ALIASES.get(code, code)
        return [column for column, known in enumerate(self.codes) if known == code]

    def alike(self, code: str) -> list[str]:
        """The languages that the model does not reliably tell from this one."""
        code = _ALIASES.get(code, code)
        return sorted(next((group - {code} for group in _ALIKE if code in group), ()))

    def features(self, text: str) -> tuple[NDArray[np.intp], Scores]:
        from py3langid.langid import visit_counts

        model = self._model
        counts = visit_counts(model.tk_nextmove, self._rows, model.tk_output, text.encode()) or {}
        weights = np.log1p(np.fromiter(counts.values(), np.float32, len(counts)))
        return np.fromiter(counts, np.intp, len(counts)), weights

    def scores(self, text: str, learned: Scores | None = None) -> Scores:
        """The log-likelihood in each known language, and then in each column of ``learned``."""
        features, weights = self.features(text)
        known: Scores = weights @ self._weights[features].astype(np.float32)
        return known if learned is None else np.concatenate((known, weights @ learned[features]))

    def learn(self, lines: Sequence[str], code: str) -> Scores:
        """A column of feature weights for the language of these lines."""
        counts = np.zeros(len(self._weights), np.float32)
        votes: Counter[int] = Counter()
        candidates = self.columns_of(code) or list(range(len(self.codes)))
        for line in lines:
            features, weights = self.features(line)
            counts[features] += weights
            scores = weights @ self._weights[features].astype(np.float32)
            votes[candidates[scores[candidates].argmax()]] += len(line)
        nearest = sum(
            np.exp(self._weights[:, column].astype(np.float32)) * (size / votes.total())
            for column, size in votes.items()
        )
        sample = counts / max(counts.sum(), 1)
        column: Scores = np.log(_SAMPLE_SHARE * sample + (1 - _SAMPLE_SHARE) * nearest)
        return column


@cache
def known_languages() -> KnownLanguages:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    return KnownLanguages(LanguageIdentifier.from_model_file(MODEL_FILE))
