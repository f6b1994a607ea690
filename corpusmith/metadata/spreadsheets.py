"""The round trip of metadata through a spreadsheet.

Each exported row names its text, div or speaker, and the last edit at the time (``as_of``). An
import is a three-way merge of the cell, the value at that edit and the value in force: a cell that
still has what was exported changes nothing, and one that both sides have changed is a fault. A
table with any fault is not imported. ``rights_columns`` reads the columns of rights.
"""

import logging
import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from pathlib import Path

from corpusmith.core.errors import ConflictError, CorpusmithError, InputError, UsageError
from corpusmith.metadata.cells import Cell
from corpusmith.metadata.edits import unknown_field
from corpusmith.metadata.fields import Field, Unit
from corpusmith.metadata.history import Change, changed_since, describe_conflict, latest_edit
from corpusmith.metadata.reader import OwnerMetadata
from corpusmith.metadata.records import Record, editable_fields, records
from corpusmith.metadata.rights_columns import COLUMNS, EXPORTED, RightsColumns, exported_rights
from corpusmith.metadata.speakers import voices_called
from corpusmith.metadata.store import dropped_texts
from corpusmith.metadata.values import checked_value
from corpusmith.text.approximate_dates import is_reformatted
from corpusmith.text.column_conventions import (
    column_day_order,
    column_decimal_mark,
    has_either_mark,
    has_either_order,
)
from corpusmith.text.dates import DayOrder
from corpusmith.text.tables import Row, Table, read_tables, row_place, write_table

logger = logging.getLogger(__name__)

_AS_OF = "as_of"
"""The column with the number of the last edit that the sheet knows of."""
_PART_KEYS: dict[Unit, list[str]] = {
    "text": [],
    "div": ["div"],
    "speaker": ["who", "speaker", "code"],
}
_TEXT_KEYS = ("text", "id", "url", "file", "path")
_MAX_FAULTS_SHOWN = 50


class SheetError(CorpusmithError):
    """A table that was not imported, with all of its faults."""

    def __init__(self, faults: Sequence[InputError]) -> None:
        super().__init__(faults)
        self.faults = tuple(faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:_MAX_FAULTS_SHOWN]]
        if len(self.faults) > len(lines):
            lines.append(f"And {len(self.faults) - len(lines):,} more faults.")
        return "\n".join([*lines, "Nothing was imported."])


@dataclass(frozen=True)
class Preview:
    """The changes that importing a table would make."""

    changes: Sequence[Change]
    seen: int
    """Handed back with the import, it keeps that from overwriting a newer edit."""
    notes: Sequence[str] = ()
    """The sheets and columns that are left out, and what follows for rights beyond the changes."""


def write_sheet(metadata: OwnerMetadata, path: Path, unit: Unit, texts: Sequence[int]) -> int:
    """Write a row for each text, div or voice, and return their number."""
    as_of, rows = latest_edit(metadata.store), records(metadata, unit, texts)
    keys = ["text", *_PART_KEYS[unit][:1]]
    names = [name for name in editable_fields(metadata, unit, rows) if name not in (*keys, _AS_OF)]
    taken = set(names)
    names += [name for name in (*COLUMNS, EXPORTED) if name not in taken and unit == "text"]

    def line(row: Record) -> list[object]:
        cells = dict(row.fields)
        if unit == "text":
            cells |= exported_rights(metadata.clearance.of(row.text), row.fields, taken)
        return [*(row.text, row.key)[: len(keys)], *(cells.get(name, "") for name in names), as_of]

    write_table(path, [*keys, *names, _AS_OF], map(line, rows))
    return len(rows)


def preview_sheets(
    metadata: OwnerMetadata, path: Path, encoding: str | None, sheets: Sequence[str]
) -> tuple[Preview, Set[int]]:
    """What importing a file would change, and the texts that it would bar.

    The columns of each sheet tell what it is about.
    """
    keys = [*_TEXT_KEYS, *_PART_KEYS["speaker"]]
    known = {*keys, *COLUMNS, EXPORTED, _AS_OF, "div"}
    for kind in _PART_KEYS:
        known.update(editable_fields(metadata, kind))
    found = _Findings(RightsColumns(metadata))
    tables = read_tables(
        path, known, [keys], encoding, lambda note: found.notes.append(f"{path}: {note}"), sheets
    )
    for table in tables:
        found.notes += [f"{path}: {place} is left out as a title." for place, _ in table.titles]
        _SheetReader(metadata, table, _unit_of(metadata, table), found).read()
    changes = [*(change for _, change in found.changes.values()), *found.rights.changes()]
    found.rights.check_covers(changes)
    rows = sum(len(table.rows) for table in tables)
    logger.info("%s: %d rows, %d changes, %d faults", path, rows, len(changes), len(found.faults))
    if found.faults:
        raise SheetError(found.faults)
    notes = tuple(dict.fromkeys([*found.notes, *found.rights.notes]))
    return Preview(changes, latest_edit(metadata.store), notes), found.rights.barred


