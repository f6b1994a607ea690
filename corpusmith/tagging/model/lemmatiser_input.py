"""How words and their analyser's readings are put to the lemmatiser and to the word splitter."""

from functools import lru_cache
from itertools import starmap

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
from corpusmith.tagging.model.spelling_kernels import cut_into_parts
from corpusmith.tagging.model.word_table import WordTable

_key = lru_cache(1 << 14)(text_key)


def lemma_requests(
    words: WordTable, types: Array, labels: LabelSet, numbers: Array, matcher: ReadingMatcher
) -> RewriteRequests:
    """For words of these ``types``, with the labels of these ``numbers``."""
    rows = words.trained_rows(types)
    read = matcher.compare(words, rows, matcher.of_labels(labels, numbers))
    fit = (read.differences == 0, read.conflicts == 0, read.same_tag, ~read.guessed)
    letters = gather(words.lemma_letters.rows, rows.values)
    return RewriteRequests(
        words.forms.rows[types].tolist(),
        words.lowers.rows[types].tolist(),
        labels.arrays().tags[numbers],
        key_array(starmap(_key, map(labels.labels.__getitem__, numbers.tolist()))),
        words.shapes.rows[types],
        Proposals(rows.starts, letters, _supports(rows, *fit)),
    )


def split_requests(words: WordTable, types: Array) -> RewriteRequests:
    rows, lowers = words.trained_rows(types), words.lowers.rows[types]
    read = Ragged(rows.starts, words.tag_numbers.rows[rows.values])
    ways = Ragged(rows.starts, words.division_numbers.rows[rows.values])
    spellings, tags = lowers.tolist(), words.tags
    letters = cut_into_parts(code_points(spellings), ways, words.divisions.rows, ord(DIVIDER))
    firsts = [tags[number].upos if number >= 0 else "" for number in read.firsts(-1).tolist()]
    is_lower = words.forms.rows[types] == lowers
    shapes = words.shapes.rows[types]
    shapes[~is_lower] = list(map(shape, lowers[~is_lower]))
    return RewriteRequests(
        spellings,
        spellings,
        np.zeros(len(types), np.int64),
        key_array(map(_key, firsts, map(str, is_lower.tolist()))),
        shapes,
        Proposals(rows.starts, letters, _supports(rows, ~words.is_guess.rows[read.values])),
    )


def _supports(rows: Ragged, *merits: Array) -> Array:
    """One more than a number with a bit for each merit, the lowest for being the first reading."""
    is_first = np.zeros(len(rows.values) + 1, np.int64)
    is_first[rows.starts] = 1
    supports = is_first[:-1] + 1
    for bit, merit in enumerate(merits):
        supports += merit * (2 << bit)
    return supports
