"""The kinds and features of the gaps between tokens, at which a sentence may end.

Arrays here have an item for each token of a batch, which stands for the gap before that token.
"""

from collections.abc import Sequence

import numpy as np

from corpusmith.tagging.model.feature_keys import Array
from corpusmith.tagging.segmentation.batch import Batch
from corpusmith.tagging.segmentation.classifier import combined, slots_of

_DISTANCES = (2, 3, 4, 6, 9, 13, 18, 25, 35)


def sentence_edges(batch: Batch, ends: Sequence[Sequence[int]]) -> Array:
    """Whether a sentence or a margin starts with each token, given each paragraph's ends."""
    pairs = zip(batch.firsts, ends, strict=False)
    is_edge = np.zeros(len(batch.edges), bool)
    is_edge[[0, *batch.firsts, *(first + end for first, own in pairs for end in own)]] = True
    return is_edge


def sentence_gap_kinds(batch: Batch, by_rules: Array, known_classes: Array) -> Array:
    """For each gap: the class before it, whether it has a space, and the rules' decision.

    It is 0 at a paragraph's edge, and before a character of a class that is not known.
    """
    classes, edges = batch.characters.classes, batch.edges
    kinds = combined(classes[edges - 1], batch.is_spaced[edges], by_rules)
    is_open = batch.is_inner[edges] & np.isin(classes.take(edges, mode="clip"), known_classes)
    return np.where(is_open, kinds, 0)


def sentence_features(batch: Batch, gaps: Array, kinds: Array, by_rules: Array) -> Array:
    """The slots of the features of some gaps, whose ``kinds`` are given."""
    edges, shapes = batch.edges, batch.characters.shapes
    earlier, left, right, later = (
        batch.hashes(edges[gaps + step], edges[gaps + step + 1]) for step in range(-2, 2)
    )
    initials = [
        shapes[edges[gaps + step]] * 2 + batch.is_spaced[edges[gaps + step]]
        for step in range(-2, 2)
    ]
    at, rule = edges[gaps], by_rules[gaps]
    lengths = [np.minimum(edges[gaps + step + 1] - edges[gaps + step], 5) for step in (-2, -1)]
    to_edges = _distances(by_rules, gaps)
    to_spaces = _distances(batch.is_spaced[edges], gaps)
    templates = [
        kinds,
        rule,
        earlier,
        left,
        right,
        later,
        combined(earlier, left),
        combined(left, right),
        combined(right, later),
        combined(left, initials[2]),
        combined(kinds, initials[2]),
        combined(kinds, initials[2], initials[3]),
        combined(rule, initials[2]),
        combined(initials[1], initials[2]),
        combined(*initials[:3]),
        combined(*initials[1:]),
        combined(*initials[:2], *lengths),
        *(batch.hashes(at - size, at) for size in (2, 3, 4)),
        *(batch.hashes(at, at + size) for size in (1, 2, 3, 4)),
        *(combined(each, rule) for each in to_edges),
        *to_spaces,
        combined(*to_spaces),
    ]
    return slots_of(templates, batch.is_spaced[at])


def _distances(is_marked: Array, gaps: Array) -> list[Array]:
    """Roughly how many tokens lie between each gap and the marked gaps on either side of it."""
    marked = np.flatnonzero(is_marked)
    before = marked[np.searchsorted(marked, gaps) - 1]
    after = marked[np.searchsorted(marked, gaps, "right")]
    return [np.digitize(gaps - before, _DISTANCES), np.digitize(after - gaps, _DISTANCES)]
