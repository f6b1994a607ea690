"""Commands that look after a corpus folder."""

import shlex
import sys
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from corpusmith.cli.common import Folder, Where, command_group, open_workspace, parse_where, tell
from corpusmith.core.terminal import TerminalProgress, printable

app = command_group()

_LISTED = 10


@app.command()
def verify(
    folder: Folder,
    repair: Annotated[
        bool, typer.Option("--repair", help="Remove what is damaged, and build it again.")
    ] = False,
) -> None:
    """Check every text and the index for damage."""
    from corpusmith.pipeline.build import build
    from corpusmith.storage.service import verify as verifying

    workspace, progress = open_workspace(folder), TerminalProgress()
    faults = verifying.verify(workspace, discard=repair, progress=progress)
    for fault in faults:
        print(printable(fault.message))
    repairable = sum(fault.repairable for fault in faults)
    if not faults:
        tell("The corpus is sound.")
    elif repair and repairable:
        build(workspace, progress=progress)
        tell(f"Repaired {repairable:,} of {len(faults):,}.")
    elif repairable:
        tell(f"To repair it: corpusmith verify {shlex.quote(str(folder))} --repair")
    raise typer.Exit(len(faults) > (repairable if repair else 0))


@app.command()
def backup(
    folder: Folder,
    out: Annotated[Path, typer.Option(metavar="PATH", help="A new folder for the copy.")],
) -> None:
    """Make a consistent copy of a corpus that is in use."""
    from corpusmith.storage.service.backup import back_up

    back_up(open_workspace(folder), out, TerminalProgress())
    tell(f"Copied to {out}. The copy is a corpus, and opens as it is.")


@app.command()
def erase(
    folder: Folder,
    where: Where = None,
    with_duplicates: Annotated[
        bool, typer.Option("--with-duplicates", help="Also the texts dropped as copies of these.")
    ] = False,
    yes: Annotated[bool, typer.Option("--yes", help="Erase without asking.")] = False,
) -> None:
    """Remove texts for good, and never take them in again."""
    from corpusmith.storage.service import erase as erasing

    workspace = open_workspace(folder)
    was_unfinished = erasing.is_erasing(workspace)
    if was_unfinished:
        erasing.erase(workspace, ())
        tell("Finished an erasure that had been cut short.")
    texts = erasing.texts_to_erase(workspace, parse_where(where))
    if not texts:
        tell("No text meets these conditions.")
        return
    duplicates = erasing.duplicates_of(workspace, texts)
    if with_duplicates:
        texts |= duplicates
    elif duplicates:
        _list("Copies that stay, and return at the next build (see --with-duplicates)", duplicates)
    _list("Texts to erase", texts)
    if not (yes or (sys.stdin.isatty() and typer.confirm("Erase them for good?", err=True))):
        tell("Nothing has been erased. Add --yes to erase them; it cannot be undone.")
        raise typer.Exit(1)
    erasing.erase(workspace, texts)
    tell("Erased. Earlier exports and backups, and the files that you added, are untouched.")


def _list(heading: str, keys: dict[int, str]) -> None:
    more = [f"and {len(keys) - _LISTED:,} more"] if len(keys) > _LISTED else []
    tell("\n  ".join([f"{heading}: {len(keys):,}", *islice(keys.values(), _LISTED), *more]))
