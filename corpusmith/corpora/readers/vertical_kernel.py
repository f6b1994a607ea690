"""The compiled twin of ``vertical_columns.split_regular``, five times as fast once it is loaded."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from corpusmith.core.kernels import kernel

_TAB, _NEWLINE, _SPACE = 9, 10, 32
_SLACK = 16
"""So many bytes are copied for each cell at least, and the next cell overwrites the excess."""
_PADDING = b"\n" + b" " * _SLACK


def split_regular(body: bytes, width: int) -> list[bytes] | None:
    codes = np.frombuffer(body + _PADDING, np.uint8)
    separators = (codes - _TAB < 2).nonzero()[0]
    out, bounds = np.empty(len(codes), np.uint8), np.zeros((2, width), np.int64)
    if not _transpose(codes, _words(codes), separators, out, _words(out), bounds[0], bounds[1]):
        return None
    return [out[start : end - 1].tobytes() for start, end in zip(*bounds.tolist(), strict=True)]


def _words(codes: NDArray[np.uint8]) -> NDArray[np.uint64]:
    """The eight bytes that start at each byte."""
    return np.ndarray(len(codes) - 7, np.uint64, codes, 0, (1,))


@kernel
def _transpose(
    codes: NDArray[np.uint8],
    words: NDArray[np.uint64],
    separators: NDArray[Any],
    out: NDArray[np.uint8],
    out_words: NDArray[np.uint64],
    starts: NDArray[np.int64],
    ends: NDArray[np.int64],
) -> bool:
    """Copy each column's cells to its own stretch of ``out``, with a line feed after each."""
    width, at = len(starts), 0
    for column in range(width):
        starts[column] = at
        for cell in range(column + 1, len(separators), width):
            start, end = separators[cell - 1] + 1, separators[cell]
            first, last = codes[np.uint64(start)], codes[np.uint64(end - 1)]
            is_loose = (end == start) | (first == _SPACE) | (last == _SPACE)
            if is_loose | ((codes[np.uint64(end)] == _NEWLINE) != (column == width - 1)):
                return False
            out_words[np.uint64(at)] = words[np.uint64(start)]
            out_words[np.uint64(at + 8)] = words[np.uint64(start + 8)]
            for offset in range(_SLACK, end - start, 8):
                out_words[at + offset] = words[start + offset]
            at += end + 1 - start
            out[np.uint64(at - 1)] = _NEWLINE
        ends[column] = at
    return True
