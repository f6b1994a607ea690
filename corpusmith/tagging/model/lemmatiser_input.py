"""How words and their analyser's readings are put to the lemmatiser and to the word splitter."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from corpusmith.tagging.model.feature_keys import (
    Array,
    Ragged,
    code_points,
    gather,
    key_array,
    text_key,
)
from corpusmith.tagging.model.features import shape
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.lemmatiser import Proposals, RewriteRequests
from corpusmith.tagging.model.lemmatiser_kernels import DIVIDER
from corpusmith.tagging.model.reading_match import ReadingMatcher
from corpusmith.tagging.model.word_table import WordTable

_key = lru_cache(1 << 14)(text_key)


def lemma_requests(
    words: WordTable, types: Array, labels: LabelSet, numbers: Array, matcher: ReadingMatcher
) -> RewriteRequests:
    """For words of these ``types``, with the labels of these ``numbers``."""
    distinct, places = np.unique(numbers, return_inverse=True)
    own = [labels.labels[number] for number in distinct.tolist()]
    rows = words.trained_rows(types)
    read = matcher.compare(words, rows, matcher.numbered(own)[places])
    fit = (read.differences == 0, read.conflicts == 0, read.same_tag, ~read.guessed)
    letters = gather(words.lemma_letters.rows, rows.values)
    return RewriteRequests(
        words.forms.rows[types].tolist(),
        words.lowers.rows[types].tolist(),
        labels.arrays().tags[numbers],
        key_array(_key(*label) for label in own)[places],
        words.shapes.rows[types],
        Proposals(rows.starts, words.lemmas.rows[rows.values], letters, _supports(rows, *fit)),
    )


def split_requests(words: WordTable, types: Array) -> RewriteRequests:
    rows, lowers = words.trained_rows(types), words.lowers.rows[types]
    distinct, places = np.unique(words.tag_numbers.rows[rows.values], return_inverse=True)
    tags = [words.tags[number] for number in distinct.tolist()]
    proposed = lowers[rows.owners()]
    is_divided = np.array([each.is_divided for each in tags], bool)[places]
    lengths = words.part_lengths(rows.values[is_divided])
    proposed[is_divided] = list(map(_cut, proposed[is_divided], lengths))
    is_known = np.array([not each.guessed for each in tags], bool)[places]
    classes = np.array([*(each.upos for each in tags), ""], object)
    firsts = classes[rows._replace(values=places).firsts(-1)]
    is_lower = words.forms.rows[types] == lowers
    shapes = words.shapes.rows[types]
    shapes[~is_lower] = list(map(shape, lowers[~is_lower]))
    return RewriteRequests(
        lowers.tolist(),
        lowers.tolist(),
        np.zeros(len(types), np.int64),
        key_array(map(_key, firsts, map(str, is_lower.tolist()))),
        shapes,
        Proposals(rows.starts, proposed, code_points(proposed.tolist()), _supports(rows, is_known)),
    )


def _cut(word: str, lengths: Sequence[int]) -> str:
    pieces = []
    for length in lengths[:-1]:
        pieces.append(word[:length])
        word = word[length:]
    return DIVIDER.join([*pieces, word])


def _supports(rows: Ragged, *merits: Array) -> Array:
    """One more than a number with a bit for each merit, the lowest for being the first reading."""
    is_first = np.arange(len(rows.values)) == rows.starts[rows.owners()]
    supports: Array = 1 + is_first + sum(merit * (2 << bit) for bit, merit in enumerate(merits))
    return supports
