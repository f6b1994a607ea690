"""The command that searches; it also gathers those that count, list labels and name subcorpora."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from corpusmith.cli.common import (
    Cleared,
    Folder,
    Subcorpus,
    Where,
    command_group,
    open_corpus,
    open_workspace,
    parse_where,
    split_names,
    tell,
)
from corpusmith.cli.query import (
    associations,
    dictionary_aids,
    distribution,
    frequencies,
    saved,
    sketches,
    subcorpora,
    translations,
)
from corpusmith.cli.query.options import ByStrategy, Left, QueryText, Right, Within, tell_if_empty
from corpusmith.cli.query.printing import FOR_READING, Format, Layout, print_hits, save_hits
from corpusmith.cli.tables import All
from corpusmith.core.errors import UsageError
from corpusmith.core.plural import counted

if TYPE_CHECKING:
    from collections.abc import Iterable

    from corpusmith.corpus import Corpus
    from corpusmith.query.concordance.lines import Line
    from corpusmith.query.hits import Hits

app = command_group()

_KWIC_LINES = 50
_LINE_RANGE = re.compile(r"([0-9]{1,10})(?:-([0-9]{1,10}))?")


@app.command()
def query(
    folder: Folder,
    text: QueryText,
    count: Annotated[bool, typer.Option("--count", help="Print only the number of hits.")] = False,
    format: Annotated[
        Format,
        typer.Option(
            help="kwic, sentence, tree and interlinear are for reading, and cite and latex for "
            "quoting; dump has each hit's first and last position."
        ),
    ] = Format.KWIC,
    limit: Annotated[
        int | None,
        typer.Option(
            min=0,
            metavar="N",
            help=f"At most this many. Default: all; for reading or quoting, {_KWIC_LINES}.",
        ),
    ] = None,
    every: All = False,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Write a .csv, .tsv or .xlsx file, trees as .svg, or glossed examples as .tex "
            "or .html.",
        ),
    ] = None,
    strategy: ByStrategy = "standard",
    where: Where = None,
    subcorpus: Subcorpus = None,
    cleared: Cleared = False,
    context: Annotated[
        str | None,
        typer.Option(
            metavar="N|STRUCTURE",
            help="Tokens on each side, or a structure such as s. Default: 8; for sentence and "
            "cite, the sentence.",
        ),
    ] = None,
    show: Annotated[
        str | None, typer.Option(metavar="NAMES", help="The hit's attributes, such as lemma,upos.")
    ] = None,
    under: Annotated[
        Literal["hit", "all"], typer.Option(help="Which words have the attributes of --show.")
    ] = "hit",
    refs: Annotated[
        str | None,
        typer.Option(metavar="FIELDS", help="What a line starts with, such as author,date,s_id."),
    ] = None,
    numbered: Annotated[
        bool, typer.Option("--numbered", help="Number the lines, as --lines counts them.")
    ] = False,
    sort: Annotated[
        str | None,
        typer.Option(
            metavar="KEYS",
            help="left, node, right, positions or fields, as in R1:lemma,L1,date:desc.",
        ),
    ] = None,
    reverse: Annotated[bool, typer.Option("--reverse", help="Sort from last to first.")] = False,
    shuffle: Annotated[
        bool, typer.Option("--shuffle", help="Put the lines in a random order.")
    ] = False,
    sample: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="So many hits, chosen at random.")
    ] = None,
    seed: Annotated[
        int, typer.Option(min=0, metavar="N", help="Decides the sample and the shuffle.")
    ] = 0,
    near: Annotated[
        list[str] | None, typer.Option(metavar="QUERY", help="Only hits with this in their window.")
    ] = None,
    not_near: Annotated[
        list[str] | None,
        typer.Option(metavar="QUERY", help="Only hits without this in their window."),
    ] = None,
    left: Left = 5,
    right: Right = 5,
    within: Within = None,
    step: Annotated[
        list[str] | None,
        typer.Option(
            "--step",
            metavar="STEP",
            help="A filter: 'first in text', 'near -2..0 in s: QUERY', 'sample 100', "
            "'within en: QUERY', 'translation: WORDS', "
            "'labelled: NAME' or 'not labelled'. Repeat it for a chain.",
        ),
    ] = None,
    label: Annotated[
        str | None, typer.Option(metavar="NAME", help="Give the hits this label.")
    ] = None,
    unlabel: Annotated[
        str | None, typer.Option(metavar="NAME", help="Take this label off the hits.")
    ] = None,
    lines: Annotated[
        str | None,
        typer.Option(metavar="NUMBERS", help="Label or unlabel only these lines, such as 1,4-6."),
    ] = None,
    save: Annotated[
        str | None, typer.Option(metavar="NAME", help="Save the query, its filters and its order.")
    ] = None,
    is_saved: Annotated[
        bool, typer.Option("--saved", help="QUERY is the name of a saved query.")
    ] = False,
) -> None:
    """Search a corpus, and show each hit in its context."""
    from corpusmith.query.concordance.lines import DEFAULT_CONTEXT, sentence_context
    from corpusmith.query.service import saved_queries
    from corpusmith.query.service.steps import near_step, sample_step

    if lines is not None and label is None and unlabel is None:
        raise UsageError("--lines chooses the lines for --label or --unlabel.")
    if cleared and (label, unlabel, save) != (None, None, None):
        raise UsageError("--cleared does not go with --label, --unlabel or --save.")
    corpus = open_corpus(folder)
    asked: dict[str, Any] = {
        "where": [f"{name}={value}" for name, own in parse_where(where).items() for value in own],
        "subcorpus": subcorpus,
        "strategy": None if strategy == "standard" else strategy,
        "step": [
            *(near_step(other, left, right, within, exclude=False) for other in near or ()),
            *(near_step(other, left, right, within, exclude=True) for other in not_near or ()),
            *(step or ()),
            *([] if sample is None else [sample_step(sample, seed)]),
        ],
        "sort": split_names(sort) + [f"random:{seed}"] * shuffle,
        "reverse": reverse,
    }
    options = saved_queries.saved_options(corpus.queries, text) if is_saved else {"q": text}
    options = saved_queries.refined(options, asked)
    selection, hits = saved_queries.search_with(corpus.queries, options, cleared=cleared)
    tell_if_empty(selection, where)
    for note in hits.notes:
        tell(f"Note: {note}")
    if lines is not None or not count:
        hits = saved_queries.in_order(hits, options)
    if not cleared:
        saved_queries.note_search(corpus.queries, options, len(hits))
    if save is not None:
        saved_queries.save_options(corpus.queries, save, options)
    _change_labels(corpus, hits, lines, label, unlabel)
    if count:
        print(len(hits))
        return
    is_running = format in (Format.SENTENCE, Format.CITE)
    if limit is None and not (every or out) and format in FOR_READING:
        limit = _KWIC_LINES
    around: int | str = sentence_context(selection.structures) if is_running else DEFAULT_CONTEXT
    if context is not None:
        around = int(context[:9]) if context.isdecimal() else context
    layout = Layout(
        format, limit, around, split_names(show), under == "all", split_names(refs), numbered
    )
    if out is None:
        print_hits(corpus, selection, hits, layout)
        return
    save_hits(out, selection, hits, layout)
    if not cleared:
        from corpusmith.corpora.service.source_texts import warn_of_hits

        warn_of_hits(open_workspace(folder), hits)


app.add_typer(saved.app)
app.add_typer(frequencies.app)
app.add_typer(associations.app)
app.add_typer(sketches.app)
app.add_typer(dictionary_aids.app)
app.add_typer(distribution.app)
app.add_typer(translations.app)
app.add_typer(subcorpora.app, name="subcorpus")


def _change_labels(
    corpus: Corpus, hits: Hits, numbers: str | None, label: str | None, unlabel: str | None
) -> None:
    if unlabel is not None:
        removed = corpus.labels.remove(unlabel, _chosen(hits, numbers))
        tell(f'Took "{unlabel}" off {counted(removed, "line")}.')
    if label is not None:
        added = corpus.labels.add(label, _chosen(hits, numbers))
        tell(f'Gave "{label}" to {counted(added, "line")}.')


def _chosen(hits: Hits, numbers: str | None) -> Iterable[Line]:
    """The lines with these numbers, counted from 1 as they are printed; for None, all."""
    if numbers is None:
        return hits
    chosen: list[Line] = []
    for part in numbers.split(","):
        found = _LINE_RANGE.fullmatch(part.strip())
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 1 <= first <= last <= len(hits):
            raise UsageError(
                f'--lines takes numbers from 1 to {len(hits):,}, such as 1,4-6; got "{part}".'
            )
        chosen += hits.lines(first - 1, last, context=0, attributes=())
    return chosen
