"""What the commands that search and count have in common."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import open_corpus, parse_where, tell
from corpusmith.query.cqp.strategy import Strategy

if TYPE_CHECKING:
    from corpusmith.query.hits import Hits
    from corpusmith.query.selection import Selection


QueryText = Annotated[
    str, typer.Argument(metavar="QUERY", help='Plain words, or CQP: \'[upos="ADJ"] [lemma="go"]\'.')
]
OfHits = Annotated[
    str | None, typer.Argument(metavar="[QUERY]", help="Count this query's hits, not all tokens.")
]
ByStrategy = Annotated[Strategy, typer.Option(help="Which of overlapping matches are kept.")]
Within = Annotated[
    str | None, typer.Option(metavar="STRUCTURE", help="Keep the window inside this, such as s.")
]
Left = Annotated[int, typer.Option(min=0, metavar="N", help="The window's tokens before a hit.")]
Right = Annotated[int, typer.Option(min=0, metavar="N", help="The window's tokens after a hit.")]


def select(
    folder: Path, where: Iterable[str] | None, subcorpus: str | None, cleared: bool = False
) -> Selection:
    corpus = open_corpus(folder)
    selection = corpus.select(where=parse_where(where), subcorpus=subcorpus, cleared=cleared)
    tell_if_empty(selection, where)
    return selection


def tell_if_empty(selection: Selection, where: Iterable[str] | None) -> None:
    if where and not selection.tokens:
        tell('Note: no text meets --where. "corpusmith freq DIR --by FIELD" lists its values.')


def search(selection: Selection, query: str, strategy: Strategy) -> Hits:
    hits = selection.query(query, strategy=strategy)
    for note in hits.notes:
        tell(f"Note: {note}")
    return hits


def selection_or_hits(
    selection: Selection, query: str | None, strategy: Strategy
) -> Selection | Hits:
    return selection if query is None else search(selection, query, strategy)
