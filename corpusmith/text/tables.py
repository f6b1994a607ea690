"""Tables as people really save them (CSV, TSV, xlsx, ods), and cells that stay text."""

import csv
import io
import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from corpusmith.core.errors import CorpusmithWarning, InputError, LimitError, UsageError, suggest
from corpusmith.core.files import replacing
from corpusmith.text.decoding import open_binary, open_text
from corpusmith.text.delimited import HEADER_WITHIN, Delimited, count_headings, heading

MAX_BYTES = 256 << 20
_CELLS_NAMED = 10
_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")
_NUMBER = re.compile(r"-\d+(\.\d+)?")

Cells = tuple[int, list[str]]
"""A row's number, from 1, and its cells."""
Note = Callable[[str], None]


@dataclass(frozen=True)
class Row:
    """One row below a table's header. It is never empty."""

    number: int
    """As a spreadsheet shows it, from 1."""
    cells: dict[str, str]
    """By column, every column included."""
    sheet: str = ""


@dataclass(frozen=True)
class Table:
    """A table that has been read whole. ``fault`` makes an error that names a cell's place."""

    path: Path
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    separator: str = ""
    """Empty for a workbook."""
    titles: tuple[tuple[str, list[str]], ...] = ()
    """The place and the filled cells of each row above the header."""

    def fault(self, row: Row, column: str, cause: str) -> InputError:
        return InputError(
            self.path, cause, f'{row_place(row.sheet, row.number)}, column "{column}"'
        )


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty, of one sheet of a workbook or of a CSV file."""

    name: str
    """Empty if the file has no other sheet."""
    rows: Iterable[Cells]
    separator: str = ""
    valueless: Sequence[tuple[int, int, str]] = ()
    """The row, column and fault of each cell that has an error or an uncomputed formula."""

    def valueless_notes(self) -> Iterator[str]:
        for number, column, cause in self.valueless[:_CELLS_NAMED]:
            yield f"{row_place(self.name, number)}, column {column} is read as empty: it {cause}"
        if (more := len(self.valueless) - _CELLS_NAMED) > 0:
            yield f"further cells with no value are read as empty: {more:,}."


def row_place(sheet: str, number: int) -> str:
    return f'sheet "{sheet}", row {number}' if sheet else f"row {number}"


def read_table(
    path: Path,
    known: Collection[str] = (),
    required: Collection[str] = (),
    encoding: str | None = None,
) -> Table:
    """The rows of every sheet that has the ``required`` columns. Warnings name the rest."""
    note = _warning(path)
    tables = read_tables(path, known, [[name] for name in required], encoding, note)
    titles = tuple(title for table in tables for title in table.titles)
    for place, cells in titles:
        note(f'{place} is left out as a title: "{" ".join(cells)[:60]}"')
    columns = dict.fromkeys((name for table in tables for name in table.columns), "")
    rows = (Row(row.number, columns | row.cells, row.sheet) for one in tables for row in one.rows)
    return Table(path, tuple(columns), tuple(rows), tables[0].separator, titles)


def read_tables(
    path: Path,
    known: Collection[str],
    required: Sequence[Sequence[str]],
    encoding: str | None,
    note: Note,
    chosen: Sequence[str] = (),
) -> list[Table]:
    """A table for each sheet that has one column of each of the ``required`` choices.

    A header may stand under a title. Headings are matched to the known and required names whatever
    their case and spacing; others stay as they are. Cells are trimmed and composed (NFC).
    """
    _check_size(path)
    exact = {*known, *(name for choice in required for name in choice)}
    names = {heading(name): name for name in sorted(exact)}
    tables, unfit = [], []
    for sheet in open_sheets(path, encoding, names, note, chosen):
        if not (rows := list(sheet.rows)):
            continue
        start = _header_index(rows, names)
        number, header = rows[start]
        columns = [cell if cell in exact else names.get(heading(cell), cell) for cell in header]
        place = row_place(sheet.name, number)
        if missing := next((one for one in required if not set(one) & set(columns)), None):
            wanted = " or ".join(f'"{name}"' for name in missing)
            hint = suggest(missing[0], filter(None, columns))
            unfit.append((InputError(path, f"there is no column {wanted}. {hint}", place), sheet))
            continue
        _check_values(path, sheet, number)
        for name, times in Counter(filter(None, columns)).items():
            if times > 1:
                raise InputError(path, f'there are {times} columns "{name}".', place)
        body = (_row(path, sheet, columns, *row) for row in rows[start + 1 :] if row[1] != header)
        titles = tuple(
            (row_place(sheet.name, above), list(filter(None, cells)))
            for above, cells in rows[:start]
        )
        named = tuple(filter(None, columns))
        tables.append(Table(path, named, tuple(body), sheet.separator, titles))
    if not tables:
        raise unfit[0][0] if unfit else InputError(path, "is empty.")
    for error, sheet in unfit:
        note(f'the sheet "{sheet.name}" is left out: {error.cause.strip()}')
    return tables


def read_rows(path: Path, encoding: str | None = None) -> list[Cells]:
    """The rows of a table that may have no header.

    Of a workbook, they are those of the longest sheet and of all with the same first row. A warning
    names the other sheets.
    """
    _check_size(path)
    note = _warning(path)
    sheets = {}
    for sheet in open_sheets(path, encoding, (), note):
        for remark in sheet.valueless_notes():
            note(remark)
        if rows := list(sheet.rows):
            sheets[sheet.name] = rows
    if not sheets:
        return []
    longest = max(sheets, key=lambda name: len(sheets[name]))
    found = sheets[longest][:1]
    for name, rows in sheets.items():
        if list(map(heading, rows[0][1])) == list(map(heading, found[0][1])):
            found += rows[1:]
        else:
            note(f'the sheet "{name}" is left out: its headings are not those of "{longest}".')
    return found


def open_sheets(
    path: Path,
    encoding: str | None,
    headings: Collection[str],
    note: Note,
    chosen: Sequence[str] = (),
    refuse: Callable[[InputError], None] | None = None,
) -> Iterator[Sheet]:
    """A workbook's sheets, or the ``chosen`` ones. A CSV file is streamed, and may be of any size.

    With ``refuse``, the file is one of texts: it may have a single column with commas in it, and a
    row that cannot be read is handed over and stops nothing.
    """

    def refuse_row(number: int, cause: str) -> None:
        error = InputError(path, cause, row_place("", number))
        if refuse is None:
            raise error
        refuse(error)

    with open_binary(path) as file:
        start = file.read(8)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(path, "is an old or locked Excel file. Save it as .xlsx or .csv.")
    if start.startswith(b"PK\x03\x04"):
        yield from _workbook_sheets(path, note, chosen)
        return
    if chosen:
        note("is no workbook and has no sheets, so all of it is read.")
    with open_text(path, encoding) as text:
        table = Delimited(path, text, headings, prose=refuse is not None)
        rows = table.rows(refuse_row, lambda number, remark: note(f"row {number}: {remark}"))
        yield Sheet("", _tidy(list(map(_unguarded, cells)) for cells in rows), table.separator)


def safe_cell(value: str) -> str:
    """A CSV cell that no spreadsheet takes for a formula. ``read_table`` takes the guard off."""
    return f"'{value}" if _FORMULA.match(value) and not _NUMBER.fullmatch(value) else value


def csv_lines(rows: Iterable[Iterable[object]], separator: str = ",") -> Iterator[str]:
    """Each row as a line of safe cells, without its line end."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=separator)
    quoting_all = csv.writer(buffer, delimiter=separator, quoting=csv.QUOTE_ALL)
    for row in rows:
        cells = [safe_cell(cell) if isinstance(cell, str) else cell for cell in row]
        # Or else the lines of such a cell could be taken for rows.
        has_lines = any(isinstance(c, str) and "\n" in c and separator in c for c in cells)
        (quoting_all if has_lines else writer).writerow(cells)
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


