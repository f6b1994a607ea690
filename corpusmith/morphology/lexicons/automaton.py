"""A minimal acyclic automaton that maps strings to small integers.

It is built in one pass over sorted keys, as Daciuk and others (2000) describe. Only the states
along the latest key can still change. When the next key leaves that path, the states below the fork
are final: each is replaced by an equal state from a register, or else added to it. Keys that end
alike and have the same value so share their states, which is why inflected forms take so little
room.

``Tables`` holds four flat columns: for each state its number of arcs and its value, and for each
arc its letter and its target. Numbers are 32-bit and little-endian, with all first bytes before all
second bytes, and so on.

Invariants:

- A state's arcs are adjacent and sorted by letter, and start at the sum of the earlier states'
  counts.
- Every arc leads to a state with a lower number, and the start is the last state.
- A key's value is that of the state where it ends; ``ABSENT`` marks a state where none ends.
- No two states have the same value and the same arcs.
"""

import sys
from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

ABSENT = 0
"""The value of a string that is not a key."""

_Node = dict[str | None, Any]
"""A state, as a dictionary from letters to states, with its value under the empty string.

Until a search first passes through it, it holds only its number, under None.
"""


@dataclass(frozen=True)
class Tables:
    """An automaton as it is stored. States come after those they lead to; the last is the start."""

    arcs: bytes
    """For each state, how many arcs leave it."""
    values: bytes
    letters: str
    """For each arc, its letter."""
    targets: bytes


def build(pairs: Iterable[tuple[str, int]]) -> Tables:
    """Make the automaton for distinct keys in sorted order, whose values are above zero."""
    register: dict[tuple[Any, ...], int] = {}
    # The states along the latest key, each as [value, letter, target, letter, target, ...].
    path: list[list[Any]] = [[ABSENT]]
    previous = ""

    def close_down_to(depth: int) -> None:
        for position in range(len(previous) - 1, depth - 1, -1):
            state = register.setdefault(tuple(path.pop()), len(register))
            path[position] += previous[position], state

    for key, value in pairs:
        shared = min(len(key), len(previous))
        while key[:shared] != previous[:shared]:
            shared -= 1
        close_down_to(shared)
        path.extend([ABSENT] for _ in range(len(key) - shared))
        path[-1][0] = value
        previous = key
    close_down_to(0)
    states = [*register, tuple(path[0])]
    return Tables(
        arcs=_packed(len(state) // 2 for state in states),
        values=_packed(state[0] for state in states),
        letters="".join("".join(state[1::2]) for state in states),
        targets=_packed(target for state in states for target in state[2::2]),
    )


class Automaton:
    """Looks keys up in ``Tables``.

    It opens at once, and turns a state into a dictionary when a search first reaches it. Threads
    may share one without a lock: a state loses its number only after all its arcs are in place.
    """

    def __init__(self, tables: Tables) -> None:
        self._first_arc = array("I", accumulate(_unpacked(tables.arcs), initial=0))
        self._values = _unpacked(tables.values)
        self._letters = tables.letters
        self._targets = _unpacked(tables.targets)
        self._start = len(self._values) - 1
        self._nodes: dict[int, _Node] = {}
        self._root: _Node = {None: self._start}

    def __getitem__(self, key: str) -> int:
        node = self._root
        try:
            for letter in key:
                node = node[letter]
            value: int = node[""]
        except KeyError as missing:
            # Looked for again, because another thread may have opened the state meanwhile.
            if None not in node and missing.args[0] not in node:
                return ABSENT
            return self._open_along(key)
        return value

    def matches(self, key: str, variants: Callable[[str], str]) -> list[tuple[str, int]]:
        """The keys, with their values, that have one of its variants in each letter's place."""
        reached = [("", self._root)]
        for letter in key:
            choices = variants(letter)
            reached = [
                (spelt + choice, node[choice])
                for spelt, node in reached
                for choice in choices
                if choice in self._opened(node)
            ]
            if not reached:
                break
        return [(spelt, node[""]) for spelt, node in reached if self._opened(node)[""]]

    def items(self) -> Iterator[tuple[str, int]]:
        """Every key with its value, in sorted order."""
        waiting = [("", self._start)]
        while waiting:
            spelt, state = waiting.pop()
            if self._values[state]:
                yield spelt, self._values[state]
            for arc in range(self._first_arc[state + 1] - 1, self._first_arc[state] - 1, -1):
                waiting.append((spelt + self._letters[arc], self._targets[arc]))

    def __len__(self) -> int:
        keys_below: list[int] = []
        for value, (first, last) in zip(self._values, pairwise(self._first_arc), strict=True):
            below = sum(keys_below[target] for target in self._targets[first:last])
            keys_below.append(below + (value != ABSENT))
        return keys_below[-1]

    def _open_along(self, key: str) -> int:
        node = self._opened(self._root)
        for letter in key:
            if letter not in node:
                return ABSENT
            node = self._opened(node[letter])
        value: int = node[""]
        return value

    def _opened(self, node: _Node) -> _Node:
        state = node.get(None)
        if state is not None:
            for arc in range(self._first_arc[state], self._first_arc[state + 1]):
                target = self._targets[arc]
                node[self._letters[arc]] = self._nodes.setdefault(target, {None: target})
            node[""] = self._values[state]
            node.pop(None, None)
        return node


def _packed(numbers: Iterable[int]) -> bytes:
    """Little-endian 32-bit numbers, first bytes first: that compresses twice as well."""
    values = array("I", numbers)
    if sys.byteorder == "big":
        values.byteswap()
    plain = values.tobytes()
    return b"".join(plain[offset::4] for offset in range(4))


def _unpacked(planes: bytes) -> "array[int]":
    count = len(planes) // 4
    plain = bytearray(len(planes))
    for offset in range(4):
        plain[offset::4] = planes[offset * count : (offset + 1) * count]
    values = array("I", plain)
    if sys.byteorder == "big":
        values.byteswap()
    return values
