"""The command that keeps by hand what a build has dropped."""

from typing import Annotated

import typer

from corpusmith.cli.common import Folder, command_group, open_corpus, tell, tell_to_build
from corpusmith.cli.tables import AsFormat, Format, print_rows
from corpusmith.core.errors import UsageError

app = command_group()


@app.command()
def keep(
    folder: Folder,
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[SOURCE]...", help='URLs or files as "dropped" names them, or their ends.'
        ),
    ] = None,
    paragraph: Annotated[
        str | None,
        typer.Option(metavar="WORDS", help="Only the dropped paragraph that has these words."),
    ] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Leave it to the filters again.")] = False,
    format: AsFormat = Format.TABLE,
) -> None:
    """Keep a dropped text or paragraph in every later build, or list those that are kept."""
    review = open_corpus(folder).review
    if not sources:
        if undo or paragraph is not None:
            raise UsageError('Name the text by its URL or file, as "corpusmith dropped" shows it.')
        rows = [
            [kept.source, kept.reason, kept.editor, kept.at, kept.paragraph or ""]
            for kept in review.kept()
        ]
        print_rows(["source", "reason", "editor", "at", "paragraph"], rows, format)
        return
    for source in sources:
        if undo:
            review.undo(source, paragraph)
            tell(f"The filters decide again: {source}")
        else:
            kept = review.keep(source, paragraph)
            tell(f'Kept, although dropped as "{kept.reason}": {kept.source}')
    tell_to_build(folder)
