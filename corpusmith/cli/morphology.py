"""Commands for analysers and their grammars."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import AsJson, Encoding, command_group, print_json, tell
from corpusmith.cli.files import refuse_overwriting
from corpusmith.core.errors import CorpusmithError, UsageError, suggest
from corpusmith.core.terminal import printable

if TYPE_CHECKING:
    from corpusmith.morphology.analyser import Analyser
    from corpusmith.morphology.analysis import Analysis

app = command_group()
morph = command_group("Analyse and generate words, and write and test grammars.")
app.add_typer(morph, name="morph")


class ReadingFormat(StrEnum):
    TSV = "tsv"
    JSONL = "jsonl"


Name = Annotated[
    str,
    typer.Argument(
        metavar="LANGUAGE|PATH", help="A language code, a grammar, a lexicon or a corpus folder."
    ),
]
GrammarName = Annotated[
    str,
    typer.Argument(metavar="LANGUAGE|PATH", help="A language code, a grammar or a corpus folder."),
]
Words = Annotated[
    list[str] | None,
    typer.Argument(metavar="[WORD ...]", help="With none, a word a line from standard input."),
]
Stems = Annotated[
    list[Path] | None,
    typer.Option("--stems", metavar="FILE", help="A stem list for the grammar. May be repeated."),
]
Then = Annotated[
    list[str] | None,
    typer.Option(
        "--then",
        metavar="LANGUAGE|PATH",
        help="An analyser for the words that those before it do not know. May be repeated.",
    ),
]
Lemma = Annotated[str, typer.Argument(metavar="LEMMA")]
Upos = Annotated[str, typer.Option(metavar="CLASS", help="Only this part of speech, such as NOUN.")]
Output = Annotated[ReadingFormat, typer.Option("--format", help="How to print the results.")]


@morph.command()
def analyse(
    name: Name,
    words: Words = None,
    output: Output = ReadingFormat.TSV,
    guess: Annotated[bool, typer.Option(help="Guess the stems of unknown words.")] = True,
    stems: Stems = None,
    then: Then = None,
) -> None:
    """Print each word's readings, the preferred one first."""
    for word, readings in _analysed(_analyser(name, stems, then), words, guess):
        if output == ReadingFormat.JSONL:
            print_json({"word": word, "analyses": [_fields(each) for each in readings]})
        elif readings:
            _print_rows((word, each) for each in readings)
        else:
            print(printable(word), *"____", "unknown", sep="\t")


@morph.command()
def stem(name: Name, words: Words = None, stems: Stems = None, then: Then = None) -> None:
    """Print each word with a key for search that all its forms share."""
    analyser = _analyser(name, stems, then)
    for word in _words(words):
        print(printable(f"{word}\t{analyser.stem(word)}"))


@morph.command()
def generate(
    name: Name,
    lemma: Lemma,
    feats: Annotated[
        list[str] | None, typer.Argument(metavar="[FEATURE=VALUE ...]", help="Such as Case=Loc.")
    ] = None,
    upos: Upos = "",
    stems: Stems = None,
) -> None:
    """Print the plainest forms of a lemma that have the features."""
    forms = _analyser(name, stems).generate(lemma, _upos(upos), _feats(feats))
    if not forms:
        raise _no_forms(lemma, feats)
    print(printable("\n".join(forms)))


@morph.command()
def paradigm(
    name: Name,
    lemma: Lemma,
    feats: Annotated[
        list[str] | None,
        typer.Argument(metavar="[FEATURE=VALUE ...]", help="Only the forms that have these."),
    ] = None,
    upos: Upos = "",
    output: Output = ReadingFormat.TSV,
    stems: Stems = None,
) -> None:
    """Print all the inflected forms of a lemma."""
    forms = _analyser(name, stems).paradigm(lemma, _upos(upos), _feats(feats))
    if not forms:
        raise _no_forms(lemma, feats)
    if output == ReadingFormat.TSV:
        _print_rows(forms)
    for form, reading in forms if output == ReadingFormat.JSONL else ():
        print_json({"word": form, **_fields(reading)})


@morph.command()
def check(name: GrammarName, stems: Stems = None) -> None:
    """Look for mistakes in a grammar, and run its examples."""
    from corpusmith.morphology.service.grammars import check_grammar

    report = check_grammar(name, stems or ())
    for warning in report.warnings:
        tell(f"Warning: {warning}")
    for failure in report.failures:
        print(printable(failure))
    print(f"{report.examples - len(report.failures)} of {report.examples} examples pass.")
    if report.failures:
        raise typer.Exit(1)


@morph.command()
def explain(
    name: GrammarName, word: Annotated[str, typer.Argument(metavar="WORD")], stems: Stems = None
) -> None:
    """Say why a grammar does not analyse a word."""
    from corpusmith.morphology.service.grammars import explain_word

    print(printable("\n".join(explain_word(name, word, stems or ()))))


