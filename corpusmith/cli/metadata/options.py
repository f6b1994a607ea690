"""What the commands that edit metadata and rights share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import open_corpus, open_workspace, parse_where, tell
from corpusmith.core.errors import UsageError
from corpusmith.core.plural import counted
from corpusmith.core.shell import quoted

if TYPE_CHECKING:
    from corpusmith.metadata.history import Edit
    from corpusmith.metadata.service import Metadata

Everything = Annotated[bool, typer.Option("--all", help="Every text in the corpus.")]


def open_metadata(folder: Path, editor: str | None = None) -> "Metadata":
    """``corpus.metadata``, logging its edits under ``editor`` if one is given."""
    metadata = open_corpus(folder).metadata
    metadata.editor = editor or metadata.editor
    return metadata


def chosen_texts(where: list[str] | None, everything: bool) -> dict[str, list[str]] | None:
    """None if no text is chosen: editing every text takes more than a forgotten option."""
    if where and everything:
        raise UsageError("Give either --where or --all.")
    return parse_where(where) if where or everything else None


def tell_edit(edit: "Edit | None", folder: Path) -> None:
    if edit is None:
        tell("It was so already; nothing changed.")
        return
    undo = f"corpusmith meta undo {quoted(folder)} {edit.number}"
    tell(f"Edit {edit.number}: {counted(edit.changes, 'value')} changed. To take it back: {undo}")
    _tell_copies(folder)


def _tell_copies(folder: Path) -> None:
    """Any edit may bar a text: an undo, or a new publisher whose holder has refused."""
    from corpusmith.rights.service.copies import describe_copies, new_copies

    if copies := new_copies(open_workspace(folder)):
        tell(describe_copies(copies))
