"""Dependency trees as one small number a token: the distance to its head.

The attribute ``head`` is CoNLL-U's: a word's number in its ``s``, from 1, with 0 for the root. A
search needs positions, so a segment also holds ``head's position - own position``. That is 0 for a
root, and for a token whose ``head`` is no other word of its sentence or leads round in a circle.
So following heads always ends, and never leaves the sentence, whatever was imported.
"""

from collections.abc import Sequence

import numpy as np

from corpusmith.query.positions import POSITION, Ints
from corpusmith.query.regions import Regions

HEAD, DEPREL, SENTENCE = "head", "deprel", "s"
DISTANCES = "distances"

_BATCH_TOKENS = 1 << 17


def head_distances(values: Sequence[str], ids: Ints, sentences: Regions) -> Ints:
    """From the lexicon and the ids of ``head``, in the narrowest type that holds them."""
    numbers = np.array([_number(value) for value in values], POSITION)
    distances = np.zeros(len(ids), np.int8)
    for batch in sentences.disjoint.batches(_BATCH_TOKENS):
        tokens, lengths = batch.tokens(), batch.ends - batch.starts
        heads = numbers.take(ids.take(tokens))
        own = np.repeat(batch.starts - 1, lengths) + heads - tokens
        own *= (heads > 0) & (heads <= np.repeat(lengths, lengths))
        own[_in_circles(own, int(lengths.max()))] = 0
        kind = np.min_scalar_type(-int(np.abs(own).max()) - 1)
        if kind.itemsize > distances.itemsize:
            distances = distances.astype(kind)
        distances[tokens] = own
    return distances


def _number(value: str) -> int:
    return int(value) if value.isdecimal() and len(value) < 10 else 0


def _in_circles(distances: Ints, longest: int) -> Ints:
    """By pointer doubling: after more steps than a sentence has words, only circles still turn."""
    above = np.arange(len(distances)) + distances
    for _ in range(longest.bit_length()):
        above = above.take(above)
    return above.compress(distances.take(above) != 0)
