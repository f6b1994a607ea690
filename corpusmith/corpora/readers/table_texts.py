"""A text a row, from every sheet of a table. Each row is read, or named as left out.

The first rows of a sheet settle its layout. The header is the row that names the text column. If
none does, the texts are in the column with the most words, and the first full row is a header only
if it looks unlike the rows below it. Whatever is guessed is told.
"""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice, zip_longest

from corpusmith.core.document import Incoming
from corpusmith.core.errors import InputError, suggest
from corpusmith.corpora.attribute_names import distinct, plain_name
from corpusmith.corpora.readers.records import (
    NO_TEXT_COLUMN,
    WORDS_OF_PROSE,
    record_texts,
)
from corpusmith.corpora.source import TEXT_NAMES, Source, TextKeys
from corpusmith.text.approximate_dates import parse_date
from corpusmith.text.column_conventions import column_day_order, has_either_order
from corpusmith.text.delimited import HEADER_WITHIN, count_headings, heading
from corpusmith.text.tables import Cells, Sheet, open_sheets, row_place
from corpusmith.text.valueless import ERROR_VALUE

_SAMPLE = 500
_OF_RIGHTS = ("rights", "holder", "share", "concordance_only", "anonymous", "until")
_LETTERS_IN_A_WORD = 12
"""A longer run counts as several words, since some scripts have no spaces."""
_EMPTY_ROWS_NAMED = 10

_Record = tuple[int, dict[str, str] | InputError]


@dataclass(frozen=True)
class _Layout:
    """Where a sheet's texts are."""

    start: int
    """How many rows stand above the header, or above the first text if there is no header."""
    header: Sequence[str]
    text: int
    """The index of the column with the texts."""


def read_table(source: Source) -> Iterator[Incoming]:
    options = replace(source.options, note=source.options.note_each or source.options.note)
    source, keys = replace(source, options=options), TextKeys(source)
    names: Sequence[str] = [heading(options.text_column)] if options.text_column else TEXT_NAMES
    if re.fullmatch(r"\d\d?", options.text_column or ""):
        names = ()
    refused: deque[InputError] = deque()
    unfit: list[Cells] = []
    has_texts = False
    for sheet in open_sheets(
        source.path, options.encoding, (*names, "id"), source.note, options.sheets, refused.append
    ):
        for remark in sheet.valueless_notes():
            source.note(remark)
        rows = iter(sheet.rows)
        sample = list(islice(rows, _SAMPLE))
        if sheet.separator == "\t" and _has_row_names(sample):
            sample[0] = sample[0][0], ["", *sample[0][1]]
        if sample and (layout := _named_layout(sample, names) or _guessed_layout(source, sample)):
            has_texts = True
            _tell_layout(source, sheet, sample, layout, names)
            records = _records(source, sheet, layout, sample, rows)
            yield from record_texts(source, keys, "", _with_refused(records, refused, source))
        elif sample:
            unfit += sample[:1]
            what = f'the sheet "{sheet.name}"' if sheet.name else "the table"
            source.note(f"{what} is left out: no column has texts. {NO_TEXT_COLUMN.detail}")
    if refused:
        raise refused[0]
    if unfit and not has_texts:
        if wanted := options.text_column:
            hint = suggest(wanted, [cell for _, cells in unfit for cell in cells])
            raise InputError(source.name, f'there is no column "{wanted}". {hint}')
        yield source.whole(NO_TEXT_COLUMN)


def sheet_columns(source: Source) -> Iterator[tuple[str, dict[str, str]]]:
    """Each sheet's name, and its columns: what ``text_column`` calls each, with a label for it."""
    names = (*TEXT_NAMES, "id")
    refused: list[InputError] = []
    for sheet in open_sheets(
        source.path, source.options.encoding, names, source.note, (), refused.append
    ):
        if sample := list(islice(sheet.rows, _SAMPLE)):
            layout = _named_layout(sample, TEXT_NAMES) or _guessed_layout(source, sample)
            if layout and layout.header:
                yield sheet.name, {cell: cell for cell in layout.header if cell}
            else:
                # Where no column is known to have texts, a title may stand above the table.
                rows = sample[layout.start :][:1] if layout else sample[:HEADER_WITHIN]
                fullest = max((row for _, row in rows), key=lambda row: sum(map(bool, row)))
                cells = enumerate(fullest, 1)
                yield sheet.name, {str(number): f"{number}: {cell[:40]}" for number, cell in cells}


def _has_row_names(sample: Sequence[Cells]) -> bool:
    """Whether rows start with numbers that have no heading, as R's ``write.table`` leaves them."""
    if len(sample) < 3 or not count_headings(header := sample[0][1], TEXT_NAMES):
        return False
    rows = [cells for _, cells in sample[1:]]
    are_longer = all(len(cells) == len(header) + 1 and cells[0].isdecimal() for cells in rows)
    text = _wordiest(sample[1:])
    return are_longer and text > 0 and heading(header[text - 1]) in TEXT_NAMES


def _named_layout(sample: Sequence[Cells], names: Sequence[str]) -> _Layout | None:
    for name in names:
        for start, (_, cells) in enumerate(sample[:HEADER_WITHIN]):
            if count_headings(cells, [name]):
                column = list(map(heading, cells)).index(name)
                # "article" beside a sentence is a genre, in a table that has no such heading.
                is_value = max(map(_words, cells)) >= WORDS_OF_PROSE and name in TEXT_NAMES[1:]
                if not is_value or column == _wordiest(sample):
                    return _Layout(start, cells, column)
    return None


