"""Whether two runs of lines correspond one to one, judged by their lengths alone.

The length of a sentence's translation is about normal around a multiple of its own, with a variance
that grows with the length (Gale and Church 1993, "A program for aligning sentences in bilingual
corpora"). Lines that are out of step, in all of a text or in a stretch, break that rule often.
"""

from collections.abc import Sequence
from math import sqrt

_VARIANCE = 6.8
_DEVIATIONS = 2.5
_STRETCH = 40
_MOST_MISFITS = 0.25


def are_in_step(lengths: Sequence[int], other_lengths: Sequence[int]) -> bool:
    """An empty line on one side is a line without a counterpart, and says nothing."""
    if len(lengths) != len(other_lengths):
        return False
    pairs = [pair for pair in zip(lengths, other_lengths, strict=True) if all(pair)]
    if not pairs:
        return False
    totals = [sum(side) for side in zip(*pairs, strict=True)]
    # In the characters of the wordier side, for which the variance was measured.
    scales = [max(totals) / total for total in totals]
    misfits = [_is_misfit(one * scales[0], other * scales[1]) for one, other in pairs]
    stretches = [misfits[at : at + _STRETCH] for at in range(0, len(misfits), _STRETCH)]
    bad = sum(len(each) for each in stretches if sum(each) > max(1, _MOST_MISFITS * len(each)))
    return bad <= 0.1 * len(misfits)


def _is_misfit(length: float, other: float) -> bool:
    return abs(length - other) > _DEVIATIONS * sqrt(_VARIANCE * (length + other) / 2)
