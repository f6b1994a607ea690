"""The demonstration."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from corpusmith.cli.common import command_group, tell
from corpusmith.core.shell import command_line, quoted
from corpusmith.core.terminal import TerminalProgress

app = command_group()

_QUERY = '[upos="ADJ"] [morphs contains "LOC"]'


@app.command()
def demo(
    context: typer.Context,
    folder: Annotated[
        Path, typer.Argument(metavar="[DIR]", help="Where to make the corpus.")
    ] = Path("demo-corpus"),
    no_serve: Annotated[
        bool, typer.Option("--no-serve", help="Do not end by serving the corpus.")
    ] = False,
) -> None:
    """Crawl, build, search and export a small bundled site."""
    from corpusmith.demo.tour import make_demo_corpus

    def show(*arguments: str) -> None:
        tell(f"\n$ corpusmith {command_line(arguments)}")
        context.find_root().command.main(arguments, "corpusmith", standalone_mode=False)
        sys.stdout.flush()

    make_demo_corpus(folder, TerminalProgress())
    show("status", str(folder))
    show("query", str(folder), _QUERY, "--context", "4")
    show("export", str(folder), "--format", "tei", "--out", str(folder / "demo.tei.xml"))
    if sys.stdout.isatty() and not no_serve:
        show("serve", str(folder))
    else:
        tell(f"\nSearch it in a browser: corpusmith serve {quoted(folder)}")
