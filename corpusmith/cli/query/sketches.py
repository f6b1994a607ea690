"""The command that shows a word sketch."""

from pathlib import Path
from typing import Annotated

import typer

from corpusmith.cli.common import Cleared, Folder, Subcorpus, Where, command_group, tell
from corpusmith.cli.query.lists import MinCount, Output
from corpusmith.cli.query.options import ByStrategy, selection_or_hits
from corpusmith.cli.tables import All, AsFormat, Format, print_rows, rows_wanted
from corpusmith.core.plural import counted

app = command_group()

_SKETCH_ROWS = 10


@app.command()
def sketch(
    folder: Folder,
    lemma: Annotated[str, typer.Argument(metavar="LEMMA", help="The headword, or any form of it.")],
    query: Annotated[
        str | None,
        typer.Argument(metavar="[QUERY]", help="Only instances that share a token with a hit."),
    ] = None,
    upos: Annotated[str | None, typer.Option(metavar="TAG", help="Only as this tag.")] = None,
    min_count: MinCount = 2,
    limit: Annotated[
        int | None,
        typer.Option(
            min=0, metavar="N", help=f"Collocates a relation. Default: all; table {_SKETCH_ROWS}."
        ),
    ] = None,
    every: All = False,
    format: AsFormat = Format.TABLE,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a .csv, .tsv or .xlsx file.")
    ] = None,
    strategy: ByStrategy = "standard",
    where: Where = None,
    subcorpus: Subcorpus = None,
    cleared: Cleared = False,
) -> None:
    """Show a lemma's collocates by grammatical relation."""
    from corpusmith.query.statistics.sketches import sketch_table

    output = Output(format, limit, every, out)
    focus = selection_or_hits(output.select(folder, where, subcorpus, cleared), query, strategy)
    limit = rows_wanted(limit, every or out is not None, format, _SKETCH_ROWS)
    found = focus.sketch(lemma, upos=upos, min_count=min_count, limit=limit)
    heading, rows = sketch_table(found)
    if out is not None:
        found.save(out)
        tell(f"Wrote {counted(len(rows), 'row')} to {out}.")
    elif format is Format.TABLE:
        # A table has no room for the last column, the query.
        print_rows(heading[:-1], (row[:-1] for row in rows), format)
    else:
        print_rows(heading, rows, format)
    tell(f"{found.lemma}: {found.count:,} tokens.")
    if found.other_lemmas:
        tell(f'"{lemma}" is also a form of: {", ".join(found.other_lemmas)}.')
    for note in found.notes:
        tell(f"Note: {note}")
