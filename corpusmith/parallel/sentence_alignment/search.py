"""The best sequence of beads, and the probability of each, by dynamic programming in a band.

There are two states. A cell is *matched* if the last bead had sentences on both sides, and *in a
gap* if it was a lone sentence. Opening a gap costs more than going on with it (Gotoh 1982), so a
missing chapter stays in one piece.

Scores are natural logarithms. They come a row at a time, as an array with a line for each of the
``shapes`` and a column for each cell of the band's row, where the bead ends. Only the last few rows
are kept at full width, in a ring, so that a row's predecessors are read in one step.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from corpusmith.parallel.sentence_alignment.band import Band
from corpusmith.parallel.word_alignment.word_forms import Array

IMPOSSIBLE = -1e18
GAP_OPENS = -5.0
GAP_GOES_ON = -1.2
_FROM_ABOVE, _GOES_ON_ABOVE, _GOES_ON_LEFT, _IN_GAP = 1, 2, 4, 8


class _Ring:
    """The latest rows, with impossible cells around the band."""

    def __init__(self, band: Band, reach: int, layers: int = 1) -> None:
        self._band, self._reach = band, reach
        self._cells = np.full((reach + 1, layers, band.high[-1] + 2 * reach), IMPOSSIBLE)
        self._filled = [slice(0)] * (reach + 1)

    def put(self, row: int, values: Array) -> None:
        slot = row % len(self._cells)
        self._cells[slot, :, self._filled[slot]] = IMPOSSIBLE
        self._filled[slot] = self._columns(row)
        self._cells[slot, :, self._filled[slot]] = values

    def get(self, row: int, down: Array, right: Array, layers: Array | int = 0) -> Array:
        """For each offset, the cells that lie so far from those of the row."""
        columns = self._columns(row)
        _, depth, width = self._cells.shape
        starts = ((row + down) % len(self._cells) * depth + layers) * width + right
        cells: Array = self._cells.take(starts[:, None] + np.arange(columns.start, columns.stop))
        return cells

    def _columns(self, row: int) -> slice:
        return slice(self._band.low[row] + self._reach, self._band.high[row] + self._reach)


def best_path(band: Band, shapes: Array, scores: Iterable[Array]) -> tuple[Array, Array]:
    """The Viterbi path, and the score of each of its beads."""
    choices, flags, totals = [], [], []
    for arrivals, opened, continued, matched, gap in _forward(band, shapes, scores, np.maximum):
        above = np.maximum(opened, continued)
        flag = _FROM_ABOVE * (above >= gap - 1e-6) + _GOES_ON_ABOVE * (continued > opened)
        flag += _IN_GAP * (gap > matched)
        flag[1:] += _GOES_ON_LEFT * (gap[:-1] + GAP_GOES_ON > matched[:-1] + GAP_OPENS)
        choices.append(arrivals.argmax(axis=0).astype(np.int8))
        flags.append(flag.astype(np.int8))
        totals.append(np.maximum(matched, gap).astype(np.float32))

    row, column = len(band.low) - 1, int(band.high[-1]) - 1
    path, reached, stays_in_gap = [], [], False
    while row or column:
        place = column - band.low[row]
        path.append((row, column))
        reached.append(totals[row][place])
        cell = flags[row][place]
        if not (stays_in_gap or cell & _IN_GAP):
            down, right = shapes[choices[row][place]]
            row, column = row - down, column - right
        elif cell & _FROM_ABOVE:
            row, stays_in_gap = row - 1, cell & _GOES_ON_ABOVE
        else:
            column, stays_in_gap = column - 1, cell & _GOES_ON_LEFT
    return np.array([(0, 0), *path[::-1]]), np.diff([0, *reached[::-1]])


def bead_probabilities(band: Band, shapes: Array, scores: Sequence[Array], path: Array) -> Array:
    """For each bead of the path, the share of all paths' probability that goes through it.

    For a lone sentence it is the probability of being alone, wherever in the other text.
    """
    forward = [row[3:] for row in _forward(band, shapes, scores, np.logaddexp)]
    total = np.logaddexp(*forward[-1])[-1]
    kinds = {(down, right): kind for kind, (down, right) in enumerate(shapes.tolist())}
    backward = list(_backward(band, shapes, scores))[::-1]
    alone = np.zeros(len(band.low)), np.zeros(band.high[-1])
    for row, ((matched, gap), (_, onward)) in enumerate(zip(forward, backward, strict=True)):
        leftward = np.logaddexp(matched[:-1] + GAP_OPENS, gap[:-1] + GAP_GOES_ON)
        from_left = np.exp(leftward + onward[1:] - total)
        alone[0][row] = np.exp(gap + onward - total).sum() - from_left.sum()
        alone[1][band.low[row] + 1 : band.high[row]] += from_left

    found = []
    for (top, left), (row, column) in zip(path[:-1].tolist(), path[1:].tolist(), strict=True):
        if top == row or left == column:
            found.append(alone[1][column] if top == row else alone[0][row])
            continue
        start, end = left - band.low[top], column - band.low[row]
        before = np.logaddexp(forward[top][0][start], forward[top][1][start])
        score = scores[row][kinds[row - top, column - left], end]
        found.append(np.exp(before + score + backward[row][0][end] - total))
    return np.array(found).clip(0, 1)


def _forward(
    band: Band, shapes: Array, scores: Iterable[Array], combine: np.ufunc
) -> Iterator[tuple[Array, Array, Array, Array, Array]]:
    """For each row: arrivals by each shape, gaps opened and continued from above, both states."""
    ring = _Ring(band, int(shapes.max()), layers=3)
    up = np.array([*-shapes[:, 0], -1, -1])
    left = np.array([*-shapes[:, 1], 0, 0])
    layers = np.array([0] * len(shapes) + [1, 2])
    for row, row_scores in enumerate(scores):
        before = ring.get(row, up, left, layers)
        arrivals = before[:-2] + row_scores
        matched = _combined(arrivals, combine)
        if row == 0:
            matched[0] = 0
        opened, continued = before[-2] + GAP_OPENS, before[-1] + GAP_GOES_ON
        entered = combine(opened, continued)
        entered[1:] = combine(entered[1:], matched[:-1] + GAP_OPENS)
        gap = _along_gap(entered, combine)
        ring.put(row, np.array([combine(matched, gap), matched, gap]))
        yield arrivals, opened, continued, matched, gap


def _backward(band: Band, shapes: Array, scores: Sequence[Array]) -> Iterator[tuple[Array, Array]]:
    """From the last row up, the probability of all that follows each state."""
    ring = _Ring(band, int(shapes.max()), layers=len(shapes) + 1)
    down, right = np.array([*shapes[:, 0], 1]), np.array([*shapes[:, 1], 0])
    layers = np.arange(len(down))
    for row in reversed(range(len(scores))):
        after = ring.get(row, down, right, layers)
        by_match = _combined(after[:-1], np.logaddexp)
        if row == len(scores) - 1:
            by_match[-1] = 0
        gap = _along_gap(np.logaddexp(by_match, after[-1] + GAP_GOES_ON)[::-1], np.logaddexp)[::-1]
        by_gap = np.logaddexp(after[-1], np.append(gap[1:], IMPOSSIBLE))
        matched = np.logaddexp(by_match, by_gap + GAP_OPENS)
        ring.put(row, np.vstack([scores[row] + matched, gap]))
        yield matched, gap


def _combined(lines: Array, combine: np.ufunc) -> Array:
    best: Array = lines.max(axis=0)
    if combine is np.logaddexp:
        best += np.log(np.exp(lines - best).sum(axis=0))
    return best


def _along_gap(entered: Array, combine: np.ufunc) -> Array:
    """Each cell, combined with the gaps that run into it from the cells before."""
    cost = GAP_GOES_ON * np.arange(len(entered))
    along: Array = combine.accumulate(entered - cost) + cost
    return along
