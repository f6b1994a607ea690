"""The command that drafts translations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import (
    AsJson,
    Cleared,
    Encoding,
    command_group,
    open_corpus,
    print_json,
    tell,
)
from corpusmith.cli.files import input_lines, print_text
from corpusmith.core.errors import UsageError

if TYPE_CHECKING:
    from corpusmith.parallel.translation.translator import Draft

app = command_group()


@app.command()
def translate(
    source: Annotated[str, typer.Option("--from", metavar="CODE", help="The text's language.")],
    target: Annotated[str, typer.Option("--to", metavar="CODE", help="The language wanted.")],
    text: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[TEXT]",
            help="Gets every reading. With none, each line of standard input gets its best.",
        ),
    ] = None,
    corpus: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Fall back on this corpus's aligned sentences, marked."),
    ] = None,
    lexicons: Annotated[
        list[Path] | None,
        typer.Option(
            "--lexicon",
            metavar="PATH",
            help="More words or classes: a file or folder. May be repeated.",
        ),
    ] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Draw the graphs, or list the pieces, of each result.")
    ] = False,
    cleared: Cleared = False,
    as_json: AsJson = False,
    encoding: Encoding = None,
) -> None:
    """Draft a translation, for a translator to check.

    The grammar covers simple clauses, with a small model-written lexicon for English (en) and
    Amharic (am). Whatever is not from the grammar is marked after a tab.
    """
    from corpusmith.parallel.translation.translator import Translator

    if text and not "".join(text).strip():
        raise UsageError("The text is empty.")
    if corpus:
        translations = open_corpus(corpus).translations
        translator = translations.translator(
            source, target, lexicons=lexicons or (), cleared=cleared
        )
    else:
        translator = Translator(source, target, lexicons=lexicons or ())
    is_complete = True
    for line in [" ".join(text)] if text else input_lines(None, encoding)[0]:
        drafts = translator.translate(line)
        if as_json:
            print_json([asdict(draft) for draft in drafts])
        elif text or explain:
            blocks = ("\n".join(_every_reading(draft, explain)) for draft in drafts)
            print_text("\n".join(f"{block}\n" for block in blocks if block))
        else:
            print_text(_marked(drafts) + "\n")
        for draft in drafts:
            if draft.method == "none":
                is_complete = False
                tell(f'Not translated: "{draft.source[:80]}": {draft.reason}.')
    if not is_complete:
        tell("Add words with --lexicon, or fall back on a corpus's translations with --corpus.")
        raise typer.Exit(1)


def _every_reading(draft: Draft, explain: bool) -> Iterator[str]:
    for reading in draft.readings:
        yield reading.text
        if explain:
            yield "\n" + "\n".join(graph.draw() for graph in reading.graphs) + "\n"
    if draft.method in ("memory", "phrases"):
        yield _marked([draft])
        if explain:
            yield f"\nNot by the grammar: {draft.reason}."
            yield from (f"{each.source}\t{each.text}\t{each.origin}" for each in draft.pieces)


def _marked(drafts: Sequence[Draft]) -> str:
    text = " ".join(draft.text for draft in drafts if draft.text)
    marks = " ".join(dict.fromkeys(f"[{mark}]" for mark in map(_mark, drafts) if mark))
    return f"{text}\t{marks}" if marks else text


def _mark(draft: Draft) -> str:
    if draft.method == "memory":
        of = f": {' '.join(draft.remembered.split())}" if draft.likeness < 1 else ""
        return f"memory {int(draft.likeness * 100)}%{of}"
    return {"grammar": "", "phrases": "phrases", "none": "not translated"}[draft.method]
