"""Commands that work on running text: tokenising, finding abbreviations and checking grammar."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from corpusmith.cli.common import (
    AsJson,
    Cleared,
    Folder,
    Lang,
    command_group,
    language_of,
    open_workspace,
    print_json,
    tell,
)
from corpusmith.cli.files import input_lines, print_text
from corpusmith.cli.tagging import options

app = command_group()


@app.command()
def tokenise(
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A paragraph a line. Default: standard input."),
    ] = None,
    lang: Lang = None,
    corpus: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Use this corpus's language files and tagger."),
    ] = None,
) -> None:
    """Divide text into sentences and tokens, and print them as CoNLL-U."""
    from corpusmith.tagging.service.running_text import tokenise_as_built, tokenise_lines

    lines = input_lines(file)[0]
    if corpus:
        sentences = tokenise_as_built(lines, open_workspace(corpus))
    else:
        sentences = tokenise_lines(lines, language_of(lang))
    for sentence in sentences:
        print_text(str(sentence))


@app.command()
def abbreviations(
    folder: Folder,
    cleared: Cleared = False,
) -> None:
    """Learn abbreviations from a built corpus, and add them to language/abbreviations.txt."""
    from corpusmith.tagging.service.abbreviations import learn_abbreviations

    path, found = learn_abbreviations(open_workspace(folder), cleared)
    print_text("".join(f"{each.word}\t{each.with_stop}\n" for each in found))
    if found:
        tell(f'Added {len(found):,} to {path}. Strike out any wrong ones, then run "build".')
    else:
        tell("No new abbreviation was found.")


@app.command()
def check(
    file: options.TextFile = None,
    lang: Lang = None,
    rules: Annotated[
        Path | None,
        typer.Option(metavar="FILE.cg3", help="A Constraint Grammar. Default: the language's own."),
    ] = None,
    model: Annotated[
        Path | None,
        typer.Option(
            "--model", metavar="MODEL", help="A tagger, to give the words their readings."
        ),
    ] = None,
    analyser: options.Analysers = None,
    as_json: AsJson = False,
) -> None:
    """Check grammar with a Constraint Grammar: each error's place, message and correction."""
    from corpusmith.tagging.service.running_text import check_lines, open_checker

    checker = open_checker(lang, rules, model, options.analyser_names(analyser))
    lines, name = input_lines(file)
    count = 0
    for finding in check_lines(checker, lines, name):
        count += 1
        if as_json:
            print_json(asdict(finding))
        else:
            change = f" -> {', '.join(finding.suggestions)}" if finding.suggestions else ""
            place = f"{name}:{finding.line}:{finding.column}"
            print_text(f"{place}: {finding.word}{change}: {finding.message} [&{finding.error}]\n")
    tell(f"Errors found: {count:,}.")
