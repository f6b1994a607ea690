"""Commands of the dictionary loop."""

from dataclasses import asdict, astuple
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import (
    AsJson,
    Cleared,
    Encoding,
    Folder,
    Lang,
    Where,
    command_group,
    language_of,
    open_workspace,
    parse_where,
    print_json,
    tell,
)
from corpusmith.cli.files import refuse_overwriting
from corpusmith.cli.lexicography.options import Analysers, Text, open_tools
from corpusmith.cli.tables import (
    All,
    AsFormat,
    Format,
    TableLimit,
    print_rows,
    rows_wanted,
)
from corpusmith.lexicography.dictionary.word_kinds import WordKind

if TYPE_CHECKING:
    from corpusmith.lexicography.dictionary.candidates import Candidate

app = command_group()

_NEXT_BUILD = 'The analyser follows with the next "corpusmith build".'
_FORMS_SHOWN = 8
_Lemma = Annotated[str, typer.Argument(metavar="LEMMA", help="The entry's lemma.")]


@app.command("import")
def import_lists(
    folder: Folder,
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="LIFT, Toolbox, spreadsheets or other lexicons."),
    ],
    encoding: Encoding = None,
) -> None:
    """Merge dictionaries and word lists into the corpus's dictionary."""
    from corpusmith.lexicography.service.dictionary import import_word_lists

    report = import_word_lists(open_workspace(folder), files, encoding)
    tell(f"{report.new:,} new entries and {report.changed:,} changed; {report.entries:,} in all.")
    if report.new or report.changed:
        tell(_NEXT_BUILD)


@app.command()
def export(
    sources: Annotated[
        list[Path],
        typer.Argument(metavar="DIR|FILE...", help="A corpus folder, or word lists to merge."),
    ],
    out: Annotated[
        Path, typer.Option(metavar="PATH", help="Ends in .xml for TEI, .lift, .csv, .tsv or .xlsx.")
    ],
    examples: Annotated[
        int, typer.Option(min=0, metavar="N", help="The most corpus sentences for an entry.")
    ] = 3,
    cleared: Cleared = False,
    lang: Lang = None,
    encoding: Encoding = None,
) -> None:
    """Write a dictionary as TEI, LIFT or a table."""
    from corpusmith.core.view import Audience
    from corpusmith.lexicography.service.dictionary import export_dictionary, export_word_lists

    refuse_overwriting(out, sources)
    if len(sources) == 1 and sources[0].is_dir():
        audience = Audience.RELEASE if cleared else Audience.OWNER
        count = export_dictionary(open_workspace(sources[0]), out, examples, audience)
    else:
        count = export_word_lists(sources, out, language_of(lang), encoding)
    tell(f"Wrote {count:,} entries to {out}.")


@app.command()
def coverage(
    text: Text,
    analyser: Analysers = None,
    lang: Lang = None,
    where: Where = None,
    as_json: AsJson = False,
) -> None:
    """Say how many of the words the analyser and the dictionary know, without guessing."""
    report = open_tools(text, analyser, lang, where).coverage()
    if as_json:
        print_json(asdict(report))
        return
    for name, known, whole in (
        ("Words", report.known_tokens, report.tokens),
        ("Distinct words", report.known_types, report.types),
    ):
        print(f"{name}: {known:,} of {whole:,} are known ({known / whole:.1%}).")
    for goal, forms in report.to_reach.items():
        print(f"The {forms:,} most frequent unknown forms would bring the words to {goal}%.")


@app.command()
def unknown(
    text: Text,
    kind: Annotated[WordKind | None, typer.Option(help="Only words of this kind.")] = None,
    limit: TableLimit = None,
    every: All = False,
    format: AsFormat = Format.TABLE,
    foreign: Annotated[
        list[str] | None,
        typer.Option(metavar="CODE", help="A language that the texts borrow from. [default: en]"),
    ] = None,
    analyser: Analysers = None,
    lang: Lang = None,
    where: Where = None,
    cleared: Cleared = False,
) -> None:
    """List unknown words by frequency, with their kind and when each was first seen."""
    codes = [language_of(code).base for code in foreign or ["en"]]
    limit = rows_wanted(limit, every, format)
    words = open_tools(text, analyser, lang, where, cleared).unknown_words(kind, limit, codes)
    print_rows(
        ("word", "count", "kind", "first_seen", "suggestion"),
        ((w.word, w.count, w.kind.value, w.first_seen, w.suggestion) for w in words),
        format,
    )


