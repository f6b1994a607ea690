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

PASSES_WITHOUT_ORDER = 3
PASSES_BY_ORDER = 5
SMOOTHING = (20.0, 20.0, 15.0, 15.0)
"""At each level, the weight in links of what the coarser levels say."""
AGREEMENT = 1.0
UNLINKED = 0.2
NULL_POWER = 1.0
JUMP_PRIOR = 30.0
FLAT = 0.1


def link_probabilities(text: Bitext) -> Array:
    """By cell: how likely the source word is to choose the target word, and the reverse."""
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
    unlinked = np.full(len(text.units), UNLINKED)
    passes = PASSES_WITHOUT_ORDER + PASSES_BY_ORDER
    for number in range(passes):
        by_order = number >= PASSES_WITHOUT_ORDER
        seen = np.zeros_like(jumps)
        posteriors = np.empty((cells if number == passes - 1 else 0, 2), np.float32)
        smoothing = np.array(SMOOTHING)
        train_pass(text, counts, smoothing, unlinked, jumps, seen, by_order, AGREEMENT, posteriors)
        if by_order:
            jumps = _smoothed_jumps(seen, usual)
            unlinked = _unlinked_odds(text, counts)
    return posteriors


def _smoothed_jumps(seen: Array, usual: Array) -> Array:
    """Each word's jumps lean on those of its language, and these on the usual ones."""
    jumps = np.empty_like(seen)
    for side in (0, 1):
        general = seen[side::2].sum(axis=0) + 10 * JUMP_PRIOR * usual
        jumps[side::2] = seen[side::2] + JUMP_PRIOR * general / general.sum()
    jumps /= jumps.sum(axis=1, keepdims=True)
    return (1 - FLAT) * jumps + FLAT * usual


def _unlinked_odds(text: Bitext, counts: Counts) -> Array:
    """By token: words that have seldom been linked, such as articles, may more easily stay so."""
    words = text.units[:, -1]
    share = (counts.of_units[words] + 5) / (np.bincount(words)[words] + 10)
    share = np.clip(share, 0.03, 0.97)
    odds: Array = UNLINKED * ((1 - share) / share) ** NULL_POWER
    return odds