@morph.command()
def draw(
    name: GrammarName,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The .drawio file to write.")],
    compressed: Annotated[bool, typer.Option("--compressed", help="Compress the diagram.")] = False,
) -> None:
    """Draw a grammar's states and arcs for draw.io. The diagram is itself a grammar."""
    from corpusmith.morphology.service.grammars import draw_grammar

    refuse_overwriting(out, [Path(name)])
    draw_grammar(name, out, compressed)


@morph.command("import")
def import_stems(
    name: GrammarName,
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE ...", help="Word lists, dictionaries, treebanks.")
    ],
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The .tsv file to write. A corpus needs none."),
    ] = None,
    forms: Annotated[
        bool, typer.Option(help="List attested forms that the grammar cannot make as exceptions.")
    ] = True,
    encoding: Encoding = None,
) -> None:
    """Make a stem list of the open-class lemmas in some files."""
    from corpusmith.morphology.service.grammars import stem_list_path, write_stem_list

    out = stem_list_path(name, files, out)
    refuse_overwriting(out, files)
    found = write_stem_list(name, files, out, forms, encoding)
    tell(
        f"Wrote {len(found.stems) - found.listed:,} stems ({found.marked:,} marked as exceptions) "
        f"and {found.listed:,} irregular forms to {out}. Left out {found.left_out:,} lemmas of "
        "closed classes, of one letter or of several words, or not in their citation form."
    )


@morph.command()
def evaluate(
    name: Name,
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="CoNLL-U, word TAG lines, a frequency list or text."),
    ],
    upos: Upos = "",
    features: Annotated[
        str, typer.Option(metavar="NAMES", help="Features that must be right too: Case,Number.")
    ] = "",
    stems: Stems = None,
    then: Then = None,
    as_json: AsJson = False,
) -> None:
    """Measure coverage and ambiguity and, on a treebank, precision and recall per word."""
    from dataclasses import asdict

    from corpusmith.morphology.service.grammars import score_analyser

    names = features.replace(",", " ").split()
    scores = score_analyser(
        name, file, stems=stems or (), then=then or (), upos=_upos(upos), features=names
    )
    if as_json:
        print_json(asdict(scores))
    else:
        print(printable("\n".join(scores.lines())))


def _analyser(name: str, stems: list[Path] | None, then: list[str] | None = None) -> Analyser:
    from corpusmith.morphology.service.analysers import named_analyser

    return named_analyser(name, stems or (), then or ())


def _analysed(
    analyser: Analyser, given: list[str] | None, guess: bool
) -> Iterator[tuple[str, list[Analysis]]]:
    """Only a file can be read ahead: a program at the other end of a pipe may wait for answers."""
    if given or sys.stdin.isatty() or not sys.stdin.seekable():
        return ((word, analyser.analyse(word, guess=guess)) for word in _words(given))
    from corpusmith.morphology.bulk import BulkAnalyser

    return BulkAnalyser(analyser).each(_words(None), guess=guess)


def _words(given: list[str] | None) -> Iterator[str]:
    if given:
        yield from (word.encode(errors="replace").decode() for word in given)
        return
    for number, line in enumerate(sys.stdin.buffer, 1):
        try:
            word = line.decode("utf-8-sig")
        except UnicodeDecodeError:
            raise CorpusmithError(f"standard input, line {number}: this is not UTF-8.") from None
        yield from filter(None, map(str.strip, word.split("\r")))
        # A program that feeds words one at a time waits for each answer.
        sys.stdout.flush()


def _upos(name: str) -> str:
    from corpusmith.text.conllu import UPOS

    if name and name.upper() not in UPOS:
        raise UsageError(f'"{name}" is not a universal part of speech. {suggest(name, UPOS)}')
    return name.upper()


def _feats(given: list[str] | None) -> str:
    pairs = [pair for word in given or () for pair in word.split("|")]
    for pair in pairs:
        if not all(pair.partition("=")):
            raise UsageError(f'"{pair}" is not a feature such as Case=Loc. A class takes --upos.')
    return "|".join(pairs)


def _no_forms(lemma: str, feats: list[str] | None) -> CorpusmithError:
    having = f" with {' '.join(feats)}" if feats else ""
    return CorpusmithError(f'There is no form of "{lemma}"{having}.')


def _fields(reading: Analysis) -> dict[str, object]:
    return {key: value for key, value in reading._asdict().items() if key != "parts"}


def _print_rows(rows: Iterable[tuple[str, Analysis]]) -> None:
    for word, reading in rows:
        print(printable("\t".join((word, *reading[:4], *(["guessed"] if reading.guessed else [])))))
