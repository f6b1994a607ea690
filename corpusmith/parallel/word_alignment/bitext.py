"""Lays sentence pairs out as the arrays that the kernels read.

Each word is counted at several levels: by its class (its kind, frequency and length), by a few
letters from the end that keeps its meaning, and whole. So the forms of a lemma share what is known
of any of them, with no analyser, and a word that occurs once is still known as rare and long.
"""

import numpy as np

from corpusmith.parallel.word_alignment.cognates import likeness
from corpusmith.parallel.word_alignment.kernels import Bitext, number_pairs
from corpusmith.parallel.word_alignment.stemming import inflects_at_front
from corpusmith.parallel.word_alignment.word_forms import Array, NumberedText

_STEMS = (3, 5)
COMMON_WORDS = 60
"""So many words of each language have jumps of their own."""
_COGNATE_ODDS = 300.0
_LEAST_LIKENESS = 0.5


def lay_out(source: NumberedText, target: NumberedText) -> Bitext:
    """No sentence may be empty."""
    heights, widths = np.diff(source.starts), np.diff(target.starts)
    starts = np.array([source.starts, target.starts + len(source.tokens)])
    cell_starts = np.append(0, np.cumsum(heights * widths))
    words = np.concatenate([source.tokens, target.tokens + len(source.words)])
    cell_pairs = np.empty(cell_starts[-1], np.int32)
    order = np.argsort(source.tokens, kind="stable")
    sentences = np.repeat(np.arange(len(heights)), heights)
    left, right = number_pairs(order, words, sentences, starts, cell_starts, cell_pairs).T
    right = right - len(source.words)

    units, shares, pair_units = [], [], np.empty((len(left), len(_STEMS) + 2), np.int32)
    unit_count = pair_count = 0
    levels = zip(_levels(source, target), _levels(target, source), strict=True)
    for level, (own, other) in enumerate(levels):
        if level == len(_STEMS) + 1:
            pairs = np.arange(len(left))
        else:
            pairs = _renumbered(own[left].astype(np.int64) * (other.max() + 1) + other[right])
        pair_units[:, level] = pairs + pair_count
        pair_count += pairs.max() + 1
        units.append(np.concatenate([own, other + own.max() + 1]) + unit_count)
        shares += [np.bincount(own, source.frequencies) / len(source.tokens)]
        shares += [np.bincount(other, target.frequencies) / len(target.tokens)]
        unit_count += own.max() + other.max() + 2
    return Bitext(
        starts,
        cell_starts,
        np.array(units, np.int32).T[words],
        cell_pairs,
        pair_units,
        _spelling_odds(source, target, left, right),
        np.concatenate(shares),
        np.concatenate([2 * _ranks(source), 2 * _ranks(target) + 1])[words] + 2,
    )


def _levels(text: NumberedText, other: NumberedText) -> list[Array]:
    from_end = inflects_at_front(text, other)
    stems = [text.stems(letters, from_end) for letters in _STEMS]
    frequencies = np.bincount(stems[-1], text.frequencies)[stems[-1]]
    kinds = np.array([any(map(str.isalpha, word)) + 2 * word[:1].isdigit() for word in text.words])
    lengths = np.digitize([len(spelling) for spelling in text.spellings], [3, 5, 8])
    classes = (np.log(frequencies) / np.log(4)).astype(np.int64) * 16 + lengths * 4 + kinds
    return [_renumbered(classes), *stems, np.arange(len(text.words))]


def _renumbered(keys: Array) -> Array:
    if keys.max() < 4 * len(keys):
        is_used = np.zeros(keys.max() + 1, bool)
        is_used[keys] = True
        numbers: Array = np.cumsum(is_used, dtype=np.int32)[keys] - 1
        return numbers
    return np.unique(keys, return_inverse=True)[1]


def _ranks(text: NumberedText) -> Array:
    """By frequency from 0, with one rank for all but the common words."""
    ranks = np.argsort(np.argsort(-text.frequencies, kind="stable"))
    return np.minimum(ranks, COMMON_WORDS).astype(np.int16)


def _spelling_odds(source: NumberedText, target: NumberedText, left: Array, right: Array) -> Array:
    alike = likeness(source, target, left, right)
    excess = np.maximum(alike - _LEAST_LIKENESS, 0) / (1 - _LEAST_LIKENESS)
    odds: Array = 1 + _COGNATE_ODDS * excess**2
    return odds.astype(np.float32)
