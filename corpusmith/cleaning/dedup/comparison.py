"""Compares pairs of packed texts by their words. This is the workers' part of the search."""

from collections.abc import Callable, Sequence
from enum import Enum
from typing import TypeVar

import numpy as np

from corpusmith.cleaning.dedup.signatures import HashedWords, contained, paragraph_texts
from corpusmith.core.serialisation import unpack_document

Result = TypeVar("Result")

Comparison = tuple[bytes, list[bytes]]
"""A packed text, and those that it is to be compared with."""


class Likeness(Enum):
    UNLIKE = "unlike"
    NEAR = "near"
    SAME = "same"


def likeness(least: float, one: HashedWords, other: HashedWords) -> Likeness:
    """Texts are near if Jaccard's coefficient of their shingles is at least ``least``."""
    if np.array_equal(one.hashes, other.hashes):
        return Likeness.SAME
    fewer, more = sorted((one.shingles, other.shingles), key=len)
    shared = int(contained(fewer, more).sum())
    is_near = shared / max(len(fewer) + len(more) - shared, 1) >= least
    return Likeness.NEAR if is_near else Likeness.UNLIKE


def shared_grams(one: HashedWords, other: HashedWords) -> bytes:
    """The 7-grams that both have."""
    fewer, more = sorted((one.distinct_grams, other.distinct_grams), key=len)
    return fewer[contained(fewer, more)].tobytes()


def compare_all(
    measure: Callable[[HashedWords, HashedWords], Result],
    signs: tuple[str, ...],
    comparisons: Sequence[Comparison],
) -> list[list[Result]]:
    """A text that takes part in several comparisons is read once."""
    packed = list({data for one, others in comparisons for data in (one, *others)})
    texts = [paragraph_texts(unpack_document(data)) for data in packed]
    words = dict(zip(packed, HashedWords.of_each(texts, signs), strict=True))
    return [[measure(words[one], words[other]) for other in others] for one, others in comparisons]
