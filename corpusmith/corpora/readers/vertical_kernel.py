"""Splits a block of a large vertical file into columns, in one compiled call.

It takes the *regular* token lines, which have every cell and nothing to trim, and the plain breaks
``</s>`` ``<s>`` between them. Every other line is a *stop*, which is left to the parser.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from corpusmith.core.kernels import inner, kernel
from corpusmith.corpora.readers.vertical_columns import SplitBlock

Array = NDArray[Any]

_TAB, _NEWLINE, _SPACE, _TAG = b"\t\n <"
_BREAK = np.uint64(int.from_bytes(b"</s>\n<s>", "little"))
_SLACK = 16
"""So many bytes are copied for each cell at least, and the next cell overwrites the excess."""
_PADDING = b"\n" + b" " * _SLACK


def split_block(block: bytes, width: int) -> SplitBlock:
    """``block`` has whole lines, each after a line feed."""
    codes = np.frombuffer(block + _PADDING, np.uint8)
    cells = np.empty(len(codes), np.uint8)
    bounds, breaks, stops = _split(codes, _words(codes), width, cells, _words(cells))
    return SplitBlock(block, cells.data, bounds, breaks.tolist(), stops.tolist())


def _words(codes: Array) -> Array:
    """The eight bytes that start at each byte."""
    return np.ndarray(len(codes) - 7, "<u8", codes, 0, (1,))


@kernel
def _split(
    codes: Array, words: Array, width: int, cells: Array, cell_words: Array
) -> tuple[Array, Array, Array]:
    separators = _separators(codes)
    firsts, breaks, stops = _classify(codes, words, separators, width)
    bounds = np.empty((len(firsts) + 1, width), np.int32)
    _transpose(words, separators, firsts, cells, cell_words, bounds)
    return bounds, breaks, stops


@inner
def _separators(codes: Array) -> Array:
    """Where the tabs and line feeds are. Each place is written, and only theirs are kept."""
    places, count = np.empty(len(codes), np.int32), np.uint64(0)
    for place in range(len(codes)):
        places[count] = place
        count += np.uint64(np.uint8(codes[place] - _TAB) < 2)
    return places[:count]


@inner
def _classify(
    codes: Array, words: Array, separators: Array, width: int
) -> tuple[Array, Array, Array]:
    """Each token's first separator, the breaks and the stops."""
    firsts, breaks = np.empty(len(separators), np.int32), np.empty(len(separators), np.int32)
    stops = np.empty((len(separators), 4), np.int32)
    cell = tokens = broken = stopped = 0
    while cell < len(separators) - 1:
        first, start = cell, separators[cell] + 1
        if words[start] == _BREAK and codes[start + 8] == _NEWLINE:
            breaks[broken] = tokens
            broken += 1
            cell += 2
            continue
        is_loose = codes[start] == _TAG
        while cell == first or codes[np.uint64(separators[cell])] == _TAB:
            low, high = np.uint64(separators[cell] + 1), np.uint64(separators[cell + 1] - 1)
            is_loose |= (low > high) | (codes[low] == _SPACE) | (codes[high] == _SPACE)
            cell += 1
        if is_loose or cell - first != width:
            stops[stopped, 0], stops[stopped, 1] = start, separators[cell]
            stops[stopped, 2], stops[stopped, 3] = tokens, broken
            stopped += 1
        else:
            firsts[tokens] = first
            tokens += 1
    return firsts[:tokens], breaks[:broken], stops[:stopped]


@inner
def _transpose(
    words: Array, separators: Array, firsts: Array, cells: Array, cell_words: Array, bounds: Array
) -> None:
    """Copy the cells column by column, each with a line feed after it."""
    at = 0
    for column in range(bounds.shape[1]):
        for token in range(len(firsts)):
            cell = np.uint64(firsts[token] + column)
            start, end = separators[cell] + 1, separators[cell + np.uint64(1)]
            bounds[token, column] = at
            cell_words[np.uint64(at)] = words[np.uint64(start)]
            cell_words[np.uint64(at + 8)] = words[np.uint64(start + 8)]
            for offset in range(_SLACK, end - start, 8):
                cell_words[at + offset] = words[start + offset]
            at += end + 1 - start
            cells[np.uint64(at - 1)] = _NEWLINE
        bounds[len(firsts), column] = at
