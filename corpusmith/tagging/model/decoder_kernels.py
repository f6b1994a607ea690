"""The kernels that label tokens, given the shortlists of their types.

A feature is here its place in ``WeightRows``, or -1 if the model lacks it. Most of the time goes on
waiting for memory, so each stage asks for all that a sentence needs before it uses any of it.
"""

from typing import NamedTuple

import numpy as np

from corpusmith.core.kernels import borrowing, kernel
from corpusmith.core.vectors import prefetch
from corpusmith.tagging.model.feature_keys import Array, fetch, find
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
)
from corpusmith.tagging.model.weight_rows import (
    WeightRows,
    add_rows,
    add_up,
    atom_scores,
    fetch_rows,
)

_BEAM = 4.0
"""How far a label in the lattice may lie below the best one."""
_REACH = 2
_EDGE_BITS = 16
_COMMON = 8
_SIDES = np.flatnonzero(np.diff(TEMPLATES[:NEIGHBOUR_TEMPLATES, 0, 0], prepend=0))[:3]
"""Where the templates begin for the word before, the word after, and those further off."""
_LINE = 8
"""The 64-bit numbers in one line of the processor's cache."""


class Types(NamedTuple):
    """What is known of each type. The first two arrays have an extra first row, for no word."""

    profiles: Array
    as_neighbour: Array
    """The features that the type gives to the tokens near it, one for each such template."""
    labels: Array
    scores: Array


def no_recent_edges() -> Array:
    """Rows of a pair of labels and its potential, by a hash. A later pair takes the row."""
    return np.full((1 << _EDGE_BITS, 2), -1.0)


@kernel
def add_up_common(
    rows: WeightRows, parts: int, as_neighbour: Array, counts: Array, types: Array, free: int
) -> int:
    """A type that has come a few times gets one feature for each side, in place of many."""
    scores = atom_scores(rows)
    for word in types:
        for side in range(2 if counts[word] == _COMMON else 0):
            features = as_neighbour[word + 1, _SIDES[side] : _SIDES[side + 1]]
            free = add_up(rows, features, scores, parts, free)
        counts[word] += counts[word] <= _COMMON
    return free


@kernel
def decode(
    weights: Weights,
    rows: WeightRows,
    parts: int,
    features: Array,
    table: LabelArrays,
    known: Types,
    recent: Array,
    types: Array,
    ends: Array,
) -> tuple[Array, Array]:
    """Each token's label and its probability. Contexts weigh only the first ``parts`` atoms."""
    labels, confidence = np.empty(len(types), np.int64), np.empty(len(types))
    lattice, atoms = make_lattice(), atom_scores(rows)
    contexts = np.empty((LONGEST_SENTENCE, len(TEMPLATES)), np.int64)
    padded = np.zeros(LONGEST_SENTENCE + 2 * _REACH, np.int64)
    start = 0
    for end in ends:
        sentence = types[start:end]
        _find_contexts(features, known, sentence, padded, contexts)
        _fetch_types(known, types[end : end + len(sentence) + _REACH])
        _fill(lattice, rows, parts, table, known, sentence, contexts, atoms)
        _connect(lattice, len(sentence), weights, table, recent)
        forward_backward(lattice, len(sentence))
        _choose(lattice, table.tags, labels[start:end], confidence[start:end])
        start = end
    return labels, confidence


@borrowing
def _fetch_types(known: Types, types: Array) -> None:
    traits = known.profiles.shape[1]
    for word in types:
        for column in range(0, traits + _LINE - 1, _LINE):
            prefetch(known.profiles, (word + 1) * traits + min(column, traits - 1))
        for column in range(0, NEIGHBOUR_TEMPLATES, _LINE):
            prefetch(known.as_neighbour, (word + 1) * NEIGHBOUR_TEMPLATES + column)
        prefetch(known.labels, word * SHORTLIST)
        prefetch(known.scores, word * SHORTLIST)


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
    parts: int,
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
            add_rows(rows, contexts[token], atoms, parts)
        add_token(lattice, token, table, atoms, labels, scores, _BEAM)


@borrowing
def _connect(
    lattice: Lattice, length: int, weights: Weights, table: LabelArrays, recent: Array
) -> None:
    """As ``lattice.connect``. The weights do not change here, so edges can be remembered."""
    sizes, labels, edges = lattice.sizes, lattice.labels, lattice.edges
    for token in range(length):
        node_potentials(lattice, token)
        if token and sizes[token - 1] * sizes[token] == 1:
            edges[token, 0, 0] = 1
            continue
        for left in range(sizes[token - 1] if token else 0):
            for right in range(sizes[token]):
                before, after = labels[token - 1, left], labels[token, right]
                pair, slot = before << 24 | after, (before * 20_251 + after) & (1 << _EDGE_BITS) - 1
                if recent[slot, 0] != pair:
                    recent[slot, 0] = pair
                    recent[slot, 1] = edge_potential(weights, table, before, after)
                edges[token, left, right] = recent[slot, 1]


@borrowing
def _choose(lattice: Lattice, tags: Array, chosen: Array, confidence: Array) -> None:
    """For each token, the likeliest label of the likeliest tag."""
    sizes, labels, _, _, forward, backward = lattice
    for token in range(len(chosen)):
        best_of_tag, best, label = -1.0, -1.0, labels[token, 0]
        for place in range(sizes[token]):
            of_tag, own = 0.0, forward[token, place] * backward[token, place]
            for other in range(sizes[token]):
                if tags[labels[token, other]] == tags[labels[token, place]]:
                    of_tag += forward[token, other] * backward[token, other]
            if of_tag > best_of_tag or (of_tag == best_of_tag and own > best):
                best_of_tag, best, label = of_tag, own, labels[token, place]
        chosen[token], confidence[token] = label, best
