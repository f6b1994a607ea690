"""Spreadsheet files (xlsx, ods) as rows of text. ``tables`` is the way in."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from corpusmith.core.errors import InputError, LimitError
from corpusmith.text.delimited import HEADER_WITHIN
from corpusmith.text.ods import Area, ods_sheets
from corpusmith.text.valueless import Valueless

_MAX_CELL = 32_767
_MAX_ROWS = 1_048_576
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_TO_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_STRICT = re.compile(rb'(=")http://purl\.oclc\.org/ooxml/(\w+)/')
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_UNCOMPUTED = re.compile(
    rb"""<(?:\w+:)?c\s(?![^>]*\bt=["']str["'])[^>]*?\br=["']([A-Z]+\d+)[^>/]*>\s*"""
    rb"<(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>)?\s*(?:<(?:\w+:)?v\s*/?>(?:</(?:\w+:)?v>)?\s*)?"
    rb"</(?:\w+:)?c>"
)
"""A cell with a formula and no value. One of the type "str" has the empty text as its result."""

_Rows = list[list[str]]


class Worksheet(NamedTuple):
    """One sheet, each cell as the text that it shows."""

    name: str
    is_hidden: bool
    rows: _Rows
    valueless: list[tuple[int, int, str]]
    """The row and column, from 1, and the fault of each cell that is empty for want of a value."""


def read_sheets(path: Path, max_bytes: int) -> list[Worksheet]:
    """Every sheet, in the workbook's order."""
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            if size > max_bytes * 4:
                limit = max_bytes * 4 >> 20
                raise LimitError(f"{path} unpacks to more than {limit} MiB. Split it.")
            if "content.xml" in archive.namelist():
                sheets = ods_sheets(path, archive.read("content.xml"))
            else:
                sheets = _xlsx_sheets(archive)
            return [_worksheet(*sheet) for sheet in sheets]
    except (MemoryError, ImportError, LimitError):
        raise
    except Exception:
        # The libraries raise whatever their parsers meet in a damaged file.
        raise InputError(path, "is not a spreadsheet, or is damaged. Save it again.") from None


def _worksheet(name: str, is_hidden: bool, rows: _Rows, merged: Sequence[Area]) -> Worksheet:
    valueless = [
        (number, column, cell.cause)
        for number, row in enumerate(rows, 1)
        for column, cell in enumerate(row, 1)
        if isinstance(cell, Valueless)
    ]
    for number, column, _ in valueless:
        rows[number - 1][column - 1] = ""
    return Worksheet(name, is_hidden, _filled_down(rows, merged), valueless)


def check_rows(rows: int) -> None:
    """Refuse a table with too many rows, the heading among them."""
    if rows > _MAX_ROWS:
        raise LimitError(f"An xlsx file holds at most {_MAX_ROWS:,} rows. Write a .csv file.")


def write_workbook(path: Path, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Strings go into cells of the type and format "text", so typing over them keeps them text."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    table = [[_escaped(value) for value in row] for row in chain([columns], rows)]
    check_rows(len(table))
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Corpusmith")
    sheet.freeze_panes = "A2"
    for index in range(len(columns)):
        column = sheet.column_dimensions[get_column_letter(index + 1)]
        column.width = min(50, 3 + max(len(str(row[index])) for row in table[:200]))
        column.number_format = "@"

    def cell_for(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, value or None)
        cell.data_type, cell.number_format = "s", "@"
        return cell

    for row in table:
        sheet.append([cell_for(value) for value in row])
    book.save(path)


def _escaped(value: object) -> object:
    if not isinstance(value, str):
        return value
    escaped = _TO_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", value)
    if len(escaped) > _MAX_CELL:
        raise LimitError(f"An xlsx cell holds at most {_MAX_CELL:,} characters. Write a .csv file.")
    return escaped


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, bool, _Rows, list[Area]]]:
    from openpyxl.reader.excel import ExcelReader

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        reader: Any = ExcelReader(archive.fp or "", read_only=True, data_only=True)
        reader.archive = reader.valid_files = parts = _Parts(archive)
        reader.read()
        # The library passes over a sheet that it cannot find.
        targets = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
        if not targets or not all(target in parts for target in targets.values()):
            raise zipfile.BadZipFile
        for sheet in reader.wb.worksheets:
            # Some programs state a size that is wrong.
            sheet.reset_dimensions()
            rows = [[_value(cell) for cell in row] for row in sheet]
            markup = parts.read(targets[sheet.title])
            _mark_uncomputed(rows, markup)
            yield sheet.title, sheet.sheet_state != "visible", rows, list(_merged_areas(markup))


