"""Adds files, folders and archives to a corpus."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from corpusmith.core.document import Document, Incoming
from corpusmith.core.errors import InputError, UsageError
from corpusmith.core.progress import SILENT, Progress
from corpusmith.corpora.attribute_names import plain_name
from corpusmith.corpora.interlinear.tiers import check_roles
from corpusmith.corpora.service.intake import AddReport, TextIntake
from corpusmith.corpora.service.rights_notes import note_rights
from corpusmith.corpora.service.tiers import TierNotes
from corpusmith.corpora.source import ReadOptions
from corpusmith.metadata.fields import declared_fields
from corpusmith.metadata.service import given_fields
from corpusmith.parallel.service.intake import TranslationIntake
from corpusmith.parallel.service.pairing import read_translated
from corpusmith.rights.service.copies import contents_of
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.text.approximate_dates import is_day_number, parse_date
from corpusmith.text.charsets import check_encoding


def add(
    workspace: Workspace,
    paths: Sequence[Path],
    *,
    columns: Sequence[str] | None = None,
    fields: Mapping[str, str] | None = None,
    encoding: str | None = None,
    text_column: str | None = None,
    sheet: str | Sequence[str] = (),
    translations: Mapping[str, str] | None = None,
    align: str = "auto",
    tiers: Mapping[str, str] | None = None,
    asked: frozenset[Stage] = frozenset(),
    progress: Progress = SILENT,
) -> AddReport:
    """Store the texts in the paths. ``asked`` names the stages for annotated input too."""
    if columns is not None:
        _check_columns(columns)
    for path in paths:
        if not path.exists():
            raise InputError(path, "there is no such file or folder.")
    given = given_fields(workspace, fields or {})
    notes = _Notes(progress)
    roles = check_roles(tiers or {})
    tier_notes = TierNotes(roles, progress)
    unit = workspace.settings.tagging.unit
    options = ReadOptions(
        encoding and check_encoding(encoding),
        columns,
        notes.tell,
        unit=unit,
        language=workspace.language,
        note_each=lambda file, remark: progress.note(f"{file}: {remark}"),
        text_column=text_column,
        sheets=[sheet] if isinstance(sheet, str) else sheet,
        tiers=roles,
        chosen=tier_notes.tell,
    )
    declared = declared_fields(workspace.settings.metadata, "text").values()
    dated = {field.name for field in declared if field.type == "date"}
    incoming = read_translated(workspace, paths, translations or {}, align, options)
    incoming = _noting_day_numbers(incoming, dated, notes)
    incoming = _with_standard_dates(incoming, notes)
    held = TranslationIntake(workspace, is_forced=align == "sentences")
    with workspace.writing("add"), held:
        contents, settings = contents_of(workspace), workspace.settings.rights
        intake = TextIntake(contents, settings, "file", given, some_sheets=bool(sheet))
        report = intake.run(held.originals(incoming), asked, progress)
        tier_notes.finish()
        note_rights(workspace, intake.arrived, progress)
        return replace(report, translations=held.store(asked, progress))


def _check_columns(columns: Sequence[str]) -> None:
    example = "Name a vertical file's columns in order, such as word,lemma,upos."
    for name in columns:
        if name != plain_name(name):
            raise UsageError(f'"{name}" cannot be the name of a column. {example}')
        if columns.count(name) > 1:
            raise UsageError(f'The column "{name}" is named twice. {example}')
    if "word" not in columns:
        raise UsageError(f'One column must be "word". {example}')


class _Notes:
    """Says a thing once, though a folder may have a thousand files of which it is true."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._told: set[str] = set()

    def tell(self, file: str, remark: str, topic: str = "") -> None:
        if (topic or remark) not in self._told:
            self._told.add(topic or remark)
            self._progress.note(f"{file}: {remark}")


def _with_standard_dates(incoming: Iterator[Incoming], notes: _Notes) -> Iterator[Incoming]:
    """Dates as people write them become ISO dates. Annotated input keeps its own."""
    for item in incoming:
        text = item.content
        if isinstance(text, Document) and not text.columns and (date := text.fields.get("date")):
            try:
                fields = {**text.fields, "date": parse_date(date)}
                item = replace(item, content=replace(text, fields=fields))
            except ValueError as error:
                if not is_day_number(date):
                    remark = f"{error} Such dates are kept as they are written."
                    notes.tell(item.file, remark, topic=f"dates in {item.file}")
        yield item


def _noting_day_numbers(
    incoming: Iterator[Incoming], dated: Collection[str], notes: _Notes
) -> Iterator[Incoming]:
    """They are not converted, since a spreadsheet may count from 1900 or from 1904."""
    for item in incoming:
        fields = item.content.fields if isinstance(item.content, Document) else {}
        for name, value in fields.items():
            if (name in dated or "date" in name.split("_")) and is_day_number(value):
                remark = (
                    f'"{value}" under "{name}" is a spreadsheet\'s day number, and is kept as '
                    "it is written. Format the column as dates, and add the file again."
                )
                notes.tell(item.file, remark, topic=f"day numbers under {name} in {item.file}")
        yield item
