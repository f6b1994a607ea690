"""The command that shows a word sketch."""

from collections.abc import Sequence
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
    versus: Annotated[
        str | None, typer.Option(metavar="LEMMA", help="Compare with this lemma's sketch.")
    ] = None,
    versus_where: Annotated[
        list[str] | None,
        typer.Option(metavar="FIELD=VALUE", help="Compare with the sketch in these texts."),
    ] = None,
    versus_subcorpus: Annotated[
        str | None, typer.Option(metavar="NAME", help="Compare with the sketch in this subcorpus.")
    ] = None,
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
    """Show a lemma's collocates by grammatical relation, or compare two such sketches."""
    from corpusmith.query.statistics.sketch_differences import difference_table
    from corpusmith.query.statistics.sketches import sketch_table

    output = Output(format, limit, every, out)
    focus = selection_or_hits(output.select(folder, where, subcorpus, cleared), query, strategy)
    limit = rows_wanted(limit, every or out is not None, format, _SKETCH_ROWS)
    reference = None
    if versus_where or versus_subcorpus:
        other = output.select(folder, versus_where, versus_subcorpus, cleared)
        reference = selection_or_hits(other, query, strategy)
    if versus is None and reference is None:
        found = focus.sketch(lemma, upos=upos, min_count=min_count, limit=limit)
        _show(*sketch_table(found), output)
        tell(f"{found.lemma}: {found.count:,} tokens.")
        if found.other_lemmas:
            tell(f'"{lemma}" is also a form of: {", ".join(found.other_lemmas)}.')
        notes = found.notes
    else:
        both = focus.sketch_difference(
            lemma, versus, reference=reference, upos=upos, min_count=min_count, limit=limit
        )
        _show(*difference_table(both), output)
        tell(f"{both.lemma}: {both.count:,} tokens, versus {both.versus}: {both.versus_count:,}.")
        notes = both.notes
    for note in notes:
        tell(f"Note: {note}")


def _show(heading: list[str], rows: list[Sequence[object]], output: Output) -> None:
    if output.out is not None:
        from corpusmith.text.tables import write_table

        write_table(output.out, heading, rows)
        tell(f"Wrote {counted(len(rows), 'row')} to {output.out}.")
    elif output.format is Format.TABLE:
        # A table has no room for the last columns, the queries.
        width = heading.index("query")
        print_rows(heading[:width], (row[:width] for row in rows), output.format)
    else:
        print_rows(heading, rows, output.format)
