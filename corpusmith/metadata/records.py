"""Texts, divs and speakers as rows of a table that can be filtered, sorted and paged."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from corpusmith.core.errors import UsageError, suggest
from corpusmith.core.language import Language
from corpusmith.core.view import Where
from corpusmith.metadata.fields import Field, Unit, declared_fields
from corpusmith.metadata.filters import conditions_of, select
from corpusmith.metadata.history import latest_edit
from corpusmith.metadata.reader import OwnerMetadata
from corpusmith.metadata.store import dropped_texts
from corpusmith.storage.texts import Texts

_BY_COLUMN = 2000
"""From this many texts on, reading whole columns is quicker than reading each text's row."""


@dataclass(frozen=True)
class Record:
    """The fields of one text, one div, or one speaker in one text."""

    text: int
    key: str
    """A div's number or a speaker's ``who``; empty for a text."""
    fields: Mapping[str, str]


@dataclass(frozen=True)
class Listing:
    """One page of a table of records."""

    columns: Sequence[str]
    rows: Sequence[Record]
    total: int
    """The number of rows on all pages."""
    seen: int
    """Handed back with an edit, it keeps that edit from overwriting a newer one."""


def choose_texts(
    metadata: OwnerMetadata, where: Where | None, texts: Iterable[int] | None
) -> Sequence[int]:
    """The texts that have these numbers, if any are given, and meet ``where``."""
    chosen = metadata.texts if texts is None else sorted(set(texts))
    if texts is not None and (absent := set(chosen).difference(metadata.texts)):
        raise UsageError(f"There is no text {min(absent)}.")
    return select(metadata, chosen, conditions_of(where))


def undropped(metadata: OwnerMetadata, texts: Iterable[int]) -> list[int]:
    dropped = dropped_texts(metadata.store)
    return [text for text in texts if text not in dropped]


def records(metadata: OwnerMetadata, unit: Unit, texts: Sequence[int]) -> list[Record]:
    if unit == "div":
        return [record for text in texts for record in _divs(metadata, text)]
    if unit == "speaker":
        chosen = set(texts)
        voices = (voice for voice in metadata.voices.values() if voice.text in chosen)
        return [Record(one.text, one.who, {"code": one.code, **one.fields}) for one in voices]
    if len(texts) < _BY_COLUMN:
        return [Record(text, "", metadata.row(text)) for text in texts]
    columns = {name: metadata.column(name) for name in metadata.names}
    return [
        Record(text, "", {name: column[text] for name, column in columns.items() if text in column})
        for text in texts
    ]


def editable_fields(
    metadata: OwnerMetadata, unit: Unit, rows: Iterable[Record] = ()
) -> dict[str, Field]:
    """The declared fields, and those that came with the texts."""
    if unit not in ("text", "div", "speaker"):
        raise UsageError(f'"{unit}" has no fields. Choose from: text, div, speaker.')
    fields = declared_fields(metadata.settings, unit)
    present = metadata.names if unit == "text" else [name for row in rows for name in row.fields]
    return {**fields, **{name: Field(name) for name in present if name not in fields}}


def list_records(
    metadata: OwnerMetadata,
    language: Language,
    unit: Unit = "text",
    where: Where | None = None,
    search: str = "",
    sort: str = "",
    descending: bool = False,
    offset: int = 0,
    limit: int | None = None,
) -> Listing:
    """A page of the table. Dropped texts are left out; refused and withdrawn ones are not."""
    seen = latest_edit(metadata.store)
    texts = undropped(metadata, choose_texts(metadata, where, None))
    page = slice(offset, None if limit is None else offset + limit)
    if unit == "text":
        texts = _search_and_sort(metadata, language, texts, search, sort)
        texts = texts[::-1] if descending else texts
        rows = [_with_rights(metadata, row) for row in records(metadata, unit, texts[page])]
        columns = list(dict.fromkeys([*metadata.names, "rights", "holder"]))
        return Listing(columns, rows, len(texts), seen)
    rows = records(metadata, unit, texts)
    fields = editable_fields(metadata, unit, rows)
    present = {name for row in rows for name, value in row.fields.items() if value}
    part = language.lower(search)
    rows = [row for row in rows if part in language.lower("\n".join(row.fields.values()))]
    if sort:
        key = _sort_key(_field(sort, fields), language)
        rows.sort(key=lambda row: key(row.fields.get(sort, "")))
    rows = rows[::-1] if descending else rows
    return Listing([name for name in fields if name in present], rows[page], len(rows), seen)


def _search_and_sort(
    metadata: OwnerMetadata, language: Language, texts: list[int], search: str, sort: str
) -> list[int]:
    if part := language.lower(search):
        values = (pair for name in metadata.names for pair in metadata.column(name).items())
        found = {text for text, value in values if part in language.lower(value)}
        texts = [text for text in texts if text in found]
    if not sort or (sort == "text" and metadata.is_pseudo_field(sort)):
        return texts
    fields = {name: metadata.fields.get(name, Field(name)) for name in metadata.selectable}
    key, column = _sort_key(_field(sort, fields), language), metadata.column(sort)
    keys = {value: key(value) for value in {*column.values(), ""}}
    return sorted(texts, key=lambda text: keys[column.get(text, "")])


def _field(name: str, fields: Mapping[str, Field]) -> Field:
    if name not in fields:
        raise UsageError(f'There is no field "{name}" to sort by. {suggest(name, fields)}')
    return fields[name]


def _sort_key(field: Field, language: Language) -> Callable[[str], tuple[bool, float, bytes]]:
    """Numbers by size, words by the language's alphabet, and empty values last."""
    collate = str.encode if field.type == "date" else language.sort_key()

    def key(value: str) -> tuple[bool, float, bytes]:
        is_number = value.removeprefix("-").replace(".", "", 1).isdecimal() and field.type != "date"
        return not value, float(value) if is_number else float("inf"), collate(value)

    return key


def _with_rights(metadata: OwnerMetadata, row: Record) -> Record:
    rights = metadata.clearance.of(row.text)
    return Record(
        row.text, "", {"rights": rights.status.value, "holder": rights.holder, **row.fields}
    )


def _divs(metadata: OwnerMetadata, text: int) -> Iterator[Record]:
    document = Texts(metadata.store).document(text)
    for number, span in enumerate(document.spans.get("div", ()) if document else (), 1):
        key = str(number)
        yield Record(text, key, {**span.attributes, **metadata.span_row("div", text, key)})
