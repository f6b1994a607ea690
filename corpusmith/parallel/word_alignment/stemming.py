"""Finds out whether a language's words keep their meaning at the front or at the end.

Most languages inflect at the end, but the Bantu ones, among others, do so at the front. Words that
are grouped by the right end share a translation, so that end is chosen whose groups are the more
closely tied to the other language's words.
"""

import numpy as np
from scipy.sparse import csr_array

from corpusmith.parallel.word_alignment.word_forms import Array, NumberedText

_LETTERS = 5
_MOST_CELLS = 1_000_000
_MARGIN = 1.07


def inflects_at_front(text: NumberedText, other: NumberedText) -> bool:
    """The sentences of the two texts are pairs."""
    cells = np.cumsum(np.diff(text.starts) * np.diff(other.starts))
    count = max(1, int(np.searchsorted(cells, _MOST_CELLS)))
    partners = _occurrences(other, other.stems(_LETTERS), count)
    by_front, by_end = (
        _closeness(_occurrences(text, text.stems(_LETTERS, from_end), count), partners)
        for from_end in (False, True)
    )
    return by_end > _MARGIN * by_front


def _occurrences(text: NumberedText, stems: Array, count: int) -> csr_array:
    """A row for each of the first sentences, with 1 for each stem in it."""
    starts = text.starts[: count + 1].copy()
    entries = np.ones(starts[-1], np.float32), stems[text.tokens[: starts[-1]]], starts
    matrix = csr_array(entries, shape=(count, stems.max() + 1))
    matrix.sum_duplicates()
    return matrix.sign()


def _closeness(own: csr_array, partners: csr_array) -> float:
    """Each partner's meetings with its best stem, but for the first, weighed by Dice's measure."""
    together = (own.T @ partners).tocoo()
    sizes = own.sum(axis=0)[together.row] + partners.sum(axis=0)[together.col]
    best = np.zeros(partners.shape[1], np.float32)
    np.maximum.at(best, together.col, 2 * (together.data - 1) / sizes)
    return float(best.sum())
