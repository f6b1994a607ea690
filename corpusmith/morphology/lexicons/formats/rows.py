"""A word list's lines as rows of cells. Streamed, because such a list may have millions."""

import csv
import json
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from corpusmith.core.errors import InputError
from corpusmith.morphology.lexicons.markup import line_of, read_xml
from corpusmith.text import tables
from corpusmith.text.decoding import open_binary, read_lines

SAMPLE = 200
"""How many lines decide what kind of file it is."""

WORKBOOK = b"PK\x03\x04"

_SEPARATORS = "\t;,"
_COMMENTS = ("#", "```")
_LARGEST_IN_MEMORY = 16 << 20


class WordListRow(NamedTuple):
    """A row's cells, with the line on which it stands."""

    line: int
    cells: list[str]


def content_lines(path: Path, encoding: str | None = None) -> Iterator[tuple[int, str]]:
    """The numbered lines, in composed Unicode, that are neither empty nor comments."""
    for number, line in enumerate(read_lines(path, encoding), 1):
        if "\0" in line:
            raise InputError(path, "this is not a text file, nor a lexicon of a known kind.")
        if line.strip() and not line.startswith(_COMMENTS):
            yield number, unicodedata.normalize("NFC", line)


def first_bytes(path: Path) -> bytes:
    with open_binary(path) as file:
        return file.read(64)


def read_rows(path: Path, encoding: str | None = None) -> Iterator[WordListRow]:
    """Rows without empty cells at their ends. JSON lines and XML get a header from their keys."""
    for number, raw in _raw_rows(path, encoding):
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield WordListRow(number, cells)


def usual_width(rows: Iterable[WordListRow]) -> int:
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: (widths[width], width))


def _raw_rows(path: Path, encoding: str | None) -> Iterable[tuple[int, list[str]]]:
    is_workbook = first_bytes(path).startswith(WORKBOOK)
    if is_workbook or (path.suffix.lower() == ".csv" and path.stat().st_size < _LARGEST_IN_MEMORY):
        # From a spreadsheet, in which a cell may have several lines.
        rows = tables.read_rows(path, encoding)
        return [(number, cells) for number, cells in rows if not cells[0].startswith(_COMMENTS)]
    lines = content_lines(path, encoding)
    sample = list(islice(lines, SAMPLE))
    texts, lines = [line for _, line in sample], chain(sample, lines)
    start = texts[0].lstrip() if texts else ""
    if start.startswith("{"):
        return _with_header(_json_records(path, lines))
    if start.startswith("<"):
        return _with_header(_xml_records(path, encoding))
    if separator := _separator(texts):
        return _split(lines, separator)
    return _split_at_spaces(lines, texts)


def _separator(lines: list[str]) -> str | None:
    """The first that most lines have; for equally many, the one whose number varies least."""
    if lines and lines[0].startswith("sep="):
        return lines[0][4:5] or None
    unquoted = ["".join(line.split('"')[::2]) for line in lines]
    usual = [
        mark for mark in _SEPARATORS if 2 * sum(mark in line for line in unquoted) > len(lines)
    ]
    if "\t" in usual:
        return "\t"
    # UniMorph saved with commas has its semicolons in the last column.
    if "," in usual and all(line.find(";") > line.rfind(",") for line in unquoted if ";" in line):
        return ","
    return min(usual, key=lambda mark: len({line.count(mark) for line in unquoted}), default=None)


def _split(lines: Iterable[tuple[int, str]], separator: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in lines:
        if line.startswith("sep="):
            continue
        cells = line.split(separator)
        # A quotation mark that is never closed may be a word of the list.
        if '"' in line:
            with suppress(csv.Error):
                cells = next(
                    csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True)
                )
        yield number, list(map(_unguarded, cells)) if "'" in line else cells


def _unguarded(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking the cell for a formula."""
    return cell[1:] if cell.startswith("'") and tables.safe_cell(cell[1:]) == cell else cell


def _split_at_spaces(
    lines: Iterable[tuple[int, str]], sample: list[str]
) -> Iterator[tuple[int, list[str]]]:
    """Beside a count or a class, the word may itself have spaces."""
    widths = Counter(len(line.split()) for line in sample)
    is_pairs = 2 * widths[2] > len(sample)
    count_first = 2 * sum(line.split()[0].isdecimal() for line in sample) > len(sample)
    for number, line in lines:
        if not is_pairs:
            yield number, line.split()
        else:
            yield number, line.strip().split(None, 1) if count_first else line.rsplit(None, 1)


def _json_records(
    path: Path, lines: Iterable[tuple[int, str]]
) -> Iterator[tuple[int, dict[str, str]]]:
    for number, line in lines:
        try:
            record = json.loads(line)
        except (ValueError, RecursionError):
            record = None
        if not isinstance(record, dict):
            raise InputError(path, "each line must be one JSON object.", number)
        yield number, {key: _cell(value) for key, value in record.items()}


def _cell(value: object) -> str:
    if isinstance(value, list):
        return "; ".join(map(str, value))
    return "" if value is None else unicodedata.normalize("NFC", str(value))


def _xml_records(path: Path, encoding: str | None) -> Iterator[tuple[int, dict[str, str]]]:
    """Each child of the root is a word; its attributes and its own children are its fields."""
    for element in read_xml(path, encoding):
        record = {"word": element.text} if element.text and element.text.strip() else {}
        record |= {str(child.tag).rpartition("}")[2]: child.text or "" for child in element}
        yield line_of(element), record | {str(k): str(v) for k, v in element.items()}


def _with_header(records: Iterable[tuple[int, dict[str, str]]]) -> Iterator[tuple[int, list[str]]]:
    listed = list(records)
    names = list(dict.fromkeys(name for _, record in listed for name in record))
    yield 1, names
    for number, record in listed:
        yield number, [record.get(name, "") for name in names]
