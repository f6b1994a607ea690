"""A trained model's weights, laid out so that the processor can add many of them at once.

Tagging mostly waits for weights to come from memory, so each is a 16-bit multiple of one ``unit``,
a power of two. Sums of them are exact, in whatever order they are taken.

The commonest features have a weight for most of the first atoms. Written out with their zeros,
those are added as vectors. A feature's other weights follow singly. One number, its *place*, says
where its weights start and how many of each kind there are, so that finding a feature takes no
second look into memory.
"""

from typing import NamedTuple

import numpy as np

from corpusmith.core.kernels import borrowing, inner, kernel
from corpusmith.core.vectors import BLOCK, add_block, prefetch
from corpusmith.tagging.model.feature_keys import Array

_WORTH_A_BLOCK = 2
"""Adding a block takes about as long as adding this many single weights."""
_SPARE = 6 << 20
_WEIGHT_BITS, _LARGEST_SUM = 13, (1 << 15) - 1
"""The largest weight leaves two bits free, so that most sums fit into a cell too."""
_START_SHIFT, _BLOCKS_SHIFT = 29, 17
_SINGLES_MASK = (1 << _BLOCKS_SHIFT) - 1
_BLOCKS_MASK = (1 << _START_SHIFT - _BLOCKS_SHIFT) - 1


class WeightRows(NamedTuple):
    """``Weights`` for tagging. A single weight takes two cells: its atom, then its value."""

    values: Array
    atoms: Array
    """The same memory, without a sign."""
    unit: float
    atom_count: int
    spare: int
    """Where the cells begin that are left free for ``add_up``."""


def lay_out(
    starts: Array, atoms: Array, values: Array, atom_count: int
) -> tuple[WeightRows, Array]:
    """The rows, and each feature's place in them."""
    places, size = _places(starts, atoms, atom_count)
    cells = np.zeros(size + _SPARE + 2 * BLOCK, np.int16)
    cells = cells[-cells.ctypes.data // cells.itemsize % BLOCK :]
    unit = 2.0 ** (int(np.frexp(np.abs(values).max(initial=0))[1]) - _WEIGHT_BITS)
    rows = WeightRows(cells, cells.view(np.uint16), unit, atom_count, size + -size % BLOCK)
    _write(rows, places, starts, atoms, np.rint(values / unit).astype(np.int16))
    return rows, places


@kernel
def _places(starts: Array, atoms: Array, atom_count: int) -> tuple[Array, int]:
    places = np.empty(len(starts) - 1, np.int64)
    in_block, size = np.zeros(atom_count // BLOCK + 1, np.int64), 0
    for feature in range(len(places)):
        singles, blocks = starts[feature + 1] - starts[feature], 0
        if singles > _WORTH_A_BLOCK:
            blocks, covered = _vector(atoms[starts[feature] : starts[feature + 1]], in_block)
            singles -= covered
        if blocks:
            size += -size % BLOCK
        places[feature] = size << _START_SHIFT | blocks << _BLOCKS_SHIFT | singles
        size += blocks * BLOCK + 2 * singles
    return places, size


@borrowing
def _vector(atoms: Array, in_block: Array) -> tuple[int, int]:
    """The number of blocks that saves most time, and how many of the atoms lie in them."""
    in_block[:] = 0
    for atom in atoms:
        in_block[atom // BLOCK] += 1
    blocks, covered, so_far = 0, 0, 0
    for block in range(len(in_block)):
        so_far += in_block[block]
        if so_far - covered > _WORTH_A_BLOCK * (block + 1 - blocks):
            blocks = block + 1
            covered = so_far
    return blocks, covered


@borrowing
def _extent(place: int) -> tuple[int, int, int]:
    """Where a feature's weights start, where the single ones start, and their end."""
    start = place >> _START_SHIFT
    single = start + (place >> _BLOCKS_SHIFT & _BLOCKS_MASK) * BLOCK
    return start, single, single + 2 * (place & _SINGLES_MASK)


@kernel
def _write(rows: WeightRows, places: Array, starts: Array, atoms: Array, values: Array) -> None:
    for feature in range(len(places)):
        start, single, _ = _extent(places[feature])
        width = single - start
        for entry in range(starts[feature], starts[feature + 1]):
            if atoms[entry] < width:
                rows.values[start + atoms[entry]] = values[entry]
            else:
                rows.atoms[single], rows.values[single + 1] = atoms[entry], values[entry]
                single += 2


@inner
def atom_scores(rows: WeightRows) -> Array:
    """Room for every atom, for the one that fills up labels, and for the rest of a block."""
    return np.zeros(rows.atom_count + BLOCK, np.float32)


@borrowing
def fetch_rows(rows: WeightRows, places: Array) -> None:
    """Most rows are short, and a branch would cost more than a line that is not needed."""
    for place in places:
        start = max(place, 0) >> _START_SHIFT
        prefetch(rows.values, start)
        prefetch(rows.values, start + BLOCK)


@borrowing
def add_rows(rows: WeightRows, places: Array, scores: Array, atom_count: int) -> None:
    """Set the score of each of the first atoms to the sum of its weights."""
    values, atoms = rows.values, rows.atoms
    scores[:atom_count] = 0
    for place in places:
        if place < 0:
            continue
        start, single, end = _extent(place)
        for atom in range(0, single - start, BLOCK):
            add_block(scores, atom, values, start + atom)
        for cell in range(single, end, 2):
            scores[atoms[np.uint64(cell)]] += values[np.uint64(cell + 1)]
    for atom in range(atom_count):
        scores[atom] *= np.float32(rows.unit)


@borrowing
def add_up(rows: WeightRows, places: Array, scores: Array, atom_count: int, free: int) -> int:
    """Replace features that always come together by one that has their sums, if these have room.

    The sums are written from the cell ``free`` on, and the next free cell is returned.
    """
    blocks = (atom_count + BLOCK - 1) // BLOCK
    if free + blocks * BLOCK > len(rows.values):
        return free
    add_rows(rows, places, scores, atom_count)
    for atom in range(atom_count):
        if abs(scores[atom]) > _LARGEST_SUM * rows.unit:
            return free
        rows.values[free + atom] = scores[atom] / rows.unit
    places[:] = -1
    places[0] = free << _START_SHIFT | blocks << _BLOCKS_SHIFT
    return free + blocks * BLOCK
