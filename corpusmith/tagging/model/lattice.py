"""Kernels that prune the labels, and compute probabilities over those that remain.

Pruning has two steps:

- A word type's own features score every trained label. Its hinted labels and the best of the
  others, ``SHORTLIST`` at most, are its shortlist. Tagging does it once a type (``shortlists``).
- For each token, the context's features are added to the scores of the shortlist. The labels within
  a beam of the best, ``WIDTH`` at most, enter the lattice.

The forward-backward algorithm then gives each label's marginal probability under the first-order
model. A token gets the likeliest label of its likeliest tag, not the label on the best path, and
that label's probability is its confidence.

A hint proposes a label because the word had it in training, or because an analyser reads it so. It
is stored as ``label << HINT_KINDS | kinds``, with a bit for each kind of reason.
"""

from typing import NamedTuple

import numpy as np

from corpusmith.core.kernels import borrowing, inner
from corpusmith.tagging.model.feature_keys import Array
from corpusmith.tagging.model.labels import LabelArrays

SHORTLIST = 24
MOST_HINTS = 16
HINT_KINDS = 6
WIDTH = 10
"""The most labels that a token brings into the lattice."""
_SHORTLIST_BEAM = np.float32(8)
"""How far a label on the shortlist may lie below the best one, in training."""
LONGEST_SENTENCE = 250
"""A longer one is tagged in pieces."""
_LARGEST_EXPONENT = 30.0


class Weights(NamedTuple):
    """The CRF's parameters: a sparse matrix of features by atoms, and two dense vectors.

    The matrix is in compressed sparse rows: ``starts`` is int32, ``atoms`` uint16, and all weights
    float32. ``transitions`` has ``TRANSITION_SLOTS`` hashed weights; see ``LabelArrays``.
    """

    starts: Array
    """Feature ``f`` has the weights ``values[starts[f]:starts[f + 1]]`` for those ``atoms``."""
    atoms: Array
    values: Array
    transitions: Array
    hints: Array
    """For each kind of reason why a label is expected of a word."""


class Lattice(NamedTuple):
    """The pruned labels of one sentence. The arrays are used again for each sentence.

    Token ``t`` has the labels ``labels[t, :sizes[t]]``; ``scores``, ``forward`` and ``backward``
    are indexed alike. ``edges[t, i, j]`` joins place ``i`` of token ``t - 1`` to place ``j`` of
    token ``t``. Scores are logarithms until ``connect`` turns them into potentials. Cells beyond
    ``sizes`` hold stale values.
    """

    sizes: Array
    labels: Array
    scores: Array
    edges: Array
    forward: Array
    backward: Array


@inner
def make_lattice() -> Lattice:
    shape = (LONGEST_SENTENCE, WIDTH)
    return Lattice(
        np.zeros(LONGEST_SENTENCE, np.int64),
        np.zeros(shape, np.int32),
        np.zeros(shape),
        np.empty((LONGEST_SENTENCE, WIDTH, WIDTH)),
        np.zeros(shape),
        np.zeros(shape),
    )


@borrowing
def score_atoms(weights: Weights, features: Array, scores: Array) -> None:
    """Set each atom's score to the sum of its weights over the features."""
    starts, atoms, values = weights.starts, weights.atoms, weights.values
    # Touching every row first lets the processor fetch them all at once; the sum is not used.
    touched = np.float32(0)
    for feature in features:
        if feature >= 0 and starts[feature] < len(values):
            touched += values[starts[feature]] + atoms[starts[feature]]
    scores[:] = 0 * touched
    for feature in features:
        if feature >= 0:
            for entry in range(np.uint32(starts[feature]), np.uint32(starts[feature + 1])):
                scores[atoms[entry]] += values[entry]


@borrowing
def score_label(atoms: Array, label: int, scores: Array) -> float:
    total = np.float32(0)
    for atom in atoms[np.uint32(label)]:
        total += scores[atom]
    return float(total)


@borrowing
def score_hint(hint_weights: Array, table: LabelArrays, hint: int, atoms: Array) -> float:
    score = np.float32(score_label(table.atoms, hint >> HINT_KINDS, atoms))
    for kind in range(HINT_KINDS):
        score = np.float32(score + hint_weights[kind] * (hint >> kind & 1))
    return float(score)


@borrowing
def insert(labels: Array, scores: Array, size: int, label: int, score: float) -> int:
    """Keep the best in descending order, and return how many there now are."""
    place = min(size, len(labels) - 1)
    while place > 0 and scores[place - 1] < score:
        labels[place], scores[place] = labels[place - 1], scores[place - 1]
        place -= 1
    labels[place], scores[place] = label, score
    return min(size + 1, len(labels))


