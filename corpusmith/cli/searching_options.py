"""What the commands that search and count have in common."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import open_corpus, parse_where, tell
from corpusmith.core.terminal import printable

if TYPE_CHECKING:
    from corpusmith.query.hits import Hits
    from corpusmith.query.selection import Selection


class Strategy(StrEnum):
    STANDARD = "standard"
    SHORTEST = "shortest"
    LONGEST = "longest"
    TRADITIONAL = "traditional"


QueryText = Annotated[
    str, typer.Argument(metavar="QUERY", help='Plain words, or CQP: \'[upos="ADJ"] [lemma="go"]\'.')
]
ByStrategy = Annotated[Strategy, typer.Option(help="Which of overlapping matches are kept.")]
Within = Annotated[
    str | None, typer.Option(metavar="STRUCTURE", help="Keep the window inside this, such as s.")
]
Left = Annotated[int, typer.Option(min=0, metavar="N", help="The window's tokens before a hit.")]
Right = Annotated[int, typer.Option(min=0, metavar="N", help="The window's tokens after a hit.")]
All = Annotated[bool, typer.Option("--all", help="Lift the default limit.")]


def select(folder: Path, where: Iterable[str] | None, subcorpus: str | None) -> Selection:
    return open_corpus(folder).select(where=parse_where(where), subcorpus=subcorpus)


def search(selection: Selection, query: str, strategy: Strategy) -> Hits:
    hits = selection.query(query, strategy=strategy.value)
    for note in hits.notes:
        tell(f"Note: {note}")
    return hits


def split_names(text: str | None) -> list[str]:
    return [name.strip() for name in (text or "").split(",") if name.strip()]


def print_rows(rows: Iterable[Sequence[object]], format: str) -> None:
    """As ``tsv`` or ``csv``."""
    from corpusmith.core.tables import csv_lines

    lines = csv_lines(rows, "," if format == "csv" else "\t")
    sys.stdout.writelines(f"{printable(line)}\n" for line in lines)


def print_aligned(rows: Sequence[Sequence[object]]) -> None:
    """A heading and its rows, for reading: text to the left and numbers to the right."""
    from corpusmith.query.records import display_width

    cells = [[_readable(value) for value in row] for row in rows]
    widths = [max(map(display_width, column)) for column in zip(*cells, strict=True)]
    are_numbers = [not isinstance(value, str) for value in rows[-1]]
    for row in cells:
        padded = []
        for cell, width, is_number in zip(row, widths, are_numbers, strict=True):
            gap = " " * (width - display_width(cell))
            padded.append(gap + cell if is_number else cell + gap)
        print("  ".join(padded).rstrip())


def _readable(value: object) -> str:
    if isinstance(value, int | float):
        return f"{value:,.2f}" if isinstance(value, float) else f"{value:,}"
    return printable(" ".join(str(value).split()))
