"""The kinds and features of the gaps between characters, at which a token may end.

The method is pointwise word segmentation (Neubig, Nakata and Mori 2011): each gap is judged alone,
by the character n-grams around it and the listed words that end at it, start at it or cross it. The
rule tokeniser's tokens, and so ICU's dictionaries, are further features.
"""

from collections.abc import Callable

import numpy as np

from corpusmith.core.columns import CodedColumn
from corpusmith.tagging.model.feature_keys import Array
from corpusmith.tagging.segmentation.batch import Batch
from corpusmith.tagging.segmentation.characters import inside_clusters
from corpusmith.tagging.segmentation.classifier import combined, slots_of
from corpusmith.tagging.segmentation.word_list import LONGEST_WORD, Matches

AreWords = Callable[[list[str]], Array]

_NGRAMS = [(start, start + size) for size in (1, 2, 3) for start in range(-3, 4 - size)]
_NGRAMS += [(-2, 2), (-4, 0), (0, 4)]
_SHAPE_NGRAMS = [(-1, 1), (-2, 1), (-1, 2), (-3, 3)]
_RADIX = LONGEST_WORD + 1


def token_gap_kinds(batch: Batch) -> Array:
    """For each gap: the classes on both sides, whether it has a space, and the rules' decision.

    It is 0 where nothing is to be decided: at a paragraph's edge, and inside a grapheme cluster.
    """
    classes = batch.characters.classes
    kinds = np.zeros(len(batch.is_edge), np.int64)
    kinds[1:-1] = gap_kinds(classes[:-1], classes[1:], batch.is_edge[1:-1], batch.is_spaced[1:-1])
    kinds[:-1][inside_clusters(batch.characters.cluster_parts) & ~batch.is_spaced[:-1]] = 0
    kinds[~batch.is_inner] = 0
    return kinds


def gap_kinds(before: Array, after: Array, is_edge: Array | bool, is_spaced: Array | bool) -> Array:
    """``before`` and ``after`` are the classes of the characters beside the gaps."""
    return combined(before, after, is_edge, is_spaced)


def token_features(
    batch: Batch, gaps: Array, kinds: Array, matches: Matches, are_words: AreWords | None
) -> Array:
    """The slots of the features of some gaps, whose ``kinds`` are given."""
    shapes = batch.characters.shapes * np.int64(2) + batch.is_spaced[:-1]
    is_edge = batch.is_edge[gaps]
    after = np.searchsorted(batch.edges, gaps, "right")
    before = after - 1 - is_edge
    start, end = batch.edges[before], batch.edges[after]
    left, right = batch.hashes(start, gaps), batch.hashes(gaps, end)
    earlier = batch.hashes(batch.edges[before - 1], start)
    later = batch.hashes(end, batch.edges[after + 1])
    lengths = combined(is_edge, np.minimum(gaps - start, 6), np.minimum(end - gaps, 6))
    initials = combined(is_edge, batch.characters.shapes[start], batch.characters.shapes[gaps])
    words = _word_features(matches, gaps, len(batch.is_edge))
    templates = [
        kinds,
        *_ngrams(batch.characters.folded, gaps, _NGRAMS),
        *_ngrams(shapes, gaps, _SHAPE_NGRAMS),
        combined(left, is_edge),
        combined(right, is_edge),
        combined(left, right),
        combined(earlier, left),
        combined(right, later),
        earlier,
        later,
        lengths,
        initials,
        combined(initials, batch.characters.shapes[batch.edges[before - 1]], shapes[end]),
        *(combined(each, is_edge) for each in words),
        combined(left, words[2], is_edge),
        combined(right, words[0], is_edge),
    ]
    if are_words:
        known = _analysed(batch, start, gaps, end, are_words)
        templates += [combined(known, is_edge), combined(known, lengths)]
    return slots_of(templates, batch.is_spaced[gaps])


def _ngrams(values: Array, gaps: Array, extents: list[tuple[int, int]]) -> list[Array]:
    """For each extent, the values from its start up to its end, counted from the gaps."""
    by_size = [values, values]
    for size in range(2, max(end - start for start, end in extents) + 1):
        by_size.append(combined(by_size[-1][:-1], values[size - 1 :]))
    places = {start: gaps + start for start in {start for start, _ in extents}}
    return [by_size[end - start].take(places[start]) for start, end in extents]


def _word_features(matches: Matches, gaps: Array, size: int) -> list[Array]:
    """Of the words that end at, start at and cross each gap: the longest, and the surest."""
    starts, ends, grades = matches
    lengths = ends - starts
    crossing = np.repeat(np.arange(len(starts)), lengths - 1)
    inner = np.arange(len(crossing)) - (np.cumsum(lengths - 1) - ends)[crossing]
    longest, surest = lengths * _RADIX + grades, grades * _RADIX + lengths
    features = []
    for places, chosen in ((ends, ...), (starts, ...), (inner, crossing)):
        for values in (longest, surest):
            best = np.zeros(size, np.int64)
            np.maximum.at(best, places, values[chosen])
            features.append(best[gaps])
    sizes = [np.minimum(each // _RADIX, 6) for each in features[::2]]
    shares = [(each // _RADIX + 2) // 3 for each in features[1::2]]
    return [*features, combined(*sizes), combined(*shares), combined(shares[2], *sizes[:2])]


def _analysed(batch: Batch, starts: Array, gaps: Array, ends: Array, are_words: AreWords) -> Array:
    """Which the analyser knows of the piece before each gap, the piece after, and both as one."""
    text, pieces = batch.text, list[str]()
    places = zip(starts.tolist(), gaps.tolist(), ends.tolist(), strict=True)
    for (start, gap, end), is_spaced in zip(places, batch.is_spaced[gaps].tolist(), strict=True):
        left, right = text[start:gap], text[gap:end]
        pieces += (left, right, left + " " * is_spaced + right)
    distinct = CodedColumn.of(pieces)
    known: Array = are_words(list(distinct.values))[distinct.ids].reshape(-1, 3) @ [1, 2, 4]
    return known
