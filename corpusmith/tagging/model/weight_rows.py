"""A trained model's weights, laid out so that the processor can add many of them at once.

The commonest features have a weight for most of the first atoms. Written out with their zeros,
those are added as vectors, which gives the same sums several times faster.
"""

from typing import NamedTuple

import numpy as np

from corpusmith.core.kernels import kernel
from corpusmith.tagging.model.feature_keys import Array

_BLOCK = 32
_WORTH_A_BLOCK = 6
"""Adding a block takes about as long as adding this many single weights."""


class WeightRows(NamedTuple):
    """``Weights`` for tagging: each feature has a dense vector, then its other weights singly."""

    bounds: Array
    """For each feature, where its weights start, where the single ones start, and their end."""
    atoms: Array
    """The atom of each single weight. The weights before them are for atoms 0, 1, 2 and so on."""
    values: Array


@kernel
def atom_scores(atom_count: int) -> Array:
    """Room for every atom, for the one that fills up labels, and for the rest of a block."""
    return np.zeros(atom_count + _BLOCK, np.float32)


@kernel
def lay_out(starts: Array, atoms: Array, values: Array, atom_count: int) -> WeightRows:
    bounds = np.empty((len(starts) - 1, 3), np.uint32)
    in_block, size = np.zeros(atom_count // _BLOCK + 1, np.int64), 0
    for feature in range(len(bounds)):
        own = starts[feature + 1] - starts[feature]
        width, covered = 0, 0
        if own > _WORTH_A_BLOCK:
            width, covered = _vector(atoms[starts[feature] : starts[feature + 1]], in_block)
        bounds[feature, 0], bounds[feature, 1] = size, size + width
        size += width + own - covered
        bounds[feature, 2] = size
    rows = WeightRows(bounds, np.zeros(size + 1, np.uint16), np.zeros(size + 1, np.float32))
    for feature in range(len(bounds)):
        start, single = np.int64(bounds[feature, 0]), np.int64(bounds[feature, 1])
        vector_width = single - start
        for entry in range(starts[feature], starts[feature + 1]):
            if atoms[entry] < vector_width:
                rows.values[start + atoms[entry]] = values[entry]
            else:
                rows.atoms[single], rows.values[single] = atoms[entry], values[entry]
                single += 1
    return rows


@kernel
def _vector(atoms: Array, in_block: Array) -> tuple[int, int]:
    """The width of the vector that saves most time, and how many of the atoms lie in it."""
    in_block[:] = 0
    for atom in atoms:
        in_block[atom // _BLOCK] += 1
    blocks, covered, so_far = 0, 0, 0
    for block in range(len(in_block)):
        so_far += in_block[block]
        if so_far - covered > _WORTH_A_BLOCK * (block + 1 - blocks):
            blocks = block + 1
            covered = so_far
    return blocks * _BLOCK, covered


@kernel
def add_rows(rows: WeightRows, features: Array, scores: Array) -> None:
    """Set each atom's score to the sum of its weights."""
    bounds, atoms, values = rows
    # Touching every row first lets the processor fetch them all at once; the sum is not used.
    touched = np.float32(0)
    for feature in features:
        if feature >= 0:
            touched += values[bounds[feature, 0]] + atoms[bounds[feature, 1]]
    scores[:] = 0 * touched
    for feature in features:
        if feature >= 0:
            start, single = np.uint64(bounds[feature, 0]), np.uint64(bounds[feature, 1])
            for atom in range(single - start):
                scores[atom] += values[start + atom]
            for entry in range(single, np.uint64(bounds[feature, 2])):
                scores[atoms[entry]] += values[entry]
