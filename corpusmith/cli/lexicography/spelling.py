"""Commands that check and correct spelling."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import (
    Cleared,
    Lang,
    Where,
    command_group,
    is_corpus,
    open_workspace,
    tell,
)
from corpusmith.cli.files import input_lines, print_text, refuse_overwriting
from corpusmith.cli.lexicography.options import Analysers, Text, open_tools
from corpusmith.cli.tables import (
    All,
    AsFormat,
    Format,
    TableLimit,
    print_rows,
    rows_wanted,
    tell_if_cut,
)
from corpusmith.core.errors import UsageError
from corpusmith.core.terminal import printable

if TYPE_CHECKING:
    from corpusmith.lexicography.service.coverage import LexiconTools

app = command_group("Check and correct spelling with any analyser or lexicon.")

_Source = Annotated[
    str,
    typer.Argument(
        metavar="DIR|LANGUAGE|PATH", help="A corpus folder, a language, a grammar or a lexicon."
    ),
]
_Frequencies = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Running text or a frequency list, in place of a corpus."),
]
_Typos = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Typos and their corrections, to learn confusions from."),
]


@app.command()
def check(
    text: Text,
    limit: TableLimit = None,
    every: All = False,
    format: AsFormat = Format.TABLE,
    typos: _Typos = None,
    analyser: Analysers = None,
    lang: Lang = None,
    where: Where = None,
    cleared: Cleared = False,
) -> None:
    """List the doubtful words, with suggestions."""
    tools = open_tools(text, analyser, lang, where, cleared)
    words, total = tools.doubtful_words(rows_wanted(limit, every, format), typos)
    rows = [(each.word, each.count, each.first_seen, ", ".join(each.suggestions)) for each in words]
    print_rows(("word", "count", "first_seen", "suggestions"), rows, format)
    tell_if_cut(len(rows), total)


@app.command()
def suggest(
    source: _Source,
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="[WORD...]", help="Without any, a word a line from standard input."),
    ] = None,
    limit: Annotated[int, typer.Option(min=1, metavar="N", help="The most suggestions.")] = 5,
    frequencies: _Frequencies = None,
    typos: _Typos = None,
    lang: Lang = None,
) -> None:
    """Print each word, "right" or "wrong", and for a wrong one its suggestions."""
    import unicodedata

    speller = _open_source(source, frequencies, lang).speller(typos)
    lines = words or input_lines(None)[0]
    for word in filter(None, (unicodedata.normalize("NFC", line.strip()) for line in lines)):
        is_right = speller.accepts(word)
        others = [] if is_right else [each.word for each in speller.suggest(word, limit)]
        print(printable("\t".join([word, "right" if is_right else "wrong", *others])))


@app.command()
def correct(
    text: Annotated[Path, typer.Argument(metavar="DIR|FILE", help="A corpus, or a text file.")],
    off: Annotated[bool, typer.Option("--off", help="Stop correcting the corpus.")] = False,
    anyway: Annotated[
        bool, typer.Option("--anyway", help="Even if the analyser lacks many of the words.")
    ] = False,
    typos: _Typos = None,
    analyser: Analysers = None,
    lang: Lang = None,
) -> None:
    """Print a file with its sure misspellings corrected, or have a corpus's builds correct them."""
    if text.is_dir():
        if typos or analyser:
            raise UsageError("A corpus is corrected by its own analyser and language/typos.tsv.")
        _switch_correction(text, off, anyway)
        return
    tools = open_tools(text, analyser, lang)
    if not anyway:
        tools.check_can_correct(typos)
    for line in tools.corrected_lines(text, typos):
        print_text(f"{line}\n")


@app.command()
def hunspell(
    source: _Source,
    out: Annotated[Path, typer.Option(metavar="PATH", help="Gets .dic and .aff added to it.")],
    forms: Annotated[
        int, typer.Option(min=1, metavar="N", help="How many forms of each of a grammar's stems.")
    ] = 30,
    frequencies: _Frequencies = None,
    typos: _Typos = None,
    lang: Lang = None,
    cleared: Cleared = False,
) -> None:
    """Write a Hunspell dictionary, for LibreOffice, Firefox and others."""
    from corpusmith.lexicography.service.dictionary import warn_of_own_words

    base = out.with_suffix("") if out.suffix in (".dic", ".aff") else out
    for suffix in (".dic", ".aff"):
        refuse_overwriting(Path(f"{base}{suffix}"), [Path(source)])
    tools = _open_source(source, frequencies, lang, cleared)
    if cleared:
        warn_of_own_words(open_workspace(Path(source)))
    tell("Listing the forms. For a large grammar, this takes a minute or two.")
    count = tools.write_hunspell(base, forms, typos)
    tell(f"Wrote {count:,} forms to {base}.dic and {base}.aff.")


def _open_source(
    source: str, frequencies: Path | None, lang: str | None, cleared: bool | None = None
) -> LexiconTools:
    from corpusmith.lexicography.service.coverage import LexiconTools

    if not is_corpus(source):
        if cleared:
            raise UsageError("--cleared chooses among the texts of a corpus. Name its folder.")
        return LexiconTools.of_file(frequencies, [source], lang or "")
    if frequencies:
        raise UsageError("A corpus gives its own frequencies. Leave out --frequencies.")
    return open_tools(Path(source), None, None, cleared=cleared)


def _switch_correction(folder: Path, off: bool, anyway: bool) -> None:
    from corpusmith.lexicography.service.spelling import turn_off_correction, turn_on_correction

    if off:
        turn_off_correction(open_workspace(folder))
    else:
        turn_on_correction(open_workspace(folder), anyway)
    outcome = (
        "restores the original spellings" if off else "corrects, and keeps the originals as orig"
    )
    tell(f'The next "corpusmith build" {outcome}.')
