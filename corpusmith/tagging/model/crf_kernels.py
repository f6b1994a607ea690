"""Kernels that train the CRF: AdaGrad on the log-likelihood, with dropout and a margin.

For each sentence, features are dropped at random, the lattice is built from the rest, and each
known label is put back if pruning removed it. Wrong labels get a bonus, so that the right one must
win by a margin (softmax-margin: Gimpel and Smith 2010). The gradient of a node or edge is its
probability given the known labels, less its probability without them. So a token with no label is
summed over, and serves as context.

AdaGrad (Duchi, Hazan and Singer 2011) moves a weight by ``rate * gradient / sqrt(squares)``, where
``squares`` is the running sum of that weight's squared gradients. These sums are kept in a second
``Weights`` of the same layout. Negligible gradients are skipped.
"""

from typing import NamedTuple

import numpy as np

from corpusmith.core.kernels import borrowing, kernel
from corpusmith.tagging.model.feature_keys import (
    WHOLE_LABELS,
    Array,
    Ragged,
    adagrad,
    mix,
    row,
)
from corpusmith.tagging.model.labels import LabelArrays
from corpusmith.tagging.model.lattice import (
    HINT_KINDS,
    LONGEST_SENTENCE,
    SHORTLIST,
    WIDTH,
    Lattice,
    Weights,
    add_token,
    connect,
    forward_backward,
    make_lattice,
    score_atoms,
    score_label,
    shortlist,
)

_NEGLIGIBLE = 2e-3
_BEAM = 6.0
"""Wider than in tagging, where no wrong label has a lead."""


class Examples(NamedTuple):
    """The training text as arrays. Features are numbers, with -1 for one that is absent.

    Token ``t`` has its own features and hints in row ``types[t]``, and a feature for each template
    in ``contexts[t]``. Sentence ``s`` runs from ``bounds[s]`` up to ``bounds[s + 1]``.
    """

    features: Ragged
    hints: Ragged
    """These two have a row for each word type; the others for each token."""
    types: Array
    contexts: Array
    gold: Array
    """-1 where the label is not known: such a token is only context."""
    bounds: Array


