"""Commands that clean single files, with no corpus."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import Encoding, Workers, command_group, language_of, print_json, tell
from corpusmith.cli.files import input_lines, print_text

if TYPE_CHECKING:
    from corpusmith.core.document import Paragraph

app = command_group()

TextFiles = Annotated[
    list[Path] | None,
    typer.Argument(metavar="[FILE]...", help="Plain text files. Default: standard input."),
]


@app.command()
def extract(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="Pages or documents, in any format.")
    ],
    fast: Annotated[
        bool, typer.Option("--fast", help="Find a page's main text quickly, and less exactly.")
    ] = False,
    details: Annotated[
        bool, typer.Option("--details", help="Add all fields, and each paragraph with its type.")
    ] = False,
    comments: Annotated[
        bool, typer.Option("--comments", help="Keep readers' comments under an article.")
    ] = False,
    lang: Annotated[
        str, typer.Option(metavar="CODE", help="The files' language, to help detect encodings.")
    ] = "und",
    encoding: Encoding = None,
    workers: Workers = None,
) -> None:
    """Print each file's main text as a line of JSON: path, title, text."""
    from corpusmith.corpora.service.extract_files import extract_files

    results = extract_files(
        files, language_of(lang), fast=fast, comments=comments, encoding=encoding, workers=workers
    )
    failed = False
    with closing(results):
        for file in results:
            line: dict[str, object] = {"path": file.path, "title": file.title, "text": file.text}
            if details:
                line["fields"] = {name: value for name, value in file.fields.items() if value}
                line["paragraphs"] = [_described(paragraph) for paragraph in file.paragraphs]
            if file.problem:
                tell(file.problem)
            print_json({**line, "error": file.problem} if file.is_broken else line)
            failed |= file.is_broken
    raise typer.Exit(failed)


@app.command()
def transliterate(
    scheme: Annotated[
        str,
        typer.Argument(
            metavar="SCHEME|PATH",
            help="A rule file, or one of: ethiopic-sera, sera-ethiopic, tifinagh-latin, "
            "latin-tifinagh, tifinagh-arabic, arabic-tifinagh, uzbek-cyrillic-latin, "
            "uzbek-latin-cyrillic.",
        ),
    ],
    files: TextFiles = None,
    encoding: Encoding = None,
) -> None:
    """Print plain text in another script."""
    from corpusmith.cleaning.respelling.transliteration import load_scheme

    _print_changed(load_scheme(scheme), files, encoding)


@app.command()
def standardise(
    rules: Annotated[
        str,
        typer.Argument(
            metavar="LANGUAGE|PATH", help="A rule file, or a language that has one, such as cri."
        ),
    ],
    files: TextFiles = None,
    encoding: Encoding = None,
) -> None:
    """Print plain text in a standard spelling."""
    from corpusmith.cleaning.respelling.transliteration import load_standard

    _print_changed(load_standard(rules), files, encoding)


def _print_changed(
    change: Callable[[str], str], files: list[Path] | None, encoding: str | None
) -> None:
    from unicodedata import normalize

    for file in files or [Path("-")]:
        for line in input_lines(file, encoding)[0]:
            print_text(f"{change(normalize('NFC', line))}\n")


def _described(paragraph: "Paragraph") -> dict[str, object]:
    regions = {
        region.name: {"n": region.number, **region.attributes} for region in paragraph.within
    }
    return {**regions, "type": paragraph.kind, "text": paragraph.text}
