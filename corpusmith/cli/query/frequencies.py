"""Commands that list frequencies, of single tokens and of n-grams."""

from typing import Annotated

import typer

from corpusmith.cli.common import Cleared, Folder, Subcorpus, Where, command_group, split_names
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
from corpusmith.cli.query.options import ByStrategy, OfHits, search, selection_or_hits
from corpusmith.cli.tables import All, AsFormat, Format, TableLimit
from corpusmith.core.errors import UsageError

app = command_group()


@app.command()
def freq(
    folder: Folder,
    query: OfHits = None,
    by: Annotated[
        str,
        typer.Option(metavar="NAMES", help="Attributes or fields, such as lemma,upos or genre."),
    ] = "word",
    at: Annotated[
        str,
        typer.Option(
            metavar="PLACE",
            help="Which of a hit's tokens: node (all), match, matchend, target, keyword, a tree's "
            "label, or an offset such as -1 for the one before it.",
        ),
    ] = "node",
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
    """List frequencies, with document frequency, dispersion and ARF."""
    names = split_names(by)
    output = Output(format, limit, every, out, pattern, sort, reverse, offset)
    selection = output.select(folder, where, subcorpus, cleared)
    options = output.options(ignore_case=ignore_case, min_count=min_count)
    if query is None and at != "node":
        raise UsageError("--at names a token of a hit, so it needs a QUERY.")
    if query is None:
        table = selection.frequencies(names, **options)
    else:
        place = int(at[:9]) if at.removeprefix("-").isdecimal() else at
        table = search(selection, query, strategy).frequencies(names, at=place, **options)
    output.show(table)


@app.command()
def ngrams(
    folder: Folder,
    query: Annotated[
        str | None,
        typer.Argument(metavar="[QUERY]", help="Only n-grams that share a token with a hit."),
    ] = None,
    size: Annotated[int, typer.Option("--size", "-n", metavar="N", help="Tokens in each.")] = 2,
    by: Attribute = "word",
    within: Annotated[
        str | None, typer.Option(metavar="STRUCTURE", help="What none may cross. Default: s.")
    ] = None,
    ignore_case: IgnoreCase = False,
    min_count: MinCount = 2,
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
    """List the commonest runs of tokens."""
    output = Output(format, limit, every, out, pattern, sort, reverse, offset)
    selection = output.select(folder, where, subcorpus, cleared)
    counted = selection_or_hits(selection, query, strategy)
    options = output.options(ignore_case=ignore_case, min_count=min_count)
    output.show(counted.ngrams(size, by, within=within, **options))
