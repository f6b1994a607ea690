"""The command that lists the words that translate a query's hits."""

from typing import Annotated

import typer

from corpusmith.cli.common import Cleared, Folder, Subcorpus, Where, command_group, open_workspace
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


@app.command()
def translations(
    folder: Folder,
    query: QueryText,
    to: Annotated[
        str | None,
        typer.Option(
            metavar="CODE", help="The translation's language. Default: the first with hits."
        ),
    ] = None,
    by: Attribute = "word",
    ignore_case: IgnoreCase = False,
    min_count: MinCount = 1,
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
    """List the words that translate a query's hits in aligned texts."""
    output = Output(format, limit, every, out, pattern, sort, reverse, offset)
    hits = search(output.select(folder, where, subcorpus, cleared), query, strategy)
    options = output.options(ignore_case=ignore_case, min_count=min_count)
    table = hits.translations(to, by, **options)
    if table.total or hits.translations(to, by, limit=1).total:
        output.show(table)
    else:
        output.show(table, if_empty="")
    if (every or out or format is not Format.TABLE) and not cleared:
        from corpusmith.corpora.service.source_texts import warn_of_translations

        warn_of_translations(open_workspace(folder), "list", hits)
