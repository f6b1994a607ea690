"""Whether two runs of lines correspond one to one, judged by their lengths alone.

The length of a sentence's translation is about normal around a multiple of its own, with a variance
that grows with the length (Gale and Church 1993, "A program for aligning sentences in bilingual
corpora"). A stretch of lines is out of step if many of them break that rule, or if they keep it
much better when one side is moved by a few lines.
"""

from collections.abc import Sequence

import numpy as np

_VARIANCE = 6.8
_MISFIT = 2.5**2
"""A pair's cost is its squared deviation, up to this."""
_STRETCH = 20
_SHIFTS = (-3, -2, -1, 1, 2, 3)
_LEAST_GAIN = 4.0
"""A moved stretch must cost so much less, and under half as much."""
_MOST_MISFITS = 0.3
_MOST_BAD_STRETCHES = 0.03


def are_in_step(lengths: Sequence[int], other_lengths: Sequence[int]) -> bool:
    """An empty line on one side is a line without a counterpart, and says nothing."""
    if len(lengths) != len(other_lengths):
        return False
    pairs = np.column_stack([lengths, other_lengths]).astype(float)
    pairs = pairs[pairs.all(axis=1)]
    if not len(pairs):
        return False
    # In the characters of the wordier side, for which the variance was measured.
    totals = pairs.sum(axis=0)
    ours, theirs = (pairs * totals.max() / totals).T
    stretch = _STRETCH if len(ours) >= 3 * _STRETCH else _STRETCH // 2
    starts = np.arange(0, max(len(ours) - stretch // 2, 1), stretch)

    def costs(shift: int) -> np.ndarray:
        moved = np.roll(theirs, shift)
        return np.asarray(
            np.minimum((ours - moved) ** 2 / (_VARIANCE * (ours + moved) / 2), _MISFIT)
        )

    straight = costs(0)
    own = np.add.reduceat(straight, starts)
    moved = np.min([np.add.reduceat(costs(shift), starts) for shift in _SHIFTS], axis=0)
    misfits = np.add.reduceat((straight == _MISFIT).astype(int), starts)
    most = np.maximum(_MOST_MISFITS * np.diff(starts, append=len(ours)), 1)
    is_bad = (misfits > most) | ((2 * moved < own) & (moved < own - _LEAST_GAIN))
    return bool(is_bad.mean() <= _MOST_BAD_STRETCHES)
