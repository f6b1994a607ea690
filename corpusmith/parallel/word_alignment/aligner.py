"""Aligns sentences by word: ``bitext`` lays them out, and ``training`` weighs each link."""

import warnings
from collections.abc import Sequence
from itertools import pairwise
from math import ceil

import numpy as np

from corpusmith.core.errors import CorpusmithWarning, UsageError
from corpusmith.parallel.word_alignment.word_forms import NumberedText

_Pair = tuple[Sequence[str], Sequence[str]]
_Links = list[tuple[int, int]]

THRESHOLD = 0.48
"""A link is kept if the two directions give it more than this probability on average."""
LONGEST_SENTENCE = 400
MOST_CELLS = 25_000_000
"""Pairs of tokens that are learned from together. It bounds the memory."""


def align_words(
    pairs: Sequence[tuple[Sequence[str], Sequence[str]]],
) -> list[list[tuple[int, int]]]:
    """For each pair of tokenised sentences, the places from 0 of words that translate each other.

    All that is known of the languages is learned from the pairs, so give as many as there are.
    The same pairs always get the same links.
    """
    if any(isinstance(side, str) for pair in pairs for side in pair):
        raise UsageError("Give each sentence as a list of its words, not as one string.")
    sizes = np.array([(len(source), len(target)) for source, target in pairs]).reshape(-1, 2)
    is_long = sizes.max(axis=1) > LONGEST_SENTENCE
    if is_long.any():
        warnings.warn(
            f"Pairs with over {LONGEST_SENTENCE} tokens on a side get no links: {is_long.sum():,}, "
            f"of which the first is pair {is_long.argmax() + 1:,}. Divide them into sentences.",
            CorpusmithWarning,
            stacklevel=2,
        )
    usable = np.flatnonzero(sizes.all(axis=1) & ~is_long).tolist()
    batches = ceil(sizes[usable].prod(axis=1).sum() / MOST_CELLS)
    found: list[_Links] = [[] for _ in pairs]
    for batch in (usable[first::batches] for first in range(batches)):
        for at, links in zip(batch, _align_batch([pairs[at] for at in batch]), strict=True):
            found[at] = links
    return found


def _align_batch(pairs: Sequence[_Pair]) -> list[_Links]:
    from corpusmith.parallel.word_alignment.bitext import lay_out
    from corpusmith.parallel.word_alignment.training import link_probabilities

    sides = [NumberedText.of([pair[side] for pair in pairs]) for side in (0, 1)]
    text = lay_out(*sides)
    cells = np.flatnonzero(link_probabilities(text) > THRESHOLD)
    bounds = np.searchsorted(cells, text.cell_starts)
    owners = np.repeat(np.arange(len(pairs)), np.diff(bounds))
    own, other = np.divmod(cells - text.cell_starts[owners], np.diff(text.starts[1])[owners])
    flat = list(zip(own.tolist(), other.tolist(), strict=True))
    return [flat[start:end] for start, end in pairwise(bounds.tolist())]
