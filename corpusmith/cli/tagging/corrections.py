"""Commands that correct the analyses of a corpus's words."""

from collections.abc import Mapping
from typing import Annotated

import typer

from corpusmith.cli.common import (
    Editor,
    Folder,
    Where,
    command_group,
    open_workspace,
    parse_where,
    tell,
)
from corpusmith.cli.files import print_text
from corpusmith.cli.tables import AsFormat, Format, print_rows
from corpusmith.core.errors import UsageError

app = command_group("Correct words' analyses. Corrections outlast re-tagging, and are trained on.")

Text = Annotated[str, typer.Argument(metavar="TEXT", help="The text's id.")]
SentenceNumber = Annotated[int, typer.Argument(metavar="SENTENCE", min=1, help="From 1.")]


def _value(name: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(metavar="VALUE", help=f"The right {name}.")
    return option


@app.command()
def suggest(
    folder: Folder,
    limit: Annotated[int, typer.Option(min=1, max=10_000, metavar="N", help="How many.")] = 20,
    where: Where = None,
    format: AsFormat = Format.TABLE,
) -> None:
    """List the sentences most worth correcting, with their doubtful words."""
    from corpusmith.tagging.service.corrections.editor import name_of_text
    from corpusmith.tagging.service.corrections.suggestions import doubtful_sentences

    workspace = open_workspace(folder)
    rows = []
    for each in doubtful_sentences(workspace, limit, parse_where(where)):
        doubts = " ".join(word for word, _ in each.doubts)
        name = name_of_text(workspace, each.text)
        rows.append([name, each.number + 1, each.expected_errors, doubts, each.written])
    print_rows(["text", "sentence", "expected_errors", "doubts", "written"], rows, format)


@app.command()
def show(folder: Folder, text: Text, sentence: SentenceNumber) -> None:
    """Show a sentence's words, each with its numbered readings; the first is its present one."""
    from corpusmith.tagging.service.corrections.editor import show_sentence, text_named

    workspace = open_workspace(folder)
    shown = show_sentence(workspace, text_named(workspace, text), sentence - 1)
    for number, token in enumerate(shown.tokens, 1):
        sure = "" if token.confidence is None else f"confidence {token.confidence:.2f}"
        note = f"corrected by {token.correction.editor}" if token.correction else sure
        _print_row(number, token.word, note)
        for choice, values in enumerate(token.choices, 1):
            _print_row("", f"{choice})", _analysis(values))
        for place, glossing in enumerate(token.glossings):
            state = "offered" if place else "proposed" if token.is_proposed else "gloss"
            _print_row("", state, *glossing)


@app.command("set")
def set_analysis(
    folder: Folder,
    text: Text,
    sentence: SentenceNumber,
    word: Annotated[int, typer.Argument(metavar="WORD", min=1, help="In the sentence, from 1.")],
    reading: Annotated[
        int | None, typer.Option(min=1, metavar="N", help='One of the readings that "show" lists.')
    ] = None,
    lemma: Annotated[str | None, _value("lemma")] = None,
    upos: Annotated[str | None, _value("UPOS tag")] = None,
    xpos: Annotated[str | None, _value("tag in the corpus's own tagset")] = None,
    feats: Annotated[str | None, _value("features, such as Case=Nom|Number=Sing")] = None,
    morphs: Annotated[str | None, _value("morphs")] = None,
    gloss: Annotated[str | None, _value("glosses, one for each morph, such as dog-ERG")] = None,
    editor: Editor = None,
) -> None:
    """Correct one word: choose a reading, or give values."""
    from corpusmith.tagging.service.corrections.editor import (
        correct_word,
        show_sentence,
        text_named,
    )

    named = {"lemma": lemma, "upos": upos, "xpos": xpos, "feats": feats, "morphs": morphs}
    named["gloss"] = gloss
    values = {name: value for name, value in named.items() if value is not None}
    if not (values or reading):
        raise UsageError("Give --reading N, or values such as --upos NOUN.")
    workspace = open_workspace(folder)
    shown = show_sentence(workspace, text_named(workspace, text), sentence - 1)
    choice = reading - 1 if reading else None
    saved = correct_word(workspace, shown, word - 1, choice, values, editor)
    token = shown.tokens[word - 1]
    tell(f'"{token.word}" is now {_analysis(saved)}. Queries and exports have it after "build".')


@app.command("list")
def list_all(folder: Folder, format: AsFormat = Format.TABLE) -> None:
    """List who corrected which word, and when."""
    from corpusmith.tagging.service.corrections.editor import list_corrections, name_of_text

    workspace = open_workspace(folder)
    rows = []
    for listed in list_corrections(workspace):
        made, name = listed.correction, name_of_text(workspace, listed.text)
        state = "its word is gone" if listed.position is None else "in place"
        analysis = _analysis(made.values)
        rows.append([made.id, name, made.word, analysis, made.editor, made.made, state])
    print_rows(["number", "text", "word", "analysis", "editor", "at", "state"], rows, format)


@app.command()
def remove(
    folder: Folder,
    number: Annotated[
        int, typer.Argument(min=1, max=1 << 62, metavar="NUMBER", help='As in "list".')
    ],
) -> None:
    """Take a correction back."""
    from corpusmith.tagging.service.corrections.editor import remove_correction

    remove_correction(open_workspace(folder), number)
    tell('Removed. After "build", the word has the tagger\'s analysis again.')


def _analysis(values: Mapping[str, str]) -> str:
    return " ".join(value for value in values.values() if value != "_") or "_"


def _print_row(*cells: object) -> None:
    print_text("\t".join(map(str, cells)) + "\n")
