"""Morfessor's morphs, labelled as prefix, stem or suffix.

Morfessor Baseline only divides. The labels follow the idea of its Categories-MAP variant: a short
morph after which many others can come is a prefix, and one that follows many others is a suffix.
"""

import random
import threading
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import exp, log
from typing import NamedTuple

_FINISH_THRESHOLD = 0.02
_AFFIX_PERPLEXITY = 6.0
_STEM_LENGTH = 3.0
_SEEDING = threading.Lock()


class Segmented(NamedTuple):
    """A word's morphs, which join up to it."""

    prefixes: tuple[str, ...]
    stem: str
    """A compound's stems, and whatever stands between them, count as one."""
    suffixes: tuple[str, ...]


def segment(words: Iterable[str]) -> list[Segmented]:
    """Each distinct word, in sorted order. The same words always give the same result."""
    return label(divide(sorted(set(words))))


def divide(words: Sequence[str]) -> list[list[str]]:
    import morfessor

    morfessor.utils.show_progress_bar = False
    model = morfessor.BaselineModel()
    model.load_data((1, word) for word in words)
    # Morfessor shuffles with the random module's own generator.
    with _SEEDING:
        state = random.getstate()
        random.seed(0)
        try:
            model.train_batch(finish_threshold=_FINISH_THRESHOLD)
        finally:
            random.setstate(state)
    return [model.segment(word) for word in words]


def label(divided: Sequence[Sequence[str]]) -> list[Segmented]:
    before: dict[str, Counter[str]] = {}
    after: dict[str, Counter[str]] = {}
    for morphs in divided:
        for left, right in pairwise(["", *morphs, ""]):
            after.setdefault(left, Counter())[right] += 1
            before.setdefault(right, Counter())[left] += 1
    likeness = {morph: _likeness(morph, before[morph], after[morph]) for morph in after}
    return [_best_labelling(morphs, likeness) for morphs in divided]


def _likeness(morph: str, before: Counter[str], after: Counter[str]) -> tuple[float, float, float]:
    """How much the morph is like a prefix, a stem and a suffix, as logarithms."""
    at_start, at_end = before[""] / before.total(), after[""] / after.total()
    prefix = _sigmoid(_perplexity(after) - _AFFIX_PERPLEXITY) * (1 - at_end)
    suffix = _sigmoid(_perplexity(before) - _AFFIX_PERPLEXITY) * (1 - at_start)
    stem = _sigmoid(2 * (len(morph) - _STEM_LENGTH))
    return log(prefix + 1e-6), log(stem), log(suffix + 1e-6)


def _best_labelling(
    morphs: Sequence[str], likeness: dict[str, tuple[float, float, float]]
) -> Segmented:
    def fit(bounds: tuple[int, int]) -> float:
        start, end = bounds
        kinds = [0] * start + [1] * (end - start) + [2] * (len(morphs) - end)
        return sum(likeness[morph][kind] for morph, kind in zip(morphs, kinds, strict=True))

    count = len(morphs)
    start, end = max(((at, to) for at in range(count) for to in range(at + 1, count + 1)), key=fit)
    return Segmented(tuple(morphs[:start]), "".join(morphs[start:end]), tuple(morphs[end:]))


def _perplexity(neighbours: Counter[str]) -> float:
    total = neighbours.total()
    return exp(-sum(count / total * log(count / total) for count in neighbours.values()))


def _sigmoid(value: float) -> float:
    return 1 / (1 + exp(-value))
