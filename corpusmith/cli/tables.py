"""Tables on standard output, and the options of every command that prints one."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import chain
from typing import Annotated

import typer

from corpusmith.cli.common import MOST_ROWS, print_json, tell
from corpusmith.core.terminal import display_width, printable

TABLE_ROWS = 50
_WIDEST_CELL = 48

Row = Sequence[object]


class Format(StrEnum):
    TABLE = "table"
    TSV = "tsv"
    CSV = "csv"
    JSONL = "jsonl"


AsFormat = Annotated[
    Format, typer.Option("--format", help="table is for reading; the others leave nothing out.")
]
TableLimit = Annotated[
    int | None,
    typer.Option(
        min=0,
        max=MOST_ROWS,
        metavar="N",
        help=f"At most this many. Default: all; table {TABLE_ROWS}.",
    ),
]
All = Annotated[bool, typer.Option("--all", help="Lift the default limit.")]


def rows_wanted(
    limit: int | None, every: bool, format: Format, usual: int = TABLE_ROWS
) -> int | None:
    """Only a table has a default limit: what goes to a program or a file is whole."""
    return usual if limit is None and format is Format.TABLE and not every else limit


def tell_if_cut(shown: int, total: int) -> None:
    if shown < total:
        tell(f"The first {shown:,} of {total:,} rows are shown.")


def print_rows(
    heading: Sequence[str], rows: Iterable[Row], format: Format, *, shorten: bool = False
) -> None:
    """``shorten`` cuts a table's long values, where they may be of any length."""
    if format is Format.JSONL:
        for row in rows:
            print_json(dict(zip(heading, row, strict=True)))
    elif format is Format.TABLE:
        sys.stdout.writelines(f"{line}\n" for line in _aligned([heading, *rows], shorten))
    else:
        print_delimited(chain([heading], map(_rounded, rows)), format)


def print_delimited(rows: Iterable[Row], format: str) -> None:
    """As ``tsv`` or ``csv``."""
    from corpusmith.text.tables import csv_lines

    lines = csv_lines(rows, "," if format == Format.CSV else "\t")
    sys.stdout.writelines(f"{printable(line)}\n" for line in lines)


def _rounded(row: Row) -> Row:
    return [round(cell, 6) if isinstance(cell, float) else cell for cell in row]


def _aligned(table: Sequence[Row], shorten: bool) -> Iterator[str]:
    """Text to the left and numbers to the right."""
    shown = [[_readable(cell, shorten) for cell in row] for row in table]
    widths = [max(map(display_width, column)) for column in zip(*shown, strict=True)]
    columns = zip(*table, strict=True)
    are_numbers = [any(isinstance(cell, int | float) for cell in column) for column in columns]
    for row in shown:
        padded = []
        for cell, width, is_number in zip(row, widths, are_numbers, strict=True):
            gap = " " * (width - display_width(cell))
            padded.append(gap + cell if is_number else cell + gap)
        yield "  ".join(padded).rstrip()


def _readable(cell: object, shorten: bool) -> str:
    if isinstance(cell, int | float):
        return f"{cell:,.2f}" if isinstance(cell, float) else f"{cell:,}"
    text = printable(" ".join(str(cell or "").split()))
    return f"{text[: _WIDEST_CELL - 1]}…" if shorten and len(text) > _WIDEST_CELL else text