class _Parts:
    """An xlsx file's parts, as openpyxl expects them.

    Excel also takes names in another letter case or with backslashes, and writes the namespaces of
    ISO 29500 Strict if it is asked to.
    """

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        self.filename = archive.filename

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._names

    def namelist(self) -> "_Parts":
        return self

    def read(self, name: str) -> bytes:
        data = self._archive.read(self._names[name.lower()])
        return _STRICT.sub(rb"\1http://schemas.openxmlformats.org/\2/2006/", data)

    def open(self, name: str, mode: str = "r") -> io.BytesIO:
        return io.BytesIO(self.read(name))


def _value(cell: Any) -> str:
    shown = _shown(cell.value, _number_format(cell))
    return Valueless(shown) if cell.data_type == "e" else shown


def _mark_uncomputed(rows: _Rows, sheet: bytes) -> None:
    from openpyxl.utils import coordinate_to_tuple

    for place in _UNCOMPUTED.findall(sheet):
        row, column = coordinate_to_tuple(place.decode())
        if row <= len(rows) and column <= len(rows[row - 1]):
            rows[row - 1][column - 1] = Valueless()


def _number_format(cell: Any) -> str:
    try:
        return cell.number_format or ""
    except (IndexError, TypeError):
        # The cell names a style that the file lacks.
        return ""


def _merged_areas(sheet: bytes) -> Iterator[Area]:
    from openpyxl.utils import coordinate_to_tuple

    for area in _MERGED.findall(sheet):
        (top, left), (bottom, right) = map(coordinate_to_tuple, area.decode().split(":"))
        yield top - 1, left - 1, bottom - top + 1, right - left + 1


def _filled_down(rows: _Rows, merged: Sequence[Area]) -> _Rows:
    """A merged cell's value in each row beside it, except in a header of several rows."""
    headers = {top for top, _, height, _ in merged if height == 1 and top < HEADER_WITHIN}
    for top, left, height, _ in merged:
        if top not in headers and top < len(rows) and any(value := rows[top][left : left + 1]):
            for index in range(top + 1, min(top + height, len(rows))):
                if any(row := rows[index]):
                    rows[index] = [*row[:left], *[""] * (left - len(row)), *value, *row[left + 1 :]]
    return rows


def _shown(value: object, number_format: str | None) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), value).replace("\r\n", "\n")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, date):
        return _shown_date(value, (number_format or "").lower())
    if isinstance(value, int | float):
        if (number_format or "").endswith("%"):
            return f"{value * 100:.13g}%"
        is_padded = bool(re.fullmatch("0+", number_format or ""))
        digits = str(int(value)) if float(value).is_integer() else f"{value:.15g}"
        return digits.zfill(len(number_format or "")) if is_padded else digits
    return str(value)


def _shown_date(value: date, number_format: str) -> str:
    if isinstance(value, datetime) and value.time() != time():
        return value.isoformat(sep=" ", timespec="seconds")
    # Typing "1987-03" gives the first of March, in a format without the day.
    lacks_day = "y" in number_format and "d" not in number_format and value.day == 1
    return value.isoformat()[: 7 if lacks_day else 10]
