"""``corpus.metadata``: the fields of texts, divs and speakers, and the log of all edits.

The class is public. The functions below it serve commands and pages, and are internal.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.core.view import Audience, Where
from corpusmith.metadata.design import Balance, balance
from corpusmith.metadata.edits import Misfit, checked_values, misfits, plan_edit
from corpusmith.metadata.fields import Field, Unit, declared_fields
from corpusmith.metadata.history import (
    Change,
    Edit,
    changes_of,
    commit,
    default_editor,
    describe_cell,
    describe_change,
    latest_edit,
    list_edits,
    undo,
)
from corpusmith.metadata.records import (
    Listing,
    choose_texts,
    editable_fields,
    list_records,
    records,
    undropped,
)
from corpusmith.metadata.speakers import Speaker, list_speakers, voices_called
from corpusmith.metadata.spreadsheets import (
    Preview,
    check_rights_unchanged,
    preview_sheets,
    write_sheet,
)
from corpusmith.rights.service.copies import copies_of, listing, name_texts, update_copies
from corpusmith.rights.service.views import editing, owner_metadata, uncached_metadata, view_of
from corpusmith.storage.workspace import Workspace


class Metadata:
    """Edits are logged under ``editor``, by default the user's login name.

    A method that edits returns the logged edit, or None if all was so already. Given the ``seen``
    of a listing or a preview, it raises ConflictError rather than overwrite a newer edit.
    """

    def __init__(self, workspace: Workspace, editor: str | None = None) -> None:
        self._workspace = workspace
        self.editor = editor or default_editor()

    def fields(self, unit: Unit = "text") -> list[Field]:
        """The built-in and declared fields, and those that came with the texts."""
        metadata = owner_metadata(self._workspace)
        rows = records(metadata, unit, metadata.texts) if unit == "speaker" else ()
        return list(editable_fields(metadata, unit, rows).values())

    def table(
        self,
        unit: Unit = "text",
        *,
        where: Where | None = None,
        search: str = "",
        sort: str = "",
        descending: bool = False,
        offset: int = 0,
        limit: int | None = None,
    ) -> Listing:
        """A row for each text, div or speaker in a text. ``search`` is a part of any value."""
        with self._workspace.store.snapshot():
            metadata, language = owner_metadata(self._workspace), self._workspace.language
            return list_records(
                metadata, language, unit, where, search, sort, descending, offset, limit
            )

    def set(
        self,
        values: Mapping[str, str | None],
        *,
        where: Where | None = None,
        texts: Iterable[int] | None = None,
        div: int | None = None,
        speaker: str | None = None,
        seen: int | None = None,
    ) -> Edit | None:
        """Edit the chosen texts, or one div or speaker in them. ``where={}`` chooses all.

        An empty value clears a field; None goes back to what the text itself says.
        """
        if where is None and texts is None and speaker is None:
            raise UsageError("Say which texts to edit.")
        unit: Unit = "speaker" if speaker is not None else "div" if div is not None else "text"
        with editing(self._workspace) as metadata:
            rows = records(metadata, unit, choose_texts(metadata, where, texts))
            if speaker is not None:
                rows = voices_called(rows, speaker)
            elif div is not None:
                rows = [row for row in rows if row.key == str(div)]
            changes = plan_edit(metadata, unit, rows, values)
            if not rows:
                raise CorpusmithError(f"No {unit} matches, so nothing was changed.")
            return commit(metadata.store, "set", changes, self.editor, seen)

    def link(
        self, code: str, speakers: Iterable[str], *, where: Where | None = None
    ) -> Edit | None:
        """Make one person, with this code, of everyone who has one of these codes or labels."""
        with editing(self._workspace) as metadata:
            rows = records(metadata, "speaker", choose_texts(metadata, where, None))
            linked = {
                (row.text, row.key): row
                for called in speakers
                for row in voices_called(rows, called, everywhere=True)
            }
            changes = plan_edit(metadata, "speaker", list(linked.values()), {"code": code})
            return commit(metadata.store, "link", changes, self.editor)

    def speakers(self, *, where: Where | None = None) -> list[Speaker]:
        """With their turns, words and seconds, which leave out refused and withdrawn texts."""
        view = view_of(self._workspace, Audience.OWNER, where)
        return list_speakers(view.metadata, view.texts())

    def export(
        self, out: str | PathLike[str], unit: Unit = "text", *, where: Where | None = None
    ) -> int:
        """Write a .csv, .tsv or .xlsx file to be edited, and return its number of rows."""
        with self._workspace.store.snapshot():
            metadata = owner_metadata(self._workspace)
            return write_sheet(
                metadata, Path(out), unit, undropped(metadata, choose_texts(metadata, where, None))
            )

    def preview(
        self,
        path: str | PathLike[str],
        *,
        encoding: str | None = None,
        sheet: str | Sequence[str] = (),
    ) -> Preview:
        """What importing a table of texts, divs or speakers would change; see ``apply``.

        A table of texts may also set rights and holders. ``sheet`` names the sheets of a workbook
        to read; by default, all.
        """
        from corpusmith.text.alphabets import code_page

        workspace, sheets = self._workspace, [sheet] if isinstance(sheet, str) else sheet
        encoding = encoding or code_page(Path(path), workspace.language)
        with workspace.store.snapshot():
            metadata = uncached_metadata(workspace)
            preview, barred = preview_sheets(metadata, Path(path), encoding, sheets)
            copies = copies_of(workspace, barred) - metadata.clearance.barred if barred else set()
            if names := list(name_texts(workspace.store, copies).values()):
                return replace(preview, notes=(*preview.notes, listing("Bars as copies", names)))
        return preview

    def apply(self, preview: Preview) -> Edit | None:
        """Import exactly what a preview shows: all of it, or nothing."""
        with editing(self._workspace) as metadata:
            choose_texts(
                metadata, None, {one.cell.text for one in preview.changes if one.cell.text}
            )
            check_rights_unchanged(metadata, preview)
            edit = commit(metadata.store, "import", preview.changes, self.editor, preview.seen)
        update_copies(self._workspace)
        return edit

    def misfits(self) -> list[Misfit]:
        """The stored values that are not of their field's type or vocabulary."""
        return list(misfits(owner_metadata(self._workspace)))

    def balance(self, *fields: str, where: Where | None = None) -> list[Balance]:
        """Words by category against the targets, for these fields or else those of the design."""
        view = view_of(self._workspace, Audience.OWNER, where)
        names = fields or view.metadata.settings.design
        return [balance(view.metadata, view.texts(), name) for name in names]

    def history(
        self, *, text: int | None = None, limit: int | None = None, offset: int = 0
    ) -> list[Edit]:
        """Edits of metadata and rights, the newest first."""
        return list_edits(self._workspace.store, text, limit, offset)

    def changes(self, edit: int) -> list[Change]:
        """What an edit changed, value by value."""
        return changes_of(self._workspace.store, edit)

    def undo(self, edit: int | None = None, *, force: bool = False) -> Edit:
        """Undo an edit, by default the last. Only ``force`` overwrites a later one."""
        with self._workspace.store.transaction():
            done = undo(self._workspace.store, edit, self.editor, force)
        update_copies(self._workspace)
        return done


