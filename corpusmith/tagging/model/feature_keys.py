"""Features as 64-bit keys, and the arrays in which kernels are handed strings and tables.

Models store these keys, so a change to any hash here needs a new model version.
"""

from array import array
from collections.abc import Iterable, Sequence, Sized
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import xxhash
from numpy.typing import NDArray

from corpusmith.core.kernels import borrowing, inlined, kernel
from corpusmith.tagging.model.vectors import prefetch

Array = NDArray[Any]

FLAGS = 3
"""The last two bits of a feature's key say what kind of feature it is."""
WHOLE_LABELS = 1
"""The feature has weights for whole labels, not only for their parts."""
FROM_VOCABULARY = 2
_AHEAD = 16
_MULTIPLIER, _INCREMENT = np.uint64(0x2545F4914F6CDD1D), np.uint64(0x632BE59BD9B4E019)


class Ragged(NamedTuple):
    """Rows of unequal length: row ``i`` is ``values[starts[i]:starts[i + 1]]``."""

    starts: Array
    values: Array

    def sizes(self) -> Array:
        return self.starts[1:] - self.starts[:-1]

    def firsts(self, otherwise: int) -> Array:
        """The first value of each row, if it has any."""
        return np.where(self.sizes(), np.append(self.values, 0)[self.starts[:-1]], otherwise)

    def keeping(self, is_kept: Array) -> "Ragged":
        return Ragged(np.append(0, is_kept.cumsum())[self.starts], self.values[is_kept])


def runs(firsts: Array, sizes: Array) -> Ragged:
    """Rows of consecutive numbers."""
    starts = np.zeros(len(sizes) + 1, np.int64)
    sizes.cumsum(out=starts[1:])
    return Ragged(starts, np.arange(starts[-1]) + (firsts - starts[:-1]).repeat(sizes))


@kernel
def places_in(starts: Array, chosen: Array, most: int) -> Ragged:
    """Where the values of the ``chosen`` rows are, up to ``most`` of each."""
    own = np.zeros(len(chosen) + 1, np.int64)
    for at in range(len(chosen)):
        own[at + 1] = own[at] + min(starts[chosen[at] + 1] - starts[chosen[at]], most)
    places = np.empty(own[-1], np.int64)
    for at in range(len(chosen)):
        for place in range(own[at], own[at + 1]):
            places[place] = starts[chosen[at]] + place - own[at]
    return Ragged(own, places)


def gather(rows: Ragged, chosen: Array) -> Ragged:
    starts, places = places_in(rows.starts, chosen, len(rows.values))
    return Ragged(starts, rows.values.take(places))


def ragged(rows: Sequence[Sequence[int]]) -> Ragged:
    return Ragged(row_starts(rows), np.fromiter(chain.from_iterable(rows), np.int64))


def packed(numbers: Iterable[int]) -> bytes:
    """A row for ``unpacked``, which is several times as fast as ``ragged``."""
    return array("q", numbers).tobytes()


def unpacked(rows: Sequence[bytes]) -> Ragged:
    values = np.frombuffer(bytearray().join(rows), np.int64)
    return Ragged(row_starts(rows) // values.itemsize, values)


def code_points(words: Sequence[str]) -> Ragged:
    encoded = "".join(words).encode("utf-32-le", "surrogatepass")
    return Ragged(row_starts(words), np.frombuffer(encoded, "<u4").astype(np.int64))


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
