"""Kernels that give new word types their shortlists in tagging, ``LANES`` words at a time.

Every trained label is scored for every word, by sums along ``LabelArrays.tree``. With a column for
each word, a node's sums are one instruction, and so is the test whether any word keeps a label.
Training does the same for one word at a time, and keeps more labels; see ``lattice``.
"""

import numpy as np

from corpusmith.core.kernels import borrowing, kernel
from corpusmith.core.vectors import LANES, add_lanes, any_above
from corpusmith.tagging.model.feature_keys import Array, Ragged, row
from corpusmith.tagging.model.labels import LabelArrays
from corpusmith.tagging.model.lattice import HINT_KINDS, SHORTLIST, insert, score_hint
from corpusmith.tagging.model.weight_rows import WeightRows, add_rows, atom_scores, fetch_rows


@kernel
def shortlist_all(
    rows: WeightRows,
    hint_weights: Array,
    table: LabelArrays,
    features: Ragged,
    hints: Ragged,
    beam: float,
) -> tuple[Array, Array]:
    """Each word's hinted labels, those within ``beam`` of its best, then -1; and their scores."""
    count = len(features.starts) - 1
    labels = np.full((count, SHORTLIST), -1, np.int32)
    scores = np.zeros((count, SHORTLIST), np.float32)
    by_word = np.zeros((LANES, len(atom_scores(rows))), np.float32)
    atoms = np.empty((rows.atom_count + 1, LANES), np.float32)
    nodes, least = np.empty((len(table.tree), LANES), np.float32), np.empty(LANES, np.float32)
    nodes[0] = 0
    for first in range(0, count, LANES):
        least[:] = np.inf
        for word in range(first, min(first + LANES, count)):
            own = by_word[word - first]
            fetch_rows(rows, row(features, min(word + 1, count - 1)))
            add_rows(rows, row(features, word), own, rows.atom_count)
            best = -np.inf
            for place, hint in enumerate(row(hints, word)):
                labels[word, place] = hint >> HINT_KINDS
                scores[word, place] = score_hint(hint_weights, table, hint, own)
                best = max(best, scores[word, place])
            least[word - first] = best - beam
        for atom in range(len(atoms)):
            for lane in range(LANES):
                atoms[atom, lane] = by_word[lane, atom]
        for node in range(1, len(nodes)):
            parent, atom = table.tree[node, 0], table.tree[node, 1]
            add_lanes(nodes, node * LANES, nodes, parent * LANES, atoms, atom * LANES)
        for label in range(len(table.leaves)):
            leaf = table.leaves[label]
            for lane in range(LANES if any_above(nodes, leaf * LANES, least, 0) else 0):
                if nodes[leaf, lane] > least[lane]:
                    word, score = first + lane, nodes[leaf, lane]
                    _offer(labels[word], scores[word], len(row(hints, word)), label, score)
                    is_full = labels[word, SHORTLIST - 1] >= 0
                    last = scores[word, SHORTLIST - 1] if is_full else -np.inf
                    least[lane] = max(least[lane], score - beam, last)
    for word in range(count):
        _trim(labels[word], scores[word], len(row(hints, word)), beam)
    return labels, scores


@borrowing
def _offer(labels: Array, scores: Array, hinted: int, label: int, score: float) -> None:
    """Put a label in its place after the ``hinted`` ones, unless it is one of those."""
    size = 0
    while size < SHORTLIST and labels[size] >= 0:
        if labels[size] == label:
            return
        size += 1
    insert(labels[hinted:], scores[hinted:], size - hinted, label, score)


@borrowing
def _trim(labels: Array, scores: Array, hinted: int, beam: float) -> None:
    """Drop the labels that were kept before a much better one came."""
    best = -np.inf
    for place in range(SHORTLIST):
        if labels[place] >= 0:
            best = max(best, scores[place])
        if place >= hinted and scores[place] < best - beam:
            labels[place] = -1
