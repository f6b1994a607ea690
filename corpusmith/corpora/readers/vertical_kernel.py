"""The compiled twin of ``vertical_columns.split_regular``, ten times as fast once it is loaded."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from corpusmith.core.kernels import kernel

_TAB, _NEWLINE, _SPACE = 9, 10, 32


def split_regular(body: bytes, width: int) -> list[str] | None:
    out = np.empty(len(body), np.uint8)
    bounds = np.zeros(width + 1, np.int64)
    if not _transpose(np.frombuffer(body, np.uint8), out, bounds):
        return None
    return [str(out.data[start : end - 1], "utf-8") for start, end in pairwise(bounds.tolist())]


@kernel
def _transpose(body: NDArray[np.uint8], out: NDArray[np.uint8], bounds: NDArray[np.int64]) -> bool:
    """Copy each column's cells to its own stretch of ``out``, with a line feed after each."""
    size, width = len(body), len(bounds) - 1
    ends = np.empty(size, np.int64)
    cells = 0
    for i in range(1, size):
        ends[cells] = i
        cells += (body[i] == _TAB) | (body[i] == _NEWLINE)
    ends[cells] = size
    cells += 1
    start, column = 1, 0
    for end in ends[:cells]:
        ends_line = end == size or body[end] == _NEWLINE
        is_loose = end == start or body[start] == _SPACE or body[end - 1] == _SPACE
        if is_loose or ends_line != (column == width - 1):
            return False
        bounds[column + 1] += end + 1 - start
        start, column = end + 1, 0 if ends_line else column + 1
    bounds[:] = np.cumsum(bounds)
    at = 0
    for column in range(width):
        for cell in range(column, cells, width):
            for i in range(ends[cell - 1] + 1 if cell else 1, ends[cell]):
                out[np.uint64(at)] = body[np.uint64(i)]
                at += 1
            out[at] = _NEWLINE
            at += 1
    return True
