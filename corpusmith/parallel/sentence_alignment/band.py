"""The part of the table of sentence pairs that is searched, which keeps memory linear.

Cell ``(i, j)`` is the place after ``i`` source and ``j`` target sentences. A path is an array of
cells from ``(0, 0)`` to the last, and each of its steps is a bead.
"""

from dataclasses import dataclass

import numpy as np

from corpusmith.parallel.word_alignment.word_forms import Array


@dataclass(frozen=True)
class Band:
    """Row ``i`` has the cells ``low[i] <= j < high[i]``. Neither bound ever falls."""

    low: Array
    high: Array

    @classmethod
    def around(cls, path: Array, radius: int) -> "Band":
        """The rectangles between successive cells, and ``radius`` rows and columns beyond."""
        rows, columns = path.T
        each = np.arange(rows[-1] + 1)
        before = np.maximum(np.searchsorted(rows, each - radius, "left") - 1, 0)
        after = np.minimum(np.searchsorted(rows, each + radius, "right"), len(rows) - 1)
        low = np.maximum(columns[before] - radius, 0)
        return cls(low, np.minimum(columns[after] + radius, columns[-1]) + 1)

    def within(self, other: "Band") -> "Band":
        return Band(np.maximum(self.low, other.low), np.minimum(self.high, other.high))


def straight_path(corners: Array) -> Array:
    """A path along the straight lines between cells."""
    travelled = corners.sum(axis=1)
    steps = np.arange(travelled[-1] + 1)
    rows = np.interp(steps, travelled, corners[:, 0]).round().astype(np.int64)
    return np.column_stack([rows, steps - rows])
