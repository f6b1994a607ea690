"""Turns the token lines of a text, each after a line feed, into columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, zip_longest
from typing import Any

from numpy.typing import NDArray

from corpusmith.core.document import MISSING
from corpusmith.core.errors import InputError
from corpusmith.corpora.attribute_names import distinct
from corpusmith.corpora.readers.token_assembler import BREAKS_AS_SPACES
from corpusmith.corpora.readers.vertical_tags import unescape

MOST_COLUMNS = 100


@dataclass(frozen=True)
class SplitBlock:
    """Some lines of a file, of which ``vertical_kernel`` has made columns as far as it could."""

    lines: bytes
    cells: memoryview
    """Those of the regular tokens, column by column, each with a line feed after it."""
    bounds: NDArray[Any]
    """Where each token's cell starts in each column; last, where each column ends."""
    breaks: list[int]
    """The number of tokens before each plain sentence break."""
    stops: list[list[int]]
    """Each other line's start and end, and the numbers of tokens and of breaks before it."""


@dataclass
class _Stretch:
    block: SplitBlock
    first: int
    end: int

    def columns(self) -> list[bytes]:
        cells, bounds = self.block.cells, self.block.bounds
        pairs = zip(bounds[self.first].tolist(), bounds[self.end].tolist(), strict=True)
        return [cells[start : end - 1].tobytes() for start, end in pairs]

    def lines(self) -> bytes:
        rows = zip(*(column.split(b"\n") for column in self.columns()), strict=True)
        return b"\n".join([b"", *map(b"\t".join, rows)])


class TokenLines:
    """The token lines of one text: as they came, or as stretches of blocks that are split."""

    def __init__(self) -> None:
        self._runs: list[bytes | _Stretch] = []

    def add(self, *lines: bytes) -> None:
        self._runs += filter(None, lines)

    def add_split(self, block: SplitBlock, first: int, end: int) -> None:
        last = self._runs[-1] if self._runs else None
        if isinstance(last, _Stretch) and last.block is block:
            last.end = end
        else:
            self._runs.append(_Stretch(block, first, end))

    def body(self) -> bytes:
        return b"".join(run if isinstance(run, bytes) else run.lines() for run in self._runs)

    def regular_columns(self, width: int) -> list[bytes] | None:
        """As ``split_regular``; None too if there are no lines."""
        if len(self._runs) == 1 and isinstance(only := self._runs[0], _Stretch):
            return only.columns()
        pieces: list[list[bytes]] = []
        for is_split, runs in groupby(self._runs, lambda run: isinstance(run, _Stretch)):
            own: list[Any] = list(runs)
            if is_split:
                pieces += map(_Stretch.columns, own)
            elif columns := split_regular(b"".join(own), width):
                pieces.append(columns)
            else:
                return None
        return list(map(b"\n".join, zip(*pieces, strict=True))) or None


def split_regular(body: bytes, width: int) -> list[bytes] | None:
    """Each column joined by line feeds, if every line has every cell and nothing to trim."""
    if b" " in body and _has_loose_spaces(body):
        return None
    # With each line feed made a cell of its own, one slice shows that all lines are equally long.
    stride, lines = width + 1, body.count(b"\n")
    cells = body.replace(b"\n", b"\t\n\t").split(b"\t")[1:]
    if len(cells) != lines * stride or not all(cells) or cells[::stride].count(b"\n") != lines:
        return None
    return [b"\n".join(cells[number::stride]) for number in range(1, stride)]


def _has_loose_spaces(body: bytes) -> bool:
    return body.endswith(b" ") or any(edge in body for edge in (b" \t", b"\t ", b" \n", b"\n "))


def rows_of(body: bytes) -> list[list[str]]:
    lines = body.decode().split("\n")[1:]
    return [[cell.strip(" ") for cell in line.split("\t")] for line in lines]


def split_ragged(rows: list[list[str]], named: Sequence[str], file: str) -> dict[str, list[str]]:
    """Short lines are filled up, and the cells of long ones get columns of their own."""
    if len(longest := max(rows, key=len)) > MOST_COLUMNS:
        place = f'at the token "{longest[0][:40]}"'
        raise InputError(file, f"a line has over {MOST_COLUMNS} columns.", place)
    values = list(zip_longest(*rows, fillvalue=""))
    while len(values) > len(named) and not any(values[-1]):
        values.pop()
    values += [("",) * len(rows)] * (len(named) - len(values))
    names = distinct([*named, *(f"col{n + 1}" for n in range(len(named), len(values)))])
    return {
        name: [cell or MISSING for cell in cells] for name, cells in zip(names, values, strict=True)
    }


def unescaped(values: Sequence[str]) -> list[str]:
    return [
        unescape(value).translate(BREAKS_AS_SPACES) if "&" in value else value for value in values
    ]
