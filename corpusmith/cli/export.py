"""Commands that write a corpus out."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import IO, TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import (
    Folder,
    Subcorpus,
    Where,
    command_group,
    open_corpus,
    parse_where,
    tell,
)
from corpusmith.core.plural import counted
from corpusmith.core.shell import quoted

if TYPE_CHECKING:
    from corpusmith.corpora.service.export import ExportReport

app = command_group()

Format = Annotated[
    str | None,
    typer.Option(
        "--format",
        metavar="FORMAT",
        help="tei, xces, vertical, conllu, jsonl, text, sqlite, parquet, flextext or eaf; of "
        "translations, tmx, moses or cesalign. Default: as --out ends, or else tei.",
    ),
]
Program = Annotated[
    str | None,
    typer.Option(
        "--for",
        metavar="PROGRAM",
        help="cwb or sketch: write the vertical that the Corpus Workbench or Sketch Engine needs.",
    ),
]
Split = Annotated[bool, typer.Option("--split", help="Write a file for each text.")]


@app.command()
def export(
    folder: Folder,
    out: Annotated[
        str,
        typer.Option(
            metavar="PATH",
            help='A file, or "-" for standard output. A folder or a .zip gets a file a text.',
        ),
    ],
    format: Format = None,
    where: Where = None,
    subcorpus: Subcorpus = None,
    split: Split = False,
    program: Program = None,
) -> None:
    """Write the corpus for your own use: every text that is not refused or withdrawn."""
    report = open_corpus(folder).export(
        _destination(out),
        _format(format, out, program),
        where=parse_where(where),
        subcorpus=subcorpus,
        split=split or out.endswith(("/", "\\")),
    )
    _tell_written(report)
    if report.uncleared:
        tell(
            f"Uncleared texts: {report.uncleared:,} of {report.texts:,}. Do not pass this export "
            'on; "corpusmith release" writes only what you may.'
        )
    if report.unbuilt:
        tell(
            f"Texts with changes that are not built, which this export lacks: {report.unbuilt:,}."
            f" Run: corpusmith build {quoted(folder)}"
        )


@app.command()
def release(
    folder: Folder,
    out: Annotated[str, typer.Option(metavar="PATH", help="A new folder, or a .zip file.")],
    format: Format = None,
    where: Where = None,
    subcorpus: Subcorpus = None,
    split: Split = False,
    program: Program = None,
) -> None:
    """Write what may be handed out: cleared texts, with licence, datasheet and OLAC record."""
    report = open_corpus(folder).release(
        _destination(out),
        _format(format, out, program),
        where=parse_where(where),
        subcorpus=subcorpus,
        split=split,
    )
    _tell_written(report)


def _format(named: str | None, out: str, program: str | None) -> str:
    from corpusmith.corpora.writers.formats import format_for, format_of_file

    if program is not None:
        return format_for(program, named)
    return format_of_file(out) if named is None else named.lower()


def _destination(out: str) -> Path | IO[bytes]:
    return sys.stdout.buffer if out in ("-", "/dev/stdout") else Path(out)


def _tell_written(report: ExportReport) -> None:
    places = f" to {', '.join(map(str, report.paths))}" if report.paths else ""
    tell(f"Wrote {counted(report.texts, 'text')}, {counted(report.tokens, 'token')}{places}.")