def check_rights_unchanged(metadata: OwnerMetadata, preview: Preview) -> None:
    """Rights rest on more cells than a preview changes: a holder may have refused meanwhile."""
    if texts := {change.cell.text for change in preview.changes if change.cell.kind == "rights"}:
        for cell in changed_since(metadata.store, preview.seen):
            if cell.kind in ("holder", "cover") or (cell.kind == "rights" and cell.text in texts):
                raise ConflictError(f"{describe_conflict(metadata.store, cell)} Look at it again.")


@dataclass(frozen=True)
class _Column:
    """A field, and how one sheet writes its values."""

    field: Field
    order: DayOrder | None
    decimal_mark: str | None


class _Findings:
    """What all the sheets of a file come to."""

    def __init__(self, rights: RightsColumns) -> None:
        self.rights = rights
        self.changes: dict[Cell, tuple[Row, Change]] = {}
        self.faults: list[InputError] = []
        self.notes: list[str] = []


def _unit_of(metadata: OwnerMetadata, table: Table) -> Unit:
    other_columns = set(table.columns).difference(metadata.selectable)
    if "div" in other_columns:
        return "div"
    return "speaker" if other_columns & {"who", "code", "speaker"} else "text"


def _key_column(table: Table, names: Sequence[str], required: bool) -> str:
    found = next((name for name in names if name in table.columns), "")
    others = [name for name in names[1:] if name in table.columns]
    # In the table that the texts were added from, "text" has their words.
    if found == "text" and others and not any(row.cells[found].isdecimal() for row in table.rows):
        return others[0]
    if required and not found:
        choice = " or ".join(f'"{name}"' for name in names)
        raise InputError(table.path, f"needs a column {choice}, to say what each row is about.")
    return found


def _texts_by_key(metadata: OwnerMetadata, key: str) -> Mapping[str, list[int]]:
    if key in ("", "text"):
        return {str(text): [text] for text in metadata.texts}
    texts = defaultdict(list)
    for text, value in metadata.column(key).items():
        texts[value].append(text)
    # A dropped copy must not make the name of the kept text ambiguous.
    dropped = dropped_texts(metadata.store)
    return {
        value: [text for text in named if text not in dropped] or named
        for value, named in texts.items()
    }


