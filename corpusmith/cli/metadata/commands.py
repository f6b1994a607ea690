"""Commands for the fields of texts, and for the log of edits."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import (
    Editor,
    Encoding,
    Folder,
    Limit,
    Sheets,
    Where,
    command_group,
    open_workspace,
    parse_assignments,
    parse_where,
    split_names,
    tell,
)
from corpusmith.cli.metadata import speakers
from corpusmith.cli.metadata.options import Everything, chosen_texts, open_metadata, tell_edit
from corpusmith.cli.tables import AsFormat, Format, print_rows
from corpusmith.core.errors import UsageError, suggest
from corpusmith.core.plural import counted
from corpusmith.core.terminal import printable

if TYPE_CHECKING:
    from corpusmith.metadata.history import Change

meta = command_group("List and edit the fields of texts, and undo edits.")
app = command_group()
app.add_typer(meta, name="meta")
app.add_typer(speakers.app, name="speakers")

_USUAL_COLUMNS = ("id", "title", "author", "date", "site", "genre", "rights")


class Unit(StrEnum):
    text = "text"
    div = "div"
    speaker = "speaker"


Of = Annotated[Unit, typer.Option("--of", help="Whose fields: of texts, their divs or speakers.")]


@meta.command("list")
def list_texts(
    folder: Folder,
    where: Where = None,
    of: Of = Unit.text,
    fields: Annotated[
        str | None, typer.Option(metavar="NAMES", help="The columns, such as id,title.")
    ] = None,
    search: Annotated[
        str, typer.Option(metavar="TEXT", help="Only rows with this in some field.")
    ] = "",
    sort: Annotated[str, typer.Option(metavar="FIELD", help="Sort by this field.")] = "",
    reverse: Annotated[bool, typer.Option("--reverse", help="The last row first.")] = False,
    limit: Limit = None,
    format: AsFormat = Format.TABLE,
) -> None:
    """List texts, divs or speakers with their fields."""
    metadata = open_metadata(folder)
    listing = metadata.table(
        of.value,
        where=parse_where(where),
        search=search,
        sort=sort,
        descending=reverse,
        limit=limit,
    )
    columns = [name for name in listing.columns if name != "text"]
    if fields:
        known = {"text", *listing.columns, *(field.name for field in metadata.fields(of.value))}
        columns = [name for name in split_names(fields) if name != "text"]
        for name in set(columns) - known:
            raise UsageError(f'There is no field "{name}". {suggest(name, known)}')
    elif of is Unit.text and format is Format.TABLE:
        columns = [name for name in columns if name in (*_USUAL_COLUMNS, sort)]
    keys = ["text", *{Unit.text: [], Unit.div: ["div"], Unit.speaker: ["who"]}[of]]
    rows = (
        [*(str(row.text), row.key)[: len(keys)], *(row.fields.get(name, "") for name in columns)]
        for row in listing.rows
    )
    print_rows([*keys, *columns], rows, format, shorten=True)
    tell(f"{counted(listing.total, 'row')} in all.")


@meta.command("set")
def set_fields(
    folder: Folder,
    values: Annotated[
        list[str] | None,
        typer.Argument(metavar="FIELD=VALUE...", help="An empty value clears the field."),
    ] = None,
    where: Where = None,
    everything: Everything = False,
    div: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Edit this div of the texts, from 1.")
    ] = None,
    reset: Annotated[
        list[str] | None,
        typer.Option(metavar="FIELD", help="Go back to what the text itself says."),
    ] = None,
    editor: Editor = None,
) -> None:
    """Edit one text or many."""
    chosen = chosen_texts(where, everything)
    changes = {**parse_assignments(values, "meta set"), **dict.fromkeys(reset or ())}
    if chosen is None or not changes:
        raise UsageError("Give FIELD=VALUE, and say which texts: --where id=t12, or --all.")
    tell_edit(open_metadata(folder, editor).set(changes, where=chosen, div=div), folder)


@meta.command("export")
def export_table(
    folder: Folder,
    out: Annotated[Path, typer.Option(metavar="FILE", help="A .csv, .tsv or .xlsx file.")],
    where: Where = None,
    of: Of = Unit.text,
) -> None:
    """Write a table to be edited in a spreadsheet."""
    count = open_metadata(folder).export(out, of.value, where=parse_where(where))
    tell(f'Wrote {counted(count, "row")} to {out}. "corpusmith meta import" reads your edits back.')


@meta.command("import")
def import_table(
    folder: Folder,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A CSV, TSV, xlsx or ods table.")],
    yes: Annotated[bool, typer.Option("--yes", help="Make the changes without asking.")] = False,
    encoding: Encoding = None,
    sheet: Sheets = None,
    editor: Editor = None,
) -> None:
    """Show what a table of texts, divs or speakers would change; then change all of it or none."""
    metadata = open_metadata(folder, editor)
    preview = metadata.preview(file, encoding=encoding, sheet=sheet or ())
    _print_changes(folder, preview.changes)
    for note in preview.notes:
        tell(note)
    size = counted(len(preview.changes), "change")
    if not preview.changes:
        tell("The table changes nothing.")
    elif yes or (sys.stdin.isatty() and typer.confirm(f"Make {size}?", err=True)):
        tell_edit(metadata.apply(preview), folder)
    else:
        tell(f"Nothing has been changed. Add --yes to make {size}.")


@meta.command()
def history(
    folder: Folder,
    edit: Annotated[int | None, typer.Argument(help="Show this edit's changes.")] = None,
    text: Annotated[
        int | None, typer.Option(min=1, max=10**15, metavar="N", help="Only edits of this text.")
    ] = None,
    format: AsFormat = Format.TABLE,
) -> None:
    """List who edited metadata and rights, and when."""
    metadata = open_metadata(folder)
    if edit is not None:
        changes = metadata.changes(edit)
        _print_changes(folder, [one for one in changes if text in (None, one.cell.text)])
        return
    rows = (
        [
            one.number,
            one.at,
            one.editor,
            f"{one.action} {one.undoes or ''}".strip(),
            one.changes,
            "yes" * one.undone,
        ]
        for one in metadata.history(text=text)
    )
    print_rows(["edit", "at", "editor", "action", "changes", "undone"], rows, format, shorten=True)


@meta.command()
def undo(
    folder: Folder,
    edit: Annotated[int | None, typer.Argument(help="Its number. Default: the last.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Overwrite later edits too.")] = False,
    editor: Editor = None,
) -> None:
    """Undo an edit of metadata or rights."""
    done = open_metadata(folder, editor).undo(edit, force=force)
    tell(f"Undid edit {done.undoes}.")
    tell_edit(done, folder)


@meta.command("fields")
def list_fields(folder: Folder, of: Of = Unit.text, format: AsFormat = Format.TABLE) -> None:
    """List the fields, with their types and vocabularies."""
    rows = (
        [field.name, field.type, "yes" * field.private, ", ".join(field.values)]
        for field in open_metadata(folder).fields(of.value)
    )
    print_rows(["field", "type", "private", "values"], rows, format, shorten=True)


@meta.command()
def declare(
    folder: Folder,
    name: Annotated[str, typer.Argument(metavar="FIELD", help="A new field, or one to change.")],
    of: Of = Unit.text,
    kind: Annotated[
        str | None,
        typer.Option("--type", metavar="TYPE", help="text, integer, number, date, boolean or url."),
    ] = None,
    values: Annotated[str, typer.Option(metavar="A,B,C", help="Allow only these values.")] = "",
    private: Annotated[
        bool | None, typer.Option("--private/--public", help="Keep it from visitors and releases.")
    ] = None,
) -> None:
    """Declare a field in corpus.toml."""
    from corpusmith.metadata import service

    options = {"type": kind, "values": split_names(values) or None, "private": private}
    service.declare(open_workspace(folder), of.value, name, options)
    tell(f'Declared "{name}". "corpusmith meta check" lists the values that do not fit.')


@meta.command()
def check(folder: Folder) -> None:
    """List the values that are not of their field's type or vocabulary."""
    from corpusmith.metadata.service import describe_misfit

    workspace, misfits = open_workspace(folder), open_metadata(folder).misfits()
    for misfit in misfits:
        print(printable(describe_misfit(workspace, misfit)))
    tell(f"{counted(len(misfits), 'value')} to mend." if misfits else "Every value fits its field.")
    raise typer.Exit(bool(misfits))


