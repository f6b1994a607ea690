"""Trains a glosser.

The choice among a word's analyses is a log-linear model, fitted by L-BFGS with a Gaussian prior, as
in the reranking of Charniak and Johnson (2005). Each fifth of the text is analysed with the words
of the other four, so that the model meets unknown words as often as in a new text. Where the
linguist's analysis is not among those offered, the nearest ones count as right.
"""

from array import array
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.progress import SILENT, Progress
from corpusmith.tagging.glossing.allomorphs import allomorphs
from corpusmith.tagging.glossing.analyses import Analyses, Analysis
from corpusmith.tagging.glossing.features import PRIOR, Context, Features
from corpusmith.tagging.glossing.model import GlossedWord, GlossModel
from corpusmith.tagging.glossing.sentences import UNGLOSSED, GlossedSentence, Glossing
from corpusmith.text.morphemes import split_morphemes

_FOLDS = 5
_MOST_WORDS = 40_000
"""The weights are fitted on about so many words, evenly spread. All words are remembered."""
_PENALTY = 1.0
_ITERATIONS = 100
_LEAST_WEIGHT = 0.01

_Choice = tuple[list[Features], list[bool]]
"""The features of a word's analyses, and which of them are right."""


def train_glosser(
    sentences: Sequence[GlossedSentence], lower: Callable[[str], str], progress: Progress = SILENT
) -> GlossModel:
    lowered = [each._replace(words=list(map(lower, each.words))) for each in sentences]

    @cache
    def cut(word: str, morphs: str) -> tuple[str, ...]:
        return allomorphs(word, [lower(morph.text) for morph in split_morphemes(morphs)])

    def words_of(some: Sequence[GlossedSentence]) -> list[GlossedWord]:
        counts = Counter(pair for each in some for pair in zip(*each[:2], strict=True))
        return [
            GlossedWord(word, *glossing, cut(word, glossing.morphs), times)
            for (word, glossing), times in counts.most_common()
            if glossing != UNGLOSSED
        ]

    if not (words := words_of(lowered)):
        raise CorpusmithError("There is no glossed word to learn from.")
    step, table = 1 + sum(word.times for word in words) // _MOST_WORDS, _Table()
    with progress.task("Learning glosses", _FOLDS) as advance:
        for fold in range(_FOLDS):
            start, end = (len(lowered) * n // _FOLDS for n in (fold, fold + 1))
            if others := words_of(lowered[:start] + lowered[end:]):
                analyses = Analyses(others)
                for sentence in lowered[start:end:step]:
                    for choice in _choices(analyses, sentence):
                        table.add(choice)
            advance(1)
        return GlossModel(words, table.fitted())


def _choices(analyses: Analyses, sentence: GlossedSentence) -> Iterator[_Choice]:
    context = Context(analyses, sentence.words, sentence.translation)
    for at, (word, right) in enumerate(zip(sentence.words, sentence.glossings, strict=True)):
        if right != UNGLOSSED and len(offered := analyses.of(word)) > 1:
            nearness = [_nearness(analysis, right) for analysis in offered]
            if min(nearness) < (best := max(nearness)):
                yield list(context.features(at)), [own == best for own in nearness]


def _nearness(analysis: Analysis, right: Glossing) -> int:
    """Morphs and glosses that are in their places, less the wrong glosses and the lost places."""
    morphs, glosses = ([piece.text for piece in split_morphemes(line)] for line in right)
    nearness = -abs(len(analysis.morphemes) - len(morphs))
    for own, morph, gloss in zip(analysis.morphemes, morphs, glosses, strict=False):
        nearness += (own[0] == morph) + (2 if own[1] == gloss else -(own[1] != "_"))
    return nearness


class _Table:
    """A sparse matrix with a row for each analysis. The rows of one choice are neighbours."""

    def __init__(self) -> None:
        self._names = {name: number for number, name in enumerate(PRIOR)}
        self._columns, self._values = array("i"), array("d")
        self._row_ends, self._firsts, self._is_right = array("i", [0]), array("i"), array("b")

    def add(self, choice: _Choice) -> None:
        names = self._names
        self._firsts.append(len(self._is_right))
        self._is_right.extend(choice[1])
        for features in choice[0]:
            self._columns.extend([names.setdefault(name, len(names)) for name, _ in features])
            self._values.extend([value for _, value in features])
            self._row_ends.append(len(self._columns))

    def fitted(self) -> dict[str, float]:
        from scipy.optimize import minimize
        from scipy.sparse import csr_array

        if not self._firsts:
            return dict(PRIOR)
        is_right, firsts = np.array(self._is_right, bool), np.array(self._firsts)
        parts = np.array(self._values), np.array(self._columns), np.array(self._row_ends)
        matrix = csr_array(parts, shape=(len(is_right), len(self._names)))
        owners = np.repeat(np.arange(len(firsts)), np.diff(firsts, append=len(is_right)))
        prior = np.array([PRIOR.get(name, 0.0) for name in self._names])

        def loss(weights: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
            scores, away = matrix @ weights, weights - prior
            of_right = np.where(is_right, scores, -np.inf)
            every, right = (np.logaddexp.reduceat(own, firsts) for own in (scores, of_right))
            errors = np.exp(scores - every[owners]) - np.exp(of_right - right[owners])
            total = (every - right).sum() + _PENALTY * (away @ away) / 2
            return float(total), matrix.T @ errors + _PENALTY * away

        found = minimize(loss, prior, jac=True, method="L-BFGS-B", options={"maxiter": _ITERATIONS})
        weights = zip(self._names, found.x.round(3).tolist(), strict=True)
        return {name: weight for name, weight in weights if abs(weight) >= _LEAST_WEIGHT}
