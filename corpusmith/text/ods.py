"""The cells of an OpenDocument spreadsheet, for ``workbooks``.

The file states a run of equal rows or cells once, with a count, and pads sheets to a million rows
in that way. Empty runs are spelt out only if something follows them. Rows may lie in groups, to any
depth (OpenDocument 1.3, part 3, chapter 9).
"""

import re
from collections.abc import Iterator
from datetime import datetime, time
from pathlib import Path

from lxml import etree

from corpusmith.core.errors import LimitError
from corpusmith.text.valueless import ERROR_VALUE, Valueless
from corpusmith.text.xml import parse_xml

_MAX_CELLS = 50_000_000
_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}

Area = tuple[int, int, int, int]
"""A merged cell's first row and first column, from 0, and its height and width."""


def ods_sheets(
    path: Path, content: bytes
) -> Iterator[tuple[str, bool, list[list[str]], list[Area]]]:
    """Each sheet's name, whether it is hidden, its rows and its merged cells."""
    root = parse_xml(content, remove_comments=True, remove_pis=True)
    hidden = {
        style.get(f"{_STYLE}name")
        for style in root.iter(f"{_STYLE}style")
        if any(part.get(f"{_TABLE}display") == "false" for part in style)
    }
    size = 0
    for table in root.iterfind(f"{_OFFICE}body/*/{_TABLE}table"):
        rows: list[list[str]] = []
        merged: list[Area] = []
        top = 0
        for row in table.iter(f"{_TABLE}table-row"):
            times = _count(row, "number-rows-repeated")
            if cells := _cells(path, row, top, merged):
                size += top - len(rows) + times * len(cells)
                _check_size(path, size)
                rows += [[]] * (top - len(rows)) + [cells] * times
            top += times
        is_hidden = table.get(f"{_TABLE}style-name") in hidden
        yield table.get(f"{_TABLE}name", ""), is_hidden, rows, merged


def _cells(path: Path, row: etree._Element, top: int, merged: list[Area]) -> list[str]:
    cells: list[str] = []
    left = 0
    for cell in row:
        times = _count(cell, "number-columns-repeated")
        if (value := _value(cell)) or isinstance(value, Valueless):
            _check_size(path, left + times)
            cells += [""] * (left - len(cells)) + [value] * times
            spans = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
            if spans != (1, 1):
                merged.append((top, left, *spans))
        left += times
    return cells


def _count(element: etree._Element, name: str) -> int:
    return max(1, int(element.get(f"{_TABLE}{name}", "1")))


def _check_size(path: Path, cells: int) -> None:
    if cells > _MAX_CELLS:
        raise LimitError(f"{path} has more than {_MAX_CELLS:,} cells. Split it.")


def _value(cell: etree._Element) -> str:
    """Text as it is shown; numbers and dates in one spelling, whatever the writer's locale."""
    shown = "\n".join(map(_text, cell.iterchildren(f"{_TEXT}p", f"{_TEXT}h")))
    kind = cell.get(f"{_OFFICE}value-type")
    if cell.get(f"{_TABLE}formula"):
        if cell.get(f"{_CALC}value-type") == "error" or ERROR_VALUE.fullmatch(shown):
            return Valueless(shown)
        # An empty result is stored as an empty paragraph.
        if kind is None and not len(cell):
            return Valueless()
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value", shown)
    if kind == "date" and (day := cell.get(f"{_OFFICE}date-value")):
        return _date(datetime.fromisoformat(day), shown)
    if kind != "string" and (number := cell.get(f"{_OFFICE}value")):
        if kind == "percentage":
            return f"{float(number) * 100:.13g}%"
        digits = number.removesuffix(".0")
        return shown if shown.lstrip("0") == digits else digits
    return cell.get(f"{_OFFICE}string-value") or shown


def _date(value: datetime, shown: str) -> str:
    if value.time() != time():
        return value.isoformat(sep=" ", timespec="seconds")
    parts = re.findall(r"\d+|[^\d\s.,/-]+", shown)
    has_year = bool({str(value.year), f"{value:%y}"} & set(parts))
    return value.isoformat()[: 7 if value.day == 1 and len(parts) == 2 and has_year else 10]


def _text(element: etree._Element) -> str:
    if space := _SPACES.get(element.tag):
        return space * min(int(element.get(f"{_TEXT}c", "1")), 100)
    if element.tag == f"{_OFFICE}annotation":
        return ""
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
