"""Commands for rights: statuses, holders and letters."""

from __future__ import annotations

import re
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import (
    Editor,
    Folder,
    Where,
    command_group,
    open_corpus,
    open_workspace,
    parse_where,
    tell,
)
from corpusmith.cli.metadata.options import Everything, chosen_texts, tell_edit
from corpusmith.cli.rights.reports import (
    HOLDER_COLUMNS,
    describe_board,
    describe_decision,
    describe_holder,
    holder_row,
)
from corpusmith.cli.tables import AsFormat, Format, print_rows
from corpusmith.core.errors import UsageError
from corpusmith.core.plural import counted
from corpusmith.core.terminal import printable

if TYPE_CHECKING:
    from corpusmith.rights.service.permissions import Permissions

rights = command_group("Record who holds the rights to the texts, and what they have allowed.")
app = command_group()
app.add_typer(rights, name="rights")

HolderName = Annotated[str, typer.Argument(metavar="HOLDER", help="The holder's name.")]


@rights.command()
def status(folder: Folder) -> None:
    """Show how much is cleared, and what to do next."""
    print(printable(describe_board(_open_rights(folder).board(), folder)))


@rights.command("set")
def set_status(
    folder: Folder,
    status: Annotated[
        str,
        typer.Argument(
            metavar="STATUS", help="unknown, requested, granted, open, refused or withdrawn."
        ),
    ],
    where: Where = None,
    everything: Everything = False,
    holder: Annotated[
        str | None, typer.Option(metavar="NAME", help="A holder's answer, for all that it covers.")
    ] = None,
    share: Annotated[
        str | None,
        typer.Option(metavar="PERCENT", help="Only this much of each text, such as 80%."),
    ] = None,
    concordance_only: Annotated[
        bool, typer.Option("--concordance-only", help="Short contexts only, and no release.")
    ] = False,
    anonymous: Annotated[
        bool, typer.Option("--anonymous", help="Withhold who the author is.")
    ] = False,
    until: Annotated[
        str | None, typer.Option(metavar="DATE", help="The last day of the grant.")
    ] = None,
    licence: Annotated[
        str, typer.Option(metavar="NAME", help='Such as "CC BY 4.0", or "official text".')
    ] = "",
    unconditional: Annotated[
        bool, typer.Option("--unconditional", help="Drop the conditions that were recorded before.")
    ] = False,
    editor: Editor = None,
) -> None:
    """Set the rights status of texts or of a holder."""
    from corpusmith.rights.status import parse_share

    chosen = chosen_texts(where, everything)
    if (chosen is None) == (holder is None):
        raise UsageError("Give one of --where FIELD=VALUE, --holder NAME and --all.")
    decided = _open_rights(folder, editor).set(
        status,
        where=chosen,
        holder=holder,
        share=1.0 if share is None else parse_share(share),
        concordance_only=concordance_only,
        anonymous=anonymous,
        until=None if until is None else _day(until, "--until"),
        licence=licence,
        unconditional=unconditional,
    )
    tell(describe_decision(decided, status.strip().lower()))
    tell_edit(decided.edit, folder)


@rights.command()
def holder(
    folder: Folder,
    name: HolderName,
    cover: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FIELD=VALUE", help="Cover a site or a publisher, future texts included."
        ),
    ] = None,
    uncover: Annotated[
        list[str] | None, typer.Option(metavar="FIELD=VALUE", help="No longer cover this.")
    ] = None,
    where: Annotated[
        list[str] | None,
        typer.Option(metavar="FIELD=VALUE", help="Be the holder of these texts, one by one."),
    ] = None,
    person: Annotated[str | None, typer.Option(metavar="NAME", help="Whom letters greet.")] = None,
    email: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Where letters go.")] = None,
    phone: Annotated[str | None, typer.Option(metavar="NUMBER", help="A telephone number.")] = None,
    address: Annotated[str | None, typer.Option(metavar="TEXT", help="A postal address.")] = None,
    notes: Annotated[str | None, typer.Option(metavar="TEXT", help="Anything else.")] = None,
    rename: Annotated[str | None, typer.Option(metavar="NAME", help="A new name.")] = None,
    editor: Editor = None,
) -> None:
    """Add or change a holder; with no options, show all that is recorded of one."""
    from corpusmith.rights.service.admin import holder_status

    permissions = _open_rights(folder, editor)
    given = {"name": rename, "person": person, "email": email, "phone": phone}
    given |= {"address": address, "notes": notes}
    details = {detail: value for detail, value in given.items() if value is not None}
    if rename is not None:
        permissions.holder(name)
    if details or cover or uncover or where:
        edit = permissions.save_holder(
            name,
            details,
            cover=parse_where(cover, "--cover"),
            uncover=parse_where(uncover, "--uncover"),
            where=parse_where(where) or None,
        )
        tell_edit(edit, folder)
    entry = holder_status(permissions, permissions.holder(rename or name))
    print(printable(describe_holder(entry)))
    if cover and not entry.stake.texts:
        tell('Note: this covers no text so far. "corpusmith rights status" lists the sites.')


