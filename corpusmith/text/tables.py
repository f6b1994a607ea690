"""Tables as people really save them (CSV, TSV, xlsx, ods), and cells that stay text."""

import csv
import io
import re
import unicodedata
from collections import Counter, deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice
from pathlib import Path
from typing import TextIO

from corpusmith.core.errors import InputError, LimitError, UsageError, suggest
from corpusmith.core.files import replacing
from corpusmith.text.decoding import open_binary, open_text

MAX_BYTES = 256 << 20
_MAX_CELL = 16 << 20
_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 20
_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")
_NUMBER = re.compile(r"-\d+(\.\d+)?")

_Cells = tuple[int, list[str]]


@dataclass(frozen=True)
class Row:
    """One row below a table's header. It is never empty."""

    number: int
    """As a spreadsheet shows it, from 1."""
    cells: dict[str, str]
    """By column, every column included."""


@dataclass(frozen=True)
class Table:
    """A table that has been read whole. ``fault`` makes an error that names a cell's place."""

    path: Path
    columns: tuple[str, ...]
    rows: tuple[Row, ...]

    def fault(self, row: Row, column: str, cause: str) -> InputError:
        return InputError(self.path, cause, f'row {row.number}, column "{column}"')


def read_table(
    path: Path,
    known: Collection[str] = (),
    required: Collection[str] = (),
    encoding: str | None = None,
) -> Table:
    """Read a table whose header may stand under a title.

    Headings are matched to the ``known`` and ``required`` names whatever their case and spacing;
    others stay as they are. Cells are trimmed and composed (NFC); empty rows are left out.
    """
    columns, rows = _open_table(path, known, required, encoding, MAX_BYTES)
    return Table(path, tuple(filter(None, columns)), tuple(rows))


def stream_table(
    path: Path, encoding: str | None = None, known: Collection[str] = ()
) -> Iterator[Row]:
    """The rows that ``read_table`` gives, from a CSV or TSV file of any size."""
    return _open_table(path, known, (), encoding, None)[1]


def read_rows(path: Path, encoding: str | None = None) -> list[_Cells]:
    """The number and cells of each row that is not empty, for a table that may have no header."""
    return list(_cells(path, encoding, (), MAX_BYTES))


def safe_cell(value: str) -> str:
    """A CSV cell that no spreadsheet takes for a formula. ``read_table`` takes the guard off."""
    return f"'{value}" if _FORMULA.match(value) and not _NUMBER.fullmatch(value) else value


def csv_lines(rows: Iterable[Iterable[object]], separator: str = ",") -> Iterator[str]:
    """Each row as a line of safe cells, without its line end."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=separator)
    for row in rows:
        writer.writerow([safe_cell(cell) if isinstance(cell, str) else cell for cell in row])
        yield buffer.getvalue().removesuffix("\r\n")
        buffer.seek(0)
        buffer.truncate()


def write_table(path: Path, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write .csv, .tsv or .xlsx, as the path ends, for a spreadsheet to open."""
    kind = path.suffix.lower()
    if kind not in (".csv", ".tsv", ".xlsx"):
        raise UsageError(f"{path}: the name of a table ends in .csv, .tsv or .xlsx.")
    with replacing(path) as scratch:
        if kind == ".xlsx":
            from corpusmith.text.workbooks import write_workbook

            write_workbook(scratch, columns, rows)
            return
        # Without the byte-order mark, Excel takes UTF-8 for the local code page.
        with scratch.open("w", encoding="utf-8-sig", newline="") as file:
            for part in ([columns], rows):
                lines = csv_lines(part, "," if kind == ".csv" else "\t")
                file.writelines(f"{line}\r\n" for line in lines)


def _open_table(
    path: Path,
    known: Collection[str],
    required: Collection[str],
    encoding: str | None,
    limit: int | None,
) -> tuple[list[str], Iterator[Row]]:
    names = {_heading(name): name for name in (*known, *required)}
    rows = _cells(path, encoding, names, limit)
    top = list(islice(rows, _HEADER_WITHIN))
    if not top:
        raise InputError(path, "is empty.")
    start = _header_index(top, names)
    number, header = top[start]
    exact = {*known, *required}
    columns = [cell if cell in exact else names.get(_heading(cell), cell) for cell in header]
    for name, times in Counter(filter(None, columns)).items():
        if times > 1:
            raise InputError(path, f'there are {times} columns "{name}".', f"row {number}")
    for name in required:
        if name not in columns:
            hint = suggest(name, filter(None, columns))
            raise InputError(path, f'there is no column "{name}". {hint}', f"row {number}")
    body = chain(top[start + 1 :], rows)
    return columns, (_row(path, columns, *row) for row in body if row[1] != header)


