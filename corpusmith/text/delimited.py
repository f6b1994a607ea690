"""CSV and TSV as rows of cells: which separator a file has, and what its quotation marks mean.

Quoting follows RFC 4180 wherever a row can be read by it. But tab-separated files are often
written with no quoting at all, so that a mark which opens speech in one row and a mark which ends
it in another look like one quoted cell. Lines that each have the shape of a row are taken as rows.
"""

import csv
import re
from collections import Counter, deque
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import chain, count
from pathlib import Path
from typing import TextIO

from corpusmith.core.errors import LimitError

HEADER_WITHIN = 20
"""How many rows may stand above a table's header."""
ONE_COLUMN = "\x1f"
"""The separator of a file that has none."""

_MAX_CELL = 16 << 20
_SEPARATORS = ",;\t|"

RowRemark = Callable[[int, str], None]


def heading(cell: str) -> str:
    """The form in which headings are compared."""
    return re.sub(r"[\s_-]+", "_", cell.strip().casefold())


def count_headings(cells: Sequence[str], headings: Collection[str]) -> int:
    return len({heading(cell) for cell in cells}.intersection(headings))


class Delimited:
    """An open file's rows. In a file of ``prose``, commas need not be separators."""

    def __init__(self, path: Path, text: TextIO, headings: Collection[str], prose: bool) -> None:
        csv.field_size_limit(max(csv.field_size_limit(), _MAX_CELL))
        start = text.readlines(1 << 16)
        if start and (hint := re.fullmatch(r'"?sep=(.)"?[,;\s]*', start[0], re.IGNORECASE)):
            self.separator, start = hint[1], start[1:]
        else:
            self.separator = max(_SEPARATORS, key=lambda mark: _score(start, mark, headings))
            if prose and _has_one_column(start, self.separator, headings):
                self.separator = ONE_COLUMN
        self._path = path
        self._lines = chain(start, text)

    def rows(self, refuse: RowRemark, note: RowRemark) -> Iterator[list[str]]:
        """Every row. One that cannot be read is given to ``refuse``, and comes out empty."""
        taken: list[str] = []
        again: deque[str] = deque()

        def next_line() -> str:
            taken.append(again.popleft() if again else next(self._lines, ""))
            return taken[-1]

        width = 0
        for number in count(1):
            taken.clear()
            # Strictly, since the lenient reader lets an open mark swallow the rows after it.
            reader = csv.reader(
                iter(next_line, ""), delimiter=self.separator, skipinitialspace=True, strict=True
            )
            try:
                cells: list[str] | None = next(reader)
            except StopIteration:
                return
            except csv.Error:
                cells = None
            if cells and len(taken) > 1 and self._look_like_rows(taken, width or len(cells)):
                if self.separator == "\t":
                    cells = None
                else:
                    cause = f"{len(taken)} lines that look like rows are read as one"
                    note(number, f'{cause}, since they stand between quotation marks (").')
            if cells is None:
                again.extendleft(reversed(taken[1:]))
                cells = self._loosely(taken[0], number, refuse)
            width = max(width, len(cells))
            yield cells

    def _look_like_rows(self, lines: Sequence[str], width: int) -> bool:
        if f'"{self.separator}"' in "".join(lines):
            return False
        # The commas of prose have a space after them.
        mark = "\t" if self.separator == "\t" else rf"{re.escape(self.separator)}(?!\s)"
        first, *others = (re.split(mark, line) for line in lines if line.strip())
        return len(first) >= width > 1 and all(
            1 < len(cells) <= width and (cells[0] or len(cells) > 2) for cells in others
        )

    def _loosely(self, line: str, number: int, refuse: RowRemark) -> list[str]:
        if len(line) > _MAX_CELL:
            raise LimitError(
                f"{self._path}, row {number}: a cell has over {_MAX_CELL:,} characters."
            )
        if self.separator in ("\t", ONE_COLUMN):
            return line.split(self.separator)
        if line.count('"') % 2:
            refuse(number, 'a quotation mark (") is not closed.')
            return []
        # The usual cause is a space after the closing mark.
        return next(csv.reader([line], delimiter=self.separator, skipinitialspace=True))


def _sample(lines: list[str], separator: str) -> list[list[str]]:
    try:
        rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        return [cells for cells in rows if any(map(str.strip, cells))]
    except csv.Error:
        return []


def _score(lines: list[str], separator: str, headings: Collection[str]) -> tuple[int, int, int]:
    """How well a separator explains the start of a file: known headings, then even rows."""
    rows = _sample(lines, separator)
    if separator == "\t" and all("\t" in line for line in lines if line.strip()):
        rows = [line.replace('"', "").split("\t") for line in lines if line.strip()]
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    width, even = widths.most_common(1)[0] if widths else (0, 0)
    known = max((count_headings(cells, headings) for cells in rows[:HEADER_WITHIN]), default=0)
    unspaced = re.compile(rf"{re.escape(separator)}(?! )")
    return known, even + sum(bool(unspaced.search(line)) for line in lines) * bool(even), width


def _has_one_column(lines: list[str], separator: str, headings: Collection[str]) -> bool:
    rows = _sample(lines, separator)
    if headers := [cells for cells in rows[:HEADER_WITHIN] if count_headings(cells, headings)]:
        return max(map(len, headers)) == 1
    divided = [cells for cells in rows if len(cells) > 1]
    if 2 * len(divided) < len(rows):
        return True
    unquoted = "".join("".join(lines).split('"')[::2])
    unspaced = len(re.findall(rf"{re.escape(separator)}(?! )", unquoted))
    has_keys = len(divided) >= len(rows) - 1 and not any(" " in row[0].strip() for row in divided)
    return separator != "\t" and 2 * unspaced < len(divided) and not has_keys
