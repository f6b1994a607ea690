"""Looks through a window of tokens for the places at which a match may start.

Each test on a token gives a bitmap of the window, and those of a pattern's first few tokens are
shifted onto each other and combined along the automaton's edges. Only tests that cost next to
nothing are used after the first token, so the places are in general a superset of the starts.
"""

from collections.abc import Sequence

import numpy as np

from corpusmith.query.matching.automaton import Edge, State
from corpusmith.query.matching.predicates import WINDOW, Predicate
from corpusmith.query.matching.program import Program
from corpusmith.query.positions import Ints, between, set_bits, windows

DEPTH = 5
"""How many tokens ahead a scan looks."""
_STATES = 16
_WORD = np.dtype("<u8")


class Scan:
    """For one window. A bitmap has a bit a token, lowest first, and None stands for all ones."""

    def __init__(self, program: Program, low: int, high: int) -> None:
        self._program, self._low, self._high = program, low, high
        self._bitmaps: dict[Predicate, Ints] = {}
        self._fitting: dict[tuple[State, int], Ints | None] = {}

    def starts(self, edges: Sequence[Edge]) -> Ints:
        if (bitmap := self._along(edges, 0)) is None:
            return np.arange(self._low, self._high)
        found = set_bits(bitmap.astype(_WORD, copy=False).view(np.uint8), self._low)
        return between(found, self._low, self._high)

    def _along(self, edges: Sequence[Edge], depth: int) -> Ints | None:
        """The tokens at which one of the edges may be taken, so many tokens into a match."""
        states = {edge.state for edge in edges}
        is_too_wide = depth > 0 and len(states) > _STATES
        if self._program.automaton.final in states or depth == DEPTH or is_too_wide:
            return None
        result = None
        for state in states:
            if (found := self._from(state, depth)) is None:
                return None
            result = found if result is None else result | found
        return result

    def _from(self, state: State, depth: int) -> Ints | None:
        if (state, depth) not in self._fitting:
            fitting = self._own(state, depth)
            if (later := self._along(self._program.automaton.edges(state), depth + 1)) is not None:
                before = later >> 1
                before[:-1] |= later[1:] << 63
                fitting = before if fitting is None else fitting & before
            self._fitting[state, depth] = fitting
        return self._fitting[state, depth]

    def _own(self, state: State, depth: int) -> Ints | None:
        predicate = self._program.predicate(state)
        if predicate.needs_labels or self._program.takes_anything(state):
            return None
        if predicate not in self._bitmaps:
            if depth and not predicate.is_cheap:
                return None
            self._bitmaps[predicate] = self._bitmap(predicate)
        return self._bitmaps[predicate]

    def _bitmap(self, predicate: Predicate) -> Ints:
        size = self._high + DEPTH - self._low
        bitmap = np.zeros(size // 64 + 1, _WORD)
        for first, end in windows(min(size, predicate.size - self._low), WINDOW):
            packed = np.packbits(
                predicate.mask(self._low + first, self._low + end), bitorder="little"
            )
            bitmap.view(np.uint8)[first // 8 :][: len(packed)] = packed
        return bitmap
