"""Working out what an edit of fields would change, and which stored values break their field."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from corpusmith.core.errors import UsageError, suggest
from corpusmith.metadata.cells import Cell, read_cells
from corpusmith.metadata.fields import Field, Unit
from corpusmith.metadata.history import Change
from corpusmith.metadata.reader import PSEUDO_FIELDS, OwnerMetadata
from corpusmith.metadata.records import Record, editable_fields, records, undropped
from corpusmith.metadata.values import checked_value


@dataclass(frozen=True)
class Misfit:
    """A stored value that its field does not allow, such as one found in a web page."""

    cell: Cell
    cause: str


def unknown_field(name: str, unit: Unit, fields: Mapping[str, Field]) -> str:
    if unit == "text" and name in PSEUDO_FIELDS:
        ways = '"corpusmith rights set", or by a column "rights" in "corpusmith meta import"'
        return f'"{name}" cannot be edited here. Rights are set by {ways}.'
    hint = suggest(name, fields)
    return f'A {unit} has no field "{name}". {hint} "corpusmith meta declare" makes a new one.'


def checked_values(
    values: Mapping[str, str | None], unit: Unit, fields: Mapping[str, Field]
) -> dict[str, str | None]:
    checked: dict[str, str | None] = {}
    for name, value in values.items():
        if name not in fields:
            raise UsageError(unknown_field(name, unit, fields))
        try:
            checked[name] = None if value is None else checked_value(fields[name], str(value))
        except ValueError as error:
            raise UsageError(f"{name}: {error}") from None
    return checked


def plan_edit(
    metadata: OwnerMetadata, unit: Unit, rows: Sequence[Record], values: Mapping[str, str | None]
) -> list[Change]:
    """An empty value clears a field. None goes back to what the text itself says."""
    checked = checked_values(values, unit, editable_fields(metadata, unit, rows))
    requested = [
        Change(Cell(unit, row.text, row.key, name), row.fields.get(name, ""), value)
        for row in rows
        for name, value in checked.items()
    ]
    edited = read_cells(metadata.store, (change.cell for change in requested if change.new is None))
    return [
        change
        for change in requested
        if (change.cell in edited if change.new is None else change.new != change.old)
    ]


def misfits(metadata: OwnerMetadata) -> Iterator[Misfit]:
    texts = undropped(metadata, metadata.texts)
    with_divs = sorted({text for text, _ in metadata.divs}.intersection(texts))
    chosen: dict[Unit, Sequence[int]] = {"text": texts, "div": with_divs, "speaker": texts}
    for unit, among in chosen.items():
        yield from _misfits(unit, records(metadata, unit, among), editable_fields(metadata, unit))


def _misfits(unit: Unit, rows: Iterable[Record], fields: Mapping[str, Field]) -> Iterator[Misfit]:
    for row in rows:
        for name, value in row.fields.items():
            field, cell = fields.get(name, Field(name)), Cell(unit, row.text, row.key, name)
            try:
                proper = checked_value(field, value)
            except ValueError as error:
                yield Misfit(cell, str(error))
            else:
                if field.values and proper != value:
                    yield Misfit(cell, f'"{value}" is spelled "{proper}" in the vocabulary.')