class _SheetReader:
    """Reads on after a fault, so that one run names them all."""

    def __init__(self, metadata: OwnerMetadata, table: Table, unit: Unit, found: _Findings) -> None:
        self.metadata, self.table, self.unit = metadata, table, unit
        self.found, self.faults = found, found.faults
        self.text_key = _key_column(table, _TEXT_KEYS, required=unit != "speaker")
        self.part_key = _key_column(table, _PART_KEYS[unit], required=unit != "text")
        self.texts_by_key = _texts_by_key(metadata, self.text_key)
        self.rows = records(metadata, unit, self._texts_to_read())
        self.rows_of: dict[int, list[Record]] = defaultdict(list)
        for record in self.rows:
            self.rows_of[record.text].append(record)
        self.later: dict[str, Mapping[Cell, str]] = {}

    def read(self) -> None:
        columns = [self._column(field) for field in self._fields()]
        targets = []
        for row in self.table.rows:
            if not re.fullmatch(r"(\d{1,15}([.,]0+)?)?", row.cells.get(_AS_OF, "")):
                self._fault(row, _AS_OF, "this is not the number of an edit. Empty the cell.")
                continue
            for record in self._targets(row):
                targets.append((row, record.text))
                for column in columns:
                    if (change := self._change(row, record, column)) is None:
                        continue
                    first, earlier = self.found.changes.setdefault(change.cell, (row, change))
                    if earlier != change:
                        cause = f"{row_place(first.sheet, first.number)} gives another value."
                        self._fault(row, change.cell.name, cause)
        if self.unit == "text":
            self.found.rights.read(self.table, targets, self._fault)

    def _texts_to_read(self) -> Sequence[int]:
        if not self.text_key:
            return self.metadata.texts
        named = (row.cells[self.text_key] for row in self.table.rows)
        return sorted({text for key in named for text in self.texts_by_key.get(key, ())})

    def _fields(self) -> list[Field]:
        fields = editable_fields(self.metadata, self.unit, self.rows)
        of_rights = {*COLUMNS, EXPORTED} - set(fields) if self.unit == "text" else set()
        not_edited = {self.text_key, self.part_key, _AS_OF, *of_rights}
        wanted = [name for name in self.table.columns if name not in not_edited]
        for name in [name for name in wanted if name not in fields]:
            if name in ("text", "path") or name[0] == "#":
                self.found.notes.append(f'The column "{name}" is left alone.')
                wanted.remove(name)
        for name in wanted:
            if name not in fields:
                hint = 'A column whose heading starts with "#" is left alone.'
                cause = f"{unknown_field(name, self.unit, fields)} {hint}"
                self.faults.append(InputError(self.table.path, cause, f'column "{name}"'))
        return [fields[name] for name in wanted if name in fields]

    def _column(self, field: Field) -> _Column:
        cells = [row.cells[field.name] for row in self.table.rows]
        return _Column(
            field,
            column_day_order(cells) if field.type == "date" else None,
            column_decimal_mark(cells) if field.type == "number" else None,
        )

    def _targets(self, row: Row) -> Sequence[Record]:
        candidates = self.rows
        if self.text_key:
            key = row.cells[self.text_key]
            texts = self.texts_by_key.get(key, [])
            if len(texts) != 1:
                many = (
                    f'{len(texts)} texts have this {self.text_key}. Name them in a column "text".'
                )
                self._fault(row, self.text_key, many if texts else f'no text has "{key}" here.')
                return []
            candidates = self.rows_of[texts[0]]
        if self.unit == "text":
            return candidates
        part = row.cells[self.part_key]
        if self.part_key in ("div", "who") and self.text_key:
            found = [record for record in candidates if record.key == part]
            if not found:
                self._fault(row, self.part_key, f'this text has no {self.unit} "{part}".')
            return found
        try:
            return voices_called(candidates, part)
        except UsageError as error:
            self._fault(row, self.part_key, str(error))
            return []

    def _change(self, row: Row, record: Record, column: _Column) -> Change | None:
        field, order = column.field, column.order
        cell = Cell(self.unit, record.text, record.key, field.name)
        written, current = row.cells[field.name], record.fields.get(field.name, "")
        later = self._changed_since(row.cells.get(_AS_OF, ""))
        # A cell that still has what was exported must not take back someone's later edit.
        exported = later.get(cell, current)
        if _is_unchanged(written, exported, field, order):
            if field.type == "date" and not order and has_either_order(written):
                self.found.notes.append(
                    f'In the column "{field.name}", nothing shows whether the day or the month is '
                    "first. A date that may be the stored one stays. To change it, write it as "
                    "year-month-day."
                )
            return None
        try:
            if field.type == "number" and has_either_mark(written):
                written = _settled_number(written, column.decimal_mark, self.table.separator)
            value = checked_value(field, written, order)
        except ValueError as error:
            self._fault(row, field.name, str(error))
            return None
        if value in (exported, current):
            return None
        if exported != current:
            conflict = describe_conflict(self.metadata.store, cell)
            self._fault(
                row, field.name, f'{conflict} To overwrite it, empty the row\'s "{_AS_OF}".'
            )
        return Change(cell, current, value)

    def _changed_since(self, as_of: str) -> Mapping[Cell, str]:
        if as_of not in self.later:
            number = re.fullmatch(r"(\d{1,15})([.,]0+)?", as_of)
            self.later[as_of] = changed_since(self.metadata.store, int(number[1])) if number else {}
        return self.later[as_of]

    def _fault(self, row: Row, column: str, cause: str) -> None:
        fault = self.table.fault(row, column, cause)
        if str(fault) not in map(str, self.faults[-len(self.table.columns) :]):
            self.faults.append(fault)


def _settled_number(written: str, decimal_mark: str | None, separator: str) -> str:
    """A number such as 1.250, spelled so that it has one reading."""
    mark = written[-4]
    whole, decimal = written.replace(mark, ""), f"{written.replace(mark, '.')}0"
    # A workbook's own numbers come with a point, and with no zero at the end.
    is_computed = mark == "." and not written.endswith("0")
    if is_computed and (not separator or (separator == "," and not decimal_mark)):
        return decimal
    if decimal_mark is None:
        raise ValueError(f'"{written}" may be {whole} or {decimal}. Write one of those.')
    return decimal if mark == decimal_mark else whole


def _is_unchanged(written: str, exported: str, field: Field, order: DayOrder | None) -> bool:
    """Whether a cell differs only by what opening and saving it in a spreadsheet does."""
    if written == exported or _plain(written) == _plain(exported):
        return True
    if field.type == "date":
        return is_reformatted(written, exported, order)
    if exported.isdecimal() and written == (exported.lstrip("0") or "0"):
        return True
    return exported in ("true", "false") and written == exported.upper()


def _plain(value: str) -> str:
    return unicodedata.normalize("NFC", " ".join(value.split()))
