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

_MAX_CELL = 32_767
_MAX_ROWS = 1_048_576
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_TO_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Worksheet(NamedTuple):
    """One sheet, each cell as the text that it shows."""

    name: str
    is_hidden: bool
    rows: list[list[str]]


def read_sheets(path: Path, max_bytes: int) -> list[Worksheet]:
    """Every sheet, in the workbook's order."""
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            is_ods = "content.xml" in archive.namelist()
        if size <= max_bytes * 4:
            return list(_ods_sheets(path) if is_ods else _xlsx_sheets(path))
    except (MemoryError, ImportError):
        raise
    except Exception:
        # The libraries raise whatever their parsers meet in a damaged file.
        raise InputError(path, "is not a spreadsheet, or is damaged. Save it again.") from None
    raise LimitError(f"{path} unpacks to more than {max_bytes * 4 >> 20} MiB. Split it.")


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


def _xlsx_sheets(path: Path) -> Iterator[Worksheet]:
    from openpyxl import load_workbook

    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        book = load_workbook(file, read_only=True, data_only=True)
        for sheet in book.worksheets:
            # Some programs state a size that is wrong.
            sheet.reset_dimensions()
            rows = [[_shown(cell.value, cell.number_format) for cell in row] for row in sheet]
            yield Worksheet(sheet.title, sheet.sheet_state != "visible", rows)


def _ods_sheets(path: Path) -> Iterator[Worksheet]:
    from odfdo import Document

    # From the bytes, since the library would judge a path by its suffix.
    document = Document(io.BytesIO(path.read_bytes()))
    for index, table in enumerate(document.body.tables):
        table.rstrip(aggressive=True)
        rows = [[_shown(value, "") for value in row] for row in table.iter_values()]
        yield Worksheet(table.name or "", not document.get_table_displayed(index), rows)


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
