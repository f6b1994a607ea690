"""Commands that show where and when words are used."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from corpusmith.cli.common import Cleared, Folder, Subcorpus, Where, command_group, tell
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
from corpusmith.cli.query.options import ByStrategy, QueryText, search, select
from corpusmith.cli.tables import All, AsFormat, Format, TableLimit, print_rows

if TYPE_CHECKING:
    from corpusmith.query.hits import Hits

app = command_group()

Period = Annotated[Literal["year", "month", "decade"], typer.Option(help="The unit of time.")]
DateField = Annotated[
    str | None, typer.Option(metavar="NAME", help="The field with dates. Default: date or year.")
]


@app.command()
def distribution(
    folder: Folder,
    query: QueryText,
    by: Annotated[str, typer.Option(metavar="FIELD", help="Such as genre or u_dialect.")] = "genre",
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
    """Show a query's hits per million tokens of each genre or other category."""
    output = Output(format, limit, every, out, pattern, sort, reverse, offset)
    hits = search(output.select(folder, where, subcorpus, cleared), query, strategy)
    output.show(hits.distribution(by, **output.options()), if_empty="")


@app.command()
def timeline(
    folder: Folder,
    query: QueryText,
    period: Period = "year",
    field: DateField = None,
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
    """Show a query's relative frequency over time, with confidence intervals."""
    output = Output(format, limit, every, out, pattern, sort, reverse, offset)
    hits = search(output.select(folder, where, subcorpus, cleared), query, strategy)
    output.show(hits.timeline(period, field=field, **output.options()), if_empty="")


@app.command()
def trends(
    folder: Folder,
    by: Attribute = "word",
    period: Period = "year",
    field: DateField = None,
    ignore_case: IgnoreCase = False,
    min_count: MinCount = 5,
    pattern: Pattern = None,
    sort: Sort = None,
    reverse: Reverse = False,
    offset: Offset = 0,
    limit: TableLimit = None,
    every: All = False,
    format: AsFormat = Format.TABLE,
    out: Out = None,
    where: Where = None,
    subcorpus: Subcorpus = None,
    cleared: Cleared = False,
) -> None:
    """List the words that are rising over time; with --reverse, those that are falling."""
    output = Output(format, limit, every, out, pattern, sort, reverse, offset)
    selection = output.select(folder, where, subcorpus, cleared)
    options = output.options(ignore_case=ignore_case, min_count=min_count)
    output.show(selection.trends(by, period=period, field=field, **options))


@app.command()
def compare(
    query: QueryText,
    folders: Annotated[list[Path], typer.Argument(metavar="DIR...", help="The corpora.")],
    format: AsFormat = Format.TABLE,
    strategy: ByStrategy = "standard",
    cleared: Cleared = False,
) -> None:
    """Show a query's hits per million tokens in each of several corpora."""
    from corpusmith.query.statistics import comparison

    def search_in(folder: Path) -> "Hits":
        return select(folder, None, None, cleared).query(query, strategy=strategy)

    rows = comparison.compare({str(each): partial(search_in, each) for each in folders}, None)
    print_rows(*comparison.comparison_table(rows), format)
    for row in rows:
        for note in row.notes:
            tell(f"Note: {row.name}: {note}")
        if row.error:
            tell(f"Error: {row.name}: {row.error}")
    raise typer.Exit(any(row.error for row in rows))
