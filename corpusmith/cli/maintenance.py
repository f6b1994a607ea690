"""Commands that look after a corpus folder."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import Folder, Where, command_group, open_corpus, parse_where, tell
from corpusmith.core.shell import quoted
from corpusmith.core.terminal import printable

if TYPE_CHECKING:
    from corpusmith.storage.service.erase import Erasure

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
    faults = open_corpus(folder).verify(repair=repair)
    for fault in faults:
        print(printable(fault.message))
    repairable = sum(fault.repairable for fault in faults)
    if not faults:
        tell("The corpus is sound.")
    elif repair and repairable:
        tell(f"Repaired {repairable:,} of {len(faults):,}.")
    elif repairable:
        tell(f"To repair it: corpusmith verify {quoted(folder)} --repair")
    raise typer.Exit(len(faults) > (repairable if repair else 0))


@app.command()
def backup(
    folder: Folder,
    out: Annotated[Path, typer.Option(metavar="PATH", help="A new folder for the copy.")],
) -> None:
    """Make a consistent copy of a corpus that is in use."""
    open_corpus(folder).backup(out)
    tell(f"Copied to {out}. The copy is a corpus, and opens as it is.")


@app.command()
def erase(
    folder: Folder,
    where: Where = None,
    with_duplicates: Annotated[
        bool, typer.Option("--with-duplicates", help="Also their exact and near copies.")
    ] = False,
    yes: Annotated[bool, typer.Option("--yes", help="Erase without asking.")] = False,
) -> None:
    """Remove texts for good, and never take them in again."""

    def confirm(erasure: Erasure) -> bool:
        if erasure.duplicates:
            heading = "Copies that stay stored, and are barred (see --with-duplicates)"
            _list(heading, erasure.duplicates)
        if erasure.subcorpora:
            _list("Subcorpora that name only these texts, and go too", erasure.subcorpora)
        if erasure.translations:
            _list("Their translations, which go too", erasure.translations)
        _list("Texts to erase", erasure.texts)
        if yes or (sys.stdin.isatty() and typer.confirm("Erase them for good?", err=True)):
            return True
        tell("Nothing has been erased. Add --yes to erase them; it cannot be undone.")
        raise typer.Exit(1)

    erased = open_corpus(folder).erase(
        where=parse_where(where), with_duplicates=with_duplicates, confirm=confirm
    )
    if erased.texts:
        tell("Erased. Earlier exports and backups, and the files that you added, are untouched.")
        stays = ["digests of the texts, by which they are refused if they come again"]
        tell("\n  ".join(["What stays in the folder:", *stays, *erased.remains]))
    else:
        tell("No text meets these conditions.")


def _list(heading: str, keys: Sequence[str]) -> None:
    more = [f"and {len(keys) - _LISTED:,} more"] if len(keys) > _LISTED else []
    tell("\n  ".join([f"{heading}: {len(keys):,}", *keys[:_LISTED], *more]))