def _guessed_layout(source: Source, sample: Sequence[Cells]) -> _Layout | None:
    is_full = [sum(map(bool, cells)) > 1 for _, cells in sample]
    start = is_full.index(True) if 2 * sum(is_full) >= len(sample) else 0
    first, below = sample[start][1], sample[start + 1 :]
    wanted = source.options.text_column
    if wanted and not (wanted.isdecimal() and 0 < int(wanted) <= max(len(c) for _, c in sample)):
        return None
    column = int(wanted) - 1 if wanted else _wordiest(below or sample)
    has_header = _is_header(first, below, column)
    texts = list(filter(None, _column(below if has_header else sample[start:], column)))
    is_prose = sum(map(_words, texts)) >= WORDS_OF_PROSE * len(texts)
    are_sentences = 2 * sum(map(_is_sentence, texts)) > len(texts)
    if not wanted and not (texts and (is_prose or are_sentences)):
        return None
    return _Layout(start, first if has_header else (), column)


def _is_header(first: Sequence[str], below: Sequence[Cells], text: int) -> bool:
    if any(re.fullmatch(r"[\d\s.,/:-]+", cell) for cell in first):
        return False
    for index, cell in enumerate(first):
        values = list(filter(None, _column(below, index)))
        if index != text and cell and values and cell not in values:
            are_numbered = all(re.search(r"\d", value) for value in values)
            if are_numbered and not re.search(r"\d", cell):
                return True
    label = "".join(first[text : text + 1])
    return _words(label) <= 3 and not (label and label[-1] in ".!?…。።।؟")


def _is_sentence(cell: str) -> bool:
    return _words(cell) > 1 and not cell[-1].isalnum()


def _words(cell: str) -> int:
    runs = (run for run in cell.split() if "/" not in run)
    return sum(1 if run.isascii() else 1 + len(run) // _LETTERS_IN_A_WORD for run in runs)


def _column(rows: Sequence[Cells], index: int) -> list[str]:
    return ["".join(cells[index : index + 1]) for _, cells in rows]


def _wordiest(rows: Sequence[Cells]) -> int:
    columns = zip_longest(*(cells for _, cells in rows), fillvalue="")
    words = [sum(map(_words, column)) for column in columns]
    return words.index(max(words)) if words else 0


def _tell_layout(
    source: Source, sheet: Sheet, sample: Sequence[Cells], layout: _Layout, names: Sequence[str]
) -> None:
    for number, cells in sample[: layout.start]:
        title = " ".join(filter(None, cells))[:60]
        source.note(f'{row_place(sheet.name, number)} is left out as a title: "{title}"')
    place = row_place(sheet.name, sample[layout.start][0])
    label = "".join(layout.header[layout.text : layout.text + 1])
    if not layout.header:
        source.note(f"{place} is no header, so it is read; column {layout.text + 1} is the text.")
    elif heading(label) not in names:
        source.note(f'{place} is taken for the header, and the column "{label}" for the text.')
    if count_headings(layout.header, _OF_RIGHTS[:2]):
        found = ", ".join(f'"{cell}"' for cell in layout.header if heading(cell) in _OF_RIGHTS)
        source.note(f'{found}: kept as fields, which set no rights. "corpusmith meta import" does.')


def _records(
    source: Source, sheet: Sheet, layout: _Layout, sample: list[Cells], rest: Iterator[Cells]
) -> Iterator[_Record]:
    """Each row by the names of its fields. The text has the empty name, which no field has."""
    body = sample[layout.start + bool(layout.header) :]
    # In a CSV file, a cell beyond the header is a part of the text that lacks quotation marks.
    is_bounded = bool(sheet.separator and layout.header)
    names = _field_names(layout, 0)
    order = column_day_order(_column(body, names.index("date"))) if "date" in names else None
    empty = 0
    for number, cells in chain(body, rest):
        place = row_place(sheet.name, number)
        if cells == layout.header:
            continue
        if is_bounded and any(cells[len(layout.header) :]):
            cause = "has more cells than the header, and is left out. Put the text in quotes."
            yield number, InputError(source.name, cause, place)
            continue
        if len(cells) > len(names):
            names = _field_names(layout, len(cells))
        record = dict(zip(names, cells, strict=False))
        if order and has_either_order(record.get("date", "")):
            with suppress(ValueError):
                record["date"] = parse_date(record["date"], order)
        if ERROR_VALUE.fullmatch(record.get("", "")):
            source.note(f"{place} is left out: its text is the error {record.pop('')}.")
        elif not record.get("") and (empty := empty + 1) <= _EMPTY_ROWS_NAMED:
            source.note(f"{place} is left out: it has no text.")
        yield number, {"sheet": sheet.name, **record}


def _field_names(layout: _Layout, width: int) -> list[str]:
    headings = [*layout.header, *[""] * (max(width, layout.text + 1) - len(layout.header))]
    names = [plain_name(cell.lower() or f"column_{n}") for n, cell in enumerate(headings, 1)]
    names[layout.text] = ""
    # A field "text" would hide the text's number.
    return distinct(["text", *names])[1:]


def _with_refused(
    records: Iterator[_Record], refused: deque[InputError], source: Source
) -> Iterator[_Record]:
    """The records, and the rows that could not be divided into cells."""
    for record in chain(records, [None]):
        while refused:
            error = refused.popleft()
            number = int(str(error.place).removeprefix("row "))
            yield number, InputError(source.name, f"{error.cause} It is left out.", error.place)
        if record:
            yield record
