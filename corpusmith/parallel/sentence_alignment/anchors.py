"""Places where two texts probably meet, found anywhere in them and before any search.

They lead the first search past a missing chapter or an added preface. An anchor is a rare word that
both texts have, or a run of sentences whose lengths rise and fall together. The longest chain that
goes forward in both texts is kept, without the anchors that no neighbour bears out.
"""

from bisect import bisect_left

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from corpusmith.parallel.sentence_alignment.bead_scores import Side
from corpusmith.parallel.sentence_alignment.lexicon import Lexicon, Stems
from corpusmith.parallel.word_alignment.word_forms import Array

_RARE = 3
_RUN = 20
_MOST_RUNS = 600
_LEAST_CORRELATION = 0.85
_MOST_COPIES = 5
_NEIGHBOURHOOD = 60


def find_anchors(source: Side, target: Side, cognates: Lexicon) -> Array:
    """Cells that rise in both row and column."""
    by_words = _shared_rare_words(source.stems, target.stems, cognates)
    by_lengths = _matching_runs(source.runs.logs[1, 1:], target.runs.logs[1, 1:])
    chain = _longest_chain(np.array(by_words + by_lengths, np.int64).reshape(-1, 2))
    steps = np.diff(chain, axis=0)
    longer, shorter = steps.max(axis=1), steps.min(axis=1)
    reach = max(_NEIGHBOURHOOD, 3 * len(source.lengths) // _MOST_RUNS)
    agrees = (longer <= reach) & (longer - shorter <= 2 + longer / 4)
    return chain[np.flatnonzero(agrees[:-1] & agrees[1:]) + 1]


def _shared_rare_words(own: Stems, other: Stems, cognates: Lexicon) -> list[tuple[int, int]]:
    left, right = (cognates.of_target > 0.6).nonzero()
    kept = (own.frequencies[left] == other.frequencies[right]) & (own.frequencies[left] <= _RARE)
    rows, columns = own.counts[:, left[kept]].T.tolil(), other.counts[:, right[kept]].T.tolil()
    return [
        cell
        for ours, theirs in zip(rows.rows, columns.rows, strict=True)
        for cell in zip(ours, theirs, strict=False)
    ]


def _matching_runs(own: Array, other: Array) -> list[tuple[int, int]]:
    """For runs at even steps through one text, the runs of the other that are most like each."""
    if min(len(own), len(other)) < _RUN:
        return []
    spreads = sliding_window_view(other, _RUN).std(axis=1) + 0.01
    found = []
    for start in range(0, len(own) - _RUN + 1, max(_RUN // 2, len(own) // _MOST_RUNS)):
        run = own[start : start + _RUN]
        scores = np.correlate(other, (run - run.mean()) / (run.std() + 0.01)) / spreads / _RUN
        # A passage may be repeated. The chain then chooses among the copies near the diagonal.
        best = np.flatnonzero(scores > max(_LEAST_CORRELATION, scores.max() - 0.001))
        nearest = best[np.argsort(abs(best - start * len(other) / len(own)))[:_MOST_COPIES]]
        found += [(start + _RUN // 2, place + _RUN // 2) for place in nearest.tolist()]
    return found


def _longest_chain(cells: Array) -> Array:
    """The longest increasing subsequence, by patience sorting."""
    cells = cells[np.lexsort((-cells[:, 1], cells[:, 0]))]
    tails: list[int] = []
    depths = []
    for column in cells[:, 1].tolist():
        depths.append(depth := bisect_left(tails, column))
        tails[depth : depth + 1] = [column]
    chain: list[int] = []
    for at in reversed(range(len(cells))):
        if depths[at] == len(tails) - 1 - len(chain):
            chain.append(at)
    return cells[chain[::-1]]