@rights.command()
def holders(
    folder: Folder,
    due: Annotated[bool, typer.Option("--due", help="Only those who are due a letter.")] = False,
    format: AsFormat = Format.TABLE,
) -> None:
    """List the holders, with the words at stake and who is due a reminder."""
    entries = [one for one in _open_rights(folder).board().holders if one.due or not due]
    print_rows(HOLDER_COLUMNS, map(holder_row, entries), format, shorten=True)


@rights.command()
def contact(
    folder: Folder,
    name: HolderName,
    day: Annotated[
        str | None, typer.Option("--date", metavar="DATE", help="Default: today.")
    ] = None,
    reply: Annotated[
        bool, typer.Option("--reply", help="The holder answered, without deciding yet.")
    ] = False,
    note: Annotated[str, typer.Option(metavar="TEXT", help="What was said.")] = "",
    editor: Editor = None,
) -> None:
    """Record that a holder was written to or telephoned, or has answered."""
    when = None if day is None else _day(day, "--date")
    tell_edit(_open_rights(folder, editor).contact(name, day=when, reply=reply, note=note), folder)


@rights.command()
def letters(
    folder: Folder,
    out: Annotated[Path, typer.Option(metavar="FOLDER", help="Where the .eml files go.")],
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[HOLDER]...", help="Default: all who are due one."),
    ] = None,
    draft: Annotated[bool, typer.Option("--draft", help="Do not count them as contacts.")] = False,
    editor: Editor = None,
) -> None:
    """Write requests and reminders as .eml files, for you to send."""
    written = _open_rights(folder, editor).letters(*names or (), out=out, draft=draft)
    for letter in written:
        print(printable(str(out / letter.file_name)))
        if not letter.addressed:
            tell(f"{letter.holder} has no e-mail address: print that letter, or add one.")
    if written and not open_workspace(folder).settings.rights.sender:
        tell(
            'Nobody signs these letters. Set "sender" under [rights] in corpus.toml, '
            "and write them again by naming the holders."
        )
    if not written:
        tell('Nobody is due a letter. "corpusmith rights status" shows where things stand.')
    elif not draft:
        tell(
            f"Recorded {counted(len(written), 'contact')} today. Now open the files and send them."
        )


@rights.command()
def attach(
    folder: Folder,
    name: HolderName,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The signed declaration.")],
    editor: Editor = None,
) -> None:
    """Keep a holder's signed declaration in the corpus."""
    from corpusmith.rights.service.admin import attach_file

    tell_edit(attach_file(_open_rights(folder, editor), name, file), folder)


@rights.command()
def papers(
    folder: Folder,
    name: HolderName,
    out: Annotated[Path, typer.Option(metavar="FOLDER", help="Where the files go.")],
) -> None:
    """Write out a holder's declarations and the letters to the holder."""
    from corpusmith.rights.service.admin import write_papers

    permissions = _open_rights(folder)
    found = permissions.holder(name)
    paths = write_papers(permissions, found, out)
    for path in paths:
        print(printable(str(path)))
    if not paths:
        tell(f"There are no papers of {found.name}.")


def _open_rights(folder: Path, editor: str | None = None) -> Permissions:
    """``corpus.rights``, logging its edits under ``editor`` if one is given."""
    permissions = open_corpus(folder).rights
    permissions.editor = editor or permissions.editor
    return permissions


def _day(written: str, option: str) -> date:
    from corpusmith.text.approximate_dates import parse_date

    try:
        stored = parse_date(written)
    except ValueError as error:
        raise UsageError(f"{option}: {error}") from None
    if not re.fullmatch(r"\d{4}-\d\d-\d\d", stored):
        raise UsageError(f'{option} takes a day, such as 2030-12-31; got "{written}".')
    return date.fromisoformat(stored)
