"""Tables on standard output, and the options that the metadata and rights commands share."""

from __future__ import annotations

import shlex
from collections.abc import Iterable, Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import parse_where, print_json, tell
from corpusmith.core.errors import UsageError
from corpusmith.core.terminal import printable

if TYPE_CHECKING:
    from corpusmith.metadata.history import Edit

_WIDEST = 48


class Layout(StrEnum):
    TABLE = "table"
    TSV = "tsv"
    CSV = "csv"
    JSONL = "jsonl"


Format = Annotated[Layout, typer.Option("--format", help="Only a table shortens long values.")]
Editor = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="The name in the log. Default: $CORPUSMITH_EDITOR, or your login."
    ),
]
Everything = Annotated[bool, typer.Option("--all", help="Every text in the corpus.")]


def print_rows(
    columns: Sequence[str], rows: Iterable[Sequence[object]], layout: Layout = Layout.TABLE
) -> None:
    from corpusmith.core.tables import csv_lines

    if layout is Layout.JSONL:
        for row in rows:
            print_json(dict(zip(columns, row, strict=True)))
        return
    separator = "," if layout is Layout.CSV else "\t"
    table = [columns, *rows]
    for line in _aligned(table) if layout is Layout.TABLE else csv_lines(table, separator):
        print(printable(line))


def chosen_texts(where: list[str] | None, everything: bool) -> dict[str, list[str]] | None:
    """None if no text is chosen: editing every text takes more than a forgotten option."""
    if where and everything:
        raise UsageError("Give either --where or --all.")
    return parse_where(where) if where or everything else None


def tell_edit(edit: Edit | None, folder: Path) -> None:
    if edit is None:
        tell("It was so already; nothing changed.")
    else:
        undo = f"corpusmith meta undo {shlex.quote(str(folder))} {edit.number}"
        tell(
            f"Edit {edit.number}: {counted(edit.changes, 'value')} changed. To take it back: {undo}"
        )


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _aligned(table: Sequence[Sequence[object]]) -> Iterable[str]:
    from rich.cells import cell_len

    shown = [[_shown(cell) for cell in row] for row in table]
    widths = [max(map(cell_len, column)) for column in zip(*shown, strict=True)]
    columns = zip(*table, strict=True)
    numeric = [any(isinstance(cell, int | float) for cell in column) for column in columns]
    for row in shown:
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        parts = zip(row, gaps, numeric, strict=True)
        yield "  ".join(gap + cell if right else cell + gap for cell, gap, right in parts).rstrip()


def _shown(cell: object) -> str:
    if isinstance(cell, int | float):
        return f"{cell:,}"
    text = " ".join(str(cell or "").split())
    return text if len(text) <= _WIDEST else f"{text[: _WIDEST - 1]}…"