@app.command()
def candidates(
    text: Text,
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="[WORD...]", help="Unknown words, to see each one's candidates."),
    ] = None,
    limit: TableLimit = None,
    every: All = False,
    format: AsFormat = Format.TABLE,
    analyser: Analysers = None,
    lang: Lang = None,
    where: Where = None,
    cleared: Cleared = False,
) -> None:
    """Propose lemmas and classes for unknown words, the best attested paradigms first."""
    tools = open_tools(text, analyser, lang, where, cleared)
    limit = rows_wanted(limit, every, format)
    found = [] if words else tools.candidates(limit)
    for word in words or ():
        own = tools.candidates_for(word, limit)
        if not own:
            tell(f'"{word}" is not among the unknown words.')
        found += own
    heading = ("lemma", "class", "marks", "forms", "tokens", "paradigm", "attested_as")
    print_rows(heading, map(_candidate_row, found), format)


def _candidate_row(candidate: "Candidate") -> tuple[object, ...]:
    return (
        candidate.lemma,
        candidate.word_class,
        " ".join(mark.lstrip("+") for mark in candidate.marks),
        len(candidate.forms),
        candidate.tokens,
        f"{candidate.attested:.0%}",
        " ".join(candidate.forms[:_FORMS_SHOWN]),
    )


@app.command()
def translations(
    folder: Folder,
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="[WORD...]", help="Forms or lemmas. Default: the dictionary's."),
    ] = None,
    format: AsFormat = Format.TABLE,
    where: Where = None,
    cleared: Cleared = False,
) -> None:
    """Propose translations, from the words that are linked in the corpus's translated texts."""
    from corpusmith.parallel.service.proposals import propose_translations

    found = propose_translations(open_workspace(folder), words or (), parse_where(where), cleared)
    for word in words or ():
        if not found[word]:
            tell(f'No translation of "{word}" is attested well enough.')
    rows = ((word, *astuple(each)) for word, own in found.items() for each in own)
    print_rows(("word", "language", "translation", "count"), rows, format)


@app.command()
def accept(
    folder: Folder,
    lemma: _Lemma,
    word_class: Annotated[
        str, typer.Argument(metavar="CLASS", help="Its part of speech, or a class of the grammar.")
    ],
    marks: Annotated[
        list[str] | None,
        typer.Argument(metavar="[MARK...]", help="Marks for the grammar, as a candidate has them."),
    ] = None,
    variant: Annotated[list[str] | None, typer.Option(help="Another spelling.")] = None,
    form: Annotated[
        list[str] | None, typer.Option(help="An inflected form that no grammar makes.")
    ] = None,
    sense: Annotated[str, typer.Option(help="A definition.")] = "",
    translation: Annotated[str, typer.Option(help="A translation.")] = "",
    domain: Annotated[str, typer.Option(help="The field in which it has this sense.")] = "",
) -> None:
    """Add an entry to the dictionary, and so to the analyser."""
    from corpusmith.lexicography.service import dictionary

    entry = dictionary.new_entry(
        lemma,
        word_class,
        marks=marks or (),
        variants=variant or (),
        forms=form or (),
        definition=sense,
        translation=translation,
        domain=domain,
    )
    report = dictionary.accept(open_workspace(folder), [entry])
    is_change = report.new or report.changed
    tell(f"Accepted. {_NEXT_BUILD}" if is_change else "The dictionary has this already.")


@app.command()
def remove(
    folder: Folder,
    lemma: _Lemma,
    word_class: Annotated[
        str, typer.Argument(metavar="[CLASS]", help="Only the entry of this class.")
    ] = "",
) -> None:
    """Take a lemma out of the dictionary."""
    from corpusmith.lexicography.service.dictionary import remove_entries

    remove_entries(open_workspace(folder), lemma, word_class)
    tell(f"Removed. {_NEXT_BUILD}")


@app.command()
def dismiss(
    folder: Folder,
    words: Annotated[list[str], typer.Argument(metavar="WORD...", help="Unknown words.")],
    undo: Annotated[bool, typer.Option("--undo", help="List them again.")] = False,
) -> None:
    """Leave words out of the lists of unknown words and candidates."""
    from corpusmith.lexicography.service import dictionary

    dictionary.dismiss(open_workspace(folder), words, undo=undo)
