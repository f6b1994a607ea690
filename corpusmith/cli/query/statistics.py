"""Commands that count: frequency lists, n-grams, collocations, keywords and word sketches."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import (
    Cleared,
    Folder,
    Subcorpus,
    Where,
    command_group,
    split_names,
    tell,
)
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
    QueryText,
    Right,
    Within,
    search,
    select,
)
from corpusmith.cli.tables import (
    All,
    AsFormat,
    Format,
    TableLimit,
    rows_wanted,
)
from corpusmith.core.errors import UsageError
from corpusmith.query.cqp.strategy import Strategy

if TYPE_CHECKING:
    from corpusmith.query.hits import Hits
    from corpusmith.query.selection import Selection

app = command_group()

_SKETCH_ROWS = 10

OfHits = Annotated[
    str | None, typer.Argument(metavar="[QUERY]", help="Count this query's hits, not all tokens.")
]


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
            help="Which of a hit's tokens: node (all), match, matchend, target, or an offset "
            "such as -1 for the one before it.",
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
    counted = _counted(selection, query, strategy)
    options = output.options(ignore_case=ignore_case, min_count=min_count)
    output.show(counted.ngrams(size, by, within=within, **options))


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
    counted = _counted(selection, query, strategy)
    other = None
    if reference or reference_where or reference_subcorpus:
        other = select(reference or folder, reference_where, reference_subcorpus, cleared)
    options = output.options(ignore_case=ignore_case, min_count=min_count)
    table = counted.keywords(other, by, measure=measure, smoothing=smoothing, **options)
    output.show(table)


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
    strategy: ByStrategy = "standard",
    where: Where = None,
    subcorpus: Subcorpus = None,
    cleared: Cleared = False,
) -> None:
    """Show a lemma's collocates by grammatical relation."""
    from corpusmith.query.statistics.sketches import sketch_table

    output = Output(format, limit, every)
    counted = _counted(output.select(folder, where, subcorpus, cleared), query, strategy)
    limit = rows_wanted(limit, every, format, _SKETCH_ROWS)
    found = counted.sketch(lemma, upos=upos, min_count=min_count, limit=limit)
    output.print(*sketch_table(found))
    tell(f"{found.lemma}: {found.count:,} tokens.")
    if found.other_lemmas:
        tell(f'"{lemma}" is also a form of: {", ".join(found.other_lemmas)}.')
    for note in found.notes:
        tell(f"Note: {note}")


def _counted(selection: Selection, query: str | None, strategy: Strategy) -> Selection | Hits:
    return selection if query is None else search(selection, query, strategy)
