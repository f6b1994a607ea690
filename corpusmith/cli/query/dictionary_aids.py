"""Commands for the makers of dictionaries: similar words, good examples and terms."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal

import typer

from corpusmith.cli.common import MOST_ROWS, Cleared, Folder, Subcorpus, Where, command_group, tell
from corpusmith.cli.query.lists import (
    IgnoreCase,
    MinCount,
    Offset,
    Out,
    Output,
    Pattern,
    Reverse,
    Sort,
)
from corpusmith.cli.query.options import select
from corpusmith.cli.tables import All, AsFormat, Format, TableLimit, print_rows
from corpusmith.core.plural import counted

app = command_group()

ByLemma = Annotated[
    str | None,
    typer.Option("--by", metavar="NAME", help="A token attribute. Default: lemma, or else word."),
]
EachWord = Annotated[
    int, typer.Option(min=0, max=MOST_ROWS, metavar="N", help="At most this many for each word.")
]
ToFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write a .csv, .tsv or .xlsx file.")
]


@app.command()
def thesaurus(
    folder: Folder,
    words: Annotated[list[str], typer.Argument(metavar="WORD...", help="The headwords.")],
    by: ByLemma = None,
    contexts: Annotated[
        Literal["dependencies", "neighbours"] | None,
        typer.Option(help="What words are compared by. Default: dependencies, if there are any."),
    ] = None,
    ignore_case: IgnoreCase = False,
    min_count: MinCount = 2,
    limit: EachWord = 20,
    format: AsFormat = Format.TABLE,
    out: ToFile = None,
    where: Where = None,
    subcorpus: Subcorpus = None,
    cleared: Cleared = False,
) -> None:
    """List the words that are used alike, with the contexts that they share."""
    output = Output(format, limit, False, out)
    selection = output.select(folder, where, subcorpus, cleared)
    rows: list[Sequence[object]] = []
    notes: list[str] = []
    for word in dict.fromkeys(words):
        found = selection.thesaurus(
            word, by, contexts=contexts, ignore_case=ignore_case, min_count=min_count, limit=limit
        )
        if found.word != word.strip():
            notes.append(f'"{word}" was looked up as "{found.word}".')
        notes += found.notes
        for row in found:
            shared = [context.name for context in row.contexts]
            rows.append((word, row.value, row.score, row.count, shared, row.query))
    _show(["word", "value", "score", "count", "contexts", "query"], rows, 5, output, notes)


@app.command()
def examples(
    folder: Folder,
    words: Annotated[
        list[str], typer.Argument(metavar="WORD...", help="Lemmas, forms, phrases or CQP queries.")
    ],
    upos: Annotated[str | None, typer.Option(metavar="TAG", help="Only as this tag.")] = None,
    limit: EachWord = 10,
    format: AsFormat = Format.TABLE,
    out: ToFile = None,
    where: Where = None,
    subcorpus: Subcorpus = None,
    cleared: Cleared = False,
) -> None:
    """Rank a word's sentences as examples for a dictionary."""
    output = Output(format, limit, False, out)
    selection = output.select(folder, where, subcorpus, cleared)
    rows: list[Sequence[object]] = []
    notes: list[str] = []
    for word in dict.fromkeys(words):
        found = selection.examples(word, upos=upos, limit=limit)
        notes += found.notes if found.total else (f'"{word}" has no examples.', *found.notes)
        rows += [(word, row.score, row.value, row.source, list(row.faults)) for row in found]
    _show(["word", "score", "value", "source", "faults"], rows, 3, output, notes)


@app.command()
def terms(
    folder: Folder,
    by: ByLemma = None,
    reference: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Compare with this corpus, not the rest.")
    ] = None,
    reference_where: Annotated[
        list[str] | None, typer.Option(metavar="FIELD=VALUE", help="Compare with these texts.")
    ] = None,
    reference_subcorpus: Annotated[
        str | None, typer.Option(metavar="NAME", help="Compare with this subcorpus.")
    ] = None,
    longest: Annotated[int, typer.Option(metavar="N", help="The most words in a term.")] = 4,
    smoothing: Annotated[
        float, typer.Option(metavar="N", help="Of simple maths: more favours commoner terms.")
    ] = 1,
    min_count: MinCount = 3,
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
    """List the key phrases of a corpus, or of a part of it, against a reference."""
    output = Output(format, limit, every, out, pattern, sort, reverse, offset)
    selection = output.select(folder, where, subcorpus, cleared)
    other = None
    if reference or reference_where or reference_subcorpus:
        other = select(reference or folder, reference_where, reference_subcorpus, cleared)
    options = output.options(longest=longest, smoothing=smoothing, min_count=min_count)
    output.show(selection.terms(other, by, **options))


def _show(
    heading: list[str], rows: list[Sequence[object]], width: int, output: Output, notes: list[str]
) -> None:
    """A table has room for the first ``width`` columns. Only JSON can hold a list as it is."""
    if output.out is not None or output.format is not Format.JSONL:
        rows = [["; ".join(own) if isinstance(own, list) else own for own in row] for row in rows]
    if output.out is not None:
        from corpusmith.text.tables import write_table

        write_table(output.out, heading, rows)
        tell(f"Wrote {counted(len(rows), 'row')} to {output.out}.")
    elif output.format is Format.TABLE:
        print_rows(heading[:width], (row[:width] for row in rows), output.format)
    else:
        print_rows(heading, rows, output.format)
    for note in dict.fromkeys(notes):
        tell(f"Note: {note}")
