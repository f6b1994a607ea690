"""Logistic regression over hashed features, trained by AdaGrad in small batches.

Features come as a list of templates, each an array with one 64-bit value for each gap. A template's
number and its value are hashed to a slot in one table of weights. These are whole numbers, so
that a sum does not depend on its order.
"""

from collections.abc import Sequence

import numpy as np

from corpusmith.tagging.model.feature_keys import Array

_BITS = 19
SLOTS = 1 << _BITS
_MULTIPLIER = 0x5851F42D4C957F2D
_SCALE = 1024
_PASSES = 6
_LEAST_STEPS = 200
_GAPS_A_STEP = 256
_RATE = 0.12


def combined(*values: Array | int) -> Array:
    """One value that stands for several. The first is an array."""
    result = np.asarray(values[0], np.int64)
    for value in values[1:]:
        result = (result + 1) * _MULTIPLIER + value
    return result


def slots_of(templates: Sequence[Array], groups: Array) -> Array:
    """A row for each template. Gaps of different ``groups`` share no weights."""
    slots = np.empty((len(templates), len(groups)), np.int64)
    salts, by_group = combined(np.arange(len(templates)), 0, 0), combined(groups, 0)
    for row, values, salt in zip(slots, templates, salts, strict=True):
        np.bitwise_xor(values, salt, out=row)
        row += by_group
        row *= _MULTIPLIER
        np.right_shift(row.view(np.uint64), 64 - _BITS, out=row.view(np.uint64))
    return slots


def log_odds(weights: Array, slots: Array) -> Array:
    scores: Array = weights.take(slots, mode="wrap").sum(axis=0, dtype=np.int32) / _SCALE
    return scores


def fit(slots: Array, answers: Array) -> Array:
    """The table of weights. Equal data gives equal weights."""
    used, numbers = _renumbered(slots)
    weights, squares = np.zeros(len(used)), np.full(len(used), 0.1)
    steps = -(-len(answers) // _GAPS_A_STEP)
    random = np.random.default_rng(0)
    for _ in range(max(_PASSES, _LEAST_STEPS // max(steps, 10))):
        for chosen in np.array_split(random.permutation(len(answers)), max(steps, 1)):
            active = numbers[chosen]
            scores = weights.take(active).sum(axis=1)
            errors = answers[chosen] - (1 + np.tanh(scores / 2)) / 2
            gradients, flat = np.repeat(errors, len(slots)), active.ravel()
            np.add.at(squares, flat, gradients**2)
            np.add.at(weights, flat, _RATE * gradients / np.sqrt(squares.take(flat)))
    table = np.zeros(SLOTS, np.int16)
    table[used] = np.clip(weights * _SCALE, -32767, 32767).round()
    return table


def _renumbered(slots: Array) -> tuple[Array, Array]:
    """The slots in use, and a row for each gap of places among them, which fit in the cache."""
    is_used = np.zeros(SLOTS, bool)
    is_used[slots] = True
    return np.flatnonzero(is_used), np.ascontiguousarray((np.cumsum(is_used) - 1).take(slots).T)