@meta.command()
def balance(
    folder: Folder,
    fields: Annotated[
        list[str] | None, typer.Argument(metavar="[FIELD]...", help="Default: the design's fields.")
    ] = None,
    where: Where = None,
    format: AsFormat = Format.TABLE,
) -> None:
    """Show how far the corpus design is filled, by all texts and by cleared texts."""
    balances = open_metadata(folder).balance(*fields or (), where=parse_where(where))
    if not balances:
        raise UsageError("corpus.toml has no design. Add one under [metadata], or name a field.")
    no_value = "(none)" if format is Format.TABLE else ""
    rows = []
    for whole in balances:
        for part in whole.categories:
            category = [whole.field, part.value or no_value, part.texts, part.target]
            cleared = [part.cleared_words, _percent(part.filled_cleared)]
            rows.append([*category, part.words, _percent(part.filled), *cleared])
    columns = ["field", "value", "texts", "target", "words", "filled_%", "cleared", "cleared_%"]
    print_rows(columns, rows, format, shorten=True)


def _percent(share: float | None) -> float | None:
    return None if share is None else round(100 * share, 2)


def _print_changes(folder: Path, changes: Sequence[Change]) -> None:
    from corpusmith.metadata.service import describe_changes

    for line in describe_changes(open_workspace(folder), changes):
        print(printable(line.replace("\n", "\\n")))
