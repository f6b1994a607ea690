"""Evidence from length: a long sentence has a long translation (Gale and Church 1993).

The logarithm of the ratio of two lengths follows Student's t, whose heavy tails forgive a free
translation. Its centre and spread are fitted to the texts, so no script is assumed. A score is the
log odds against two runs of sentences that have nothing to do with each other.
"""

from dataclasses import dataclass

import numpy as np

from corpusmith.parallel.word_alignment.word_forms import Array

LONGEST_RUN = 5
_FREEDOM = 5
_T_CONSTANT = -0.9686
_T_MEDIAN_DEVIATION = 0.727
_USUAL_SPREAD = 0.17
_PRIOR_BEADS = 10


class Runs:
    """Arrays indexed by the number of sentences in a run, and by the place where it ends."""

    def __init__(self, lengths: Array) -> None:
        self.total = float(lengths.sum())
        self.count = len(lengths)
        mean = self.total / self.count
        sizes = run_sums(lengths) / mean + 0.04
        self.logs = np.log(sizes * mean).astype(np.float32)
        self.noise = (0.25 + 0.25 / sizes).astype(np.float32)
        """Half the variance of the ratio, with 1 for all of that of an average sentence."""
        self.chance = np.zeros_like(self.logs)
        """The log density of the length among all such runs."""
        for run in range(1, LONGEST_RUN + 1):
            seen = self.logs[run, min(run, self.count) :]
            variance = (len(seen) * seen.var() + 3 * 0.5 / run) / (len(seen) + 3)
            deviations = (self.logs[run] - seen.mean()) / np.sqrt(0.8 * variance)
            self.chance[run] = _log_t(deviations**2, 0.8 * variance)


@dataclass(frozen=True)
class LengthModel:
    """The centre and spread of the log ratio of two texts' lengths, bead by bead."""

    source: Runs
    target: Runs
    log_ratio: float
    spread: float = _USUAL_SPREAD

    def scores(self, shapes: Array, rows: slice, columns: slice) -> Array:
        """Indexed by the row and column where a bead ends, with its shape between them."""
        down, right = shapes.T

        def own(values: Array) -> Array:
            return values[down, rows].T[:, :, None]

        variance = self.spread**2 * (own(self.source.noise) + self.target.noise[right, columns])
        difference = self.target.logs[right, columns] - (own(self.source.logs) + self.log_ratio)
        chance = (own(self.source.chance) + self.target.chance[right, columns]) / 2
        scores: Array = _log_t(difference**2 / variance, variance) - chance
        return scores

    def fitted(self, ends: Array, shapes: Array) -> "LengthModel":
        """With the ratio and spread of these beads."""
        own, other = (shapes[:, 0], ends[:, 0]), (shapes[:, 1], ends[:, 1])
        ratios = self.target.logs[other] - self.source.logs[own]
        centre = float(np.median(ratios))
        noise = np.sqrt(self.source.noise[own] + self.target.noise[other])
        spread = float(np.median(abs(ratios - centre) / noise)) / _T_MEDIAN_DEVIATION
        trust = len(ratios) / (len(ratios) + _PRIOR_BEADS)
        spread = max(0.05, trust * spread + (1 - trust) * _USUAL_SPREAD)
        return LengthModel(self.source, self.target, centre, spread)


def run_sums(values: Array) -> Array:
    """The sum over each run, by its number of sentences and its end; cut short at the start."""
    totals = np.cumsum([0, *values])
    ends = np.arange(len(totals))
    return np.array([totals - totals[np.maximum(ends - run, 0)] for run in range(LONGEST_RUN + 1)])


def _log_t(squares: Array, variance: Array) -> Array:
    tail = (_FREEDOM + 1) / 2 * np.log1p(squares / _FREEDOM)
    density: Array = _T_CONSTANT - np.log(variance) / 2 - tail
    return density