@borrowing
def shortlist(
    weights: Weights,
    table: LabelArrays,
    atoms: Array,
    hints: Array,
    nodes: Array,
    labels: Array,
    scores: Array,
) -> None:
    """Fill ``labels`` and ``scores`` with the hinted labels, then the best of the others.

    ``atoms`` has each atom's score, and ``nodes`` is room for the sums along ``table.tree``. Unused
    places have the label -1.
    """
    labels[:] = -1
    least = np.float32(-np.inf)
    tree, leaves, size = table.tree, table.leaves, 0
    for node in range(np.uint64(1), np.uint64(len(tree))):
        nodes[node] = nodes[tree[node, 0]] + atoms[tree[node, 1]]
    for place, hint in enumerate(hints):
        labels[place] = hint >> HINT_KINDS
        scores[place] = score_hint(weights.hints, table, hint, atoms)
        least = max(least, scores[place] - _SHORTLIST_BEAM)
        if labels[place] < len(leaves):
            nodes[leaves[labels[place]]] = -np.inf
    others, other_scores = labels[len(hints) :], scores[len(hints) :]
    for label in range(len(leaves)):
        score = nodes[leaves[label]]
        if score > least:
            size = insert(others, other_scores, size, label, score)
            least = max(
                least, other_scores[size - 1] if size == len(others) else score - _SHORTLIST_BEAM
            )


@borrowing
def add_token(
    lattice: Lattice,
    token: int,
    table: LabelArrays,
    context: Array,
    labels: Array,
    scores: Array,
    beam: float,
) -> None:
    """Put the best of a shortlist, with the scores of the context's atoms, into the lattice."""
    kept, kept_scores = lattice.labels[token], lattice.scores[token]
    size, label_atoms = 0, table.atoms
    for place in range(SHORTLIST):
        if labels[place] < 0:
            break
        score = scores[place] + score_label(label_atoms, labels[place], context)
        is_near = size == 0 or score > kept_scores[0] - beam
        if is_near and (size < WIDTH or score > kept_scores[size - 1]):
            size = insert(kept, kept_scores, size, labels[place], score)
    while size > 1 and kept_scores[size - 1] < kept_scores[0] - beam:
        size -= 1
    lattice.sizes[token] = size


@borrowing
def node_potentials(lattice: Lattice, token: int) -> None:
    """Turn a token's scores into potentials."""
    size, scores = lattice.sizes[token], lattice.scores
    best = scores[token, 0]
    for place in range(1, size):
        best = max(best, scores[token, place])
    for place in range(size):
        scores[token, place] = np.exp(max(scores[token, place] - best, -_LARGEST_EXPONENT))


@borrowing
def edge_potential(weights: Weights, table: LabelArrays, before: int, after: int) -> float:
    total = 0.0
    for facet in range(table.as_left.shape[1]):
        total += weights.transitions[table.as_left[before, facet] ^ table.as_right[after, facet]]
    return float(np.exp(max(min(total, _LARGEST_EXPONENT), -_LARGEST_EXPONENT)))


@borrowing
def connect(lattice: Lattice, length: int, weights: Weights, table: LabelArrays) -> None:
    """Fill in the edges, and turn the scores into potentials."""
    sizes, labels, edges = lattice.sizes, lattice.labels, lattice.edges
    for token in range(length):
        node_potentials(lattice, token)
        for right in range(sizes[token]):
            for left in range(sizes[token - 1] if token else 0):
                before, after = labels[token - 1, left], labels[token, right]
                edges[token, left, right] = edge_potential(weights, table, before, after)


@borrowing
def forward_backward(lattice: Lattice, length: int) -> None:
    """Afterwards ``forward * backward`` is each label's probability."""
    sizes, _, scores, edges, forward, backward = lattice
    for token in range(length):
        total = 0.0
        for right in range(sizes[token]):
            incoming = 0.0 if token else 1.0
            for left in range(sizes[token - 1] if token else 0):
                incoming += forward[token - 1, left] * edges[token, left, right]
            forward[token, right] = incoming * scores[token, right]
            total += forward[token, right]
        for right in range(sizes[token]):
            forward[token, right] /= total
    for token in range(length - 1, -1, -1):
        total, is_last = 0.0, token + 1 == length
        for left in range(sizes[token]):
            outgoing = 1.0 if is_last else 0.0
            for right in range(0 if is_last else sizes[token + 1]):
                onward = scores[token + 1, right] * backward[token + 1, right]
                outgoing += edges[token + 1, left, right] * onward
            backward[token, left] = outgoing
            total += outgoing * forward[token, left]
        for left in range(sizes[token]):
            backward[token, left] /= total