def _cells(
    path: Path, encoding: str | None, headings: Collection[str], limit: int | None
) -> Iterator[_Cells]:
    with open_binary(path) as file:
        start = file.read(8)
    if limit and path.stat().st_size > limit:
        raise LimitError(f"{path} is larger than {limit >> 20} MiB. Split it.")
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(path, "is an old or locked Excel file. Save it as .xlsx or .csv.")
    if not start.startswith(b"PK\x03\x04"):
        with open_text(path, encoding) as text:
            yield from _tidy(_delimited(path, text, headings))
        return
    from corpusmith.text.workbooks import read_sheets

    sheets = [list(_tidy(sheet)) for sheet in read_sheets(path, MAX_BYTES)]
    yield from max(
        sheets, key=lambda rows: (_most_known_headings(rows, headings), bool(rows)), default=[]
    )


def _delimited(path: Path, text: TextIO, headings: Collection[str]) -> Iterator[list[str]]:
    csv.field_size_limit(max(csv.field_size_limit(), _MAX_CELL))
    start = text.readlines(1 << 16)
    if start and (hint := re.fullmatch(r'"?sep=(.)"?[,;\s]*', start[0], re.IGNORECASE)):
        separator, start = hint[1], start[1:]
    else:
        separator = max(_SEPARATORS, key=lambda mark: _separator_score(start, mark, headings))
    for cells in _parse(path, chain(start, text), separator):
        yield [cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell for cell in cells]


def _parse(path: Path, lines: Iterator[str], separator: str) -> Iterator[list[str]]:
    """Strictly, since the lenient reader lets an open quotation mark swallow the rows after it."""
    taken: list[str] = []
    again: deque[str] = deque()

    def next_line() -> str:
        taken.append(again.popleft() if again else next(lines, ""))
        return taken[-1]

    for number in count(1):
        taken.clear()
        rows = csv.reader(
            iter(next_line, ""), delimiter=separator, skipinitialspace=True, strict=True
        )
        try:
            yield next(rows)
        except StopIteration:
            return
        except csv.Error:
            again.extendleft(reversed(taken[1:]))
            yield _parse_loosely(path, taken[0], separator, number)


def _parse_loosely(path: Path, line: str, separator: str, number: int) -> list[str]:
    if len(line) > _MAX_CELL:
        raise LimitError(f"{path}, row {number}: a cell has over {_MAX_CELL:,} characters.")
    if separator == "\t":
        # Such files are often written with no quoting at all.
        return line.split("\t")
    if line.count('"') % 2:
        raise InputError(path, 'a quotation mark (") is not closed.', f"row {number}")
    # The usual cause is a space after the closing mark.
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _separator_score(
    lines: list[str], separator: str, headings: Collection[str]
) -> tuple[int, int, int]:
    """How well a separator explains the start of a file: known headings, then even rows."""
    try:
        rows = list(_tidy(csv.reader(lines, delimiter=separator, skipinitialspace=True)))
    except csv.Error:
        return 0, 0, 0
    widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
    width, even = widths.most_common(1)[0] if widths else (0, 0)
    return _most_known_headings(rows, headings), even, width


def _tidy(rows: Iterable[Sequence[str]]) -> Iterator[_Cells]:
    for number, cells in enumerate(rows, 1):
        tidied = [
            unicodedata.normalize("NFC", cell.strip("\ufeff\x1a\n").strip()) for cell in cells
        ]
        if any(tidied):
            yield number, tidied


def _heading(cell: str) -> str:
    return re.sub(r"[\s_-]+", "_", cell.strip().casefold())


def _count_known_headings(cells: Sequence[str], headings: Collection[str]) -> int:
    return len({_heading(cell) for cell in cells}.intersection(headings))


def _most_known_headings(rows: Sequence[_Cells], headings: Collection[str]) -> int:
    return max(
        (_count_known_headings(cells, headings) for _, cells in rows[:_HEADER_WITHIN]), default=0
    )


def _header_index(rows: Sequence[_Cells], headings: Collection[str]) -> int:
    top = [cells for _, cells in rows[:_HEADER_WITHIN]]
    if best := _most_known_headings(rows, headings):
        return [_count_known_headings(cells, headings) for cells in top].index(best)
    return next((index for index, cells in enumerate(top) if sum(map(bool, cells)) > 1), 0)


def _row(path: Path, columns: Sequence[str], number: int, cells: list[str]) -> Row:
    for index, cell in enumerate(cells):
        if cell and not (index < len(columns) and columns[index]):
            cause = f'"{cell}" has no heading above it. Does a cell lack its quotation marks?'
            raise InputError(path, cause, f"row {number}, column {index + 1}")
    padded = [*cells, *[""] * len(columns)]
    return Row(number, {name: cell for name, cell in zip(columns, padded, strict=False) if name})
