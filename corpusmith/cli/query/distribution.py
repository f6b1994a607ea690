"""Commands that show where and when words are used."""

from typing import Annotated, Literal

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
from corpusmith.cli.query.options import ByStrategy, QueryText, search
from corpusmith.cli.tables import All, AsFormat, Format, TableLimit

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
