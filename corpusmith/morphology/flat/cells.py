"""Writes the records, lists and tables that ``layout`` describes."""

import struct
from array import array
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce

import numpy as np

from corpusmith.morphology.flat.layout import Header, mixed

_SPARE = 1 << 16


class UnwalkableError(Exception):
    """The kernel cannot walk this grammar. The message says why."""


class Cells:
    """An array that only grows, so that places stay valid. Equal records are written once.

    The first ``size`` cells are in use. Kernels are given ``room``, and ``array`` is the same
    memory as Python reads it fastest. NumPy asks for large pages, which make a walk much quicker.
    """

    def __init__(self, saved: bytes | memoryview = b"") -> None:
        self.room = np.frombuffer(saved, np.int64)
        self.size = len(self.room) or len(Header._fields)
        self._make_room(self.size + _SPARE)
        self._places: dict[tuple[int, ...], int] = {}

    def blank(self, size: int) -> int:
        place, self.size = self.size, self.size + size
        if self.size > len(self.room):
            self._make_room(2 * self.size)
        return place

    def fill(self, place: int, fields: Sequence[int]) -> None:
        self.array[place : place + len(fields)] = array("q", fields)

    def record(self, fields: tuple[int, ...]) -> int:
        if (place := self._places.get(fields)) is None:
            place = self._places[fields] = self.blank(len(fields))
            self.fill(place, fields)
        return place

    def listed(self, items: Iterable[int]) -> int:
        items = tuple(items)
        return self.record((len(items), *items))

    def text(self, text: str) -> int:
        return self.record((len(text), *map(ord, text)))

    def read_text(self, place: int) -> str:
        return "".join(map(chr, self.array[place + 1 : place + 1 + self.array[place]]))

    def table(self, values: Mapping[int, int]) -> int:
        slots = 1 << (2 * len(values) + 64).bit_length()
        table = self.blank(2 + 2 * slots)
        self.array[table] = slots - 1
        for key, value in values.items():
            self._put(table, key, value)
        return table

    def inserted(self, table: int, key: int, value: int) -> int:
        """The table with a new key. When it is half full, a larger one takes its place."""
        last_slot, keys = self.array[table : table + 2]
        if 2 * keys < last_slot:
            self._put(table, key, value)
            return table
        pairs = self.array[table + 2 : table + 4 + 2 * last_slot]
        known = {old: place for old, place in zip(pairs[::2], pairs[1::2], strict=True) if place}
        return self.table({**known, key: value})

    def forget_records(self) -> None:
        """Free the memory that sharing takes. A record that is written again is then a copy."""
        self._places = {}

    def _make_room(self, size: int) -> None:
        old, self.room = self.room, np.zeros(size, np.int64)
        self.room[: len(old)] = old
        self.array = self.room.data.cast("B").cast("q")

    def _put(self, table: int, key: int, value: int) -> None:
        cells, last_slot = self.array, self.array[table]
        slot = key & last_slot
        while cells[table + 3 + 2 * slot]:
            slot = slot + 1 & last_slot
        cells[table + 2 + 2 * slot], cells[table + 3 + 2 * slot] = key, value
        cells[table + 1] += 1


def text_key(start: int, text: str) -> int:
    return reduce(mixed, map(ord, text), start)


def cost_cell(cost: float) -> int:
    bits: int = struct.unpack("q", struct.pack("d", cost))[0]
    return bits


def state_set(bits: int, width: int) -> tuple[int, ...]:
    return struct.unpack(f"<{width}q", bits.to_bytes(8 * width, "little"))
