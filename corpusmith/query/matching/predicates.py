"""Conditions bound to one segment, which answer for whole arrays of tokens at a time."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np

from corpusmith.query.index.column import Among, Column
from corpusmith.query.positions import (
    Ints,
    Mask,
    joined,
    no_positions,
    places,
    union,
    windows,
)

Labels = Mapping[str, Ints]
"""For each label, the position that it names beside each token under test."""
NO_LABELS: Labels = {}

WINDOW = 1 << 19
"""Tokens that are scanned at a time: their masks stay in the processor's cache."""
SPARSE = 10
"""What holds for less than one token in so many is looked up, and not scanned for."""


class Predicate(ABC):
    """``mask`` and ``positions`` may be asked only of a predicate that needs no labels."""

    def __init__(self, size: int, needs_labels: bool = False) -> None:
        self.size = size
        """The number of tokens in the segment."""
        self.needs_labels = needs_labels
        self.count = size
        """No fewer than the tokens for which it holds."""
        self.is_cheap = False
        """Whether ``mask`` costs next to nothing."""

    @abstractmethod
    def holds(self, at: Ints, labels: Labels = NO_LABELS) -> Mask: ...

    def mask(self, low: int, high: int) -> Mask:
        return self.holds(np.arange(low, high))

    @cached_property
    def positions(self) -> Ints:
        """Every position at which it holds, in order."""
        return self._positions()

    def _positions(self) -> Ints:
        scanned = windows(self.size, WINDOW)
        return joined([places(self.mask(low, high), low) for low, high in scanned])


class Computed(Predicate):
    """A condition that the index cannot help with."""

    def __init__(self, size: int, needs_labels: bool, test: Callable[[Ints, Labels], Mask]) -> None:
        super().__init__(size, needs_labels)
        self._test = test

    def holds(self, at: Ints, labels: Labels = NO_LABELS) -> Mask:
        return self._test(at, labels)


class HasValue(Predicate):
    """A token's attribute has one of some sorted ids."""

    def __init__(self, column: Column, ids: Ints) -> None:
        super().__init__(column.size)
        self._occurrences, self._wanted = column.occurrences, column.numbers_of(ids)
        self._are_wanted = Among(self._wanted, self._occurrences.kinds)
        self.is_cheap = self._are_wanted.is_few and self._occurrences.numbers.itemsize == 1
        self.count = self._occurrences.count(self._wanted)

    def holds(self, at: Ints, labels: Labels = NO_LABELS) -> Mask:
        return self._are_wanted(self._occurrences.numbers.take(at, mode="clip"))

    def mask(self, low: int, high: int) -> Mask:
        return self._are_wanted(self._occurrences.numbers[low:high])

    def _positions(self) -> Ints:
        if not len(self._wanted):
            return no_positions()
        is_dense = len(self._wanted) > 1 and self.count > self.size // 4
        if self._occurrences.postings is None or is_dense:
            return super()._positions()
        return self._occurrences.listed(self._wanted)


class Negation(Predicate):
    def __init__(self, operand: Predicate) -> None:
        super().__init__(operand.size, operand.needs_labels)
        self._operand = operand
        self.is_cheap = operand.is_cheap

    def holds(self, at: Ints, labels: Labels = NO_LABELS) -> Mask:
        return ~self._operand.holds(at, labels)

    def mask(self, low: int, high: int) -> Mask:
        return ~self._operand.mask(low, high)


class Conjunction(Predicate):
    """Without operands, it holds everywhere."""

    def __init__(self, size: int, operands: Sequence[Predicate]) -> None:
        super().__init__(size, any(operand.needs_labels for operand in operands))
        self.operands = sorted(operands, key=lambda operand: (operand.count, not operand.is_cheap))
        self.count = min((operand.count for operand in operands), default=size)
        self.is_cheap = all(operand.is_cheap for operand in operands)

    def holds(self, at: Ints, labels: Labels = NO_LABELS) -> Mask:
        if not self.operands:
            return np.ones(len(at), bool)
        passed = self.operands[0].holds(at, labels)
        for operand in self.operands[1:]:
            left = np.flatnonzero(passed)
            passed[left] = operand.holds(
                at[left], {name: own[left] for name, own in labels.items()}
            )
        return passed

    def mask(self, low: int, high: int) -> Mask:
        passed = self.operands[0].mask(low, high) if self.operands else np.ones(high - low, bool)
        for operand in self.operands[1:]:
            if operand.is_cheap:
                passed &= operand.mask(low, high)
            else:
                left = np.flatnonzero(passed)
                passed[left] = operand.holds(left + low)
        return passed

    def _positions(self) -> Ints:
        if not self.operands or self.count > self.size // SPARSE:
            return super()._positions()
        positions = self.operands[0].positions
        for operand in self.operands[1:]:
            positions = positions.compress(operand.holds(positions))
        return positions


class Disjunction(Predicate):
    def __init__(self, size: int, operands: Sequence[Predicate]) -> None:
        super().__init__(size, any(operand.needs_labels for operand in operands))
        self._operands = operands
        self.count = min(size, sum(operand.count for operand in operands))
        self.is_cheap = all(operand.is_cheap for operand in operands)

    def holds(self, at: Ints, labels: Labels = NO_LABELS) -> Mask:
        passed = np.zeros(len(at), bool)
        for operand in self._operands:
            passed |= operand.holds(at, labels)
        return passed

    def mask(self, low: int, high: int) -> Mask:
        passed = np.zeros(high - low, bool)
        for operand in self._operands:
            passed |= operand.mask(low, high)
        return passed

    def _positions(self) -> Ints:
        if self.count > self.size // SPARSE:
            return super()._positions()
        return union([operand.positions for operand in self._operands])
