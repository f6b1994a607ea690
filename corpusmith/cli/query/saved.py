"""The commands that list labels, saved queries and the history of searches."""

from collections.abc import Mapping
from typing import Annotated, Any

import typer

from corpusmith.cli.common import Folder, command_group, open_corpus, tell
from corpusmith.cli.tables import AsFormat, Format, print_rows
from corpusmith.core.plural import counted

app = command_group()


@app.command()
def labels(
    folder: Folder,
    lost: Annotated[
        bool, typer.Option("--lost", help="List the labels whose line is no longer in the corpus.")
    ] = False,
    remove: Annotated[
        str | None, typer.Option(metavar="NAME", help="Take this label off every line.")
    ] = None,
    format: AsFormat = Format.TABLE,
) -> None:
    """Count the lines that have each label."""
    own = open_corpus(folder).labels
    if remove is not None:
        tell(f'Took "{remove}" off {counted(own.remove(remove), "line")}.')
    elif lost:
        rows = ((each.name, each.source, each.words, each.editor, each.made) for each in own.lost())
        print_rows(("label", "source", "line", "editor", "made"), rows, format)
    else:
        print_rows(("label", "lines"), own.counts().items(), format)
        if gone := own.lost():
            tell(f"Lost: {counted(len(gone), 'label')}. --lost lists them.")


@app.command()
def queries(
    folder: Folder,
    history: Annotated[
        bool, typer.Option("--history", help="List your latest searches instead.")
    ] = False,
    remove: Annotated[
        str | None, typer.Option(metavar="NAME", help="Forget this saved query.")
    ] = None,
    clear_history: Annotated[
        bool, typer.Option("--clear-history", help="Forget your searches.")
    ] = False,
    format: AsFormat = Format.TABLE,
) -> None:
    """List the saved queries, or the history of searches."""
    own = open_corpus(folder).queries
    if remove is not None:
        own.remove(remove)
    if clear_history:
        own.clear_history()
    if remove is None and not clear_history:
        rows = (
            (each.made if history else each.name, each.query, each.hits, _described(each.options))
            for each in (own.history() if history else own.saved())
        )
        print_rows(("made" if history else "name", "query", "hits", "options"), rows, format)


def _described(options: Mapping[str, Any]) -> str:
    listed = {
        name: given if isinstance(given, list) else [given] for name, given in options.items()
    }
    return "; ".join(f"{name}={value}" for name, values in listed.items() for value in values)
