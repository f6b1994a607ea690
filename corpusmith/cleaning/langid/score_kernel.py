"""What ``KnownLanguages.scores`` does with arrays, compiled.

The model is too large for the processor's cache, so the time goes in waiting for memory. Both
kernels therefore read several places at once.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from corpusmith.core.kernels import kernel

Array = NDArray[Any]

_LANES = 16


@kernel
def find_features(data: Array, moves: Array, rows: Array, outputs: Array, longest: int) -> Array:
    """The feature that ends at each byte, or -1. None is more than ``longest`` bytes long.

    Automata run side by side through stretches of the data, each starting that much too early.
    """
    states, found = np.zeros(_LANES, np.uint32), np.empty(len(data), np.int32)
    stretch = -(-len(data) // _LANES)
    for step in range(-longest, stretch):
        for lane in range(_LANES):
            at = lane * stretch + step
            if 0 <= at < len(data):
                states[lane] = moves[np.uint64(rows[states[lane]] + data[at])]
                if step >= 0:
                    found[at] = outputs[states[lane]]
    return found


@kernel
def weigh_features(found: Array, ends: Array, factors: Array, weights: Array) -> Array:
    """For the features up to each end, the sum of their rows of ``weights``.

    One that comes ``n`` times counts ``factors[n]``, and ``factors[0]`` is 0.
    """
    scores = np.zeros((len(ends), weights.shape[1]))
    counts, distinct = np.zeros(len(weights), np.int32), np.zeros(len(weights) + 4, np.uint32)
    times, start = np.zeros(4), 0
    for text, end in enumerate(ends):
        size, sums = 0, scores[text]
        for feature in found[start:end]:
            if feature >= 0:
                distinct[size] = feature
                size += counts[feature] == 0
                counts[feature] += 1
        # Four at a time. What lies beyond ``size`` has the count 0 by then.
        for first in range(0, size, 4):
            for step in range(4):
                times[step] = factors[counts[distinct[first + step]]]
                counts[distinct[first + step]] = 0
            a, b = weights[distinct[first]], weights[distinct[first + 1]]
            c, d = weights[distinct[first + 2]], weights[distinct[first + 3]]
            p, q, r, s = times[0], times[1], times[2], times[3]
            for column in range(len(sums)):
                sums[column] += a[column] * p + b[column] * q + c[column] * r + d[column] * s
        start = end
    return scores
