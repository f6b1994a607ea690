"""Commands for the speakers of transcripts, and for pseudonyms."""

from typing import Annotated

import typer

from corpusmith.cli.common import (
    Editor,
    Folder,
    Where,
    command_group,
    open_workspace,
    parse_assignments,
    parse_where,
    tell_to_build,
)
from corpusmith.cli.metadata.options import open_metadata, tell_edit
from corpusmith.cli.tables import AsFormat, Format, print_rows

app = command_group("List and describe speakers, and replace names by pseudonyms.")


@app.command("list")
def list_speakers(folder: Folder, where: Where = None, format: AsFormat = Format.TABLE) -> None:
    """List the speakers, with their fields and how much each one says."""
    speakers = open_metadata(folder).speakers(where=parse_where(where))
    own = ["code", "who", "texts", "turns", "words", "seconds"]
    names = list(dict.fromkeys(name for one in speakers for name in one.fields if name not in own))
    rows = (
        [
            *(one.code, ", ".join(one.labels), len(one.texts), one.turns, one.words),
            *(round(one.seconds), *(one.fields.get(name, "") for name in names)),
        ]
        for one in speakers
    )
    print_rows([*own, *names], rows, format, shorten=True)


@app.command("set")
def set_fields(
    folder: Folder,
    speaker: Annotated[str, typer.Argument(metavar="SPEAKER", help="A code, or a file's label.")],
    values: Annotated[
        list[str], typer.Argument(metavar="FIELD=VALUE...", help="Such as dialect=Ulaidh.")
    ],
    where: Where = None,
    editor: Editor = None,
) -> None:
    """Edit a speaker's fields, in every text or only in some."""
    metadata = open_metadata(folder, editor)
    changes = parse_assignments(values, "speakers set")
    tell_edit(metadata.set(changes, speaker=speaker, where=parse_where(where)), folder)


@app.command()
def link(
    folder: Folder,
    code: Annotated[str, typer.Argument(metavar="CODE", help="The code that they are to have.")],
    speakers: Annotated[
        list[str], typer.Argument(metavar="SPEAKER...", help="Codes, or labels in any file.")
    ],
    where: Where = None,
    editor: Editor = None,
) -> None:
    """Say that speakers in several transcripts are one person."""
    metadata = open_metadata(folder, editor)
    tell_edit(metadata.link(code, speakers, where=parse_where(where)), folder)


@app.command()
def pseudonyms(
    folder: Folder,
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME[=PSEUDONYM]]...", help="Names to add to the list."),
    ] = None,
    of_speakers: Annotated[
        bool, typer.Option("--speakers", help="Add the speakers' own names.")
    ] = False,
    format: AsFormat = Format.TABLE,
) -> None:
    """Show or extend the list of names that "build" replaces."""
    from corpusmith.rights.service.pseudonyms import list_names, speakers_names

    workspace = open_workspace(folder)
    wanted = dict.fromkeys(speakers_names(workspace) if of_speakers else (), "")
    wanted.update((name.partition("=")[0], name.partition("=")[2]) for name in names or ())
    aliases = list_names(workspace, wanted)
    print_rows(
        ["name", "pseudonym"], ([one.name, one.pseudonym] for one in aliases), format, shorten=True
    )
    if wanted:
        tell_to_build(folder)
