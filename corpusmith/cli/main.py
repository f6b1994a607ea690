"""The ``corpusmith`` command: gathers the commands, and turns errors into messages."""

import io
import os
import sqlite3
import sys
from typing import Annotated

import typer

from corpusmith import __version__
from corpusmith.cli import (
    building,
    crawling,
    demo,
    exporting,
    extracting,
    lexicon,
    metadata,
    morphology,
    searching,
    serving,
    tagging,
    upkeep,
)
from corpusmith.cli.common import command_group, tell
from corpusmith.core.errors import CorpusmithError, UsageError

app = command_group(
    "From URLs and files to a cleaned, tagged, rights-cleared and searchable corpus.\n\n"
    'New here? Try "corpusmith demo".'
)
for _commands in (
    demo,
    building,
    crawling,
    searching,
    metadata,
    exporting,
    serving,
    extracting,
    morphology,
    tagging,
    lexicon,
    upkeep,
):
    app.add_typer(_commands.app)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"corpusmith {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(arguments, prog_name="corpusmith")
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain once more on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (CorpusmithError, OSError, sqlite3.DatabaseError, MemoryError) as error:
        tell(f"Error: {_explain(error)}")
        sys.exit(2 if isinstance(error, UsageError) else 1)


def _explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    if isinstance(error, sqlite3.OperationalError):
        return f"corpus.db: {error}. Nothing is lost: mend the cause and run the command again."
    if isinstance(error, sqlite3.DatabaseError):
        return f'corpus.db: {error}. "corpusmith verify" says what is damaged.'
    if isinstance(error, MemoryError):
        return "there is not enough memory for this."
    return str(error)
