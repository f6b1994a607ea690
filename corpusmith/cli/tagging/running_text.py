"""Commands that work on running text: tokenising, finding abbreviations and checking grammar."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from corpusmith.cli.common import (
    AsJson,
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
from corpusmith.core.errors import UsageError

app = command_group()


@app.command()
def tokenise(
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A paragraph a line. Default: standard input."),
    ] = None,
    lang: Lang = None,
    corpus: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Use this corpus's language files.")
    ] = None,
) -> None:
    """Divide text into sentences and tokens, and print them as CoNLL-U."""
    from corpusmith.tagging.tag_file import tokenised
    from corpusmith.text.tokens.tokeniser import Tokeniser

    language = open_workspace(corpus).language if corpus else language_of(lang)
    for sentence in tokenised(input_lines(file)[0], Tokeniser(language)):
        print_text(str(sentence))


@app.command()
def abbreviations(folder: Folder) -> None:
    """Learn abbreviations from a built corpus, and add them to language/abbreviations.txt."""
    from corpusmith.tagging.service.abbreviations import learn_abbreviations

    path, found = learn_abbreviations(open_workspace(folder))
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
    from corpusmith.core.language import languages_with
    from corpusmith.morphology.analyser import Analyser
    from corpusmith.tagging.constraints.check_file import proofread
    from corpusmith.tagging.constraints.grammar_checker import RULES_FILE, GrammarChecker
    from corpusmith.tagging.tagger import open_labeller
    from corpusmith.tagging.training_config import default_config
    from corpusmith.text.tokens.tokeniser import Tokeniser

    names = options.analyser_names(analyser)
    labeller = open_labeller(model, names) if model else None
    if labeller and names is None:
        names = labeller.model.analysers or None
    config = default_config(lang or (labeller.language.code if labeller else None), (), names)
    language = config.language
    if not (grammar := rules or language.data_file(RULES_FILE)):
        shipped = ", ".join(languages_with(RULES_FILE))
        raise UsageError(
            f'There are no rules for the language "{language.code}". Give --lang one that has '
            f"them ({shipped}), or name your own with --rules."
        )
    words = Analyser(*config.analysers, language=language) if config.analysers else None
    checker, (lines, name) = GrammarChecker(grammar, language, labeller, words), input_lines(file)
    count = 0
    for remark in proofread(lines, name, checker, Tokeniser(language)):
        count += 1
        if as_json:
            print_json(asdict(remark))
        else:
            change = f" -> {', '.join(remark.suggestions)}" if remark.suggestions else ""
            place = f"{name}:{remark.line}:{remark.column}"
            print_text(f"{place}: {remark.word}{change}: {remark.message} [&{remark.error}]\n")
    tell(f"Errors found: {count:,}.")
