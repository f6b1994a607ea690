"""Commands that count: frequency lists, n-grams, collocations, keywords and word sketches."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from corpusmith.cli.common import (
    Cleared,
    Folder,
    Subcorpus,
    Where,
    command_group,
    open_workspace,
    parse_where,
    split_names,
    tell,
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
    print_rows,
    rows_wanted,
    tell_if_cut,
)
from corpusmith.core.errors import UsageError
from corpusmith.query.cqp.strategy import Strategy

if TYPE_CHECKING:
    from corpusmith.query.hits import Hits
    from corpusmith.query.selection import Selection
    from corpusmith.query.statistics.table import Table

app = command_group()

_SKETCH_ROWS = 10
_FREQUENCY = ("count", "per_million", "documents", "dispersion")
_COLLOCATE = ("count", "frequency", "logdice", "log_likelihood", "mi", "t_score")
_KEYWORD = ("count", "per_million", "reference_count", "reference_per_million")
_KEYNESS = ("simple_maths", "log_likelihood", "log_ratio")


OfHits = Annotated[
    str | None, typer.Argument(metavar="[QUERY]", help="Count this query's hits, not all tokens.")
]
Attribute = Annotated[str, typer.Option("--by", metavar="NAME", help="A token attribute.")]
IgnoreCase = Annotated[bool, typer.Option("--ignore-case", help="Count Word and word as one.")]
MinCount = Annotated[int, typer.Option(min=1, metavar="N", help="Leave out what is rarer.")]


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
    limit: TableLimit = None,
    every: All = False,
    format: AsFormat = Format.TABLE,
    strategy: ByStrategy = "standard",
    where: Where = None,
    subcorpus: Subcorpus = None,
    cleared: Cleared = False,
) -> None:
    """List frequencies, with document frequency and dispersion."""
    names = split_names(by)
    selection = _select(folder, where, subcorpus, cleared, _is_product(every, format))
    options = _listing(ignore_case, min_count, limit, every, format)
    if query is None and at != "node":
        raise UsageError("--at names a token of a hit, so it needs a QUERY.")
    if query is None:
        table = selection.frequencies(names, **options)
    else:
        place = int(at[:9]) if at.removeprefix("-").isdecimal() else at
        table = search(selection, query, strategy).frequencies(names, at=place, **options)
    _print_table(table, names, _FREQUENCY, format)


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
    limit: TableLimit = None,
    every: All = False,
    format: AsFormat = Format.TABLE,
    strategy: ByStrategy = "standard",
    where: Where = None,
    subcorpus: Subcorpus = None,
    cleared: Cleared = False,
) -> None:
    """List the commonest runs of tokens."""
    selection = _select(folder, where, subcorpus, cleared, _is_product(every, format))
    counted = _counted(selection, query, strategy)
    options = _listing(ignore_case, min_count, limit, every, format)
    _print_table(counted.ngrams(size, by, within=within, **options), [by], _FREQUENCY, format)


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
    limit: TableLimit = None,
    every: All = False,
    format: AsFormat = Format.TABLE,
    strategy: ByStrategy = "standard",
    where: Where = None,
    subcorpus: Subcorpus = None,
    cleared: Cleared = False,
) -> None:
    """List the words that go with a query's hits."""
    selection = _select(folder, where, subcorpus, cleared, _is_product(every, format))
    hits = search(selection, query, strategy)
    options = _listing(ignore_case, min_count, limit, every, format)
    table = hits.collocations(
        by, left=left, right=right, within=within, measure=measure, expected=expected, **options
    )
    _print_table(table, [by], _COLLOCATE, format)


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
    limit: TableLimit = None,
    every: All = False,
    format: AsFormat = Format.TABLE,
    strategy: ByStrategy = "standard",
    where: Where = None,
    subcorpus: Subcorpus = None,
    cleared: Cleared = False,
) -> None:
    """List the words that are commoner in one part of a corpus than in the rest, or in another."""
    selection = _select(folder, where, subcorpus, cleared, _is_product(every, format))
    counted = _counted(selection, query, strategy)
    other = None
    if reference or reference_where or reference_subcorpus:
        other = select(reference or folder, reference_where, reference_subcorpus, cleared)
    options = _listing(ignore_case, min_count, limit, every, format)
    table = counted.keywords(other, by, measure=measure, smoothing=smoothing, **options)
    _print_table(table, [by], _KEYWORD + _KEYNESS, format)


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
    selection = _select(folder, where, subcorpus, cleared, _is_product(every, format))
    counted = _counted(selection, query, strategy)
    limit = rows_wanted(limit, every, format, _SKETCH_ROWS)
    found = counted.sketch(lemma, upos=upos, min_count=min_count, limit=limit)
    rows = (
        (
            relation.name,
            relation.count,
            partner.value,
            partner.count,
            partner.logdice,
            partner.query,
        )
        for relation in found.relations
        for partner in relation.collocates
    )
    _print(("relation", "relation_count", "lemma", "count", "logdice", "query"), rows, format)
    tell(f"{found.lemma}: {found.count:,} tokens.")
    if found.other_lemmas:
        tell(f'"{lemma}" is also a form of: {", ".join(found.other_lemmas)}.')
    for note in found.notes:
        tell(f"Note: {note}")


def _is_product(every: bool, format: Format) -> bool:
    """Whether a list is likely to be kept and passed on, and not only looked at."""
    return every or format is not Format.TABLE


def _select(
    folder: Path,
    where: Iterable[str] | None,
    subcorpus: str | None,
    cleared: bool,
    is_product: bool,
) -> Selection:
    selection = select(folder, where, subcorpus, cleared)
    if is_product and not cleared:
        from corpusmith.corpora.service.source_texts import warn_of_selection

        warn_of_selection(open_workspace(folder), parse_where(where), subcorpus)
    return selection


def _counted(selection: Selection, query: str | None, strategy: Strategy) -> Selection | Hits:
    return selection if query is None else search(selection, query, strategy)


def _listing(
    ignore_case: bool, min_count: int, limit: int | None, every: bool, format: Format
) -> dict[str, Any]:
    limit = rows_wanted(limit, every, format)
    return {"ignore_case": ignore_case, "min_count": min_count, "limit": limit}


def _print_table(
    table: Table[Any], names: Sequence[str], figures: Sequence[str], format: Format
) -> None:
    def cells(row: Any) -> list[object]:
        values = row.values if hasattr(row, "values") else [row.value]
        return [*values, *(getattr(row, figure) for figure in figures), row.query]

    # A field may be named as a figure is.
    headings = [f"{name} (field)" if name in (*figures, "query") else name for name in names]
    _print([*headings, *figures, "query"], map(cells, table), format)
    if not table.total:
        tell("Nothing was found often enough to be listed; see --min-count.")
    tell_if_cut(len(table), table.total)


def _print(heading: Sequence[str], rows: Iterable[Sequence[object]], format: Format) -> None:
    """The last column is the row's query, which a table has no room for."""
    if format is Format.TABLE:
        heading, rows = heading[:-1], (row[:-1] for row in rows)
    print_rows(heading, rows, format)
