"""The two kernels of tagging: one for new word types, and one for tokens.

A feature is here its place in ``WeightRows``, or -1 if the model lacks it. Most of the time goes on
waiting for memory, so a sentence's features are all looked up before any weight is needed.
"""

from typing import NamedTuple

import numpy as np

from corpusmith.core.kernels import borrowing, kernel
from corpusmith.tagging.model.feature_keys import Array, Ragged, fetch, find, row
from corpusmith.tagging.model.features import NEIGHBOUR_TEMPLATES, TEMPLATES, context_key
from corpusmith.tagging.model.labels import LabelArrays
from corpusmith.tagging.model.lattice import (
    LONGEST_SENTENCE,
    SHORTLIST,
    Lattice,
    Weights,
    add_token,
    edge_potential,
    forward_backward,
    make_lattice,
    node_potentials,
    shortlist,
)
from corpusmith.tagging.model.weight_rows import WeightRows, add_rows, atom_scores, fetch_rows

_BEAM = 4.0
"""How far a label in the lattice may lie below the best one."""
_REACH = 2
_EDGE_BITS = 15


class Types(NamedTuple):
    """What is known of each type. The first two arrays have an extra first row, for no word."""

    profiles: Array
    as_neighbour: Array
    """The features that the type gives to the tokens near it, one for each such template."""
    labels: Array
    scores: Array


class RecentEdges(NamedTuple):
    """The potentials of pairs of labels, by a hash of the pair. A later pair takes the slot."""

    pairs: Array
    potentials: Array


def no_recent_edges() -> RecentEdges:
    return RecentEdges(np.full(1 << _EDGE_BITS, -1), np.zeros(1 << _EDGE_BITS))


@kernel
def shortlist_all(
    weights: Weights, rows: WeightRows, table: LabelArrays, features: Ragged, hints: Ragged
) -> tuple[Array, Array]:
    count = len(features.starts) - 1
    labels = np.empty((count, SHORTLIST), np.int32)
    scores = np.zeros((count, SHORTLIST), np.float32)
    atoms, nodes = atom_scores(rows), np.zeros(len(table.tree), np.float32)
    for word in range(count):
        add_rows(rows, row(features, word), atoms)
        fetch_rows(rows, row(features, min(word + 1, count - 1)))
        shortlist(weights, table, atoms, row(hints, word), nodes, labels[word], scores[word])
    return labels, scores


@kernel
def decode(
    weights: Weights,
    rows: WeightRows,
    features: Array,
    table: LabelArrays,
    known: Types,
    recent: RecentEdges,
    types: Array,
    ends: Array,
) -> tuple[Array, Array]:
    """The place of each token's label in its shortlist, and the label's probability."""
    places, confidence = np.empty(len(types), np.int64), np.empty(len(types))
    lattice, atoms = make_lattice(), atom_scores(rows)
    contexts = np.empty((LONGEST_SENTENCE, len(TEMPLATES)), np.int64)
    padded = np.zeros(LONGEST_SENTENCE + 2 * _REACH, np.int64)
    start = 0
    for end in ends:
        sentence = types[start:end]
        _find_contexts(features, known, sentence, padded, contexts)
        _fill(lattice, rows, table, known, sentence, contexts, atoms)
        _connect(lattice, len(sentence), weights, table, recent)
        forward_backward(lattice, len(sentence))
        _choose(lattice, table.tags, known.labels, sentence, places[start:], confidence[start:])
        start = end
    return places, confidence


@borrowing
def _find_contexts(
    features: Array, known: Types, sentence: Array, padded: Array, contexts: Array
) -> None:
    """Set each token's features, unless its shortlist leaves no choice."""
    profiles, as_neighbour, labels, _ = known
    for at in range(len(sentence) + _REACH):
        padded[at + _REACH] = sentence[at] + 1 if at < len(sentence) else 0
    for token in range(len(sentence)):
        if labels[sentence[token], 1] < 0:
            continue
        for number in range(NEIGHBOUR_TEMPLATES):
            other = padded[token + _REACH + TEMPLATES[number, 0, 0]]
            contexts[token, number] = as_neighbour[other, number]
        for number in range(NEIGHBOUR_TEMPLATES, len(TEMPLATES)):
            first = profiles[
                padded[token + _REACH + TEMPLATES[number, 0, 0]], TEMPLATES[number, 0, 1]
            ]
            second = profiles[
                padded[token + _REACH + TEMPLATES[number, 1, 0]], TEMPLATES[number, 1, 1]
            ]
            contexts[token, number] = context_key(number, first, second)
            fetch(features, contexts[token, number])
    for token in range(len(sentence)):
        if labels[sentence[token], 1] >= 0:
            for number in range(NEIGHBOUR_TEMPLATES, len(TEMPLATES)):
                contexts[token, number] = find(features, contexts[token, number])


@borrowing
def _fill(
    lattice: Lattice,
    rows: WeightRows,
    table: LabelArrays,
    known: Types,
    sentence: Array,
    contexts: Array,
    atoms: Array,
) -> None:
    for token in range(len(sentence)):
        labels, scores = known.labels[sentence[token]], known.scores[sentence[token]]
        if token + 1 < len(sentence) and known.labels[sentence[token + 1], 1] >= 0:
            fetch_rows(rows, contexts[token + 1])
        if labels[1] >= 0:
            add_rows(rows, contexts[token], atoms)
        add_token(lattice, token, table, atoms, labels, scores, _BEAM)


@borrowing
def _connect(
    lattice: Lattice, length: int, weights: Weights, table: LabelArrays, recent: RecentEdges
) -> None:
    """As ``lattice.connect``. The weights do not change here, so edges can be remembered."""
    sizes, labels, edges = lattice.sizes, lattice.labels, lattice.edges
    for token in range(length):
        node_potentials(lattice, token)
        for left in range(sizes[token - 1] if token else 0):
            for right in range(sizes[token]):
                before, after = labels[token - 1, left], labels[token, right]
                pair, slot = before << 32 | after, (before * 20_251 + after) & (1 << _EDGE_BITS) - 1
                if recent.pairs[slot] != pair:
                    recent.pairs[slot] = pair
                    recent.potentials[slot] = edge_potential(weights, table, before, after)
                edges[token, left, right] = recent.potentials[slot]


@borrowing
def _choose(
    lattice: Lattice,
    tags: Array,
    shortlists: Array,
    sentence: Array,
    places: Array,
    confidence: Array,
) -> None:
    """For each token, the likeliest label of the likeliest tag."""
    sizes, labels, _, _, forward, backward = lattice
    for token in range(len(sentence)):
        best_of_tag, best, label = -1.0, -1.0, labels[token, 0]
        for place in range(sizes[token]):
            of_tag, own = 0.0, forward[token, place] * backward[token, place]
            for other in range(sizes[token]):
                if tags[labels[token, other]] == tags[labels[token, place]]:
                    of_tag += forward[token, other] * backward[token, other]
            if of_tag > best_of_tag or (of_tag == best_of_tag and own > best):
                best_of_tag, best, label = of_tag, own, labels[token, place]
        place = 0
        while shortlists[sentence[token], place] != label:
            place += 1
        places[token], confidence[token] = place, best
