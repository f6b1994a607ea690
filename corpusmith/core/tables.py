"""Tables as people really save them (CSV, TSV, xlsx, ods), and cells that stay text."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from corpusmith.core.decoding import open_binary, read_text
from corpusmith.core.errors import InputError, LimitError, UsageError, suggest
from corpusmith.core.files import replacing

MAX_BYTES = 256 << 20
_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 20
_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")
_NUMBER = re.compile(r"-\d+(\.\d+)?")

_Cells = list[tuple[int, list[str]]]


@dataclass(frozen=True)
class Row:
    number: int
    """As a spreadsheet shows it, from 1."""
    cells: dict[str, str]
    """By column, every column included."""


@dataclass(frozen=True)
class Table:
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
    names = {_heading(name): name for name in (*known, *required)}
    rows = read_rows(path, encoding, names)
    if not rows:
        raise InputError(path, "is empty.")
    start = _header_index(rows, names)
    number, header = rows[start]
    exact = set(names.values())
    columns = [cell if cell in exact else names.get(_heading(cell), cell) for cell in header]
    for name, count in Counter(filter(None, columns)).items():
        if count > 1:
            raise InputError(path, f'there are {count} columns "{name}".', f"row {number}")
    for name in required:
        if name not in columns:
            hint = suggest(name, filter(None, columns))
            raise InputError(path, f'there is no column "{name}". {hint}', f"row {number}")
    body = [_row(path, columns, *row) for row in rows[start + 1 :] if row[1] != header]
    return Table(path, tuple(filter(None, columns)), tuple(body))


def read_rows(path: Path, encoding: str | None = None, headings: Collection[str] = ()) -> _Cells:
    """The number and cells of each row that is not empty, for a table that may have no header."""
    with open_binary(path) as file:
        start = file.read(8)
        file.seek(MAX_BYTES)
        if file.read(1):
            raise LimitError(f"{path} is larger than {MAX_BYTES >> 20} MiB. Split it.")
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(path, "is an old or locked Excel file. Save it as .xlsx or .csv.")
    if start.startswith(b"PK\x03\x04"):
        from corpusmith.core.workbooks import read_sheets

        sheets = [_tidy(sheet) for sheet in read_sheets(path, MAX_BYTES)]
    else:
        sheets = [_tidy(_delimited(path, read_text(path, encoding), headings))]
    return max(sheets, key=lambda rows: (_knows(rows, headings), bool(rows)), default=[])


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
            from corpusmith.core.workbooks import write_workbook

            write_workbook(scratch, columns, rows)
            return
        # Without the byte-order mark, Excel takes UTF-8 for the local code page.
        with scratch.open("w", encoding="utf-8-sig", newline="") as file:
            for part in ([columns], rows):
                lines = csv_lines(part, "," if kind == ".csv" else "\t")
                file.writelines(f"{line}\r\n" for line in lines)


def _delimited(path: Path, text: str, headings: Collection[str]) -> Iterator[list[str]]:
    if hint := re.match(r'"?sep=(.)"?[,;\t ]*\n', text, re.IGNORECASE):
        separator, text = hint[1], text[hint.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda mark: _fit(text[:65536], mark, headings))
    done = 0
    try:
        for cells in _parse(text, separator):
            done += 1
            guarded = (cell.startswith("'") and _FORMULA.match(cell) for cell in cells)
            yield [cell[1:] if guard else cell for cell, guard in zip(cells, guarded, strict=True)]
    except csv.Error as error:
        cause = "a cell is too long, or" if "limit" in str(error) else "it seems that"
        raise InputError(
            path, f'{cause} a quotation mark (") is not closed.', f"row {done + 1}"
        ) from None


def _parse(text: str, separator: str) -> Iterator[list[str]]:
    # The lenient reader lets an open quotation mark swallow every row after it.
    end = "\N{OBJECT REPLACEMENT CHARACTER}end"
    rows = csv.reader([*io.StringIO(text), end], delimiter=separator, skipinitialspace=True)
    for cells in rows:
        if cells == [end]:
            return
        if cells and cells[-1].endswith(end):
            if separator != "\t":
                raise csv.Error("open quotation")
            # Tab-separated files are often written with no quoting at all.
            yield from (line.split("\t") for line in _rest(text, cells))
            return
        yield cells


def _rest(text: str, swallowing: list[str]) -> list[str]:
    """The lines of a text from the row on whose last cell has swallowed them."""
    count = sum(cell.count("\n") for cell in swallowing)
    return text.removesuffix("\n").split("\n")[-count:]


def _fit(sample: str, separator: str, headings: Collection[str]) -> tuple[int, int, int]:
    """How well a separator explains the start of a file: known headings, then even rows."""
    try:
        rows = _tidy(csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return 0, 0, 0
    widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
    width, count = widths.most_common(1)[0] if widths else (0, 0)
    return _knows(rows, headings), count, width


def _tidy(rows: Iterable[Sequence[str]]) -> _Cells:
    trimmed = (
        (number, [unicodedata.normalize("NFC", cell.strip().strip("\ufeff\x1a")) for cell in cells])
        for number, cells in enumerate(rows, 1)
    )
    return [(number, cells) for number, cells in trimmed if any(cells)]


def _heading(cell: str) -> str:
    return re.sub(r"[\s_-]+", "_", cell.strip().casefold())


def _known_in(cells: Sequence[str], headings: Collection[str]) -> int:
    return len({_heading(cell) for cell in cells}.intersection(headings))


def _knows(rows: _Cells, headings: Collection[str]) -> int:
    return max((_known_in(cells, headings) for _, cells in rows[:_HEADER_WITHIN]), default=0)


def _header_index(rows: _Cells, headings: Collection[str]) -> int:
    top = [cells for _, cells in rows[:_HEADER_WITHIN]]
    if best := _knows(rows, headings):
        return [_known_in(cells, headings) for cells in top].index(best)
    return next((index for index, cells in enumerate(top) if sum(map(bool, cells)) > 1), 0)


def _row(path: Path, columns: Sequence[str], number: int, cells: list[str]) -> Row:
    for index, cell in enumerate(cells):
        if cell and not (index < len(columns) and columns[index]):
            cause = f'"{cell}" has no heading above it. Does a cell lack its quotation marks?'
            raise InputError(path, cause, f"row {number}, column {index + 1}")
    padded = [*cells, *[""] * len(columns)]
    return Row(number, {name: cell for name, cell in zip(columns, padded, strict=False) if name})
