"""Commands that list the words typical of a query or of a part of the corpus."""

from pathlib import Path
from typing import Annotated

import typer

from corpusmith.cli.common import Cleared, Folder, Subcorpus, Where, command_group
from corpusmith.cli.query.lists import (
    Attribute,
    IgnoreCase,
    MinCount,
    Offset,
    Out,
    Output,
    Pattern,
    Reverse,
    Sort,
)
from corpusmith.cli.query.options import (
    ByStrategy,
    Left,
    OfHits,
    QueryText,
    Right,
    Within,
    search,
    select,
    selection_or_hits,
)
from corpusmith.cli.tables import All, AsFormat, Format, TableLimit

app = command_group()


@app.command()
def collocations(
    folder: Folder,
    query: QueryText,
    by: Attribute = "word",
    left: Left = 5,
    right: Right = 5,
    within: Within = None,
    measure: Annotated[
        str,
        typer.Option(metavar="NAME", help="Sort by logdice, log-likelihood, mi, t-score or count."),
    ] = "logdice",
    expected: Annotated[
        str,
        typer.Option(
            metavar="BY",
            help="Expect counts by the size of the window, or by hits alone: window or hits.",
        ),
    ] = "window",
    ignore_case: IgnoreCase = False,
    min_count: MinCount = 3,
    pattern: Pattern = None,
    sort: Sort = None,
    reverse: Reverse = False,
    offset: Offset = 0,
    limit: TableLimit = None,
    every: All = False,
    format: AsFormat = Format.TABLE,
    out: Out = None,
    strategy: ByStrategy = "standard",
    where: Where = None,
    subcorpus: Subcorpus = None,
    cleared: Cleared = False,
) -> None:
    """List the words that go with a query's hits."""
    output = Output(format, limit, every, out, pattern, sort, reverse, offset)
    selection = output.select(folder, where, subcorpus, cleared)
    hits = search(selection, query, strategy)
    options = output.options(ignore_case=ignore_case, min_count=min_count)
    table = hits.collocations(
        by, left=left, right=right, within=within, measure=measure, expected=expected, **options
    )
    output.show(table)


@app.command()
def keywords(
    folder: Folder,
    query: OfHits = None,
    by: Attribute = "word",
    reference: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Compare with this corpus, not the rest.")
    ] = None,
    reference_where: Annotated[
        list[str] | None, typer.Option(metavar="FIELD=VALUE", help="Compare with these texts.")
    ] = None,
    reference_subcorpus: Annotated[
        str | None, typer.Option(metavar="NAME", help="Compare with this subcorpus.")
    ] = None,
    measure: Annotated[
        str, typer.Option(metavar="NAME", help="Sort by simple-maths, log-likelihood or log-ratio.")
    ] = "simple-maths",
    smoothing: Annotated[
        float, typer.Option(metavar="N", help="Of simple maths: more favours commoner words.")
    ] = 1,
    ignore_case: IgnoreCase = False,
    min_count: MinCount = 3,
    pattern: Pattern = None,
    sort: Sort = None,
    reverse: Reverse = False,
    offset: Offset = 0,
    limit: TableLimit = None,
    every: All = False,
    format: AsFormat = Format.TABLE,
    out: Out = None,
    strategy: ByStrategy = "standard",
    where: Where = None,
    subcorpus: Subcorpus = None,
    cleared: Cleared = False,
) -> None:
    """List the words that are commoner in one part of a corpus than in the rest, or in another."""
    output = Output(format, limit, every, out, pattern, sort, reverse, offset)
    selection = output.select(folder, where, subcorpus, cleared)
    counted = selection_or_hits(selection, query, strategy)
    other = None
    if reference or reference_where or reference_subcorpus:
        other = select(reference or folder, reference_where, reference_subcorpus, cleared)
    options = output.options(ignore_case=ignore_case, min_count=min_count)
    table = counted.keywords(other, by, measure=measure, smoothing=smoothing, **options)
    output.show(table)
