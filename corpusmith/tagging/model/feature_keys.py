"""Features as 64-bit keys, and the arrays in which kernels are handed strings and tables.

Models store these keys, so a change to any hash here needs a new model version.
"""

from collections.abc import Iterable, Sequence, Sized
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import xxhash
from numpy.typing import NDArray

from corpusmith.core.kernels import borrowing, inlined, kernel
from corpusmith.core.vectors import prefetch
from corpusmith.morphology.reading_table import spelled

Array = NDArray[Any]

FLAGS = 3
"""The last two bits of a feature's key say what kind of feature it is."""
WHOLE_LABELS = 1
"""The feature has weights for whole labels, not only for their parts."""
FROM_VOCABULARY = 2
_AHEAD = 32
_MULTIPLIER, _INCREMENT = np.uint64(0x2545F4914F6CDD1D), np.uint64(0x632BE59BD9B4E019)


class Ragged(NamedTuple):
    """Rows of unequal length: row ``i`` is ``values[starts[i]:starts[i + 1]]``."""

    starts: Array
    values: Array

    def sizes(self) -> Array:
        return self.starts[1:] - self.starts[:-1]


@kernel
def picked(rows: Ragged, others: Ragged, picks: Array) -> Ragged:
    """For each pick, that row; or, if it is negative, the row ``~pick`` of ``others``."""
    starts = np.zeros(len(picks) + 1, np.int64)
    for at, pick in enumerate(picks):
        starts[at + 1] = starts[at] + (
            row_size(rows, pick) if pick >= 0 else row_size(others, ~pick)
        )
    values = np.empty(starts[-1], rows.values.dtype)
    _copy_picks(rows, others, picks, values)
    return Ragged(starts, values)


@borrowing
def _copy_picks(rows: Ragged, others: Ragged, picks: Array, values: Array) -> None:
    end = 0
    for pick in picks:
        end = append(values, end, row(rows, pick) if pick >= 0 else row(others, ~pick))


def gather(rows: Ragged, chosen: Array) -> Ragged:
    return picked(rows, rows, chosen)


def ragged(rows: Sequence[Sequence[int]]) -> Ragged:
    return Ragged(row_starts(rows), np.fromiter(chain.from_iterable(rows), np.int64))


def code_points(words: Sequence[str]) -> Ragged:
    return Ragged(*spelled(words))


def row_starts(rows: Sequence[Sized]) -> Array:
    starts = np.zeros(len(rows) + 1, np.int64)
    np.fromiter(map(len, rows), np.int64, len(rows)).cumsum(out=starts[1:])
    return starts


def text_key(*parts: str) -> int:
    return xxhash.xxh3_64_intdigest("\t".join(parts).encode("utf-8", "surrogatepass")) >> 1


def key_array(keys: Iterable[int]) -> Array:
    return np.fromiter(keys, np.int64)


def half_precision(weights: Array) -> Array:
    """Weights as a model's file keeps them, so that saving a model changes no result."""
    return weights.astype(np.float16).astype(np.float32)


@inlined
def row(rows: Ragged, index: int) -> Array:
    return rows.values[rows.starts[index] : rows.starts[index + 1]]


@borrowing
def row_size(rows: Ragged, index: int) -> int:
    return int(rows.starts[index + 1] - rows.starts[index])


@borrowing
def append(values: Array, end: int, added: Array) -> int:
    """Copy to ``values[end:]``, and return the new end."""
    for place in range(len(added)):
        values[np.uint64(end + place)] = added[place]
    return end + len(added)


@borrowing
def mix(key: int, value: int) -> int:
    # Unsigned, since the compiler may assume that signed numbers never overflow.
    mixed = np.uint64(key ^ value) * _MULTIPLIER + _INCREMENT
    return int(np.int64(mixed ^ mixed >> np.uint64(32)))


@kernel
def mix_all(keys: Array, values: Array) -> Array:
    mixed = np.empty(len(keys), np.int64)
    for index in range(len(keys)):
        mixed[index] = mix(keys[index], values[index])
    return mixed


@borrowing
def string_key(seed: int, points: Array) -> int:
    key = mix(seed, 0)
    for point in points:
        key = mix(key, point)
    return key


@kernel
def make_table(keys: Array, values: Array) -> Array:
    """An open-addressed table from distinct keys to values that are not negative."""
    size = 2
    while size < 2 * len(keys) + 1:
        size *= 2
    table = np.full((size, 2), -1, np.int64)
    for index in range(len(keys)):
        slot = (keys[index] >> 8) & (size - 1)
        while table[slot, 1] >= 0:
            slot = (slot + 1) & (size - 1)
        table[slot, 0], table[slot, 1] = keys[index], values[index]
    return table


@borrowing
def find(table: Array, key: int) -> int:
    """The key's value, or -1."""
    mask = len(table) - 1
    slot = (key >> 8) & mask
    while table[slot, 1] >= 0 and table[slot, 0] != key:
        slot = (slot + 1) & mask
    return int(table[slot, 1])


@borrowing
def fetch(table: Array, key: int) -> None:
    """Prepare for ``find``, so that the processor can wait for many keys at once."""
    prefetch(table, 2 * ((key >> 8) & (len(table) - 1)))


@kernel
def find_all(table: Array, keys: Array) -> Array:
    found = np.empty(len(keys), np.int64)
    for index in range(len(keys)):
        fetch(table, keys[min(index + _AHEAD, len(keys) - 1)])
        found[index] = find(table, keys[index])
    return found


@borrowing
def adagrad(weights: Array, squares: Array, index: int, gradient: float, rate: float) -> None:
    squares[index] += gradient * gradient
    weights[index] += rate * gradient / np.sqrt(squares[index])
