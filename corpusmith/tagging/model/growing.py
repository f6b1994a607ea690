"""Arrays to which rows are added, in constant time on average."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import DTypeLike

from corpusmith.tagging.model.feature_keys import Array, Ragged


class GrowingArray:
    """``rows`` is a view, which ``extend`` replaces. ``width`` is the shape of a row."""

    def __init__(self, kind: DTypeLike, *width: int) -> None:
        self.rows: Array = np.empty((0, *width), kind)
        self._room = self.rows

    def __len__(self) -> int:
        return len(self.rows)

    def extend(self, rows: Array | Sequence[object]) -> None:
        start = len(self.rows)
        self.fill_to(start + len(rows), rows)

    def fill_to(self, end: int, value: object) -> None:
        start = len(self.rows)
        if end > len(self._room):
            self._room = np.empty((2 * end, *self._room.shape[1:]), self._room.dtype)
            self._room[:start] = self.rows
        if end > start:
            self._room[start:end] = value
            self.rows = self._room[:end]


class GrowingRagged:
    """``rows`` is a pair of views, which ``extend`` replaces."""

    def __init__(self, kind: DTypeLike = np.int64) -> None:
        self._starts, self._values = GrowingArray(np.int64), GrowingArray(kind)
        self._starts.extend([0])
        self.rows = Ragged(self._starts.rows, self._values.rows)

    def __len__(self) -> int:
        return len(self._starts) - 1

    def extend(self, rows: Ragged) -> None:
        self._starts.extend(rows.starts[1:] + len(self._values))
        self._values.extend(rows.values)
        self.rows = Ragged(self._starts.rows, self._values.rows)