def given_fields(workspace: Workspace, fields: Mapping[str, str]) -> dict[str, str]:
    """The values of ``add --set`` as they are stored. A field need not have been declared."""
    declared = declared_fields(workspace.settings.metadata, "text")
    known = {name: Field(name) for name in fields if name not in ("rights", "holder")}
    checked = checked_values(fields, "text", {**known, **declared})
    return {name: value or "" for name, value in checked.items()}


def declare(workspace: Workspace, unit: Unit, name: str, options: Mapping[str, object]) -> None:
    """Declare a field in corpus.toml. ``options`` are keys of ``FieldSettings``."""
    from corpusmith.metadata.field_schema import declare_field

    declare_field(workspace.settings_path, unit, name, options)


def text_fields(workspace: Workspace, text: int) -> Mapping[str, str] | None:
    """One text's fields, even if it is dropped or barred; None if there is no such text."""
    metadata = owner_metadata(workspace)
    return metadata.row(text) if text in metadata.texts else None


def last_edit(workspace: Workspace) -> int:
    """The ``seen`` for a form. Take it before reading the values that the form shows."""
    return latest_edit(workspace.store)


def describe_changes(workspace: Workspace, changes: Iterable[Change]) -> list[str]:
    """Each change in words: the cell, its old value and its new one."""
    changes = list(changes)
    new_holders = {
        change.cell.key: change.new
        for change in changes
        if (change.cell.kind, change.cell.name) == ("holder", "name")
        and change.new
        and not change.old
    }
    return [describe_change(workspace.store, change, new_holders) for change in changes]


def describe_edits(workspace: Workspace, edits: Iterable[Edit]) -> list[tuple[Edit, str]]:
    """Each edit with its first change in words; with none, if its texts have been erased."""
    return [
        (edit, "".join(describe_changes(workspace, changes_of(workspace.store, edit.number, 1))))
        for edit in edits
    ]


def describe_misfit(workspace: Workspace, misfit: Misfit) -> str:
    """Where an invalid value stands, and what is wrong with it."""
    return f"{describe_cell(workspace.store, misfit.cell)}, {misfit.cell.name}: {misfit.cause}"
