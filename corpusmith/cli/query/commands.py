"""The command that searches; it also gathers those that count and those that name subcorpora."""

from __future__ import annotations

import shutil
import sys
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import (
    Folder,
    Subcorpus,
    Where,
    command_group,
    print_json,
    split_names,
    tell,
)
from corpusmith.cli.query import statistics, subcorpora
from corpusmith.cli.query.options import (
    ByStrategy,
    Left,
    QueryText,
    Right,
    Within,
    search,
    select,
)
from corpusmith.cli.tables import All, print_delimited
from corpusmith.core.plural import counted

if TYPE_CHECKING:
    from corpusmith.query.hits import Hits
    from corpusmith.query.selection import Selection

app = command_group()

_KWIC_LINES = 50
_DUMPED_AT_ONCE = 1 << 16


class Format(StrEnum):
    KWIC = "kwic"
    TSV = "tsv"
    CSV = "csv"
    JSONL = "jsonl"
    DUMP = "dump"


@app.command()
def query(
    folder: Folder,
    text: QueryText,
    count: Annotated[bool, typer.Option("--count", help="Print only the number of hits.")] = False,
    format: Annotated[
        Format,
        typer.Option(help="kwic is for reading; dump has each hit's first and last position."),
    ] = Format.KWIC,
    limit: Annotated[
        int | None,
        typer.Option(
            min=0, metavar="N", help=f"At most this many. Default: all; kwic {_KWIC_LINES}."
        ),
    ] = None,
    every: All = False,
    strategy: ByStrategy = "standard",
    where: Where = None,
    subcorpus: Subcorpus = None,
    context: Annotated[
        str, typer.Option(metavar="N|STRUCTURE", help="Tokens on each side, or s for the sentence.")
    ] = "8",
    show: Annotated[
        str | None, typer.Option(metavar="NAMES", help="The hit's attributes, such as lemma,upos.")
    ] = None,
    sort: Annotated[
        str | None,
        typer.Option(metavar="KEYS", help="left, node, right or fields, as in genre,right."),
    ] = None,
    reverse: Annotated[bool, typer.Option("--reverse", help="Sort from last to first.")] = False,
    sample: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="So many hits, chosen at random.")
    ] = None,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="Decides the sample.")] = 0,
    near: Annotated[
        list[str] | None, typer.Option(metavar="QUERY", help="Only hits with this in their window.")
    ] = None,
    not_near: Annotated[
        list[str] | None,
        typer.Option(metavar="QUERY", help="Only hits without this in their window."),
    ] = None,
    left: Left = 5,
    right: Right = 5,
    within: Within = None,
) -> None:
    """Search a corpus, and show each hit in its context."""
    selection = select(folder, where, subcorpus)
    hits = search(selection, text, strategy)
    for others, exclude in ((near, False), (not_near, True)):
        for other in others or ():
            hits = hits.filter(other, left=left, right=right, within=within, exclude=exclude)
    if sample is not None:
        hits = hits.sample(sample, seed=seed)
    if count:
        print(len(hits))
        return
    if sort or reverse:
        hits = hits.sort(*split_names(sort), reverse=reverse)
    around = int(context[:9]) if context.isdecimal() else context
    if format is Format.DUMP:
        _print_dump(hits, limit)
    elif format is Format.KWIC:
        shown = _KWIC_LINES if limit is None and not every else limit
        _print_kwic(hits, shown, around, split_names(show))
    else:
        usual = [name for name in selection.attributes if name != "confidence"]
        _print_records(selection, hits, format, limit, around, split_names(show) or usual)


app.add_typer(statistics.app)
app.add_typer(subcorpora.app, name="subcorpus")


def _print_dump(hits: Hits, limit: int | None) -> None:
    firsts, lasts = (side[:limit] for side in hits.positions())
    for start in range(0, len(firsts), _DUMPED_AT_ONCE):
        some = (side[start : start + _DUMPED_AT_ONCE].tolist() for side in (firsts, lasts))
        sys.stdout.write("".join(map("{}\t{}\n".format, *some)))


def _print_kwic(hits: Hits, limit: int | None, context: int | str, shown: list[str]) -> None:
    from corpusmith.query.concordance_formats import aligned

    # A sentence is asked for in order to be read whole.
    is_cut = sys.stdout.isatty() and isinstance(context, int)
    lines = hits.lines(0, limit, context=context, attributes=shown)
    for line in aligned(lines, shown, shutil.get_terminal_size().columns if is_cut else None):
        print(line)
    sys.stdout.flush()
    summary = f"{counted(len(hits), 'hit')}, {hits.per_million:,.2f} per million"
    is_short = limit is not None and limit < len(hits)
    tell(f"{summary}; the first {limit:,} are shown." if is_short else f"{summary}.")


def _print_records(
    selection: Selection,
    hits: Hits,
    format: Format,
    limit: int | None,
    context: int | str,
    attributes: list[str],
) -> None:
    from corpusmith.query.concordance_formats import as_record, table_rows

    lines = hits.lines(0, limit, context=context, attributes=attributes)
    if format is Format.JSONL:
        for line in lines:
            print_json(as_record(line))
    else:
        structures = selection.structures
        print_delimited(
            table_rows(lines, attributes, structures["text"], structures.get("u", ())), format
        )