@kernel
def weight_layout(
    examples: Examples, table: LabelArrays, keys: Array, counts: tuple[int, int, int]
) -> tuple[Array, Array]:
    """``Weights.starts`` and ``Weights.atoms``: which atoms each feature has a weight for.

    ``counts`` is the number of leading atoms that every feature gets, the number of atoms that are
    parts of labels, and the number of all atoms. Beyond the leading ones, a feature gets the atoms
    of the right labels of its tokens; those of whole labels only if its key has ``WHOLE_LABELS``.
    """
    always, parts, atom_count = counts
    seen = np.zeros((len(keys), atom_count // 8 + 1), np.uint8)
    size = always * len(keys)
    for token, gold in enumerate(examples.gold):
        own = row(examples.features, examples.types[token])
        for feature in np.concatenate((own, examples.contexts[token])):
            if feature < 0 or gold < 0:
                continue
            limit = atom_count if keys[feature] & WHOLE_LABELS else parts
            for atom in table.atoms[gold]:
                if always <= atom < limit and not seen[feature, atom >> 3] >> (atom & 7) & 1:
                    seen[feature, atom >> 3] |= 1 << (atom & 7)
                    size += 1
    starts, atoms = np.zeros(len(keys) + 1, np.int32), np.empty(size, np.uint16)
    size = 0
    for feature in range(len(keys)):
        for atom in range(atom_count):
            if atom < always or seen[feature, atom >> 3] >> (atom & 7) & 1:
                atoms[size] = atom
                size += 1
        starts[feature + 1] = size
    return starts, atoms


@kernel
def train_epoch(
    weights: Weights,
    squares: Weights,
    table: LabelArrays,
    atom_count: int,
    examples: Examples,
    order: Array,
    seed: int,
    rate: float,
    dropout: float,
    margin: float,
) -> None:
    """One pass over the sentences in ``order``. A wrong label is given a lead of ``margin``."""
    lattice = make_lattice()
    own, context = np.zeros(atom_count + 1, np.float32), np.zeros(atom_count + 1, np.float32)
    labels, scores = np.empty(SHORTLIST, np.int32), np.empty(SHORTLIST, np.float32)
    tree = np.zeros(len(table.tree), np.float32)
    most = np.max(examples.features.starts[1:] - examples.features.starts[:-1])
    active = np.empty((LONGEST_SENTENCE, most + examples.contexts.shape[1]), np.int64)
    nodes, edges = np.zeros_like(lattice.scores), np.zeros_like(lattice.edges)
    for sentence in order:
        start, end = examples.bounds[sentence], examples.bounds[sentence + 1]
        for token in range(end - start):
            word, gold = examples.types[start + token], examples.gold[start + token]
            seed = _sample(row(examples.features, word), active[token, :most], seed, dropout)
            seed = _sample(examples.contexts[start + token], active[token, most:], seed, dropout)
            score_atoms(weights, active[token, :most], own)
            score_atoms(weights, active[token, most:], context)
            shortlist(weights, table, own, row(examples.hints, word), tree, labels, scores)
            add_token(lattice, token, table, context, labels, scores, _BEAM)
            if gold >= 0:
                score = score_label(table.atoms, gold, own)
                for place in range(SHORTLIST):
                    score = scores[place] if labels[place] == gold else score
                _add_gold(lattice, token, gold, score + score_label(table.atoms, gold, context))
                _add_margin(lattice, token, gold, table.tags, margin)
        connect(lattice, end - start, weights, table)
        _gradients(lattice, examples.gold[start:end], nodes, edges)
        for token in range(end - start):
            hints = row(examples.hints, examples.types[start + token])
            present = lattice.labels[token, : lattice.sizes[token]]
            _learn_labels(weights, squares, table, active[token], present, nodes[token], own, rate)
            _learn_hints(weights, squares, hints, present, nodes[token], rate)
        _learn_transitions(weights, squares, table, lattice, edges[: end - start], rate)


@borrowing
def _sample(features: Array, active: Array, seed: int, dropout: float) -> int:
    active[len(features) :] = -1
    for place in range(len(features)):
        seed = mix(seed, place)
        active[place] = features[place] if (seed & 0xFFFF) >= dropout * 0x10000 else -1
    return seed


@borrowing
def _add_gold(lattice: Lattice, token: int, gold: int, score: float) -> None:
    """Pruning must not take the right label away from training."""
    size = lattice.sizes[token]
    for place in range(size):
        if lattice.labels[token, place] == gold:
            return
    place = min(size, WIDTH - 1)
    lattice.labels[token, place], lattice.scores[token, place] = gold, score
    lattice.sizes[token] = place + 1


@borrowing
def _add_margin(lattice: Lattice, token: int, gold: int, tags: Array, margin: float) -> None:
    for place in range(lattice.sizes[token]):
        label = lattice.labels[token, place]
        lattice.scores[token, place] += margin * ((label != gold) + (tags[label] != tags[gold])) / 2


@borrowing
def _gradients(lattice: Lattice, gold: Array, nodes: Array, edges: Array) -> None:
    """What is expected given the known labels, less what the model expects by itself."""
    nodes[: len(gold)] = 0
    edges[: len(gold)] = 0
    _expect(lattice, len(gold), -1.0, nodes, edges)
    for token in range(len(gold)):
        for place in range(lattice.sizes[token] if gold[token] >= 0 else 0):
            lattice.scores[token, place] = lattice.labels[token, place] == gold[token]
    _expect(lattice, len(gold), 1.0, nodes, edges)


@borrowing
def _expect(lattice: Lattice, length: int, sign: float, nodes: Array, pairs: Array) -> None:
    forward_backward(lattice, length)
    sizes, _, _, edges, forward, backward = lattice
    for token in range(length):
        lefts = sizes[token - 1] if token else 0
        for right in range(sizes[token]):
            probability = sign * forward[token, right] * backward[token, right]
            nodes[token, right] += probability
            incoming = 0.0
            for left in range(lefts):
                incoming += forward[token - 1, left] * edges[token, left, right]
            for left in range(lefts):
                share = forward[token - 1, left] * edges[token, left, right] / incoming
                pairs[token, left, right] += probability * share


@borrowing
def _learn_labels(
    weights: Weights,
    squares: Weights,
    table: LabelArrays,
    features: Array,
    labels: Array,
    gradients: Array,
    by_atom: Array,
    rate: float,
) -> None:
    by_atom[:] = 0
    largest = 0.0
    for place, label in enumerate(labels):
        largest = max(largest, abs(gradients[place]))
        for atom in table.atoms[label]:
            by_atom[atom] += gradients[place]
    if largest < _NEGLIGIBLE:
        return
    starts, atoms, values, sums = weights.starts, weights.atoms, weights.values, squares.values
    for feature in features:
        if feature >= 0:
            for entry in range(np.uint32(starts[feature]), np.uint32(starts[feature + 1])):
                gradient = by_atom[atoms[entry]]
                if abs(gradient) > _NEGLIGIBLE / 4:
                    sums[entry] += gradient * gradient
                    values[entry] += np.float32(rate) * gradient / np.sqrt(sums[entry])


@borrowing
def _learn_hints(
    weights: Weights, squares: Weights, hints: Array, labels: Array, gradients: Array, rate: float
) -> None:
    for kind in range(HINT_KINDS):
        gradient = 0.0
        for hint in hints:
            for place in range(len(labels) if hint >> kind & 1 else 0):
                gradient += gradients[place] * (labels[place] == hint >> HINT_KINDS)
        adagrad(weights.hints, squares.hints, kind, gradient, rate)


@borrowing
def _learn_transitions(
    weights: Weights,
    squares: Weights,
    table: LabelArrays,
    lattice: Lattice,
    edges: Array,
    rate: float,
) -> None:
    sizes, labels, as_left, as_right = lattice.sizes, lattice.labels, table.as_left, table.as_right
    values, sums = weights.transitions, squares.transitions
    for token in range(1, len(edges)):
        for left in range(sizes[token - 1]):
            for right in range(sizes[token]):
                gradient = edges[token, left, right]
                if abs(gradient) < _NEGLIGIBLE / 4:
                    continue
                before, after = labels[token - 1, left], labels[token, right]
                for facet in range(as_left.shape[1]):
                    slot = as_left[before, facet] ^ as_right[after, facet]
                    adagrad(values, sums, slot, gradient, rate)