def _warning(path: Path) -> Note:
    return lambda remark: warnings.warn(f"{path}: {remark}", CorpusmithWarning, stacklevel=2)


def _check_size(path: Path) -> None:
    if path.is_file() and path.stat().st_size > MAX_BYTES:
        raise LimitError(f"{path} is larger than {MAX_BYTES >> 20} MiB. Split it.")


def _check_values(path: Path, sheet: Sheet, header: int) -> None:
    """Read as empty, a cell with no value would clear what is stored."""
    for number, column, cause in sheet.valueless:
        if number >= header:
            raise InputError(path, cause, f"{row_place(sheet.name, number)}, column {column}")


def _workbook_sheets(path: Path, note: Note, chosen: Sequence[str]) -> Iterator[Sheet]:
    from corpusmith.text.workbooks import read_sheets

    sheets = read_sheets(path, MAX_BYTES)
    names = [sheet.name for sheet in sheets]
    for name in chosen:
        if heading(name) not in map(heading, names):
            raise InputError(path, f'there is no sheet "{name}". It has: {", ".join(names)}.')
    tidied = ((sheet, list(_tidy(sheet.rows))) for sheet in sheets)
    filled = [(sheet, rows) for sheet, rows in tidied if rows or sheet.valueless]
    for sheet, rows in filled:
        if chosen and heading(sheet.name) not in map(heading, chosen):
            note(f'the sheet "{sheet.name}" is left out, since it was not chosen.')
            continue
        if sheet.is_hidden and not chosen:
            note(f'the sheet "{sheet.name}" is hidden, and is treated like the others.')
        yield Sheet(sheet.name if len(filled) > 1 else "", rows, valueless=sheet.valueless)


def _unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def _tidy(rows: Iterable[Sequence[str]]) -> Iterator[Cells]:
    for number, cells in enumerate(rows, 1):
        tidied = [
            unicodedata.normalize("NFC", cell.strip("\ufeff\x1a\n").strip()) for cell in cells
        ]
        if any(tidied):
            yield number, tidied


def _header_index(rows: Sequence[Cells], headings: Collection[str]) -> int:
    top = [cells for _, cells in rows[:HEADER_WITHIN]]
    counts = [count_headings(cells, headings) for cells in top]
    if any(counts):
        return counts.index(max(counts))
    return next((index for index, cells in enumerate(top) if sum(map(bool, cells)) > 1), 0)


def _row(path: Path, sheet: Sheet, columns: Sequence[str], number: int, cells: list[str]) -> Row:
    for index, cell in enumerate(cells):
        if cell and not (index < len(columns) and columns[index]):
            cause = f'"{cell}" has no heading above it. Does a cell lack its quotation marks?'
            raise InputError(path, cause, f"{row_place(sheet.name, number)}, column {index + 1}")
    padded = zip(columns, [*cells, *[""] * len(columns)], strict=False)
    return Row(number, {name: cell for name, cell in padded if name}, sheet.name)
