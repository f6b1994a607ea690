"""Learns the probability of every link from the sentence pairs alone.

Each direction has a hidden Markov model (Vogel, Ney and Tillmann 1996), and only links that both
believe are counted (Liang, Taskar and Klein 2006). Each pair is linked by the counts of all the
other pairs, as in collapsed variational Bayes, so a rare word cannot claim whatever stands beside
it. A word's translations are smoothed towards those of its stems, and at last towards its class and
its cognates. Nothing is random.
"""

import numpy as np

from corpusmith.parallel.word_alignment.bitext import COMMON_WORDS
from corpusmith.parallel.word_alignment.kernels import FARTHEST_JUMP, Bitext, Counts, train_pass
from corpusmith.parallel.word_alignment.word_forms import Array

_FLATNESS: tuple[float, ...] = (100.0, 100.0, 0.3)
"""For each early pass. The first ignore position, which would else settle small texts wrongly."""
_PASSES_BY_ORDER = 5
_MANY_CELLS = 6_000_000
"""Counts are renewed after each pair, so beyond this size fewer passes learn as much."""
_SMOOTHING = np.array([20.0, 20.0, 15.0, 15.0])
"""At each level, the weight in links of what the coarser levels say."""
_EARLY_SMOOTHING = 0.2 * _SMOOTHING
_UNLINKED = 0.2
_PRIOR_JUMPS = 30.0
_SHARE_OF_USUAL_JUMPS = 0.1


def link_probabilities(text: Bitext) -> Array:
    """By cell: the mean of the two directions' probabilities of a link."""
    cells = len(text.cell_pairs)
    counts = Counts(
        np.zeros(cells, np.float32),
        np.zeros(text.pair_units.max() + 1, np.float32),
        np.zeros(len(text.unit_shares)),
    )
    usual = 1 / (1 + abs(np.arange(-FARTHEST_JUMP, FARTHEST_JUMP + 1) - 1.0)) ** 1.5
    usual[[0, -1]] *= 4
    usual /= usual.sum()
    jumps = np.tile(usual, (2 * COMMON_WORDS + 4, 1))
    unlinked = np.full(len(text.units), _UNLINKED)
    early, later = _FLATNESS, _PASSES_BY_ORDER
    if cells > _MANY_CELLS:
        early, later = early[1:], later - 2
    passes = len(early) + later
    for number in range(passes):
        by_order = number >= len(early)
        smoothing, flatness = (_SMOOTHING, 0.0) if by_order else (_EARLY_SMOOTHING, early[number])
        seen = np.zeros_like(jumps)
        posteriors = np.empty(cells if number == passes - 1 else 0, np.float32)
        train_pass(text, counts, smoothing, unlinked, jumps, seen, by_order, flatness, posteriors)
        if by_order:
            jumps = _smoothed_jumps(seen, usual)
            unlinked = _unlinked_odds(text, counts)
    return posteriors


def _smoothed_jumps(seen: Array, usual: Array) -> Array:
    """Each word's jumps lean on those of its language, and these on the usual ones."""
    jumps = np.empty_like(seen)
    for side in (0, 1):
        general = seen[side::2].sum(axis=0) + 10 * _PRIOR_JUMPS * usual
        jumps[side::2] = seen[side::2] + _PRIOR_JUMPS * general / general.sum()
    jumps /= jumps.sum(axis=1, keepdims=True)
    jumps += _SHARE_OF_USUAL_JUMPS * (usual - jumps)
    return jumps


def _unlinked_odds(text: Bitext, counts: Counts) -> Array:
    """By token: words that have seldom been linked, such as articles, may more easily stay so."""
    words = text.units[:, -1]
    share = (counts.of_units[words] + 5) / (np.bincount(words)[words] + 10)
    share = np.clip(share, 0.03, 0.97)
    odds: Array = _UNLINKED * (1 - share) / share
    return odds
